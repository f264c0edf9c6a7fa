// Package planner finds the fewest buses that can run a day's trips, with their charging,
// and bounds how far from the best possible that is. A model.Problem goes in and a
// verified model.Plan comes out; it knows nothing of files, SQL, GTFS or maps.
package planner

import (
	"context"

	"github.com/turnus-planner/turnus/model"
)

// Solve plans a problem.
func Solve(ctx context.Context, p *model.Problem, o Options) (*model.Plan, error) {
	if err := checkProblem(p); err != nil {
		return nil, err
	}
	return nil, &model.NoPlanError{Reason: "no method found a plan"}
}

// Audit fits the best charging around given blocks and says which of them work.
func Audit(ctx context.Context, p *model.Problem, blocks []model.GivenBlock, o Options) (*model.Audit, error) {
	return nil, &model.NoPlanError{Reason: "no method found a plan"}
}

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
