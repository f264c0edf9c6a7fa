package milp

import (
	"context"
	"math"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// branchAndBound has HiGHS look for a plan with at least so many buses, and fewer than the best. Only the whole
// model gives a higher bound than that.
func (s *search) branchAndBound(ctx context.Context, v variant, least int) (events.Outcome, error) {
	run, p, most := s.incumbent.Run, s.load(ctx, v), s.mostBuses()
	s.solver.SetRowBounds(p.fleet, float64(least), float64(most))
	take := func(r lp.Result) {
		if r.Values != nil {
			blocks := s.fleet.Repair(context.WithoutCancel(ctx), p.blocks(r.Values))
			s.incumbent.Update(model.FoundByBranchAndBound, blocks)
		}
	}
	o := lp.Options{Seed: run.Seed, NodeLimit: run.Iterations, Incumbent: take}
	if v.tieBreak {
		o.AbsoluteGap = (1 - 2*mostTieBreak) * tieBreakScale
	}
	if v.only != nil && (o.NodeLimit == 0 || o.NodeLimit > fixingNodes) {
		o.NodeLimit = fixingNodes
	}
	r, err := s.solver.Solve(ctx, o)
	take(r)
	s.stats.Nodes += r.Nodes
	var bound float64
	if v.keep == nil && v.only == nil && s.incumbent.Blocks != nil {
		bound = min(max(v.wholeBuses(r.Bound), float64(least)), float64(most+1))
	}
	return s.incumbent.Outcome(bound, r.Status == lp.Stopped && ctx.Err() == nil), err
}

// wholeBuses turns a bound on the objective into one on the fleet.
func (v variant) wholeBuses(bound float64) float64 {
	if v.tieBreak {
		bound = bound/tieBreakScale - mostTieBreak
	}
	return math.Ceil(bound - 1e-6)
}

// branchAlone is branch and bound with reduced-cost fixing, until a plan meets the root's bound or no arc is fixed.
// The root leaves out the plugs, which keeps it a relaxation and saves two thirds of the columns.
func (s *search) branchAlone(ctx context.Context) (events.Outcome, error) {
	root := s.load(ctx, variant{unlimitedPlugs: true, tieBreak: true})
	r, err := s.solver.Solve(ctx, lp.Options{Relax: true, Algorithm: lp.InteriorPoint, NoPresolve: true})
	if r.Status != lp.Optimal {
		return s.incumbent.Outcome(0, false), err
	}
	least := root.wholeBuses(r.Objective)
	var outcome events.Outcome
	for only := range root.fixings(root.ReducedCosts(r.Duals)) {
		outcome, err = s.branchAndBound(ctx, variant{tieBreak: true, only: only}, int(least))
		proven := s.incumbent.Blocks != nil && len(s.incumbent.Blocks) <= int(least)
		outcome.Bound, outcome.Exhausted = max(outcome.Bound, least), outcome.Exhausted && !proven
		if err != nil || ctx.Err() != nil || proven {
			break
		}
	}
	return outcome, err
}
