package energyflow

import (
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

type timelineKind uint8

const (
	arrivals timelineKind = iota
	departures
	stopover // a charger, or under the cost objective a depot to wait at
)

// site is where a deadhead begins or ends.
type site struct {
	kind    timelineKind
	place   int
	route   int  // none where a change of route is free
	charger int  // or none
	paid    bool // waiting here has a cost
}

// timeline is the events at one site, each of which can wait for the next.
type timeline struct {
	site
	group   int // or none for all
	events  []int32
	entries []int32 // by event: the one to which a deadhead leads instead
	// By event: the earliest at which a bus may leave it, and the latest at which one may come to it.
	// At a stopover they lie outside the time of the event, which only gives buses more time.
	leaves, admits []model.Seconds
	targets        []int32 // the timelines to which it has deadheads
}

// driving is the time from one site to another, or core.Never.
func (n *Network) driving(from, to *site) model.Seconds {
	switch waits := from.kind == stopover && from.charger == none || to.kind == stopover && to.charger == none; {
	case from.kind != stopover && to.kind != stopover:
		return n.in.Fastest(from.place, to.place)
	case waits && from.place == to.place:
		return 0
	case !n.in.DeadheadsAllowed(from.place, none, to.place):
		return core.Never
	}
	return n.in.Vehicles[0].Deadhead(from.place, to.place).Time
}

// deadhead is the leg between events at two sites, which lie so many seconds apart.
func (n *Network) deadhead(from, to *site, head int32, driving, apart model.Seconds) leg {
	l, w := leg{head: head, from: int32(from.place), to: int32(to.place), kind: shortLeg}, &n.weights
	length := float64(n.shortest[from.place*len(n.in.Places)+to.place])
	if from.kind == stopover || to.kind == stopover {
		l.kind, length = directLeg, float64(n.in.Vehicles[0].Deadhead(from.place, to.place).Length)
		if from.charger == none && to.charger == none && from.place == to.place {
			l.kind, length = stayLeg, 0
		}
	}
	cost := w.Metre*length + w.Second*float64(min(driving, max(apart, 0)))
	if from.paid && to.paid {
		cost = w.Metre*length + w.Second*float64(apart)
		if from.route != to.route && from.route != none && to.route != none {
			cost += w.LineChange
		}
	}
	if to.charger != none {
		cost += w.Session
	}
	l.cost = roundedDown(cost)
	return l
}

// joinTimelines lists the timelines between which there are deadheads.
func (n *Network) joinTimelines() {
	for a := range n.timelines {
		from := &n.timelines[a]
		for b := 0; b < len(n.timelines) && from.kind != departures; b++ {
			to := &n.timelines[b]
			sameGroup := from.group == to.group || from.group == none || to.group == none
			if to.kind != arrivals && to.kind != from.kind && sameGroup &&
				n.driving(&from.site, &to.site) < core.Never {
				from.targets = append(from.targets, int32(b))
			}
		}
		n.pairs += int64(len(from.events)) * int64(len(from.targets))
	}
}

// deadheadScan lists the deadheads that leave each event, from the last event to the first. There are too
// many to keep. A bus needs one only to the first event that it catches in each timeline, and only if it would
// miss that by waiting for the next event of its own.
type deadheadScan struct {
	*Network
	caught [][]catch // by timeline and target
	found  []leg
}

// catch is the first event of a target that the last event scanned could reach.
type catch struct {
	index   int32
	driving int32
	// before is the latest at which a bus may leave to catch an earlier one.
	before int32
}

func (n *Network) scanDeadheads() *deadheadScan {
	s := &deadheadScan{Network: n, caught: make([][]catch, len(n.timelines))}
	for a := range n.timelines {
		from := &n.timelines[a]
		s.caught[a] = make([]catch, len(from.targets))
		for k, b := range from.targets {
			to := &n.timelines[b]
			s.caught[a][k] = catch{int32(len(to.events)), int32(n.driving(&from.site, &to.site)), int32(core.Never)}
		}
	}
	return s
}

// from gives the deadheads that leave an event. They last until the next call.
func (s *deadheadScan) from(e int32) []leg {
	s.found = s.found[:0]
	tail := &s.events[e]
	if tail.timeline == none {
		return nil
	}
	from := &s.timelines[tail.timeline]
	leaves, caught := from.leaves[tail.index], s.caught[tail.timeline]
	for k := range caught {
		c := &caught[k]
		if leaves > model.Seconds(c.before) && !from.paid {
			continue
		}
		to, driving, was := &s.timelines[from.targets[k]], model.Seconds(c.driving), c.index
		for c.index > 0 && to.admits[c.index-1] >= leaves+driving && to.events[c.index-1] > e {
			c.index--
		}
		c.before = -int32(core.Never)
		if c.index > 0 {
			c.before = int32(to.admits[c.index-1] - driving)
		}
		until := min(c.index+1, was)
		switch {
		case from.paid && !to.paid:
			until = min(c.index+1, int32(len(to.events))) // waiting for the next event would cost more
		case !from.paid && to.paid:
			until = was // likewise
		}
		for _, head := range to.entries[c.index:until] {
			apart := s.events[head].time - tail.time
			if !from.paid || !to.paid {
				apart = driving
			}
			s.found = append(s.found, s.deadhead(&from.site, &to.site, head, driving, apart))
		}
	}
	return s.found
}
