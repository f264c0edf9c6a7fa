// Package graph finds the fastest route between points on a road network. Plain arrays of
// roads go in; times, lengths and polylines come out. It knows nothing of OpenStreetMap or GTFS.
//
// Roads are cut at junctions into segments. An arc is a segment in one direction. The search
// runs over states: an arc, and as many of the arcs before it as a turn restriction can depend on.
package graph

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
)

// MissingNode stands in a way for a node that the map does not hold.
const MissingNode int32 = -1

// Roads is what a graph is made from.
type Roads struct {
	Points       []model.Point
	Ways         []Way
	Barriers     map[int32]Access // points that not everyone may pass
	Restrictions []Restriction
	Landings     []int32         // points at which a ferry calls
	Shores       [][]model.Point // the banks and courses of water, which no place is joined to a road across
	// Junctions says that the ways meet as real roads do, so turning takes time.
	Junctions bool
}

// Way is a road. Its pairs of figures are for driving with and against the order of its nodes.
type Way struct {
	Nodes       []int32    // indices into Roads.Points, or MissingNode
	Speed       [2]float64 // km/h; 0 if closed
	Access      [2]Access
	SnapPenalty float32 // metres added to its distance from a place, in snapping
	// Enclosed marks a road that cannot be joined from the side, such as a motorway. Only a place
	// that is right on it is snapped to it.
	Enclosed bool
	// OffGround marks a tunnel or a bridge, whose height is not that of the land.
	OffGround bool
	Rank      Rank
}

// Access says who may drive somewhere. The higher it is, the fewer may.
type Access uint8

// The kinds of access.
const (
	Public      Access = iota
	Destination        // only to reach or leave a place on it or beyond it, where no public road leads
	Private            // likewise, but it does not lead on to another network of public roads
	Closed
)

// Rank is a road's part in the network.
type Rank uint8

// The ranks.
const (
	Street Rank = iota
	Yard        // a service road or a track
	Main
)

// Restriction forbids going from one way to another or, if Only is set, doing anything else.
type Restriction struct {
	From, To int32 // indices into Roads.Ways
	ViaNode  int32 // read if there are no ViaWays
	ViaWays  []int32
	Only     bool
}

// Graph is a network that is ready to search. It is safe for concurrent use.
type Graph struct {
	segments []segment
	// states begins with one state for each arc: 2s along segment s, and 2s+1 against it.
	states []state
	// The turns out of state i are turns[first[i]:first[i+1]].
	first []int32
	turns []turn

	parts  []part // by arc
	shores [][]model.Point
}

type segment struct {
	polyline            []model.Point
	snapPenalty         float32
	enclosed, offGround bool
}

type state struct {
	arc             int32
	cost            uint32 // milliseconds times the cost factor; 0 if the arc is closed
	seconds, metres float32
}

type turn struct {
	to      int32
	seconds uint8
}

func (g *Graph) turnsFrom(s int32) []turn { return g.turns[g.first[s]:g.first[s+1]] }

// maxArcCost, about 75 hours, leaves room to add costs up in 32 bits.
const maxArcCost = 1 << 28

// A road that is not public counts as this many times slower in choosing a route, so that a bus
// leaves it soon, and as this many metres further from a place, which is seldom the one it is for.
const restrictedCostFactor, restrictedSnapPenalty = 10, 20

// New cuts roads into segments and works out the turns between them.
func New(roads *Roads) *Graph {
	b := &builder{Graph: &Graph{shores: roads.Shores}, roads: roads}
	b.cut()
	b.connect(b.bannedSequences())
	b.findParts()
	b.barThroughTraffic()
	return b.Graph
}

// builder holds what is needed only until the turns are known.
type builder struct {
	*Graph
	roads   *Roads
	head    []int32           // by arc: the point where it ends
	access  []Access          // by arc
	way     []int32           // by segment
	leaving map[int32][]int32 // by point: the open arcs that start there
	along   [][2]int32        // by way: its range of arcs
}

func (b *builder) cut() {
	visits := make([]uint8, len(b.roads.Points))
	for _, w := range b.roads.Ways {
		for _, n := range w.Nodes {
			if n != MissingNode {
				visits[n] = min(visits[n]+1, 2)
			}
		}
	}
	b.leaving = make(map[int32][]int32, len(b.roads.Ways))
	b.along = make([][2]int32, len(b.roads.Ways))
	for _, i := range b.roads.zOrder() {
		w := b.roads.Ways[i]
		before, start := len(b.states), 0
		for k, n := range w.Nodes {
			switch {
			case n == MissingNode:
				start = k + 1
			case k > start &&
				(k+1 == len(w.Nodes) || w.Nodes[k+1] == MissingNode || visits[n] > 1 || b.roads.Barriers[n] != Public):
				if k > start+1 || w.Nodes[start] != n { // not a node given twice in a row
					b.addSegment(i, w.Nodes[start:k+1])
				}
				start = k
			}
		}
		b.along[i] = [2]int32{int32(before), int32(len(b.states))}
	}
}

// zOrder orders the ways along a Z-order (Morton) curve, so that a search finds a road's neighbours
// in the processor's cache.
func (r *Roads) zOrder() []int32 {
	order, keys := make([]int32, len(r.Ways)), make([]uint64, len(r.Ways))
	for i, w := range r.Ways {
		order[i] = int32(i)
		if k := slices.IndexFunc(w.Nodes, func(n int32) bool { return n != MissingNode }); k >= 0 {
			c := geo.CellAt(r.Points[w.Nodes[k]], cellDegrees)
			for bit := range 16 {
				keys[i] |= uint64(c.Row>>bit&1)<<(2*bit) | uint64(c.Col>>bit&1)<<(2*bit+1)
			}
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
	return order
}

func (b *builder) addSegment(way int32, nodes []int32) {
	w := b.roads.Ways[way]
	polyline := make([]model.Point, len(nodes))
	for i, n := range nodes {
		polyline[i] = b.roads.Points[n]
	}
	metres := polylineMetres(polyline)
	ends := [2]int32{nodes[0], nodes[len(nodes)-1]}
	for _, end := range ends {
		if gate := b.roads.Barriers[end]; gate != Closed { // the road up to a gate leads nowhere else
			w.Access = [2]Access{max(w.Access[0], gate), max(w.Access[1], gate)}
		}
	}
	public := false
	for direction, kmh := range w.Speed {
		s := state{arc: int32(len(b.states)), metres: float32(metres)}
		if kmh > 0 {
			seconds := metres * 3.6 / kmh
			s.seconds = float32(seconds)
			if w.Access[direction] == Public {
				public = true
			} else {
				seconds *= restrictedCostFactor
			}
			s.cost = uint32(min(1+1000*seconds, maxArcCost))
			b.leaving[ends[direction]] = append(b.leaving[ends[direction]], s.arc)
		}
		b.states, b.head = append(b.states, s), append(b.head, ends[1-direction])
		b.access = append(b.access, w.Access[direction])
	}
	if !public {
		w.SnapPenalty += restrictedSnapPenalty
	}
	b.segments, b.way = append(b.segments, segment{polyline, w.SnapPenalty, w.Enclosed, w.OffGround}),
		append(b.way, way)
}

func polylineMetres(polyline []model.Point) float64 {
	metres := 0.0
	for i, p := range polyline[1:] {
		metres += polyline[i].MetresTo(p)
	}
	return metres
}
