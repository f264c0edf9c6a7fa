package graph

import (
	"math"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
)

// Segments is the number of stretches of road in the subgraph.
func (a *RouteSubgraph) Segments() int { return len(a.graph.segments) }

// Segment gives one of them, and whether it is in a tunnel or on a bridge. A subgraph that was stored has
// forgotten that.
func (a *RouteSubgraph) Segment(k int) (polyline []model.Point, offGround bool) {
	return a.graph.segments[k].polyline, a.graph.segments[k].offGround
}

// Piece is the part of a segment that a route drives, from one fraction of its length to another. The second is
// the lower if the route drives against the segment's polyline.
type Piece struct {
	Segment  int
	From, To float32
}

// Graph is what the routers of Courses are made from.
func (a *RouteSubgraph) Graph() *Graph { return a.graph }

// Courses finds the routes from one location to those that are wanted. The pieces last until the next visit.
func (a *RouteSubgraph) Courses(r *Router, from int, wanted func(to int) bool, visit func(to int, course []Piece)) {
	targets := make([]Location, len(a.locations))
	for to, location := range a.locations {
		if wanted(to) {
			targets[to] = location
		}
	}
	var course []Piece
	for to, route := range r.Search(a.locations[from], targets) {
		if !route.Found {
			continue
		}
		course = course[:0]
		states := r.states(route)
		for k, s := range states {
			arc, piece := a.graph.states[s].arc, Piece{To: 1}
			if k == 0 {
				piece.From = float32(route.start.fraction())
			}
			if k == len(states)-1 {
				piece.To = float32(route.end.fraction())
			}
			if piece.Segment = int(arc / 2); arc%2 == 1 {
				piece.From, piece.To = 1-piece.From, 1-piece.To
			}
			course = append(course, piece)
		}
		visit(to, course)
	}
}

// Structures tells which parts of a drawn line are in a tunnel or on a bridge. It is safe for concurrent use.
type Structures struct {
	graph       *Graph
	raised, all *geo.Grid
}

// A line follows a road if it is within matchMetres of it, and the cosine of the angle between them is at
// least matchCosine.
const matchMetres, matchCosine = 20, 0.8

// Structures indexes the tunnels and bridges of a snapper's graph.
func (s *Snapper) Structures() *Structures {
	st := &Structures{s.graph, geo.NewGrid(cellDegrees), s.grid}
	for k, seg := range s.graph.segments {
		if seg.offGround {
			index(st.raised, seg.polyline, k)
		}
	}
	return st
}

// OffGround tells whether the nearest road to p that runs towards q, or from there, is a tunnel or a bridge.
func (st *Structures) OffGround(p, q model.Point) bool {
	nearest := func(grid *geo.Grid) (metres float64, offGround bool) {
		metres = matchMetres
		east, north := geo.Offset(p, q)
		// A segment is indexed at points up to a cell apart.
		reach := matchMetres/geo.RoadMetresPerDegree/geo.LonScale(p.Lat) + cellDegrees/2
		for k := range grid.Around(p, reach, reach) {
			seg := &st.graph.segments[k]
			if d := distanceAlongside(seg.polyline, p, east, north); d < metres {
				metres, offGround = d, seg.offGround
			}
		}
		return metres, offGround
	}
	if _, near := nearest(st.raised); !near {
		return false
	}
	_, offGround := nearest(st.all)
	return offGround
}

// distanceAlongside is that from p to the parts of a polyline that run about in a direction, or against it.
func distanceAlongside(polyline []model.Point, p model.Point, east, north float64) float64 {
	least, scale := math.Inf(1), geo.RoadMetresPerDegree*geo.LonScale(p.Lat)
	offset := func(q model.Point) (x, y float64) {
		return (q.Lon - p.Lon) * scale, (q.Lat - p.Lat) * geo.RoadMetresPerDegree
	}
	x, y := offset(polyline[0])
	for _, q := range polyline[1:] {
		nextX, nextY := offset(q)
		dx, dy := nextX-x, nextY-y
		size, along := dx*dx+dy*dy, dx*east+dy*north
		if size > 0 && along*along >= matchCosine*matchCosine*size*(east*east+north*north) {
			t := min(max(-(x*dx+y*dy)/size, 0), 1)
			least = min(least, (x+t*dx)*(x+t*dx)+(y+t*dy)*(y+t*dy))
		}
		x, y = nextX, nextY
	}
	return math.Sqrt(least)
}
