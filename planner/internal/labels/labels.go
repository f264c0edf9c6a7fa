// Package labels finds the blocks that earn the most under prices on the trips, by
// labelling over earnings and charge. It takes a plug to be always free and a bus to charge
// at its highest power for its whole stay, so no real block earns more.
package labels

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Block is a block with what it costs, and what it earns after that cost.
type Block struct {
	core.Block
	Cost, Profit float64
}

type label struct {
	level  int32
	parent int32 // the label of the trip before
	arc    *arc
	profit float64
}

// Best gives the block that earns the most for each last trip, best first. Its depot is the
// one named; for None a block may leave from any depot and end at any. A trip priced at minus
// infinity is left out. It returns nil if the context ends.
func (g *Graph) Best(ctx context.Context, depot int, prices []float64) []Block {
	in, v := g.in, &g.in.Vehicles[g.vehicle]
	from, until := depot, depot+1
	if depot == core.None {
		from, until = 0, len(in.Depots)
	}
	var blocks []Block
	var home []label
	for j, t := range in.Trips {
		if ctx.Err() != nil {
			return nil
		}
		g.labels[j], home = g.labels[j][:0], home[:0]
		if depot != core.None && !t.Depots.Has(depot) || math.IsInf(prices[j], -1) {
			continue
		}
		for d := from; d < until; d++ {
			g.labels[j] = g.extend(g.labels[j], g.pullOuts[d][j], v.Energy[j], prices[j])
		}
		g.labels[j] = g.extend(g.labels[j], g.into[j], v.Energy[j], prices[j])
		for d := from; d < until; d++ {
			home = g.extend(home, g.pullIns[d][j], 0, 0)
		}
		if len(home) > 0 {
			blocks = append(blocks, g.trace(from, home[len(home)-1]))
		}
	}
	slices.SortStableFunc(blocks, func(a, b Block) int { return cmp.Compare(b.Profit, a.Profit) })
	return blocks
}

// extend adds to a front the labels that come by some arcs and then use energy and earn.
// A front has falling levels and rising earnings, so no label in it beats another.
func (g *Graph) extend(front []label, arcs []arc, uses model.WattHours, earns float64) []label {
	full := [1]label{{level: int32(g.in.Vehicles[g.vehicle].Usable)}}
	for n := range arcs {
		w, before := &arcs[n], full[:]
		if w.from != core.None {
			before = g.labels[w.from]
		}
		at := 0
		for k := range before {
			old := &before[k]
			level := model.WattHours(min(old.level+w.change, w.ceiling)) - uses
			if old.level < w.needs || level < 0 {
				break
			}
			next := label{int32(level), int32(k), w, old.profit + earns - w.cost}
			for at < len(front) && front[at].level > next.level {
				at++
			}
			if at > 0 && front[at-1].profit >= next.profit ||
				at < len(front) && front[at].level == next.level && front[at].profit >= next.profit {
				continue
			}
			until := at
			for until < len(front) && front[until].profit <= next.profit {
				until++
			}
			front = slices.Replace(front, at, until, next)
		}
	}
	return front
}

// trace follows a label at the depot back to the start of its block.
func (g *Graph) trace(depot int, end label) Block {
	b := Block{Block: core.Block{Depot: depot, Vehicle: g.vehicle}, Profit: end.profit}
	for at, j := end, core.None; ; {
		i := int(at.arc.from)
		b.Sessions, b.Cost = append(b.Sessions, g.session(depot, at.arc, j)), b.Cost+at.arc.cost
		if i == core.None {
			break
		}
		b.Trips = append(b.Trips, i)
		at, j = g.labels[i][at.parent], i
	}
	slices.Reverse(b.Trips)
	slices.Reverse(b.Sessions)
	return b
}

// session is what a bus does on an arc that leads to a trip, or to the depot.
func (g *Graph) session(depot int, w *arc, trip int) core.Session {
	s := core.NoSession()
	if s.Via = int(w.via); w.charger != core.None {
		s.Charger = int(w.charger)
		s.Window, _ = g.in.ChargingWindow(depot, int(w.from), s.Charger, trip)
	}
	return s
}
