package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/starter"
	"github.com/turnus-planner/turnus/internal/text/csvtext"
	"github.com/turnus-planner/turnus/internal/text/words"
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
		addFlag(command, lookUp(name))
	}
	command.Flags().Lookup("out").Usage = "folder to write to (default: the current one)"
	command.SetUsageFunc(usage)
	return command
}

func initialise(command *cobra.Command, args []string) error {
	var c config
	if err := givenFlags(command, false).applyTo(&c); err != nil {
		return err
	}
	dir := cmp.Or(c.Out, ".")
	scenario := filepath.Join(dir, defaultScenario)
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
	for _, file := range starterFiles(tt, seenFrom(dir, args[0]), c.Service) {
		written, err := writeNew(filepath.Join(dir, file.name), file.data)
		if err != nil {
			return err
		}
		if !written {
			file.advice = "exists already, and is kept as it is"
		}
		s.item(file.name, file.advice)
	}
	s.say("Then run: turnus plan " + scenario)
	return nil
}

type starterFile struct {
	name, advice string
	data         []byte
}

func starterFiles(tt *model.Timetable, feed string, service ingest.FeedOptions) []starterFile {
	degrees := func(x float64) string { return strconv.FormatFloat(x, 'f', 6, 64) }
	depot, _ := starter.Depot(tt)
	depots := [][]string{{"depot_id", "name", "lat", "lon"},
		{depot.ID, csvtext.Text(depot.Name), degrees(depot.Point.Lat), degrees(depot.Point.Lon)}}
	chargers := [][]string{{"charger_id", "name", "at", "lat", "lon", "power_kw", "plugs", "exists"}}
	for _, c := range starter.Chargers(tt, depot) {
		chargers = append(chargers, []string{
			c.ID, csvtext.Text(c.Name), csvtext.ID(c.At), "", "", words.Figure(c.Power.KW()), fmt.Sprint(c.Plugs),
			"no",
		})
	}
	terminals := [][]string{{"stop_id", "name", "lat", "lon", "arrivals", "departures", "buses", "peripheral"}}
	for _, t := range starter.Terminals(tt) {
		terminals = append(terminals, []string{
			csvtext.ID(t.ID), csvtext.Text(t.Name), degrees(t.Point.Lat), degrees(t.Point.Lon),
			fmt.Sprint(t.Arrivals), fmt.Sprint(t.Departures), "", "",
		})
	}
	return []starterFile{
		{"depots.csv", "a guess at the most central terminal: put your own depots here", csvBytes(depots)},
		{"chargers.csv", "guesses at the depot and the busiest terminals: put your own chargers here",
			csvBytes(chargers)},
		{"terminals.csv", "the stops at which trips start and end, for the chargers' column `at`, and for --terminals",
			csvBytes(terminals)},
		{"prices.toml", "example prices, for the yearly cost and for `turnus design`", economics.Template()},
		{defaultScenario, "every setting, with a typical bus: put in your own battery and consumption",
			scenarioTemplate(feed, tt.Days[0].Date, service)},
	}
}

func csvBytes(rows [][]string) []byte {
	var data bytes.Buffer
	_ = csv.NewWriter(&data).WriteAll(rows) // a buffer takes everything
	return data.Bytes()
}

// scenarioTemplate lists every setting with its help. All but the essentials are comments.
func scenarioTemplate(feed string, day model.Date, service ingest.FeedOptions) []byte {
	essentials := map[string]string{
		"feed": strconv.Quote(filepath.ToSlash(feed)), "date": strconv.Quote(day.String()),
		"depots": `"depots.csv"`, "chargers": `"chargers.csv"`, "out": strconv.Quote(turnus.DefaultOut),
		"battery-kwh": words.Figure(turnus.TypicalBatteryKWh), "kwh-per-km": words.Figure(turnus.TypicalKWhPerKm),
		"min-soc": words.Figure(turnus.TypicalMinSoC), "practical": "true", "prices": `"prices.toml"`,
	}
	for name, items := range map[string][]string{"routes": service.Routes, "agency": service.Agencies,
		"route-types": service.RouteTypes, "leave-out": service.LeaveOut} {
		if list, _ := json.Marshal(items); items != nil { // TOML reads JSON's lists of strings
			essentials[name] = string(list)
		}
	}
	if service.Encoding != "" {
		essentials["encoding"] = strconv.Quote(service.Encoding)
	}
	var text bytes.Buffer
	text.WriteString(`# A scenario for turnus. Run it with: turnus plan scenario.toml
#
# The depot, the chargers and the bus are guesses until you replace them.
# Each key is also a flag, and the flag wins. Paths are relative to this file.
# To use a setting that starts with #, delete the # and change the example.
`)
	for _, g := range groups {
		fmt.Fprintf(&text, "\n## %s\n", g.title)
		for _, s := range g.settings {
			line := "# " + s.name + " = " + s.example
			if value, ok := essentials[s.name]; ok {
				line = s.name + " = " + value
			}
			fmt.Fprintf(&text, "%-34s # %s\n", line, s.help)
		}
	}
	text.WriteString(`
## Lists for turnus compare, which plans every combination. Keep this section last.
# [compare]
# season = ["spring", "summer", "winter"]
# battery-kwh = [300, 400]
`)
	return text.Bytes()
}

// seenFrom spells a path for a file in dir: relative if it is near, and otherwise in full.
func seenFrom(dir, name string) string {
	base, err := filepath.Abs(dir)
	target, err2 := filepath.Abs(name)
	if err != nil || err2 != nil {
		return name
	}
	if rel, err := filepath.Rel(base, target); err == nil && strings.Count(rel, "..") < 2 {
		return rel
	}
	return target
}

// writeNew writes a file whole or not at all, unless one of that name exists.
func writeNew(name string, data []byte) (written bool, err error) {
	if _, err := os.Lstat(name); err == nil {
		return false, nil
	}
	part := fmt.Sprintf("%s.%d.part", name, os.Getpid())
	err = os.MkdirAll(filepath.Dir(name), 0o777)
	if err == nil {
		err = os.WriteFile(part, data, 0o666)
		if err == nil {
			err = os.Rename(part, name)
		}
	}
	if err != nil {
		_ = os.Remove(part) // it may never have been made
		return false, model.Refuse(model.Notice{Code: codes.StarterNotWritten, File: name, Message: err.Error(),
			Remedy: "check the folder's permissions and free space, or choose another --out"})
	}
	return true, nil
}
