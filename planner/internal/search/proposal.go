package search

// proposal holds the buses as a move would leave them. Its slices are reused, and swapped
// with those of the buses that it replaces, so that moves allocate nothing.
type proposal struct {
	buses []bus
	index []int
	count int
}

// propose adds a bus without slots that would replace bus n.
func (s *state) propose(n int, c class) *bus {
	p := &s.proposal
	if p.count == len(p.buses) {
		p.buses, p.index = append(p.buses, make([]bus, maxChanged)...), append(p.index, make([]int, maxChanged)...)
	}
	b := &p.buses[p.count]
	b.class, b.slots, b.crowding = c, b.slots[:0], 0
	p.index[p.count] = n
	p.count++
	return b
}

// acceptOrReject replays the proposal exactly, and makes the move if it loses no more than threshold.
func (s *state) acceptOrReject(threshold float64) bool {
	p := &s.proposal
	count := p.count
	p.count = 0
	for k := range count {
		s.forward(&p.buses[k])
		threshold -= p.buses[k].value() - s.buses[p.index[k]].value()
	}
	if threshold < 0 || s.Capacity != nil && !s.replaceUses(count, threshold) {
		return false
	}
	// A reservation belongs to the trip after its gap, so one that only changes bus stays entered.
	for k, n := range p.index[:count] {
		for g := range p.buses[k].slots {
			slot := &p.buses[k].slots[g]
			owner := s.owner(n, slot.trip)
			if old := &s.booked[owner]; old.charger != none && *old != (booking{slot.charger, slot.plug, slot.Window}) {
				s.cancel(owner)
			}
		}
		s.leave(n)
	}
	for k, n := range p.index[:count] {
		s.buses[n], p.buses[k] = p.buses[k], s.buses[n]
		for g := range s.buses[n].slots {
			slot := &s.buses[n].slots[g]
			s.book(s.owner(n, slot.trip), &slot.gap)
		}
		s.enter(n)
	}
	return true
}
