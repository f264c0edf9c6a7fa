package core

import (
	"math"

	"github.com/turnus-planner/turnus/model"
)

// Weights are the prices of the second objective, in units of about a metre of empty running.
type Weights struct {
	Metre, Second, LineChange, Session, Late float64
	Unit                                     float64 // money for one unit; 0 under the distance objective
}

// Under the distance objective the search weighs what the score only uses to break ties.
const distanceLineChange, distanceSession = 15, 40

// typicalSpeed, in km/h, only sets the size of a unit.
const typicalSpeed = 25

func weightsOf(r model.Rules) Weights {
	if !r.ByCost() {
		return Weights{Metre: 1, LineChange: distanceLineChange, Session: distanceSession}
	}
	c := r.Prices()
	// A change of line or a stop must stay within reach of the temperatures, whatever else is free.
	unit := max((c.Km+c.Hour/typicalSpeed)/1000, (c.LineChange+c.Charge)/10_000, 1e-9)
	return Weights{c.Km / 1000 / unit, c.Hour / 3600 / unit, c.LineChange / unit, c.Charge / unit,
		c.Late / unit, unit}
}

// ByCost tells whether the objective is cost, and not distance.
func (in *Instance) ByCost() bool { return in.Weights.Unit > 0 }

// AtDepot tells whether a place is a depot, or no distance from one.
func (in *Instance) AtDepot(place int) bool { return in.atDepot[place] }

// WayCost is what crossing a gap by one way costs under the cost objective, without a session and
// without knock-on delays. via may be None or Direct, and i or j None for the depot.
func (in *Instance) WayCost(depot, i, via, j int) float64 {
	from, to := in.Ends(depot, i, j)
	d, w := in.Vehicles[0].DeadheadVia(from, via, to), &in.Weights
	cost, idle := w.Metre*float64(d.Length), d.Time
	if i == None {
		return cost + w.Second*float64(idle)
	}
	a := &in.Trips[i]
	if !in.atDepot[from] {
		idle += in.ReadyFor(i, j) - a.End
	}
	if j == None {
		return cost + w.Second*float64(idle)
	}
	b := &in.Trips[j]
	if a.lateRisks != nil {
		cost += w.Late * a.LateRisk(b.Start-a.End-d.Time)
	}
	if in.atDepot[from] || in.atDepot[to] || via >= 0 && in.atDepot[via] {
		return cost + w.Second*float64(min(idle, b.Start-a.End))
	}
	if a.Route != b.Route {
		cost += w.LineChange
	}
	return cost + w.Second*float64(b.Start-a.End)
}

// SessionIdle is how much longer a session keeps a bus away from a depot than passing its
// charger would.
func (in *Instance) SessionIdle(depot, i, charger, j int, session model.Window) model.Seconds {
	from, to := in.Ends(depot, i, j)
	at, v := in.SessionPlace(depot, charger, j), &in.Vehicles[0]
	switch {
	case in.atDepot[at] || !in.atDepot[from] && !in.atDepot[to]:
		return 0
	case !in.atDepot[from]:
		return max(session.End-in.ReadyFor(i, j)-v.Deadhead(from, at).Time, 0)
	case !in.atDepot[to]:
		return in.Trips[j].Start - v.Deadhead(at, to).Time - session.Start
	}
	return session.End - session.Start
}

// cheapestVia is the way between two trips that costs least: directly or by a depot. fallback is
// one that is allowed.
func (in *Instance) cheapestVia(i, fallback, j int) int {
	best, least := fallback, math.Inf(1)
	for _, d := range in.Depots {
		if d.Place == fallback || !in.connectsVia(i, d.Place, j) {
			continue
		}
		if math.IsInf(least, 1) {
			least = in.WayCost(0, i, fallback, j)
		}
		if cost := in.WayCost(0, i, d.Place, j); cost < least {
			best, least = d.Place, cost
		}
	}
	return best
}

// LeastCost is that of the cheapest way between two trips that can follow each other, by any
// stopover. No plan pays less for that gap.
func (in *Instance) LeastCost(i, j int) float64 {
	least := math.Inf(1)
	if in.connectsVia(i, None, j) {
		least = in.WayCost(0, i, None, j)
	}
	for _, via := range in.stopovers {
		if in.connectsVia(i, via, j) {
			least = min(least, in.WayCost(0, i, via, j))
		}
	}
	return least
}

// Effort adds up what a block spends beside its trips.
func (in *Instance) Effort(b *Block) (e model.Effort) {
	v := &in.Vehicles[b.Vehicle]
	if in.Weights.Late > 0 {
		e.LateStarts = in.lateStarts(b)
	}
	for k, s := range b.Sessions {
		i, j := b.Gap(k)
		from, via, to := in.GapPlaces(b, k)
		leave, onward := in.gapTimes(b.Depot, i, s, j)
		e.Deadhead += v.DeadheadVia(from, via, to).Length
		start, end := leave, leave+v.Deadhead(from, to).Time
		if via != None {
			end = onward + v.Deadhead(via, to).Time
		}
		if i != None && !in.atDepot[from] {
			start = in.Trips[i].End
		}
		if j != None && (!in.atDepot[to] || end > in.Trips[j].Start) {
			end = in.Trips[j].Start
		}
		e.Idle += end - start
		byDepot := via != None && in.atDepot[via]
		if byDepot {
			e.Idle -= onward - leave - v.Deadhead(from, via).Time
		}
		if !byDepot && !in.atDepot[from] && !in.atDepot[to] && in.Trips[i].Route != in.Trips[j].Route {
			e.LineChanges++
		}
		if s.Charger != None && !in.isNight(b, k) {
			e.Charges++
		}
	}
	return e
}
