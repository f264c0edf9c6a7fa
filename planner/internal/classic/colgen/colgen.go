// Package colgen is the dissertation's column generation (section 4.4), with its six ways
// of pricing and one by labelling. A grid of charging events goes in; the best plan found
// and a bound on the grid come out.
package colgen

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Pricing is a way of finding columns.
type Pricing string

// The ways of pricing. All but Labels are the dissertation's, and need HiGHS.
const (
	Labels  Pricing = "labels"
	Mod     Pricing = "mod"
	Yen     Pricing = "yen"
	YenM    Pricing = "yenm"
	TYenM   Pricing = "tyenm"
	TYenMD1 Pricing = "tyenmd1"
	TYenMD2 Pricing = "tyenmd2"
)

// Pricings lists the ways of pricing, the default first.
func Pricings() []Pricing { return []Pricing{Labels, Mod, Yen, YenM, TYenM, TYenMD1, TYenMD2} }

// Settings choose the pricing. Zero values stand for the defaults.
type Settings struct {
	Pricing Pricing
	KMax    int // the most shortest paths that are tried for one column
	DMax    int // the most trips that are dropped from a path
}

// Solve runs until the fleet is as small as its bound allows, ctx ends or the iterations,
// which are rounds of pricing, run out. The published variants also end with their integer solve.
func Solve(ctx context.Context, g *events.Grid, run core.Run, s Settings) (events.Outcome, error) {
	p := &progress{incumbent: events.Incumbent{Grid: g, Run: run}, fleet: events.NewFleet(g, true)}
	var err error
	if s.Pricing == Labels || s.Pricing == "" {
		newDiver(p).solve(ctx)
	} else {
		err = solvePublished(ctx, p, s)
	}
	outcome := p.incumbent.Outcome(p.bound, p.exhausted() && !p.stats.Converged)
	outcome.Stats.ColGen = &p.stats
	return outcome, err
}

// progress is what a run has achieved.
type progress struct {
	incumbent events.Incumbent
	bound     float64 // on the grid
	stats     model.ColGenStats
	fleet     *events.Fleet // scratch
}

func (p *progress) exhausted() bool {
	return p.incumbent.Run.Iterations > 0 && p.stats.Rounds >= p.incumbent.Run.Iterations
}

// lowerBound is the fleet below which there is nothing to look for.
func (p *progress) lowerBound() int {
	return max(p.incumbent.Run.LowerBound, int(math.Ceil(p.bound-1e-4)))
}

func (p *progress) over(ctx context.Context) bool {
	return ctx.Err() != nil || p.exhausted() || p.proven()
}

func (p *progress) proven() bool {
	return p.incumbent.Blocks != nil && len(p.incumbent.Blocks) <= p.lowerBound()
}

// roundToPlan makes a plan from a fractional solution, so that there is one when time
// runs out. After the fixed blocks it takes the columns by falling value, if most of their
// trips are still unserved, and places the remaining trips by first fit.
func (p *progress) roundToPlan(ctx context.Context, fixed []*events.Block, columns []column) {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.value <= 0 })
	slices.SortStableFunc(columns, byFallingValue)
	f := p.fleet
	f.Clear()
	f.AddBlocks(fixed...)
	for _, share := range unservedShares {
		for _, c := range columns {
			left := f.Unserved(c.Block)
			betterThanFirstFit := left > 1 || c.value > nearlyOne && len(c.Sessions) > 0
			if float64(left) >= share*float64(len(c.Trips)) && betterThanFirstFit {
				f.AddBlocks(c.Block)
			}
		}
	}
	if f.FirstFit(ctx, f.Missing(), 0) {
		by := model.FoundByRounding
		if len(fixed) > 0 {
			by = model.FoundByDive
		}
		p.incumbent.Update(by, f.Plan())
	}
}

// timed adds the time until its result is called to a total.
func timed(total *time.Duration) (stop func()) {
	began := time.Now()
	return func() { *total += time.Since(began) }
}

// singleTripBlocks gives the first columns: a block for each trip that a bus can run alone.
func singleTripBlocks(f *events.Fitter) (blocks []*events.Block) {
	for t := range f.In.Trips {
		if b := f.FitAnywhere([]int{t}); b != nil {
			blocks = append(blocks, b)
		}
	}
	return blocks
}
