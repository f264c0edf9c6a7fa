package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/rotation"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// calendar sums up the plans of several dates, under the fleet that they need together.
func (s printer) calendar(c *rotation.Calendar) {
	fleet, failed := c.Fleet(), s.failedNights(c.Days)
	judgement := verdict(fleet.Buses, fleet.Bound, failed)
	if fleet.Warnings != nil {
		judgement = "But the days' plans do not all fit together."
	}
	s.say(fmt.Sprintf("%s for %s of day on %d dates. %s", words.Count(fleet.Buses, "bus"),
		words.Count(len(c.Days), "kind"), c.Dates(), judgement))
	s.kindsOfDay(c.Days)
	s.item("Between dates", fleet.Reason())
	for _, n := range fleet.Warnings {
		s.item("Not solved", n.Message)
	}
	if len(c.Days) == 1 {
		s.details(c.Days[0])
		return
	}
	s.split(c.Days[0].Problem, fleet.OfType, fleet.AtDepot)
	if c.Days[0].Plan.Night != nil && !failed {
		s.item("Night", "every bus is full before the block that it runs next")
	}
	var unserved []model.Unserved
	for _, d := range c.Days {
		unserved = append(unserved, d.Plan.Unserved...)
	}
	s.unserved(unserved)
}

// failedNights leads with the kind of day that lacks most by morning, if any does.
func (s printer) failedNights(days []rotation.Day) bool {
	short := slices.DeleteFunc(slices.Clone(days), func(d rotation.Day) bool {
		return d.Plan.Night == nil || d.Plan.Night.Missing == 0
	})
	if len(short) == 0 {
		return false
	}
	worst := slices.MaxFunc(short, func(a, b rotation.Day) int {
		return cmp.Compare(a.Plan.Night.Missing, b.Plan.Night.Missing)
	})
	return s.failedNight(worst, fmt.Sprintf("The night fails after %s of day, and worst after days like %s",
		words.Count(len(short), "kind"), worst.Day.Date))
}

func (s printer) kindsOfDay(days []rotation.Day) {
	rows := [][]string{{"Days like", "Dates", "Trips", "Buses", "Bound", "Diesel",
		"Empty " + s.units.LengthUnit(), "kWh"}}
	for _, d := range days {
		p, totals := d.Plan, d.Plan.Totals()
		rows = append(rows, []string{
			d.Day.Date.Time().Format("Mon 2006-01-02"), fmt.Sprint(len(d.Day.Dates)), fmt.Sprint(totals.Trips),
			fmt.Sprint(len(p.Blocks)), fmt.Sprint(p.Bounds.Lower), fmt.Sprint(p.Bounds.Diesel),
			words.Whole(s.units.Length(totals.Deadhead.Km())), words.Whole(totals.Used.KWh()),
		})
	}
	s.table(rows)
}

// year says what the plans cost in a year, beside diesel.
func (s printer) year(c *rotation.Calendar, p model.Prices) {
	y := c.Year(p)
	own, diesel := y.Price(p), y.OnDiesel(y.DieselBuses).Price(p)
	s.item("A year", strings.TrimSpace(fmt.Sprintf("%s %s with the investment paid off, against %s on diesel. %s",
		words.Whole(own.Annual), p.Currency, words.Whole(diesel.Annual), economics.Provenance(p))))
}
