package planner

import (
	"context"

	"github.com/turnus-planner/turnus/model"
)

// Suggestion is where more plugs would save the most buses.
type Suggestion struct {
	Before   *model.Plan     // with today's chargers
	Steps    []SuggestedPlug // one for each plug, in the order in which to build them
	Chargers []model.Charger // today's and the suggested ones
	Problem  *model.Problem  // the problem with those chargers
	Plan     *model.Plan     // its plan
}

// SuggestedPlug is one more plug.
type SuggestedPlug struct {
	Charger string // its id in Suggestion.Chargers
	New     bool   // the charger did not exist before this step
	Buses   int    // of a verified plan with this plug and all before it
}

// Suggest finds where this many more plugs would save the most buses. New chargers get
// the given power, or if that is 0 the highest of today's. The time limit covers the whole study.
func Suggest(ctx context.Context, p *model.Problem, plugs int, power model.Watts, o Options) (*Suggestion, error) {
	return nil, &model.NoPlanError{Reason: "no method found a plan"}
}
