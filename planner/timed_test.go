package planner_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// timed is the default mode, with a limit that no machine reaches: small problems end by themselves.
func timed(threads int) planner.Options {
	return planner.Options{TimeLimit: time.Hour, Threads: threads}
}

func TestTheTimedModeProvesThatTripsAreWhole(t *testing.T) {
	// Ten trips of 30 kWh would fit three batteries of 100 kWh if a trip could be divided.
	p := testproblem.Line(100, nil, "depot", "a")
	for k := range 10 {
		p.Trips = append(p.Trips, testproblem.Trip(fmt.Sprint(k), "a", "a", 60*k, 60*k+30, 30))
	}
	for threads := 1; threads <= 2; threads++ {
		plan := solve(t, p, timed(threads))
		if !plan.Optimal() || len(plan.Blocks) != 4 || plan.Bounds.Source != model.BoundEnergyFlow {
			t.Errorf("%d threads: got %d buses and %+v, want 4, proven", threads, len(plan.Blocks), plan.Bounds)
		}
	}
}

func TestAGapEndsTheSearchOnceTheBoundIsNear(t *testing.T) {
	// Buses must drive back to the depot to charge, which leaves the cheap bound loose.
	p := testproblem.Line(100, map[string]float64{"a": 5}, "depot", "a")
	p.Chargers = []model.Charger{{ID: "c", At: "depot", Power: 300_000, Plugs: 1}}
	for k := range 8 {
		p.Trips = append(p.Trips, testproblem.Trip(fmt.Sprint(k), "a", "a", 120*k, 120*k+30, 40))
	}
	full := solve(t, p, planner.Options{Iterations: 2000})
	quick := solve(t, p, planner.Options{Iterations: 2000, Gap: 1000})
	if full.Solving.Stopped != model.StopIterations || quick.Solving.Stopped != model.StopFinished {
		t.Errorf("stopped with %q and %q", full.Solving.Stopped, quick.Solving.Stopped)
	}
	if !quick.Optimal() || quick.Totals().Deadhead > 11*quick.Bounds.Deadhead {
		t.Errorf("stopped at %d m and %+v", quick.Totals().Deadhead, quick.Bounds)
	}
}

func TestALargeTimetableHasAGoodPlanWhenTimeIsUpAtOnce(t *testing.T) {
	p := testproblem.Line(10_000, map[string]float64{"b": 5}, "depot", "a", "b")
	for k := range 3000 {
		// Ten buses leave each end every five minutes, and take 25 to get to the other.
		from, to, start := "a", "b", 300+5*(k/20)
		if k%2 == 1 {
			from, to = to, from
		}
		p.Trips = append(p.Trips, testproblem.Trip(fmt.Sprint(k), from, to, start, start+25, 5))
	}
	ctx, cancel := context.WithCancel(context.Background())
	plan, err := planner.Solve(ctx, p, planner.Options{Progress: func(planner.Progress) { cancel() }})
	if cancel(); err != nil || len(plan.Blocks) != 100 {
		t.Fatalf("got error %v, or not 100 buses", err)
	}
}

func TestTheTimedModeEndsByItselfAndAgreesWithTheCountedOne(t *testing.T) {
	for seed := range uint64(20) {
		p := testproblem.Random(seed, 4+int(seed%6))
		counted, plan := solve(t, p, planner.Options{Iterations: 20_000}), solve(t, p, timed(2))
		if plan.Solving.Stopped != model.StopFinished {
			t.Errorf("seed %d: stopped with %q", seed, plan.Solving.Stopped)
		}
		if plan.Bounds.Lower > len(counted.Blocks) || counted.Bounds.Lower > len(plan.Blocks) {
			t.Errorf("seed %d: timed gives %d buses and bound %d, counted %d and %d",
				seed, len(plan.Blocks), plan.Bounds.Lower, len(counted.Blocks), counted.Bounds.Lower)
		}
	}
}
