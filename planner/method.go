package planner

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/lp"
	"github.com/turnus-planner/turnus/planner/internal/search"
	"github.com/turnus-planner/turnus/planner/internal/serve"
)

// runMethod solves the instance, or its reduction, and leaves the outcome with the incumbent.
// first is the more patient context, for the work that a first plan needs.
func (r *solving) runMethod(ctx, first context.Context) error {
	o := r.options
	r.solving = model.Solving{Method: string(o.Method), Stopped: model.StopFinished}
	if len(r.in.Trips) == 0 {
		return nil
	}
	job := search.Job{Instance: r.in, Incumbent: r.incumbent, Diesel: r.dieselBlocks, SeedBlocks: r.hardTrips.Seeds,
		Neighbours: r.neighbours, Seed: o.Seed, Threads: o.Threads, Iterations: o.Iterations, Optimal: r.isOptimal,
		Gap: r.secondGap, Polish: o.Gap == 0 && !r.in.ByCost()}
	if o.Classic.Reduce != "" {
		if err := r.reduce(ctx, first, &job); err != nil {
			return err
		}
	}
	if o.Method != Auto && o.Method != Search {
		var err error
		r.solving.MethodBound, r.solving.Stopped, err = solveClassic(ctx, job.Instance, o,
			core.Run{Seed: o.Seed, Threads: o.Threads,
				Iterations: o.Iterations, LowerBound: r.incumbent.LowerBound(),
				Found: func(s core.Schedule) {
					// The dissertation's model has no longest block.
					if valid := search.SplitLongBlocks(job.Instance, s); valid != nil {
						job.Incumbent.Update(valid)
					}
				}})
		var input *model.InputError
		if best, _ := r.incumbent.Best(); best != nil && !errors.As(err, &input) {
			// The plan in hand is worth having, even if the method then ran out of memory or time.
			var none *model.NoPlanError
			if !errors.As(err, &none) {
				r.noteFailure(err)
			}
			r.solving.Stopped = cmp.Or(r.solving.Stopped, model.StopFinished)
			return nil
		}
		return err
	}
	if len(o.Keep) > 0 {
		r.keep(first, &job)
	}
	if o.Method == Auto {
		job.Recombine = lp.Available()
		job.RaiseBound = func(ctx context.Context, propose func(core.Schedule)) {
			r.tryBound(func() { r.raiseBound(ctx, r.ifGuiding(propose)) })
			job.Incumbent.RaiseBound(r.incumbent.BoundWithSource())
		}
		job.BoundSecond = func(ctx context.Context, propose func(core.Schedule)) {
			r.tryBound(func() { r.boundSecond(ctx, r.ifGuiding(propose)) })
		}
	}
	if r.in.FreeFleet {
		r.firstPlanForFreeFleet(ctx, first, job)
		job.RaiseBound = nil
	}
	outcome := search.Run(ctx, job)
	r.noteFailure(outcome.Failure)
	r.solving.Stopped = outcome.Stopped
	if job.Instance == r.in {
		r.shortfalls = outcome.Shortfalls
	}
	return nil
}

// greedyFrom is the number of trips from which the diesel flow can take long enough for a plan to be wanted before it.
const greedyFrom = 2000

func (r *solving) offerGreedy() {
	o := r.options
	if len(r.in.Trips) < greedyFrom || o.Method != Auto && o.Method != Search ||
		o.Classic.Reduce != "" || len(o.Keep) > 0 {
		return
	}
	if s := search.FirstGreedy(r.in); s != nil {
		r.incumbent.Update(s)
	}
}

// sideIncumbent is an incumbent for a narrower problem, whose bounds say nothing about the real one.
// Its schedules are passed on to the real incumbent.
func (r *solving) sideIncumbent(in *core.Instance, widen func(core.Schedule) core.Schedule) *core.Incumbent {
	var mu sync.Mutex
	var side *core.Incumbent
	side = core.NewIncumbent(in, func() {
		mu.Lock()
		defer mu.Unlock()
		if best, _ := side.Best(); best != nil {
			r.incumbent.Update(widen(best.Clone()))
		}
	})
	side.RaiseBound(r.incumbent.BoundWithSource())
	return side
}

// keep starts a job from the user's blocks, and stops it from saving buses that would cost
// too many of their connections.
func (r *solving) keep(ctx context.Context, job *search.Job) {
	r.in.Keep(r.in.ReadGiven(r.options.Keep).Schedule)
	if blocks, err := flow.Closest(ctx, r.in); err == nil && len(blocks) <= r.in.MaxFleet() {
		job.Diesel, job.Incumbent = blocks, r.sideIncumbent(r.in, func(s core.Schedule) core.Schedule { return s })
		job.Incumbent.RaiseBound(len(blocks), model.BoundDiesel)
	}
}

// reduce points a job at the reduced instance.
func (r *solving) reduce(ctx, first context.Context, job *search.Job) error {
	small, err := reduceTrips(ctx, r.in, r.options)
	if err != nil {
		return err
	}
	r.reduction = small.Record
	job.Instance, job.Incumbent = small.Instance, r.sideIncumbent(small.Instance, small.Unfold)
	if r.options.Method == Auto || r.options.Method == Search {
		diesel, err := flow.Solve(first, small.Instance)
		job.Diesel = diesel.Blocks
		if err == nil {
			job.Incumbent.RaiseBound(len(diesel.Blocks), model.BoundDiesel)
		}
		job.SeedBlocks = serve.Check(first, small.Instance).Seeds
	}
	return nil
}

func (r *solving) noteFailure(err error) {
	if err != nil {
		r.notices.Add(model.Notice{Code: codes.HiGHSFailed, Severity: model.Warning,
			Message: "HiGHS failed, so solving went on without it: " + err.Error(),
			Remedy:  "the plan is valid; with more free memory it or its bound may be better"})
	}
}
