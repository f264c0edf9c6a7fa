package colgen

import (
	"cmp"
	"context"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// tolerance is how far above 1 a block's dual value must be for its reduced cost to count as negative.
const tolerance = 1e-5

// convergenceTolerance is wider, since the paths' costs also hold their tie-breaks, and HiGHS has a gap of its own.
const convergenceTolerance = 1e-4

// pathPricer finds columns among the k shortest paths (algorithms 1 to 5).
type pathPricer struct {
	Settings
	*events.Fitter
	vertices   []vertex // by vertex; the first and last are the depot
	graphs     []dag    // by depot
	vertexCost []float64
	prices     events.Prices
}

// vertex is a trip, an event or the depot.
type vertex struct {
	trip, event int
	start       model.Seconds
}

// overEvents tells whether events are vertices. Otherwise charging is added to each path.
func (s Settings) overEvents() bool { return s.Pricing == Yen || s.Pricing == YenM }

func newPathPricer(ctx context.Context, g *events.Grid, s Settings) *pathPricer {
	s.KMax = cmp.Or(s.KMax, defaultKMax)
	if s.DMax == 0 {
		s.DMax = defaultDMax
		if len(g.In.Trips) > largeTrips {
			s.DMax = largeDMax
		}
	}
	p := &pathPricer{Settings: s, Fitter: events.NewFitter(g, false)}
	p.vertices = []vertex{{core.None, core.None, -core.Never}}
	for i, t := range g.In.Trips {
		p.vertices = append(p.vertices, vertex{i, core.None, t.Start})
	}
	for e := 0; e < len(g.Events) && s.overEvents(); e++ {
		if g.Events[e].Plugs > 0 {
			p.vertices = append(p.vertices, vertex{core.None, e, g.Events[e].Start})
		}
	}
	p.vertices = append(p.vertices, vertex{core.None, core.None, core.Never})
	slices.SortStableFunc(p.vertices, func(a, b vertex) int { return cmp.Compare(a.start, b.start) })
	p.vertexCost = make([]float64, len(p.vertices))
	for depot := range g.In.Depots {
		graph := make(dag, len(p.vertices))
		for from := 0; from < len(graph) && ctx.Err() == nil; from++ {
			for to := from + 1; to < len(graph); to++ {
				if length, ok := p.arc(depot, p.vertices[from], p.vertices[to]); ok {
					graph[from] = append(graph[from], edge{int32(to), tieBreak * float32(length)})
				}
			}
		}
		p.graphs = append(p.graphs, graph)
	}
	return p
}

// arc gives the empty running between two vertices, if a bus can go from one to the other.
func (p *pathPricer) arc(depot int, a, b vertex) (length model.Metres, ok bool) {
	if b.trip != core.None && !p.In.Allows(depot, 0, b.trip) {
		return 0, false
	}
	from, to := p.In.Ends(depot, a.trip, b.trip)
	switch {
	case a.event != core.None && b.event != core.None:
		return 0, b.event == a.event+1 && p.Events[a.event].Charger == p.Events[b.event].Charger
	case a.event != core.None:
		charger := p.Events[a.event].Charger
		_, last := p.Span(core.None, charger, b.trip)
		return p.Vehicle.Deadhead(p.In.Chargers[charger].Place, to).Length, a.event <= last
	case b.event != core.None:
		charger := p.Events[b.event].Charger
		first, _ := p.Span(a.trip, charger, core.None)
		return p.Vehicle.Deadhead(from, p.In.Chargers[charger].Place).Length, b.event >= first
	}
	deadhead, ok := p.Direct(depot, a.trip, b.trip)
	return deadhead.Length, ok
}

// price gives columns with a negative reduced cost: one, or with the function Multi
// (algorithm 3) as many as it finds that share no trip and need no more plugs than there are.
// Every block is a path, so none has a higher dual value than most, which is that of the shortest.
func (p *pathPricer) price(ctx context.Context, prices events.Prices) (blocks []*events.Block, most float64) {
	p.prices = prices
	if p.overEvents() {
		p.FreeAll()
	} else {
		p.FreeUnpriced(prices)
	}
	for v, s := range p.vertices {
		if s.trip != core.None {
			p.vertexCost[v] = -prices.Trip[s.trip]
		} else if s.event != core.None {
			p.vertexCost[v] = prices.Event[s.event]
		}
	}
	if most = infinity; ctx.Err() == nil { // or the graphs may be incomplete
		most = p.highestValue()
	}
	for depot := range p.graphs {
		for {
			b := p.firstImproving(ctx, depot)
			if b == nil || !p.Book(b) {
				break
			}
			blocks = append(blocks, b)
			if p.Pricing == Yen {
				return blocks, most
			}
			for v, s := range p.vertices {
				if s.event != core.None && p.Free[s.event] == 0 || slices.Contains(b.Trips, s.trip) {
					p.vertexCost[v] = infinity
				}
			}
		}
	}
	return blocks, most
}

// highestValue is the highest dual value of any path, whatever energy it needs.
func (p *pathPricer) highestValue() (most float64) {
	for _, graph := range p.graphs {
		most = max(most, -graph.leastVertexCost(p.vertexCost))
	}
	return most
}

// failedPath is a path that could not be charged, and the position of the trip at fault.
type failedPath struct {
	trips   []int
	faultAt int
}

// firstImproving gives the first of the k shortest paths that makes a block with a negative reduced cost, or nil.
func (p *pathPricer) firstImproving(ctx context.Context, depot int) *events.Block {
	var failed []failedPath
	for path, cost := range p.graphs[depot].shortestPaths(p.vertexCost) {
		if len(failed) == p.KMax || cost > -1-tolerance || ctx.Err() != nil {
			break
		}
		var a failedPath
		var b *events.Block
		a.trips, b = p.decode(depot, path)
		if b == nil && !p.overEvents() {
			b, a.faultAt = p.Fit(depot, a.trips)
		}
		if improves(b, p.prices) {
			return b
		}
		failed = append(failed, a)
	}
	switch p.Pricing {
	case TYenMD1:
		for k := range failed {
			for range p.DMax {
				if b := p.drop(depot, &failed[k]); b != nil {
					return b
				}
			}
		}
	case TYenMD2:
		for range p.DMax {
			for k := range failed {
				if b := p.drop(depot, &failed[k]); b != nil {
					return b
				}
			}
		}
	}
	return nil
}

// decode gives the trips of a path, and its block if the battery lasts with its events.
func (p *pathPricer) decode(depot int, path []int32) (trips []int, b *events.Block) {
	var sessions []events.Session
	first, last := core.None, core.None
	for _, v := range path[1:] {
		s := p.vertices[v]
		if s.event != core.None {
			last = s.event
			if first == core.None {
				first = last
			}
			continue
		}
		if first != core.None {
			end := p.Events[last].End
			if s.trip != core.None {
				end = min(end, p.Departure(p.Events[last].Charger, s.trip))
			}
			sessions, first = append(sessions, p.Session(len(trips), first, end)), core.None
		}
		if s.trip != core.None {
			trips = append(trips, s.trip)
		}
	}
	return trips, p.Block(depot, trips, sessions)
}

// drop removes the trip at fault from a path and tries to charge the rest (figure 4.7).
// It gives the block if its reduced cost is negative.
func (p *pathPricer) drop(depot int, a *failedPath) *events.Block {
	if a.faultAt == core.None || len(a.trips) < 2 {
		return nil
	}
	a.trips = slices.Delete(a.trips, a.faultAt, a.faultAt+1)
	var b *events.Block
	b, a.faultAt = p.Fit(depot, a.trips)
	if improves(b, p.prices) {
		return b
	}
	a.faultAt = min(a.faultAt, len(a.trips)-1)
	return nil
}
