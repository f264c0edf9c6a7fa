package summary

import (
	"cmp"
	"math"

	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/today"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Day is the plan of one kind of day in figures.
type Day struct {
	Date            model.Date        `json:"date"`
	Dates           []model.Date      `json:"dates"`
	Buses           int               `json:"buses"`
	LowerBound      int               `json:"lower_bound"`
	DieselBound     int               `json:"diesel_bound"`
	Optimal         bool              `json:"optimal"`
	BoundSource     model.BoundSource `json:"bound_source"`
	DeadheadBoundKm float64           `json:"deadhead_bound_km"`
	Objective       model.Objective   `json:"objective"`
	Cost            float64           `json:"cost"`
	CostBound       float64           `json:"cost_bound"`
	Today           *Operation        `json:"today,omitempty"`
	Proposed        Operation         `json:"proposed"`
	LatePercent     *float64          `json:"late_starts_percent,omitempty"` // to expect, by the observed times
	Usage
	Method         string           `json:"method"`
	Seconds        float64          `json:"seconds"`
	SecondsToFleet float64          `json:"seconds_to_fleet"`
	Stopped        model.StopReason `json:"stopped"`
	MethodBound    float64          `json:"method_bound,omitempty"`
	MethodWork
	ReducedTrips int        `json:"reduced_trips"`
	Reduction    *Reduction `json:"reduction,omitempty"`
	Limits       Limits     `json:"limits"`
	Unserved     []Unserved `json:"unserved"`
}

// Reduction is the merging of trips before solving.
type Reduction struct {
	Rule      string   `json:"rule"`
	Terminals []string `json:"terminals"`
	Merges    int      `json:"merges"`
}

// Limits explains the size of the fleet.
type Limits struct {
	Summary      string        `json:"summary"`
	FullChargers []FullCharger `json:"full_chargers"`
	ShortRoutes  []ShortRoute  `json:"short_routes"`
}

// FullCharger is a charger with the times at which it has no free plug.
type FullCharger struct {
	Charger string   `json:"charger_id"`
	Windows []Window `json:"windows"`
}

// Window is a stretch of the service day.
type Window struct {
	Start string `json:"start"`
	End   string `json:"end"`
}

// ShortRoute is a route that lacks energy when there is one bus fewer.
type ShortRoute struct {
	Route        string  `json:"route_id"`
	ShortfallKWh float64 `json:"shortfall_kwh"`
}

// Unserved is a trip that no bus can run.
type Unserved struct {
	Trip     string  `json:"trip_id"`
	Route    string  `json:"route_id"`
	NeedsKWh float64 `json:"needs_kwh"`
	HasKWh   float64 `json:"has_kwh"`
	Reason   string  `json:"reason"`
	Remedy   string  `json:"remedy"`
}

// OfDay sums up one day's plan.
func OfDay(d *view.Day) Day {
	p := d.Plan
	s := Day{
		Date: d.Date, Dates: d.Dates, Buses: len(p.Blocks), Usage: usageOf(d),
		LowerBound: p.Bounds.Lower, DieselBound: p.Bounds.Diesel, Optimal: p.Optimal(),
		BoundSource: p.Bounds.Source, DeadheadBoundKm: p.Bounds.Deadhead.Km(),
		Method: p.Solving.Method, Stopped: p.Solving.Stopped, MethodBound: table.Round(p.Solving.MethodBound),
		Seconds: table.Round(p.Solving.Elapsed.Seconds()), SecondsToFleet: table.Round(p.Solving.TimeToFleet.Seconds()),
		Limits: limitsOf(p.Limits), Unserved: []Unserved{},
	}
	s.MethodWork = methodWorkOf(p)
	s.Objective = cmp.Or(d.Problem.Rules.Objective, model.ObjectiveDistance)
	s.Proposed = operationOf(today.Measure(d.Problem, p))
	s.Cost, s.CostBound = s.Proposed.Cost, math.Floor(1000*p.Bounds.Cost)/1000
	if d.Problem.HasOverruns() {
		s.LatePercent = new(table.Round(d.Problem.LatePercent(p)))
	}
	if agency, unblocked, ok := today.Agency(d.Source, d.Problem, p); ok {
		s.Today = new(operationOf(agency))
		s.Today.Unblocked = unblocked
	}
	s.ReducedTrips = s.Trips
	if r := p.Reduction; r != nil {
		s.ReducedTrips, s.Reduction = r.Trips, &Reduction{r.Rule, orEmpty(r.Terminals), len(r.Merges)}
	}
	for _, u := range p.Unserved {
		s.Unserved = append(s.Unserved,
			Unserved{d.FeedID(u.Trip), d.Trip(u.Trip).Route, u.Needs.KWh(), u.Has.KWh(), u.Reason, u.Remedy})
	}
	return s
}

func limitsOf(l model.Limits) Limits {
	limits := Limits{l.Summary, []FullCharger{}, []ShortRoute{}}
	for _, c := range l.FullChargers {
		full := FullCharger{c.Charger, []Window{}}
		for _, w := range c.Windows {
			full.Windows = append(full.Windows, Window{w.Start.String(), w.End.String()})
		}
		limits.FullChargers = append(limits.FullChargers, full)
	}
	for _, r := range l.ShortRoutes {
		limits.ShortRoutes = append(limits.ShortRoutes, ShortRoute{r.Route, r.Shortfall.KWh()})
	}
	return limits
}
