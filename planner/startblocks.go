package planner

import (
	"context"
	"fmt"
	"slices"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

// startMovesPerTrip is the length of each cooling that mends Options.StartBlocks.
const startMovesPerTrip = 100

// adaptStartBlocks mends Options.StartBlocks, in at most half of the time, and offers them to the incumbent.
func (r *solving) adaptStartBlocks(ctx context.Context) {
	o := r.options
	if len(o.StartBlocks) == 0 || o.Start != nil || len(o.Keep) > 0 || !o.ownSolver() || o.Classic.Reduce != "" {
		return
	}
	if _, limited := ctx.Deadline(); limited {
		var cancel func()
		ctx, cancel = halfOf(ctx)
		defer cancel()
	}
	in := new(*r.in)
	in.FreeFleet = false
	given := in.ReadGiven(o.StartBlocks)
	blocks := slices.DeleteFunc(given.Schedule, func(b core.Block) bool { return len(b.Trips) == 0 })
	var found core.Schedule
	if len(blocks) > 0 {
		if r.neighbours == nil {
			near := search.Neighbours(ctx, r.plain)
			if ctx.Err() != nil {
				return
			}
			r.neighbours = func() core.Neighbours { return near }
		}
		buses := min(len(blocks), in.MaxFleet())
		task := search.Adaptation{Least: buses, Buses: buses, Most: min(2*buses, in.MaxFleet()), Seed: o.Seed,
			Moves: startMovesPerTrip * int64(len(in.Trips))}
		found, _ = search.Adapt(ctx, in, r.neighbours(), search.WithAllTrips(in, blocks), task)
	}
	if found == nil || !r.adopt(model.FoundByStart, found) {
		r.notices.Add(model.Notice{Code: codes.StartIgnored, Severity: model.Warning,
			Message: fmt.Sprintf("the %s to start from could not be fitted to these trips and rules, so solving "+
				"starts afresh", words.Count(len(o.StartBlocks), "block")),
			Remedy: "give blocks of the same timetable, or leave out --start-blocks"})
	}
}
