package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/wholefile"
	"github.com/turnus-planner/turnus/model"
)

func newInit() *cobra.Command {
	command := &cobra.Command{
		Use:   "init FEED",
		Short: "Write a scenario file and starter tables for a feed",
		Long: `Write a commented scenario.toml for a feed, with a depot and chargers that are guesses for you to
replace, example prices, and terminals.csv to look up stop ids in. No file is ever replaced.`,
		Example: "  turnus init gtfs.zip\n  turnus plan scenario.toml",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("init needs the feed, a GTFS zip or folder, as its one argument")
			}
			return nil
		},
		RunE: initialise,
	}
	for _, name := range []string{"date", "routes", "agency", "route-types", "leave-out", "encoding", "out"} {
		addFlag(command, settings.LookUp(name))
	}
	command.Flags().Lookup("out").Usage = "folder to write to (default: the current one)"
	command.SetUsageFunc(usage)
	return command
}

func initialise(command *cobra.Command, args []string) error {
	var c settings.Config
	if err := givenFlags(command, false).ApplyTo(&c); err != nil {
		return err
	}
	dir := cmp.Or(c.Out, ".")
	scenario := filepath.Join(dir, settings.DefaultFile)
	if _, err := os.Lstat(scenario); err == nil {
		return model.Refuse(model.Notice{Code: codes.StarterNotWritten, File: scenario,
			Message: "this file exists already",
			Remedy:  "move it away, or give another folder with --out"})
	}
	feed, err := gtfs.Open(args[0])
	if err != nil {
		return err
	}
	tt, _, err := ingest.ReadFeed(command.Context(), feed, c.Service) // plan will show the notices
	if err != nil {
		return err
	}
	s, day := printer{out: command.OutOrStdout()}, tt.Days[0]
	s.say(fmt.Sprintf("%s runs %s on %s %s.",
		cmp.Or(tt.Agency, "The feed"), words.Count(len(day.Trips), "bus trip"), day.Date.Weekday(), day.Date))
	for _, file := range settings.StarterFiles(tt, settings.SeenFrom(dir, args[0]), c.Service) {
		written, err := wholefile.WriteNew(filepath.Join(dir, file.Name), file.Data)
		if err != nil {
			return err
		}
		if !written {
			file.Advice = "exists already, and is kept as it is"
		}
		s.item(file.Name, file.Advice)
	}
	s.say("Then run: turnus plan " + scenario)
	return nil
}
