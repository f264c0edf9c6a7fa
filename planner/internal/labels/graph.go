package labels

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// maxTrips limits labelling, whose graph grows with the square of the trips.
const maxTrips, maxPlugUse = 1000, 0.2

const arcsPerTrip = 200

// Suits tells whether labelling is worth its time: the instance is small, and a schedule
// for it uses under a fifth of the plug time of its day.
func Suits(in *core.Instance, s core.Schedule) bool {
	return len(in.Trips) <= maxTrips && s != nil && in.PlugUse(s) <= maxPlugUse
}

// Costs prices the gap between trips i and j, of which one may be None for the depot.
type Costs func(depot, vehicle, i, via, j int, length model.Metres, charges bool) float64

// Graph has an arc for every way in which one vehicle type can get from trip to trip. It is not safe
// for concurrent use.
type Graph struct {
	in                *core.Instance
	vehicle           int
	costs             Costs
	proof             bool      // it has every way through every gap
	into              [][]arc   // by trip, from other trips
	pullOuts, pullIns [][][]arc // by depot and trip
	labels            [][]label // by trip, at its end
}

// arc is one way through a gap: a bus that enters with at least needs leaves with its level
// plus change, or ceiling if that is less.
type arc struct {
	from, charger          int32 // either may be None
	via                    int32 // as in core.Session
	needs, change, ceiling int32 // Wh
	cost                   float64
}

// NewGraph builds the graph of a vehicle type. Without costs it is complete, as a bound needs.
// With them it keeps only the cheapest arcs from other trips to each trip.
func NewGraph(in *core.Instance, vehicle int, costs Costs) *Graph {
	return (&Graph{in: in, vehicle: vehicle, costs: costs, proof: costs == nil}).build()
}

// NewProofGraph builds the complete graph with the second objective as its costs, at no more than a plan pays.
func NewProofGraph(in *core.Instance, vehicle int) *Graph {
	costs := func(depot, _, i, via, j int, length model.Metres, charges bool) float64 {
		switch {
		case !in.ByCost():
			return float64(length)
		case charges:
			return in.WayCost(depot, i, via, j) + in.Weights.Session
		}
		return in.WayCost(depot, i, via, j)
	}
	return (&Graph{in: in, vehicle: vehicle, costs: costs, proof: true}).build()
}

func (g *Graph) build() *Graph {
	in, vehicle, n := g.in, g.vehicle, len(g.in.Trips)
	g.into, g.labels = make([][]arc, n), make([][]label, n)
	for range in.Depots {
		g.pullOuts, g.pullIns = append(g.pullOuts, make([][]arc, n)), append(g.pullIns, make([][]arc, n))
	}
	for j, t := range in.Trips {
		if !t.Vehicles.Has(vehicle) {
			continue
		}
		for depot := range in.Depots {
			if t.Prev == core.None {
				g.pullOuts[depot][j] = g.addArcs(nil, depot, core.None, in.DefaultVia(depot, core.None, j), j)
			}
			if t.Next == core.None {
				g.pullIns[depot][j] = g.addArcs(nil, depot, j, in.DefaultVia(depot, j, core.None), core.None)
			}
		}
		for i := j - 1; i >= 0; i-- {
			if _, ok := in.CanFollow(i, j); ok {
				g.into[j] = g.addArcs(g.into[j], 0, i, in.DefaultVia(0, i, j), j)
			}
		}
		if !g.proof {
			slices.SortStableFunc(g.into[j], func(a, b arc) int { return cmp.Compare(a.cost, b.cost) })
			g.into[j] = slices.Clone(g.into[j][:min(len(g.into[j]), arcsPerTrip)])
		}
	}
	return g
}

// addArcs appends the arcs through one gap that no other beats.
func (g *Graph) addArcs(list []arc, depot, i, usual, j int) []arc {
	in, v, first := g.in, &g.in.Vehicles[g.vehicle], len(list)
	from, to := in.Ends(depot, i, j)
	add := func(charger, via int, there, gain, back model.WattHours, length model.Metres) {
		if there > v.Usable || back > v.Usable {
			return
		}
		gain = min(gain, v.Usable)
		w := arc{int32(i), int32(charger), core.None, int32(max(there, there+back-gain)), int32(gain - there - back),
			int32(v.Usable - back), 0}
		if charger == core.None && via != usual {
			w.via = int32(via)
		}
		if g.costs != nil {
			w.cost = g.costs(depot, g.vehicle, i, via, j, length, charger != core.None)
		}
		beats := func(a, b arc) bool {
			return a.needs <= b.needs && a.change >= b.change && a.ceiling >= b.ceiling && a.cost <= b.cost
		}
		if !slices.ContainsFunc(list[first:], func(old arc) bool { return beats(old, w) }) {
			kept := slices.DeleteFunc(list[first:], func(old arc) bool { return beats(w, old) })
			list = append(list[:first+len(kept)], w)
		}
	}
	pass := func(via int) {
		d := v.DeadheadVia(from, via, to)
		add(core.None, via, 0, 0, d.Energy, d.Length)
	}
	if pass(usual); g.proof {
		// A bus may pass a charger without stopping.
		for _, via := range append([]int{core.Direct}, in.Stopovers()...) {
			if in.MayPass(depot, i, via, j) {
				pass(via)
			}
		}
	}
	for k, c := range in.Chargers {
		if stay, ok := in.Stay(depot, i, k, j); ok && v.Rates[k] != nil {
			gain := math.Floor(v.Rates[k][0].PerSecond() * float64(max(stay.Longest-in.Rules.ConnectTime, 0)))
			if g.proof {
				gain++ // a bound has to round up
			}
			there, back := v.Deadhead(from, c.Place), v.Deadhead(c.Place, to)
			add(k, c.Place, there.Energy, model.WattHours(gain), back.Energy, there.Length+back.Length)
		}
	}
	return list
}
