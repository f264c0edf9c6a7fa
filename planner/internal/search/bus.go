package search

import (
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

const none = core.None

// class is a bus's depot and vehicle type.
type class struct{ depot, vehicle int }

// gap is what a bus does between two trips, or on the way from or to the depot.
type gap struct {
	there, back   energy.Drain    // before and after the session; without one, back is nothing
	gain          model.WattHours // the session adds this, or less if the battery fills
	cost          float64
	charger, plug int32
	via           int32 // without a session: the stopover that the bus passes by choice, as in core.Session
	// driving is the time of its deadheads. On a pull-out or pull-in with a session, only that between
	// the depot and the session counts.
	driving int32
	model.Window
}

// slot is a gap and the trip after it. It carries summaries of the block on either side,
// so that the prefix of one block and the suffix of another are joined in constant time.
type slot struct {
	gap
	trip   int32 // none in the last slot, whose gap is the pull-in
	energy energy.Drain

	prefix prefix // up to the gap
	suffix suffix // from the start of the trip
}

// prefix is the outcome of the start of a block. A battery that would go below its reserve
// stays at it, and the difference is counted as shortfall.
type prefix struct {
	level, short model.WattHours
	cost         float64
	penalty      float64 // the highest of its trips
}

// suffix describes the end of a block for any level at its start: the shortfall is short
// plus whatever that level lacks of need.
type suffix struct {
	need, short model.WattHours
	cost        float64
	penalty     float64
}

func (h *prefix) spend(d energy.Drain, usable model.WattHours) {
	h.short += d.Lacks(h.level)
	h.level = d.Left(h.level, usable)
}

func (h *prefix) pass(g *gap, usable model.WattHours) {
	h.spend(g.there, usable)
	if g.charger != none {
		h.level = min(h.level+g.gain, usable)
		h.spend(g.back, usable)
	}
	h.cost += g.cost
}

func (t *suffix) spend(d energy.Drain, usable model.WattHours) {
	left := min(t.need, max(usable-d.Tail(), 0)) // no bus can have more afterwards
	need := max(d.Peak(), left+d.Net())
	t.short += t.need - left + max(need-usable, 0)
	t.need = min(need, usable)
}

func (t *suffix) pass(g *gap, usable model.WattHours) {
	if g.charger != none {
		t.spend(g.back, usable)
		t.need = max(t.need-g.gain, 0)
	}
	t.spend(g.there, usable)
	t.cost += g.cost
}

// join gives the shortfall and the cost of a whole block.
func (h prefix) join(t suffix) (model.WattHours, float64) {
	return h.short + t.short + max(t.need-h.level, 0), h.cost + t.cost
}

// bus is a block under search. It may be empty, and it may be short of energy.
type bus struct {
	class
	slots    []slot
	short    model.WattHours // overtime and crowding included
	uses     []core.Use      // of shared resources, as they stand in the profile
	crowding model.WattHours
	cost     float64 // knockOn included
	knockOn  float64
	penalty  float64 // the penalty of a watt-hour of its shortfall: the highest of its trips
}

func (b *bus) trips() int { return len(b.slots) - 1 }

func (b *bus) value() float64 { return b.cost + b.penalty*float64(b.short) }

// tripBefore is the trip before gap k, or none.
func (b *bus) tripBefore(k int) int {
	if k == 0 {
		return none
	}
	return int(b.slots[k-1].trip)
}

// tripAfter is the trip after gap k, or none.
func (b *bus) tripAfter(k int) int { return int(b.slots[k].trip) }

// forward replays a block exactly, and sets its totals and the prefix of every slot.
func (s *state) forward(b *bus) {
	v := &s.Vehicles[b.vehicle]
	h := prefix{level: v.Usable}
	for k := range b.slots {
		slot := &b.slots[k]
		slot.prefix = h
		if slot.charger != none {
			slot.gain = v.Rates[slot.charger][max(slot.plug, 0)].Gain(slot.there.Left(h.level, v.Usable),
				slot.End-slot.Start)
		}
		h.pass(&slot.gap, v.Usable)
		h.spend(slot.energy, v.Usable)
		h.penalty = s.higherPenalty(h.penalty, slot.trip)
	}
	h.short += max(s.HomeLevel(b.vehicle)-h.level, 0)
	if s.knockOns != nil {
		b.knockOn = s.knockOnCost(b)
	}
	b.short, b.cost, b.penalty = h.short+s.overtime(b)+b.crowding, h.cost+b.knockOn, h.penalty
}

// overtime is the shortfall that stands for a block's being too long. Prefixes and suffixes leave
// it out, so a move that causes some is only turned down when it is replayed.
func (t *searchData) overtime(b *bus) model.WattHours {
	if b.trips() == 0 {
		return 0
	}
	return t.overtimeBetween(b.vehicle, &b.slots[0], b.tripBefore(b.trips()), &b.slots[b.trips()].gap)
}

// overtimeBetween is the overtime of a block with this first slot, last trip and pull-in.
func (t *searchData) overtimeBetween(vehicle int, out *slot, last int, home *gap) model.WattHours {
	start, end := t.Trips[out.trip].Start, t.ReadyFor(last, none)
	if out.charger != none {
		start = out.Start
	}
	start -= model.Seconds(out.driving)
	night := t.EndsFull && home.charger != none
	if home.charger != none && !night {
		end = max(end, home.End)
	}
	if over := end + model.Seconds(home.driving) - start - t.MaxBlock; over > 0 {
		return model.WattHours(overtimeShortfall * t.meanTripEnergy * (1 + min(over, model.FullDay).Hours()))
	}
	if over := home.End - start - model.FullDay; night && over > 0 {
		// The battery would take this much in the time that the night lacks.
		return 1 + model.WattHours(t.Vehicles[vehicle].Rates[home.charger][0].PerSecond()*float64(over))
	}
	return 0
}

// backward sets the suffix of every slot. On a charge curve it takes each session's gain as
// fixed, so there a suffix is an estimate, which forward corrects before a move is made.
func (s *state) backward(b *bus) {
	usable := s.Vehicles[b.vehicle].Usable
	rest := suffix{need: s.HomeLevel(b.vehicle)}
	for k := len(b.slots) - 1; k >= 0; k-- {
		slot := &b.slots[k]
		rest.spend(slot.energy, usable)
		rest.penalty = s.higherPenalty(rest.penalty, slot.trip)
		slot.suffix = rest
		rest.pass(&slot.gap, usable)
	}
}

// higherPenalty is the greater of a penalty and that of a trip, which may be none.
func (s *state) higherPenalty(penalty float64, trip int32) float64 {
	if w := s.penalties[trip+1]; w > penalty {
		return w
	}
	return penalty
}

// energyFor is the energy of a trip. One that the bus may not run takes more than it has, so
// that the search gets rid of it like any other shortfall.
func (t *searchData) energyFor(c class, trip int) energy.Drain {
	if trip == none {
		return energy.Drain{}
	}
	v := &t.Vehicles[c.vehicle]
	if !t.Allows(c.depot, c.vehicle, trip) {
		return energy.Steady(v.Usable + model.WattHours(4*t.meanTripEnergy))
	}
	return v.TripDrain(trip)
}

// connects tells whether j may come after i in a block, where none is the depot.
func (t *searchData) connects(i, j int) bool {
	if i == none || j == none {
		return (i == none || t.Trips[i].Next == none) && (j == none || t.Trips[j].Prev == none)
	}
	_, ok := t.CanFollow(i, j)
	return ok
}

// fixedCost is the part of a gap's cost that does not depend on the way taken.
func (t *searchData) fixedCost(c class, i, j int) (cost float64) {
	if t.BreaksKept(i, j) {
		cost = changeCost * t.meanTripLength
	}
	if j == none {
		return cost
	}
	if i == none {
		cost += t.busCost[c.vehicle]
	}
	if t.Vehicles[c.vehicle].Diesel {
		cost += dieselCost * float64(t.Trips[j].Length)
	}
	return cost
}

// directGap is the gap between two trips that connect, without a session.
func (t *searchData) directGap(c class, i, j int) gap {
	g := gap{charger: none, plug: none, via: none}
	if i == none && j == none {
		return g
	}
	from, to := t.Ends(c.depot, i, j)
	v := &t.Vehicles[c.vehicle]
	deadhead, via := v.Deadhead(from, to), none
	if i == none || j == none || t.Restricted || t.ByCost() || t.Trips[i].Ready+deadhead.Time > t.Trips[j].Start {
		via = t.DefaultVia(c.depot, i, j)
		deadhead = v.DeadheadVia(from, via, to)
		g.driving = int32(deadhead.Time)
	}
	g.there, g.cost = energy.Steady(deadhead.Energy), t.wayCost(c, i, via, j, deadhead.Length)
	if v.Meter != nil {
		t.meter(&g, c, i, via, j)
	}
	return g
}

// chargingGap is the gap by way of a charger, with its session still to be placed.
func (t *searchData) chargingGap(c class, i, charger, j int) gap {
	from, to := t.Ends(c.depot, i, j)
	v, at := &t.Vehicles[c.vehicle], t.SessionPlace(c.depot, charger, j)
	there, back := v.Deadhead(from, at), v.Deadhead(at, to)
	g := gap{there: energy.Steady(there.Energy), back: energy.Steady(back.Energy), charger: int32(charger), plug: none,
		via: none, driving: int32(there.Time + back.Time)}
	if i == none || j == none && t.EndsFull {
		g.driving = int32(there.Time)
	} else if j == none {
		g.driving = int32(back.Time)
	}
	if v.Meter != nil {
		t.meter(&g, c, i, at, j)
	}
	g.cost = t.detourCost(c, i, at, j, there.Length+back.Length)
	if j != none || !t.EndsFull {
		g.cost += t.Weights.Session
	}
	return g
}

// passingGap is the gap by way of a stopover, without a session.
func (t *searchData) passingGap(c class, i, via, j int) gap {
	from, to := t.Ends(c.depot, i, j)
	v := &t.Vehicles[c.vehicle]
	d := v.DeadheadVia(from, via, to)
	g := gap{there: energy.Steady(d.Energy), charger: none, plug: none, via: int32(via), driving: int32(d.Time),
		cost: t.detourCost(c, i, via, j, d.Length) + passingCost}
	if v.Meter != nil {
		t.meter(&g, c, i, max(via, none), j)
	}
	return g
}

// meter sets the drains of a gap, for a vehicle type whose energy is more than that of its deadheads.
func (t *searchData) meter(g *gap, c class, i, via, j int) {
	g.there, g.back = t.WayDrains(c.depot, c.vehicle, i, via, g.session(), j)
}

// wayCost is the cost of a gap by a way of this length, without what a session adds.
func (t *searchData) wayCost(c class, i, via, j int, length model.Metres) float64 {
	cost := t.fixedCost(c, i, j)
	if t.ByCost() {
		return cost + t.WayCost(c.depot, i, via, j)
	}
	if i != none && j != none && t.Trips[i].Route != t.Trips[j].Route {
		cost += t.Weights.LineChange
	}
	return cost + float64(length)
}

// detourCost is wayCost where the bus leaves the direct way. A saving of distance that is too
// small to be worth it counts for nothing.
func (t *searchData) detourCost(c class, i, via, j int, length model.Metres) float64 {
	cost := t.wayCost(c, i, via, j, length)
	from, to := t.Ends(c.depot, i, j)
	if saving := t.Vehicles[c.vehicle].Deadhead(from, to).Length - length; saving > 0 && saving < core.WorthPassing {
		cost += t.Weights.Metre * float64(saving)
	}
	return cost
}

// setWindow gives a charging gap the time of its session, and the cost and the energy of waiting for it.
func (t *searchData) setWindow(g *gap, c class, i, j int, w model.Window) {
	if t.ByCost() {
		idle := t.SessionIdle(c.depot, i, int(g.charger), j, w)
		if g.End > g.Start {
			idle -= t.SessionIdle(c.depot, i, int(g.charger), j, g.Window)
		}
		g.cost += t.Weights.Second * float64(idle)
	}
	g.Window = w
	if meter := t.Vehicles[c.vehicle].Meter; meter != nil && meter.Conditioned() {
		t.meter(g, c, i, t.SessionPlace(c.depot, int(g.charger), j), j)
	}
}

// convert is slot k of a bus as a bus of another class would run it. The session stays
// if that type may use the charger.
func (t *searchData) convert(b *bus, k int, c class) slot {
	old := &b.slots[k]
	i, j := b.tripBefore(k), int(old.trip)
	s := slot{trip: old.trip, energy: t.energyFor(c, j)}
	if old.charger == none || t.Vehicles[c.vehicle].Rates[old.charger] == nil {
		s.gap = t.directGap(c, i, j)
		if old.via != none {
			s.gap = t.passingGap(c, i, int(old.via), j)
		}
		return s
	}
	s.gap = t.chargingGap(c, i, int(old.charger), j)
	s.plug = old.plug
	t.setWindow(&s.gap, c, i, j, old.Window)
	s.gain = t.Vehicles[c.vehicle].Rates[s.charger][max(s.plug, 0)].Gain(old.prefix.level-old.there.Net(),
		s.End-s.Start)
	return s
}
