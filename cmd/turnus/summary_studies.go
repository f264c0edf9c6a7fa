package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

func printAudit(w io.Writer, out string, audit *model.Audit, result *turnus.Result) {
	s := printer{out: w}
	s.say(audit.Summary)
	faulty := 0
	for i, b := range audit.Blocks {
		if len(b.Faults) == 0 {
			continue
		}
		faulty++
		if faulty > mostListed {
			continue
		}
		text := b.Faults[0].Message
		if more := len(b.Faults) - 1; more > 0 {
			text += " (and " + words.Count(more, "more fault") + ")"
		}
		s.item("Block", b.ID+routesOf(audit.Plan.Blocks[i], result)+": "+text)
	}
	if faulty > mostListed {
		s.item("And", words.Count(faulty-mostListed, "more block")+" with faults")
	}
	if len(audit.Unblocked) > 0 {
		s.item("In no block", words.Count(len(audit.Unblocked), "trip")+": "+someOf(tripNames(audit.Unblocked, result)))
	}
	s.files(out, result.Files)
}

// tripNames names the trips that someOf will list by route, time and stop, and leaves the rest as ids.
func tripNames(ids []string, result *turnus.Result) []string {
	names, trips := slices.Clone(ids), result.Days[0].Day.Trips
	for k, id := range ids[:min(len(ids), mostListed)] {
		if i := slices.IndexFunc(trips, func(t model.Trip) bool { return t.ID == id }); i >= 0 {
			names[k] = words.TripOf(result.Timetable, trips[i])
		}
	}
	return names
}

// routesOf names a block's routes in brackets, since its id is often only an exporter's serial number.
func routesOf(b model.Block, result *turnus.Result) string {
	var names []string
	for _, trip := range result.Days[0].Day.Trips {
		runsTrip := func(s model.Step) bool { return s.Kind == model.StepTrip && s.Trip == trip.ID }
		if !slices.ContainsFunc(b.Steps, runsTrip) {
			continue
		}
		for _, route := range result.Timetable.Routes {
			if route.ID == trip.Route && !slices.Contains(names, route.Name()) {
				names = append(names, route.Name())
			}
		}
	}
	switch len(names) {
	case 0:
		return ""
	case 1:
		return " (route " + names[0] + ")"
	}
	return " (routes " + someOf(names) + ")"
}

func printSuggestion(w io.Writer, out string, found *planner.Suggestion, result *turnus.Result) {
	s := printer{out: w}
	before, after, plugs := len(found.Before.Blocks), len(found.Plan.Blocks), words.Count(len(found.Steps), "more plug")
	text := fmt.Sprintf("No place was found where more plugs save a bus: the fleet stays at %d.", after)
	if after < before {
		text = fmt.Sprintf("With %s the fleet falls from %d to %s.", plugs, before, words.Count(after, "bus"))
	}
	if after == found.Plan.Bounds.Diesel {
		text += " The timetable itself needs that many, so no further plug can help."
	}
	s.say(text)
	rows := [][]string{{"Plug", "Charger", "Where", "kW", "Buses"}}
	for i, step := range found.Steps {
		at := slices.IndexFunc(found.Chargers, func(c model.Charger) bool { return c.ID == step.Charger })
		c := found.Chargers[at]
		name := c.ID
		if step.New {
			name += " (new)"
		}
		rows = append(rows, []string{fmt.Sprint(i + 1), name,
			cmp.Or(c.Name, c.Place()), words.Figure(c.Power.KW()), fmt.Sprint(step.Buses)})
	}
	if len(rows) > 1 {
		s.table(rows)
	}
	s.item("Diesel fleet", words.Count(found.Plan.Bounds.Diesel, "bus")+", which no number of plugs can beat")
	if len(found.Steps) > 0 {
		s.item("To use them", "--chargers "+filepath.Join(out, turnus.SuggestedChargers))
	}
	s.files(out, result.Files)
}

func printComparison(w io.Writer, c settings.Config, scenarios []export.Scenario, result *turnus.Result) {
	s := printer{w, c.Units()}
	rows := [][]string{{"Scenario", "Buses", "Bound", "Diesel", "Empty " + s.units.LengthUnit(), "Peak kW", "Night",
		"To run", "Power"}}
	priced := false
	for _, row := range scenarios {
		p := row.Plan
		if p == nil {
			rows = append(rows, append([]string{row.Name}, slices.Repeat([]string{"-"}, len(rows[0])-1)...))
			continue
		}
		night, power := "-", "-"
		if p.Night != nil && p.Night.Missing > 0 {
			night = "FAILS"
		} else if p.Night != nil {
			night = "full"
		}
		if p.Bill != nil {
			power, priced = words.Money(overnight.FullCost(row.Problem, p)), true
		}
		peakKW := model.SumLoads(row.Problem.Loads(p)).PeakKW()
		rows = append(rows, []string{
			row.Name, fmt.Sprint(len(p.Blocks)), fmt.Sprint(p.Bounds.Lower), fmt.Sprint(p.Bounds.Diesel),
			words.Whole(s.units.Length(p.Totals().Deadhead.Km())), words.Whole(peakKW), night,
			words.Whole(row.Problem.Cost(p)), power,
		})
	}
	s.table(withLateStarts(rows, scenarios))
	costs := "are for a day"
	if s.units.Currency != "" {
		costs = "are in " + s.units.PerDay()
	}
	if priced {
		costs += "; that of power includes the energy that a plan leaves uncharged"
	}
	s.item("Costs", costs)
	for _, row := range scenarios {
		s.shortcomings(row)
	}
	s.files(c.Out, result.Files)
}

// withLateStarts adds to a comparison the share of starts that are expected to be late, if any scenario has one.
func withLateStarts(rows [][]string, scenarios []export.Scenario) [][]string {
	wider, known := [][]string{append(rows[0], "Late")}, false
	for k, row := range scenarios {
		late := "-"
		if row.Plan != nil && row.Problem.HasOverruns() {
			late, known = fmt.Sprintf("%.1f%%", row.Problem.LatePercent(row.Plan)), true
		}
		wider = append(wider, append(rows[k+1], late))
	}
	if !known {
		return rows
	}
	return wider
}

// shortcomings names what keeps a scenario from being like the others.
func (s printer) shortcomings(row export.Scenario) {
	if row.Plan == nil {
		s.item("No plan", row.Name+": "+row.Failure)
		return
	}
	if n := len(row.Plan.Unserved); n > 0 {
		s.item("Not served", row.Name+": "+words.Count(n, "trip"))
	}
	if n := row.Plan.Night; n != nil && n.Missing > 0 {
		s.item("Night fails", fmt.Sprintf("%s: %s is missing, which leaves %s not full",
			row.Name, kWh(n.Missing), words.Count(len(n.Short), "bus")))
	}
	if t := row.Plan.Totals(); t.ElectricService < t.Service && row.Plan.Bill != nil {
		s.item("On diesel", row.Name+": "+s.units.Distance((t.Service-t.ElectricService).Km())+
			" in service, whose fuel is not priced")
	}
}
