// Package testproblem makes small problems for the planner's tests: by hand, or at random
// from a seed.
package testproblem

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/turnus-planner/turnus/model"
)

// Line is a problem without trips on a straight road. The places lie at the given
// kilometres, a kilometre takes a minute, and the one vehicle type "e" uses 1 kWh on it.
// A place named "depot" is the depot.
func Line(batteryKWh float64, km map[string]float64, order ...string) *model.Problem {
	places := make([]model.Place, len(order))
	for k, id := range order {
		places[k] = model.Place{ID: id, Name: id, Kind: model.PlaceStop,
			Point: model.Point{Lat: 49, Lon: 18 + km[id]/73}}
	}
	m := model.NewMatrix(places)
	for a, from := range order {
		for b, to := range order {
			d := math.Abs(km[from] - km[to])
			m.Set(a, b, model.Deadhead{Time: model.Seconds(d * 60), Length: model.FromKm(d), Source: model.SourceTable})
		}
	}
	return &model.Problem{Depots: []model.Depot{{ID: "depot"}}, Deadheads: m,
		Vehicles: []model.Vehicle{{ID: "e", Battery: model.FromKWh(batteryKWh), MaxSoC: 1, KWhPerKm: 1}}}
}

// Trip is a trip of route "1", with its times in minutes.
func Trip(id, from, to string, start, end int, km float64) model.Trip {
	return model.Trip{ID: id, Route: "1", From: from, To: to,
		Start: model.Seconds(start) * model.Minute, End: model.Seconds(end) * model.Minute, Length: model.FromKm(km)}
}

// Random is a problem with one depot, one vehicle type and no operating rules, in which
// batteries and plugs often decide the fleet. Every trip can be run by a bus of its own.
// Some seeds give turn-rounds, trips of no duration, and a table that breaks the triangle
// inequality.
func Random(seed uint64, trips int) *model.Problem {
	r := rand.New(rand.NewPCG(seed, 1))
	order := []string{"depot", "a", "b", "c", "d"}[:3+r.IntN(3)]
	km := map[string]float64{}
	for _, id := range order {
		km[id] = float64(r.IntN(9))
	}
	p := Line(float64(50+r.IntN(30)), km, order...)
	if r.IntN(2) == 0 {
		for range 4 {
			p.Deadheads.Set(1+r.IntN(len(order)-1), r.IntN(len(order)), model.Deadhead{
				Time: model.Seconds(r.IntN(25)) * model.Minute, Length: model.Metres(r.IntN(12000)),
				Source: model.SourceTable})
		}
	}
	stop := func() string { return order[1+r.IntN(len(order)-1)] }
	for k := range trips {
		start, took := 300+5*r.IntN(12+3*min(trips, 50)), 5*r.IntN(9)
		t := Trip(fmt.Sprint("t", k), stop(), stop(), start, start+took, float64(8+r.IntN(19)))
		t.Route = fmt.Sprint(1 + r.IntN(3))
		p.Trips = append(p.Trips, t)
	}
	for k := range r.IntN(3) {
		p.Chargers = append(p.Chargers, model.Charger{ID: fmt.Sprint("plug", k), At: order[r.IntN(len(order))],
			Power: model.FromKW(float64(30 * (1 + r.IntN(4)))), Plugs: 1 + r.IntN(2)})
	}
	return p
}

// RandomRules is Random with a random mix of depots, vehicle types and operating rules.
// Some of its trips may be impossible to run.
func RandomRules(seed uint64, trips int) *model.Problem {
	p := Random(seed, trips)
	r := rand.New(rand.NewPCG(seed, 2))
	minutes := func(most int) model.Seconds { return model.Seconds(1+r.IntN(most)) * model.Minute }
	changes := []func(){
		func() { p.Rules.Layover = minutes(10) },
		func() { p.Rules.LayoverShare = 0.2 },
		func() { p.Rules.RouteLayover = map[string]model.Seconds{"2": minutes(15)} },
		func() { p.Rules.MinCharge = minutes(15) },
		func() { p.Rules.ConnectTime = minutes(3) },
		func() { p.Rules.PlugBuffer = minutes(10) },
		func() { p.Rules.MaxWait = minutes(30) },
		func() { p.Rules.MaxDeadheadLength = 4000 },
		func() { p.Rules.MaxDeadheadTime = minutes(8) },
		func() { p.Rules.NoInterlining = true },
		func() { p.Rules.RouteGroups = [][]string{{"1", "3"}} },
		func() { p.Rules.Overnight = true },
		func() { p.Vehicles[0].MinSoC, p.Vehicles[0].MaxSoC, p.Vehicles[0].Ageing = 0.05, 0.95, 0.02 },
		func() { p.Vehicles[0].Auxiliary, p.Vehicles[0].ChargeLoss = 3000, 0.08 },
		func() { p.Vehicles[0].MaxPower = 50000 },
		func() {
			p.Vehicles[0].Curve = []model.CurvePoint{{SoC: 0, Power: 70000}, {SoC: 0.2, Power: 100000},
				{SoC: 0.6, Power: 100000}, {SoC: 1, Power: 10000}}
		},
		func() {
			p.Vehicles = append(p.Vehicles, model.Vehicle{ID: "big", Battery: 110000, MaxSoC: 1, KWhPerKm: 1.2,
				Count: 1 + r.IntN(2), Cost: 2, Routes: []string{"1", "2"}, Chargers: []string{"plug0"}})
		},
		func() {
			p.Vehicles[0].Count = 1 + r.IntN(3)
			p.Vehicles = append(p.Vehicles, model.Vehicle{ID: "diesel", Diesel: true})
		},
		func() {
			p.Depots = append(p.Depots,
				model.Depot{ID: "b", Capacity: 1 + r.IntN(3), Routes: []string{"2", "3"}, Vehicles: []string{"e"}})
		},
		func() { linkSome(p, r) },
	}
	for _, change := range changes {
		if r.IntN(4) == 0 {
			change()
		}
	}
	for k := range p.Chargers {
		c := &p.Chargers[k]
		if r.IntN(4) == 0 {
			c.Plugs, c.Grid = 3, c.Power*3/2
		}
		if r.IntN(4) == 0 {
			c.Open = []model.Window{{Start: 6 * model.Hour, End: 7 * model.Hour},
				{Start: 8 * model.Hour, End: 26 * model.Hour}}
		}
	}
	return p
}

// linkSome links a trip to one that leaves its last stop soon after.
func linkSome(p *model.Problem, r *rand.Rand) {
	for _, k := range r.Perm(len(p.Trips)) {
		a := p.Trips[k]
		for _, b := range p.Trips {
			turn, _ := p.Deadheads.Between(a.To, b.From)
			if a.ID != b.ID && a.To == b.From && a.Start < b.Start &&
				b.Start >= a.End+turn.Time && b.Start <= a.End+30*model.Minute {
				p.Links = []model.Link{{From: a.ID, To: b.ID}}
				return
			}
		}
	}
}

// TrustSome trusts a connection of about every other trip, whether or not the rules would allow it.
func TrustSome(p *model.Problem, seed uint64) {
	r, taken := rand.New(rand.NewPCG(seed, 3)), map[string]bool{}
	for _, a := range p.Trips {
		b := p.Trips[r.IntN(len(p.Trips))]
		if b.Start >= a.End && b.Start > a.Start && !taken[b.ID] {
			p.Trusted, taken[b.ID] = append(p.Trusted, model.Link{From: a.ID, To: b.ID}), true
		}
	}
}

// Shuttle is ten hourly round trips from the depot, each of 30 minutes and 30 kWh, for buses of 100 kWh.
func Shuttle(plugKW float64) *model.Problem {
	p := Line(100, nil, "depot", "a")
	for k := range 10 {
		p.Trips = append(p.Trips, Trip(string(rune('a'+k)), "a", "a", 60*k, 60*k+30, 30))
	}
	if plugKW > 0 {
		p.Chargers = []model.Charger{{ID: "c", At: "a", Power: model.FromKW(plugKW), Plugs: 1}}
	}
	return p
}
