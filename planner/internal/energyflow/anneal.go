package energyflow

import (
	"context"
	"math"
	"time"

	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// Budget is what may be spent on a task: until the context's deadline, or if Work is above 0 that much,
// which is the same on every machine. A unit of work takes about a nanosecond.
type Budget struct {
	Work int64
}

func (b *Budget) left(ctx context.Context) float64 {
	switch deadline, limited := ctx.Deadline(); {
	case ctx.Err() != nil:
		return 0
	case b.Work != 0:
		return float64(b.Work)
	case limited:
		return float64(time.Until(deadline))
	}
	return math.Inf(1)
}

// spend notes work that has been done.
func (b *Budget) spend(work float64) {
	if b.Work != 0 {
		b.Work = min(b.Work-int64(work), b.Work-1) | 1 // never 0
	}
}

// sweepWork is about that of one sweep, with its part of pricing.
func (n *Network) sweepWork(levels int) float64 {
	classes := float64(len(n.classes))
	sweep := float64(len(n.events)) * arcsPerNode * float64(levels+arcWork)
	return classes * (sweep + n.pricingWork(levels)/sweepsPerPricing)
}

func (n *Network) pricingWork(levels int) float64 {
	return float64(n.pairs) * (pairWork + float64(levels)/8)
}

// levelsWithin is the most levels, up to a limit, with which so many sweeps fit some work and the memory.
// It gives the fewest if nothing fits, and 0 if not even the memory does.
func (n *Network) levelsWithin(limit, sweeps int, work float64) int {
	levels := min(limit, maxLanes/(len(n.events)*len(n.classes))-vector.Chunk) &^ (vector.Chunk - 1)
	for levels > fewestLevels && float64(sweeps)*n.sweepWork(levels) > work {
		levels -= vector.Chunk
	}
	return max(levels, 0)
}

// ramp lets the sharpness grow to a value in so many sweeps, or in fewer if the time runs short.
type ramp struct {
	sharpness float64
	sweeps    int
	within    time.Duration // 0 for no limit
	// price, if set, replaces the pricing passes. It ends the ramp by returning false.
	price func() bool
}

func (p *Programme) anneal(ctx context.Context, r ramp) {
	from, began, priced := p.sharpness, time.Now(), -sweepsPerPricing
	const growing = 0.92 // of the ramp; in the rest the prices settle
	for k := 0; ctx.Err() == nil; k++ {
		progress := float64(k) / float64(r.sweeps)
		if r.within > 0 {
			progress = max(progress, float64(time.Since(began))/float64(r.within))
		}
		p.sharpen(min(from*math.Pow(r.sharpness/from, min(progress/growing, 1)), p.mostSharpness()))
		// The first arcs are chosen knowing nothing of the prices.
		if k-priced >= min(sweepsPerPricing, 3+p.sweeps/2) || progress >= 1 {
			if priced = k; r.price == nil {
				p.chooseArcs(ctx)
			} else if !r.price() {
				return
			}
		}
		if progress >= 1 || p.stale {
			return
		}
		if p.sweep(); p.fleet > 0 && p.residual < settled {
			p.rescale(p.knownCost)
		}
	}
}

// sharpen foresees how the prices follow the sharpness. Entropy keeps their sum below the fleet, by less and less.
// Left to the sweeps, the first trips of the day would take up that change and pass it on slowly.
func (p *Programme) sharpen(sharpness float64) {
	if p.fleet == 0 && p.sweeps > earlySweeps && p.residual < unsettled {
		p.expected = min(max(p.expected, p.dual()), float64(len(p.in.Trips)))
		rise := foreseen * max(p.expected-p.dual(), 0) * (1 - p.sharpness/sharpness) / float64(len(p.in.Trips))
		for k := range p.in.Trips {
			p.rows[k].price.value += rise
		}
	}
	p.sharpness = sharpness
}

// mostSharpness keeps the worth of a block well within the range of its numbers.
func (p *Programme) mostSharpness() float64 {
	return largest / 4 / vector.One / max(math.Abs(p.busPrice), 1e-9)
}

// chooseArcs runs a pricing pass for the sweeps' sake.
func (p *Programme) chooseArcs(ctx context.Context) {
	p.price(ctx, p.sharpness*vector.One, p.costWeight())
}
