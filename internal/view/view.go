// Package view joins plans to the trips, places and vehicles that they name, and adds up
// the figures that several outputs show, so that all of them show the same.
package view

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/rotation"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// Run is everything that one run found.
type Run struct {
	Timetable   *model.Timetable
	Days        []*Day
	Audit       *model.Audit // nil for a plan
	Assumptions []string
	Notices     []model.Notice
	Version     string
	Units       words.Units
	Shapes      *Shapes
	// Calendar lays the days out on their dates, and Fleet is the buses that they need. An audit has neither.
	Calendar *rotation.Calendar
	Fleet    rotation.Fleet
	Prices   model.Prices
	Design   *model.Design // nil unless the plans are those of one

	routes map[string]model.Route
}

// NewRun indexes a timetable and its days. It has no shapes until Trace is called.
func NewRun(tt *model.Timetable, days []*Day) *Run {
	r := &Run{Timetable: tt, Days: days, Shapes: new(Shapes), routes: map[string]model.Route{}}
	for _, route := range tt.Routes {
		r.routes[route.ID] = route
	}
	return r
}

// Route finds a route. One that the timetable lacks has only its id.
func (r *Run) Route(id string) model.Route {
	route := r.routes[id]
	route.ID = id
	return route
}

// RouteName is what passengers call a route.
func (r *Run) RouteName(id string) string { return r.Route(id).Name() }

// Day is the plan of one kind of day.
type Day struct {
	Date     model.Date
	Dates    []model.Date
	Source   model.Day // as the feed has it
	Problem  *model.Problem
	Plan     *model.Plan
	Buses    []*Bus     // one for each block, in the plan's order
	Chargers []*Charger // one for each charger, in the problem's order
	Load     model.Load // of all chargers together
	// Renamed gives the id in gtfs.zip of each trip that had to be split from its other dates.
	Renamed map[string]string

	Energy *energy.Day

	trips    map[string]*model.Trip
	chargers map[string]*Charger
}

// Bus is a block with its vehicle and its sums.
type Bus struct {
	model.Block
	Type       model.Vehicle
	Totals     model.Totals
	Start, End model.Seconds // of the day's driving
	Ready      model.Seconds // when its servicing and its night sessions are over too
	Lowest     model.WattHours
	Routes     []string // in the order of their first trips
	Faults     []model.Fault
}

// Charger is a charger with its use.
type Charger struct {
	model.Charger
	Load     model.Load
	Sessions int
	Energy   model.WattHours // into batteries
	Busy     model.Seconds   // summed over the plugs
}

// NewDay indexes a plan. audit is nil unless the plan is an audit's.
func NewDay(day model.Day, p *model.Problem, plan *model.Plan, audit *model.Audit) *Day {
	loads := p.Loads(plan)
	d := &Day{Source: day, Date: day.Date, Dates: day.Dates, Problem: p, Plan: plan, Load: model.SumLoads(loads),
		trips: make(map[string]*model.Trip, len(p.Trips)), chargers: map[string]*Charger{}, Energy: energy.NewDay(p)}
	if len(d.Dates) == 0 {
		d.Dates = []model.Date{day.Date}
	}
	for i := range p.Trips {
		d.trips[p.Trips[i].ID] = &p.Trips[i]
	}
	for i, c := range p.Chargers {
		d.Chargers = append(d.Chargers, &Charger{Charger: c, Load: loads[i]})
		d.chargers[c.ID] = d.Chargers[i]
	}
	faults := map[string][]model.Fault{}
	if audit != nil {
		for _, b := range audit.Blocks {
			faults[b.ID] = b.Faults
		}
	}
	for _, b := range plan.Blocks {
		d.addBus(b, faults[b.ID])
	}
	return d
}

func (d *Day) addBus(b model.Block, faults []model.Fault) {
	bus := &Bus{Block: b, Faults: faults, Totals: (&model.Plan{Blocks: []model.Block{b}}).Totals()}
	i := slices.IndexFunc(d.Problem.Vehicles, func(v model.Vehicle) bool { return v.ID == b.Vehicle })
	if i >= 0 {
		bus.Type = d.Problem.Vehicles[i]
	}
	if len(b.Steps) > 0 {
		bus.Start, bus.End, bus.Lowest = b.Steps[0].Start, b.Steps[0].End, b.Steps[0].LevelStart
	}
	home := false
	for _, s := range b.Steps {
		bus.Lowest, bus.Ready = min(bus.Lowest, d.Energy.Lowest(b.Vehicle, s)), s.End
		if !home {
			bus.End, home = max(bus.End, s.End), s.Kind == model.StepPullIn
		}
		bus.Ready = max(bus.Ready, bus.End+d.Problem.Rules.DepotService)
		if charger := d.chargers[s.Charger]; charger != nil && s.Kind == model.StepCharge {
			charger.Sessions++
			charger.Energy += s.LevelEnd - s.LevelStart
			charger.Busy += s.End - s.Start
		}
		if s.Kind == model.StepTrip {
			if route := d.Trip(s.Trip).Route; !slices.Contains(bus.Routes, route) {
				bus.Routes = append(bus.Routes, route)
			}
		}
	}
	d.Buses = append(d.Buses, bus)
}

// Trip finds a trip. An unknown or empty id gives a trip with that id alone.
func (d *Day) Trip(id string) model.Trip {
	if t := d.trips[id]; t != nil {
		return *t
	}
	return model.Trip{ID: id, Pattern: -1}
}

// HasHills tells whether any trip or deadhead has a climb or a descent.
func (d *Day) HasHills() bool {
	hilly := func(t model.Trip) bool { return t.Hills != model.Hills{} }
	return d.Problem.Deadheads.HasHills() || slices.ContainsFunc(d.Problem.Trips, hilly)
}

// FeedID is the id that a trip has in gtfs.zip on this day.
func (d *Day) FeedID(trip string) string { return cmp.Or(d.Renamed[trip], trip) }

// Place finds a place. An unknown id gives a place with that id alone.
func (d *Day) Place(id string) model.Place {
	if i, ok := d.Problem.Deadheads.Index(id); ok {
		return d.Problem.Deadheads.Places()[i]
	}
	return model.Place{ID: id}
}

// Charger finds a charger. An unknown or empty id gives an unused one with that id alone.
func (d *Day) Charger(id string) *Charger {
	if c := d.chargers[id]; c != nil {
		return c
	}
	return &Charger{Charger: model.Charger{ID: id}}
}

// BusesAt counts the buses that are based at a depot.
func (d *Day) BusesAt(depot string) int {
	n := 0
	for _, b := range d.Buses {
		if b.Depot == depot {
			n++
		}
	}
	return n
}

// Position is where a charger stands.
func (d *Day) Position(c model.Charger) model.Point {
	return cmp.Or(d.Place(c.Place()).Point, c.Point)
}

// Electric tells whether the bus has a battery.
func (b *Bus) Electric() bool { return b.Type.Capacity() > 0 }

// SoC gives a level of an electric bus as a percentage of its capacity.
func (b *Bus) SoC(level model.WattHours) float64 {
	return 100 * float64(level) / float64(b.Type.Capacity())
}

// HasTime tells a fault at midnight from one that has no time, such as an unknown trip.
func HasTime(f model.Fault) bool { return f.Time != 0 || f.Place != "" }
