package planner

import (
	"context"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/bound"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

// Replanner plans the same trips again and again with other vehicles and chargers, each time from an earlier plan.
// It is much quicker than Solve, and proves nothing. It is safe for concurrent use.
type Replanner struct {
	unserved []model.Unserved
	without  map[string]bool
	near     core.Neighbours
}

// NewReplanner prepares for problems that differ from this one only in vehicles and chargers. The trips that its
// plan leaves out stay out.
func NewReplanner(ctx context.Context, p *model.Problem, plan *model.Plan) *Replanner {
	r := &Replanner{unserved: plan.Unserved, without: map[string]bool{}}
	for _, u := range plan.Unserved {
		r.without[u.Trip] = true
	}
	r.near = search.Neighbours(ctx, core.Compile(p, r.without))
	return r
}

// Attempt steers one call of Replan.
type Attempt struct {
	// Buses is the fleet that is tried first. Buses are added up to Most, or while that is easy taken out down to
	// Least.
	Least, Buses, Most int
	Moves              int64 // of the longest cooling
	Seed               uint64
}

// Replan gives a plan that has passed Verify, or nil, and the moves that it took. The plan has no bounds, and a
// night only under Rules.RequireNight. Solve completes it, if it is given as Options.Start.
func (r *Replanner) Replan(ctx context.Context, p *model.Problem, from *model.Plan, a Attempt) (*model.Plan, int64) {
	in := core.Compile(p, r.without)
	in.EndsFull = p.Rules.RequireNight
	found, moves := search.Adapt(ctx, in, r.near, in.ReadGiven(core.AsGiven(from.Blocks)).Schedule,
		search.Adaptation(a))
	if found == nil {
		return nil, moves
	}
	plan := &model.Plan{Blocks: in.Blocks(found), Unserved: r.unserved}
	if Verify(p, plan) != nil {
		return nil, moves
	}
	return plan, moves
}

// LeastPower is a proven bound on the power of all plugs together, if so many of the problem's buses are to run its
// trips and be full again within 24 hours. It is false if no power is enough.
func (r *Replanner) LeastPower(p *model.Problem) func(buses int) (model.Watts, bool) {
	return bound.LeastPower(core.Compile(p, r.without).Relaxed())
}
