package main

import (
	"fmt"
	"math"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/today"
	"github.com/turnus-planner/turnus/model"
)

// running says how punctual a day's blocks are and what they cost to run, where those were asked for.
func (s printer) running(d export.DayPlan) {
	if d.Problem.HasOverruns() {
		s.item("Late starts", fmt.Sprintf("%.1f%% are expected to be over %d minutes late, by the observed times",
			d.Problem.LatePercent(d.Plan), model.LateAfter/model.Minute))
	}
	if !d.Problem.Rules.ByCost() {
		return
	}
	text := s.units.DailyCost(d.Problem.Cost(d.Plan))
	if bound := d.Plan.Bounds.Cost; bound > 0 {
		text += "; no plan with as many buses costs less than " + words.Money(math.Floor(100*bound)/100)
	}
	s.item("Cost to run", text)
}

// today sets the feed's own blocks beside the plan's, if it has any.
func (s printer) today(d export.DayPlan, heading string) {
	agency, unblocked, ok := today.Agency(d.Day, d.Problem, d.Plan)
	if !ok {
		return
	}
	rows, proposed := [][]string{{heading, "Today", "Proposed"}}, today.Measure(d.Problem, d.Plan).Rows(s.units)
	for k, row := range agency.Rows(s.units) {
		rows = append(rows, []string{row.Label,
			fmt.Sprintf("%5s", words.Whole(row.Value)), fmt.Sprintf("%8s", words.Whole(proposed[k].Value))})
	}
	width := 0
	for _, row := range rows {
		width = max(width, len(row[1]))
	}
	for _, row := range rows {
		row[1] = fmt.Sprintf("%*s", width, row[1])
	}
	fmt.Fprintln(s.out)
	s.table(rows)
	if unblocked > 0 {
		s.wrap("  ", "Today's figures lack "+words.Count(unblocked, "trip")+" to which the feed gives no block.")
	}
	fmt.Fprintln(s.out)
}
