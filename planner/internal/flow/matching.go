package flow

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// matching finds the fewest buses without regard to cost, which is far quicker than the flow. In each phase it
// looks depth first for augmenting paths that share no trip (Pothen and Fan).
type matching struct {
	in         *core.Instance
	next, prev []int
	departures []core.Timeline
	nearest    [][]int32  // by arrival timeline: the departure timelines of its group, nearest first
	arrivalOf  []int32    // by trip
	place      [][2]int32 // by trip: its departure timeline, and its index there

	// unseen leads by timeline and index to the first departure from there on that this phase has not seen.
	unseen [][]int32
	// exhausted is by arrival timeline the earliest time from which all departures have been seen, and
	// lastUnseen by departure timeline the time of the last that has not.
	exhausted, lastUnseen []model.Seconds
}

// FewestBuses is the diesel fleet, found from any blocks that run each trip once. It gives 0 if the context ends
// first, or if trips could be run against their order.
func FewestBuses(ctx context.Context, in *core.Instance, blocks [][]int) int {
	if blocks = JoinBlocks(ctx, in, blocks, 0); len(in.Reversible) > 0 || ctx.Err() != nil {
		return 0
	}
	return len(blocks)
}

// JoinBlocks rearranges blocks that run each trip once, until there are so many, none can be saved, or the
// context ends.
func JoinBlocks(ctx context.Context, in *core.Instance, blocks [][]int, enough int) [][]int {
	if len(blocks) <= enough {
		return blocks
	}
	m, buses := newMatching(in, blocks), len(blocks)
	for before := 0; buses != before; {
		before = buses
		m.beginPhase()
		// The buses that are done earliest have most to choose from, so they go last.
		for i := len(in.Trips) - 1; i >= 0 && buses > enough; i-- {
			if m.next[i] == core.None && ctx.Err() == nil && m.augment(i) {
				buses--
			}
		}
	}
	return core.Chains(m.next)
}

func newMatching(in *core.Instance, blocks [][]int) *matching {
	trips := len(in.Trips)
	m := &matching{in: in, next: slices.Repeat([]int{core.None}, trips), prev: slices.Repeat([]int{core.None}, trips),
		departures: in.Timelines(func(t *core.Trip) int { return unlinked(t.From, t.Prev) }),
		arrivalOf:  make([]int32, trips), place: make([][2]int32, trips)}
	for _, b := range blocks {
		for k := 1; k < len(b); k++ {
			m.next[b[k-1]], m.prev[b[k]] = b[k], b[k-1]
		}
	}
	for d, l := range m.departures {
		m.unseen = append(m.unseen, make([]int32, len(l.Trips)+1))
		for k, j := range l.Trips {
			m.place[j] = [2]int32{int32(d), int32(k)}
		}
	}
	for a, from := range in.Timelines(func(t *core.Trip) int { return t.To }) {
		var near []int32
		for d, to := range m.departures {
			if to.Group == from.Group {
				near = append(near, int32(d))
			}
		}
		slices.SortStableFunc(near, func(x, y int32) int {
			return cmp.Compare(in.Fastest(from.Place, m.departures[x].Place),
				in.Fastest(from.Place, m.departures[y].Place))
		})
		m.nearest = append(m.nearest, near)
		for _, i := range from.Trips {
			m.arrivalOf[i] = int32(a)
		}
	}
	return m
}

func (m *matching) beginPhase() {
	m.exhausted, m.lastUnseen = slices.Repeat([]model.Seconds{core.Never}, len(m.nearest)), nil
	for d, unseen := range m.unseen {
		for k := range unseen {
			unseen[k] = int32(k)
		}
		m.lastUnseen = append(m.lastUnseen, m.in.Trips[m.departures[d].Trips[len(unseen)-2]].Start)
	}
}

func (m *matching) firstUnseen(d, k int32) int32 {
	for unseen := m.unseen[d]; unseen[k] != k; k = unseen[k] {
		unseen[k] = unseen[unseen[k]]
	}
	return k
}

func (m *matching) seen(j int) bool { return m.unseen[m.place[j][0]][m.place[j][1]] != m.place[j][1] }

// augment finds trip i a new successor, and tells whether it could.
func (m *matching) augment(i int) bool {
	in, t := m.in, &m.in.Trips[i]
	if j := t.RunsOn; j != core.None && in.Trips[j].Prev == core.None && !m.seen(j) {
		if _, ok := in.CanFollow(i, j); ok && m.take(i, j) {
			return true
		}
	}
	sawAll := true
	for _, d := range m.nearest[m.arrivalOf[i]] {
		if m.exhausted[m.arrivalOf[i]] <= t.Ready {
			return false
		}
		l := &m.departures[d]
		from := t.Ready + in.Fastest(t.To, l.Place)
		if from > m.lastUnseen[d] {
			continue
		}
		first := int32(sort.Search(len(l.Trips), func(k int) bool { return in.Trips[l.Trips[k]].Start >= from }))
		for k := m.firstUnseen(d, first); int(k) < len(l.Trips); k = m.firstUnseen(d, k+1) {
			if _, ok := in.CanFollow(i, l.Trips[k]); !ok {
				sawAll = false
			} else if m.take(i, l.Trips[k]) {
				return true
			}
		}
		if sawAll {
			m.lastUnseen[d] = min(m.lastUnseen[d], from-1)
		}
	}
	if sawAll {
		m.exhausted[m.arrivalOf[i]] = min(m.exhausted[m.arrivalOf[i]], t.Ready)
	}
	return false
}

// take makes j the successor of i, if the trip that has j now can find another.
func (m *matching) take(i, j int) bool {
	m.unseen[m.place[j][0]][m.place[j][1]]++
	if holder := m.prev[j]; holder != core.None && !m.augment(holder) {
		return false
	}
	m.next[i], m.prev[j] = j, i
	return true
}
