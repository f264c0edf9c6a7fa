package planner

import (
	"context"
	"math"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/bound"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/energyflow"
	"github.com/turnus-planner/turnus/planner/internal/labels"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// workPerMove is how much of the proofs' work takes as long as a move of the search.
const workPerMove = 500

// budget is as much work as the search does, if its moves are counted.
func (r *solving) budget() energyflow.Budget {
	return energyflow.Budget{Work: workPerMove * min(r.options.Iterations, 1<<52)}
}

// ifGuiding gives nil where the search has no use for blocks from the proofs, which know nothing of merged trips or
// of blocks to be kept.
func (r *solving) ifGuiding(propose func(core.Schedule)) func(core.Schedule) {
	if r.options.Classic.Reduce != "" || len(r.options.Keep) > 0 {
		return nil
	}
	return propose
}

// raiseBound works on the bound on the fleet. propose may be nil.
func (r *solving) raiseBound(ctx context.Context, propose func(core.Schedule)) {
	if n := r.network(); n != nil {
		n.LeastFleet(ctx,
			energyflow.FleetTask{Budget: r.budget(), Incumbent: r.incumbent, Seed: r.options.Seed, Propose: propose})
	}
	// Pricing does not round energy but sees no plugs, so it can only add something where plugs are plenty.
	best, _ := r.incumbent.Best()
	if r.options.Iterations == 0 && len(r.in.Reversible) == 0 && labels.Suits(r.plain, best) && lp.Available() &&
		!r.incumbent.GapClosed() && ctx.Err() == nil {
		half, cancel := halfOf(ctx)
		defer cancel()
		r.noteFailure(bound.Pricing(half, r.plain, r.incumbent, best))
	}
}

// halfOf ends when half of the time that a context has left is spent.
func halfOf(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/2)
	}
	return context.WithCancel(ctx)
}

// boundSecond works on the bound on the second objective, for the incumbent's fleet.
func (r *solving) boundSecond(ctx context.Context, propose func(core.Schedule)) {
	best, score := r.incumbent.Best()
	// The energy-flow programme knows nothing of late starts, so neither its bound nor its blocks would be of use.
	if score.Diesel > 0 || r.in.Weights.Late > 0 && !bound.SuitsPartitioning(r.plain, best) {
		return
	}
	if r.options.Iterations == 0 && !r.in.EndsFull && bound.SuitsPartitioning(r.plain, best) {
		r.noteFailure(bound.Partitioning{Instance: r.plain, Start: best, Known: r.secondObjective(score),
			Proven: func(least float64) { r.incumbent.RaiseSecondBound(score.Buses, r.wholeCost(least)) },
			Propose: func(s core.Schedule) {
				if propose != nil && !r.adopt(model.FoundByPartitioning, s) {
					propose(s)
				}
			}}.Solve(ctx))
		return
	}
	n := r.network()
	if n == nil {
		return
	}
	n.LeastCost(ctx, energyflow.CostTask{Budget: r.budget(), Buses: score.Buses, Known: r.secondObjective(score),
		Seed: r.options.Seed, Propose: propose,
		Proven: func(least float64) bool {
			r.incumbent.RaiseSecondBound(score.Buses, r.wholeCost(least))
			_, now := r.incumbent.Best()
			return now.Buses == score.Buses && !r.isOptimal(now)
		}})
}

// wholeCost rounds a bound on empty running up to whole metres, less a margin for floating-point error.
func (r *solving) wholeCost(least float64) float64 {
	if r.in.ByCost() {
		return least
	}
	return math.Ceil(least - 0.01)
}

// secondObjective is in the units of core.Weights, without the price of buses.
func (r *solving) secondObjective(s core.Score) float64 {
	if r.in.ByCost() {
		return (s.Cost - r.in.Rules.Prices().Bus*float64(s.Buses)) / r.in.Weights.Unit
	}
	return float64(s.Deadhead)
}

// secondGap is the part by which the second objective lies above its bound.
func (r *solving) secondGap(s core.Score) float64 {
	return r.secondObjective(s)/max(r.incumbent.SecondBound(s.Buses), 1e-9) - 1
}

// costTolerance is the part of the cost that its bound may lose by being rounded down. Metres lose none.
const costTolerance = 1e-4

// isOptimal tells whether a score meets the bounds on every objective that has one, or comes within the gap asked for.
func (r *solving) isOptimal(s core.Score) bool {
	switch {
	case r.in.FreeFleet || s.Buses != r.incumbent.LowerBound():
		return false
	case r.options.Gap > 0:
		return s.Diesel == 0 && r.secondGap(s) <= r.options.Gap/100
	}
	gap := r.secondGap(s)
	return len(r.in.Vehicles) == 1 && s.Changes == 0 && (gap <= 0 || gap <= costTolerance && r.in.ByCost())
}
