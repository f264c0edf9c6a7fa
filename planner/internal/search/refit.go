package search

import (
	"context"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// refitSingly is how many blocks, of those that do not work beside each other, are each given a try of their own.
const refitSingly = 3

// Refitter does what Fit does, quickly, where most of the blocks are known to work.
type Refitter struct{ data *searchData }

// NewRefitter prepares for an instance.
func NewRefitter(in *core.Instance) *Refitter { return &Refitter{newSearchData(in)} }

// Refit is Fit, for blocks of which the first so many have worked together. Those go on working, perhaps with other
// charging. moves is for each of the others.
func (r *Refitter) Refit(
	ctx context.Context, blocks core.Schedule, wanted []bool, working int, moves int64,
) (core.Schedule, []bool) {
	f := &fitting{state: newState(r.data, 0), ctx: ctx, given: blocks, current: blocks.Clone()}
	f.onBatteries = true
	for n := range working {
		f.working = append(f.working, n)
	}
	others := slices.DeleteFunc(f.candidates(), func(n int) bool { return !wanted[n] })
	all := slices.Concat(f.working, others)
	switch {
	case len(others) == 0 && working < len(blocks):
	case len(others) > refitSingly:
		f.moves = moves * int64(len(others))
		f.fitMost(all)
	case f.try(all, moves, len(all)) != nil && len(others) > 1:
		for _, n := range others {
			f.try(append(slices.Clone(f.working), n), moves/2, len(f.working)+1)
		}
	}
	if len(f.working) == len(blocks) && f.short == 0 {
		f.TidyCharging(f.current)
		return f.current, make([]bool, len(blocks))
	}
	short := f.fitTheRest()
	return f.current, short
}
