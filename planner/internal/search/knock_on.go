package search

import "github.com/turnus-planner/turnus/model"

// The cost of a gap includes the chance that the trip before it makes the next one late. A knock-on delay is one that
// a trip has inherited and passes on. What those add depends on the whole block, so each trip keeps summaries of
// its block on either side, by which a new connection is priced without a replay.

// arrivalMinutes is the number of delays that a summary tells apart, from none upwards.
const arrivalMinutes = 2 * len(model.Delay{})

// knockOn holds a trip's summaries, in expected late starts beyond those in the costs of gaps.
type knockOn struct {
	upTo, after float64 // of the trips up to and including it, and of those after it
	// arrival is the chance that the trip ends so many minutes behind time. The first entry is not used.
	arrival [arrivalMinutes]float32
	// ahead is the figure from this trip to the end of the block, by the delay at its start.
	ahead [len(model.Delay{})]float32
}

func (s *state) slackOf(b *bus, k int) model.Seconds {
	return s.Slack(b.tripBefore(k), b.tripAfter(k), model.Seconds(b.slots[k].driving))
}

// knockOnCost is what knock-on delays add to the cost of a block.
func (s *state) knockOnCost(b *bus) (cost float64) {
	delay := model.OnTime()
	for k := 1; k < b.trips(); k++ {
		before, slack := &s.Trips[b.tripBefore(k)], s.slackOf(b, k)
		delay = delay.Next(before.Overruns, slack)
		cost += delay.Late() - before.LateRisk(slack)
	}
	return s.Weights.Late * cost
}

// summariseKnockOn sets the summaries of a bus's trips.
func (s *state) summariseKnockOn(b *bus) {
	delay, sum := model.OnTime(), 0.0
	for k := range b.trips() {
		if k > 0 {
			before, slack := &s.Trips[b.tripBefore(k)], s.slackOf(b, k)
			delay = delay.Next(before.Overruns, slack)
			sum += delay.Late() - before.LateRisk(slack)
		}
		own := &s.knockOns[b.tripAfter(k)]
		own.upTo, own.arrival = sum, arrivalDelay(&delay, overrunsOf(s.Trips[b.tripAfter(k)].Overruns))
	}
	for k := b.trips() - 1; k >= 0; k-- {
		own := &s.knockOns[b.tripAfter(k)]
		own.after, own.ahead = sum-own.upTo, [len(own.ahead)]float32{}
		if k+1 < b.trips() {
			s.lookAhead(b.tripAfter(k), s.slackOf(b, k+1), b.tripAfter(k+1))
		}
		for minutes := int(model.LateAfter/model.Minute) + 1; minutes < len(own.ahead); minutes++ {
			own.ahead[minutes]++
		}
	}
}

func overrunsOf(o *model.Overruns) model.Overruns {
	if o == nil {
		return model.Overruns{Chances: []float64{1}}
	}
	return *o
}

func arrivalDelay(start *model.Delay, o model.Overruns) (arrival [arrivalMinutes]float32) {
	const negligible = 1e-5
	for minutes, chance := range start {
		first := minutes + o.Least
		for k := max(1-first, 0); k < len(o.Chances) && chance > negligible; k++ {
			arrival[min(first+k, len(arrival)-1)] += float32(chance * o.Chances[k])
		}
	}
	return arrival
}

// lookAhead sets what follows trip i, whose bus goes on with trip j.
func (s *state) lookAhead(i int, slack model.Seconds, j int) {
	own, next, o := &s.knockOns[i], &s.knockOns[j], overrunsOf(s.Trips[i].Overruns)
	settled := next.ahead[0] - float32(s.Trips[i].LateRisk(slack))
	for minutes := range own.ahead {
		first, sum := minutes+o.Least-int(slack/model.Minute), settled
		for k := max(1-first, 0); k < len(o.Chances); k++ {
			sum += float32(o.Chances[k]) * (next.ahead[min(first+k, len(next.ahead)-1)] - next.ahead[0])
		}
		own.ahead[minutes] = sum
	}
}

// knockOnFrom is the figure from trip j on, if the start of i's block leads into the end of j's by a gap.
func (s *state) knockOnFrom(i int, g *gap, j int) float64 {
	if j == none {
		return 0
	}
	ahead := &s.knockOns[j].ahead
	if i == none {
		return float64(ahead[0])
	}
	slack, arrival := s.Slack(i, j, model.Seconds(g.driving)), &s.knockOns[i].arrival
	spare, sum := int(min(slack, model.FullDay)/model.Minute), ahead[0]
	for minutes := spare + 1; minutes < len(arrival); minutes++ {
		sum += arrival[minutes] * (ahead[min(minutes-spare, len(ahead)-1)] - ahead[0])
	}
	return float64(sum) - s.Trips[i].LateRisk(slack)
}

// knockOnOf is the cost of a candidate's knock-on delays. It is exact for one new gap. With two, it takes the
// middle to pass on the delays that it does now.
func (s *state) knockOnOf(d *candidate) float64 {
	if s.knockOns == nil {
		return 0
	}
	i, j, i2, j2 := s.newConnections(d)
	sum := s.knockOnFrom(i, &d.gaps[0], j)
	if i != none {
		sum += s.knockOns[i].upTo
	}
	if i2 != none {
		sum += s.knockOnFrom(i2, &d.gaps[1], j2) - s.knockOns[i2].after
	}
	return s.Weights.Late * sum
}
