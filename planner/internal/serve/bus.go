package serve

import (
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// unreachable is the level of a bus that cannot get there.
const unreachable model.WattHours = -1

// bus is a bus of one depot and type that has every plug to itself. Its level is all that
// matters to the rest of its day, so the fullest way through each gap is the best.
type bus struct {
	in             *core.Instance
	depot, vehicle int
	// relaxed lets it use all of a stay's opening hours, as a proof must, and not only one stretch. It also spares
	// it the heating and cooling between trips.
	relaxed bool
}

func (b *bus) allows(trips []int) bool {
	for _, i := range trips {
		if !b.in.Allows(b.depot, b.vehicle, i) {
			return false
		}
	}
	return true
}

// levelAfterGap is the highest level after the gap between two trips, of which one may be the depot.
func (b *bus) levelAfterGap(i, j int, level model.WattHours) model.WattHours {
	in, v := b.in, &b.in.Vehicles[b.vehicle]
	if level == unreachable || !b.connects(i, j) {
		return unreachable
	}
	from, to := in.Ends(b.depot, i, j)
	best := unreachable
	pass := func(via int) {
		there, back := b.drains(i, max(via, core.None), core.NoSession(), j)
		best = max(best, b.after(b.after(level, there), back))
	}
	if via := in.DefaultVia(b.depot, i, j); v.DeadheadVia(from, via, to).Time <= in.MaxBlock {
		pass(via)
	}
	if v.Meter != nil { // the way that takes least may not be the one that this level allows
		for _, via := range append([]int{core.Direct}, in.Stopovers()...) {
			if in.MayPass(b.depot, i, via, j) {
				pass(via)
			}
		}
	} else if via := in.LeastEnergyVia(b.depot, b.vehicle, i, j); via != core.None {
		pass(via)
	}
	for k := range in.Chargers {
		if v.Rates[k] != nil && (v.Meter != nil || v.Usable-v.Deadhead(in.Chargers[k].Place, to).Energy > best) {
			best = max(best, b.levelAfterCharging(i, k, j, level))
		}
	}
	return best
}

// levelAfterCharging is the level after a gap in which the bus takes what it can from one charger.
func (b *bus) levelAfterCharging(i, charger, j int, level model.WattHours) model.WattHours {
	in, v, c := b.in, &b.in.Vehicles[b.vehicle], &b.in.Chargers[charger]
	session := core.Session{Charger: charger, Via: core.None}
	there, back := b.drains(i, c.Place, session, j)
	arrival := b.after(level, there)
	if arrival == unreachable {
		return unreachable
	}
	stay, ok := in.Stay(b.depot, i, charger, j)
	held, total := c.Closed.SecondsOutside(stay.Window)
	if !ok || min(held, stay.Longest) < in.ShortestSession() {
		return unreachable
	}
	if b.relaxed {
		held = total
	}
	rate := v.Rates[charger][0]
	held = min(held, stay.Longest, rate.TimeTo(arrival, v.Usable))
	if session.Window = (model.Window{Start: stay.Start, End: stay.Start + held}); i == core.None {
		session.Window = model.Window{Start: stay.End - held, End: stay.End}
	}
	if v.Meter != nil {
		_, back = b.drains(i, c.Place, session, j)
	}
	return b.after(rate.After(arrival, held), back)
}

// drains are those of a way through a gap. A proof leaves out heating and cooling, which depend on the times.
func (b *bus) drains(i, via int, s core.Session, j int) (there, back energy.Drain) {
	if !b.relaxed {
		return b.in.WayDrains(b.depot, b.vehicle, i, via, s, j)
	}
	from, to := b.in.Ends(b.depot, i, j)
	if via == core.None {
		return b.in.DrivingDrain(b.vehicle, from, to), back
	}
	return b.in.DrivingDrain(b.vehicle, from, via), b.in.DrivingDrain(b.vehicle, via, to)
}

func (b *bus) after(level model.WattHours, d energy.Drain) model.WattHours {
	if d.Lacks(level) > 0 {
		return unreachable
	}
	return max(d.Unaided(level, b.in.Vehicles[b.vehicle].Usable), unreachable)
}

func (b *bus) connects(i, j int) bool {
	trips := b.in.Trips
	switch {
	case i == core.None:
		return trips[j].Prev == core.None
	case j == core.None:
		return trips[i].Next == core.None
	}
	_, ok := b.in.CanFollow(i, j)
	return ok && trips[j].End-trips[i].Start <= b.in.MaxBlock
}

func (b *bus) fromDepot(j int) model.WattHours {
	return b.levelAfterGap(core.None, j, b.in.Vehicles[b.vehicle].Usable)
}

func (b *bus) finishes(i int, level model.WattHours) bool {
	return b.levelAfterGap(i, core.None, level) != unreachable
}

func (b *bus) run(i int, level model.WattHours) model.WattHours {
	return b.after(level, b.in.Vehicles[b.vehicle].TripDrain(i))
}

// levelAfterTrips is the level after a chain of trips, from the level at its start.
func (b *bus) levelAfterTrips(chain []int, level model.WattHours) model.WattHours {
	for k, i := range chain {
		if k > 0 {
			level = b.levelAfterGap(chain[k-1], i, level)
		}
		level = b.run(i, level)
	}
	return level
}

// withinReach is false only if no block at all can hold the chain.
func (b *bus) withinReach(reach core.Reach, chain []int) bool {
	first, last := b.in.Trips[chain[0]], b.in.Trips[chain[len(chain)-1]]
	return b.levelAfterTrips(chain,
		max(b.in.Vehicles[b.vehicle].Usable-reach.Since[first.From], unreachable)) >= reach.Until[last.To]
}

// runs tells whether the bus can run a chain of trips as its whole block.
func (b *bus) runs(chain []int) bool {
	if !b.allows(chain) || !b.finishes(chain[len(chain)-1], b.levelAfterTrips(chain, b.fromDepot(chain[0]))) {
		return false
	}
	block := core.NewBlock(b.depot, b.vehicle, chain)
	return b.in.Overtime(&block) == 0
}
