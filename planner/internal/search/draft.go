package search

// run is the trips of a bus from slot from up to, but not including, slot until.
type run struct {
	bus         *bus
	from, until int
}

// draft is a block put together from pieces of present ones: the first trips of the bus
// that it replaces, a run from any bus, and the last trips of a bus of the same class.
// Any of the three may be empty.
type draft struct {
	replaces int
	class
	kept   int // trips of the head; 0 if the class changes
	middle run
	end    run    // reaches to the end of its bus
	gaps   [2]gap // after the head, and after a middle that is not empty
}

// joints gives the trips on both sides of the draft's new gaps.
func (s *state) joints(d *draft) (i, j, i2, j2 int) {
	i, j2 = s.buses[d.replaces].tripBefore(d.kept), none
	if d.end.bus != nil {
		j2 = d.end.bus.tripAfter(d.end.from)
	}
	if d.middle.from == d.middle.until {
		return i, j2, none, none
	}
	return i, d.middle.bus.tripAfter(d.middle.from), d.middle.bus.tripBefore(d.middle.until), j2
}

func (s *state) headOf(d *draft) head {
	if d.kept == 0 {
		return head{level: s.Vehicles[d.vehicle].Usable}
	}
	return s.buses[d.replaces].slots[d.kept].head
}

func (d *draft) tail() tail {
	if d.end.bus == nil {
		return tail{}
	}
	return d.end.bus.slots[d.end.from].tail
}

// outline makes the new gaps plain, and gives the draft's cost with them.
func (s *state) outline(d *draft) float64 {
	i, j, i2, j2 := s.joints(d)
	d.gaps[0] = s.plain(d.class, i, j)
	cost := s.headOf(d).cost + d.gaps[0].cost + d.tail().cost
	if m := d.middle; m.from < m.until {
		d.gaps[1] = s.plain(d.class, i2, j2)
		cost += d.gaps[1].cost
		if m.bus.vehicle == d.vehicle {
			cost += m.bus.slots[m.until].head.cost - m.bus.slots[m.from+1].head.cost
		}
	}
	return cost
}

// slotOf is slot k of the middle, as the draft's bus would run it.
func (s *state) slotOf(d *draft, k int, scratch *slot) *slot {
	if d.middle.bus.class == d.class {
		return &d.middle.bus.slots[k]
	}
	*scratch = s.convert(d.middle.bus, k, d.class)
	return scratch
}

func (s *state) throughMiddle(d *draft, h head) head {
	var scratch slot
	usable := s.Vehicles[d.vehicle].Usable
	h.pass(&d.gaps[0], usable)
	h.spend(s.use(d.class, d.middle.bus.tripAfter(d.middle.from)))
	for k := d.middle.from + 1; k < d.middle.until; k++ {
		slot := s.slotOf(d, k, &scratch)
		h.pass(&slot.gap, usable)
		h.spend(slot.use)
	}
	return h
}

func (s *state) backThroughMiddle(d *draft, t tail) tail {
	var scratch slot
	usable := s.Vehicles[d.vehicle].Usable
	t.pass(&d.gaps[1], usable)
	for k := d.middle.until - 1; k > d.middle.from; k-- {
		slot := s.slotOf(d, k, &scratch)
		t.spend(slot.use, usable)
		t.pass(&slot.gap, usable)
	}
	t.spend(s.use(d.class, d.middle.bus.tripAfter(d.middle.from)), usable)
	return t
}

// price fills the new gaps of an outlined draft and gives its value. Only the middle is
// walked; the head and the end are read from their summaries.
func (s *state) price(d *draft) float64 {
	i, j, i2, j2 := s.joints(d)
	h, t := s.headOf(d), d.tail()
	weight, usable := max(h.weight, t.weight), s.Vehicles[d.vehicle].Usable
	for k := d.middle.from; k < d.middle.until; k++ {
		weight = s.heavier(weight, d.middle.bus.slots[k].trip)
	}
	first := opening{class: d.class, i: i, j: j, level: h.level, weight: weight}
	second := opening{class: d.class, i: i2, j: j2, need: t.need, weight: weight}
	switch {
	case d.middle.from == d.middle.until:
		first.need = t.need
		s.fill(&first, &d.gaps[0])
		h.pass(&d.gaps[0], usable)
	case s.next()&1 == 0:
		first.need = s.backThroughMiddle(d, t).need
		s.fill(&first, &d.gaps[0])
		h = s.throughMiddle(d, h)
		second.level = h.level
		s.fill(&second, &d.gaps[1])
		h.pass(&d.gaps[1], usable)
	default:
		second.level = s.throughMiddle(d, h).level
		s.fill(&second, &d.gaps[1])
		t = s.backThroughMiddle(d, t)
		first.need = t.need
		s.fill(&first, &d.gaps[0])
		h.pass(&d.gaps[0], usable)
	}
	short, cost := h.join(t)
	return cost + weight*float64(short)
}

// spellOut adds a draft to the proposal.
func (s *state) spellOut(d *draft) *bus {
	b := s.propose(d.replaces, d.class)
	b.slots = append(b.slots, s.buses[d.replaces].slots[:d.kept]...)
	_, j, _, j2 := s.joints(d)
	b.slots = append(b.slots, slot{gap: d.gaps[0], trip: int32(j), use: s.use(d.class, j)})
	if m := d.middle; m.from < m.until {
		var scratch slot
		for k := m.from + 1; k < m.until; k++ {
			b.slots = append(b.slots, *s.slotOf(d, k, &scratch))
		}
		b.slots = append(b.slots, slot{gap: d.gaps[1], trip: int32(j2), use: s.use(d.class, j2)})
	}
	if d.end.bus != nil {
		b.slots = append(b.slots, d.end.bus.slots[d.end.from+1:]...)
	}
	return b
}

// try prices a move that replaces buses by drafts, and makes it if it loses no more than
// slack. The holds of the gaps that it breaks up must have been released.
func (s *state) try(drafts []draft, slack float64) bool {
	var floors [mostChanged]float64
	left := slack
	for k := range drafts {
		floors[k] = s.outline(&drafts[k])
		left += s.buses[drafts[k].replaces].value() - floors[k]
	}
	for k := range drafts {
		if left < 0 {
			return false
		}
		left -= s.price(&drafts[k]) - floors[k]
	}
	if left < 0 {
		return false
	}
	for k := range drafts {
		s.spellOut(&drafts[k])
	}
	return s.decide(slack)
}

// tryAfresh is try with all of the new blocks' charging planned anew.
func (s *state) tryAfresh(drafts []draft, slack float64) bool {
	var floors [mostChanged]float64
	left := slack
	for k := range drafts {
		d := &drafts[k]
		s.outline(d)
		b := s.spellOut(d)
		floors[k] = s.strip(b)
		left += s.buses[d.replaces].value() - floors[k]
		s.releaseAll(d.replaces)
	}
	for k := range drafts {
		b := &s.proposal.buses[k]
		if left < 0 || !s.fit(b, floors[k]+left) {
			s.proposal.count = 0
			return false
		}
		s.forward(b)
		left -= b.value() - floors[k]
	}
	return s.decide(slack)
}

// strip takes the sessions out of a proposed bus, and gives its cost without them.
func (s *state) strip(b *bus) (cost float64) {
	for k := range b.slots {
		if b.slots[k].charger != none {
			b.slots[k].gap = s.plain(b.class, b.tripBefore(k), b.tripAfter(k))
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

// splice is the draft in which bus n keeps its first trips and goes on with those of
// another bus from a slot on.
func (s *state) splice(n, kept, other, from int) draft {
	b, o := &s.buses[n], &s.buses[other]
	d := draft{replaces: n, class: b.class, kept: kept}
	s.releaseGap(other, from)
	if rest := (run{o, from, o.trips()}); o.class == b.class && from < o.trips() {
		d.end = rest
	} else {
		d.middle = rest
		s.releaseGap(other, o.trips())
	}
	return d
}
