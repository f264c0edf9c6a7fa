package search

import (
	"context"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestReducingFromBelowOffersValidSchedulesWithFewerBuses(t *testing.T) {
	saved := 0
	for seed := range uint64(25) {
		s := afterRandomMoves(t, testproblem.Random(seed, 40), seed)
		var alone core.Schedule
		for i := range s.Trips {
			alone = append(alone, core.NewBlock(0, 0, []int{i}))
		}
		job := &Job{Instance: s.Instance, Incumbent: core.NewIncumbent(s.Instance, func() {}), Iterations: 60_000}
		w := newWorker(context.Background(), job, s)
		w.guided = true
		w.incumbent.Update(model.FoundByConstruction, alone)
		if !w.reduceFromBelow(s.schedule(), 1) {
			t.Fatalf("seed %d: the blocks were not loaded", seed)
		}
		best, score := w.incumbent.Best()
		s.load(best, s.basePenalty(), 0)
		if checkIndicesAndTotals(t, s, seed); s.short > 0 {
			t.Fatalf("seed %d: the best schedule is short by %d Wh", seed, s.short)
		}
		if score.Buses <= len(alone)/2 {
			saved++
		}
	}
	if saved < 20 {
		t.Errorf("only %d fleets were halved", saved)
	}
}
