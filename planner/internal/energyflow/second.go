package energyflow

import (
	"context"

	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// CostTask is the work on the second objective of a fleet. Figures are in the units of core.Weights.
type CostTask struct {
	Budget
	Buses int
	Seed  uint64
	// Propose, if set, takes the blocks of each dive.
	Propose func(core.Schedule)
	Known   float64 // of a valid plan with that many, which sets the scale
	// Proven is told of each bound. It ends the work by returning false.
	Proven func(bound float64) bool
}

// LeastCost bounds the second objective of any plan with so many buses, on ever finer grids.
func (n *Network) LeastCost(ctx context.Context, t CostTask) {
	perBus := max(t.Known/float64(t.Buses), 1000)
	going, best := true, 0.0
	levels := n.levelsWithin(firstLevels, sweepsToCostDive+sweepsInDive+sweepsToCostProof, flowPart*t.left(ctx))
	for pass, effort := uint64(0), 1.0; levels > 0; pass, effort = pass+1, 1.5*effort {
		perSweep, before := n.sweepWork(levels), best
		afford := min(0.9*t.left(ctx)/perSweep/(sweepsToCostDive+sweepsToCostProof), effort)
		if afford < 0.3 {
			return
		}
		p := newProgramme(n, t.Buses, float64(t.Buses), levels)
		p.sharpness, p.knownCost = firstCostSharpness/perBus, perBus*float64(t.Buses)
		prove := func() bool {
			if bound, ok := p.costBound(ctx); ok {
				best = max(best, bound)
				going = t.Proven(best)
			}
			return going
		}
		p.anneal(ctx, t.ramp(ctx, costStartSharpness/perBus, afford*sweepsToCostDive/5, flowPart/5, prove))
		p.anneal(ctx, t.ramp(ctx, costDiveSharpness/perBus, afford*sweepsToCostDive, flowPart, prove))
		t.spend(afford * sweepsToCostDive * perSweep)
		var rounded *Programme
		if t.Propose != nil && !p.stale && t.left(ctx) > perSweep*(sweepsInDive+sweepsToCostProof) {
			rounded = p.withoutValues()
		}
		p.keepsArcs = true
		p.anneal(ctx, t.ramp(ctx, lastCostSharpness/perBus, afford*sweepsToCostProof, 0.9, prove))
		t.spend(afford * sweepsToCostProof * perSweep)
		if rounded != nil && going {
			t.Propose(rounded.dive(ctx, t.Seed+pass, func() bool { return !t.Proven(best) }))
			t.spend(sweepsInDive * perSweep)
		}
		sweeps := int(1.5 * effort * (sweepsToCostDive + sweepsToCostProof))
		finer := n.levelsWithin(min(4*levels, mostLevels), sweeps, 0.9*t.left(ctx))
		if !going || finer < 2*levels || best < before*1.001 {
			return
		}
		levels = finer
	}
}

// costBound runs a pricing pass. A plan's cost is the dual less what its blocks gain beyond their costs, and
// none gains more than the longest path.
func (p *Programme) costBound(ctx context.Context) (cost float64, ok bool) {
	scale := min(p.mostSharpness(), 8*p.sharpness) * vector.One
	if !p.price(ctx, scale, 1) {
		return 0, false
	}
	return p.dual() - float64(p.fleet)*p.longestPath(scale, 1), true
}
