// Package planner finds the fewest buses that can run a day's trips, with their charging,
// and bounds how far from the best possible that is. A model.Problem goes in and a
// verified model.Plan comes out; it knows nothing of files, SQL, GTFS or maps.
package planner

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/energyflow"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/lp"
	"github.com/turnus-planner/turnus/planner/internal/search"
	"github.com/turnus-planner/turnus/planner/internal/serve"
)

// grace is how long the work that a plan cannot do without may go on after the time limit.
const grace = time.Second

// Solve plans a problem. The plan that it returns has passed Verify.
//
// When the time limit is reached or the context is cancelled, it returns the best plan so
// far. An error is a *model.InputError if the problem or the options make no sense, and a
// *model.NoPlanError if no plan exists or none was found in time.
func Solve(ctx context.Context, p *model.Problem, o Options) (*model.Plan, error) {
	o, err := o.complete(p)
	if err != nil {
		return nil, err
	}
	if o.usesHiGHS() {
		if err := lp.Compile(ctx); err != nil {
			return nil, err
		}
	}
	r := &solving{problem: p, options: o, began: time.Now()}
	limited, cancel := r.within(ctx, r.searchTime())
	defer cancel()
	first, cancelFirst := r.within(ctx, o.TimeLimit+grace/2)
	defer cancelFirst()

	if err := r.compile(first); err != nil {
		return nil, err
	}
	r.plain = r.in.Relaxed()
	if err := r.checkNight(ctx); err != nil {
		return nil, err
	}
	r.noteLinks()
	r.in = new(*r.in)
	r.in.EndsFull, r.in.FreeFleet = p.Rules.RequireNight, p.Rules.FreeFleet()
	r.incumbent = core.NewIncumbent(r.in, r.report)
	r.network = sync.OnceValue(func() *energyflow.Network { return energyflow.NewNetwork(r.plain) })
	if o.asGiven {
		return r.solveAsGiven(ctx, limited)
	}
	if o.Threads > 1 && o.ownSolver() && o.Classic.Reduce == "" {
		// The diesel flow takes one thread, and on a large feed some seconds.
		r.neighbours = sync.OnceValue(func() core.Neighbours { return search.Neighbours(limited, r.plain) })
		go r.neighbours()
	}
	r.offerGreedy()
	r.solveDiesel(first)
	if r.incumbent.LowerBound() > r.in.MaxFleet() {
		return nil, r.noPlan(ctx)
	}
	if r.firstValid != nil && !o.Classic.AsPublished {
		r.incumbent.Update(model.FoundByConstruction, r.firstValid)
	}
	r.adoptStart()
	r.adaptStartBlocks(limited)
	stopSaving := r.saveCheckpoints()
	err = r.runMethod(limited, first)
	stopSaving()
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		r.solving.Stopped = model.StopInterrupted
	}
	if best, _ := r.incumbent.Best(); best == nil && len(r.in.Trips) > 0 {
		return nil, r.withEnoughPlugs(ctx, r.noPlan(ctx), 0)
	}
	return r.finish(ctx)
}

// solving is one call of Solve.
type solving struct {
	problem *model.Problem
	options Options
	began   time.Time

	in           *core.Instance
	plain        *core.Instance // its relaxation, with neither EndsFull nor FreeFleet, for the proofs
	unserved     []model.Unserved
	hardTrips    serve.Result
	firstValid   core.Schedule // if one was needed to decide which trips to leave out
	diesel       *flow.Network
	dieselBlocks [][]int                    // the optimum's, or greedy ones if time ran out
	network      func() *energyflow.Network // gives nil if there is none
	neighbours   func() core.Neighbours     // may be nil
	incumbent    *core.Incumbent
	reporter

	dieselBound int
	solving     model.Solving
	reduction   *model.Reduction
	shortfalls  []model.WattHours // by trip, in the best try with a bus fewer
	notices     model.Notices
}

// within limits a context to this long after the start, if there is a time limit at all.
func (r *solving) within(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if r.options.TimeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, r.began.Add(limit))
}

// searchTime is the part of the time limit that is not kept for the night and the tariff.
func (r *solving) searchTime() time.Duration {
	limit := r.options.TimeLimit
	switch {
	case r.problem.Tariff != nil:
		// The tariff's linear programme grows with the fleet.
		needs := 5*time.Second + time.Duration(len(r.problem.Trips))*4*time.Millisecond
		return limit - max(limit/8, min(limit/2, needs))
	case r.problem.Rules.Overnight:
		return limit - limit/20
	}
	return limit
}

// adopt offers the incumbent a schedule that may not be valid, and tells whether it is.
func (r *solving) adopt(by model.FoundBy, s core.Schedule) bool {
	valid := Verify(r.problem, r.plan(r.in.Tidy(s))) == nil
	if valid {
		r.incumbent.Update(by, s)
	}
	return valid
}

// adoptStart makes Options.Start the incumbent if it is a valid plan for this problem.
func (r *solving) adoptStart() {
	if r.options.Start == nil {
		return
	}
	by := cmp.Or(r.options.Start.Solving.FoundBy, model.FoundByStart)
	if schedule, ok := r.in.Schedule(r.options.Start.Blocks); ok && r.adopt(by, schedule) {
		return
	}
	r.notices.Add(model.Notice{Code: codes.StartIgnored, Severity: model.Warning,
		Message: "the plan to start from does not fit this problem, so solving starts afresh",
		Remedy:  "resume with the same inputs and settings"})
}
