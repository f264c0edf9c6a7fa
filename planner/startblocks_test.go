package planner_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestAPlansOwnBlocksGiveItsFleetWithoutASearch(t *testing.T) {
	saved := 0
	for seed := range uint64(60) {
		p := testproblem.Random(seed, 20+int(seed%20))
		plan, o := solve(t, p, quick()), quick()
		o.Iterations = 1
		if len(solve(t, p, o).Blocks) > len(plan.Blocks) {
			saved++
		}
		o.StartBlocks = core.AsGiven(plan.Blocks)
		if got := len(solve(t, p, o).Blocks); got > len(plan.Blocks) {
			t.Errorf("seed %d: %d buses from a start of %d", seed, got, len(plan.Blocks))
		}
	}
	if saved < 10 {
		t.Errorf("the start mattered in only %d problems, so this test says little", saved)
	}
}

func TestAnyStartBlocksGiveAValidPlan(t *testing.T) {
	for seed := range uint64(300) {
		p, o, r := testproblem.RandomRules(seed, 1+int(seed%25)), quick(), rand.New(rand.NewPCG(seed, 3))
		o.SkipUnservable, o.StartBlocks = true, make([]model.GivenBlock, 1+r.IntN(6))
		for range len(p.Trips) {
			b := &o.StartBlocks[r.IntN(len(o.StartBlocks))]
			b.Trips = append(b.Trips, fmt.Sprint("t", r.IntN(len(p.Trips)+2))) // some twice, some never, some unknown
			b.Depot, b.Vehicle = []string{"", "depot", "b"}[r.IntN(3)], []string{"e", "e", "big", ""}[r.IntN(4)]
			if start := model.Seconds(r.IntN(24)) * model.Hour; r.IntN(3) == 0 {
				b.Sessions = append(b.Sessions, model.Step{Kind: model.StepCharge, Charger: "plug0", Plug: r.IntN(4),
					Start: start, End: start + model.Hour})
			}
		}
		plan, err := planner.Solve(t.Context(), p, o)
		if none, ok := errors.AsType[*model.NoPlanError](err); ok && len(none.Unserved) == len(p.Trips) {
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

func TestStartBlocksOfAnotherTimetableAreReported(t *testing.T) {
	o := quick()
	o.StartBlocks = []model.GivenBlock{{ID: "1", Trips: []string{"elsewhere"}}}
	notices := solve(t, testproblem.Random(1, 5), o).Notices
	if !slices.ContainsFunc(notices, func(n model.Notice) bool { return n.Code == codes.StartIgnored }) {
		t.Errorf("got %v", notices)
	}
}
