package search

import (
	"container/heap"
	"context"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// removeBuses takes buses out of the schedule until so many are left, whatever that does to the batteries. It
// fails if it cannot, or the context ends.
func (s *state) removeBuses(ctx context.Context, buses int, penalty float64) bool {
	for len(s.buses) > buses {
		if !s.removeSome(ctx, len(s.buses)-buses, penalty) {
			return false
		}
	}
	return true
}

// removeSome takes out at least one bus, and at most so many. The last trip of some block gets a successor, the
// trip that had that successor gets another, and so on until one of them takes over a whole block: a shortest
// augmenting path.
func (s *state) removeSome(ctx context.Context, most int, penalty float64) bool {
	next, prev := slices.Repeat([]int{none}, len(s.Trips)), slices.Repeat([]int{none}, len(s.Trips))
	for n := range s.buses {
		for k := 1; k < s.buses[n].trips(); k++ {
			i, j := s.ends(cutPoint{n, k})
			next[i], prev[j] = j, i
		}
	}
	if !slices.ContainsFunc(s.buses, func(b bus) bool { return b.trips() == 0 }) &&
		!s.augment(ctx, next, prev, most, func(i int) []int32 { return s.near.Successors[i] }) {
		// The last few buses may need connections that are too long for the neighbour lists.
		var all []int32
		if !s.augment(ctx, next, prev, most, func(i int) []int32 {
			all = all[:0]
			for j := i + 1; j < len(s.Trips); j++ {
				if s.connects(i, j) {
					all = append(all, int32(j))
				}
			}
			return all
		}) {
			return false
		}
	}
	var schedule core.Schedule
	for _, trips := range core.Chains(next) {
		first := &s.buses[s.positionOf[trips[0]].bus]
		block := core.NewBlock(first.depot, first.vehicle, trips)
		for k := range block.Sessions {
			// Loading drops the sessions that no longer fit their gap.
			at := s.positionOf[trips[min(k, len(trips)-1)]]
			g := &s.buses[at.bus].slots[int(at.slot)+k/len(trips)]
			block.Sessions[k] = g.session()
		}
		schedule = append(schedule, block)
	}
	s.load(schedule, penalty, 0)
	return true
}

// augment changes next along at most so many shortest paths, no two of which touch the same bus. It tells whether
// it found any.
func (s *state) augment(ctx context.Context, next, prev []int, most int, successors func(int) []int32) bool {
	was, changed, found := slices.Clone(next), make([]bool, len(s.buses)), 0
	taker := slices.Repeat([]int{none}, len(s.Trips))
	reached := make([]float64, len(s.Trips))
	var queue tripHeap
	offer := func(i int, cost float64) {
		from := &s.buses[s.positionOf[i].bus]
		level := from.slots[s.positionOf[i].slot+1].prefix.level
		for _, j := range successors(i) {
			if !s.connects(i, int(j)) { // the lists may be those of an instance with more chargers to pass
				continue
			}
			to := &s.buses[s.positionOf[j].bus].slots[s.positionOf[j].slot]
			g := s.directGap(from.class, i, int(j))
			lack := max(g.there.Net()+to.suffix.need-level, 0)
			// Noise makes each try take another path.
			total := cost + (s.meanTripLength+g.cost+float64(lack)*s.meanTripLength/s.meanTripEnergy)*(1+s.unit())
			if int(j) != was[i] && (taker[j] == none || total < reached[j]) {
				taker[j], reached[j] = i, total
				heap.Push(&queue, heapEntry{total, int(j)})
			}
		}
	}
	for i, j := range next {
		if j == none && ctx.Err() == nil {
			offer(i, 0)
		}
	}
	for len(queue) > 0 && found < most && ctx.Err() == nil {
		o := heap.Pop(&queue).(heapEntry)
		if o.cost > reached[o.trip] {
			continue
		}
		if prev[o.trip] != none {
			offer(prev[o.trip], o.cost)
			continue
		}
		var touched []int32
		for j := o.trip; j != none; j = was[taker[j]] {
			touched = append(touched, s.positionOf[j].bus, s.positionOf[taker[j]].bus)
		}
		if slices.ContainsFunc(touched, func(n int32) bool { return changed[n] }) {
			continue
		}
		for _, n := range touched {
			changed[n] = true
		}
		for j := o.trip; j != none; j = was[taker[j]] {
			next[taker[j]] = j
		}
		found++
	}
	return found > 0
}

type heapEntry struct {
	cost float64
	trip int
}

// tripHeap is a heap, cheapest first.
type tripHeap []heapEntry

func (h tripHeap) Len() int           { return len(h) }
func (h tripHeap) Less(a, b int) bool { return h[a].cost < h[b].cost }
func (h tripHeap) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *tripHeap) Push(x any)        { *h = append(*h, x.(heapEntry)) }
func (h *tripHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
