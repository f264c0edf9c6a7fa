package colgen

import (
	"context"
	"math"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/classic/milp"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// uncoveredCost is that of a trip's artificial variable, which keeps the master feasible.
const uncoveredCost = 1e3

// simplexMaster is the restricted master problem 4.30 to 4.33 in HiGHS. Its first rows
// and columns are one for each trip.
type simplexMaster struct {
	*progress
	solver  *lp.Solver
	paths   *pathPricer  // nil for Mod
	oneBus  *milp.Pricer // nil until it is needed
	columns []column
	row     []int // by event; core.None where plugs are never short
}

// solvePublished is figure 4.5.
func solvePublished(ctx context.Context, p *progress, s Settings) error {
	solver, err := lp.Start()
	if err != nil {
		return err
	}
	m := newSimplexMaster(p, solver)
	defer m.close()
	generating := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var stop context.CancelFunc
		generating, stop = context.WithTimeout(ctx, time.Duration(generatingShare*float64(time.Until(deadline))))
		defer stop()
	}
	if s.Pricing != Mod {
		m.paths = newPathPricer(generating, p.incumbent.Grid, s)
	}
	if err := m.generate(ctx, generating); err != nil {
		return err
	}
	if !m.asPublished() {
		m.roundToPlan(ctx, nil, m.columns)
	}
	return m.solveInteger(ctx)
}

func newSimplexMaster(p *progress, solver *lp.Solver) *simplexMaster {
	m, g := &simplexMaster{progress: p, solver: solver}, p.incumbent.Grid
	for range g.In.Trips {
		solver.AddRow(lp.Row{Lower: 1, Upper: lp.Inf}) // 4.31
	}
	for e, event := range g.Events {
		m.row = append(m.row, core.None)
		if g.Scarce(e) {
			m.row[e] = solver.AddRow(lp.Row{Lower: -lp.Inf, Upper: float64(event.Plugs)}) // 4.32
		}
	}
	for t := range g.In.Trips {
		solver.AddColumn(lp.Column{Cost: uncoveredCost, Upper: lp.Inf, Terms: []lp.Term{{Index: t, Value: 1}}})
	}
	m.add(singleTripBlocks(p.fleet.Fitter))
	return m
}

func (m *simplexMaster) add(blocks []*events.Block) {
	for _, b := range blocks {
		c := lp.Column{Cost: 1, Upper: lp.Inf}
		for _, t := range b.Trips {
			c.Terms = append(c.Terms, lp.Term{Index: t, Value: 1})
		}
		for _, v := range b.Sessions {
			for _, row := range m.row[v.First:v.Until] {
				if row != core.None {
					c.Terms = append(c.Terms, lp.Term{Index: row, Value: 1})
				}
			}
		}
		m.solver.AddColumn(c)
		m.columns = append(m.columns, column{Block: b})
	}
}

func (m *simplexMaster) asPublished() bool { return m.incumbent.Run.AsPublished }

// generate alternates between the master and the pricing until no column is found or generating ends. Unless it
// runs as published, it also rounds each solution, and stops when the master has come down to the proven bound.
func (m *simplexMaster) generate(ctx, generating context.Context) error {
	for {
		stop := timed(&m.stats.MasterTime)
		result, err := m.solver.Solve(ctx, lp.Options{Algorithm: lp.PrimalSimplex, NoPresolve: true})
		stop()
		if err != nil || result.Status != lp.Optimal {
			return err
		}
		m.stats.LPValue = result.Objective
		if m.stats.Rounds > 0 && !m.asPublished() {
			m.take(ctx, result)
		}
		if m.over(generating) || !m.asPublished() && result.Objective < float64(m.lowerBound())+tolerance {
			return nil
		}
		blocks, most, err := m.price(generating, m.prices(result.Duals))
		m.bound = max(m.bound, result.Objective/max(most, 1)) // Farley's bound
		if err != nil || len(blocks) == 0 {
			m.stats.Converged = err == nil && most <= 1+convergenceTolerance
			return err
		}
		m.add(blocks)
		m.stats.Columns += len(blocks)
	}
}

// price gives new columns, and a number that no block's dual value exceeds, which may be infinite.
func (m *simplexMaster) price(ctx context.Context, prices events.Prices) ([]*events.Block, float64, error) {
	defer timed(&m.stats.PricingTime)()
	m.stats.Rounds++
	if m.paths != nil {
		blocks, most := m.paths.price(ctx, prices)
		if len(blocks) > 0 || most <= 1+convergenceTolerance || ctx.Err() != nil {
			return blocks, most, nil
		}
		m.stats.Fallbacks++
	}
	return m.priceByModel(ctx, prices)
}

// priceByModel is SP-mod, on which the other variants fall back. It gives one column or none.
func (m *simplexMaster) priceByModel(
	ctx context.Context, prices events.Prices,
) (blocks []*events.Block, most float64, err error) {
	g := m.incumbent.Grid
	most = math.Inf(1)
	if m.oneBus == nil {
		if m.oneBus, err = milp.NewPricer(g, m.incumbent.Run.Seed); err != nil {
			return nil, most, err
		}
	}
	var b *events.Block
	var nodes int64
	if !m.asPublished() {
		b, err = m.oneBus.Heuristic(ctx, prices)
		nodes = modNodes
	}
	if err == nil && !improves(b, prices) && milp.Size(g) <= milp.MostColumns {
		b, most, err = m.oneBus.Exact(ctx, prices, 1+convergenceTolerance, nodes)
	}
	if improves(b, prices) {
		blocks = append(blocks, b)
	}
	return blocks, most, err
}

// improves tells whether there is a block, and its reduced cost is negative.
func improves(b *events.Block, prices events.Prices) bool {
	return b != nil && prices.DualValue(b) > 1+tolerance
}

func (m *simplexMaster) close() {
	m.solver.Close()
	if m.oneBus != nil {
		m.oneBus.Close()
	}
}

func (m *simplexMaster) prices(duals []float64) events.Prices {
	p := events.Prices{Trip: duals[:len(m.incumbent.Grid.In.Trips)], Event: make([]float64, len(m.row))}
	for e, row := range m.row {
		if row != core.None {
			p.Event[e] = max(-duals[row], 0)
		}
	}
	return p
}

// take notes a solution of the master, and makes a plan of it. That also removes the
// trips that it covers twice.
func (m *simplexMaster) take(ctx context.Context, r lp.Result) {
	if r.Values == nil {
		return
	}
	for k, value := range r.Values[len(m.incumbent.Grid.In.Trips):] {
		m.columns[k].value = value
	}
	m.roundToPlan(ctx, nil, m.columns)
}

// solveInteger looks among the columns for a plan with fewer buses than the best.
func (m *simplexMaster) solveInteger(ctx context.Context) error {
	if m.proven() {
		return nil
	}
	defer timed(&m.stats.IntegerTime)()
	trips := len(m.incumbent.Grid.In.Trips)
	for t := range trips {
		m.solver.SetColumnBounds(t, 0, 0)
	}
	for k := range m.columns {
		m.solver.SetInteger(trips + k)
	}
	target := float64(m.lowerBound()) + 0.5
	o := lp.Options{Seed: m.incumbent.Run.Seed, NodeLimit: m.incumbent.Run.Iterations, Target: &target}
	if m.incumbent.Blocks != nil {
		cutoff := float64(len(m.incumbent.Blocks)) - 0.5
		o.Cutoff = &cutoff
	}
	o.Incumbent = func(r lp.Result) {
		var chosen []*events.Block
		for k, c := range m.columns {
			if r.Values[trips+k] > 0.5 {
				chosen = append(chosen, c.Block)
			}
		}
		m.incumbent.Update(model.FoundByIntegerMaster, m.fleet.Repair(context.WithoutCancel(ctx), chosen))
	}
	result, err := m.solver.Solve(ctx, o)
	if result.Values != nil {
		o.Incumbent(result)
	}
	return err
}
