package energyflow

import (
	"context"
	"math"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// FleetTask is the work on the least fleet.
type FleetTask struct {
	Budget
	Incumbent *core.Incumbent // takes the bounds
	Seed      uint64
	// Propose, if set, takes the blocks of each dive.
	Propose func(core.Schedule)
}

// LeastFleet solves the programme on ever finer grids, until the incumbent's fleet is proven, the budget is
// spent, or neither a further bus seems provable nor a better plan within reach of a dive.
func (n *Network) LeastFleet(ctx context.Context, t FleetTask) {
	const sweepsWithDive = sweepsToDive + sweepsInDive + sweepsToProof
	levels := n.levelsWithin(firstLevels, sweepsWithDive, passPart*t.left(ctx))
	if levels < leastDiveLevels {
		levels = n.levelsWithin(leastDiveLevels, sweepsWithDive, t.left(ctx))
	}
	cheapBound := t.Incumbent.LowerBound()
	for pass := 0; levels > 0 && !t.Incumbent.GapClosed(); pass++ {
		f := fleetPass{FleetTask: &t, perSweep: n.sweepWork(levels), cheapBound: cheapBound}
		// With too few sweeps the prices prove less than the cheap bounds.
		if f.afford(ctx, flowPart, sweepsToDive) < 0.2 {
			return
		}
		f.p = newProgramme(n, 0, float64(max(t.Incumbent.LowerBound(), 1)), levels)
		f.findFlow(ctx)
		saved, good := f.p.withoutValues(), false
		if t.left(ctx) > f.perSweep*sweepsInDive*(0.7+5*float64(pass)) {
			good = f.dive(ctx, saved)
		}
		f.tighten(ctx)
		finer := n.levelsWithin(min(4*levels, mostLevels), sweepsToDive+sweepsToProof, flowPart*t.left(ctx))
		outdone := f.p.dual() < float64(t.Incumbent.LowerBound()-1) // by another proof
		if levels = finer; finer < 2*f.p.levels || !f.promising(2*f.p.loss) || good && outdone {
			for f.p.Nodes = (vector.Nodes{}); good && t.left(ctx) > f.perSweep*sweepsInDive; {
				good = f.dive(ctx, saved)
			}
			return
		}
	}
}

// fleetPass is the work on one grid.
type fleetPass struct {
	*FleetTask
	p          *Programme
	perSweep   float64 // work
	dives      int
	cheapBound int // on the fleet, before the first pass
}

// afford is the fraction of some sweeps that fits a part of what is left.
func (f *fleetPass) afford(ctx context.Context, part, sweeps float64) float64 {
	return min(part*f.left(ctx)/f.perSweep/sweeps, 1)
}

func (f *fleetPass) findFlow(ctx context.Context) {
	sharpness, part := diveSharpness, flowPart
	if f.afford(ctx, flowPart, sweepsToDive) < 1 {
		sharpness, part = shortProofSharpness, lastPart // there is no time for a dive, nor for a second ramp
	}
	sweeps := sweepsToDive * f.afford(ctx, part, sweepsToDive)
	f.p.sharpness = firstSharpness
	f.p.anneal(ctx, f.ramp(ctx, sharpness, sweeps, part, func() bool {
		if f.p.sharpness < diveSharpness/2 {
			f.p.chooseArcs(ctx)
		} else {
			f.p.proveFleet(ctx, f.Incumbent)
		}
		return !f.Incumbent.GapClosed()
	}))
	f.spend(sweeps * f.perSweep)
}

// dive proposes blocks, and tells whether dives may yet beat the search.
func (f *fleetPass) dive(ctx context.Context, from *Programme) bool {
	if f.Propose == nil || f.p.stale || f.Incumbent.GapClosed() {
		return false
	}
	f.Seed++
	// Where the peak decides the fleet, energy is to spare but a block's small lack of it is hard to mend.
	// Further dives take turns.
	from.cautious = (from.dual() < cautiousBelow*float64(f.cheapBound)) == (f.dives%2 == 0)
	blocks := from.dive(ctx, f.Seed, f.Incumbent.GapClosed)
	f.Propose(blocks)
	f.spend(sweepsInDive * f.perSweep)
	f.dives++
	return f.dives < maxDives && float64(len(blocks)) <= diveSpread*float64(f.Incumbent.Buses())
}

// promising tells whether the optimum, give or take a margin, may be above the bound so far.
func (f *fleetPass) promising(margin float64) bool {
	optimum := f.p.dual() * (1 + margin + typicalEntropy/f.p.sharpness)
	return optimum > float64(f.Incumbent.LowerBound()) && !f.Incumbent.GapClosed()
}

// tighten goes on to the sharpness at which entropy takes nothing from the bound.
func (f *fleetPass) tighten(ctx context.Context) {
	afford := f.afford(ctx, lastPart, sweepsToProof)
	if afford < 0.1 || !f.promising(0) {
		return
	}
	f.p.keepsArcs = true
	sharpness := f.p.sharpness * math.Pow(proofSharpness/f.p.sharpness, afford)
	f.p.anneal(ctx, f.ramp(ctx, sharpness, afford*sweepsToProof, lastPart, func() bool {
		f.p.proveFleet(ctx, f.Incumbent)
		return f.promising(f.p.loss / 2)
	}))
	f.spend(afford * sweepsToProof * f.perSweep)
	// The longest path lags behind the prices. While their sum is worth a further bus, it is given time to follow.
	lags := func() bool { return core.WholeBuses(f.p.dual()) > f.Incumbent.LowerBound() && f.promising(0) }
	if afford = f.afford(ctx, lastPart, sweepsToSettle); afford < 0.1 || !lags() {
		return
	}
	f.p.anneal(ctx, f.ramp(ctx, f.p.mostSharpness(), afford*sweepsToSettle, lastPart, func() bool {
		f.p.proveFleet(ctx, f.Incumbent)
		f.spend(sweepsPerPricing * f.perSweep)
		return lags()
	}))
}

// ramp may take a part of the time that is left.
func (b *Budget) ramp(ctx context.Context, sharpness, sweeps, part float64, price func() bool) ramp {
	r := ramp{sharpness: sharpness, sweeps: max(int(sweeps), 1), price: price}
	if left := b.left(ctx); b.Work == 0 && !math.IsInf(left, 1) {
		r.within = max(time.Duration(part*left), 1)
	}
	return r
}

// proveFleet runs a pricing pass without tie-breaks. In any valid plan the blocks' earnings add up to at least
// the dual, and none earns more than the longest path, so their ratio is a bound (Farley's).
func (p *Programme) proveFleet(ctx context.Context, incumbent *core.Incumbent) {
	if bound, ok := p.fleetBound(ctx); ok {
		incumbent.RaiseBound(core.WholeBuses(bound), model.BoundEnergyFlow)
	}
}

func (p *Programme) fleetBound(ctx context.Context) (buses float64, ok bool) {
	scale := min(p.mostSharpness(), 8*p.sharpness) * vector.One
	if !p.price(ctx, scale, 0) {
		return 0, false
	}
	// Prices so near to nothing that rounding decides their ratio prove nothing.
	return p.dual() / max(p.longestPath(scale, 0), 1e-3), true
}
