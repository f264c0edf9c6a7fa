package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// defaultScenario is what init writes, and what is read when no file and no feed is named.
const defaultScenario = "scenario.toml"

// invocation is a command with its two sources of settings.
type invocation struct {
	command  *cobra.Command
	fileName string // empty if there is no scenario file
	file     scenarioFile
	flags    source
}

// invoke reads the scenario file that args name, if any.
func invoke(command *cobra.Command, args []string) (in invocation, err error) {
	in = invocation{command: command, flags: givenFlags(command, false)}
	if len(args) > 0 {
		in.fileName = args[0]
		in.file, err = readScenario(in.fileName)
	}
	return in, err
}

// invokeHere is invoke, but takes the working directory's scenario file for want of a feed.
func invokeHere(command *cobra.Command, args []string) (invocation, error) {
	if _, err := os.Stat(defaultScenario); err == nil && len(args) == 0 && !command.Flags().Changed("feed") {
		fmt.Fprintln(command.ErrOrStderr(), "Using", defaultScenario)
		args = []string{defaultScenario}
	}
	return invoke(command, args)
}

// config lays the file over a scenario, and the flags over both. --practical fills in what is left.
func (in invocation) config(base turnus.Scenario) (config, error) {
	c := config{Scenario: base, plugs: 1}
	c.stress.DelaySpread, c.stress.EnergySpread = assumedSpread, assumedSpread
	c.File = in.fileName
	err := errors.Join(in.file.settings.without(in.flags).applyTo(&c), in.flags.applyTo(&c))
	in.applyPractical(&c)
	return c, err
}

// stageConfig is config for a stage that runs alone. Without a scenario file it starts from
// the settings that the store remembers, unless this is the ingest of a newly named feed.
func (in invocation) stageConfig() (config, error) {
	c, err := in.config(turnus.Scenario{})
	if err != nil || in.fileName != "" || c.Feed != "" && (in.command.Name() == "ingest" || !hasStore(c.Out)) {
		return c, err
	}
	last, err := turnus.LastScenario(in.command.Context(), c.Out)
	if err != nil {
		return c, err
	}
	return in.config(last)
}

// invokeStage is invoke and stageConfig. It takes the working directory's scenario file only if there is no store yet.
func invokeStage(command *cobra.Command, args []string) (invocation, config, error) {
	open := invoke
	if !hasStore(command.Flags().Lookup("out").Value.String()) {
		open = invokeHere
	}
	in, err := open(command, args)
	if err != nil {
		return in, config{}, err
	}
	c, err := in.stageConfig()
	return in, c, err
}

// mostVariants is more than anyone could read in one table.
const mostVariants = 200

// variants gives a config for each combination of the settings that have several values.
func (in invocation) variants() (configs []config, names []string, err error) {
	fromFile := append(in.file.settings.without(in.file.compare), in.file.compare...)
	flags := givenFlags(in.command, true)
	in.file.settings, in.flags = fromFile.without(flags), flags
	var axes []*assignment
	var choices [][]string
	total := 1
	for _, from := range []source{in.file.settings, in.flags} {
		for i := range from {
			if a := &from[i]; !a.many && len(a.values) > 1 && !sharedByVariants[a.name] {
				axes, choices = append(axes, a), append(choices, a.values)
				total = min(total*len(a.values), mostVariants+1)
			}
		}
	}
	switch {
	case axes == nil:
		return nil, nil, refuseUsage("no setting has several values to compare",
			`give a list in the scenario file, such as season = ["spring", "winter"], or --battery-kwh 250,350`)
	case total > mostVariants:
		return nil, nil, refuseUsage(fmt.Sprintf("the lists make more than %d combinations", mostVariants),
			"shorten them")
	}
	for n := range total {
		labels := make([]string, len(axes))
		for i, rest := len(axes)-1, n; i >= 0; i-- {
			pick := rest % len(choices[i])
			rest /= len(choices[i])
			axes[i].values, labels[i] = choices[i][pick:pick+1], label(axes[i].setting, choices[i], pick)
		}
		c, err := in.config(turnus.Scenario{})
		if err != nil {
			return nil, nil, err
		}
		configs, names = append(configs, c), append(names, strings.Join(labels, ", "))
	}
	return configs, names, nil
}

// sharedByVariants are the settings that belong to a comparison as a whole.
var sharedByVariants = map[string]bool{"out": true, "threads": true, "quiet": true, "units": true, "currency": true}

// label names one of a setting's values in a comparison's table.
func label(s *setting, values []string, pick int) string {
	value := values[pick]
	switch {
	case s.name == "season":
		return value
	case s.name == "battery-kwh":
		return strings.TrimSpace(strings.TrimSuffix(value, "kWh")) + " kWh"
	case s.name == "temperature" && value != "" && !s.isPath(value):
		return strings.TrimSpace(strings.TrimSuffix(value, "°C")) + " °C"
	case s.path && value == "":
		return "no " + s.name
	case s.path:
		for i, other := range values {
			if i != pick && filepath.Base(other) == filepath.Base(value) {
				return value
			}
		}
		return filepath.Base(value)
	}
	return s.name + " " + value
}

func hasStore(out string) bool {
	_, err := os.Stat(filepath.Join(cmp.Or(out, turnus.DefaultOut), turnus.StoreFile))
	return err == nil
}

func refuseUsage(message, remedy string) error {
	return model.Refuse(model.Notice{Code: codes.BadSetting, Message: message, Remedy: remedy})
}
