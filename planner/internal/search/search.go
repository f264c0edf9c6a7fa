// Package search is the default method: simulated annealing on a fixed number of buses
// whose batteries may run short at a price. The diesel blocks go in, and ever better valid
// schedules go onto a board.
package search

import (
	"context"
	"sync"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Job is what the search works on.
type Job struct {
	Instance *core.Instance
	// Board takes the schedules found. A schedule that is on it at the start is improved.
	Board *core.Board

	Diesel   [][]int // the blocks of the diesel optimum
	Kept     [][]int // blocks to start from instead, if any
	Escorted [][]int // workable blocks for the trips that cannot be run alone

	Seed    uint64
	Threads int
	// Iterations is the number of moves of each worker, or 0 to go by the context's deadline.
	Iterations int64
	// First ends the making of a first schedule, and may last longer than the search.
	First context.Context

	opening core.Schedule
}

// Outcome is how a search ended.
type Outcome struct {
	Stopped model.StopReason
	// Shortfalls is by trip: where energy ran short in the best try with a bus fewer than
	// the best schedule. It is nil if there was no such try.
	Shortfalls []model.WattHours
}

// countedWorkers is the number of workers when moves are counted. It is fixed, and they
// do not talk to each other, so that the plan does not depend on the machine.
const countedWorkers = 2

// Run searches until the context ends, the moves are used up, or nothing more is gained.
func Run(ctx context.Context, job Job) Outcome {
	t := newTerrain(job.Instance)
	seeds := random{job.Seed}
	workers := make([]*worker, job.Threads)
	if job.Iterations > 0 {
		workers = make([]*worker, countedWorkers)
	}
	for k := range workers {
		workers[k] = newWorker(ctx, &job, newState(t, seeds.next()))
	}
	var running sync.WaitGroup
	running.Go(t.findNeighbours)
	start := workers[0].open()
	running.Wait()

	threads := make(chan struct{}, job.Threads)
	for _, w := range workers {
		threads <- struct{}{}
		running.Go(func() {
			w.work(start)
			<-threads
		})
	}
	running.Wait()

	outcome := Outcome{Stopped: model.StopFinished}
	var nearest *miss
	for _, w := range workers {
		if w.stopped != "" {
			outcome.Stopped = w.stopped
		}
		if m := w.miss; m != nil && m.buses < job.Board.Buses() && (nearest == nil || m.nearer(nearest)) {
			nearest, outcome.Shortfalls = m, m.byTrip
		}
	}
	return outcome
}
