package core

import "github.com/turnus-planner/turnus/model"

// Merged is the instance in which each chain of trips is one trip. The chains must hold every trip once, and be in
// the order of their first trips, so that a trip still only follows one with a lower index.
func (in *Instance) Merged(chains [][]int) *Instance {
	heads, endedBy := make([]int, len(chains)), make(map[int]int, len(chains))
	for k, chain := range chains {
		heads[k], endedBy[chain[len(chain)-1]] = chain[0], k
	}
	small, begunBy := in.Subset(heads)
	next := func(trip int) int {
		if trip == None {
			return None
		}
		return begunBy[trip]
	}
	for k, chain := range chains {
		t := in.MergedTrip(chain)
		t.Next, t.RunsOn = next(t.Next), next(t.RunsOn)
		if t.Prev != None {
			t.Prev = endedBy[t.Prev]
		}
		small.Trips[k] = t
		if in.Kept != nil {
			small.Kept[k] = next(in.Kept[chain[len(chain)-1]])
		}
		for v := range small.Vehicles {
			small.Vehicles[v].Energy[k] = in.ChainEnergy(v, chain)
		}
	}
	clear(small.forbidden)
	for pair := range in.forbidden {
		if from, ends := endedBy[pair[0]]; ends {
			small.forbidden[[2]int{from, begunBy[pair[1]]}] = true
		}
	}
	small.IndexTrips()
	return small
}

// MergedTrip is the trip that stands for a chain. Its links still name trips of this instance.
func (in *Instance) MergedTrip(chain []int) Trip {
	t := in.Trips[chain[0]]
	for _, k := range chain[1:] {
		u := &in.Trips[k]
		t.End, t.Ready, t.To = u.End, u.Ready, u.To
		t.Next, t.RunsOn, t.Seated, t.ForbiddenUntil = u.Next, u.RunsOn, u.Seated, u.ForbiddenUntil
		t.Length += u.Length
		t.Depots &= u.Depots
		t.Vehicles &= u.Vehicles
	}
	return t
}

// ChainEnergy is what a vehicle type uses on a chain of trips, turn-rounds included.
func (in *Instance) ChainEnergy(vehicle int, chain []int) (total model.WattHours) {
	v := &in.Vehicles[vehicle]
	for k, t := range chain {
		total += v.Energy[t]
		if k > 0 {
			total += v.Deadhead(in.Trips[chain[k-1]].To, in.Trips[t].From).Energy
		}
	}
	return total
}
