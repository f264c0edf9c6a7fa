package search

import (
	"context"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Probe anneals the diesel blocks briefly and gives the shortfall that is left. Unlike a
// count of buses, that changes with every plug, so it can rank sets of chargers.
func Probe(
	ctx context.Context, in *core.Instance, near core.Neighbours, diesel [][]int, seed uint64, moves int64,
) model.WattHours {
	s := newState(newSearchData(in), seed)
	s.nearOnce.Do(func() { s.near = near })
	s.loadTrips(diesel, s.basePenalty())
	if s.short > 0 {
		s.anneal(s.feasibilityCooling(moves, 1), func() bool { return false }, func() bool { return ctx.Err() == nil })
	}
	return s.short
}
