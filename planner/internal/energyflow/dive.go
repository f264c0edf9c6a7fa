package energyflow

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// dive fixes a few blocks at a time, and lets the flow settle on the trips and plug time that are left. Whenever
// most of its trips are taken, it goes on in a network of the rest.
type dive struct {
	walker
	trips       []int // of the present network, as indices in the whole instance
	left        int   // of those, the ones that are not taken
	swept       int   // events, over all sweeps
	wholeEvents int
	busWorth    float64 // what the objective spends on one
	schedule    core.Schedule
	guard       *guard
	batch       int          // blocks to show the guard at once
	occupancy   []*occupancy // by charger
}

// dive rounds the flow to blocks, of which a few may lack energy. If the context ends, pointless says so or no
// more can be found, some trips are left out. The programme stays as it is.
func (p *Programme) dive(ctx context.Context, seed uint64, pointless func() bool) core.Schedule {
	// Each energy is now rounded one way, and on average a little up. The flow seeks out what rounding favours,
	// so most of its paths would otherwise lack some energy.
	q := p.withoutValues()
	q.diving = true
	q.allocate()
	d := &dive{walker: walker{Programme: q, Rand: rand.New(rand.NewPCG(seed, 0))},
		trips: p.in.AllTrips(), left: len(p.in.Trips), wholeEvents: len(p.events)}
	d.guard, d.batch = newGuard(ctx, p.in), firstBatch
	d.guard.aimAtLeast(float64(p.fleet))
	for k := range p.in.Chargers {
		d.occupancy = append(d.occupancy, newOccupancy(&p.in.Chargers[k]))
	}
	trips, buses := float64(d.left), max(p.expected, min(p.dual(), float64(d.left)))
	if d.busWorth = 1; p.fleet > 0 {
		buses, d.busWorth = p.expected, p.knownCost/p.expected
	}
	for sweeps := 2 * sweepsPerRound; d.left > 0 && d.settle(ctx, sweeps) && !pointless(); {
		open := max(buses*float64(d.left)/trips, 1)
		if d.fixRound(ctx, int(math.Ceil(fixedPerRound*open))) == 0 {
			break
		}
		if p.fleet > 0 {
			d.fleet = max(p.fleet-len(d.schedule), 1)
		}
		sweeps, d.run, d.expected = sweepsPerRound, min(d.run, runAfterFixing), open
		if float64(d.left) <= shrinkAt*float64(len(d.trips)) && d.shrink() {
			sweeps *= 2
		}
	}
	return d.schedule
}

// withoutValues is a copy of the prices and arcs, from which to dive later.
func (p *Programme) withoutValues() *Programme {
	q := *p
	q.rows, q.limits, q.used = slices.Clone(p.rows), slices.Clone(p.limits), slices.Clone(p.used)
	q.arcs, q.spareArcs = arcList{slices.Clone(p.arcs.hot), slices.Clone(p.arcs.facts)}, arcList{}
	q.Nodes = vector.Nodes{}
	return &q
}

// settle sweeps so many times, or more while the flow is far from the rows. It tells whether there is a flow.
func (d *dive) settle(ctx context.Context, sweeps int) bool {
	// A smaller network can afford to settle better.
	cheaper := math.Sqrt(float64(d.wholeEvents) / float64(len(d.events)))
	most, settled := int(float64(4*sweeps)*cheaper), settled/cheaper
	if d.swept > mostSweepsInDive*d.wholeEvents {
		most = sweeps
	}
	for k := 0; (k < sweeps || k < most && d.residual > settled) && ctx.Err() == nil; k++ {
		if d.stale || k%(2*sweepsPerRound) == 3 || d.sweeps < earlySweeps && d.sweeps%3 == 0 {
			d.chooseArcs(ctx)
		}
		if d.stale {
			return false
		}
		d.sweep()
		d.swept += len(d.events)
	}
	return ctx.Err() == nil && len(d.starts) > 0
}

// shrink moves to a network of the trips that are left, at the same prices.
func (d *dive) shrink() bool {
	var open, trips []int
	for k, i := range d.trips {
		if !d.rows[k].closed {
			open, trips = append(open, k), append(trips, i)
		}
	}
	in, _ := d.in.Subset(open)
	n := newNetwork(in, d.Network)
	if n == nil {
		return false
	}
	old, p := d.Programme, newPrices(n, d.fleet, d.expected)
	p.busPrice, p.gain, p.cautious = old.busPrice, old.gain, old.cautious
	p.sharpness, p.limits, p.grid, p.diving, p.run = old.sharpness, old.limits, old.grid, true, old.run
	for k, i := range open {
		p.rows[k].price.value, p.rows[k].rounding.value = old.rows[i].price.value, old.rows[i].rounding.value
	}
	for k, r := range old.rows[len(d.trips):] {
		p.rows[len(open)+k] = row{price: r.price, capacity: r.capacity, closed: r.closed, scale: 1}
	}
	p.allocate()
	d.Programme, d.trips = p, trips
	return true
}

// fixRound fixes up to so many blocks, in batches that the guard admits.
func (d *dive) fixRound(ctx context.Context, count int) (fixed int) {
	if d.prepare(); d.fleet == 0 && d.residual < unsettled {
		d.guard.aimAtLeast(float64(len(d.schedule)) + d.dual())
	}
	for refused := 0; fixed < count && ctx.Err() == nil; {
		var batch []candidate
		for len(batch) < min(d.batch, count-fixed) {
			c, ok := d.bestBlock(fixed+len(batch) == 0)
			if !ok {
				count = fixed + len(batch)
				break
			}
			d.take(&c, 1)
			batch = append(batch, c)
		}
		if batch == nil || d.guard.admits(ctx, d.schedule) {
			fixed, refused, d.batch = fixed+len(batch), 0, min(d.batch+1, count)
			continue
		}
		for k := range slices.Backward(batch) {
			d.take(&batch[k], -1)
		}
		switch d.batch, refused = max(len(batch)/2, 1), refused+1; {
		case refused < mostRefusals:
		case fixed > 0:
			return fixed // the flow may find better blocks once it has settled again
		default:
			d.guard.target, refused = d.guard.target+1, 0
		}
	}
	return fixed
}

// bestBlock is the best of some paths. If it is needed, those may stray far from the flow.
func (d *dive) bestBlock(needed bool) (best candidate, ok bool) {
	d.mostRegret = mostRegret
	for try, valid := 0, 0; valid < validPerBlock && try < 2*walksPerBlock; try++ {
		if try >= walksPerBlock {
			if ok || !needed {
				break
			}
			d.mostRegret = math.Inf(1)
		}
		p, found := d.walk()
		if !found {
			continue
		}
		c := d.realise(&p)
		if c.short == 0 {
			valid++
		}
		if !ok || d.merit(&c) > d.merit(&best) {
			best, ok = c, true
		}
	}
	return best, ok
}

// merit favours blocks with many trips, since short ones are easier to make of whatever is left.
func (d *dive) merit(c *candidate) float64 {
	batteries := float64(c.short) / float64(max(d.in.Vehicles[c.Vehicle].Usable, 1))
	if c.short > 0 && d.cautious {
		batteries += cautiousShortfall
	}
	return c.profit + d.busWorth*(tripMerit*float64(len(c.Trips))-shortfallDemerit*batteries)
}

// take fixes a block if by is 1, and if it is -1 undoes that for the last one.
func (d *dive) take(b *candidate, by int) {
	for _, i := range b.Trips {
		d.rows[i].closed = by > 0
	}
	for k := range d.limits {
		if l := &d.limits[k]; l.classes[b.class] {
			l.capacity -= float64(by)
		}
	}
	for _, s := range b.Sessions {
		if s.Charger == none {
			continue
		}
		s.End += d.in.Rules.PlugBuffer
		if o := d.occupancy[s.Charger]; o.hold(s.Window, int32(by)) {
			o.findFull()
		}
		d.overRows(s.Charger, s.Window, func(r *row, minutes float64) {
			r.capacity -= float64(by) * minutes
			r.closed = r.capacity < leastOpen
		})
	}
	if d.left -= by * len(b.Trips); by > 0 {
		d.schedule = append(d.schedule, b.Renumbered(d.trips))
	} else {
		d.schedule = d.schedule[:len(d.schedule)-1]
	}
}

// overRows visits the rows of a charger that a stretch of time lies in, with the minutes of it in each.
func (d *dive) overRows(charger int, w model.Window, visit func(r *row, minutes float64)) {
	for at := w.Start; at < w.End; {
		stretch, k := d.clockOf[charger].around(at)
		seconds := float64(min(stretch.End, w.End) - at)
		visit(&d.rows[k], seconds/60)
		at = stretch.End
	}
}

func (d *dive) nearestDepot(c class, trips []int) int {
	in, v := d.in, &d.in.Vehicles[c.vehicle]
	allowed := c.depots
	for _, i := range trips {
		allowed &= in.Trips[i].Depots
	}
	best, least := bits.TrailingZeros64(uint64(c.depots)), model.WattHours(math.MaxInt64)
	for k, depot := range in.Depots {
		out := v.Deadhead(depot.Place, in.Trips[trips[0]].From)
		home := v.Deadhead(in.Trips[trips[len(trips)-1]].To, depot.Place)
		if allowed.Has(k) && out.Energy+home.Energy < least {
			best, least = k, out.Energy+home.Energy
		}
	}
	return best
}
