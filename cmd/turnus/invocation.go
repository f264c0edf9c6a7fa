package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/settings"
)

// invocation is a command with its two sources of settings.
type invocation struct {
	command *cobra.Command
	settings.Given
}

// invoke reads the scenario file that args name, if any.
func invoke(command *cobra.Command, args []string) (in invocation, err error) {
	in = invocation{command: command, Given: settings.Given{Flags: givenFlags(command, false)}}
	if len(args) > 0 {
		in.FileName = args[0]
		in.File, err = settings.Read(in.FileName)
	}
	return in, err
}

// invokeHere is invoke, but takes the working directory's scenario file for want of a feed.
func invokeHere(command *cobra.Command, args []string) (invocation, error) {
	if _, err := os.Stat(settings.DefaultFile); err == nil && len(args) == 0 && !command.Flags().Changed("feed") {
		fmt.Fprintln(command.ErrOrStderr(), "Using", settings.DefaultFile)
		args = []string{settings.DefaultFile}
	}
	return invoke(command, args)
}

// stageConfig is config for a stage that runs alone. Without a scenario file it starts from
// the settings that the store remembers, unless this is the ingest of a newly named feed.
func (in invocation) stageConfig() (settings.Config, error) {
	c, err := in.Config(turnus.Scenario{})
	if err != nil || in.FileName != "" || c.Feed != "" && (in.command.Name() == "ingest" || !hasStore(c.Out)) {
		return c, err
	}
	last, err := turnus.LastScenario(in.command.Context(), c.Out)
	if err != nil {
		return c, err
	}
	return in.Config(last)
}

// invokeStage is invoke and stageConfig. It takes the working directory's scenario file only if there is no store yet.
func invokeStage(command *cobra.Command, args []string) (invocation, settings.Config, error) {
	open := invoke
	if !hasStore(command.Flags().Lookup("out").Value.String()) {
		open = invokeHere
	}
	in, err := open(command, args)
	if err != nil {
		return in, settings.Config{}, err
	}
	c, err := in.stageConfig()
	return in, c, err
}

func hasStore(out string) bool {
	_, err := os.Stat(filepath.Join(cmp.Or(out, turnus.DefaultOut), turnus.StoreFile))
	return err == nil
}
