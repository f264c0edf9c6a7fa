package planner

import (
	"context"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

// firstPlanForFreeFleet gives the incumbent a plan with the fleet that is best for diesel buses,
// or as few more as batteries need. That may take half of the time, or all if it has no plan by then.
func (r *solving) firstPlanForFreeFleet(ctx, first context.Context, job search.Job) {
	in := job.Instance
	job.Instance = new(*in)
	job.Instance.FreeFleet = false
	job.Incumbent = sideIncumbent(job.Incumbent, job.Instance, unchanged)
	job.Optimal, job.Polish, job.BoundSecond = func(core.Score) bool { return true }, false, nil
	if raise := job.RaiseBound; raise != nil {
		job.RaiseBound = func(ctx context.Context, propose func(core.Schedule)) {
			raise(ctx, propose)
			job.Incumbent.RaiseBound(r.incumbent.BoundWithSource())
		}
	}
	var busPrice float64
	if r.in.ByCost() {
		busPrice = r.in.Rules.Prices().Bus / r.in.Weights.Unit
	}
	blocks, err := flow.Cheapest(first, in, busPrice, r.in.MaxFleet())
	if err == nil && len(blocks) <= r.in.MaxFleet() {
		job.Diesel = blocks
		job.Incumbent.RaiseBound(len(blocks), model.BoundDiesel)
	}
	if _, limited := ctx.Deadline(); limited {
		half, cancel := halfOf(ctx)
		defer cancel()
		r.noteFailure(search.Run(half, job).Failure)
	}
	if best, _ := job.Incumbent.Best(); best == nil {
		r.noteFailure(search.Run(ctx, job).Failure)
	}
}
