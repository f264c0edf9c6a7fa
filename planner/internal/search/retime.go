package search

import (
	"cmp"
	"slices"
	"sort"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Retime finishes the charging of a valid schedule, whose blocks stay as they are. No bus makes a
// stop that longer sessions at its other stops can replace, and each leaves as late and comes
// home as early as the free plug time allows. What is left of that goes on a margin
// above the reserve, unless a tariff is to decide.
func Retime(in *core.Instance, schedule core.Schedule) core.Schedule {
	s := newState(newSearchData(in), 0)
	s.load(schedule, hardPenalty, 0)
	if s.short > 0 {
		return schedule
	}
	s.dp.exhaustive = true
	for range retimeRounds {
		changed := false
		for n := range s.buses {
			for s.dropStop(n) {
				changed = true
			}
			changed = s.shortenSpan(n) || changed
		}
		if !changed {
			break
		}
	}
	if in.Problem.Tariff == nil {
		s.raiseLowestLevels()
	}
	return in.Tidy(s.schedule())
}

// raiseLowestLevels lengthens sessions into free plug time, first for the buses that come nearest
// to their reserve.
func (s *state) raiseLowestLevels() {
	lowest := func(b *bus) model.WattHours {
		least := s.Vehicles[b.vehicle].Usable
		for k := range b.slots {
			least = min(least, b.slots[k].prefix.level-b.slots[k].there.Peak())
		}
		return least
	}
	order := make([]int, len(s.buses))
	for n := range order {
		order[n] = n
	}
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(lowest(&s.buses[x]), lowest(&s.buses[y])) })
	for _, n := range order {
		s.lengthenSessions(s.proposeCopy(n))
		s.acceptOrReject(0)
	}
}

// acceptIfValid makes the proposed move at any cost short of a watt-hour of shortfall.
func (s *state) acceptIfValid() bool { return s.acceptOrReject(hardPenalty / 2) }

// proposeCopy starts a move that changes only the charging of bus n.
func (s *state) proposeCopy(n int) *bus {
	s.begin()
	s.releaseAll(n)
	s.proposal.count = 0
	b := s.propose(n, s.buses[n].class)
	b.slots = append(b.slots, s.buses[n].slots...)
	return b
}

// lengthenSessions gives each session between two trips as much free plug time as it can use.
func (s *state) lengthenSessions(b *bus) {
	v := &s.Vehicles[b.vehicle]
	h := prefix{level: v.Usable}
	for k := range b.slots {
		slot := &b.slots[k]
		if slot.charger != none {
			o := gapContext{class: b.class, i: b.tripBefore(k), j: b.tripAfter(k), level: h.level}
			arrives := slot.there.Left(h.level, v.Usable)
			slot.gain = v.Rates[slot.charger][max(slot.plug, 0)].Gain(arrives, slot.End-slot.Start)
			stay, _ := s.Stay(b.depot, o.i, int(slot.charger), o.j)
			longer := slot.gap
			between := o.i != none && o.j != none
			if between && s.placeSession(&o, &longer, stay, v.Usable) && longer.gain > slot.gain &&
				longer.cost <= slot.cost {
				slot.gap = longer
			}
		}
		h.pass(&slot.gap, v.Usable)
		h.spend(slot.energy, v.Usable)
	}
}

// dropStop takes one session out of bus n, if its others can make up for it. Those on the way
// home and out are tried first, and then the shortest.
func (s *state) dropStop(n int) bool {
	old := &s.buses[n]
	var gaps []int
	for k := range old.slots {
		if old.slots[k].charger != none && !(s.EndsFull && k == old.trips()) {
			gaps = append(gaps, k)
		}
	}
	rank := func(k int) model.Seconds {
		if k == 0 || k == old.trips() {
			return model.Seconds(-k)
		}
		return old.slots[k].End - old.slots[k].Start
	}
	slices.SortStableFunc(gaps, func(x, y int) int { return cmp.Compare(rank(x), rank(y)) })
	for _, k := range gaps {
		i, j, was := old.tripBefore(k), old.tripAfter(k), old.slots[k].gap
		direct := s.directGap(old.class, i, j)
		passing := s.passingGap(old.class, i, s.Chargers[was.charger].Place, j)
		for _, instead := range [...]gap{direct, passing} {
			if instead.cost > was.cost+passingCost ||
				instead.via != none && passing.there.Net() >= direct.there.Net() && direct.cost <= was.cost {
				continue
			}
			b := s.proposeCopy(n)
			b.slots[k].gap = instead
			s.lengthenSessions(b)
			s.forward(b)
			if b.short == 0 && s.acceptIfValid() {
				return true
			}
		}
	}
	s.proposal.count = 0
	return false
}

// shortenSpan cuts the sessions on the pull-in and the pull-out of bus n down to what it needs,
// and moves them as near to its trips as plugs are free.
func (s *state) shortenSpan(n int) bool {
	old := &s.buses[n]
	last := old.trips()
	if old.slots[0].charger == none && (old.slots[last].charger == none || s.EndsFull) {
		return false
	}
	b := s.proposeCopy(n)
	s.lengthenSessions(b)
	gained := false
	for _, k := range [...]int{last, 0} {
		if b.slots[k].charger != none && (k == 0 || !s.EndsFull) {
			gained = s.moveTowardsTrips(b, k) || gained
		}
	}
	s.forward(b)
	if !gained || b.short > 0 {
		s.proposal.count = 0
		return false
	}
	return s.acceptIfValid()
}

// moveTowardsTrips gives the session of a pull-out the latest start, or that of a pull-in the
// earliest end, with which the block works. It tells whether that is a gain.
func (s *state) moveTowardsTrips(b *bus, k int) bool {
	slot, out := &b.slots[k], k == 0
	charger, was, shortest := int(slot.charger), slot.gap, s.ShortestSession()
	stay, _ := s.Stay(b.depot, b.tripBefore(k), charger, b.tripAfter(k))
	best := was
	for plug := range s.reservations[charger] {
		slot.plug = s.plugName(charger, plug)
		held := shortest + model.Seconds(sort.Search(int(stay.Longest-shortest)+1, func(extra int) bool {
			slot.Window = model.Window{Start: stay.Start, End: stay.Start + shortest + model.Seconds(extra)}
			s.forward(b)
			return b.short == s.overtime(b)+b.crowding
		}))
		switch w := s.free(charger, plug, stay.Window, held, out); {
		case held > stay.Longest || w.End-w.Start < held:
		case out && w.End-held > best.Start:
			best.plug, best.Window = slot.plug, model.Window{Start: w.End - held, End: w.End}
		case !out && w.Start+held < best.End:
			best.plug, best.Window = slot.plug, model.Window{Start: w.Start, End: w.Start + held}
		}
	}
	slot.gap = was
	slot.plug = best.plug
	s.setWindow(&slot.gap, b.class, b.tripBefore(k), b.tripAfter(k), best.Window)
	return best.Window != was.Window
}
