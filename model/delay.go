package model

import "slices"

// LateAfter is how far behind time a trip may start, and not count as late.
const LateAfter = 3 * Minute

// ObservedTrip is a trip as it was seen to run on one date. Its times count from the start of that service day.
type ObservedTrip struct {
	Date       Date
	Trip       string
	Start, End Seconds
}

// Overrun is the time that a trip lost on the way: its delay at the end, less any at the start.
func (o ObservedTrip) Overrun(t Trip) Seconds { return o.End - t.End - max(o.Start-t.Start, 0) }

// Overruns gives the chance of each time that a trip may lose on the way, rounded up to whole minutes.
// A trip that gains time has one below zero.
type Overruns struct {
	Least   int       // minutes
	Chances []float64 // of Least minutes, one more, and so on; they add up to 1
}

// Delay gives the chance of each number of minutes by which a trip starts behind time. The last stands for
// any longer delay too.
type Delay [31]float64

// OnTime is the delay of a block's first trip.
func OnTime() Delay { return Delay{0: 1} }

// Next is the delay of the following trip, if this one has these overruns and the bus has so much time to spare
// between the two. It gives up its rest and its charging to catch up, and never leaves early. Overruns are
// taken to be independent of each other, and may be nil for a trip that runs to time.
func (d *Delay) Next(o *Overruns, slack Seconds) (next Delay) {
	const last, negligible = len(next) - 1, 1e-6
	if o == nil {
		o = &Overruns{Chances: []float64{1}}
	}
	behind := 0.0
	for minutes, chance := range d {
		if chance < negligible && minutes > 0 {
			continue
		}
		if minutes == 0 {
			chance = d.settled(negligible)
		}
		first := minutes + o.Least - int(max(slack, 0)/Minute) // the delay that the least overrun leaves
		for k := max(1-first, 0); k < len(o.Chances); k++ {
			both := chance * o.Chances[k]
			next[min(first+k, last)] += both
			behind += both
		}
	}
	next[0] = max(1-behind, 0)
	return next
}

// settled is the chance of no delay, with those of delays that are too rare to follow.
func (d *Delay) settled(negligible float64) float64 {
	chance := d[0]
	for _, c := range d[1:] {
		if c < negligible {
			chance += c
		}
	}
	return chance
}

// Late is the chance of a late start.
func (d *Delay) Late() (chance float64) {
	for _, c := range d[LateAfter/Minute+1:] {
		chance += c
	}
	return chance
}

// lateStarts is how many trips of a block are expected to start late.
func lateStarts(b Block, overruns map[string]*Overruns) (expected float64) {
	var last *Step
	var driving Seconds
	delay := OnTime()
	for k := range b.Steps {
		switch s := &b.Steps[k]; {
		case s.IsEmptyRun():
			driving += s.End - s.Start
		case s.Kind == StepTrip:
			if last != nil {
				delay = delay.Next(overruns[last.Trip], s.Start-last.End-driving)
				expected += delay.Late()
			}
			last, driving = s, 0
		}
	}
	return expected
}

// HasOverruns tells whether any trip may run late.
func (p *Problem) HasOverruns() bool {
	return slices.ContainsFunc(p.Trips, func(t Trip) bool { return t.Overruns != nil })
}

// LatePercent is the share of a plan's trips that are expected to start late.
func (p *Problem) LatePercent(plan *Plan) float64 {
	return 100 * p.Effort(plan).LateStarts / float64(max(plan.Totals().Trips, 1))
}
