package search

import (
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/recombine"
)

// harvest adds the blocks that are not short to a pool, for recombination.
func (s *state) harvest(pool *recombine.Pool) {
	for n := range s.buses {
		b := &s.buses[n]
		if b.short > 0 || b.trips() == 0 {
			continue
		}
		key := random{uint64(b.depot*core.MaxSet + b.vehicle)}
		for k := range b.trips() {
			key.state = key.next() + uint64(b.slots[k].trip)
		}
		pool.Add(key.next(), b.cost, b.block)
	}
}

// recombine picks the best set of blocks from the pool, and mends the sessions that then
// meet on a plug. It reports whether that beat the board.
func (w *worker) recombine(share float64) bool {
	best, _ := w.board.Best()
	w.load(best, w.baseWeight(), 0)
	w.harvest(w.pool)
	ctx, cancel := w.until(share)
	defer cancel()
	mix, err := w.pool.Best(ctx, w.Instance, len(best), w.cost)
	if err != nil {
		w.failure = err
	}
	if mix == nil {
		return false
	}
	w.load(mix, w.baseWeight(), 0)
	weight := 10 * w.baseWeight()
	if w.short > 0 {
		w.cool(heat{moves: w.quickMoves(), hot: 0.01 * w.tripLength, cold: 0.001 * w.tripLength, weight: weight, mostWeight: 100 * weight}, 1,
			func() bool { return false }, func() bool { return true })
	}
	trace(w, "recombined", 0, 0)
	return w.short == 0 && w.offer(w.schedule())
}
