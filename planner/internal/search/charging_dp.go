package search

import (
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
)

// chargingDP is the scratch space of planCharging.
type chargingDP struct {
	exhaustive  bool // look at every charger and plug
	labels      []label
	options     []gap
	energyToEnd []model.WattHours // by slot: the energy from its gap to the depot without charging
	chosen      []int32
}

// label is one way of charging in the gaps so far.
type label struct {
	level          model.WattHours
	value          float64
	parent, choice int32 // choice is a charger, none, or byShortcut
}

// byShortcut is the choice of the way that takes the least energy without charging.
const byShortcut = -2

func (g *gap) choice() int32 {
	if g.via != none {
		return byShortcut
	}
	return g.charger
}

// planCharging plans all of a block's charging anew, on free plug time, by dynamic programming over
// the level and the cost. Its gaps must be direct on entry. The sessions are reserved.
// It gives up, and says so, once the block's value is sure to pass limit.
func (s *state) planCharging(b *bus, limit float64) bool {
	f, usable := &s.dp, s.Vehicles[b.vehicle].Usable
	f.energyToEnd = append(f.energyToEnd[:0], make([]model.WattHours, len(b.slots)+1)...)
	b.penalty, f.energyToEnd[len(b.slots)] = 0, s.HomeLevel(b.vehicle)
	for k := len(b.slots) - 1; k >= 0; k-- {
		b.penalty = s.higherPenalty(b.penalty, b.slots[k].trip)
		f.energyToEnd[k] = b.slots[k].there.Needs(b.slots[k].energy.Needs(f.energyToEnd[k+1], usable), usable)
		limit -= b.slots[k].cost
	}
	if limit < 0 || f.energyToEnd[0] <= usable || b.trips() == 0 || len(s.Stopovers()) == 0 {
		return limit >= 0
	}
	f.labels = append(f.labels[:0], label{level: usable})
	from := 0
	for k := range b.slots {
		s.listOptions(b, k)
		until := len(f.labels)
		for parent := from; parent < until; parent++ {
			s.extend(b, k, parent, until, limit)
		}
		from = until
		if from == len(f.labels) {
			return false
		}
	}
	f.chosen = append(f.chosen[:0], make([]int32, len(b.slots))...)
	for k, at := len(b.slots)-1, int32(from); k >= 0; k, at = k-1, f.labels[at].parent {
		f.chosen[k] = f.labels[at].choice
	}
	s.placeChosen(b)
	return true
}

// listOptions lists the ways through gap k, each with all the plug time that it could use.
func (s *state) listOptions(b *bus, k int) {
	f, direct := &s.dp, &b.slots[k].gap
	f.options = append(f.options[:0], *direct)
	o := gapContext{class: b.class, i: b.tripBefore(k), j: b.tripAfter(k), first: b.tripAfter(0)}
	try := func(charger int) {
		stay, ok := s.stayFor(&o, charger)
		if !ok {
			return
		}
		option := s.chargingGap(b.class, o.i, charger, o.j)
		if !s.worthVisiting(&option, direct.there.Net(), o.i, o.j) {
			return
		}
		placed := s.placeSession(&o, &option, stay, s.Vehicles[b.vehicle].Usable)
		if placed && option.gain > option.there.Net()+option.back.Net()-direct.there.Net() {
			f.options = append(f.options, option)
		}
	}
	detours := s.detoursFor(b.class, o.i, o.j)
	if option, ok := s.shortcut(&o, detours, direct.there.Net()); ok {
		f.options = append(f.options, option)
	}
	if f.exhaustive {
		for charger, rates := range s.Vehicles[b.vehicle].Rates {
			if rates != nil {
				try(charger)
			}
		}
		return
	}
	for _, name := range &detours.chargers {
		if name > 0 {
			try(int(name - 1))
		}
	}
}

// extend takes one label through slot k. The new labels lie from first on, by rising level
// and value; values count from those of the direct gaps.
func (s *state) extend(b *bus, k, parent, first int, limit float64) {
	f, v := &s.dp, &s.Vehicles[b.vehicle]
	old, options := f.labels[parent], f.options
	if old.level >= f.energyToEnd[k] {
		options = options[:1]
	}
	for n := range options {
		g := &options[n]
		if g.charger != none {
			if rate := v.Rates[g.charger][max(g.plug, 0)]; !rate.Linear() {
				g.gain = rate.Gain(g.there.Left(old.level, v.Usable), g.End-g.Start)
			}
		}
		h := prefix{level: old.level, cost: old.value - options[0].cost}
		h.pass(g, v.Usable)
		h.spend(b.slots[k].energy, v.Usable)
		if k == b.trips() {
			h.spend(energy.Steady(s.HomeLevel(b.vehicle)), v.Usable)
		}
		if value := h.cost + b.penalty*float64(h.short); value <= limit {
			f.insert(label{min(h.level, f.energyToEnd[k+1]), value, int32(parent), g.choice()}, first, b.penalty)
		}
	}
}

// insert adds a label unless another is as good, and drops those that it beats. Energy is
// never worth more than the penalty of a shortfall.
func (f *chargingDP) insert(l label, first int, penalty float64) {
	beats := func(a, b *label) bool { return a.value+penalty*float64(max(b.level-a.level, 0)) <= b.value }
	kept, at := first, first
	for n := first; n < len(f.labels); n++ {
		other := &f.labels[n]
		if kept == n && beats(other, &l) {
			return
		}
		if !beats(&l, other) {
			f.labels[kept] = *other
			kept++
			if other.level < l.level {
				at = kept
			}
		}
	}
	f.labels = append(f.labels[:kept], l)
	copy(f.labels[at+1:], f.labels[at:])
	f.labels[at] = l
	if count := len(f.labels) - first; count > maxLabels && (!f.exhaustive || count > maxExhaustiveLabels) {
		// Drop the inner label that adds the least energy to the one below it.
		drop := first + 1
		for n := first + 2; n < len(f.labels)-1; n++ {
			if f.labels[n].level-f.labels[n-1].level < f.labels[drop].level-f.labels[drop-1].level {
				drop = n
			}
		}
		f.labels = append(f.labels[:drop], f.labels[drop+1:]...)
	}
}

// placeChosen books the chosen detours, each for no longer than the bus can use it.
func (s *state) placeChosen(b *bus) {
	f, usable := &s.dp, s.Vehicles[b.vehicle].Usable
	rest := s.HomeLevel(b.vehicle)
	for k := len(b.slots) - 1; k >= 0; k-- {
		i, j := b.tripBefore(k), b.tripAfter(k)
		if f.chosen[k] == byShortcut {
			b.slots[k].gap = s.passingGap(b.class, i, s.LeastEnergyVia(b.depot, b.vehicle, i, j), j)
			f.chosen[k] = none
		}
		g := b.slots[k].gap
		if f.chosen[k] != none {
			g = s.chargingGap(b.class, i, int(f.chosen[k]), j)
		}
		f.energyToEnd[k] = g.back.Needs(b.slots[k].energy.Needs(rest, usable), usable) // now from the charger on
		rest = g.there.Needs(f.energyToEnd[k], usable)
	}
	h := prefix{level: usable}
	for k := range b.slots {
		if charger := int(f.chosen[k]); charger != none {
			o := gapContext{class: b.class, i: b.tripBefore(k), j: b.tripAfter(k), level: h.level,
				first: b.tripAfter(0)}
			option := s.chargingGap(b.class, o.i, charger, o.j)
			stay, _ := s.stayFor(&o, charger)
			if s.placeSession(&o, &option, stay, f.energyToEnd[k]) {
				b.slots[k].gap = option
				s.reserve(&option)
			}
		}
		h.pass(&b.slots[k].gap, usable)
		h.spend(b.slots[k].energy, usable)
	}
}
