// Package delays estimates how much time each trip loses on the way. Trips and their observed times go in, and
// a model.Overruns for each trip comes out.
//
// A trip that was seen on twenty days says little about its worst day, and one that was never seen says nothing.
// So each borrows from wider pools: its route and direction at that hour, at any hour, its route, and all trips.
package delays

import (
	"math"
	"slices"
	"sync"

	"github.com/turnus-planner/turnus/model"
)

// Overruns are counted in whole minutes within these limits.
const least, most = -30, 90

// A plan seeks out the connections that look safest, so it is misled by any estimate that is too low by chance. These
// figures gave the fewest late starts on weeks that were left out; half or twice as much does nearly as well.
const (
	// An estimate counts as so many observations beside those of a narrower pool, and of the trip itself.
	borrowedByPool, borrowedByTrip = 150, 12
	neighbourHour                  = 0.5 // the weight of an observation in the hours before and after its own
	// The kernel's width, in minutes, is leastWidth and widthGrowth for each minute of the overrun.
	leastWidth, widthGrowth = 0.65, 0.135
)

// kernel spreads each overrun over its neighbours, with a Laplace density. The tails thus reach beyond what was seen.
var kernel = sync.OnceValue(func() *[len(counts{})]counts {
	var spread [len(counts{})]counts
	for k := range spread {
		width, sum := leastWidth+widthGrowth*math.Abs(float64(k+least)), 0.0
		for j := range spread[k] {
			spread[k][j] = math.Exp(-math.Abs(float64(j-k)) / width)
			sum += spread[k][j]
		}
		for j := range spread[k] {
			spread[k][j] /= sum
		}
	}
	return &spread
})

func (c *counts) smoothed() (out counts) {
	for k, chance := range c {
		for j := 0; j < len(out) && chance > 0; j++ {
			out[j] += chance * kernel()[k][j]
		}
	}
	return out
}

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
	if len(e.pools) == 0 {
		return nil
	}
	weights := [...]float64{0, borrowedByPool, borrowedByPool, borrowedByPool, borrowedByTrip} // of the estimate so far
	for level, p := range poolsOf(t) {
		seen, weight := e.pools[p], weights[level]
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
	}
	if slices.Max(chances[:]) < 1 { // where every observation is the same, there is nothing to smooth
		chances = chances.smoothed()
	}
	first, last := 0, len(chances)-1
	for ; chances[first] < rare; first++ {
		chances[first+1] += chances[first]
	}
	for ; chances[last] < rare; last-- {
		chances[last-1] += chances[last]
	}
	return &model.Overruns{Least: least + first, Chances: slices.Clone(chances[first : last+1])}
}
