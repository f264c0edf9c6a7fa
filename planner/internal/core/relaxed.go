package core

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Relaxed is an instance in which energy is a plain sum that never falls, as the proofs need it, and in which
// every valid block of this one is valid too. It is the same instance if no vehicle type has a Meter.
//
// It leaves out what a bus uses while it stands, the dip at the top of a hill, and what a full battery fails
// to recover. Where a descent gains more than the drive takes, the gain is moved to the drives that lead up to
// it, as in Johnson's reweighting of a graph: each place gets a credit that counts towards the level, and the
// battery grows by the largest credit.
func (in *Instance) Relaxed() *Instance {
	if !slices.ContainsFunc(in.Vehicles, func(v Vehicle) bool { return v.Meter != nil }) {
		return in
	}
	relaxed := new(*in)
	relaxed.Vehicles = slices.Clone(in.Vehicles)
	for k := range relaxed.Vehicles {
		if v := &relaxed.Vehicles[k]; v.Meter != nil {
			in.relax(v)
		}
	}
	return relaxed
}

func (in *Instance) relax(v *Vehicle) {
	v.Energy, v.deadheads = slices.Clone(v.Energy), slices.Clone(v.deadheads)
	for i, t := range in.Trips {
		if t.RunsOn == None {
			continue
		}
		// This deadhead may take the time that there is, and so less heating than the others between its places.
		next := &in.Trips[t.RunsOn]
		if planned, time := v.Deadhead(t.To, next.From).Time, max(next.Start-t.End, 0); time < planned {
			v.Energy[i] -= v.Meter.LeastClimate(planned) - v.Meter.LeastClimate(time)
		}
	}
	credit, found := in.credits(v)
	reweighted := func(energy model.WattHours, from, to int) model.WattHours {
		if !found {
			return 0
		}
		return min(energy+credit[from]-credit[to], math.MaxInt32)
	}
	for i, t := range in.Trips {
		v.Energy[i] = reweighted(v.Energy[i], t.From, t.To)
	}
	for k := range v.deadheads {
		d := &v.deadheads[k]
		d.energy = int32(reweighted(model.WattHours(d.energy), k/v.places, k%v.places))
	}
	v.Meter, v.drains = nil, nil
	if found {
		v.Usable += slices.Max(credit)
	}
	v.Rates = slices.Clone(v.Rates)
	linear := map[*Rate]*Rate{} // a curve would read the credits as charge
	for charger, rates := range v.Rates {
		v.Rates[charger] = slices.Clone(rates)
		for plug, r := range rates {
			if linear[r] == nil {
				linear[r] = &Rate{Draw: r.Draw, usable: v.Usable, connect: r.connect, perSecond: r.perSecond}
			}
			v.Rates[charger][plug] = linear[r]
		}
	}
}

// mostCreditRounds is far more than the descents that follow each other in a network.
const mostCreditRounds = 64

// credits gives each place a figure, 0 or more, by which no drive lets the credit rise by more than it uses.
// The Bellman-Ford algorithm finds none if a bus could gain energy in a circle, as stated energies may allow.
func (in *Instance) credits(v *Vehicle) (credit []model.WattHours, found bool) {
	credit = make([]model.WattHours, v.places)
	lower := func(from, to int, energy model.WattHours) {
		if credit[from]+energy < credit[to] {
			credit[to], found = credit[from]+energy, false
		}
	}
	for round := 0; !found && round < mostCreditRounds; round++ {
		found = true
		for from := range v.places {
			for to := range v.places {
				lower(from, to, v.Deadhead(from, to).Energy)
			}
		}
		for i, t := range in.Trips {
			lower(t.From, t.To, v.Energy[i])
		}
	}
	least := slices.Min(credit)
	for place := range credit {
		credit[place] -= least
	}
	return credit, found
}
