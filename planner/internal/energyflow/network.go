// Package energyflow solves the linear relaxation of the whole problem: blocks are paths through a
// time-space network in which each node exists once for each level of the battery, and they share trips
// and plugs at a price. An instance goes in. Out come bounds on the fleet and on the second objective,
// and blocks rounded from the flow.
//
// The network holds every valid block, at no more than its real energy, plug time and cost. So a longest
// path turns any prices into a proof, however far they have converged.
package energyflow

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

const none = core.None

// Network is the time-space network of an instance. It is read-only, so threads may share it.
type Network struct {
	in *core.Instance
	// events are in an order in which every leg leads to a later one. The last is the end of all blocks.
	events    []event
	legs      []leg // by the event that they leave
	timelines []timeline
	pullOuts  []leg
	// capacity is by row: 1 for each trip, and then the minutes on a charger's plugs in a stretch of the clock.
	capacity []float64
	minutes  []float32     // by row: the length of a charger's stretch
	clockOf  []clock       // by charger
	clocks   []clock       // by stopover
	step     model.Seconds // of their grid
	sites    []site        // the stopovers
	classes  []class
	weights  core.Weights

	shortest []int32   // by pair of places: metres, by any stopover
	least    [][]int32 // by vehicle type and pair of places: watt-hours, by any stopover
	pairs    int64     // of an event and a timeline that a deadhead might join
}

// class is a vehicle type with the depots whose buses are not told apart.
type class struct {
	vehicle int
	depots  core.Set
}

// event is a bus's being at a place and time.
type event struct {
	row             int32 // that its trip or plug legs use, or none
	timeline, index int32 // timeline is none for an event that only one trip's bus can reach
	firstLeg        int32
	time            model.Seconds
}

type legKind uint8

const (
	waitLeg         legKind = iota
	tripLeg                 // from is the trip
	plugLeg                 // from is the charger, and to the seconds for which it is open
	stillPluggedLeg         // plugLeg, to an event at which the bus goes on charging
	plugInLeg               // to the event from which a plugLeg leaves
	directLeg               // a deadhead between two places, to or from a stopover
	shortLeg                // one by whichever stopover takes least
	stayLeg                 // from a terminal to waiting at the same place, or back
	outLeg                  // from the class's depots to a place
	homeLeg                 // from a place to them
	fullOutLeg              // outLeg, and then a charge before the charger's timeline begins
	fullHomeLeg             // homeLeg, with a charge after the timeline has ended
	legKinds
)

// leg is a way from one event to another.
type leg struct {
	head     int32
	from, to int32
	cost     float32 // without that of a way from or to the depot, which depends on the class
	kind     legKind
}

func (n *Network) legsOf(e int32) []leg {
	if int(e) == len(n.events)-1 {
		return nil
	}
	return n.legs[n.events[e].firstLeg:n.events[e+1].firstLeg]
}

func (n *Network) end() int32 { return int32(len(n.events) - 1) }

// roundedDown is a cost as a float32 that is no more.
func roundedDown(cost float64) float32 { return float32(cost - math.Abs(cost)*1e-7) }

// findWays sums up all ways between each two places, whether or not they are in time.
func (n *Network) findWays() {
	in, places := n.in, len(n.in.Places)
	over := func(v *core.Vehicle, measure func(core.Deadhead) int64) []int32 {
		least := make([]int32, places*places)
		for a := range places {
			row := least[a*places:][:places]
			for b := range row {
				row[b] = int32(measure(v.Deadhead(a, b)))
			}
			for _, via := range in.Stopovers() {
				there := measure(v.Deadhead(a, via))
				for b := range row {
					row[b] = int32(min(int64(row[b]), there+measure(v.Deadhead(via, b))))
				}
			}
		}
		return least
	}
	n.shortest = over(&in.Vehicles[0], func(d core.Deadhead) int64 { return int64(d.Length) })
	for k := range in.Vehicles {
		n.least = append(n.least, over(&in.Vehicles[k], func(d core.Deadhead) int64 { return int64(d.Energy) }))
	}
}

// findClasses gives each depot its own classes if there are no more than so many of them.
func (n *Network) findClasses(most int) {
	var merged []class
	for vehicle := range n.in.Vehicles {
		all := class{vehicle: vehicle}
		for k, d := range n.in.Depots {
			if d.Vehicles.Has(vehicle) {
				all.depots |= 1 << k
				n.classes = append(n.classes, class{vehicle, 1 << k})
			}
		}
		if all.depots != 0 {
			merged = append(merged, all)
		}
	}
	if len(n.classes) > most {
		n.classes = merged
	}
}

// impossible is more energy than any battery holds.
const impossible = math.MaxInt32

// measure gives the energy and the cost of a leg for a class, other than one on a plug.
func (n *Network) measure(l *leg, c class) (energy model.WattHours, cost float32) {
	in, v, places := n.in, &n.in.Vehicles[c.vehicle], int32(len(n.in.Places))
	switch l.kind {
	case waitLeg, plugInLeg, stayLeg:
		return 0, l.cost
	case tripLeg:
		if t := &in.Trips[l.from]; !t.Vehicles.Has(c.vehicle) || t.Depots&c.depots == 0 {
			return impossible, 0
		}
		return v.Energy[l.from], l.cost
	case directLeg:
		return v.Deadhead(int(l.from), int(l.to)).Energy, l.cost
	case shortLeg:
		return model.WattHours(n.least[c.vehicle][l.from*places+l.to]), l.cost
	}
	energy, way := model.WattHours(impossible), math.Inf(1)
	for k, d := range in.Depots {
		if !c.depots.Has(k) {
			continue
		}
		from, to := int32(d.Place), l.to
		if l.kind == homeLeg || l.kind == fullHomeLeg {
			from, to = l.from, int32(d.Place)
		}
		energy = min(energy, model.WattHours(n.least[c.vehicle][from*places+to]))
		way = min(way, n.weights.Metre*float64(n.shortest[from*places+to])+
			n.weights.Second*float64(in.Fastest(int(from), int(to))))
	}
	switch {
	case energy > v.Usable:
	case l.kind == fullOutLeg || l.kind == fullHomeLeg:
		energy = 0
	case l.kind == homeLeg:
		energy = max(energy-model.WattHours(l.to), 0) // to is energy that it may have taken unseen
	}
	return energy, roundedDown(way + float64(l.cost))
}

// draftEvent is an event before the events are put in order.
type draftEvent struct {
	event
	after int32 // the last trip that may come before it
	stage stage
	legs  []leg
}

// stage orders the events that come after the same trip.
type stage uint8

const (
	departing stage = iota
	running
	arriving
	stoppingOver
)

// arrange puts the events in order.
func (n *Network) arrange(drafts []draftEvent) {
	order, number := make([]int32, len(drafts)), make([]int32, len(drafts))
	for k := range order {
		order[k] = int32(k)
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(drafts[a].after, drafts[b].after), cmp.Compare(drafts[a].stage, drafts[b].stage),
			cmp.Compare(a, b))
	})
	for k, draft := range order {
		number[draft] = int32(k)
	}
	n.events = make([]event, len(drafts))
	for k, draft := range order {
		n.events[k] = drafts[draft].event
		n.events[k].firstLeg = int32(len(n.legs))
		for _, l := range drafts[draft].legs {
			l.head = number[l.head]
			n.legs = append(n.legs, l)
		}
	}
	for k := range n.pullOuts {
		n.pullOuts[k].head = number[n.pullOuts[k].head]
	}
	slices.SortStableFunc(n.pullOuts, func(a, b leg) int { return cmp.Compare(a.head, b.head) })
	for _, t := range n.timelines {
		for k, e := range t.events {
			t.events[k], t.entries[k] = number[e], number[t.entries[k]]
		}
	}
}
