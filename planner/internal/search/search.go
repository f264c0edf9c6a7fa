// Package search is the default method: simulated annealing on a fixed number of buses
// whose batteries may run short at a price. The diesel blocks go in, and ever better valid
// schedules go to the incumbent.
package search

import (
	"cmp"
	"context"
	"sync"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/recombine"
)

// Job is what the search works on.
type Job struct {
	Instance *core.Instance
	// Incumbent takes the schedules found. A schedule that it holds at the start is improved.
	Incumbent *core.Incumbent

	Diesel     [][]int // the blocks of the diesel optimum
	SeedBlocks [][]int // workable blocks for the trips that cannot be run alone

	// Neighbours, if set, gives the result of Neighbours, on which work may have begun earlier.
	Neighbours func() core.Neighbours

	Seed    uint64
	Threads int
	// Iterations is the number of moves of each worker, or 0 to go by the context's deadline.
	Iterations int64

	// Optimal tells whether nothing can beat a score.
	Optimal func(core.Score) bool
	// Polish asks for a few coolings even then, to save charging stops and changes of line.
	Polish bool
	// Gap, if set, gives the part by which a score's second objective may be above the best possible.
	Gap func(core.Score) float64
	// RaiseBound, if set, tries to raise the incumbent's bound, and may propose blocks to go on from. It is called at
	// most once, on one of the search's threads, if the search does not soon reach the bound.
	RaiseBound func(ctx context.Context, propose func(core.Schedule))
	// BoundSecond, if set, bounds the second objective of the incumbent's fleet. It is called likewise.
	BoundSecond func(ctx context.Context, propose func(core.Schedule))
	// Recombine allows set partitioning on HiGHS.
	Recombine bool

	firstValid    core.Schedule
	constructOnly bool   // no search follows
	finish        func() // ends the search
}

// Outcome is how a search ended.
type Outcome struct {
	Stopped model.StopReason
	// Shortfalls is by trip: where energy ran short in the best try with a bus fewer than
	// the best schedule. It is nil if there was no such try.
	Shortfalls []model.WattHours
	// Failure is a fault of HiGHS, without which the search went on.
	Failure error
}

// countedWorkers is the number of workers when moves are counted. It is fixed, and they
// do not talk to each other, so that the plan does not depend on the machine.
const countedWorkers = 2

// Run searches until the context ends, the moves are used up, or nothing more is gained.
// Where the instance has a free fleet, it only improves the incumbent's schedule.
func Run(ctx context.Context, job Job) Outcome {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	job.finish = cancel
	t := newSearchData(job.Instance)
	workers := newWorkers(ctx, &job, t)
	var running sync.WaitGroup
	running.Go(func() {
		if job.Neighbours != nil {
			t.nearOnce.Do(func() { t.near = job.Neighbours() })
		}
		t.findNeighbours(ctx)
	})
	start, _ := job.Incumbent.Best()
	useless := ctx.Err() != nil || FarFromDiesel(t.Instance, len(job.Diesel), job.Incumbent.LowerBound())
	if !t.FreeFleet && (start == nil || !useless) {
		var valid core.Schedule
		start, valid = workers[0].construct(ctx, &job)
		if valid != nil {
			job.Incumbent.Update(model.FoundByConstruction, valid)
		}
	}
	if job.Iterations > 0 {
		job.firstValid, _ = job.Incumbent.Best()
	}
	running.Wait()
	if start == nil {
		return Outcome{Stopped: model.StopFinished}
	}
	if ctx.Err() != nil {
		return Outcome{Stopped: model.StopTimeLimit}
	}

	threads := make(chan struct{}, job.Threads)
	for _, w := range workers {
		threads <- struct{}{}
		running.Go(func() {
			// Counted workers all use up their moves, so that the plan does not depend on which was first.
			if w.run(start); job.Iterations == 0 && job.solved() {
				job.finish()
			}
			<-threads
		})
	}
	running.Wait()

	last := workers[len(workers)-1]
	if job.Iterations > 0 {
		last.proveAfterCounting(start)
	}
	if best, _ := job.Incumbent.Best(); best != nil && !job.solved() {
		last.threads = 1
		last.boundSecondOnce()
	} else {
		cancel()
	}
	last.running.Wait()

	outcome := Outcome{Stopped: model.StopFinished}
	var nearest *failedAttempt
	for _, w := range workers {
		outcome.Failure = cmp.Or(outcome.Failure, w.failure)
		if w.stopped != "" {
			outcome.Stopped = w.stopped
		}
		if m := w.bestFailure; m != nil && m.buses < job.Incumbent.Buses() && (nearest == nil || m.nearer(nearest)) {
			nearest, outcome.Shortfalls = m, m.byTrip
		}
	}
	if job.solved() {
		outcome.Stopped = model.StopFinished
	}
	return outcome
}

func (job *Job) solved() bool {
	best, score := job.Incumbent.Best()
	return best != nil && job.Optimal(score)
}

// FarFromDiesel tells whether batteries that cannot be charged take so many buses that diesel blocks are of no use.
func FarFromDiesel(in *core.Instance, diesel, bound int) bool {
	return len(in.Chargers) == 0 && in.Kept == nil && float64(diesel) < farFromDiesel*float64(bound)
}

// newWorkers gives each worker as many threads as it can use. The first has the recombination and the last the bounds.
func newWorkers(ctx context.Context, job *Job, t *searchData) []*worker {
	workers, seeds := make([]*worker, countedWorkers), random{job.Seed}
	if most := t.mostParts(max(len(job.Diesel), job.Incumbent.LowerBound())); job.Iterations == 0 {
		workers = make([]*worker, (job.Threads+most-1)/most)
	}
	for k := range workers {
		workers[k] = newWorker(ctx, job, newState(t, seeds.next()))
		if job.Iterations == 0 {
			workers[k].threads = (job.Threads + k) / len(workers)
		}
	}
	if job.Iterations > 0 {
		return workers
	}
	last := workers[len(workers)-1]
	last.raiseBound, last.boundSecond, last.others = job.RaiseBound, job.BoundSecond, workers[:len(workers)-1]
	for _, w := range last.others {
		w.withoutProofs = true
	}
	if !job.Recombine || len(job.Instance.Trips) > maxRecombinedTrips {
		return workers
	}
	pool := &recombine.Pool{}
	for _, w := range workers {
		w.pool = pool
	}
	workers[0].recombinations = fruitlessRecombinations
	return workers
}
