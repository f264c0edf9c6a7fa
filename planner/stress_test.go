package planner

import (
	"testing"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/stress"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestAnUndisturbedReplayOfAPlanFindsNoFault(t *testing.T) {
	sessions := 0
	for seed := range uint64(120) {
		p := testproblem.RandomRules(seed, 25)
		if seed%2 == 0 {
			testproblem.AddWeather(p, seed)
		}
		plan, err := Solve(t.Context(), p, Options{Seed: seed, Iterations: 2000, Threads: 1, SkipUnservable: true})
		if err != nil {
			continue
		}
		s, err := stress.Run(t.Context(), []export.DayPlan{{Problem: p, Plan: plan}}, p.Vehicles, nil,
			model.Disturbances{Days: 1})
		if err != nil || s.Delay != 0 || s.FlatDays != 0 {
			t.Fatalf("seed %d: got %+v, %v", seed, s, err)
		}
		for _, c := range s.Chargers {
			if sessions += c.Sessions; c.Queued+c.Short > 0 {
				t.Errorf("seed %d: got %+v", seed, c)
			}
		}
	}
	if sessions < 100 {
		t.Errorf("only %d sessions were replayed", sessions)
	}
}
