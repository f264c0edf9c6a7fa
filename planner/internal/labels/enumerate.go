package labels

import (
	"cmp"
	"context"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// ending is one way from the end of a trip to the depot.
type ending struct {
	needs  int32 // Wh at the end of the trip
	profit float64
	arc    *arc    // that leaves the trip
	next   *ending // from the trip after it, or nil
	trip   int     // after it, or None
}

// Enumerate gives every sequence of trips that a block from a depot can run at a profit of at least so much, each
// with its cheapest charging. It tells whether it got through them all: it stops when found returns false, or the
// context ends.
func (g *Graph) Enumerate(ctx context.Context, depot int, prices []float64, least float64,
	found func(Block) bool) bool {
	// The labels are the most that can be earned up to each trip, so no sequence is followed in vain.
	if g.Best(ctx, depot, prices); ctx.Err() != nil {
		return false
	}
	e := enumeration{g, ctx, depot, prices, least, found}
	for last := range g.in.Trips {
		home := ending{trip: core.None}
		if !e.extend(last, e.before(g.pullIns[depot][last], core.None, []*ending{&home})) {
			return false
		}
	}
	return true
}

type enumeration struct {
	*Graph
	ctx    context.Context
	depot  int
	prices []float64
	least  float64
	found  func(Block) bool
}

// before gives the endings that begin with one of some arcs into a trip, and go on with one of that trip's.
// None of them beats another, and none is hopeless.
func (e *enumeration) before(arcs []arc, trip int, after []*ending) (endings []*ending) {
	var uses int32
	var earns float64
	if trip != core.None {
		uses, earns = int32(e.in.Vehicles[e.vehicle].Energy[trip]), e.prices[trip]
	}
	for k := range arcs {
		w := &arcs[k]
		for _, rest := range after {
			needs, profit := max(w.needs, rest.needs+uses-w.change), rest.profit+earns-w.cost
			if rest.needs+uses <= w.ceiling && e.bestStart(int(w.from), needs, e.least-profit) {
				endings = append(endings, &ending{needs, profit, w, rest, trip})
			}
		}
	}
	slices.SortStableFunc(endings, func(a, b *ending) int {
		return cmp.Or(cmp.Compare(b.profit, a.profit), cmp.Compare(a.needs, b.needs))
	})
	kept := endings[:0]
	for _, next := range endings {
		if len(kept) == 0 || next.needs < kept[len(kept)-1].needs {
			kept = append(kept, next)
		}
	}
	return kept
}

// bestStart tells whether a bus can end a trip, or leave the depot, with so much energy and profit.
func (e *enumeration) bestStart(trip int, level int32, profit float64) bool {
	if trip == core.None {
		return int64(level) <= int64(e.in.Vehicles[e.vehicle].Usable) && profit <= 0
	}
	front := e.labels[trip]
	enough, _ := slices.BinarySearchFunc(front, level-1, func(l label, at int32) int { return int(at - l.level) })
	return enough > 0 && front[enough-1].profit >= profit
}

// extend finds the sequences that end with a trip and its endings.
func (e *enumeration) extend(trip int, endings []*ending) bool {
	if len(endings) == 0 {
		return true
	}
	if whole := e.before(e.pullOuts[e.depot][trip], trip, endings); len(whole) > 0 && !e.found(e.block(whole[0])) {
		return false
	}
	for arcs := e.into[trip]; len(arcs) > 0; {
		same := 1
		for same < len(arcs) && arcs[same].from == arcs[0].from {
			same++
		}
		if !e.extend(int(arcs[0].from), e.before(arcs[:same], trip, endings)) {
			return false
		}
		arcs = arcs[same:]
	}
	return e.ctx.Err() == nil
}

func (e *enumeration) block(first *ending) Block {
	b := Block{Block: core.Block{Depot: e.depot, Vehicle: e.vehicle}, Profit: first.profit}
	for at := first; at.arc != nil; at = at.next {
		b.Sessions, b.Cost = append(b.Sessions, e.session(e.depot, at.arc, at.trip)), b.Cost+at.arc.cost
		if at.trip != core.None {
			b.Trips = append(b.Trips, at.trip)
		}
	}
	return b
}
