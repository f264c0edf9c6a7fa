package serve

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// mostEscorts is how many trips may be put on each side of a hard one.
const mostEscorts = 4

// escorting is the search for trips that bring a bus to a hard trip and home again, such
// as one that ends at a charger too far from the depot to drive to.
type escorting struct {
	*bus
	reach  core.Reach
	taken  []bool
	effort int
	before map[[2]int]lead // by trip and the escorts allowed before it
	failed map[[2]int]model.WattHours
}

// lead is the fullest way to the start of a trip.
type lead struct {
	level model.WattHours
	trips []int
}

// escort gives a block that holds the chain, with as few other trips as it finds, or nil.
func (b *bus) escort(reach core.Reach, chain []int, taken []bool, effort int) []int {
	e := &escorting{b, reach, taken, effort, map[[2]int]lead{}, map[[2]int]model.WattHours{}}
	for total := 1; total <= 2*mostEscorts; total++ {
		for before := max(total-mostEscorts, 0); before <= min(total, mostEscorts); before++ {
			l := e.leadTo(chain[0], before)
			if after, ok := e.home(chain[len(chain)-1], b.through(chain, l.level), total-before); ok {
				return slices.Concat(l.trips, chain, after)
			}
		}
	}
	return nil
}

func (e *escorting) available(i int) bool {
	e.effort--
	t := &e.in.Trips[i]
	return !e.taken[i] && t.Prev == core.None && t.Next == core.None && e.in.Allows(e.depot, e.vehicle, i)
}

func (e *escorting) leadTo(j, escorts int) lead {
	if escorts == 0 {
		return lead{level: e.fromDepot(j)}
	}
	if known, ok := e.before[[2]int{j, escorts}]; ok {
		return known
	}
	usable := e.in.Vehicles[e.vehicle].Usable
	best, ceiling := e.leadTo(j, escorts-1), usable-e.reach.Since[e.in.Trips[j].From]
	for i := j - 1; i >= 0 && best.level < ceiling && e.effort > 0; i-- {
		if !e.available(i) || e.cross(i, j, e.run(i, max(usable-e.reach.Since[e.in.Trips[i].From], flat))) <= best.level {
			continue
		}
		l := e.leadTo(i, escorts-1)
		if level := e.cross(i, j, e.run(i, l.level)); level > best.level {
			best = lead{level, append(slices.Clone(l.trips), i)}
		}
	}
	e.before[[2]int{j, escorts}] = best
	return best
}

// home finds trips after trip i that get the bus back to its depot.
func (e *escorting) home(i int, level model.WattHours, escorts int) (trips []int, ok bool) {
	if level < e.reach.Until[e.in.Trips[i].To] {
		return nil, false
	}
	if e.finishes(i, level) {
		return nil, true
	}
	if failed, tried := e.failed[[2]int{i, escorts}]; escorts == 0 || tried && level <= failed {
		return nil, false
	}
	for j := i + 1; j < len(e.in.Trips) && e.effort > 0; j++ {
		if !e.available(j) {
			continue
		}
		if rest, ok := e.home(j, e.run(j, e.cross(i, j, level)), escorts-1); ok {
			return append([]int{j}, rest...), true
		}
	}
	e.failed[[2]int{i, escorts}] = level
	return nil, false
}
