package graph

import (
	"slices"
	"sync/atomic"

	"github.com/turnus-planner/turnus/model"
)

// Atlas is the part of a graph that the routes between some spots use. Searching it again
// gives their lines, so it grows with the roads and not with the square of the spots.
type Atlas struct {
	graph  *Graph
	spots  []Spot
	router *Router
}

// Line is the way between the spots with these indices, or nil if the atlas has none.
// It is not safe for concurrent use.
func (a *Atlas) Line(from, to int) []model.Point {
	if max(from, to) >= len(a.spots) {
		return nil
	}
	if a.router == nil {
		a.router = a.graph.Router()
	}
	if route := a.router.Search(a.spots[from], a.spots[to:to+1])[0]; route.Found {
		return a.router.Line(route)
	}
	return nil
}

// Tracks records the turns that routes take. It is safe for concurrent use.
type Tracks struct {
	graph *Graph
	taken []atomic.Bool // by turn
}

// Tracks makes an empty record.
func (g *Graph) Tracks() *Tracks { return &Tracks{g, make([]atomic.Bool, len(g.turns))} }

// Add records routes of the router's latest search.
func (t *Tracks) Add(r *Router, routes []Route) {
	seen := make([]bool, len(r.labels)) // the routes form a tree, so each branch is walked once
	for _, route := range routes {
		for s := route.last; s >= 0 && !seen[s]; s = r.labels[s].parent {
			seen[s] = true
			from := r.labels[s].parent
			if from < 0 {
				from = route.start.arc
			}
			k := slices.IndexFunc(t.graph.turnsFrom(from), func(t turn) bool { return t.to == s })
			t.taken[int(t.graph.first[from])+k].Store(true)
		}
	}
}

// Atlas keeps the recorded turns, and the segments that they and the spots lie on.
func (t *Tracks) Atlas(spots []Spot) *Atlas {
	g := t.graph
	needed := make([]bool, len(g.states))
	need := func(s int32) {
		arc := g.states[s].arc
		needed[s], needed[arc], needed[arc^1] = true, true, true
	}
	for from := range int32(len(g.states)) {
		for k := g.first[from]; k < g.first[from+1]; k++ {
			if t.taken[k].Load() {
				need(from)
				need(g.turns[k].to)
			}
		}
	}
	for _, spot := range spots {
		for _, a := range spot {
			need(a.arc)
		}
	}

	// Keeping the order keeps the two arcs of a segment side by side, ahead of the copies.
	small := &Graph{first: []int32{0}}
	index := make([]int32, len(g.states))
	for i, s := range g.states {
		if !needed[i] {
			continue
		}
		if i < 2*len(g.segments) && i%2 == 0 {
			small.segments = append(small.segments, g.segments[i/2])
		}
		index[i] = int32(len(small.states))
		small.states = append(small.states, state{arc: index[s.arc], cost: s.cost})
	}
	for from := range g.states {
		if !needed[from] {
			continue
		}
		for k := g.first[from]; k < g.first[from+1]; k++ {
			if t.taken[k].Load() {
				small.turns = append(small.turns, turn{index[g.turns[k].to], g.turns[k].seconds})
			}
		}
		small.first = append(small.first, int32(len(small.turns)))
	}
	atlas := &Atlas{graph: small}
	for _, spot := range spots {
		spot = slices.Clone(spot)
		for i := range spot {
			spot[i].arc = index[spot[i].arc]
		}
		atlas.spots = append(atlas.spots, spot)
	}
	return atlas
}
