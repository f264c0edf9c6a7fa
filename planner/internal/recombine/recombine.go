// Package recombine builds a schedule from blocks that a search has met at different
// times. Blocks and their costs go into a pool, and the cheapest set that runs every trip
// exactly once comes out, found by set partitioning on HiGHS.
//
// Plugs are left out of the model, so the caller has to mend sessions that meet.
package recombine

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

const (
	// mostPooled is the number of trips, over all blocks, above which the older half goes.
	mostPooled = 300_000
	// columnsPerTrip is how many blocks, those of the lowest reduced cost, enter the integer programme.
	columnsPerTrip = 12
)

// Pool holds the cheapest known charging for each block. Threads may share it, and its zero
// value is ready to use.
type Pool struct {
	mu      sync.Mutex
	entries map[uint64]*entry
	trips   int
	clock   int64
}

type entry struct {
	key   uint64
	block core.Block
	cost  float64
	seen  int64
}

// Add notes a block. key stands for its depot, type and trips; block is only called if
// the block is new or cheaper than before.
func (p *Pool) Add(key uint64, cost float64, block func() core.Block) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clock++
	switch e := p.entries[key]; {
	case e == nil:
		if p.entries == nil {
			p.entries = map[uint64]*entry{}
		}
		e = &entry{key, block(), cost, p.clock}
		p.entries[key] = e
		p.trips += len(e.block.Trips)
	case cost < e.cost:
		*e = entry{key, block(), cost, p.clock}
	default:
		e.seen = p.clock
	}
	if p.trips > mostPooled {
		all := p.byAge()
		for _, e := range all[:len(all)/2] {
			delete(p.entries, e.key)
			p.trips -= len(e.block.Trips)
		}
	}
}

func (p *Pool) byAge() []entry {
	all := make([]entry, 0, len(p.entries))
	for _, e := range p.entries {
		all = append(all, *e)
	}
	slices.SortFunc(all, func(a, b entry) int { return cmp.Compare(a.seen, b.seen) })
	return all
}

// Best is the cheapest schedule of at most this many pooled blocks that it finds before the
// context ends, or nil if none costs less than the one to beat.
func (p *Pool) Best(ctx context.Context, in *core.Instance, buses int, toBeat float64) (core.Schedule, error) {
	p.mu.Lock()
	blocks := p.byAge()
	p.mu.Unlock()
	solver, err := lp.Start()
	if err != nil {
		return nil, err
	}
	defer solver.Close()

	solver.Load(partition(in, buses, blocks))
	relaxed, err := solver.Solve(ctx, lp.Options{Relax: true, Algorithm: lp.InteriorPoint, NoPresolve: true, Tolerance: 1e-6})
	cutoff := (toBeat - 1) / costScale
	if err != nil || relaxed.Status != lp.Optimal || relaxed.Objective >= cutoff {
		return nil, err
	}
	// A block whose reduced cost exceeds the gap is in no better schedule.
	reduced := func(e entry) float64 {
		cost := e.cost / costScale
		for _, term := range terms(in, e.block) {
			cost -= relaxed.Duals[term.Index]
		}
		return cost
	}
	blocks = slices.DeleteFunc(blocks, func(e entry) bool { return reduced(e) > cutoff-relaxed.Objective })
	order := make(map[uint64]float64, len(blocks))
	for _, e := range blocks {
		order[e.key] = reduced(e)
	}
	slices.SortStableFunc(blocks, func(a, b entry) int { return cmp.Compare(order[a.key], order[b.key]) })
	blocks = blocks[:min(len(blocks), columnsPerTrip*len(in.Trips))]

	solver.Load(partition(in, buses, blocks))
	whole, err := solver.Solve(ctx, lp.Options{Cutoff: &cutoff, RelativeGap: 1e-4, NoPresolve: true})
	if whole.Values == nil || whole.Objective > cutoff {
		return nil, err
	}
	var schedule core.Schedule
	for k, e := range blocks {
		if whole.Values[k] > 0.5 {
			schedule = append(schedule, e.block)
		}
	}
	return schedule, err
}

// costScale turns metres into kilometres, which suit the solver's tolerances.
const costScale = 1000

// partition has a row for each trip, then for the fleet, each depot and each vehicle type.
func partition(in *core.Instance, buses int, blocks []entry) *lp.Model {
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
