package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

func newStress() *cobra.Command {
	command := scenarioCommand(&cobra.Command{
		Use:   "stress",
		Short: "Replay the stored plan on late, cold and unlucky days",
		Long: `Replay the plan in --out over many days, with no hindsight. Late buses pass on their delay, lose
charging time and queue for plugs. Write the share of late starts, each block's chance of running
flat, and the weakest connections and chargers into stress.json and the plan's report.

With observed times, each observed date is replayed once, unless --days asks for drawn ones.`,
		Example: `  turnus stress --observed-times avl.csv
  turnus stress --out winter --temperature -15 --extra-energy 10 --charger-out any
  turnus stress --delay 2m --delay-spread 0 --energy-spread 0 --days 1`,
		RunE: func(command *cobra.Command, args []string) error {
			_, c, err := invokeStage(command, args)
			if err != nil {
				return err
			}
			show := newDisplay(command.ErrOrStderr(), &c)
			defer show.close()
			found, result, err := turnus.Stress(command.Context(), c.Scenario, c.Disturbances())
			show.close()
			if err == nil {
				printStress(command.OutOrStdout(), c, found, result)
			}
			return err
		},
	})
	addSettings(command, &settings.StressGroup)
	showOnly(command, &settings.StressGroup)
	showAlso(command, "observed-times", "temperature", "season", "seed", "quiet")
	return command
}

func printStress(w io.Writer, c settings.Config, found *model.Stress, result *turnus.Result) {
	s := printer{out: w}
	s.say(words.Stress(found))
	const mostShown = 3
	blocks := slices.Clone(found.Blocks)
	slices.SortStableFunc(blocks, func(a, b model.BlockRisk) int { return cmp.Compare(b.Flat*a.Days, a.Flat*b.Days) })
	for _, b := range blocks[:min(len(blocks), mostShown)] {
		if b.Flat > 0 {
			s.item("Runs flat", fmt.Sprintf("block %s on %s of days, by up to %.1f kWh", b.Block,
				words.Percent(b.Flat, b.Days),
				b.Shortfall.KWh()))
		}
	}
	if unfilled := slices.DeleteFunc(blocks,
		func(b model.BlockRisk) bool { return b.NotFull == 0 }); len(unfilled) > 0 {
		s.item("Night", words.Count(len(unfilled), "block")+" had less than planned on some morning")
	}
	for _, link := range found.Connections[:min(len(found.Connections), mostShown)] {
		day := result.Days[slices.IndexFunc(result.Days,
			func(d export.DayPlan) bool { return d.Day.Date == link.Date })].Day
		next := day.Trips[slices.IndexFunc(day.Trips, func(t model.Trip) bool { return t.ID == link.Next })]
		s.item("Starts late", fmt.Sprintf("%s on %s of days, with %s min of slack",
			words.TripOf(result.Timetable, next),
			words.Percent(link.Late, link.Days), words.Whole(60*link.Slack.Hours())))
	}
	if len(found.Chargers) > 0 {
		worst := slices.MaxFunc(found.Chargers, func(a, b model.ChargerRisk) int {
			return cmp.Compare(a.Lacking, b.Lacking)
		})
		if worst.Short+worst.Queued > 0 {
			s.item("Charger", fmt.Sprintf("at %s, %s of sessions queue and %s end short", worst.Charger,
				words.Percent(worst.Queued, worst.Sessions), words.Percent(worst.Short, worst.Sessions)))
		}
	}
	s.item("Assuming", strings.Join(found.Conditions, " "))
	s.files(c.Out, result.Files)
}
