package planner

import (
	"context"
	"sync"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/reduce"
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
	r.solving = model.Solving{Method: string(o.Method), Stopped: model.StopFinished, AsPublished: o.Classic.AsPublished}
	if len(r.in.Trips) == 0 {
		return nil
	}
	job := search.Job{Instance: r.in, Incumbent: r.incumbent, Diesel: r.dieselBlocks, SeedBlocks: r.hardTrips.Seeds,
		Neighbours: r.neighbours, Seed: o.Seed, Threads: o.Threads, Iterations: o.Iterations, Optimal: r.isOptimal,
		Gap: r.secondGap, Polish: o.Gap == 0 && !r.in.ByCost()}
	if len(o.Keep) > 0 {
		r.in.Keep(r.in.ReadGiven(o.Keep).Schedule)
	}
	if o.Classic.Reduce != "" {
		if err := r.reduce(ctx, first, &job); err != nil {
			return err
		}
	}
	if !o.ownSolver() {
		return r.runClassic(ctx, job)
	}
	if len(o.Keep) > 0 {
		startFromKept(first, &job)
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
	if len(r.in.Trips) < greedyFrom || !o.ownSolver() || o.Classic.Reduce != "" || len(o.Keep) > 0 {
		return
	}
	if s := search.FirstGreedy(r.in); s != nil {
		r.incumbent.Update(model.FoundByGreedy, s)
	}
}

// sideIncumbent is an incumbent for a narrower problem, whose bounds say nothing about the wider one.
// Its schedules are passed on to that one's incumbent.
func sideIncumbent(wider *core.Incumbent, in *core.Instance, widen func(core.Schedule) core.Schedule) *core.Incumbent {
	var mu sync.Mutex
	var side *core.Incumbent
	side = core.NewIncumbent(in, func() {
		mu.Lock()
		defer mu.Unlock()
		if best, _ := side.Best(); best != nil {
			wider.Update(side.FoundBy(), widen(best.Clone()))
		}
	})
	side.RaiseBound(wider.BoundWithSource())
	return side
}

func unchanged(s core.Schedule) core.Schedule { return s }

// startFromKept starts a job from the user's blocks, and stops it from saving buses that would cost
// too many of their connections.
func startFromKept(ctx context.Context, job *search.Job) {
	if blocks, err := flow.Closest(ctx, job.Instance); err == nil && len(blocks) <= job.Instance.MaxFleet() {
		job.Diesel, job.Incumbent = blocks, sideIncumbent(job.Incumbent, job.Instance, unchanged)
		job.Incumbent.RaiseBound(len(blocks), model.BoundDiesel)
	}
}

// reduce points a job at the instance with merged trips.
func (r *solving) reduce(ctx, first context.Context, job *search.Job) error {
	rule, err := parseReduce(r.options.Classic.Reduce)
	if err != nil {
		return err
	}
	small := reduce.Apply(ctx, r.in, rule)
	r.reduction = small.Record
	job.Instance, job.Incumbent = small.Instance, sideIncumbent(r.incumbent, small.Instance, small.Unfold)
	job.Optimal = func(s core.Score) bool { return r.isOptimal(small.UnfoldScore(s)) }
	job.Gap = func(s core.Score) float64 { return r.secondGap(small.UnfoldScore(s)) }
	if r.options.ownSolver() {
		plain := new(*small.Instance)
		plain.EndsFull, plain.FreeFleet = false, false
		diesel, err := flow.Solve(first, plain)
		job.Diesel = diesel.Blocks
		if err == nil {
			job.Incumbent.RaiseBound(len(diesel.Blocks), model.BoundDiesel)
		}
		job.SeedBlocks = serve.Check(first, plain).Seeds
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
