package energyflow

import (
	"math"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// occupancy counts the buses at a charger's strongest plugs in each second of the clock.
type occupancy struct {
	plugs int32
	held  []int32
	full  core.Clock
}

func newOccupancy(c *core.Charger) *occupancy {
	o := &occupancy{held: make([]int32, model.FullDay)}
	for plug, power := range c.Plugs {
		if power == c.Plugs[0] {
			o.plugs++
			for _, w := range c.Unavailable[plug] {
				o.hold(w, 1)
			}
		}
	}
	o.findFull()
	return o
}

// hold adds a bus, or for -1 takes one away. It tells whether findFull is due.
func (o *occupancy) hold(w model.Window, by int32) (changed bool) {
	for at, left := w.Start.OnClock(), w.End-w.Start; left > 0; at, left = (at+1)%model.FullDay, left-1 {
		changed = changed || max(o.held[at], o.held[at]+by) == o.plugs
		o.held[at] += by
	}
	return changed
}

func (o *occupancy) findFull() {
	o.full = o.full[:0]
	for at, held := range o.held {
		switch last, t := len(o.full)-1, model.Seconds(at); {
		case held < o.plugs:
		case last >= 0 && o.full[last].End == t:
			o.full[last].End++
		default:
			o.full = append(o.full, model.Window{Start: t, End: t + 1})
		}
	}
}

// stop is a session of a path while it is being fitted.
type stop struct {
	charge
	rate       *core.Rate
	stay, free model.Window // free lies within stay
	most, held model.Seconds
}

// candidate is a path as a real block.
type candidate struct {
	core.Block
	class int
	short model.WattHours
	// profit is what it earns at the present prices.
	profit float64
}

// realise gives a path its exact energy, and sessions in one piece on plug time that is free.
func (d *dive) realise(p *path) candidate {
	in, c := d.in, d.classes[p.class]
	b := candidate{Block: core.NewBlock(d.nearestDepot(c, p.trips), c.vehicle, p.trips), class: p.class}
	var stops []stop
	for _, ch := range p.charges {
		if s, ok := d.findPlugTime(&b.Block, ch); ok {
			stops = append(stops, s)
			b.Sessions[ch.gap].Charger = ch.charger
		}
	}
	// uses has the energy before each stop, and after the last.
	uses, v, at := make([]model.WattHours, len(stops)+1), &in.Vehicles[c.vehicle], 0
	var cost float64
	for k, s := range b.Sessions {
		from, via, to := in.GapPlaces(&b.Block, k)
		if i, j := b.Gap(k); in.ByCost() {
			cost += in.WayCost(b.Depot, i, via, j)
		} else {
			cost += float64(v.DeadheadVia(from, via, to).Length)
		}
		if s.Charger != none {
			uses[at] += v.Deadhead(from, via).Energy
			at, from, via = at+1, via, none
		}
		uses[at] += v.DeadheadVia(from, via, to).Energy
		if k < len(b.Trips) {
			uses[at] += v.Energy[b.Trips[k]]
			b.profit += d.rows[b.Trips[k]].price.value
		}
	}
	b.short = sizeSessions(stops, uses, v.Usable, in.ShortestSession())
	b.profit -= d.costWeight() * (cost + d.weights.Session*float64(len(stops)))
	for k := range stops {
		s := &stops[k]
		w, wasted := s.place()
		b.Sessions[s.gap].Window = w
		d.overRows(s.charger, wasted, func(r *row, minutes float64) { b.profit += r.price.value * minutes })
	}
	if in.Overtime(&b.Block) > 0 {
		b.short += v.Usable / 2
	}
	return b
}

// findPlugTime takes the free stretch of a stay that has most of the time which the path meant to use.
func (d *dive) findPlugTime(b *core.Block, c charge) (s stop, ok bool) {
	in := d.in
	i, j := b.Gap(c.gap)
	stay, ok := in.Stay(b.Depot, i, c.charger, j)
	if !ok {
		return s, false
	}
	s = stop{charge: c, rate: in.Vehicles[b.Vehicle].Rates[c.charger][0], stay: stay.Window}
	wanted := in.Rules.ConnectTime + model.Seconds(math.Ceil(float64(c.gain)/s.rate.PerSecond()))
	best := -core.Never
	withBuffer := model.Window{Start: stay.Start, End: stay.End + in.Rules.PlugBuffer}
	for free := range d.occupancy[c.charger].full.Outside(withBuffer) {
		free.End -= in.Rules.PlugBuffer
		most := min(free.End-free.Start, stay.Longest)
		overlap := min(free.End, c.End) - max(free.Start, c.Start)
		if merit := 4*min(most, wanted) + min(overlap, wanted); most >= in.ShortestSession() && merit > best {
			best, s.free, s.most = merit, free, most
		}
	}
	s.held = min(max(wanted, in.ShortestSession()), s.most)
	return s, s.most > 0
}

// sizeSessions makes sessions longer where the battery would run short, and then as short as they can be.
// It gives the shortfall that is left.
func sizeSessions(stops []stop, uses []model.WattHours, usable model.WattHours, least model.Seconds) model.WattHours {
	replay := func() (short model.WattHours) {
		level := usable
		for k, energy := range uses {
			short, level = short+max(energy-level, 0), max(level-energy, 0)
			if k < len(stops) {
				level = stops[k].rate.After(level, stops[k].held)
			}
		}
		return short
	}
	short := replay()
	noWorse := func() bool { return replay() <= short }
	for k := len(stops) - 1; k >= 0 && short > 0; k-- {
		stops[k].held = stops[k].most
		short = replay()
		stops[k].held = leastHeld(&stops[k], least, noWorse)
	}
	for k := len(stops) - 1; k >= 0; k-- {
		stops[k].held = leastHeld(&stops[k], least, noWorse)
	}
	return short
}

// leastHeld is the shortest that a session can be while something holds, as it does now.
func leastHeld(s *stop, shortest model.Seconds, holds func() bool) model.Seconds {
	low, high := shortest, s.held
	for low < high {
		if s.held = (low + high) / 2; holds() {
			high = s.held
		} else {
			low = s.held + 1
		}
	}
	return high
}

// place puts a session where its path had it, or against another that is near. It also gives the time that it
// takes from others, which includes what is too short to be of use.
func (s *stop) place() (w, taken model.Window) {
	start := min(max(s.Start, s.free.Start), s.free.End-s.held)
	before, after := start-s.free.Start, s.free.End-start-s.held
	if s.free.Start == s.stay.Start {
		before = core.Never
	}
	if s.free.End == s.stay.End {
		after = core.Never
	}
	switch {
	case min(before, after) > sliver:
	case before <= after:
		start, after, before = start-before, after+before, 0
	default:
		start, before, after = start+after, before+after, 0
	}
	w = model.Window{Start: start, End: start + s.held}
	if taken = w; before < sliver/2 {
		taken.Start -= before
	}
	if after < sliver/2 {
		taken.End += after
	}
	return w, taken
}
