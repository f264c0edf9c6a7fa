// Package delays estimates how much time each trip loses on the way. Trips and their observed times go in, and
// a model.Overruns for each trip comes out.
//
// A trip that was seen on twenty days says little about its worst day, and one that was never seen says nothing.
// So each borrows from wider pools: its route and direction at that hour, at any hour, its route, and all trips.
package delays

import (
	"math"

	"github.com/turnus-planner/turnus/model"
)

// Overruns are counted in whole minutes within these limits.
const least, most = -30, 90

// borrowed is how many observations a pool's estimate counts as, beside those of the narrower pool or the trip.
// neighbourHour is the weight of an observation in the hours before and after its own.
const borrowed, neighbourHour = 8, 0.5

// rare is the chance at each end of an estimate that is moved inwards, so that the search has fewer to follow.
const rare = 2e-4

// counts are observations by their overrun, or chances.
type counts [most - least + 1]float64

// pool names some trips. Fields that are empty are not told apart.
type pool struct {
	trip, route, from, to string
	hour                  int
}

const anyHour = math.MinInt

// poolsOf lists those of a trip, the widest first. Its terminals stand for its direction.
func poolsOf(t *model.Trip) [5]pool {
	direction := pool{route: t.Route, from: t.From, to: t.To, hour: anyHour}
	atHour := direction
	atHour.hour = int(t.Start / model.Hour)
	return [...]pool{{hour: anyHour}, {route: t.Route, hour: anyHour}, direction, atHour, {trip: t.ID}}
}

// Estimates holds the pools.
type Estimates struct{ pools map[pool]*counts }

// Pool counts the observations of the trips of some days.
func Pool(days []model.Day, observed []model.ObservedTrip) Estimates {
	trips := map[string]*model.Trip{}
	for _, day := range days {
		for k := range day.Trips {
			trips[day.Trips[k].ID] = &day.Trips[k]
		}
	}
	e := Estimates{map[pool]*counts{}}
	for _, o := range observed {
		t := trips[o.Trip]
		if t == nil {
			continue
		}
		minutes := int(math.Ceil(float64(o.Overrun(*t)) / float64(model.Minute)))
		add := func(p pool, weight float64) {
			if e.pools[p] == nil {
				e.pools[p] = new(counts)
			}
			e.pools[p][min(max(minutes, least), most)-least] += weight
		}
		pools := poolsOf(t)
		for _, p := range pools {
			add(p, 1)
		}
		for _, step := range [...]int{-1, 1} {
			neighbour := pools[3]
			neighbour.hour += step
			add(neighbour, neighbourHour)
		}
	}
	return e
}

// Of is the estimate for a trip, or nil if nothing at all was observed.
func (e Estimates) Of(t *model.Trip) *model.Overruns {
	var chances counts
	weight := 0.0 // of the estimate so far
	for _, p := range poolsOf(t) {
		seen := e.pools[p]
		if seen == nil {
			continue
		}
		total := weight
		for _, n := range seen {
			total += n
		}
		for k, n := range seen {
			chances[k] = (n + weight*chances[k]) / total
		}
		weight = borrowed
	}
	if weight == 0 {
		return nil
	}
	first, last := 0, len(chances)-1
	for ; chances[first] < rare; first++ {
		chances[first+1] += chances[first]
	}
	for ; chances[last] < rare; last-- {
		chances[last-1] += chances[last]
	}
	return &model.Overruns{Least: least + first, Chances: append([]float64(nil), chances[first:last+1]...)}
}
