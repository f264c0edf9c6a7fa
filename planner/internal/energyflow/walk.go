package energyflow

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// path is one bus's way through the network.
type path struct {
	class   int
	trips   []int
	charges []charge
	regret  float64 // bits of its chance that it lost by keeping clear of closed rows
}

// charge is what a path takes from a plug in one gap.
type charge struct {
	gap, charger int
	model.Window // from its first time on the plug to its last
	gain         model.WattHours
}

// walker draws paths as the flow of the last sweep would.
type walker struct {
	*Programme
	*rand.Rand
	cumulative []float64 // of the flows of the pull-outs
	chances    []float64
	mostRegret float64
}

func (w *walker) prepare() {
	w.cumulative = w.cumulative[:0]
	var sum float64
	for _, a := range w.starts {
		sum += float64(a.flow)
		w.cumulative = append(w.cumulative, sum)
	}
}

// walk draws a path that keeps clear of closed rows. It fails if that leads nowhere.
func (w *walker) walk() (p path, ok bool) {
	last := len(w.cumulative) - 1
	start := &w.starts[min(sort.SearchFloat64s(w.cumulative, w.Float64()*w.cumulative[last]), last)]
	classes := len(w.classes)
	node, lane := int(start.Head), w.full()-int(start.Drop)
	p.class = node % classes
	for node/classes != int(w.end()) {
		e := &w.events[node/classes]
		arcs, facts := w.arcsOf(node)
		k := w.choose(&p, node, lane)
		if k == none || p.regret > w.mostRegret {
			return p, false
		}
		switch f := &facts[k]; {
		case f.kind == tripLeg:
			p.trips = append(p.trips, int(e.row))
		case f.energy < 0:
			charger, n := int(w.legsOf(int32(node / classes))[0].from), len(p.charges)
			if n == 0 || p.charges[n-1].gap != len(p.trips) {
				p.charges, n = append(p.charges, charge{gap: len(p.trips), charger: charger}), n+1
				p.charges[n-1].Start = e.time
			}
			p.charges[n-1].End = w.events[int(arcs[k].Head)/classes].time
			p.charges[n-1].gain -= model.WattHours(f.energy)
		}
		node, lane = int(arcs[k].Head), lane-int(arcs[k].Drop)
	}
	return p, len(p.trips) > 0
}

// choose draws one of a node's arcs, or gives none.
func (w *walker) choose(p *path, node, lane int) int {
	arcs, facts := w.arcsOf(node)
	closed, own := w.rowOf(node/len(w.classes)).closed, w.valuesOf(node)[lane]
	if trip := int(w.events[node/len(w.classes)].row); trip != none && trip < len(w.in.Trips) && len(p.trips) > 0 {
		_, follows := w.in.CanFollow(p.trips[len(p.trips)-1], trip)
		closed = closed || !follows
	}
	w.chances = w.chances[:0]
	var all, open float64
	for k := range arcs {
		var chance float64
		if to := lane - int(arcs[k].Drop); to >= vector.Chunk && to < w.Lanes {
			if d := w.valuesOf(int(arcs[k].Head))[to] + arcs[k].Weight - own; d > -60*vector.One && own > vector.Low/8 {
				chance = math.Exp2(float64(d) / vector.One)
			}
		}
		all += chance
		if closed && facts[k].use > 0 {
			chance = 0
		}
		open += chance
		w.chances = append(w.chances, chance)
	}
	if open == 0 {
		return none
	}
	if open < all {
		p.regret += math.Log2(all / open)
	}
	pick, k := w.Float64()*open, 0
	for ; k < len(arcs)-1 && (w.chances[k] == 0 || pick >= w.chances[k]); k++ {
		pick -= w.chances[k]
	}
	if w.chances[k] == 0 {
		return none
	}
	return k
}
