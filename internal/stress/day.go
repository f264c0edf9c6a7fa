package stress

import (
	"container/heap"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
)

// day is one replay.
type day struct {
	*kindOfDay
	*model.Disturbances
	seen   map[string]model.ObservedTrip
	random *rand.Rand
	tally  *tally

	out   []bool // by charger
	sites []site // by the first charger of each
}

// bus is a block on its way.
type bus struct {
	*block
	number, next int // of the block, and of its next step
	factor       float64
	full         model.WattHours

	now           model.Seconds
	metered       model.Seconds // up to when its heating and cooling are taken
	level, lowest model.WattHours
	cause         int // the step with which its present chain of late starts began, or -1
}

// run lets each bus go on alone until it wants a plug, and serves those in the order of the clock.
func (d *day) run() {
	d.sites, d.out = make([]site, len(d.Problem.Chargers)), make([]bool, len(d.Problem.Chargers))
	for k, c := range d.Problem.Chargers {
		d.out[k] = slices.Contains(d.ChargersOut, c.ID)
	}
	anyOne := func(c model.Charger) bool { return c.ID == model.AnyCharger }
	if slices.Contains(d.ChargersOut, model.AnyCharger) && !slices.ContainsFunc(d.Problem.Chargers, anyOne) &&
		d.used != nil {
		d.out[d.used[d.random.IntN(len(d.used))]] = true
	}
	buses := make([]bus, len(d.blocks))
	var waiting byTime
	for k := range buses {
		b, full, start := &buses[k], d.blocks[k].vehicle.Full(), d.blocks[k].steps[0].Start
		*b = bus{block: &d.blocks[k], number: k, factor: (1 + d.ExtraEnergy/100) * d.drawFactor(d.EnergySpread),
			full: full, now: start, metered: start, level: full, lowest: full, cause: -1}
		if d.advance(b) {
			waiting = append(waiting, b)
		}
	}
	for heap.Init(&waiting); len(waiting) > 0; {
		if d.charge(waiting[0]); d.advance(waiting[0]) {
			heap.Fix(&waiting, 0)
		} else {
			heap.Pop(&waiting)
		}
	}
	d.tally.endDay(buses)
}

// drawFactor is log-normal, with a mean of 1 and a standard deviation of so many percent.
func (d *day) drawFactor(percent float64) float64 {
	if percent == 0 {
		return 1
	}
	variance := math.Log1p(percent * percent / 1e4)
	return math.Exp(math.Sqrt(variance)*d.random.NormFloat64() - variance/2)
}

// advance drives a bus up to its next session, and tells whether there is one.
func (d *day) advance(b *bus) bool {
	for ; b.next < len(b.steps); b.next++ {
		s := &b.steps[b.next]
		if b.now = max(b.now, s.Start); s.Kind == model.StepCharge {
			return true
		}
		b.stand(s, b.now)
		if s.trip != nil {
			d.tally.start(b, b.now-s.Start)
			run := *s.trip
			run.Start, run.End = b.now, b.now+s.End-s.Start+d.overrun(s.trip)
			b.now, run.End = run.End, max(run.End, run.Start)
			b.drive(b.meter.Trip(run))
		} else {
			b.drive(b.meter.Deadhead(s.deadhead, b.now, b.now+s.End-s.Start))
			b.now += s.End - s.Start
		}
		if b.metered = b.now; s.Kind == model.StepPullIn {
			b.now += d.Problem.Rules.DepotService
		}
	}
	return false
}

// overrun is the time that a trip loses today. One that was not seen on an observed day runs to time.
func (d *day) overrun(t *model.Trip) model.Seconds {
	switch o, seen := d.seen[t.ID]; {
	case seen:
		return d.Delay + o.Overrun(*t)
	case d.seen != nil:
		return d.Delay
	case t.Overruns == nil:
		return d.Delay + model.Seconds(math.Round(float64(t.End-t.Start)*(d.drawFactor(d.DelaySpread)-1)))
	}
	minutes, left := t.Overruns.Least, d.random.Float64()
	for _, chance := range t.Overruns.Chances[:len(t.Overruns.Chances)-1] {
		if left -= chance; left < 0 {
			break
		}
		minutes++
	}
	return d.Delay + model.Seconds(minutes)*model.Minute
}

// stand takes what a bus uses until a step begins.
func (b *bus) stand(s *step, until model.Seconds) {
	if !s.atDepot && b.meter.Conditioned() {
		b.drive(energy.Drive{b.meter.Climate(b.metered, until)})
	}
	b.metered = until
}

// drive applies the day's factor to what is used, and leaves what is recovered.
func (b *bus) drive(stretches energy.Drive) {
	for k, e := range stretches {
		if e > 0 {
			stretches[k] = model.WattHours(float64(e)*b.factor + 0.5)
		}
	}
	var lowest model.WattHours
	lowest, b.level = stretches.From(b.level, b.full)
	b.lowest = min(b.lowest, lowest)
}

// byTime is a heap of the buses that want a plug.
type byTime []*bus

func (h byTime) Len() int { return len(h) }
func (h byTime) Less(a, b int) bool {
	return h[a].now < h[b].now || h[a].now == h[b].now && h[a].number < h[b].number
}
func (h byTime) Swap(a, b int) { h[a], h[b] = h[b], h[a] }
func (h *byTime) Push(b any)   { *h = append(*h, b.(*bus)) }
func (h *byTime) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
