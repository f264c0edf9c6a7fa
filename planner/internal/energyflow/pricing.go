package energyflow

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// pricing is one pass over every leg of the network, from the last event to the first. It finds the longest path
// from each node and level, and chooses the arcs that the sweeps are to use.
type pricing struct {
	*Programme
	scale      float64 // of whole numbers to prices
	costWeight float64
	near       int32 // an arc that comes this near to the best at some level is a candidate
	chosen     arcList
	candidates []arc
	seen       []int32 // by event: the last node with an arc to it, plus one
}

// weigh is an arc's price less its cost, rounded up.
func (r *pricing) weigh(a *arc, price *row) int32 {
	if price.closed && a.use > 0 {
		return -largest
	}
	return whole(math.Ceil(r.scale * (price.earnings(&a.arcFacts) - r.costWeight*float64(a.cost))))
}

// largest is the most that a path may be worth, so that no sum overflows and none of nothing looks like something.
const largest = 1 << 28

func whole(x float64) int32 {
	if !(x > -largest) {
		return -largest
	}
	return int32(min(x, largest))
}

// price runs a pricing pass, and tells whether it was completed without overflow. Otherwise the arcs stay as they were.
func (p *Programme) price(ctx context.Context, scale, costWeight float64) bool {
	r := &pricing{Programme: p, scale: scale, costWeight: costWeight, near: whole(nearBest * scale / p.sharpness),
		chosen: arcList{p.spareArcs.hot[:0], p.spareArcs.facts[:0]}, seen: make([]int32, len(p.events))}
	scan, classes, lastArc := p.scanDeadheads(), len(p.classes), make([]int32, len(p.lastArc))
	p.fillEnd()
	for e := p.end() - 1; e >= 0; e-- {
		if e%1024 == 0 && ctx.Err() != nil {
			return false
		}
		deadheads := scan.from(e)
		for class := classes - 1; class >= 0; class-- {
			node := int(e)*classes + class
			r.priceNode(e, class, deadheads)
			lastArc[node] = int32(len(r.chosen.hot))
			if p.valuesOf(node)[p.full()] >= largest {
				return false
			}
		}
	}
	p.arcs, p.spareArcs, p.lastArc = r.chosen, p.arcs, lastArc
	p.stale = false
	return true
}

func (r *pricing) priceNode(e int32, class int, deadheads []leg) {
	node, price := int(e)*len(r.classes)+class, r.rowOf(int(e))
	values := r.valuesOf(node)
	vector.Fill(values[vector.Chunk-vector.Width:r.lanes], vector.Low)
	extend := func(a *arc) int32 {
		from, until := r.span(a, r.empty[class])
		return vector.Improve(values[from:until], r.valuesOf(int(a.Head))[from-int(a.Drop):], r.weigh(a, price))
	}
	legs := r.legsOf(e)
	for k := range legs {
		if l := &legs[k]; l.kind == plugLeg {
			waits := arc{vector.Arc{Head: r.node(l.head, class)}, arcFacts{cost: l.cost}}
			extend(&waits)
			r.chosen.add(waits)
			r.pricePlug(l, class, values, price)
		} else if l.kind == stillPluggedLeg {
			if most := r.mostGain(l, class); most > 0 {
				r.chosen.add(r.plugArc(l, class, most))
			}
		} else if a, ok := r.arcFor(l, class); ok && l.kind == tripLeg {
			for _, a := range r.tripArcs(a, class) {
				extend(&a)
				r.chosen.add(a)
			}
		} else if ok && !a.kind.optional() {
			extend(&a)
			r.chosen.add(a)
		}
	}
	old, facts := r.arcsOf(node)
	for k, f := range facts {
		if f.kind.optional() && (f.flow > leastFlow || r.keepsArcs) {
			a := arc{vector.Arc{Head: old[k].Head, Drop: r.drop(f.energy, f.kind, class)}, f}
			extend(&a)
			r.chosen.add(a)
			r.seen[int(a.Head)/len(r.classes)] = int32(node + 1)
		}
	}
	r.candidates = r.candidates[:0]
	for _, list := range [...][]leg{legs, deadheads} {
		for k := range list {
			if l := &list[k]; l.kind.optional() && r.seen[l.head] != int32(node+1) {
				if a, ok := r.arcFor(l, class); ok {
					if a.Weight = extend(&a); a.Weight > -r.near {
						r.candidates = append(r.candidates, a)
					}
				}
			}
		}
	}
	if r.sweeps < earlySweeps {
		r.chooseCandidates(2*newArcsPerNode, extend)
	} else {
		r.chooseCandidates(newArcsPerNode, extend)
	}
}

// pricePlug allows any gain up to the most, by doubling, after the wait has been priced. The sweeps get that
// most and one lesser gain, which differs from event to event so that a session can add up to any.
func (r *pricing) pricePlug(l *leg, class int, values []int32, price *row) {
	most := r.mostGain(l, class)
	for left, levels := most, 1; left > 0; left, levels = left-levels, 2*levels {
		levels = min(levels, left)
		a := r.plugArc(l, class, levels)
		a.cost = 0
		from, until := r.span(&a, r.empty[class])
		vector.Max(values[from:until], values[from+levels:], r.weigh(&a, price))
	}
	if most > 0 {
		r.chosen.add(r.plugArc(l, class, most))
	}
	if most > 1 {
		_, spread := math.Modf(float64(l.head) * math.Phi)
		r.chosen.add(r.plugArc(l, class, 1+int(spread*float64(most-1))))
	}
}

// chooseCandidates takes those that are best at some level, or come nearest to it. Each has what it gained
// when it was tried as its weight, which decides among the best.
func (r *pricing) chooseCandidates(count int, extend func(*arc) int32) {
	if len(r.candidates) > count {
		for k := range r.candidates {
			a := &r.candidates[k]
			if behind := extend(a); behind < 0 {
				a.Weight = behind
			}
		}
		slices.SortFunc(r.candidates, func(a, b arc) int {
			return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.energy, b.energy))
		})
	}
	for _, a := range r.candidates[:min(len(r.candidates), count)] {
		if a.Weight > -r.near {
			r.chosen.add(a)
		}
	}
}
