package network

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network/internal/graph"
)

// reachMetres is how far from a road a place may be and still count as on it.
const reachMetres = 400

// route replaces straight estimates by routes on a graph, where there is one and accept
// agrees. It gives the places that are off the graph.
func (n *Network) route(ctx context.Context, g *graph.Graph, snapper *graph.Snapper, source model.DeadheadSource,
	accept func(route, estimate model.Deadhead) bool,
) (off []model.Place) {
	m := n.Deadheads
	spots := make([]graph.Spot, len(m.Places()))
	for i, p := range m.Places() {
		if spots[i] = snapper.Snap(p.Point); spots[i] == nil {
			off = append(off, p)
		}
	}
	tracks := g.Tracks()
	inParallel(ctx, g, len(spots), func(router *graph.Router, from int) {
		targets := make([]graph.Spot, len(spots))
		for to, spot := range spots {
			if m.At(from, to).Source == model.SourceStraight {
				targets[to] = spot
			}
		}
		var kept []graph.Route
		for to, r := range router.Search(spots[from], targets) {
			if d := routed(r.Metres, r.Seconds, source); r.Found && accept(d, m.At(from, to)) {
				m.Set(from, to, d)
				kept = append(kept, r)
			}
		}
		tracks.Add(router, kept)
	})
	n.Paths.atlas = tracks.Atlas(spots)
	return off
}

// inParallel runs jobs 0 to count-1 on all cores, each core with a router of its own. It
// stops early if ctx ends.
func inParallel(ctx context.Context, g *graph.Graph, count int, job func(*graph.Router, int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), count) {
		workers.Go(func() {
			router := g.Router()
			for i := int(next.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				job(router, i)
			}
		})
	}
	workers.Wait()
}
