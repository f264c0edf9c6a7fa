package core

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
)

// Compile makes the dense form of a problem that has passed the planner's checks.
// Trips whose ids are in without are left out.
func Compile(p *model.Problem, without map[string]bool) *Instance {
	r := p.Rules
	in := &Instance{Problem: p, Rules: r, Weights: weightsOf(r), MaxBlock: r.LongestBlock()}
	in.Restricted = len(p.Links)+len(p.Trusted) > 0 || p.HasLocks() || r.MaxWait > 0 ||
		r.MaxDeadheadTime > 0 || r.MaxDeadheadLength > 0
	dense := map[string]int{}
	place := func(id string) int {
		if _, ok := dense[id]; !ok {
			dense[id] = len(in.Places)
			at, _ := p.Deadheads.Index(id)
			in.Places = append(in.Places, at)
		}
		return dense[id]
	}
	for _, d := range p.Depots {
		kept := setOf(p.Vehicles, func(v model.Vehicle) bool { return permits(d.Vehicles, v.ID) })
		in.Depots = append(in.Depots, Depot{Place: place(d.ID), Capacity: orNoLimit(d.Capacity), Vehicles: kept})
	}
	for _, c := range p.Chargers {
		in.Chargers = append(in.Chargers, compileCharger(c, place(c.Place()), p))
	}
	in.addTrips(without, place)
	in.lockBlocks()
	in.splitGroups()
	for _, v := range p.Vehicles {
		in.Vehicles = append(in.Vehicles, in.compileVehicle(v))
	}
	in.findStopovers()
	in.findTerminals()
	in.findSites()
	in.orderTrips()
	in.IndexTrips()
	for k := range in.Vehicles {
		in.measureTrips(k)
	}
	return in
}

// IndexTrips must follow any change to the trips' times or places.
func (in *Instance) IndexTrips() {
	in.ends = make([]tripEnds, len(in.Trips))
	for i, t := range in.Trips {
		in.ends[i] = tripEnds{int32(t.Start), int32(min(t.Ready, Never)), int32(t.From), int32(t.To)}
	}
}

// permits reads a list of ids in which empty means all.
func permits(ids []string, id string) bool { return len(ids) == 0 || slices.Contains(ids, id) }

func setOf[T model.Depot | model.Vehicle](items []T, in func(T) bool) Set {
	var s Set
	for k, item := range items {
		if in(item) {
			s |= 1 << k
		}
	}
	return s
}

func orNoLimit(n int) int {
	if n == 0 {
		return math.MaxInt32
	}
	return n
}

func (in *Instance) addTrips(without map[string]bool, place func(string) int) {
	p := in.Problem
	listed := map[string]model.Route{}
	for _, route := range p.Routes {
		listed[route.ID] = route
	}
	ofRoute := map[string]Trip{} // what all trips of a route have in common
	groups := map[groupKey]int{}
	for k, t := range p.Trips {
		if without[t.ID] {
			continue
		}
		trip, known := ofRoute[t.Route]
		if !known {
			route := cmp.Or(listed[t.Route], model.Route{ID: t.Route})
			key := groupOf(route, p.Rules)
			if _, ok := groups[key]; !ok {
				groups[key] = len(groups)
			}
			trip = Trip{Route: len(in.routes), Group: groups[key], Prev: None, Next: None, RunsOn: None,
				ForbiddenUntil: -Never,
				Depots:         setOf(p.Depots, func(d model.Depot) bool { return permits(d.Routes, t.Route) }),
				Vehicles:       setOf(p.Vehicles, func(v model.Vehicle) bool { return permits(v.Routes, t.Route) })}
			ofRoute[t.Route], in.routes = trip, append(in.routes, route)
		}
		trip.Start, trip.End, trip.Ready = t.Start, t.End, t.End+p.Rules.LayoverAfter(t)
		trip.From, trip.To, trip.Length, trip.Source = place(t.From), place(t.To), t.Length, k
		if in.Weights.Late > 0 {
			trip.Overruns, trip.lateRisks = t.Overruns, lateRisks(t.Overruns)
		}
		in.Trips = append(in.Trips, trip)
	}
}

func (in *Instance) compileVehicle(v model.Vehicle) Vehicle {
	n := len(in.Places)
	out := Vehicle{Diesel: v.Diesel, Usable: v.Full() - v.Reserve(), Count: orNoLimit(v.Count),
		deadheads: make([]packedDeadhead, n*n), places: n, Rates: make([][]*Rate, len(in.Chargers))}
	if energy.Varies(in.Problem, v) {
		out.Meter = energy.NewMeter(v, in.Problem.Temperatures)
	}
	for a, from := range in.Places {
		for b, to := range in.Places {
			d := in.Problem.Deadheads.At(from, to)
			least := v.DeadheadEnergy(d)
			if out.Meter != nil {
				least += out.Meter.LeastClimate(d.Time)
				out.drives = append(out.drives, packDrive(out.Meter.Deadhead(d, 0, 0), d.Hills, out.Usable))
			}
			out.deadheads[a*n+b] = packedDeadhead{time: int32(min(d.Time, Never)), length: int32(d.Length),
				energy: int32(min(least, math.MaxInt32))}
		}
	}
	byPower := map[model.Watts]*Rate{}
	for k, c := range in.Chargers {
		if v.Diesel || !permits(v.Chargers, in.Problem.Chargers[k].ID) {
			continue
		}
		for _, power := range c.Plugs {
			if byPower[power] == nil {
				byPower[power] = newRate(v, power, in.Rules.ConnectTime)
			}
			out.Rates[k] = append(out.Rates[k], byPower[power])
		}
	}
	return out
}

func (in *Instance) findStopovers() {
	v, n := &in.Vehicles[0], len(in.Places)
	in.atDepot = make([]bool, n)
	for _, d := range in.Depots {
		for p := range n {
			there, back := v.Deadhead(p, d.Place), v.Deadhead(d.Place, p)
			in.atDepot[p] = in.atDepot[p] || p == d.Place || there.Time+back.Time == 0 && there.Length+back.Length == 0
		}
		if in.Rules.MaxWait > 0 || in.ByCost() || len(in.Problem.Terminals) > 0 {
			in.stopovers = append(in.stopovers, d.Place)
		}
	}
	for _, c := range in.Chargers {
		in.stopovers = append(in.stopovers, c.Place)
	}
	slices.Sort(in.stopovers)
	in.stopovers = slices.Compact(in.stopovers)
	for a := range n {
		for b := range n {
			least := Never
			if in.deadheadAllowed(a, b) {
				least = v.Deadhead(a, b).Time
			}
			for _, s := range in.stopovers {
				if t := v.Deadhead(a, s).Time + v.Deadhead(s, b).Time; t < least && in.DeadheadsAllowed(a, s, b) {
					least = t
				}
			}
			v.deadheads[a*n+b].fastest = int32(least)
		}
	}
}
