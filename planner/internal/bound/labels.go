package bound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// labeller finds the block of one vehicle type that earns the most. A bus may end at
// another depot than it left, and charges at its highest power for its whole stay.
type labeller struct {
	in      *core.Instance
	vehicle int
	into    [][]crossing // by trip, and then the depot
	labels  [][]label    // by trip: at its end, with falling level and rising earnings
}

// crossing is one way through the gap before a trip: a bus that enters with at least
// needs leaves with its level plus change, or ceiling if that is less.
type crossing struct {
	from                   int32 // trip, or core.None for a depot
	needs, change, ceiling int32 // Wh
}

type label struct {
	level         int32
	from, through int32 // the trip before, and its label
	earned        float64
}

func newLabellers(in *core.Instance) []*labeller {
	var all []*labeller
	for vehicle := range in.Vehicles {
		l := &labeller{in: in, vehicle: vehicle, into: make([][]crossing, len(in.Trips)+1), labels: make([][]label, len(in.Trips))}
		home := &l.into[len(in.Trips)]
		for j, t := range in.Trips {
			if !t.Vehicles.Has(vehicle) {
				continue
			}
			for depot := range in.Depots {
				if t.Prev == core.None {
					l.into[j] = l.cross(l.into[j], depot, core.None, core.None, j)
				}
				if t.Next == core.None {
					*home = l.cross(*home, depot, j, core.None, core.None)
				}
			}
			for i := range j {
				if via, ok := in.Follow(i, j); ok {
					l.into[j] = l.cross(l.into[j], 0, i, via, j)
				}
			}
		}
		all = append(all, l)
	}
	return all
}

// cross appends the ways through one gap that no other beats.
func (l *labeller) cross(list []crossing, depot, i, via, j int) []crossing {
	in, v := l.in, &l.in.Vehicles[l.vehicle]
	first := len(list)
	for first > 0 && list[first-1].from == int32(i) {
		first--
	}
	add := func(there, gain, back model.WattHours) {
		if there > v.Usable || back > v.Usable {
			return
		}
		gain = min(gain, v.Usable)
		c := crossing{int32(i), int32(max(there, there+back-gain)), int32(gain - there - back), int32(v.Usable - back)}
		beats := func(a, b crossing) bool { return a.needs <= b.needs && a.change >= b.change && a.ceiling >= b.ceiling }
		if !slices.ContainsFunc(list[first:], func(old crossing) bool { return beats(old, c) }) {
			kept := slices.DeleteFunc(list[first:], func(old crossing) bool { return beats(c, old) })
			list = append(list[:first+len(kept)], c)
		}
	}
	from, to := in.Ends(depot, i, j)
	add(0, 0, min(v.Way(from, via, to).Energy, leastEnergy(in, v, from, to)))
	for k, c := range in.Chargers {
		if stay, ok := in.Stay(depot, i, k, j); ok && v.Rates[k] != nil {
			gain := math.Ceil(v.Rates[k][0].PerSecond() * float64(max(stay.End-stay.Start-in.Rules.ConnectTime, 0)))
			add(v.Leg(from, c.Place).Energy, model.WattHours(gain), v.Leg(c.Place, to).Energy)
		}
	}
	return list
}

// extend gives the labels that come through a list of crossings and then use some energy,
// without those that another beats in both level and earnings.
func (l *labeller) extend(front []label, crossings []crossing, uses model.WattHours, earns float64) []label {
	full := []label{{level: int32(l.in.Vehicles[l.vehicle].Usable)}}
	for _, c := range crossings {
		before := full
		if c.from != core.None {
			before = l.labels[c.from]
		}
		at := 0
		for k, old := range before {
			level := model.WattHours(min(old.level+c.change, c.ceiling)) - uses
			if old.level < c.needs || level < 0 {
				break
			}
			next := label{int32(level), c.from, int32(k), old.earned + earns}
			for at < len(front) && front[at].level > next.level {
				at++
			}
			if at > 0 && front[at-1].earned >= next.earned || at < len(front) && front[at].level == next.level && front[at].earned >= next.earned {
				continue
			}
			until := at
			for until < len(front) && front[until].earned <= next.earned {
				until++
			}
			front = slices.Replace(front, at, until, next)
		}
	}
	return front
}

// price gives the most that a block can earn, and some blocks that earn more than a bus costs.
func (l *labeller) price(ctx context.Context, prices []float64) (most float64, blocks [][]int) {
	trips := len(l.in.Trips)
	for j := 0; j < trips && ctx.Err() == nil; j++ {
		l.labels[j] = l.extend(l.labels[j][:0], l.into[j], l.in.Vehicles[l.vehicle].Energy[j], prices[j])
	}
	if ctx.Err() != nil {
		return math.Inf(1), nil
	}
	var ends []label
	for k := range l.into[trips] {
		if front := l.extend(nil, l.into[trips][k:k+1], 0, 0); len(front) > 0 {
			ends = append(ends, front[len(front)-1])
		}
	}
	slices.SortStableFunc(ends, func(a, b label) int { return cmp.Compare(b.earned, a.earned) })
	ended := make([]bool, trips)
	for _, end := range ends {
		if most = max(most, end.earned); end.earned < 1+1e-5 || ended[end.from] {
			continue
		}
		ended[end.from] = true
		var block []int
		for at := end; at.from != core.None; at = l.labels[at.from][at.through] {
			block = append(block, int(at.from))
		}
		blocks = append(blocks, block)
	}
	return most, blocks
}
