package profile

import "github.com/turnus-planner/turnus/model"

// The waypoints are found for a bus that gains energy on descents steeper than breakEven, and pays climbCost times
// as much for a climb as it gets back. Real buses need steeper descents, so they have their extremes near these.
const breakEven, climbCost = 0.025, 1.3

// point is a place on the road, with the climb and descent up to it.
type point struct {
	index          int
	climb, descent float32
}

// extremes finds the points at which a figure is highest and lowest.
type extremes struct {
	high, low       point
	highest, lowest float32
}

func (e *extremes) see(p point, figure float32) {
	if figure > e.highest {
		e.high, e.highest = p, figure
	} else if figure < e.lowest {
		e.low, e.lowest = p, figure
	}
}

// summarise follows the heights with some play, and adds up the climb and the descent.
func summarise(heights []float32, step float32, from, to model.Height) (h model.Hills) {
	var at point
	var use, land extremes
	used := func() float32 { return breakEven*step*float32(at.index) + climbCost*at.climb - at.descent }
	road, last := heights[0], len(heights)-1
	for at.index = 1; at.index < last; at.index++ {
		if rise := heights[at.index] - play - road; rise > 0 {
			at.climb, road = at.climb+rise, road+rise
		} else if fall := road - heights[at.index] - play; fall > 0 {
			at.descent, road = at.descent+fall, road-fall
		}
		use.see(at, used())
		land.see(at, at.climb-at.descent)
	}
	at.climb, at.descent = at.climb+max(heights[last]-road, 0), at.descent+max(road-heights[last], 0)
	h.Climb = max(model.Height(at.climb+0.5), to-from, 0)
	h.Descent = h.Climb - (to - from)

	// Where that bus has its extremes at the ends, one that recovers more may have them at the land's.
	top, foot := use.high, use.low
	if use.highest <= max(used(), 0) {
		if top = land.high; land.highest <= float32(to-from) {
			top = point{}
		}
	}
	if use.lowest >= min(used(), 0) {
		if foot = land.low; land.lowest >= float32(to-from) {
			foot = point{}
		}
	}
	if foot.index < top.index {
		top, foot = foot, top
	}
	for k, p := range [...]point{top, foot} {
		h.Waypoints[k] = model.Waypoint{Permille: int32(1000 * p.index / last),
			Climb: min(model.Height(p.climb+0.5), h.Climb), Descent: min(model.Height(p.descent+0.5), h.Descent)}
	}
	return h
}
