// Package bound has the proofs that need no network of levels: the energy balance, and those over whole blocks.
// An instance goes in, and a fleet size or a cost that no valid plan can beat comes out. Each proof
// relaxes the problem and never restricts it, so none depends on the triangle inequality,
// on a time grid, or on how far an iteration has converged.
package bound

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// EnergyBalance is the cheapest bound. In any stretch of the day, the trips cannot use more than
// the batteries hold plus what the buses that are not on a trip can take from the best plugs.
func EnergyBalance(in *core.Instance) int {
	var usable model.WattHours
	for _, v := range in.Vehicles {
		if v.Diesel {
			return 0
		}
		usable = max(usable, v.Usable)
	}
	day, supply := demandOf(in), supplyOf(in)
	return sort.Search(len(in.Trips), func(buses int) bool {
		return balances(day, buses, usable, supply)
	})
}

// balances tells whether the batteries cover what the trips use beyond the supply, which is by idle buses.
func balances(day []period, buses int, usable model.WattHours, supply []float64) bool {
	var deficit float64
	for _, p := range day {
		if p.busy > buses {
			return false
		}
		deficit = max(deficit+p.energy-supply[min(buses-p.busy, len(supply)-1)]*float64(p.lasts), 0)
		if deficit > float64(buses)*float64(usable)+1 {
			return false
		}
	}
	return true
}

// LeastPower turns the balance round. For a fleet it gives the power that all plugs need together, also to give
// back a day's energy in 24 hours, or false if none is enough. The instance's own chargers play no part.
func LeastPower(in *core.Instance) func(buses int) (model.Watts, bool) {
	var usable model.WattHours
	for _, v := range in.Vehicles {
		usable = max(usable, v.Usable)
	}
	day, total := demandOf(in), 0.0
	for _, p := range day {
		total += p.energy
	}
	return func(buses int) (model.Watts, bool) {
		const most = 1 << 40
		watts := sort.Search(most, func(watts int) bool {
			return balances(day, buses, usable, []float64{0, float64(watts) / 3600})
		})
		return model.Watts(max(float64(watts-1), total/model.FullDay.Hours())), watts < most
	}
}

// period is a stretch of the day in which no trip starts or ends.
type period struct {
	lasts  model.Seconds
	busy   int
	energy float64 // Wh, with each trip's spread evenly over its time
}

func demandOf(in *core.Instance) []period {
	type change struct {
		at    model.Seconds
		busy  int
		power float64
	}
	var changes []change
	for i, t := range in.Trips {
		energy := model.WattHours(math.MaxInt32)
		for k, v := range in.Vehicles {
			if t.Vehicles.Has(k) {
				energy = min(energy, v.Energy[i])
			}
		}
		if t.End > t.Start {
			power := float64(energy) / float64(t.End-t.Start)
			changes = append(changes, change{t.Start, 1, power}, change{t.End, -1, -power})
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	var day []period
	var now change
	for _, c := range changes {
		if lasts := c.at - now.at; lasts > 0 && c != changes[0] {
			day = append(day, period{lasts, now.busy, now.power * float64(lasts)})
		}
		now = change{c.at, now.busy + c.busy, now.power + c.power}
	}
	return day
}

// supplyOf gives the most watt-hours a second that each number of buses can take in together.
func supplyOf(in *core.Instance) []float64 {
	var keep float64
	for _, v := range in.Problem.Vehicles {
		keep = max(keep, 1-v.ChargeLoss)
	}
	var plugs []model.Watts
	for _, c := range in.Chargers {
		plugs = append(plugs, c.Plugs...)
	}
	slices.Sort(plugs)
	supply := []float64{0}
	for _, power := range slices.Backward(plugs) {
		supply = append(supply, supply[len(supply)-1]+float64(power)*keep/3600)
	}
	return supply
}
