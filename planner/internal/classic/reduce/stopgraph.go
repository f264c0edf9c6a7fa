package reduce

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// stopGraph is the graph of consecutive stops, with what else is needed to find peripheral terminals.
type stopGraph struct {
	in *core.Instance
	// terminal gives for each of the instance's places the one that stands for all its platforms.
	terminal  []int
	toCharger []model.Metres // by place: the deadhead to the nearest charger
	said      map[int]bool   // by terminal: whether the user takes it for peripheral

	node       map[string]int // by stop id: its vertex in the graph of consecutive stops
	neighbours []map[int]bool // by vertex
}

func newStopGraph(in *core.Instance) *stopGraph {
	g := &stopGraph{in: in}
	g.joinPlatforms()
	first := map[int]int{}
	for place := range in.Places {
		node := g.node[in.PlaceID(place)]
		if _, ok := first[node]; !ok {
			first[node] = place
		}
		nearest := model.Metres(math.MaxInt64)
		for _, c := range in.Chargers {
			nearest = min(nearest, in.Vehicles[0].Deadhead(place, c.Place).Length)
		}
		g.terminal, g.toCharger = append(g.terminal, first[node]), append(g.toCharger, nearest)
	}
	g.said = map[int]bool{}
	for _, p := range in.Problem.Peripheral {
		if node, known := g.node[p.Stop]; known {
			if place, used := first[node]; used {
				g.said[place] = p.Peripheral
			}
		}
	}
	seen := map[int]bool{}
	for _, trip := range in.Trips {
		if stops := g.stopsOf(trip); stops == nil {
			g.connect(in.PlaceID(trip.From), in.PlaceID(trip.To))
		} else if pattern := in.Problem.Trips[trip.Source].Pattern; !seen[pattern] {
			seen[pattern] = true
			for k := 1; k < len(stops); k++ {
				g.connect(in.Problem.Stops[stops[k-1]].ID, in.Problem.Stops[stops[k]].ID)
			}
		}
	}
	return g
}

// stopsOf gives the stops of a trip, or nil if the problem has no pattern for it.
func (g *stopGraph) stopsOf(trip core.Trip) []int {
	p := g.in.Problem
	if k := p.Trips[trip.Source].Pattern; k >= 0 && k < len(p.Patterns) && len(p.Stops) > 0 {
		return p.Patterns[k].Stops
	}
	return nil
}

func (g *stopGraph) connect(from, to string) {
	if a, b := g.node[from], g.node[to]; a != b {
		g.neighbours[a][b], g.neighbours[b][a] = true, true
	}
}

// joinPlatforms makes one vertex of the stops of a station, and of each stop and those
// near it. Nearness is not passed on, or a street of close stops would become one place.
// Terminals are taken first, so that their platforms stay together.
func (g *stopGraph) joinPlatforms() {
	var stops []model.Stop
	for _, k := range g.in.Places {
		p := g.in.Problem.Deadheads.Places()[k]
		stops = append(stops, model.Stop{ID: p.ID, Parent: p.Parent, Point: p.Point})
	}
	stops = append(stops, g.in.Problem.Stops...)
	index := geo.NewStopIndex(stops)

	g.node = map[string]int{}
	station := map[string]int{}
	assign := func(s model.Stop, node int) {
		if _, done := g.node[s.ID]; done {
			return
		}
		if known, ok := station[s.Parent]; ok {
			node = known
		} else if s.Parent != "" {
			station[s.Parent] = node
		}
		g.node[s.ID] = node
	}
	for _, s := range stops {
		if _, done := g.node[s.ID]; done {
			continue
		}
		assign(s, len(g.neighbours))
		g.neighbours = append(g.neighbours, map[int]bool{})
		if s.Point == (model.Point{}) { // its position is not known
			continue
		}
		for near := range index.Within(s.Point, geo.SamePlaceMetres) {
			assign(near, g.node[s.ID])
		}
	}
}

// terminals marks the places at which a trip starts or ends and for which is holds.
func (g *stopGraph) terminals(is func(place int) bool) []bool {
	marked := make([]bool, len(g.in.Places))
	for _, trip := range g.in.Trips {
		marked[trip.From], marked[trip.To] = is(trip.From), is(trip.To)
	}
	return marked
}

// overrule adds and strikes out the terminals that the user has named, with all their platforms.
func (g *stopGraph) overrule(peripheral []bool) {
	copy(peripheral, g.terminals(func(place int) bool {
		if is, said := g.said[g.terminal[place]]; said {
			return is
		}
		return peripheral[place]
	}))
}

// degreeOne marks the terminals of degree one (section 4.3.1).
func (g *stopGraph) degreeOne() []bool {
	return g.terminals(func(place int) bool { return len(g.neighbours[g.node[g.in.PlaceID(place)]]) == 1 })
}

// peripheral marks the terminals that are far from the centre and serve few routes, which
// takes in those with a turning loop. Distances are measured against the median over all
// ends of trips, and the centre is the terminal nearest to all of them.
func (g *stopGraph) peripheral(degreeOne []bool) []bool {
	ends := make([]int, len(g.in.Places))
	routes := make([][]int, len(g.in.Places))
	for _, trip := range g.in.Trips {
		for _, place := range []int{trip.From, trip.To} {
			ends[place]++
			if at := g.terminal[place]; !slices.Contains(routes[at], trip.Route) {
				routes[at] = append(routes[at], trip.Route)
			}
		}
	}
	v := &g.in.Vehicles[0]
	centre, least := 0, model.Metres(math.MaxInt64)
	for place := range ends {
		var total model.Metres
		for other, n := range ends {
			total += model.Metres(n) * v.Deadhead(place, other).Length
		}
		if total < least {
			centre, least = place, total
		}
	}
	var distances []model.Metres
	for place, n := range ends {
		distances = append(distances, slices.Repeat([]model.Metres{v.Deadhead(centre, place).Length}, n)...)
	}
	slices.Sort(distances)
	return g.terminals(func(place int) bool {
		at := g.terminal[place]
		distance, median := float64(v.Deadhead(centre, at).Length), float64(distances[len(distances)/2])
		farEnd := degreeOne[place] && distance >= degreeOneDistance*median
		farAndQuiet := len(routes[at]) <= mostRoutes && distance >= otherDistance*median
		return at != g.terminal[centre] && (farEnd || farAndQuiet)
	})
}
