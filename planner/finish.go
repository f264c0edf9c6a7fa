package planner

import (
	"context"
	"fmt"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

// plan spells out a schedule with what is known of it while solving goes on.
func (r *solving) plan(s core.Schedule) *model.Plan {
	bounds, _ := r.fleetBounds(len(s))
	r.mu.Lock()
	defer r.mu.Unlock()
	return &model.Plan{
		Blocks:   r.in.Blocks(s),
		Unserved: r.unserved,
		Bounds:   bounds,
		Solving: model.Solving{Method: string(r.options.Method), Elapsed: time.Since(r.began),
			TimeToFleet: r.timeToFleet, FoundBy: r.incumbent.FoundBy(), Stopped: model.StopInterrupted},
	}
}

// finish completes the best plan and verifies it.
func (r *solving) finish(ctx context.Context) (*model.Plan, error) {
	best, _ := r.incumbent.Best()
	best = search.Retime(r.in, best)
	plan := r.plan(best)
	refining, cancel := r.within(ctx, min(r.options.TimeLimit, time.Since(r.began))+grace/4)
	defer cancel()
	r.finishBounds(refining, plan)
	r.noteMixedBlocks(best)
	plan.Reduction, plan.Notices = r.reduction, r.notices.List()
	plan.Limits = explain(r.in, plan, r.shortfalls)
	if r.options.asGiven {
		plan.Limits.Summary = "The blocks are as they were given, and only their charging was planned."
	}
	if len(r.options.Keep) > 0 {
		plan.Changes = listChanges(r.in, r.options.Keep, best)
	}

	retiming, cancelNight := r.within(ctx, r.options.TimeLimit+grace)
	defer cancelNight()
	plan, err := r.planNight(retiming, plan)
	if err != nil {
		return nil, err
	}
	r.solving.TimeToFleet, r.solving.Elapsed = r.timeToFleet, time.Since(r.began)
	r.solving.FoundBy = r.incumbent.FoundBy()
	plan.Solving = r.solving
	if err := Verify(r.problem, plan); err != nil {
		return nil, fmt.Errorf("method %s made a mistake: %w", r.options.Method, err)
	}
	return plan, nil
}
