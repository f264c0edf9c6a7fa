package search

// segment is the trips of a bus from slot from up to, but not including, slot until.
type segment struct {
	bus         *bus
	from, until int
}

// candidate is a block put together from pieces of present ones: the first trips of the bus
// that it replaces, a segment from any bus, and the last trips of a bus of the same class.
// Any of the three may be empty.
type candidate struct {
	replaces int
	class
	kept   int // trips of the prefix; 0 if the class changes
	middle segment
	end    segment // reaches to the end of its bus
	gaps   [2]gap  // after the prefix, and after a middle that is not empty
}

// newConnections gives the trips on both sides of the candidate's new gaps.
func (s *state) newConnections(d *candidate) (i, j, i2, j2 int) {
	i, j2 = s.buses[d.replaces].tripBefore(d.kept), none
	if d.end.bus != nil {
		j2 = d.end.bus.tripAfter(d.end.from)
	}
	if d.middle.from == d.middle.until {
		return i, j2, none, none
	}
	return i, d.middle.bus.tripAfter(d.middle.from), d.middle.bus.tripBefore(d.middle.until), j2
}

func (s *state) prefixOf(d *candidate) prefix {
	if d.kept == 0 {
		return prefix{level: s.Vehicles[d.vehicle].Usable}
	}
	return s.buses[d.replaces].slots[d.kept].prefix
}

func (s *state) suffixOf(d *candidate) suffix {
	if d.end.bus == nil {
		return suffix{need: s.HomeLevel(d.vehicle)}
	}
	return d.end.bus.slots[d.end.from].suffix
}

// costWithoutCharging makes the new gaps direct, and gives the candidate's cost with them.
func (s *state) costWithoutCharging(d *candidate) float64 {
	i, j, i2, j2 := s.newConnections(d)
	d.gaps[0] = s.directGap(d.class, i, j)
	cost := s.prefixOf(d).cost + d.gaps[0].cost + s.suffixOf(d).cost
	if m := d.middle; m.from < m.until {
		d.gaps[1] = s.directGap(d.class, i2, j2)
		cost += d.gaps[1].cost
		if m.bus.vehicle == d.vehicle {
			cost += m.bus.slots[m.until].prefix.cost - m.bus.slots[m.from+1].prefix.cost
		}
	}
	return cost + s.knockOnOf(d)
}

// slotOf is slot k of the middle, as the candidate's bus would run it.
func (s *state) slotOf(d *candidate, k int, scratch *slot) *slot {
	if d.middle.bus.class == d.class {
		return &d.middle.bus.slots[k]
	}
	*scratch = s.convert(d.middle.bus, k, d.class)
	return scratch
}

func (s *state) throughMiddle(d *candidate, h prefix) prefix {
	var scratch slot
	usable := s.Vehicles[d.vehicle].Usable
	h.pass(&d.gaps[0], usable)
	h.spend(s.energyFor(d.class, d.middle.bus.tripAfter(d.middle.from)), usable)
	for k := d.middle.from + 1; k < d.middle.until; k++ {
		slot := s.slotOf(d, k, &scratch)
		h.pass(&slot.gap, usable)
		h.spend(slot.energy, usable)
	}
	return h
}

func (s *state) backThroughMiddle(d *candidate, t suffix) suffix {
	var scratch slot
	usable := s.Vehicles[d.vehicle].Usable
	t.pass(&d.gaps[1], usable)
	for k := d.middle.until - 1; k > d.middle.from; k-- {
		slot := s.slotOf(d, k, &scratch)
		t.spend(slot.energy, usable)
		t.pass(&slot.gap, usable)
	}
	t.spend(s.energyFor(d.class, d.middle.bus.tripAfter(d.middle.from)), usable)
	return t
}

// contextsOf describes a candidate's new gaps, but for what the middle does to the level and the need.
func (s *state) contextsOf(d *candidate, h *prefix, t *suffix) (first, second gapContext) {
	i, j, i2, j2 := s.newConnections(d)
	penalty, firstTrip := max(h.penalty, t.penalty), s.buses[d.replaces].tripAfter(0)
	for k := d.middle.from; k < d.middle.until; k++ {
		penalty = s.higherPenalty(penalty, d.middle.bus.slots[k].trip)
	}
	if d.kept == 0 {
		firstTrip = j
	}
	return gapContext{class: d.class, i: i, j: j, level: h.level, penalty: penalty, first: firstTrip},
		gapContext{class: d.class, i: i2, j: j2, need: t.need, penalty: penalty, first: firstTrip}
}

// evaluate fills the new gaps of a candidate that costWithoutCharging has seen, and gives its value. Only the middle is
// walked; the prefix and the end are read from their summaries.
func (s *state) evaluate(d *candidate) float64 {
	h, t, usable := s.prefixOf(d), s.suffixOf(d), s.Vehicles[d.vehicle].Usable
	first, second := s.contextsOf(d, &h, &t)
	switch {
	case d.middle.from == d.middle.until:
		first.need = t.need
		s.chooseSession(&first, &d.gaps[0])
		h.pass(&d.gaps[0], usable)
	case s.next()&1 == 0:
		first.need = s.backThroughMiddle(d, t).need
		s.chooseSession(&first, &d.gaps[0])
		h = s.throughMiddle(d, h)
		second.level = h.level
		s.chooseSession(&second, &d.gaps[1])
		h.pass(&d.gaps[1], usable)
	default:
		second.level = s.throughMiddle(d, h).level
		s.chooseSession(&second, &d.gaps[1])
		t = s.backThroughMiddle(d, t)
		first.need = t.need
		s.chooseSession(&first, &d.gaps[0])
		h.pass(&d.gaps[0], usable)
	}
	short, cost := h.join(t)
	return cost + s.knockOnOf(d) + first.penalty*float64(short)
}

// proposeCandidate adds a candidate to the proposal.
func (s *state) proposeCandidate(d *candidate) *bus {
	b := s.propose(d.replaces, d.class)
	b.slots = append(b.slots, s.buses[d.replaces].slots[:d.kept]...)
	_, j, _, j2 := s.newConnections(d)
	b.slots = append(b.slots, slot{gap: d.gaps[0], trip: int32(j), energy: s.energyFor(d.class, j)})
	if m := d.middle; m.from < m.until {
		var scratch slot
		for k := m.from + 1; k < m.until; k++ {
			b.slots = append(b.slots, *s.slotOf(d, k, &scratch))
		}
		b.slots = append(b.slots, slot{gap: d.gaps[1], trip: int32(j2), energy: s.energyFor(d.class, j2)})
	}
	if d.end.bus != nil {
		b.slots = append(b.slots, d.end.bus.slots[d.end.from+1:]...)
	}
	return b
}

// tryCandidates evaluates a move that replaces buses by candidates, and makes it if it loses no more than
// threshold. The reservations of the gaps that it breaks up must have been released.
func (s *state) tryCandidates(candidates []candidate, threshold float64) bool {
	var floors [maxChanged]float64
	left := threshold
	for k := range candidates {
		floors[k] = s.costWithoutCharging(&candidates[k])
		left += s.buses[candidates[k].replaces].value() - floors[k]
	}
	for k := range candidates {
		if left < 0 {
			return false
		}
		left -= s.evaluate(&candidates[k]) - floors[k]
	}
	if left < 0 {
		return false
	}
	for k := range candidates {
		s.proposeCandidate(&candidates[k])
	}
	return s.acceptOrReject(threshold)
}

// tryWithNewCharging is tryCandidates with all of the new blocks' charging planned anew.
func (s *state) tryWithNewCharging(candidates []candidate, threshold float64) bool {
	var floors, knockOns [maxChanged]float64
	left := threshold
	for k := range candidates {
		d := &candidates[k]
		s.costWithoutCharging(d)
		knockOns[k] = s.knockOnOf(d)
		floors[k] = s.removeSessions(s.proposeCandidate(d)) + knockOns[k]
		left += s.buses[d.replaces].value() - floors[k]
		s.releaseAll(d.replaces)
	}
	for k := range candidates {
		b := &s.proposal.buses[k]
		if left < 0 || !s.planCharging(b, floors[k]-knockOns[k]+left) {
			s.proposal.count = 0
			return false
		}
		s.forward(b)
		left -= b.value() - floors[k]
	}
	return s.acceptOrReject(threshold)
}

// removeSessions takes the sessions out of a proposed bus, and gives its cost without them.
func (s *state) removeSessions(b *bus) (cost float64) {
	for k := range b.slots {
		if b.slots[k].charger != none || b.slots[k].via != none {
			b.slots[k].gap = s.directGap(b.class, b.tripBefore(k), b.tripAfter(k))
		}
		cost += b.slots[k].cost
	}
	return cost
}

func (s *state) releaseAll(bus int) {
	for k := range s.buses[bus].slots {
		s.releaseGap(bus, k)
	}
}

func (s *state) releaseGap(bus, k int) { s.release(s.owner(bus, s.buses[bus].slots[k].trip)) }

// withTailOf is the candidate in which bus n keeps its first trips and goes on with those of
// another bus from a slot on.
func (s *state) withTailOf(n, kept, other, from int) candidate {
	b, o := &s.buses[n], &s.buses[other]
	d := candidate{replaces: n, class: b.class, kept: kept}
	s.releaseGap(other, from)
	if rest := (segment{o, from, o.trips()}); o.class == b.class && from < o.trips() {
		d.end = rest
	} else {
		d.middle = rest
		s.releaseGap(other, o.trips())
	}
	return d
}
