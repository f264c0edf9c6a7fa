package search

import (
	"context"
	"sync"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// searchData is what all threads of a search have in common and none changes.
type searchData struct {
	*core.Instance
	near     core.Neighbours
	nearOnce sync.Once
	busCost  []float64     // by vehicle type
	detours  [][]detourRow // by vehicle type and the place that a gap begins at

	// The size of a typical trip sets the scale of temperatures and penalties, so that they
	// suit a town and a region alike.
	meanTripLength, meanTripEnergy float64
	exponential                    [4096]float32
}

func newSearchData(in *core.Instance) *searchData {
	t := &searchData{Instance: in, exponential: exponentials(), busCost: make([]float64, len(in.Vehicles))}
	for range in.Vehicles {
		t.detours = append(t.detours, make([]detourRow, len(in.Places)))
	}
	var length, energy, types, dearest float64
	for _, trip := range in.Trips {
		length += float64(trip.Length)
	}
	for k, v := range in.Vehicles {
		dearest = max(dearest, in.Problem.Vehicles[k].Outlay())
		if !v.Diesel {
			types++
			for _, e := range v.Energy {
				energy += float64(e)
			}
		}
	}
	trips := float64(max(len(in.Trips), 1))
	t.meanTripLength, t.meanTripEnergy = max(length/trips, 1000), max(energy/trips/max(types, 1), 100)
	if dearest > 0 && len(in.Vehicles) > 1 {
		for k, v := range in.Problem.Vehicles {
			t.busCost[k] = dearestBusCost * v.Outlay() / dearest
		}
	}
	if in.ByCost() {
		for k := range t.busCost {
			t.busCost[k] += in.Rules.Prices().Bus / in.Weights.Unit
		}
	}
	return t
}

func (t *searchData) findNeighbours(ctx context.Context) {
	t.nearOnce.Do(func() { t.near = Neighbours(ctx, t.Instance) })
}

// Neighbours lists the likely successors and predecessors of each trip, as the search needs them.
func Neighbours(ctx context.Context, in *core.Instance) core.Neighbours {
	return in.Neighbours(ctx, neighbours, neighbourDrivingWeight)
}
