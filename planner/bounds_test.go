package planner

import (
	"context"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestAFaultInAProofDoesNotCostThePlan(t *testing.T) {
	for name, proof := range map[string]func(*solving){
		"a crash":       func(*solving) { panic("index out of range") },
		"a false bound": func(r *solving) { r.incumbent.RaiseBound(2, model.BoundEnergyFlow) },
	} {
		p := testproblem.Line(100, nil, "depot", "a")
		p.Trips = []model.Trip{testproblem.Trip("x", "a", "a", 360, 420, 10)}
		r := &solving{problem: p, began: time.Now(), in: core.Compile(p, nil)}
		r.plain = r.in
		r.incumbent = core.NewIncumbent(r.in, r.report)
		r.solveDiesel(context.Background())
		r.incumbent.Update(model.FoundByStart, core.Schedule{core.NewBlock(0, 0, []int{0})})

		r.tryBound(func() { proof(r) })
		plan, err := r.finish(context.Background())
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		warned := len(plan.Notices) == 1 && plan.Notices[0].Code == codes.BoundFailed
		if !warned || plan.Bounds != (model.Bounds{Diesel: 1, Lower: 1, Source: model.BoundDiesel}) {
			t.Errorf("%s: got %+v and %v", name, plan.Bounds, plan.Notices)
		}
	}
}
