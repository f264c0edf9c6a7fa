package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

func newCalibrate() *cobra.Command {
	command := scenarioCommand(&cobra.Command{
		Use:   "calibrate",
		Short: "Fit the energy model to measured trips",
		Long: `Fit each vehicle type's figures for distance, time, hills, heating and cooling to measured trips. Say
how well they predict routes that they were not fitted to, and what margin covers the error.

The table has kwh, and either vehicle_id, km, minutes, climb_m, descent_m and temperature_c, or a
trip_id of --feed. Without --out, the files go into the folder calibrate below the plan's.`,
		Example: `  turnus calibrate --observed measured.csv --predict new-routes.csv
  turnus calibrate --observed measured.csv --feed gtfs.zip --elevation heights.tif`,
		RunE: study(func(command *cobra.Command, c settings.Config, show *display) error {
			found, result, err := turnus.Calibrate(command.Context(), c.Scenario, c.Measurements)
			show.close()
			if err == nil {
				printCalibration(command.OutOrStdout(), c.Out, found, result)
			}
			return err
		}),
	})
	addSettings(command, &settings.CalibrateGroup)
	showOnly(command, &settings.CalibrateGroup)
	showAlso(command, "feed", "encoding", "roads", "elevation", "temperature", "quiet")
	return command
}

func printCalibration(w io.Writer, out string, c *model.Calibration, result *turnus.Result) {
	s := printer{out: w}
	s.say(words.Calibration(c))
	rows := [][]string{{"Type", "Trips", "kWh/km", "kW", "Climb Wh/m", "Recovery", "Heat kW/°C", "Error", "Margin"}}
	use := "--vehicles " + filepath.Join(out, turnus.FittedVehicles)
	var hills, weather bool
	for _, f := range c.Types {
		v := f.Vehicle
		shown := func(known bool, text string) string {
			if !known {
				return "-"
			}
			return text
		}
		rows = append(rows, []string{v.ID, words.Whole(float64(f.Trips)), words.Figure(v.KWhPerKm),
			words.Figure(v.Auxiliary.KW()),
			shown(f.Hills, words.Figure(v.ClimbWhPerM)), shown(f.Hills, words.Figure(v.RecoveryWhPerM)),
			shown(f.Weather, words.Figure(v.Climate.Heating)), shown(f.Tested > 0, fmt.Sprintf("%.1f%%", f.MeanError)),
			shown(f.Tested > 0, fmt.Sprintf("%.0f%%", f.Margin))})
		hills, weather = hills || f.Hills, weather || f.Weather
	}
	s.table(rows)
	if c.Overall.Tested > 0 {
		s.item("Margin", fmt.Sprintf("%.0f%% covers %s%% of runs of about 100 kWh on one route", c.Overall.Margin,
			words.Figure(c.Confidence)))
		use += fmt.Sprintf(" --energy-margin %.0f", c.Overall.Margin)
	}
	if hills {
		use += " --elevation FILE"
	}
	if weather {
		use += " --temperature C"
	}
	s.item("To use it", "fill in battery_kwh, and plan with "+use)
	s.files(out, result.Files)
}
