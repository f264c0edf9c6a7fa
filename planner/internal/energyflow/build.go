package energyflow

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// builder makes a network. Until it arranges them, events go by the order in which they were added.
type builder struct {
	*Network
	drafts []draftEvent
	finish int32

	stopovers []int // the timelines of the stopovers

	// By trip: its events in the timelines, or none, and those at which it begins and ends. Mostly these
	// are the same.
	departure, arrival, start, stop []int32
	// special tells of each trip whether its bus can go on with RunsOn in a way that the timelines lack.
	special []bool
}

// NewNetwork builds the network of an instance. It gives nil if trips could be run against their order, or
// if the network would be too large to be of use.
func NewNetwork(in *core.Instance) *Network { return newNetwork(in, nil) }

// newNetwork takes the ways and classes from the network of a superset of the trips, if there is one.
func newNetwork(in *core.Instance, superset *Network) *Network {
	places, trips := int64(len(in.Places)), len(in.Trips)
	if trips == 0 || len(in.Reversible) > 0 || places*places*int64(len(in.Stopovers())+1) > maxPairs {
		return nil
	}
	b := &builder{Network: &Network{in: in, weights: core.Weights{Metre: 1}}}
	b.capacity, b.minutes = slices.Repeat([]float64{1}, trips), make([]float32, trips)
	if in.ByCost() {
		b.weights = in.Weights
	}
	if superset == nil {
		b.findWays()
		b.findStopovers()
		b.cutClocks()
		b.findClasses(max(maxClassTrips/trips, 1))
	} else {
		b.shortest, b.least, b.classes = superset.shortest, superset.least, superset.classes
		b.sites, b.clocks, b.step = superset.sites, slices.Clone(superset.clocks), superset.step
	}
	b.finish = b.add(int32(trips), departing, 0)
	b.findSpecialLinks()
	b.addTerminals()
	b.addStopovers()
	b.addTrips()
	b.addLinks()
	b.arrange(b.drafts)
	if len(b.timelines) > maxTimelines || len(b.classes) == 0 || len(b.events)*len(b.classes) > maxNodes {
		return nil
	}
	b.joinTimelines()
	if b.pairs*int64(len(b.classes)) > maxPairs {
		return nil
	}
	return b.Network
}

func (b *builder) add(after int32, s stage, time model.Seconds) int32 {
	b.drafts = append(b.drafts, draftEvent{event: event{row: none, timeline: none, time: time}, after: after, stage: s})
	return int32(len(b.drafts) - 1)
}

func (b *builder) addLeg(tail int32, l leg) { b.drafts[tail].legs = append(b.drafts[tail].legs, l) }

// waiting is the cost of standing at a site.
func (b *builder) waiting(s *site, time model.Seconds) float64 {
	if !s.paid {
		return 0
	}
	return b.weights.Second * float64(time)
}

// extend adds an event to the end of a timeline.
func (b *builder) extend(timeline int, after int32, s stage, time model.Seconds) int32 {
	t, e := &b.timelines[timeline], b.add(after, s, time)
	b.drafts[e].timeline, b.drafts[e].index = int32(timeline), int32(len(t.events))
	if len(t.events) > 0 {
		last := t.events[len(t.events)-1]
		b.addLeg(last, leg{head: e, cost: roundedDown(b.waiting(&t.site, time-b.drafts[last].time))})
	}
	t.events, t.entries = append(t.events, e), append(t.entries, e)
	t.leaves, t.admits = append(t.leaves, time), append(t.admits, time)
	return e
}

// terminal is the site at which a trip arrives or departs.
func (b *builder) terminal(kind timelineKind, trip int) site {
	t := &b.in.Trips[trip]
	s := site{kind: kind, place: t.From, route: none, charger: none}
	if kind == arrivals {
		s.place = t.To
	}
	s.paid = b.in.ByCost() && !b.in.AtDepot(s.place)
	if s.paid && b.weights.LineChange > 0 {
		s.route = t.Route
	}
	return s
}

// addTerminals adds the timelines of arrivals and departures, with the pull-ins and pull-outs.
func (b *builder) addTerminals() {
	trips := b.in.Trips
	type key struct {
		site
		group int
	}
	index := map[key]int{}
	timelineOf := func(kind timelineKind, trip int) int {
		k := key{b.terminal(kind, trip), trips[trip].Group}
		if _, ok := index[k]; !ok {
			index[k], b.timelines = len(b.timelines), append(b.timelines, timeline{site: k.site, group: k.group})
		}
		return index[k]
	}
	b.departure, b.arrival = slices.Repeat([]int32{none}, len(trips)), slices.Repeat([]int32{none}, len(trips))
	var byReady []int
	for j, t := range trips {
		if t.Next == none {
			byReady = append(byReady, j)
		}
		if t.Prev == none {
			line := timelineOf(departures, j)
			b.departure[j] = b.extend(line, int32(j), departing, t.Start)
			if b.timelines[line].paid || len(b.timelines[line].events) == 1 {
				b.pullOuts = append(b.pullOuts, leg{head: b.departure[j], to: int32(t.From), kind: outLeg})
			}
		}
	}
	slices.SortStableFunc(byReady, func(i, j int) int { return cmp.Compare(trips[i].Ready, trips[j].Ready) })
	for _, i := range byReady {
		t, line, after := &trips[i], timelineOf(arrivals, i), int32(i)
		if earlier := b.timelines[line].events; len(earlier) > 0 {
			after = max(after, b.drafts[earlier[len(earlier)-1]].after)
		}
		b.arrival[i] = b.extend(line, after, arriving, t.Ready)
		// A block's last trip needs no layover where that would be paid for.
		refund := b.waiting(&b.timelines[line].site, t.Ready-t.End)
		b.addLeg(b.arrival[i], leg{head: b.finish, from: int32(t.To), kind: homeLeg, cost: roundedDown(-refund)})
	}
}

// findSpecialLinks looks at each link and trusted connection, which may cross groups, skip the layover and
// take less time than the deadhead.
func (b *builder) findSpecialLinks() {
	in := b.in
	b.special = make([]bool, len(in.Trips))
	for i, t := range in.Trips {
		if t.RunsOn <= i {
			continue
		}
		next := &in.Trips[t.RunsOn]
		b.special[i] = t.Next != none || t.Group != next.Group || t.Ready+in.Fastest(t.To, next.From) > next.Start
		for k := 0; k < len(b.sites) && t.Ready > t.End; k++ {
			there, back, ok := b.linkBy(i, &b.sites[k])
			b.special[i] = b.special[i] || ok && (there > 0 || !b.sites[k].paid || t.Ready+back > next.Start)
		}
	}
}

// linkBy tells whether there is time for a stopover between a trip and RunsOn.
func (b *builder) linkBy(i int, by *site) (there, back model.Seconds, ok bool) {
	t := &b.in.Trips[i]
	from, to := b.terminal(arrivals, i), b.terminal(departures, t.RunsOn)
	there, back = b.driving(&from, by), b.driving(by, &to)
	return there, back, t.End+there+back < b.in.Trips[t.RunsOn].Start
}

// addTrips adds each trip's leg, and the charging for which its layover leaves time.
func (b *builder) addTrips() {
	trips := b.in.Trips
	b.start, b.stop = slices.Clone(b.departure), slices.Clone(b.arrival)
	for i, t := range trips {
		if b.special[i] {
			b.start[t.RunsOn] = none
		}
	}
	for i, t := range trips {
		if b.start[i] == none {
			b.start[i] = b.add(int32(i), running, t.Start)
			if b.departure[i] != none {
				b.addLeg(b.departure[i], leg{head: b.start[i]})
			}
		}
		at := b.terminal(arrivals, i)
		var here []int
		for k := 0; k < len(b.sites) && t.Ready > t.End && b.arrival[i] != none; k++ {
			if b.sites[k].charger != none && b.driving(&at, &b.sites[k]) == 0 {
				here = append(here, k)
			}
		}
		run, layover := leg{from: int32(i), kind: tripLeg}, roundedDown(b.waiting(&at, t.Ready-t.End))
		if here == nil && !b.special[i] && b.arrival[i] != none {
			run.cost = layover
		} else if b.stop[i] = b.add(int32(i), running, t.End); b.arrival[i] != none {
			b.addLeg(b.stop[i], leg{head: b.arrival[i], cost: layover})
		}
		run.head, b.drafts[b.start[i]].row = b.stop[i], int32(i)
		b.addLeg(b.start[i], run)
		for _, k := range here {
			// The bus goes on as if from the terminal, so it cannot be made to pay for the way to the plug.
			first, last := b.addPrivateStay(i, k, model.Window{Start: t.End, End: t.Ready})
			b.addLeg(b.stop[i], leg{head: first})
			b.addLeg(last, leg{head: b.arrival[i], cost: layover})
		}
	}
}

// addLinks adds the special ways from each trip to RunsOn.
func (b *builder) addLinks() {
	in := b.in
	for i, t := range in.Trips {
		if !b.special[i] {
			continue
		}
		j, from, to := t.RunsOn, b.terminal(arrivals, i), b.terminal(departures, t.RunsOn)
		direct := b.deadhead(&from, &to, b.start[j], 0, 0)
		if cost := in.LeastCost(i, j); in.ByCost() && !math.IsInf(cost, 1) {
			direct.cost = roundedDown(cost)
		}
		b.addLeg(b.stop[i], direct)
		for k := range b.sites {
			by := &b.sites[k]
			if there, back, ok := b.linkBy(i, by); ok && by.charger != none {
				stay := model.Window{Start: t.End + there, End: in.Trips[j].Start - back}
				first, last := b.stayBetween(i, k, stay)
				b.addLeg(b.stop[i], b.deadhead(&from, by, first, there, b.drafts[first].time-t.End))
				b.addLeg(last, b.deadhead(by, &to, b.start[j], back, in.Trips[j].Start-b.drafts[last].time))
			}
		}
	}
}
