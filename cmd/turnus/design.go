package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/rotation"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

func newDesign() *cobra.Command {
	command := scenarioCommand(&cobra.Command{
		Use:   "design",
		Short: "Find which buses, batteries and chargers to buy, and when",
		Long: `Find the least yearly cost over battery sizes or vehicle types, depot plugs, terminal chargers and
grid connections. The design holds in winter, unless you give other weather, and fills every bus by
morning. Chargers that the scenario has are taken to exist. With a budget or a share for each year,
also say what to buy when.

The time limit covers the whole study, and by default is 1 to 7 minutes, by the size of the feed.
Ctrl-C writes the best design so far. Without --out, the files go into the folder design below
the plan's.`,
		Example: `  turnus design scenario.toml --prices prices.toml
  turnus design scenario.toml --sites sites.csv --charger-out any
  turnus design scenario.toml --budget 5000000 --years 6`,
		RunE: func(command *cobra.Command, args []string) error {
			return studyWith(command, args, func(in invocation, c settings.Config, show *display) error {
				found, result, err := turnus.Design(command.Context(), c.Scenario, c.DesignChoices())
				if show.close(); err != nil {
					return err
				}
				if err := in.WriteDesigned(c); err != nil {
					return err
				}
				printDesign(command.OutOrStdout(), c, found, result)
				return nil
			})
		},
	})
	addSettings(command, &settings.DesignGroup)
	addFlag(command, settings.LookUp("charger-out"))
	return command
}

func printDesign(w io.Writer, c settings.Config, d *model.Design, result *turnus.Result) {
	s, prices := printer{w, c.Units()}, economics.OrExamples(c.Prices)
	year := rotation.New(result.Timetable.Timezone, result.Days).Year(prices)
	u := year.WithBuses(d.Alternatives[0].Buses)
	cost, diesel := u.Price(prices), u.OnDiesel(year.DieselBuses).Price(prices)
	money := func(sum float64) string { return words.Whole(sum) + " " + prices.Currency }
	s.say(fmt.Sprintf("The cheapest design found costs %s a year: %s.", money(cost.Annual), economics.Describe(u)))
	s.item("Prices", economics.Provenance(prices))
	s.item("Investment", money(cost.Investment)+", with "+words.Count(cost.Spares, "spare bus"))
	s.item("On diesel", fmt.Sprintf("%s a year, and %s t of CO2 against %s t", money(diesel.Annual),
		words.Whole(diesel.CO2Tonnes), words.Whole(cost.CO2Tonnes)))
	if d.LowerBound > 0 && len(result.Days) == 1 {
		s.item("Bound", "no design from these choices costs less than "+money(math.Floor(d.LowerBound)))
	}
	rows := [][]string{{"Design", "Buses", "kWh", "Depot kW", "Terminal kW", "A year"}}
	for _, a := range d.Alternatives {
		var atDepots, atTerminals model.Watts
		for _, charger := range economics.Owned(a.Problem, func(string) int { return 0 }).Chargers {
			if charger.AtDepot {
				atDepots += charger.Connection
			} else {
				atTerminals += charger.Connection
			}
		}
		var sizes []string
		for _, v := range a.Vehicles {
			sizes = append(sizes, words.Figure(v.Battery.KWh()))
		}
		rows = append(rows, []string{words.Alternative(a.Kinds), fmt.Sprint(a.Buses), strings.Join(sizes, "+"),
			words.Whole(atDepots.KW()), words.Whole(atTerminals.KW()), words.Whole(a.AnnualCost)})
	}
	fmt.Fprintln(w)
	s.table(rows)
	fmt.Fprintln(w)
	if len(result.Days) > 1 {
		s.item("The table", "prices each design by its busiest kind of day alone")
	}
	if d.Missing != nil {
		s.item("None found", strings.ToLower(words.Alternative(d.Missing)))
	}
	for _, change := range d.Switches[:min(len(d.Switches), 2)] {
		s.item("Other prices", words.Switch(change))
	}
	for k, y := range d.Roadmap {
		plugs := 0
		for _, charger := range y.Chargers {
			plugs += charger.Plugs
		}
		s.item(fmt.Sprint("Year ", k+1), fmt.Sprintf("%.0f%% electric, with %s and %s for %s", math.Floor(y.Share),
			words.Count(y.Buses, "new bus"), words.Count(plugs, "plug"), money(y.Spent)))
	}
	if d.Stopped == model.StopInterrupted {
		s.item("Interrupted", "this is the best design so far")
	}
	s.item("To plan it", "turnus plan "+filepath.Join(c.Out, export.DesignedScenario))
	s.files(c.Out, result.Files)
}
