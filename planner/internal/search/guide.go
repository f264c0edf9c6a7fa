package search

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// sideWork is what a worker does for the proofs: on a spare thread if it has one, and otherwise on its own.
type sideWork struct {
	raiseBound    func(context.Context, func(core.Schedule)) // until its turn has come
	boundSecond   func(context.Context, func(core.Schedule)) // likewise
	busy          atomic.Int64                               // threads
	running       sync.WaitGroup
	proposed      atomic.Pointer[proposedBlocks] // that it has yet to take up
	guided        bool                           // it has taken some up
	withoutProofs bool                           // its proposals come from another worker
	others        []*worker                      // with which it shares what its proofs propose
}

// proposedBlocks come from a proof. They may lack trips and energy.
type proposedBlocks struct {
	core.Schedule
	forFleet bool // and not for the second objective
}

// handOver gives the function by which a proof proposes blocks.
func (w *sideWork) handOver(forFleet bool) func(core.Schedule) {
	return func(s core.Schedule) {
		p := &proposedBlocks{s, forFleet}
		w.proposed.Store(p)
		for _, other := range w.others {
			other.proposed.Store(p)
		}
	}
}

// freeThreads is how many threads the worker has for annealing.
func (w *worker) freeThreads() int { return max(w.threads-int(w.busy.Load()), 1) }

// lend runs a proof until a fraction of the time is spent, or with no thread to spare for at most some fraction.
func (w *worker) lend(until, alone float64, proof func(context.Context)) {
	if w.job.Threads == 1 {
		until = min(until, w.fractionAt(time.Now())+alone)
	}
	ctx, cancel := w.until(until)
	if w.freeThreads() == 1 {
		defer cancel()
		proof(ctx)
		return
	}
	w.busy.Add(1)
	w.running.Go(func() {
		defer cancel()
		defer w.busy.Add(-1)
		proof(ctx)
	})
}

// raiseBoundOnce lends a thread to the proof of the fleet, which also proposes blocks.
func (w *worker) raiseBoundOnce() {
	if raise := w.raiseBound; raise != nil && !w.incumbent.GapClosed() {
		w.raiseBound = nil
		w.lend(boundUntil, singleThreadBoundFraction, func(ctx context.Context) {
			raise(ctx, w.handOver(true))
		})
		w.incumbent.RaiseBound(w.job.Incumbent.BoundWithSource())
	}
}

// boundSecondOnce lends a thread to the proof of the second objective.
func (w *worker) boundSecondOnce() {
	if prove := w.boundSecond; prove != nil {
		w.boundSecond = nil
		w.lend(secondBoundUntil, singleThreadSecondFraction, func(ctx context.Context) {
			prove(ctx, w.handOver(false))
		})
	}
}

// proveAfterCounting gives the proofs their turn once the counted workers are done, so that nothing depends on
// which of them was quicker. If blocks are proposed, this worker has as many moves again for them.
func (w *worker) proveAfterCounting(start core.Schedule) {
	w.incumbent, w.raiseBound = w.job.Incumbent, w.job.RaiseBound
	if w.raiseBoundOnce(); w.proposed.Load() != nil && !w.incumbent.GapClosed() {
		w.used = 0
		w.saveAndImprove(start)
	}
	if prove := w.job.BoundSecond; prove != nil {
		w.boundSecond = func(ctx context.Context, _ func(core.Schedule)) { prove(ctx, nil) }
	}
}

// takeProposal gives the blocks that have been proposed, or nil.
func (w *worker) takeProposal() core.Schedule {
	if p := w.proposed.Swap(nil); p != nil {
		return p.Schedule
	}
	return nil
}

// loadBlocks loads proposed blocks, with further ones for the trips that they lack. It then has at most so many buses.
func (w *worker) loadBlocks(proposed core.Schedule, buses int) bool {
	var schedule core.Schedule
	taken := make([]bool, len(w.Trips))
	atDepot, ofType := make([]int, len(w.Depots)), make([]int, len(w.Vehicles))
	var others [][]int
	for _, b := range proposed {
		if !w.connects(none, b.Trips[0]) || !w.connects(b.Trips[len(b.Trips)-1], none) {
			continue
		}
		for _, i := range b.Trips {
			taken[i] = true
		}
		if atDepot[b.Depot] == w.Depots[b.Depot].Capacity || ofType[b.Vehicle] == w.Vehicles[b.Vehicle].Count {
			others = append(others, b.Trips)
			continue
		}
		atDepot[b.Depot]++
		ofType[b.Vehicle]++
		schedule = append(schedule, b)
	}
	var left []int
	for i := range taken {
		if !taken[i] {
			left = append(left, i)
		}
	}
	others = slices.Concat(others, Greedy(w.Instance, left, len(w.Chargers) == 0))
	if len(schedule)+len(others) > min(w.MaxFleet(), w.incumbent.Buses()+w.incumbent.Buses()/worseProposalDivisor) {
		return false
	}
	w.load(schedule, w.basePenalty(), len(schedule)+len(others))
	for _, trips := range others {
		n, ok := w.addBus()
		if !ok {
			return false
		}
		w.assignBest(n, trips)
	}
	return w.removeBuses(w.ctx, buses, w.basePenalty())
}
