package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/settings"
)

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "turnus",
		Short: "Plan an electric bus fleet from a GTFS feed",
		Long: `turnus finds how few electric buses can run a timetable, which bus runs which trip, and when
and where each one charges. It also proves how far from the best possible that is.

Exit status: 0 done, 1 a fault in turnus, 2 bad usage or input, 3 no plan was found or none exists.`,
		Example: `  turnus serve                              # work in a browser
  turnus demo                               # plan a made-up town
  turnus plan --feed gtfs.zip --practical   # plan your own, on assumptions that it prints
  turnus init gtfs.zip                      # write a scenario file and tables to replace them`,
		Version: turnus.Version, SilenceErrors: true, SilenceUsage: true,
	}
	root.SetVersionTemplate("turnus {{.Version}}\n")
	root.SetHelpFunc(fittedHelp(root.HelpFunc()))
	root.SetFlagErrorFunc(explainFlagError)
	root.SetGlobalNormalizationFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "_", "-"))
	})
	add := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, command := range commands {
			command.GroupID = title
			root.AddCommand(command)
		}
	}
	add("Planning", newServe(), newPlan(), newInit(), newDemo())
	add("Studies", newAudit(), newCompare(), newSuggest(), newDesign(), newStress(), newCalibrate(), newBench())
	add("One stage at a time", newStages()...)
	return root
}

// markBegun notes that the command line was understood: later errors are not of usage.
func markBegun(begun *bool) func(*cobra.Command, []string) {
	return func(*cobra.Command, []string) { *begun = true }
}

// scenarioCommand makes a command take a scenario file and plan's flags.
func scenarioCommand(command *cobra.Command) *cobra.Command {
	command.Use += " [scenario.toml]"
	command.Args = cobra.MaximumNArgs(1)
	command.ValidArgsFunction = cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt)
	return withPlanFlags(command)
}

func withPlanFlags(command *cobra.Command) *cobra.Command {
	for _, g := range settings.Groups {
		if !slices.Contains(settings.StudyGroups, g) {
			addSettings(command, g)
		}
	}
	command.SetUsageFunc(usage)
	return command
}

func newPlan() *cobra.Command {
	return scenarioCommand(&cobra.Command{
		Use:   "plan",
		Short: "Plan a feed: ingest, network, solve and export",
		Long: `Plan a feed, and write the blocks, the charging plan, maps and a report.

Every flag is also a key of the scenario file, and the flag wins. A stage whose inputs have not
changed is taken from the store. Ctrl-C ends the search and writes the best plan so far.`,
		Example: `  turnus plan --feed gtfs.zip --practical
  turnus plan --feed gtfs.zip --depots depots.csv --chargers chargers.csv --battery-kwh 350
  turnus plan scenario.toml --season winter --out winter`,
		RunE: func(command *cobra.Command, args []string) error {
			in, err := invokeHere(command, args)
			if err != nil {
				return err
			}
			return plan(in)
		},
	})
}

func plan(in invocation) error {
	c, err := in.Config(turnus.Scenario{})
	if err != nil {
		return err
	}
	return runStage(in, c, turnus.Run)
}

// stage is Run or one of its parts.
type stage func(context.Context, turnus.Scenario) (*turnus.Result, error)

func runStage(in invocation, c settings.Config, do stage) error {
	command := in.command
	show := newDisplay(command.ErrOrStderr(), &c)
	defer show.close()
	result, err := do(command.Context(), c.Scenario)
	show.close()
	if err == nil {
		printResult(command.OutOrStdout(), c, in.PracticalHint(c), result)
	}
	return err
}

const stageHelp = `

The store in --out remembers the settings, so each stage needs only those that are new. It
takes any flag of plan. A scenario file stands in place of what is remembered.`

func newStages() (commands []*cobra.Command) {
	add := func(name, short, example string, do stage, shown ...*settings.Group) {
		command := scenarioCommand(&cobra.Command{
			Use: name, Short: short, Long: short + "." + stageHelp, Example: example,
			RunE: func(command *cobra.Command, args []string) error {
				in, c, err := invokeStage(command, args)
				if err != nil {
					return err
				}
				return runStage(in, c, do)
			}})
		showOnly(command, shown...)
		commands = append(commands, command)
	}
	add("ingest", "Read the feed and the tables into the store",
		"  turnus ingest --feed gtfs.zip --depots depots.csv --chargers chargers.csv",
		turnus.Ingest, &settings.FeedGroup, &settings.TablesGroup)
	add("network", "Work out the deadheads",
		"  turnus network --roads city.osm.pbf", turnus.Network, &settings.NetworkGroup)
	add("solve", "Find the plan and store it",
		"  turnus solve --battery-kwh 350 --time-limit 2m\n  turnus solve --resume", turnus.Solve,
		&settings.BusGroup, &settings.RulesGroup, &settings.SolverGroup, &settings.MethodsGroup)
	add("export", "Write the outputs of the stored plan",
		"  turnus export --out winter", turnus.Export, &settings.OutputGroup)
	return commands
}
