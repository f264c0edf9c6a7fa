package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// bus is the state of one block's replay.
type bus struct {
	*checker
	block   model.Block
	depot   model.Depot
	vehicle model.Vehicle
	step    int
}

func (b *bus) fault(rule Rule, message string) {
	b.breach(rule, fmt.Sprintf("block %q, step %d: %s", b.block.ID, b.step+1, message))
}

func (c *checker) block(block model.Block) {
	depot, knownDepot := c.depots[block.Depot]
	vehicle, knownVehicle := c.vehicles[block.Vehicle]
	b := &bus{checker: c, block: block, depot: depot, vehicle: vehicle}
	if !knownDepot || !knownVehicle || len(block.Steps) == 0 {
		b.fault(Identity,
			fmt.Sprintf("it has no steps, or depot %q or vehicle type %q does not exist", block.Depot, block.Vehicle))
		return
	}
	if !allowed(depot.Vehicles, vehicle.ID) {
		b.fault(Permission, fmt.Sprintf("depot %q does not keep type %q", depot.ID, vehicle.ID))
	}
	last := model.Step{Kind: model.StepPullIn, To: depot.ID, End: math.MinInt64, LevelEnd: vehicle.Full()}
	for k, s := range block.Steps {
		b.step = k
		b.joins(last, s)
		switch s.Kind {
		case model.StepTrip:
			b.trip(s)
		case model.StepCharge:
			b.session(s)
		case model.StepPullOut, model.StepDeadhead, model.StepPullIn:
			b.deadhead(s)
		default:
			b.fault(Identity, fmt.Sprintf("unknown kind %q", s.Kind))
		}
		if s.LevelEnd < vehicle.Reserve() || s.LevelEnd > vehicle.Full() {
			b.fault(Battery, fmt.Sprintf("%d Wh is outside %d to %d Wh", s.LevelEnd, vehicle.Reserve(), vehicle.Full()))
		}
		last = s
	}
	if last.To != depot.ID {
		b.fault(Continuity, fmt.Sprintf("ends at %q and not at its depot", last.To))
	}
	if c.p.Rules.RequireNight && last.LevelEnd < vehicle.Full() {
		b.fault(Night, fmt.Sprintf("it lacks %d Wh at its next pull-out", vehicle.Full()-last.LevelEnd))
	}
	c.missing += vehicle.Full() - last.LevelEnd
	b.gaps()
}

func (b *bus) joins(last, s model.Step) {
	if s.From != last.To || s.Start < last.End || s.End < s.Start {
		b.fault(Continuity, fmt.Sprintf("runs from %q, %v to %v, but the bus is at %q from %v", s.From, s.Start, s.End,
			last.To, last.End))
	}
	b.stands(last, s)
	if turn, _ := b.p.Deadheads.Between(s.From, s.From); !last.IsEmptyRun() && !s.IsEmptyRun() &&
		(turn.Time > 0 || turn.Length > 0 || turn.Energy > 0) {
		b.fault(Deadhead, fmt.Sprintf("the turn-round at %q is missing", s.From))
	}
}

func (b *bus) trip(s model.Step) {
	t, ok := b.trips[s.Trip]
	if !ok {
		b.fault(Coverage, fmt.Sprintf("trip %q is not in the problem", s.Trip))
		return
	}
	b.served[t.ID]++
	if s.From != t.From || s.To != t.To || s.Start != t.Start || s.End != t.End || s.Length != t.Length {
		b.fault(Timetable, fmt.Sprintf("stops, times or length differ from trip %q", t.ID))
	}
	if !allowed(b.vehicle.Routes, t.Route) || !allowed(b.depot.Routes, t.Route) {
		b.fault(Permission,
			fmt.Sprintf("type %q from depot %q may not run route %q", b.vehicle.ID, b.depot.ID, t.Route))
	}
	b.uses(s, drive{t.Length, t.End - t.Start, t.Hills, statedIf(t.HasEnergy, t.Energy)})
}

func (b *bus) deadhead(s model.Step) {
	d, ok := b.p.Deadheads.Between(s.From, s.To)
	if !ok || s.Length != d.Length || s.End-s.Start < d.Time && !b.runsOn() {
		b.fault(Deadhead, fmt.Sprintf("from %q to %q is %d m and %d s", s.From, s.To, d.Length, d.Time))
		return
	}
	b.uses(s, drive{d.Length, d.Time, d.Hills, statedIf(d.HasEnergy, d.Energy)})
	r := b.p.Rules
	tooLong := r.MaxDeadheadTime > 0 && d.Time > r.MaxDeadheadTime ||
		r.MaxDeadheadLength > 0 && d.Length > r.MaxDeadheadLength
	if tooLong && s.From != s.To && !b.isDepot(s.From) && !b.isDepot(s.To) {
		b.fault(MaxDeadhead, fmt.Sprintf("from %q to %q is %d m and %d s", s.From, s.To, d.Length, d.Time))
	}
}

// runsOn tells whether the present step is all that lies between two trips whose connection is
// vouched for, and so may take the time that there is.
func (b *bus) runsOn() bool {
	steps := b.block.Steps
	if b.step == 0 || b.step == len(steps)-1 {
		return false
	}
	before, after := steps[b.step-1], steps[b.step+1]
	return before.Kind == model.StepTrip && after.Kind == model.StepTrip && b.vouchedFor(before.Trip, after.Trip) &&
		steps[b.step].Start == before.End && steps[b.step].End == after.Start
}

// isDepot tells whether a place is a depot or no distance from one.
func (c *checker) isDepot(place string) bool {
	return slices.ContainsFunc(c.p.Depots, func(d model.Depot) bool { return c.noDistance(place, d.ID) })
}

func (c *checker) noDistance(a, b string) bool {
	there, _ := c.p.Deadheads.Between(a, b)
	back, _ := c.p.Deadheads.Between(b, a)
	return a == b || there.Time == 0 && back.Time == 0 && there.Length == 0 && back.Length == 0
}
