package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus/internal/bench"
	"github.com/turnus-planner/turnus/internal/settings"
)

func newBench() *cobra.Command {
	var b bench.Bench
	var methods, sweeps []string
	command := &cobra.Command{
		Use:   "bench CASES.csv [PATTERN...] [-- flags of plan]",
		Short: "Measure methods on a list of cases, with several seeds",
		Long: `Plan each case with each method and seed, one run at a time, and print a Markdown table.

CASES.csv has the columns name and feed, and any other flags of plan, such as battery_kwh.
Its paths are relative to it. Patterns choose cases by name. The whole battery counts,
unless min_soc is given.`,
		Example: `  turnus bench cases.csv
  turnus bench cases.csv 'zilina-*' --methods gga,colgen --seeds 5 -- --time-limit 60s
  turnus bench cases.csv --methods gga --sweep pop-size=25,50,100 -- --as-published`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) (err error) {
			if dash := command.ArgsLenAtDash(); dash >= 0 {
				args, b.Flags = args[:dash], args[dash:]
			}
			if len(args) == 0 || b.Seeds < 1 || len(methods) == 0 {
				return settings.Refuse("there is nothing to run",
					"give a table of cases, a method and at least one seed")
			}
			b.Cases, err = bench.ReadCases(args[0], args[1:], planFlag)
			if err != nil {
				return err
			}
			b.Variants, err = bench.Variants(methods, sweeps, planFlag)
			if err != nil {
				return err
			}
			b.Program, err = os.Executable()
			if err != nil {
				return err
			}
			b.Failed = func(c bench.Case, v bench.Variant, why string) {
				fmt.Fprintln(command.ErrOrStderr(), printable(c.Name+", "+v.String()+": "+why))
			}
			return b.Run(command.Context(), command.OutOrStdout())
		},
	}
	command.Flags().StringSliceVar(&methods, "methods", []string{"auto"}, "the methods to compare")
	command.Flags().StringArrayVar(&sweeps, "sweep", nil,
		"a flag of plan with the values to try, such as pop-size=25,50")
	command.Flags().IntVar(&b.Seeds, "seeds", 3, "runs of each case and method")
	return command
}

// planFlag tells whether plan has a flag, and whether this value of it is a path.
func planFlag(name, value string) (isFlag, isPath bool) {
	s := settings.LookUp(name)
	return s != nil, s != nil && s.IsPath(value)
}
