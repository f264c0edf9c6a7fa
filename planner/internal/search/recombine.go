package search

import (
	"context"
	"errors"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/labels"
	"github.com/turnus-planner/turnus/planner/internal/recombine"
)

// addToPool adds the blocks that are not short to a pool, for recombination.
func (s *state) addToPool(pool *recombine.Pool) {
	for n := range s.buses {
		b := &s.buses[n]
		if b.short > 0 || b.trips() == 0 {
			continue
		}
		key := recombine.NewKey(b.depot, b.vehicle)
		for k := range b.trips() {
			key = key.With(b.tripAfter(k))
		}
		pool.Add(key, b.cost, b.block)
	}
}

// recombine picks the best set of blocks from the pool, and repairs the sessions that then
// meet on a plug. It reports whether that beat the incumbent.
func (w *worker) recombine(limit time.Duration) bool {
	best, _ := w.incumbent.Best()
	w.loadWithSpares(best, w.basePenalty())
	w.addToPool(w.pool)
	if w.graphs == nil && !w.EndsFull && labels.Suits(w.Instance, best) {
		relaxed := w.Relaxed()
		for vehicle := range w.Vehicles {
			w.graphs = append(w.graphs, labels.NewGraph(relaxed, vehicle, w.gapCost))
		}
	}
	if w.graphs != nil {
		limit = max(limit, time.Until(w.deadline)*4/5) // a dive is worth more than a cooling
	}
	ctx, cancel := context.WithTimeout(w.ctx, limit)
	defer cancel()
	mix, err := w.pool.Best(ctx,
		recombine.Task{Instance: w.Instance, Buses: len(w.buses), UpperBound: w.cost, Graphs: w.graphs})
	if errors.Is(err, recombine.ErrTooSlow) {
		w.recombinations = 0 // the time does more in one long cooling
	} else if err != nil {
		w.failure = err
	}
	if mix == nil {
		return false
	}
	// Priced blocks hold a plug for their whole stay, which on the way out or home makes them too long.
	w.load(w.Tidy(mix), w.basePenalty(), 0)
	w.repairByAnnealing(w.quickMoves())
	return w.short == 0 && w.offer(w.schedule())
}

// gapCost is what the search would charge for a gap, with a session that makes no bus wait.
func (t *searchData) gapCost(depot, vehicle, i, via, j int, length model.Metres, charges bool) float64 {
	cost := t.wayCost(class{depot, vehicle}, i, via, j, length)
	if charges {
		cost += t.Weights.Session
	}
	return cost
}
