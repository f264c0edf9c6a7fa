package bound

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/labels"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// Enumeration pays on few trips in short blocks. With long ones, countless blocks cost nearly the same.
const maxPartitionedTrips, maxTripsPerBus = 200, 10

// The integer programmes have firstColumns blocks, and then columnGrowth times as many, up to maxColumns.
const firstColumns, columnGrowth, maxColumns = 2500, 3, 100_000

// smoothing is the weight of the earlier prices in those used for pricing (Wentges's stabilisation), and
// blocksPerRound the most that are added for one class.
const smoothing, blocksPerRound = 0.7, 25

// scale turns metres into kilometres, which suit the solver's tolerances. slack, in metres, outweighs those.
const scale, slack = 1000, 0.05

// SuitsPartitioning tells whether Partitioning is likely to close the gap of a schedule.
func SuitsPartitioning(in *core.Instance, s core.Schedule) bool {
	return len(in.Trips) <= min(maxPartitionedTrips, maxTripsPerBus*len(s)) && len(in.Reversible) == 0 &&
		labels.Suits(in, s) && lp.Available()
}

// Partitioning is the least second objective of a fleet with a plug always free, in the units of core.Weights.
type Partitioning struct {
	Instance *core.Instance
	Start    core.Schedule // a valid one, with that fleet
	Known    float64       // its second objective
	// Proven is told of each bound, and Propose of each schedule that may beat Start if its sessions find plugs.
	Proven  func(bound float64)
	Propose func(core.Schedule)

	solver *lp.Solver
	graphs []*labels.Graph // by vehicle type
}

// Solve works until the optimum is proven, the context ends, or there are too many blocks.
//
// Column generation gives prices, and with them a bound. A schedule costs that bound plus the amounts by which its
// blocks fall short of the best profit. So one that is within some margin of the bound has only blocks that are
// within that margin of the best, and set partitioning over all of those either finds it or raises the bound
// by the margin (Baldacci, Christofides and Mingozzi).
func (p Partitioning) Solve(ctx context.Context) (err error) {
	if p.solver, err = lp.Start(); err != nil {
		return err
	}
	defer p.solver.Close()
	for vehicle := range p.Instance.Vehicles {
		p.graphs = append(p.graphs, labels.NewProofGraph(p.Instance, vehicle))
	}
	prices, best, err := p.generate(ctx)
	if prices == nil {
		return err
	}
	bound := p.lagrangian(prices, best)
	for columns, margin := firstColumns, (p.Known-bound)/8; columns <= maxColumns; columns *= columnGrowth {
		var blocks []labels.Block
		if blocks, margin = p.within(ctx, prices, best, margin, p.Known-bound, columns); ctx.Err() != nil {
			return nil
		}
		optimum, err := p.partition(ctx, blocks)
		if p.Proven(min(optimum, bound+margin) - slack); err != nil || optimum <= bound+margin+slack {
			return err
		}
	}
	return nil
}

func (p *Partitioning) lagrangian(prices []float64, bestProfit float64) float64 {
	bound := -float64(len(p.Start)) * bestProfit
	for _, price := range prices {
		bound += price
	}
	return bound
}

// eachClass visits the graphs with each depot that keeps their type, until visit returns false.
func (p *Partitioning) eachClass(visit func(g *labels.Graph, depot int) bool) bool {
	for vehicle, g := range p.graphs {
		for depot, d := range p.Instance.Depots {
			if d.Vehicles.Has(vehicle) && !visit(g, depot) {
				return false
			}
		}
	}
	return true
}

// model has a row for each trip and one for the fleet.
func (p *Partitioning) model() *lp.Model {
	var m lp.Model
	for range p.Instance.Trips {
		m.AddRow(lp.Row{Lower: 1, Upper: 1})
	}
	m.AddRow(lp.Row{Lower: float64(len(p.Start)), Upper: float64(len(p.Start))})
	return &m
}

func (p *Partitioning) column(trips []int, cost float64) lp.Column {
	c := lp.Column{Cost: cost / scale, Upper: lp.Inf}
	for _, row := range append(slices.Clip(trips), len(p.Instance.Trips)) {
		c.Terms = append(c.Terms, lp.Term{Index: row, Value: 1})
	}
	return c
}

// generate gives the prices of the linear optimum and the best profit at them, or nil if it does not get there.
func (p *Partitioning) generate(ctx context.Context) (prices []float64, best float64, err error) {
	p.solver.Load(p.model())
	// Artificial columns, as dear as half of the whole plan, make the programme feasible and keep its prices finite.
	for row := range len(p.Instance.Trips) + 1 {
		for _, sign := range [...]float64{1, -1} {
			p.solver.AddColumn(lp.Column{Cost: (p.Known/2 + 1) / scale, Upper: lp.Inf,
				Terms: []lp.Term{{Index: row, Value: sign}}})
		}
	}
	for _, b := range p.Start {
		p.solver.AddColumn(p.column(b.Trips, p.Known)) // too dear, so that the graph's own version replaces it
	}
	centre := make([]float64, len(p.Instance.Trips))
	for algorithm := lp.PrimalSimplex; ; {
		result, err := p.solver.Solve(ctx, lp.Options{Algorithm: algorithm, NoPresolve: true})
		if err != nil || result.Status != lp.Optimal {
			return nil, 0, err
		}
		added := 0
		for _, keep := range [...]float64{smoothing, 0} {
			for k := range centre {
				centre[k] = keep*centre[k] + (1-keep)*scale*result.Duals[k]
			}
			if best, added = p.price(ctx, centre, result.Duals); ctx.Err() != nil || math.IsInf(best, -1) {
				return nil, 0, nil
			}
			if p.Proven(p.lagrangian(centre, best) - slack); added > 0 && algorithm == lp.PrimalSimplex {
				break
			}
		}
		switch {
		case added > 0:
		case algorithm == lp.InteriorPoint:
			return centre, best, nil
		default:
			// Prices from the middle of the optimal face leave fewer blocks near the best.
			algorithm = lp.InteriorPoint
		}
	}
}

// price gives the best profit at some prices, and adds the best blocks that the master's own duals also favour.
func (p *Partitioning) price(ctx context.Context, prices, duals []float64) (best float64, added int) {
	best = math.Inf(-1)
	p.eachClass(func(g *labels.Graph, depot int) bool {
		blocks := g.Best(ctx, depot, prices)
		for _, b := range blocks[:min(len(blocks), blocksPerRound)] {
			best = max(best, b.Profit)
			c := p.column(b.Trips, b.Cost)
			reduced := c.Cost
			for _, term := range c.Terms {
				reduced -= duals[term.Index]
			}
			if reduced < -1.0/scale {
				p.solver.AddColumn(c)
				added++
			}
		}
		return true
	})
	return best, added
}

// within gives all blocks within a margin of the best profit, with the cheapest class for each sequence of trips.
// The margin is about the widest, up to a limit, that has no more than so many. The search for it begins at a guess.
func (p *Partitioning) within(ctx context.Context, prices []float64, best, guess, limit float64,
	most int) (blocks []labels.Block, margin float64) {
	for try, tooWide := 0, math.Inf(1); try < 8 && ctx.Err() == nil && margin < limit; try++ {
		var found []labels.Block
		index := map[string]int{}
		guess = min(guess, limit)
		complete := p.eachClass(func(g *labels.Graph, depot int) bool {
			return g.Enumerate(ctx, depot, prices, best-guess-slack, func(b labels.Block) bool {
				key := fmt.Sprint(b.Trips)
				if k, known := index[key]; !known {
					index[key], found = len(found), append(found, b)
				} else if b.Cost < found[k].Cost {
					found[k] = b
				}
				return len(found) <= most
			})
		})
		if !complete {
			tooWide = guess
		} else if blocks, margin = found, guess; 3*len(found) > 2*most {
			break
		}
		guess = min(2*guess, (margin+tooWide)/2)
	}
	return blocks, margin
}

// partition gives a bound on the cost of any schedule made of some blocks, which is at most the known cost.
func (p *Partitioning) partition(ctx context.Context, blocks []labels.Block) (bound float64, err error) {
	if len(blocks) == 0 {
		return p.Known, nil
	}
	m := p.model()
	for _, b := range blocks {
		c := p.column(b.Trips, b.Cost)
		c.Integer, c.Upper = true, 1
		m.AddColumn(c)
	}
	p.solver.Load(m)
	result, err := p.solver.Solve(ctx, lp.Options{Cutoff: new(p.Known / scale), AbsoluteGap: slack / scale,
		NoPresolve: true, HeuristicEffort: 0.01, Incumbent: func(r lp.Result) { p.propose(blocks, r) }})
	if p.propose(blocks, result); result.Status == lp.Infeasible {
		return p.Known, err
	}
	return min(result.Bound*scale, p.Known), err
}

func (p *Partitioning) propose(blocks []labels.Block, r lp.Result) {
	if r.Values == nil || r.Objective*scale > p.Known-slack {
		return
	}
	var schedule core.Schedule
	for k, b := range blocks {
		if r.Values[k] > 0.5 {
			schedule = append(schedule, b.Block)
		}
	}
	p.Known = r.Objective * scale
	p.Propose(schedule)
}
