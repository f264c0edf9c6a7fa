package energyflow

import (
	"slices"
	"sort"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// clock cuts a stopover's day into stretches. At a charger each has a row, which 25:00 shares with 01:00.
type clock struct {
	cuts     []model.Seconds // from 00:00 to 24:00
	firstRow int32
}

// around is the stretch that a time lies in, with its row.
func (c *clock) around(t model.Seconds) (model.Window, int32) {
	at := t.OnClock()
	k := sort.Search(len(c.cuts), func(k int) bool { return c.cuts[k] > at }) - 1
	return model.Window{Start: c.cuts[k] + t - at, End: c.cuts[k+1] + t - at}, c.firstRow + int32(k)
}

// findStopovers lists the chargers, and under the cost objective the places at which waiting is free.
func (b *builder) findStopovers() {
	in := b.in
	var free []int
	for k := 0; k < len(in.Trips) && in.ByCost(); k++ {
		for _, place := range [...]int{in.Trips[k].From, in.Trips[k].To} {
			if in.AtDepot(place) && !slices.Contains(free, place) {
				free = append(free, place)
			}
		}
	}
	// A bus whose trip ends or starts at a depot can wait there instead of at a charger.
	paidAtChargers := in.ByCost() && free == nil
	for k, c := range in.Chargers {
		if len(c.Plugs) > 0 {
			b.sites = append(b.sites, site{stopover, c.Place, none, k, paidAtChargers && !in.AtDepot(c.Place)})
		}
	}
	for _, place := range in.Stopovers() {
		if in.ByCost() && in.AtDepot(place) && !slices.Contains(free, place) {
			free = append(free, place)
		}
	}
	for _, place := range free {
		b.sites = append(b.sites, site{stopover, place, none, none, false})
	}
}

// cutClocks takes the finest grid on which the stopovers do not have too many events.
func (b *builder) cutClocks() {
	for _, b.step = range gridSteps {
		b.clocks = nil
		for k := range b.sites {
			b.clocks = append(b.clocks, b.cutClock(&b.sites[k]))
		}
		if b.cuts() <= b.maxCuts() {
			return
		}
	}
}

func (b *builder) cuts() (count int) {
	for _, c := range b.clocks {
		count += len(c.cuts)
	}
	return count
}

// addStopovers adds their timelines, one for each group if that is not too many.
func (b *builder) addStopovers() {
	var groups []int
	for _, t := range b.timelines {
		if !slices.Contains(groups, t.group) {
			groups = append(groups, t.group)
		}
	}
	b.clockOf = make([]clock, len(b.in.Chargers))
	if len(groups) < 2 || b.cuts()*len(groups) > 2*b.maxCuts() {
		groups = []int{none}
	}
	for k := range b.sites {
		b.addRows(k)
		cuts := b.cutTimeline(k)
		for _, group := range groups {
			b.addStopover(k, group, cuts)
		}
	}
}

func (b *builder) maxCuts() int { return max(minCuts, cutsPerTrip*len(b.in.Trips)) }

// cutClock cuts where any bus may come or go, rounded outwards to the grid.
func (b *builder) cutClock(s *site) clock {
	used := make([]bool, model.FullDay/b.step+1)
	for i, t := range b.in.Trips {
		from, to := b.terminal(arrivals, i), b.terminal(departures, i)
		there, back := b.driving(&from, s), b.driving(s, &to)
		used[(t.Ready+there).OnClock()/b.step] = true
		used[(t.End+there).OnClock()/b.step] = true
		used[(t.Start-back+b.step-1).OnClock()/b.step] = true
	}
	var c clock
	for k, cut := range used {
		if at := model.Seconds(k) * b.step; cut || at%max(longestStretch, b.step) == 0 {
			c.cuts = append(c.cuts, at)
		}
	}
	return c
}

// addRows limits a charger to its plugs, or under a grid cap to as many as that feeds at full power.
func (b *builder) addRows(stopover int) {
	charger, c := b.sites[stopover].charger, &b.clocks[stopover]
	c.firstRow = int32(len(b.capacity))
	if charger == none {
		return
	}
	b.clockOf[charger] = *c
	plugs, _ := b.plugsOf(charger)
	for k, until := range c.cuts[1:] {
		_, open := b.in.Chargers[charger].Closed.SecondsOutside(model.Window{Start: c.cuts[k], End: until})
		b.capacity = append(b.capacity, plugs*open.Hours()*60)
		b.minutes = append(b.minutes, float32(max(open, 1).Hours()*60))
	}
}

// plugsOf gives how many buses a charger can serve at the strongest plug's power, and whether the grid limits that.
func (n *Network) plugsOf(charger int) (plugs float64, byGrid bool) {
	c := n.in.Problem.Chargers[charger]
	if fed := float64(c.MostDraw()) / float64(n.in.Chargers[charger].Plugs[0]); fed < float64(c.Plugs) {
		return fed, true
	}
	return float64(c.Plugs), false
}

// cutTimeline gives the times of a stopover's events. Two lie between the start of any trip and its bus's
// coming here, so that rounding cannot lead the bus back to that start.
func (b *builder) cutTimeline(stopover int) (cuts []model.Seconds) {
	s, c := &b.sites[stopover], &b.clocks[stopover]
	span, twice := model.Window{Start: core.Never, End: -core.Never}, map[model.Seconds]bool{}
	for i, t := range b.in.Trips {
		from, to := b.terminal(arrivals, i), b.terminal(departures, i)
		there, back := min(b.driving(&from, s), model.FullDay), min(b.driving(s, &to), model.FullDay)
		span = model.Window{Start: min(span.Start, t.Start-back), End: max(span.End, t.Ready+there)}
		comes := t.Ready + there
		if b.special[i] {
			comes = t.End + there
		}
		at, _ := c.around(comes)
		if before, _ := c.around(at.Start - 1); before.Start < t.Start {
			cuts = append(cuts, t.Start, comes)
			twice[comes] = twice[comes] || comes == t.Start
		}
	}
	for at, _ := c.around(span.Start - pricedMargin); at.Start <= span.End+pricedMargin; at, _ = c.around(at.End) {
		cuts = append(cuts, at.Start)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for _, at := range cuts {
		if twice[at] {
			cuts = append(cuts, at)
		}
	}
	slices.Sort(cuts)
	return cuts
}

func (b *builder) addStopover(stopover, group int, cuts []model.Seconds) {
	line, s, trips := len(b.timelines), &b.sites[stopover], b.in.Trips
	b.timelines, b.stopovers = append(b.timelines, timeline{site: *s, group: group}), append(b.stopovers, line)
	t, started, plugged := &b.timelines[line], 0, int32(none)
	for k, at := range cuts {
		for k > 0 && started < len(trips) && trips[started].Start <= cuts[k-1] {
			started++
		}
		b.extend(line, int32(started-1), stoppingOver, at)
		t.leaves[k], t.admits[k] = -core.Never, core.Never
		if k > 0 {
			t.leaves[k], t.admits[k-1] = cuts[k-1]+1, at-1
		}
		if k+1 < len(cuts) && s.charger != none {
			// A bus comes in on the plug, so it cannot leave at once. That would be quicker than the deadheads.
			plugged = b.addPlugged(stopover, plugged, t.events[k], cuts[k+1])
			t.entries[k] = plugged
		}
	}
	if s.charger == none {
		return
	}
	// Under the cost objective a bus on its way home may come as much as a layover sooner than its leg does.
	var sooner model.Seconds
	var unseen float64
	for k := 0; k < len(trips) && b.in.ByCost(); k++ {
		sooner = max(sooner, trips[k].Ready-trips[k].End)
	}
	for _, v := range b.in.Vehicles {
		if rates := v.Rates[s.charger]; rates != nil && sooner > 0 {
			unseen = max(unseen, min(rates[0].PerSecond()*float64(sooner)+1, float64(v.Usable)))
		}
	}
	for k, e := range t.events {
		out := leg{head: e, to: int32(s.place), kind: outLeg}
		home := leg{head: b.finish, from: int32(s.place), to: int32(unseen), kind: homeLeg}
		out.cost = roundedDown(b.weights.Session - b.waiting(s, cuts[min(k+1, len(cuts)-1)]-cuts[k]))
		home.cost = roundedDown(-b.waiting(s, cuts[k]-cuts[max(k-1, 0)]) - b.weights.Second*float64(sooner))
		if k == 0 {
			out.kind = fullOutLeg
		}
		if k == len(cuts)-1 {
			home.kind = fullHomeLeg
		}
		if s.paid || k == 0 {
			b.pullOuts = append(b.pullOuts, out)
		}
		if s.paid || k == len(cuts)-1 {
			b.addLeg(e, home)
		}
	}
}

// addPlugged adds the event at which a bus is on a plug until the next event of its stay, within one stretch of
// the clock. That must be the next to be added. before is the like event that ends here, or none.
func (b *builder) addPlugged(stopover int, before, at int32, until model.Seconds) int32 {
	s, from := &b.sites[stopover], b.drafts[at]
	e := b.add(from.after, from.stage, from.time)
	_, open := b.in.Chargers[s.charger].Closed.SecondsOutside(model.Window{Start: from.time, End: until})
	charges := leg{head: e + 1, from: int32(s.charger), to: int32(open), kind: plugLeg}
	if from.timeline != none {
		charges.cost = roundedDown(b.waiting(s, until-from.time))
	}
	_, b.drafts[e].row = b.clocks[stopover].around(from.time)
	b.addLeg(at, leg{head: e, kind: plugInLeg})
	b.addLeg(e, charges)
	if before != none {
		on := b.drafts[before].legs[0]
		on.head, on.kind = e, stillPluggedLeg
		b.addLeg(before, on)
	}
	return e
}

// addPrivateStay adds a stay at a charger that only the bus of one trip can make, at no cost.
func (b *builder) addPrivateStay(trip, stopover int, stay model.Window) (first, last int32) {
	first = b.add(int32(trip), running, stay.Start)
	plugged := int32(none)
	for last = first; b.drafts[last].time < stay.End; {
		stretch, _ := b.clocks[stopover].around(b.drafts[last].time)
		plugged = b.addPlugged(stopover, plugged, last, min(stretch.End, stay.End))
		next := b.add(int32(trip), running, min(stretch.End, stay.End))
		b.addLeg(last, leg{head: next})
		last = next
	}
	return first, last
}

// stayBetween gives the events at which a stay between two linked trips begins and ends. A long one
// lies in the charger's timeline, where the bus might go on with any trip.
func (b *builder) stayBetween(trip, stopover int, stay model.Window) (first, last int32) {
	if stay.End-stay.Start <= longestPrivateStay*b.step {
		return b.addPrivateStay(trip, stopover, stay)
	}
	t := &b.timelines[b.stopovers[stopover*len(b.stopovers)/len(b.sites)]]
	enters, _ := slices.BinarySearch(t.admits, stay.Start)
	leaves, _ := slices.BinarySearch(t.leaves, stay.End+1)
	return t.events[enters], t.events[leaves-1]
}
