package search

import (
	"github.com/turnus-planner/turnus/model"
)

// gapChange is a new way through one gap of a bus whose trips stay as they are.
type gapChange struct {
	cutPoint
	gap gap
}

func (s *state) contextAt(at cutPoint) gapContext {
	b := &s.buses[at.bus]
	slot := &b.slots[at.gap]
	return gapContext{b.class, b.tripBefore(at.gap), int(slot.trip), slot.prefix.level, slot.suffix.need, b.penalty,
		b.tripAfter(0)}
}

// deltaCost is how much worse a bus gets with another way through one gap.
func (s *state) deltaCost(r *gapChange) float64 {
	b := &s.buses[r.bus]
	h := b.slots[r.cutPoint.gap].prefix
	h.pass(&r.gap, s.Vehicles[b.vehicle].Usable)
	short, cost := h.join(b.slots[r.cutPoint.gap].suffix)
	return cost + b.knockOn + b.penalty*float64(short) - b.value()
}

// bestGapChange is the best way through a gap whose reservation has been released.
func (s *state) bestGapChange(at cutPoint) gapChange {
	o := s.contextAt(at)
	r := gapChange{at, s.directGap(o.class, o.i, o.j)}
	s.chooseSession(&o, &r.gap)
	return r
}

func (s *state) tryGapChanges(changes []gapChange, threshold float64) bool {
	for k := range changes {
		r := &changes[k]
		old := &s.buses[r.bus]
		b := s.propose(r.bus, old.class)
		b.slots = append(b.slots, old.slots...)
		b.slots[r.cutPoint.gap].gap = r.gap
	}
	return s.acceptOrReject(threshold)
}

// rechooseSession chooses the way through one gap again, which may add, move or drop its session.
func (s *state) rechooseSession(at cutPoint, threshold float64) bool {
	s.releaseGap(at.bus, at.gap)
	changes := [1]gapChange{s.bestGapChange(at)}
	old := &s.buses[at.bus].slots[at.gap].gap
	if g := &changes[0].gap; g.session() == old.session() {
		return false
	}
	return s.deltaCost(&changes[0]) <= threshold && s.tryGapChanges(changes[:], threshold)
}

// insertSessionWithEjection adds, shifts or stretches a session without asking whether the plug is free. The
// buses that held it make do with the best that is left for them.
func (s *state) insertSessionWithEjection(at cutPoint, threshold float64) bool {
	changes := [maxChanged]gapChange{{cutPoint: at}}
	g := &changes[0].gap
	if !s.sampleSession(at, g) {
		return false
	}
	left := threshold - s.deltaCost(&changes[0])
	if left < 0 {
		return false
	}
	s.releaseGap(at.bus, at.gap)
	s.reserve(g)
	count := 1
	plug := max(g.plug, 0)
	if open, _ := s.Chargers[g.charger].Unavailable[plug].SecondsOutside(g.Window); open < g.End-g.Start {
		return false
	}
	for _, owner := range s.reservations[g.charger][plug].meeting(g.Start-s.buffer, g.End+s.buffer) {
		bus, gap := s.gapOf(owner)
		if (cutPoint{bus, gap}) == at {
			continue
		}
		for n := range count {
			if changes[n].bus == bus || count == maxChanged {
				return false
			}
		}
		changes[count].cutPoint = cutPoint{bus, gap}
		count++
		s.release(int(owner))
	}
	for n := 1; n < count; n++ {
		changes[n] = s.bestGapChange(changes[n].cutPoint)
		left -= s.deltaCost(&changes[n])
		if left < 0 {
			return false
		}
	}
	return s.tryGapChanges(changes[:count], threshold)
}

// sampleSession draws the session that a bus would like in a gap.
func (s *state) sampleSession(at cutPoint, g *gap) bool {
	o := s.contextAt(at)
	old := &s.buses[at.bus].slots[at.gap].gap
	charger, adjust := int(old.charger), old.charger != none && s.chance(keepPlugProbability)
	if !adjust {
		rank := s.skewedLow(len(nearChargers{}))
		charger = int(s.detoursFor(o.class, o.i, o.j).chargers[rank]) - 1
		if charger < 0 || s.next()&7 == 0 { // one in eight goes to any charger
			charger = s.below(len(s.Chargers))
		}
	}
	rates := s.Vehicles[o.vehicle].Rates[charger]
	stay, ok := s.stayFor(&o, charger)
	if !ok || rates == nil || stay.Longest < s.ShortestSession() || o.i == none && o.j == none {
		return false
	}
	*g = s.chargingGap(o.class, o.i, charger, o.j)
	g.plug = old.plug
	if !adjust {
		g.plug = s.plugName(charger, s.below(len(rates)))
	}
	usable := s.Vehicles[o.vehicle].Usable
	rate, level := rates[max(g.plug, 0)], g.there.Left(o.level, usable)
	needed, longest := rate.TimeTo(level, g.back.Needs(o.need, usable)), rate.TimeTo(level, usable)
	longest = min(max(longest, s.ShortestSession()), stay.Longest)
	var w model.Window
	if adjust {
		w = s.perturbWindow(old.Window, needed, longest)
	} else {
		w = s.randomWindow(&o, stay.Window, needed, longest)
	}
	w.Start = max(w.Start, stay.Start)
	w.End = min(w.End, stay.End, w.Start+stay.Longest)
	if w.End-w.Start < s.ShortestSession() {
		return false
	}
	s.setWindow(g, o.class, o.i, o.j, w)
	g.gain = rate.Gain(level, w.End-w.Start)
	return g.session() != old.session()
}

// perturbWindow moves one end of a session, or both together.
func (s *state) perturbWindow(w model.Window, needed, longest model.Seconds) model.Window {
	held := w.End - w.Start
	by := model.Seconds(1 + s.skewedLow(int(longest)))
	pick := s.below(6)
	if pick < 4 {
		if needed > held && s.next()&1 == 0 {
			by = needed - held
		}
		by = min(by, longest-held)
	}
	switch pick {
	case 0, 1:
		w.Start -= by
	case 2, 3:
		w.End += by
	case 4:
		w.Start, w.End = w.Start-by, w.End-by
	default:
		w.Start, w.End = w.Start+by, w.End+by
	}
	return w
}

// randomWindow is a session of any length anywhere in a stay, most often at one of its ends.
func (s *state) randomWindow(o *gapContext, stay model.Window, needed, longest model.Seconds) model.Window {
	held := longest
	switch pick := s.below(4); {
	case pick < 2 && needed > 0:
		held = min(needed, longest)
	case pick < 3:
		held = model.Seconds(1 + s.below(int(longest)))
	}
	held = max(held, s.ShortestSession())
	// A pull-out or pull-in has a whole day to choose from, of which the near end is wanted.
	if o.i == none {
		stay.Start = max(stay.Start, stay.End-held-2*model.Hour)
	} else if o.j == none && !s.EndsFull {
		stay.End = min(stay.End, stay.Start+held+2*model.Hour)
	}
	start := stay.Start
	if pick := s.below(4); pick == 0 {
		start = stay.End - held
	} else if pick > 1 {
		start += model.Seconds(s.below(int(stay.End-stay.Start-held) + 1))
	}
	return model.Window{Start: start, End: start + held}
}
