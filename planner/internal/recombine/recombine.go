// Package recombine builds a schedule from blocks that a search has met at different
// times. Blocks and their costs go into a pool, and the cheapest set that runs every trip
// exactly once comes out, found by set partitioning on HiGHS.
// Given graphs to price on, it also generates the blocks that the pool lacks.
//
// Plugs are left out of the model, so the caller has to mend sessions that meet.
package recombine

import (
	"cmp"
	"context"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/labels"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// Only the blocks of the lowest reduced cost are kept: this many for each trip to start
// column generation with, and ever more, up to this many, for the integer programmes.
const pricedPerTrip, maxPerTrip = 4, 32

// Task is one recombination.
type Task struct {
	Instance   *core.Instance
	Buses      int     // at the most
	UpperBound float64 // the cost of the best schedule, whose blocks are in the pool
	// Graphs, by vehicle type, lets column generation add the blocks that the pool lacks, and dive.
	Graphs []*labels.Graph
}

// Best is the cheapest schedule that it finds before the context ends, or nil if none
// beats the task's. It returns ErrTooSlow early if a dive would not end by then.
func (p *Pool) Best(ctx context.Context, t Task) (core.Schedule, error) {
	solver, err := lp.Start()
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	in, cutoff := t.Instance, (t.UpperBound-1)/costScale
	all := p.all()
	solver.Load(setPartitioning(in, t.Buses, all))
	relaxed, err := solver.Solve(ctx,
		lp.Options{Relax: true, Algorithm: lp.InteriorPoint, NoPresolve: true, Tolerance: 1e-6})
	if err != nil || relaxed.Status != lp.Optimal {
		return nil, err
	}
	var schedule core.Schedule
	if t.Graphs != nil {
		d := &dive{Task: t, pool: p, solver: solver, stabilityCentre: relaxed.Duals}
		schedule, err = d.run(ctx, cheapest(in, all, relaxed.Duals, lp.Inf, pricedPerTrip))
		if err != nil || schedule != nil || d.root.Duals == nil {
			return schedule, err
		}
		relaxed, all = d.root, p.all()
	}
	for perTrip := 2; relaxed.Objective < cutoff && perTrip <= maxPerTrip && ctx.Err() == nil; perTrip *= 2 {
		// A block whose reduced cost exceeds the gap is in no better schedule.
		blocks := cheapest(in, slices.Clone(all), relaxed.Duals, cutoff-relaxed.Objective, perTrip)
		solver.Load(setPartitioning(in, t.Buses, blocks))
		whole, err := solver.Solve(ctx, lp.Options{Cutoff: &cutoff, RelativeGap: 1e-4, NoPresolve: true})
		if whole.Values != nil && whole.Objective <= cutoff {
			schedule, cutoff = nil, whole.Objective-1.0/costScale
			for k, e := range blocks {
				if whole.Values[k] > 0.5 {
					schedule = append(schedule, e.block)
				}
			}
		}
		if err != nil || len(blocks) < perTrip*len(in.Trips) {
			return schedule, err
		}
	}
	return schedule, nil
}

func reducedCost(in *core.Instance, e entry, duals []float64) float64 {
	cost := e.cost / costScale
	for _, term := range terms(in, e.block) {
		cost -= duals[term.Index]
	}
	return cost
}

// cheapest keeps the blocks whose reduced cost is at most limit: those in the present
// solution, whose is zero, and of the others the lowest, up to perTrip for each trip.
func cheapest(in *core.Instance, blocks []entry, duals []float64, limit float64, perTrip int) []entry {
	used := 0
	for k := range blocks {
		blocks[k].reduced = reducedCost(in, blocks[k], duals)
		if blocks[k].reduced < 1e-3 {
			used++
		}
	}
	blocks = slices.DeleteFunc(blocks, func(e entry) bool { return e.reduced > limit })
	slices.SortStableFunc(blocks, func(a, b entry) int { return cmp.Compare(a.reduced, b.reduced) })
	return blocks[:min(len(blocks), max(used, perTrip*len(in.Trips)))]
}

// costScale turns metres into kilometres, which suit the solver's tolerances.
const costScale = 1000

// setPartitioning has a row for each trip, then for the fleet, each depot and each vehicle type.
func setPartitioning(in *core.Instance, buses int, blocks []entry) *lp.Model {
	var m lp.Model
	for range in.Trips {
		m.AddRow(lp.Row{Lower: 1, Upper: 1})
	}
	m.AddRow(lp.Row{Lower: -lp.Inf, Upper: float64(buses)})
	for _, d := range in.Depots {
		m.AddRow(lp.Row{Lower: -lp.Inf, Upper: float64(min(d.Capacity, 2*buses))})
	}
	for _, v := range in.Vehicles {
		m.AddRow(lp.Row{Lower: -lp.Inf, Upper: float64(min(v.Count, 2*buses))})
	}
	for _, e := range blocks {
		m.AddColumn(lp.Column{Cost: e.cost / costScale, Upper: lp.Inf, Integer: true, Terms: terms(in, e.block)})
	}
	return &m
}

func terms(in *core.Instance, b core.Block) []lp.Term {
	fleet := len(in.Trips)
	terms := make([]lp.Term, 0, len(b.Trips)+3)
	for _, row := range append([]int{fleet, fleet + 1 + b.Depot, fleet + 1 + len(in.Depots) + b.Vehicle}, b.Trips...) {
		terms = append(terms, lp.Term{Index: row, Value: 1})
	}
	return terms
}
