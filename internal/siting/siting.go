// Package siting says where chargers might pay. A problem and a plan go in, and its terminals come out, those
// first at which the plan's buses stand the longest.
package siting

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
)

// Standing is how long buses stand at each place before a trip. Every departure counts for a little, since a
// new plan can make time there.
func Standing(plan *model.Plan) map[string]model.Seconds {
	standing := map[string]model.Seconds{}
	for _, b := range plan.Blocks {
		var arrived model.Seconds
		for _, s := range b.Steps {
			if s.Kind == model.StepTrip {
				standing[s.From] += min(s.Start-arrived, model.Hour) + 2*model.Minute
			}
			if s.Kind == model.StepTrip || s.Length > 0 || s.Kind == model.StepPullOut {
				arrived = s.End
			}
		}
	}
	return standing
}

// Terminal is a place with those that are no distance from it, such as the platforms of a station.
type Terminal struct {
	model.Place
	Standing model.Seconds
}

// Terminals ranks the places by standing time. Each stands for those beside it that have less.
func Terminals(p *model.Problem, standing map[string]model.Seconds) (terminals []Terminal) {
	places := slices.DeleteFunc(slices.Clone(p.Deadheads.Places()),
		func(t model.Place) bool { return standing[t.ID] == 0 })
	slices.SortStableFunc(places, func(a, b model.Place) int { return cmp.Compare(standing[b.ID], standing[a.ID]) })
	for _, place := range places {
		k := slices.IndexFunc(terminals, func(t Terminal) bool { return economics.SamePlace(p, t.ID, place.ID) })
		if k < 0 {
			k, terminals = len(terminals), append(terminals, Terminal{Place: place})
		}
		terminals[k].Standing += standing[place.ID]
	}
	slices.SortStableFunc(terminals, func(a, b Terminal) int { return cmp.Compare(b.Standing, a.Standing) })
	return terminals
}

// NewCharger is one without plugs at a place, with an id that no other has.
func NewCharger(at model.Place, others []model.Charger) model.Charger {
	c := model.Charger{ID: "new-" + at.ID, Name: at.Name, At: at.ID, Point: at.Point}
	for slices.ContainsFunc(others, func(other model.Charger) bool { return other.ID == c.ID }) {
		c.ID += "+"
	}
	return c
}
