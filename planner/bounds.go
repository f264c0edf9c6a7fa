package planner

import (
	"context"
	"fmt"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/bound"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

// From hugeFrom trips on, the diesel flow may take too long to be worth it. It then has dieselPart of the time.
const hugeFrom, dieselPart = 20_000, 0.45

// solveDiesel finds the diesel blocks, and gives the incumbent the two cheap bounds.
func (r *solving) solveDiesel(ctx context.Context) {
	var balance, fewest int
	var greedy [][]int
	r.tryBound(func() { balance = bound.EnergyBalance(r.plain) })
	if len(r.in.Trips) >= hugeFrom {
		greedy = search.Greedy(r.in, r.in.AllTrips(), false)
		fewest = flow.FewestBuses(ctx, r.in, greedy)
	}
	if fewest > 0 {
		r.incumbent.RaiseBound(fewest, model.BoundDiesel)
		var cancel context.CancelFunc
		ctx, cancel = r.within(ctx, time.Duration(dieselPart*float64(r.options.TimeLimit)))
		defer cancel()
		if best, _ := r.incumbent.Best(); best != nil && search.FarFromDiesel(r.in, fewest, balance) {
			cancel()
		}
	}
	var err error
	r.diesel, err = flow.Solve(ctx, r.in)
	if r.dieselBlocks = r.diesel.Blocks; err != nil {
		if greedy == nil {
			greedy = search.Greedy(r.in, r.in.AllTrips(), false)
		}
		if len(greedy) < len(r.dieselBlocks) {
			r.dieselBlocks = greedy
		}
	}
	if err != nil && fewest == 0 {
		r.notices.Add(model.Notice{Code: codes.DieselBoundNotExact, Severity: model.Warning,
			Message: "time ran out before the diesel problem was solved, " +
				"so its bound only counts the trips under way at the peak",
			Remedy: "allow more time"})
	}
	r.dieselBound = max(r.diesel.LeastBuses(), fewest, flow.Peak(r.in))
	r.incumbent.RaiseBound(r.dieselBound, model.BoundDiesel)
	r.incumbent.RaiseBound(balance, model.BoundEnergyBalance)
	r.incumbent.RaiseSecondBound(r.diesel.LeastBuses(), r.diesel.BoundAtLeastBuses())
}

// tryBound runs a proof. The plan does not depend on it, so a crash in it is only reported.
func (r *solving) tryBound(prove func()) {
	defer func() {
		if cause := recover(); cause != nil {
			r.noteBoundFailure(fmt.Sprint("crashed: ", cause))
		}
	}()
	prove()
}

func (r *solving) noteBoundFailure(what string) {
	r.notices.Add(model.Notice{Code: codes.BoundFailed, Severity: model.Warning,
		Message: "the proof of a bound " + what + "; the plan is valid, and its bounds come from the other proofs",
		Remedy:  "this is a fault in turnus: please report it with your input"})
}

// fleetBounds gives the bounds for a valid plan with this many buses, without any that it refutes.
func (r *solving) fleetBounds(buses int) (b model.Bounds, refuted bool) {
	b.Lower, b.Source, refuted = r.incumbent.SoundBound(buses)
	if r.dieselBound <= b.Lower {
		b.Diesel = r.dieselBound
	}
	return b, refuted
}

// finishBounds adds the bound on the second objective to a valid plan, and reports any proof that it refutes.
func (r *solving) finishBounds(ctx context.Context, plan *model.Plan) {
	_, refuted := r.fleetBounds(len(plan.Blocks))
	var least float64
	r.tryBound(func() { least = r.diesel.Bound(ctx, len(plan.Blocks)) })
	least = max(least, r.incumbent.SecondBound(len(plan.Blocks)))
	if r.in.ByCost() {
		// The factor outweighs the rounding of sums.
		plan.Bounds.Cost = least * r.in.Weights.Unit * (1 - 1e-9)
		if plan.Bounds.Cost > r.problem.Cost(plan) {
			plan.Bounds.Cost, refuted = 0, true
		}
	} else if model.Metres(least) <= plan.Totals().Deadhead {
		plan.Bounds.Deadhead = model.Metres(least)
	} else {
		refuted = true
	}
	if refuted {
		r.noteBoundFailure("claimed more than this plan needs")
	}
}
