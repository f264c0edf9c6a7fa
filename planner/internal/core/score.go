package core

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Score is what makes one valid schedule better than another, most important first.
type Score struct {
	Fleet       int // Buses, or 0 where the fleet is free
	Buses       int
	Changes     int          // connections of the kept blocks that are broken
	Diesel      model.Metres // service run by diesel buses
	BusCost     float64
	Cost        float64 // of running the plan, if that is the objective
	Deadhead    model.Metres
	Sessions    int
	LineChanges int
}

// Score adds up a schedule.
func (in *Instance) Score(s Schedule) Score {
	score := Score{Deadhead: in.DeadheadLength(s)}
	used := make([]int, len(in.Vehicles))
	var effort model.Effort
	for _, b := range s {
		if in.ByCost() {
			effort = effort.Plus(in.Effort(&b))
		}
		score.Buses++
		used[b.Vehicle]++
		for k, i := range b.Trips {
			if in.Vehicles[b.Vehicle].Diesel {
				score.Diesel += in.Trips[i].Length
			}
			if k > 0 && in.Trips[b.Trips[k-1]].Route != in.Trips[i].Route {
				score.LineChanges++
			}
		}
		for k, session := range b.Sessions {
			if in.BreaksKept(b.Gap(k)) {
				score.Changes++
			}
			if session.Charger != None && !in.isNight(&b, k) {
				score.Sessions++
			}
		}
	}
	if in.ByCost() {
		score.Cost = in.Rules.Prices().Of(effort) + in.Rules.Prices().Bus*float64(score.Buses)
	}
	if in.FreeFleet {
		return score
	}
	score.Fleet = score.Buses
	for k, n := range used {
		score.BusCost += float64(n) * in.Problem.Vehicles[k].Outlay()
	}
	return score
}

// Compare is negative when a is the better score.
func (a Score) Compare(b Score) int {
	return cmp.Or(cmp.Compare(a.Fleet, b.Fleet), cmp.Compare(a.Changes, b.Changes),
		cmp.Compare(a.Diesel, b.Diesel), cmp.Compare(a.BusCost, b.BusCost), cmp.Compare(a.Cost, b.Cost),
		cmp.Compare(a.Deadhead, b.Deadhead), cmp.Compare(a.Buses, b.Buses), cmp.Compare(a.Sessions, b.Sessions),
		cmp.Compare(a.LineChanges, b.LineChanges))
}

// Compare puts schedules in an arbitrary but fixed order, so that a tie in score is not
// decided by which thread came first.
func (s Schedule) Compare(other Schedule) int {
	return slices.CompareFunc(s, other, func(a, b Block) int {
		return cmp.Or(slices.Compare(a.Trips, b.Trips), a.Depot-b.Depot, a.Vehicle-b.Vehicle,
			slices.CompareFunc(a.Sessions, b.Sessions, func(x, y Session) int {
				return cmp.Or(x.Charger-y.Charger, x.Plug-y.Plug, x.Via-y.Via, cmp.Compare(x.Start, y.Start),
					cmp.Compare(x.End, y.End))
			}))
	})
}
