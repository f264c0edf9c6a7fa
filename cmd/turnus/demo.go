package main

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/demo"
)

// townFolder, within --out, receives the demo's input files.
const townFolder = "town"

func newDemo() *cobra.Command {
	return withPlanFlags(&cobra.Command{
		Use:   "demo",
		Short: "Plan the built-in, made-up town",
		Long: `Plan Larchford, a made-up town. Its feed, map, tables and scenario file are put into the folder
town within --out, to be looked at and played with. Files that are there already are kept.`,
		Example: "  turnus demo\n  turnus demo --season winter",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			in, _ := invoke(command, nil) // only a file can be at fault
			c, err := in.Config(turnus.Scenario{})
			if err != nil {
				return err
			}
			town := filepath.Join(cmp.Or(c.Out, turnus.DefaultOut), townFolder)
			if err := demo.Unpack(town); err != nil {
				return err
			}
			if !c.Quiet {
				fmt.Fprintln(command.ErrOrStderr(), "Planning Larchford, a made-up town. Its input files are in", town)
			}
			in, err = invoke(command, []string{filepath.Join(town, demo.Scenario)})
			if err != nil {
				return err
			}
			return plan(in)
		},
	})
}
