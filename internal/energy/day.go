package energy

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Varies tells whether a vehicle type's energy in a problem is more than a sum over trips and deadheads: because
// it recovers some, or uses some while it stands.
func Varies(p *model.Problem, v model.Vehicle) bool {
	if v.Diesel {
		return false
	}
	descends := func(t model.Trip) bool { return t.Hills.Descent > 0 }
	return NewMeter(v, p.Temperatures).Conditioned() ||
		v.RecoveryWhPerM > 0 && (p.Deadheads.HasHills() || slices.ContainsFunc(p.Trips, descends))
}

// Day measures the steps of a problem's plans.
type Day struct {
	problem *model.Problem
	trips   map[string]*model.Trip
	meters  map[string]*Meter
	atDepot map[string]bool
}

// NewDay prepares that. The result is safe for concurrent use.
func NewDay(p *model.Problem) *Day {
	d := &Day{p, make(map[string]*model.Trip, len(p.Trips)), map[string]*Meter{}, map[string]bool{}}
	for k := range p.Trips {
		d.trips[p.Trips[k].ID] = &p.Trips[k]
	}
	for _, v := range p.Vehicles {
		d.meters[v.ID] = NewMeter(v, p.Temperatures)
	}
	for _, place := range p.Deadheads.Places() {
		d.atDepot[place.ID] = p.IsDepot(place.ID)
	}
	return d
}

// Meter is that of a vehicle type. An unknown type uses nothing.
func (d *Day) Meter(vehicle string) *Meter {
	if m := d.meters[vehicle]; m != nil {
		return m
	}
	return NewMeter(model.Vehicle{Diesel: true}, nil)
}

// Trip is the trip with this id, or nil.
func (d *Day) Trip(id string) *model.Trip { return d.trips[id] }

// AtDepot tells whether a place is a depot, or no distance from one.
func (d *Day) AtDepot(place string) bool { return d.atDepot[place] }

// Hills are those of a step.
func (d *Day) Hills(s model.Step) model.Hills {
	if t := d.trips[s.Trip]; t != nil && s.Kind == model.StepTrip {
		return t.Hills
	}
	if deadhead, _ := d.problem.Deadheads.Between(s.From, s.To); s.IsEmptyRun() {
		return deadhead.Hills
	}
	return model.Hills{}
}

// Drive measures a step. A session uses nothing: see Standing.
func (d *Day) Drive(vehicle string, s model.Step) Drive {
	if t := d.trips[s.Trip]; t != nil && s.Kind == model.StepTrip {
		return d.Meter(vehicle).Trip(*t)
	}
	if deadhead, _ := d.problem.Deadheads.Between(s.From, s.To); s.IsEmptyRun() {
		return d.Meter(vehicle).Deadhead(deadhead, s.Start, s.End)
	}
	return Drive{}
}

// Standing is what a bus uses between one step and the next. What it uses during a session is booked after that.
func (d *Day) Standing(vehicle string, last, next model.Step) model.WattHours {
	if d.atDepot[last.To] {
		return 0
	}
	if last.Kind == model.StepCharge {
		return d.Meter(vehicle).Climate(last.Start, next.Start)
	}
	return d.Meter(vehicle).Climate(last.End, next.Start)
}

// Lowest is the lowest level within a step, which may be that at the top of a hill.
func (d *Day) Lowest(vehicle string, s model.Step) model.WattHours {
	lowest := min(s.LevelStart, s.LevelEnd)
	if d.Hills(s).Descent > 0 {
		top, _ := d.Drive(vehicle, s).From(s.LevelStart, d.Meter(vehicle).vehicle.Full())
		lowest = min(lowest, top)
	}
	return lowest
}
