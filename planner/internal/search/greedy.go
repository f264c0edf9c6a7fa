package search

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// greedyBus is a block that Greedy is still adding to.
type greedyBus struct {
	trips []int
	level model.WattHours
	ready model.Seconds
}

// Greedy gives each trip in turn to the nearest bus that is free for it, or else to a new one. With onOneCharge
// that bus must also get home without charging, if it is of the type with the largest battery. The trips must be
// in order, and include those that are linked to them.
func Greedy(in *core.Instance, trips []int, onOneCharge bool) [][]int {
	blocks, batteries := greedyPass(in, trips, onOneCharge, 0)
	// Buses that start late end the day with most of their energy. It is better to start enough of them early.
	for _, spare := range greedySpares {
		if fleet := int(batteries * spare); onOneCharge && fleet < len(blocks) {
			if other, _ := greedyPass(in, trips, true, fleet); len(other) < len(blocks) {
				blocks = other
			}
		}
	}
	return blocks
}

// greedyPass starts at least so many buses in the course of the day. It also gives how many batteries it emptied.
func greedyPass(in *core.Instance, trips []int, onOneCharge bool, fleet int) (blocks [][]int, batteries float64) {
	v := &in.Vehicles[0]
	for k := range in.Vehicles {
		if in.Vehicles[k].Usable > v.Usable {
			v = &in.Vehicles[k]
		}
	}
	out, home := depotEnergies(in, v)
	g := greedy{in: in, nearest: make([][]int32, len(in.Places))}
	waiting := make([][]*greedyBus, len(in.Places)) // by place, in the order in which they are ready
	var buses []*greedyBus
	for done, first := range trips {
		t := &in.Trips[first]
		if t.Prev != none {
			continue
		}
		chain, uses := []int{first}, v.Energy[first]
		for i := first; in.Trips[i].Next != none; i = in.Trips[i].Next {
			j := in.Trips[i].Next
			chain, uses = append(chain, j), uses+v.Deadhead(in.Trips[i].To, in.Trips[j].From).Energy+v.Energy[j]
		}
		last := &in.Trips[chain[len(chain)-1]]
		due := int(float64(fleet) * min(float64(done)/float64(len(trips))/greedyStartsUntil, 1))
		var bus *greedyBus
		for _, place := range g.placesNear(t.From) {
			there := v.Deadhead(int(place), t.From).Energy
			// A drive that takes more than a new bus's way out and this one's way home only wastes energy.
			if len(waiting[place]) == 0 || onOneCharge && there > out[t.From]+home[place] {
				continue
			}
			needs := there + uses + home[last.To]
			if k := g.pick(waiting[place], first, last.End, needs, onOneCharge); k != none {
				if len(buses) < due && (there > 0 || waiting[place][k].level < v.Usable/2) {
					break
				}
				bus = waiting[place][k]
				bus.level, waiting[place] = bus.level-there, slices.Delete(waiting[place], k, k+1)
				break
			}
		}
		if bus == nil {
			bus = &greedyBus{level: v.Usable - out[t.From]}
			buses = append(buses, bus)
		}
		bus.trips, bus.level, bus.ready = append(bus.trips, chain...), bus.level-uses, last.EarliestReady()
		k, _ := slices.BinarySearchFunc(waiting[last.To], bus.ready+1, readyAt)
		waiting[last.To] = slices.Insert(waiting[last.To], k, bus)
	}
	for _, bus := range buses {
		blocks = append(blocks, bus.trips)
		left := bus.level - home[in.Trips[bus.trips[len(bus.trips)-1]].To]
		batteries += float64(v.Usable-left) / float64(max(v.Usable, 1))
	}
	return blocks, batteries
}

func readyAt(b *greedyBus, at model.Seconds) int { return cmp.Compare(b.ready, at) }

type greedy struct {
	in      *core.Instance
	nearest [][]int32 // by place, filled on first use
}

// placesNear lists all places, by the time from them to this one.
func (g *greedy) placesNear(to int) []int32 {
	if g.nearest[to] == nil {
		for place := range g.nearest {
			g.nearest[to] = append(g.nearest[to], int32(place))
		}
		slices.SortStableFunc(g.nearest[to],
			func(a, b int32) int { return cmp.Compare(g.in.Fastest(int(a), to), g.in.Fastest(int(b), to)) })
	}
	return g.nearest[to]
}

// pick gives the bus of one place that was ready last, or with onOneCharge the fullest, of those
// that can run a trip and go on until some time.
func (g *greedy) pick(buses []*greedyBus, trip int, until model.Seconds, needs model.WattHours, onOneCharge bool) int {
	in := g.in
	from := in.Trips[buses[0].trips[len(buses[0].trips)-1]].To
	ready, _ := slices.BinarySearchFunc(buses, in.Trips[trip].Start-in.Fastest(from, in.Trips[trip].From)+1, readyAt)
	best := none
	for k := ready - 1; k >= max(ready-greedyBusesTried, 0) && (onOneCharge || best == none); k-- {
		b := buses[k]
		if onOneCharge && b.level < needs || until-in.Trips[b.trips[0]].Start > in.MaxBlock {
			continue
		}
		if _, ok := in.CanFollow(b.trips[len(b.trips)-1], trip); ok {
			best, needs = k, b.level+1
		}
	}
	return best
}

// depotEnergies gives by place the energy from the nearest depot, and to it.
func depotEnergies(in *core.Instance, v *core.Vehicle) (out, home []model.WattHours) {
	for place := range in.Places {
		nearest := slices.MinFunc(in.Depots, func(a, b core.Depot) int {
			return cmp.Compare(v.Deadhead(a.Place, place).Energy, v.Deadhead(b.Place, place).Energy)
		})
		out = append(out, v.Deadhead(nearest.Place, place).Energy)
		home = append(home, v.Deadhead(place, nearest.Place).Energy)
	}
	return out, home
}
