package planner_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// quick counts moves, so that the tests do not depend on the machine's speed.
func quick() planner.Options {
	return planner.Options{Method: planner.Search, Iterations: 20_000, Threads: 1}
}

func solve(t *testing.T, p *model.Problem, o planner.Options) *model.Plan {
	t.Helper()
	plan, err := planner.Solve(context.Background(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	if err := planner.Verify(p, plan); err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestRandomProblemsGetValidPlans(t *testing.T) {
	aboveDiesel := 0
	for seed := range uint64(150) {
		plan := solve(t, testproblem.Random(seed, 1+int(seed%30)), quick())
		if len(plan.Blocks) > plan.Bounds.Diesel {
			aboveDiesel++
		}
	}
	if aboveDiesel < 20 {
		t.Errorf("batteries decided the fleet in only %d problems, so this test says little", aboveDiesel)
	}
}

func TestRandomMixesOfRulesGetValidPlans(t *testing.T) {
	for seed := range uint64(400) {
		p, o := testproblem.RandomRules(seed, 1+int(seed%25)), quick()
		o.SkipUnservable = true
		plan, err := planner.Solve(context.Background(), p, o)
		var none *model.NoPlanError
		if errors.As(err, &none) && len(none.Unserved) == len(p.Trips) {
			continue
		}
		if err == nil {
			err = planner.Verify(p, plan)
		}
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestSeedAndIterationsFixThePlanOnAnyNumberOfThreads(t *testing.T) {
	p := testproblem.Random(7, 60)
	o := planner.Options{Iterations: 100_000, Seed: 5, Threads: 1}
	want := solve(t, p, o)
	o.Threads = 4
	if got := solve(t, p, o); !reflect.DeepEqual(got.Blocks, want.Blocks) || got.Bounds != want.Bounds {
		t.Error("the same seed gave another plan")
	}
	o.Seed = 6
	if got := solve(t, p, o); reflect.DeepEqual(got.Blocks, want.Blocks) {
		t.Error("another seed gave the same plan")
	}
}
