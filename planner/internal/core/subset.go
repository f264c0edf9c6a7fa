package core

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Subset is the instance with only some trips, which must be in order. Links to the others are dropped.
// It also gives each trip's index in the subset, or None.
func (in *Instance) Subset(trips []int) (sub *Instance, index []int) {
	index = slices.Repeat([]int{None}, len(in.Trips))
	for k, i := range trips {
		index[i] = k
	}
	within := func(trip int) int {
		if trip == None {
			return None
		}
		return index[trip]
	}
	sub = new(*in)
	sub.Trips, sub.Kept, sub.Reversible = make([]Trip, len(trips)), nil, nil
	for k, i := range trips {
		t := &sub.Trips[k]
		*t = in.Trips[i]
		t.Prev, t.Next, t.RunsOn = within(t.Prev), within(t.Next), within(t.RunsOn)
		if in.Kept != nil {
			sub.Kept = append(sub.Kept, within(in.Kept[i]))
		}
	}
	sub.IndexTrips()
	sub.Depots, sub.Vehicles = slices.Clone(in.Depots), slices.Clone(in.Vehicles)
	for n, v := range in.Vehicles {
		own := &sub.Vehicles[n]
		own.Energy, own.drains = make([]model.WattHours, len(trips)), nil
		for k, i := range trips {
			own.Energy[k] = v.Energy[i]
			if v.Meter != nil {
				own.drains = append(own.drains, v.drains[i])
			}
		}
	}
	sub.forbidden = map[[2]int]bool{}
	for pair := range in.forbidden {
		sub.forbidden[[2]int{within(pair[0]), within(pair[1])}] = true
	}
	return sub, index
}

// Renumbered is a copy of a block with each trip replaced by its entry in a table.
func (b Block) Renumbered(table []int) Block {
	b.Trips, b.Sessions = slices.Clone(b.Trips), slices.Clone(b.Sessions)
	for k, i := range b.Trips {
		b.Trips[k] = table[i]
	}
	return b
}

// AllTrips lists the index of each trip.
func (in *Instance) AllTrips() []int {
	trips := make([]int, len(in.Trips))
	for i := range trips {
		trips[i] = i
	}
	return trips
}
