package search

import (
	"context"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp/lptest"
	"github.com/turnus-planner/turnus/planner/internal/recombine"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// A timed search recombines only after a cooling that took long, so the step is called directly.
func TestRecombinationImprovesOnValidSchedules(t *testing.T) {
	lptest.Need(t)
	ctx, cancel := context.WithTimeout(context.Background(), time.Hour)
	defer cancel()
	improved := 0
	for seed := range uint64(12) {
		s := afterRandomMoves(t, testproblem.Random(seed, 14), seed)
		if !s.splitInfeasible(ctx) {
			t.Fatalf("seed %d: no valid schedule", seed)
		}
		job := &Job{Instance: s.Instance, Incumbent: core.NewIncumbent(s.Instance, func() {})}
		w := newWorker(ctx, job, s)
		w.pool = &recombine.Pool{}
		w.offer(w.schedule())
		_, before := job.Incumbent.Best()

		gained := w.recombine(time.Hour)
		best, after := job.Incumbent.Best()
		if w.failure != nil || after.Compare(before) > 0 {
			t.Fatalf("seed %d: %+v became %+v, with error %v", seed, before, after, w.failure)
		}
		trips := 0
		for k := range best {
			trips += len(best[k].Trips)
			if _, short := s.Replay(&best[k]); short > 0 {
				t.Errorf("seed %d: a block is %d Wh short", seed, short)
			}
		}
		if trips != len(s.Trips) {
			t.Errorf("seed %d: %d of %d trips are run", seed, trips, len(s.Trips))
		}
		if gained && after.Compare(before) < 0 {
			improved++
		}
	}
	if improved < 6 {
		t.Errorf("recombination improved only %d schedules", improved)
	}
}

func TestOnlyTheFirstWorkerRecombinesAndOnlyTheLastRaisesTheBound(t *testing.T) {
	job := &Job{Instance: core.Compile(testproblem.Random(1, 5), nil), Recombine: true, Threads: 2,
		RaiseBound: func(context.Context, func(core.Schedule)) {}}
	job.Incumbent = core.NewIncumbent(job.Instance, func() {})
	workers := newWorkers(context.Background(), job, newSearchData(job.Instance))
	first, last := workers[0], workers[1]
	if first.recombinations == 0 || last.recombinations != 0 || first.pool == nil || first.pool != last.pool {
		t.Error("both must fill one pool, from which the first recombines")
	}
	if first.raiseBound != nil || last.raiseBound == nil {
		t.Error("the bound is the last worker's")
	}
}

func TestTheLastTimedCoolingTakesAllThatIsLeft(t *testing.T) {
	ctx, cancel := context.WithTimeout(context.Background(), 1000*time.Hour)
	defer cancel()
	b := newBudget(ctx, 0)
	b.used, b.spent = 1000, time.Hour // so 500,000 moves fit into half of the time
	if got := b.coolingLength(100_000, 0.5); got != 100_000 || b.stopped != "" {
		t.Errorf("with room for a longer one, got %d moves", got)
	}
	if got := b.coolingLength(200_000, 0.5); got < 500_000 || b.stopped != model.StopTimeLimit {
		t.Errorf("without room for a longer one, got %d moves and stop reason %q", got, b.stopped)
	}
	cancel()
	if got := b.coolingLength(1, 0.5); got != 0 {
		t.Errorf("after the end, got %d moves", got)
	}
}
