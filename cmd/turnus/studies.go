package main

import (
	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/model"
)

// study makes the RunE of a command that studies one scenario.
func study(do func(*cobra.Command, settings.Config, *display) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		return studyWith(command, args, func(_ invocation, c settings.Config,
			show *display) error {
			return do(command, c, show)
		})
	}
}

func studyWith(command *cobra.Command, args []string, do func(invocation, settings.Config, *display) error) error {
	in, err := invokeHere(command, args)
	if err != nil {
		return err
	}
	c, err := in.Config(turnus.Scenario{})
	if err != nil {
		return err
	}
	c.Out = in.StudyFolder(c, command.Name())
	show := newDisplay(command.ErrOrStderr(), &c)
	defer show.close()
	return do(in, c, show)
}

func newAudit() *cobra.Command {
	return scenarioCommand(&cobra.Command{
		Use:   "audit",
		Short: "Say whether today's blocks would work on batteries",
		Long: `Fit the best charging around the feed's own block_ids, or around a blocks.csv, without moving a
trip. Say which blocks work, which run flat, which overlap or cannot connect, and which trips
have no block. The exit status is 0 whatever the verdict.

Without --out, audit.json and the report go into the folder audit below the plan's.`,
		Example: `  turnus audit --feed gtfs.zip --depots depots.csv --chargers chargers.csv --battery-kwh 350
  turnus audit scenario.toml --blocks out/blocks.csv`,
		RunE: study(func(command *cobra.Command, c settings.Config, show *display) error {
			audit, result, err := turnus.Audit(command.Context(), c.Scenario)
			show.close()
			if err == nil {
				printAudit(command.OutOrStdout(), c.Out, audit, result)
			}
			return err
		}),
	})
}

func newSuggest() *cobra.Command {
	command := scenarioCommand(&cobra.Command{
		Use:   "suggest",
		Short: "Find where more plugs would save the most buses",
		Long: `Try more plugs at today's chargers and new chargers at terminals. Write the best as a chargers
table, with the plan that confirms the saving. The time limit covers the whole study.

Without --out, the files go into the folder suggest below the plan's.`,
		Example: "  turnus suggest scenario.toml --plugs 3 --time-limit 5m",
		RunE: study(func(command *cobra.Command, c settings.Config, show *display) error {
			found, result, err := turnus.Suggest(command.Context(), c.Scenario, c.Plugs, model.FromKW(c.PlugKW))
			show.close()
			if err == nil {
				printSuggestion(command.OutOrStdout(), c.Out, found, result)
			}
			return err
		}),
	})
	addSettings(command, &settings.SuggestGroup)
	return command
}

func newCompare() *cobra.Command {
	return scenarioCommand(&cobra.Command{
		Use:   "compare",
		Short: "Plan several seasons, batteries or charger tables side by side",
		Long: `Plan every combination of the settings that have several values, and give one table and chart.
In the scenario file such a setting is a list; under a line [compare], other commands pass over
it. On the command line, repeat the flag or, but for files, use commas. The time limit is for
each combination.

Without --out, the files go into the folder compare below the plan's.`,
		Example: `  turnus compare scenario.toml --season spring,winter --battery-kwh 250,350
  turnus compare scenario.toml --chargers today.csv --chargers planned.csv`,
		RunE: compare,
	})
}

func compare(command *cobra.Command, args []string) error {
	in, err := invokeHere(command, args)
	if err != nil {
		return err
	}
	in.Flags = givenFlags(command, true)
	configs, names, err := in.Variants()
	if err != nil {
		return err
	}
	first := &configs[0]
	first.Out = in.StudyFolder(*first, command.Name())
	show := newDisplay(command.ErrOrStderr(), first)
	defer show.close()
	rows, result, err := turnus.Compare(command.Context(), settings.AsVariants(configs, names))
	if result != nil {
		printComparison(command.OutOrStdout(), *first, rows, result)
	}
	return err
}
