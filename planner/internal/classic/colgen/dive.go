package colgen

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/classic/events"
)

// diver is column generation with the labelling pricer. It gets to whole blocks by fixing
// the one with the largest value and generating columns for the rest, again and again.
type diver struct {
	*progress
	master   *stabilisedMaster
	pricer   *labeller
	fixed    *events.Fleet
	perMetre float64 // the cost of empty running, a bus being 1
}

func newDiver(p *progress) *diver {
	g := p.incumbent.Grid
	trips, cuts := len(g.In.Trips), len(g.Events)
	d := &diver{progress: p, pricer: newLabeller(g), fixed: events.NewFleet(g, true)}
	buses := float64(max(p.incumbent.Run.LowerBound, 1))
	var service, duration float64
	for _, t := range g.In.Trips {
		service, duration = service+float64(t.Length+1), duration+float64(t.Ready-t.Start+1)
	}
	d.perMetre = deadheadCost * buses / service
	step := dualStep * buses / float64(trips)
	d.master = &stabilisedMaster{
		Grid: g, rng: rand.New(rand.NewPCG(p.incumbent.Run.Seed, 0)),
		tripStep: step, eventStep: step * eventStepShare,
		tripMultiplier: make([]float64, trips), eventMultiplier: make([]float64, cuts),
		served: d.fixed.Served, free: d.fixed.Free,
		prices: events.Prices{Trip: make([]float64, trips), Event: make([]float64, cuts)},
	}
	for i, t := range g.In.Trips {
		d.master.prices.Trip[i] = buses * float64(t.Ready-t.Start+1) / duration
	}
	for _, b := range singleTripBlocks(d.fixed.Fitter) {
		d.master.columns = append(d.master.columns, d.column(b, 0))
	}
	d.master.centre(d.master.prices)
	return d
}

func (d *diver) column(b *events.Block, value float64) column {
	return column{Block: b, cost: 1 + d.perMetre*float64(b.DeadheadLength), value: value}
}

// solve dives with twice the rounds of pricing each time, until the fleet is proven smallest.
func (d *diver) solve(ctx context.Context) {
	d.generate(ctx, firstRounds)
	d.round(ctx)
	for rounds := firstRounds; !d.over(ctx); rounds = min(2*rounds, mostRounds) {
		d.generate(ctx, rootFactor*rounds)
		root, prices := slices.Clone(d.master.columns), clonePrices(d.master.duals())
		d.round(ctx)
		d.dive(ctx, rounds)
		d.fixed.Clear()
		d.master.columns = root
		d.master.centre(prices)
		d.raiseBound(ctx, prices)
	}
}

func clonePrices(p events.Prices) events.Prices {
	return events.Prices{Trip: slices.Clone(p.Trip), Event: slices.Clone(p.Event)}
}

// generate runs rounds of pricing.
func (d *diver) generate(ctx context.Context, rounds int) {
	for ; rounds > 0 && !d.over(ctx); rounds-- {
		d.stats.Rounds++
		stop := timed(&d.stats.PricingTime)
		found := d.pricer.price(ctx, d.master.duals(), d.perMetre, 1, pricingEpsilon)
		added := 0
		for _, p := range found {
			if b := d.pricer.block(p); b != nil && d.master.tryAdd(d.column(b, 0)) {
				added++
				if added == columnsPerRound*d.batch() {
					break
				}
			}
		}
		stop()
		d.stats.Columns += added
		stop = timed(&d.stats.MasterTime)
		d.master.iterate()
		stop()
	}
}

// dive fixes blocks until every trip has one.
func (d *diver) dive(ctx context.Context, rounds int) {
	for len(d.fixed.Missing()) > 0 && !d.over(ctx) {
		if !d.fix() {
			return
		}
		d.restrict()
		d.generate(ctx, rounds)
		d.round(ctx)
	}
}

// batch is how many blocks are fixed at a time.
func (d *diver) batch() int {
	return 1 + max(d.incumbent.Run.LowerBound-len(d.fixed.Blocks), 0)/stepsPerDive
}

// fix takes the columns with the largest values that have no trip or plug in common.
func (d *diver) fix() bool {
	slices.SortStableFunc(d.master.columns, byFallingValue)
	before, batch := len(d.fixed.Blocks), d.batch()
	for _, c := range d.master.columns {
		disjoint := d.fixed.Unserved(c.Block) == len(c.Trips)
		if len(d.fixed.Blocks) < before+batch && disjoint && d.fixed.Fits(c.Block) {
			d.fixed.AddBlocks(c.Block)
		}
	}
	return len(d.fixed.Blocks) > before
}

// restrict takes the trips of the fixed blocks out of the columns, and keeps those that
// can still be driven and charged.
func (d *diver) restrict() {
	prices, kept := d.master.duals(), d.master.columns[:0]
	for _, c := range d.master.columns {
		trips, b := d.fixed.Without(c.Block, d.fixed.Served)
		if len(trips) == 0 || c.value == 0 && b != c.Block {
			continue
		}
		if b == nil || !d.fixed.Fits(b) {
			b, _ = d.fixed.Fit(c.Depot, trips)
		}
		if b != nil {
			kept = append(kept, d.column(b, c.value))
			kept[len(kept)-1].idle = c.idle
		}
	}
	d.master.columns = kept
	d.master.centre(prices)
}

// round makes a plan of the fixed blocks and the largest values.
func (d *diver) round(ctx context.Context) {
	d.roundToPlan(ctx, d.fixed.Blocks, d.master.columns)
}

// raiseBound bounds the fleet on the grid by one exact pricing (Farley's bound). No block has a higher
// dual value than the best, so the duals divided by that are feasible.
func (d *diver) raiseBound(ctx context.Context, p events.Prices) {
	if d.over(ctx) {
		return
	}
	if best := d.pricer.price(ctx, p, 0, boundingThreshold, 0); len(best) > 0 {
		d.bound = max(d.bound, dualObjective(p, d.fixed.Free)/-best[0].cost)
	}
}
