// Package summary turns a run into the figures of summary.json and audit.json, and into
// the sentences that head the report and the workbook.
package summary

import (
	"slices"

	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/export/internal/writeback"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Plan is summary.json. With several kinds of day, the embedded Day is the one that needs
// most buses, and its bounds, fleets and seconds are replaced by those over all days.
type Plan struct {
	Answer string `json:"headline"`
	Day
	BusesToOwn int               `json:"buses_to_own"`
	Fleet      Fleet             `json:"fleet"`
	AnnualCost float64           `json:"annual_cost"`
	Economics  Economics         `json:"economics"`
	Days       []Day             `json:"days"`
	NewIDs     []writeback.NewID `json:"new_ids"`
	Context
}

// Context is what a plan and an audit both say about their run.
type Context struct {
	Agency      string         `json:"agency"`
	LeftOut     []LeftOut      `json:"left_out"`
	Assumptions []string       `json:"assumptions"`
	Notices     []model.Notice `json:"notices"`
	Files       []string       `json:"files"`
	Currency    string         `json:"currency"`
	Units       words.Units    `json:"-"`
	Version     string         `json:"turnus_version"`
}

// LeftOut is a trip of the feed that could not be read well enough to plan.
type LeftOut struct {
	Trip   string     `json:"trip_id"`
	Route  string     `json:"route_id"`
	Code   model.Code `json:"code"`
	Reason string     `json:"reason"`
}

// OfPlan sums up a run that made plans.
func OfPlan(r *view.Run, newIDs []writeback.NewID) Plan {
	// Runs made from frequencies.txt can number tens of thousands, and would swamp the summary.
	isRun := func(id writeback.NewID) bool { return id.Kind == writeback.KindRun }
	split := slices.DeleteFunc(slices.Clone(newIDs), isRun)
	p := Plan{BusesToOwn: r.Fleet.Buses, Fleet: fleetOf(r), NewIDs: orEmpty(split), Context: contextOf(r)}
	for _, d := range r.Days {
		p.Days = append(p.Days, OfDay(d))
	}
	p.Day = slices.MaxFunc(p.Days, func(a, b Day) int { return a.Buses - b.Buses })
	p.Vehicles, p.Depots, p.Seconds = slices.Clone(p.Vehicles), slices.Clone(p.Depots), 0
	for _, d := range p.Days {
		p.Seconds = table.Round(p.Seconds + d.Seconds)
		p.DieselBound = max(p.DieselBound, d.DieselBound)
		if d.LowerBound > p.LowerBound {
			p.LowerBound, p.BoundSource = d.LowerBound, d.BoundSource
		}
		for i := range min(len(d.Vehicles), len(p.Vehicles)) {
			p.Vehicles[i].Buses = max(p.Vehicles[i].Buses, d.Vehicles[i].Buses)
		}
		for i := range min(len(d.Depots), len(p.Depots)) {
			p.Depots[i].Buses = max(p.Depots[i].Buses, d.Depots[i].Buses)
		}
	}
	p.Optimal = p.Buses == p.LowerBound && p.Fleet.Optimal
	p.Economics = economicsOf(r)
	p.Answer, p.AnnualCost = p.Headline(), p.Economics.Annual
	if p.SpansDates() {
		p.Answer = p.FleetHeadline()
	}
	return p
}

func contextOf(r *view.Run) Context {
	c := Context{Agency: r.Timetable.Agency, LeftOut: []LeftOut{}, Assumptions: orEmpty(r.Assumptions),
		Notices: orEmpty(r.Notices), Files: []string{}, Version: r.Version,
		Currency: r.Units.Currency, Units: r.Units}
	for _, l := range r.Timetable.LeftOut {
		c.LeftOut = append(c.LeftOut, LeftOut(l))
	}
	return c
}

// orEmpty makes an empty list appear as [] and not as null.
func orEmpty[S ~[]E, E any](s S) S {
	if s == nil {
		return S{}
	}
	return s
}
