package milp

import (
	"context"
	"math/rand/v2"

	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// Pricer finds blocks of high dual value at given prices, with the model for one bus
// (equations 4.35 and 4.36). The dissertation calls it SP-mod.
type Pricer struct {
	sparse, root       *program // built when first needed
	solver, rootSolver *lp.Solver
	loaded             *program // in solver
	fitter             *events.Fitter
	rng                *rand.Rand
}

// NewPricer starts HiGHS. Close the pricer when done.
func NewPricer(g *events.Grid, seed uint64) (*Pricer, error) {
	solver, err := lp.Start()
	if err != nil {
		return nil, err
	}
	rootSolver, err := lp.Start()
	if err != nil {
		solver.Close()
		return nil, err
	}
	return &Pricer{solver: solver, rootSolver: rootSolver, fitter: events.NewFitter(g, true),
		rng: rand.New(rand.NewPCG(seed, 0))}, nil
}

// Close ends HiGHS.
func (p *Pricer) Close() {
	p.solver.Close()
	p.rootSolver.Close()
}

// load gives HiGHS a program with these prices, unless ctx has ended and left it incomplete.
func (p *Pricer) load(ctx context.Context, m *program, prices events.Prices) {
	if ctx.Err() != nil {
		return
	}
	if p.loaded != m {
		p.loaded = m
		p.solver.Load(&m.Model)
		p.solver.SetRowBounds(m.fleet, 1, 1)
	}
	m.setPrices(prices, p.solver.SetCost)
}

func (p *program) setPrices(prices events.Prices, setCost func(column int, cost float64)) {
	for _, a := range p.arcs {
		if a.j != core.None {
			setCost(a.column, -prices.Trip[a.j])
		}
	}
	for e, column := range p.load {
		if column != core.None {
			setCost(column, prices.Event[e])
		}
	}
}

// Heuristic dives in a sparse model with unlimited plugs, and then charges the bus on events
// that cost nothing. It gives the best block of the dive, or nil.
func (p *Pricer) Heuristic(ctx context.Context, prices events.Prices) (best *events.Block, err error) {
	if g := p.fitter.Grid; p.sparse == nil {
		keep := rankConnections(ctx, g).within(pricingWidth)
		p.sparse = build(ctx, g, variant{keep: keep, unlimitedPlugs: true, oneBus: true})
	}
	p.load(ctx, p.sparse, prices)
	p.fitter.FreeUnpriced(prices)
	var fixed []int
	fix := func(column int, value float64) (lp.Result, error) {
		fixed = append(fixed, column)
		p.solver.SetColumnBounds(column, value, value)
		return p.solver.Solve(ctx, lp.Options{Relax: true})
	}
	r, err := p.solver.Solve(ctx, lp.Options{Relax: true, Algorithm: lp.PrimalSimplex})
	for r.Status == lp.Optimal {
		for _, path := range p.sparse.rounded(r.Values) {
			b, _ := p.fitter.Fit(path.Depot, path.Trips)
			if b != nil && (best == nil || prices.DualValue(b) > prices.DualValue(best)) {
				best = b
			}
		}
		column := p.sparse.branch(r.Values, p.rng)
		if column == core.None {
			break
		}
		r, err = fix(column, 1)
		if r.Status == lp.Infeasible {
			r, err = fix(column, 0)
		}
	}
	for _, column := range fixed {
		p.solver.SetColumnBounds(column, 0, 1)
	}
	return best, err
}

// Exact branches on the whole model, with reduced-cost fixing. It ends once it has a block whose dual value is above
// enough, or has proven that there is none. It gives the best block found, or nil, and a number that no block's dual
// value exceeds.
func (p *Pricer) Exact(
	ctx context.Context, prices events.Prices, enough float64, nodes int64,
) (best *events.Block, most float64, err error) {
	g := p.fitter.Grid
	if p.root == nil {
		if p.root = build(ctx, g, variant{oneBus: true, unlimitedPlugs: true}); ctx.Err() == nil {
			p.rootSolver.Load(&p.root.Model)
			p.rootSolver.SetRowBounds(p.root.fleet, 1, 1)
		}
	}
	if ctx.Err() != nil {
		return nil, lp.Inf, nil
	}
	p.root.setPrices(prices, p.rootSolver.SetCost)
	p.root.setPrices(prices, p.root.SetCost)
	relaxed, err := p.rootSolver.Solve(ctx, lp.Options{Relax: true, Algorithm: lp.InteriorPoint, NoPresolve: true})
	if most = -relaxed.Bound; relaxed.Status != lp.Optimal || most <= enough {
		return nil, most, err
	}
	for only, margin := range p.root.fixings(p.root.ReducedCosts(relaxed.Duals)) {
		m := build(ctx, g, variant{oneBus: true, only: only})
		p.load(ctx, m, prices)
		r, err := p.solver.Solve(ctx, lp.Options{NodeLimit: nodes})
		if r.Values != nil {
			b := m.blocks(r.Values)[0]
			b = m.Block(b.Depot, b.Trips, b.Sessions)
			if b != nil && (best == nil || prices.DualValue(b) > prices.DualValue(best)) {
				best = b
			}
		}
		most = min(most, max(-r.Bound, -relaxed.Bound-margin))
		if err != nil || ctx.Err() != nil || most <= enough || best != nil && prices.DualValue(best) > enough {
			return best, most, err
		}
	}
	return best, most, nil
}
