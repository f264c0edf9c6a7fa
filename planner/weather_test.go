package planner_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// overThePass is one trip of 10 km from the depot and back to it, which climbs 500 m in its first half. It takes
// 5 + 25 kWh to the top, and 5 - 15 kWh from there.
func overThePass(batteryKWh float64) *model.Problem {
	p := testproblem.Line(batteryKWh, nil, "depot", "a")
	p.Vehicles[0].ClimbWhPerM, p.Vehicles[0].RecoveryWhPerM = 50, 30
	p.Trips = []model.Trip{testproblem.Trip("pass", "a", "a", 360, 390, 10)}
	p.Trips[0].Hills = model.Hills{Climb: 500, Descent: 500,
		Waypoints: [2]model.Waypoint{1: {Permille: 500, Climb: 500}}}
	return p
}

func TestTheLevelMustHoldAtTheTopOfAHill(t *testing.T) {
	plan := solve(t, overThePass(30), quick())
	if trip := plan.Blocks[0].Steps[1]; trip.LevelStart != 30_000 || trip.LevelEnd != 10_000 {
		t.Errorf("the trip goes from %d to %d Wh, want 30 to 10 kWh", trip.LevelStart, trip.LevelEnd)
	}
	none := noPlan(t, overThePass(29.9))
	if len(none.Unserved) != 1 || none.Unserved[0].Needs != 30_000 || strings.Contains(none.Error(), "not proven") {
		t.Errorf("got %v, want it proven that the trip needs 30 kWh", none)
	}

	smaller := overThePass(29.9)
	for k := range plan.Blocks[0].Steps {
		s := &plan.Blocks[0].Steps[k]
		s.LevelStart, s.LevelEnd = s.LevelStart-100, s.LevelEnd-100
	}
	if err := planner.Verify(smaller, plan); err == nil || !strings.Contains(err.Error(), "top of a hill") {
		t.Errorf("Verify gives %v for a plan that ends well but stops short of the top", err)
	}
}

func TestAFullBatteryRecoversNothing(t *testing.T) {
	p := overThePass(100)
	p.Trips[0].Hills.Waypoints[1] = model.Waypoint{Permille: 500, Descent: 500} // now down first, and then up
	plan := solve(t, p, quick())
	trip := &plan.Blocks[0].Steps[1]
	if trip.LevelEnd != 70_000 {
		t.Errorf("the trip ends with %d Wh, want 70 kWh", trip.LevelEnd)
	}
	trip.LevelEnd, plan.Blocks[0].Steps[2].LevelStart, plan.Blocks[0].Steps[2].LevelEnd = 80_000, 80_000, 80_000
	if planner.Verify(p, plan) == nil {
		t.Error("Verify lets a full battery take 10 kWh more")
	}
}

// coldWait is two trips of an hour and 10 kWh, two hours apart at a terminal 6 km from the depot. Heating takes
// 10 kW until 08:00, and 5 kW from then on.
func coldWait(batteryKWh float64) *model.Problem {
	p := testproblem.Line(batteryKWh, map[string]float64{"a": 6}, "depot", "a")
	p.Vehicles[0].Climate = model.Climate{HeatBelow: 15, Heating: 0.5, CoolAbove: 25}
	p.Temperatures = new(model.Temperatures)
	for hour := range p.Temperatures {
		p.Temperatures[hour] = float64(-5 + 10*min(hour/8, 1))
	}
	p.Trips = []model.Trip{testproblem.Trip("x", "a", "a", 360, 420, 10), testproblem.Trip("y", "a", "a", 540, 600, 10)}
	return p
}

func TestABusHeatsWhileItStands(t *testing.T) {
	// The pull-out takes 6 + 1, x 10 + 10, the wait 10 + 5, y 10 + 5, and the pull-in 6 + 0.5.
	p := coldWait(63.5)
	plan := solve(t, p, quick())
	if len(plan.Blocks) != 1 || plan.Totals().Used != 63_500 || plan.Blocks[0].Steps[2].LevelStart != 21_500 {
		t.Errorf("got %+v, want one block that uses 63.5 kWh", plan.Blocks)
	}
	if plan := solve(t, coldWait(63.4), quick()); len(plan.Blocks) != 2 {
		t.Errorf("got %d blocks with 0.1 kWh less, want 2", len(plan.Blocks))
	}
	for k := 2; k < 4; k++ {
		s := &plan.Blocks[0].Steps[k]
		s.LevelStart, s.LevelEnd = s.LevelStart+15_000, s.LevelEnd+15_000
	}
	if planner.Verify(p, plan) == nil {
		t.Error("Verify lets a bus stand in the cold for nothing")
	}
}

func TestRandomMixesOfRulesGetValidPlansInAnyWeather(t *testing.T) {
	gains, stands := 0, 0
	for seed := range uint64(500) {
		p, o := testproblem.RandomRules(seed, 1+int(seed%20)), quick()
		testproblem.AddWeather(p, seed)
		o.SkipUnservable, o.Iterations = true, 5000
		switch seed % 5 {
		case 1:
			testproblem.AddOverruns(p, seed)
			testproblem.TrustSome(p, seed)
			p.Rules.Objective, p.Rules.Costs = model.ObjectiveCost, &model.Costs{Hour: 40, Km: 1, Late: 100}
		case 2:
			p.Chargers = append(p.Chargers, model.Charger{ID: "yard", At: "depot", Power: 50_000, Plugs: 20})
			p.Rules.Overnight, p.Rules.RequireNight, p.Depots = true, true, p.Depots[:1]
			p.Vehicles[len(p.Vehicles)-1].Chargers = nil
		case 3:
			o.Method = planner.Auto
		}
		if seed%20 == 4 || seed%20 == 7 {
			p.Tariff = &model.Tariff{Periods: []model.TariffPeriod{{Window: model.Window{End: 7 * model.Hour},
				Price: 3},
				{Window: model.Window{Start: 7 * model.Hour, End: model.FullDay}, Price: 1}}}
		}
		plan, err := planner.Solve(context.Background(), p, o)
		if _, none := errors.AsType[*model.NoPlanError](err); none {
			continue
		} else if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		if slices.ContainsFunc(plan.Notices, func(n model.Notice) bool { return n.Code == codes.BoundFailed }) {
			t.Errorf("seed %d: %v", seed, plan.Notices)
		}
		for _, b := range plan.Blocks {
			for k, s := range b.Steps[1:] {
				if s.Kind != model.StepCharge && s.LevelEnd > s.LevelStart {
					gains++
				}
				if s.LevelStart < b.Steps[k].LevelEnd {
					stands++
				}
			}
		}
	}
	if gains < 100 || stands < 100 {
		t.Errorf("only %d drives gain energy and %d waits use any, so this test says little", gains, stands)
	}
}

// fewestInWeather tries every division of the trips among buses that do not charge. It asks the planner only
// whether each single block works, which Verify confirms.
func fewestInWeather(t *testing.T, p *model.Problem) int {
	n := len(p.Trips)
	fewest := slices.Repeat([]int{n + 1}, 1<<n)
	fewest[0] = 0
	for set := 1; set < 1<<n; set++ {
		one, block := *p, model.GivenBlock{ID: "1"}
		one.Trips = nil
		for k, trip := range p.Trips {
			if set>>k&1 == 1 {
				one.Trips, block.Trips = append(one.Trips, trip), append(block.Trips, trip.ID)
			}
		}
		audit, err := planner.Audit(context.Background(), &one, []model.GivenBlock{block}, quick())
		if err != nil {
			t.Fatal(err)
		}
		if works := audit.Blocks[0].Faults == nil; works != (planner.Verify(&one, audit.Plan) == nil) {
			t.Fatalf("the audit finds %v, and Verify %v", audit.Blocks[0].Faults, planner.Verify(&one, audit.Plan))
		} else if works {
			fewest[set] = 1
		}
		for part := set; part > 0; part = (part - 1) & set {
			fewest[set] = min(fewest[set], fewest[part]+fewest[set&^part])
		}
	}
	return fewest[1<<n-1]
}

func TestBoundsHoldAgainstBruteForceInAnyWeather(t *testing.T) {
	raised := 0
	for seed := range uint64(120) {
		p, o := testproblem.Random(seed, 6), quick()
		p.Chargers, o.Method = nil, planner.Auto
		testproblem.AddWeather(p, seed)
		fewest := fewestInWeather(t, p)
		if fewest > len(p.Trips) {
			noPlan(t, p)
			continue
		}
		plan := solve(t, p, o)
		if len(plan.Blocks) != fewest || plan.Bounds.Lower > fewest {
			t.Errorf("seed %d: got %d buses and a bound of %d, want %d", seed, len(plan.Blocks), plan.Bounds.Lower,
				fewest)
		}
		if plan.Bounds.Lower > plan.Bounds.Diesel {
			raised++
		}
	}
	if raised < 15 {
		t.Errorf("energy raised the bound in only %d problems, so this test says little", raised)
	}
}
