package search

import (
	"math"

	"github.com/turnus-planner/turnus/model"
)

// A cyclic exchange cuts many blocks at the same two moments, and deals the pieces between the cuts out again as
// an assignment problem says. Without a second cut the pieces are the rest of the day. A session goes with the piece
// in which it starts and can only get shorter, so the new blocks never compete for a plug.

// noSecondCut is a moment after every trip.
const noSecondCut = model.Seconds(math.MaxInt32)

// cyclicExchange is the scratch space of exchangeCyclically.
type cyclicExchange struct {
	assignment
	ofClass []int
	blocks  []cutBlock
	tails   bool    // there is no second cut
	credit  float64 // the time that such exchanges are owed, in moves
}

// cutBlock is a bus's block in three pieces: its head, the piece that it may give away, and its tail.
type cutBlock struct {
	bus                                        int
	from, until                                int     // the slots of the middle piece
	before, first, last, after                 int     // the trips on either side of the cuts, or none
	headEnd, middleStart, middleEnd, tailStart int     // the places of those
	cost                                       float64 // of the gaps that are cut
	// The sessions in those gaps, or nil: after the head, before and after the middle, and before the tail.
	ofHead, leading, trailing, ofTail *gap
}

func (s *state) cut(n int, from, until model.Seconds) cutBlock {
	b, c := &s.buses[n], cutBlock{bus: n}
	for c.from < b.trips() && s.Trips[b.tripAfter(c.from)].Start < from {
		c.from++
	}
	for c.until = c.from; c.until < b.trips() && s.Trips[b.tripAfter(c.until)].Start < until; {
		c.until++
	}
	c.before, c.first = b.tripBefore(c.from), b.tripAfter(c.from)
	c.last, c.after = b.tripBefore(c.until), b.tripAfter(c.until)
	c.headEnd, c.middleStart = s.Ends(b.depot, c.before, c.first)
	c.middleEnd, c.tailStart = s.Ends(b.depot, c.last, c.after)
	g := &b.slots[c.from].gap
	switch c.cost = g.cost; {
	case g.charger == none:
	case g.Start < from:
		c.ofHead = g
	case g.Start >= until && c.from == c.until:
		c.ofTail = g
	default:
		c.leading = g
	}
	if c.from == c.until || until == noSecondCut {
		return c
	}
	g = &b.slots[c.until].gap
	switch c.cost += g.cost; {
	case g.charger == none:
	case g.Start < until:
		c.trailing = g
	default:
		c.ofTail = g
	}
	return c
}

// exchangeCyclically makes the best cyclic exchange among some buses of one class, at random moments. It tells
// whether any block changed, and how many moves would have taken as long.
func (s *state) exchangeCyclically() (changed bool, moves int64) {
	c := &s.cyclic
	s.drawCuts()
	c.reset()
	var d candidate
	for row := range c.blocks {
		a := &c.blocks[row]
		for column := range c.blocks {
			if b := &c.blocks[column]; row == column {
				c.allow(column, s.buses[a.bus].value()-leastCyclicGain)
			} else if s.mayTake(a, b) {
				c.allow(column, s.joinPieces(&d, a, b))
			}
		}
		c.endRow()
	}
	columnOf := c.solve()
	for start := range columnOf {
		for row := start; int(columnOf[row]) != row; {
			column := int(columnOf[row])
			s.joinPieces(&d, &c.blocks[row], &c.blocks[column])
			s.proposeCandidate(&d)
			columnOf[row], row = int32(row), column
		}
		changed = s.proposal.count > 0 && s.acceptOrReject(0) || changed
	}
	pairs := len(c.blocks) * len(c.blocks)
	return changed, int64(movesPerCut + len(c.options)/joinsPerMove + pairs/pairsPerMove)
}

// cyclicShare is the time for cyclic exchanges, over that for all other moves. Where late starts have a price they
// gain the most on any fleet, since the slack of all buses at a terminal is then dealt out at once.
func (s *state) cyclicShare() float64 {
	switch {
	case s.knockOns != nil && len(s.buses) > maxChanged:
		return 1
	case len(s.buses) < minCyclicBuses:
		return 0
	}
	return min(float64(len(s.buses))/cyclicShareBuses, 1)
}

// drawCuts cuts as many blocks as one exchange takes, at the start of a random trip.
func (s *state) drawCuts() {
	c, trip := &s.cyclic, s.below(len(s.Trips))
	from, until := s.Trips[trip].Start, noSecondCut
	if c.tails = s.chance(cyclicTailsProbability); !c.tails {
		until = from + 1 + model.Seconds(s.below(int(longestCyclicPiece)))
	}
	c.ofClass, c.blocks = c.ofClass[:0], c.blocks[:0]
	for n := range s.buses {
		if s.buses[n].class == s.buses[s.positionOf[trip].bus].class {
			c.ofClass = append(c.ofClass, n)
		}
	}
	for k := range min(len(c.ofClass), maxCyclicBuses) {
		pick := k + s.below(len(c.ofClass)-k)
		c.ofClass[k], c.ofClass[pick] = c.ofClass[pick], c.ofClass[k]
		c.blocks = append(c.blocks, s.cut(c.ofClass[k], from, until))
	}
}

// mayTake tells whether a's bus can run b's middle piece, by deadheads that cost little more than the cut gaps
// of both do now.
func (s *state) mayTake(a, b *cutBlock) bool {
	v, most := &s.Vehicles[0], a.cost+b.cost+cyclicDetour*s.meanTripLength
	if s.knockOns != nil {
		most += lateCyclicDetour * s.meanTripLength
	}
	if !s.cyclic.tails && b.from == b.until {
		return s.Weights.Metre*float64(v.Deadhead(a.headEnd, a.tailStart).Length) <= most &&
			s.connects(a.before, a.after)
	}
	length := v.Deadhead(a.headEnd, b.middleStart).Length
	if !s.cyclic.tails {
		length += v.Deadhead(b.middleEnd, a.tailStart).Length
	}
	return s.Weights.Metre*float64(length) <= most && s.connects(a.before, b.first) &&
		(s.cyclic.tails || s.connects(b.last, a.after))
}

// joinPieces makes the candidate in which a's bus runs b's middle piece, and gives its value.
func (s *state) joinPieces(d *candidate, a, b *cutBlock) float64 {
	x, y := &s.buses[a.bus], &s.buses[b.bus]
	d.replaces, d.class, d.kept = a.bus, x.class, a.from
	if s.cyclic.tails {
		d.middle, d.end = segment{}, segment{y, b.from, y.trips()}
	} else {
		d.middle, d.end = segment{y, b.from, b.until}, segment{x, a.until, x.trips()}
	}
	h, t, usable := s.prefixOf(d), s.suffixOf(d), s.Vehicles[d.vehicle].Usable
	first, second := s.contextsOf(d, &h, &t)
	d.gaps[0] = s.directGap(d.class, first.i, first.j)
	if d.middle.from == d.middle.until {
		first.need = t.need
		s.carrySessions(&first, &d.gaps[0], a.ofHead, b.leading, a.ofTail)
		h.pass(&d.gaps[0], usable)
	} else {
		d.gaps[1] = s.directGap(d.class, second.i, second.j)
		if a.ofHead != nil || b.leading != nil {
			first.need = s.backThroughMiddle(d, t).need
			s.carrySessions(&first, &d.gaps[0], a.ofHead, b.leading)
		}
		h = s.throughMiddle(d, h)
		second.level = h.level
		s.carrySessions(&second, &d.gaps[1], b.trailing, a.ofTail)
		h.pass(&d.gaps[1], usable)
	}
	short, cost := h.join(t)
	if s.cyclic.tails && a.before != none && b.first != none {
		short += s.overtimeBetween(d.vehicle, &x.slots[0], b.last, &y.slots[y.trips()].gap)
	}
	return cost + s.knockOnOf(d) + first.penalty*float64(short)
}

// carrySessions gives a direct gap what fits of the best of some sessions, if that gains anything. Any may be nil.
func (s *state) carrySessions(o *gapContext, g *gap, sessions ...*gap) {
	v := &s.Vehicles[o.vehicle]
	for _, old := range sessions {
		if old == nil || o.i == none && o.j == none {
			continue
		}
		charger, best := int(old.charger), g.cost+o.penalty*float64(o.shortfall(g, v.Usable))
		option := s.chargingGap(o.class, o.i, charger, o.j)
		if option.cost >= best {
			continue
		}
		stay, ok := s.stayFor(o, charger)
		w := model.Window{Start: max(stay.Start, old.Start), End: min(stay.End, old.End)}
		if w.End = min(w.End, w.Start+stay.Longest); !ok || w.End-w.Start < s.ShortestSession() {
			continue
		}
		s.setWindow(&option, o.class, o.i, o.j, w)
		option.plug = old.plug
		option.gain = v.Rates[charger][max(old.plug, 0)].Gain(option.there.Left(o.level, v.Usable), w.End-w.Start)
		if option.cost+o.penalty*float64(o.shortfall(&option, v.Usable)) < best {
			*g = option
		}
	}
}
