package core

import (
	"math"

	"github.com/turnus-planner/turnus/model"
)

// Reach is how far each place lies from energy, for one vehicle type. Both figures take
// the cheapest chain of deadheads and trips at any time of day, so no block does better.
type Reach struct {
	Since []model.WattHours // least energy used since the last depot or charger
	Until []model.WattHours // least energy needed to get to the next one
}

// Reach works out the reach of a vehicle type.
func (in *Instance) Reach(vehicle int) Reach {
	v, n := &in.Vehicles[vehicle], len(in.Places)
	if v.Meter != nil {
		relaxed := in.Relaxed()
		reach, credit := relaxed.Reach(vehicle), relaxed.Vehicles[vehicle].Usable-v.Usable
		for p := range n {
			reach.Since[p], reach.Until[p] = max(reach.Since[p]-credit, 0), max(reach.Until[p]-credit, 0)
		}
		return reach
	}
	cheapest := make([]int32, n*n)
	for k, l := range v.deadheads {
		cheapest[k] = l.energy
	}
	for i, t := range in.Trips {
		if k := t.From*n + t.To; v.Energy[i] < model.WattHours(cheapest[k]) {
			cheapest[k] = int32(v.Energy[i])
		}
	}
	spread := func(step func(done, other int) int32) []model.WattHours {
		energy, done := make([]model.WattHours, n), make([]bool, n)
		for p := range energy {
			energy[p] = math.MaxInt32
		}
		for _, d := range in.Depots {
			energy[d.Place] = 0
		}
		for k, c := range in.Chargers {
			if v.Rates[k] != nil {
				energy[c.Place] = 0
			}
		}
		for range n {
			near := None
			for p := range n {
				if !done[p] && (near == None || energy[p] < energy[near]) {
					near = p
				}
			}
			done[near] = true
			for p := range n {
				energy[p] = min(energy[p], energy[near]+model.WattHours(step(near, p)))
			}
		}
		return energy
	}
	return Reach{
		Since: spread(func(done, other int) int32 { return cheapest[done*n+other] }),
		Until: spread(func(done, other int) int32 { return cheapest[other*n+done] }),
	}
}

// LeastEnergy is that of the cheapest way between two places, directly or by a stopover,
// whether or not it is in time.
func (in *Instance) LeastEnergy(vehicle, from, to int) model.WattHours {
	v := &in.Vehicles[vehicle]
	least := v.Deadhead(from, to).Energy
	for _, via := range in.stopovers {
		least = min(least, v.Deadhead(from, via).Energy+v.Deadhead(via, to).Energy)
	}
	return least
}
