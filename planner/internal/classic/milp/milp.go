// Package milp is the dissertation's mixed-integer model (section 4.2), solved by HiGHS.
// A grid of charging events goes in; the best plan found and a bound on the grid come out.
// The same model for one bus prices columns, and can be written as an MPS file.
package milp

import (
	"context"
	"io"
	"math/rand/v2"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// MostColumns is the size of the largest model that is handed to HiGHS or written.
const MostColumns = 2_000_000

// MostColumnsWithFixing is that of the largest of which HiGHS is handed the root and parts, as published.
const MostColumnsWithFixing = 5_000_000

// Size estimates from above the columns of the whole model.
func Size(g *events.Grid) int {
	trips := len(g.In.Trips)
	return trips*trips*len(g.In.Depots)*(1+len(g.In.Chargers)) + trips*len(g.Events)
}

// Write writes the whole model, whose optimum is the number of buses, in MPS format.
func Write(ctx context.Context, g *events.Grid, w io.Writer) error {
	p := build(ctx, g, variant{named: true})
	if err := ctx.Err(); err != nil {
		return err
	}
	return p.WriteMPS(w, "turnus")
}

// Solve branches on the whole model, which alone gives a bound. The iterations are its nodes.
//
// Unless it runs as published, it first dives in sparse models, which have each trip's few best connections and
// unlimited plugs; their plans get real charging afterwards. It only branches if they miss the proven bound.
func Solve(ctx context.Context, g *events.Grid, run core.Run) (events.Outcome, error) {
	solver, err := lp.Start()
	if err != nil {
		return events.Outcome{}, err
	}
	defer solver.Close()
	s := &search{solver: solver, incumbent: events.Incumbent{Grid: g, Run: run}, fleet: events.NewFleet(g, true)}
	var outcome events.Outcome
	if run.AsPublished {
		outcome, err = s.branchAlone(ctx)
	} else {
		outcome, err = s.diveAndBranch(ctx)
	}
	outcome.Stats.MILP = &s.stats
	return outcome, err
}

type search struct {
	solver    *lp.Solver
	incumbent events.Incumbent
	fleet     *events.Fleet // scratch
	stats     model.MILPStats
}

func (s *search) diveAndBranch(ctx context.Context) (events.Outcome, error) {
	g := s.incumbent.Grid
	rank, rng := rankConnections(ctx, g), rand.New(rand.NewPCG(s.incumbent.Run.Seed, 0))
	for width := narrowestWidth; width <= widestWidth && !s.over(ctx); width *= 2 {
		p := s.load(ctx, variant{keep: rank.within(width), unlimitedPlugs: true})
		for k := 0; k < dives && !s.over(ctx); k++ {
			if err := s.dive(ctx, p, rng); err != nil {
				return s.incumbent.Outcome(0, false), err
			}
		}
	}
	if s.over(ctx) {
		return s.incumbent.Outcome(0, false), nil
	}
	var v variant
	if Size(g) > MostColumns {
		v = variant{keep: rank.within(fallbackWidth), longestStay: fallbackStay}
	}
	return s.branchAndBound(ctx, v, s.incumbent.Run.LowerBound)
}

func (s *search) over(ctx context.Context) bool { return ctx.Err() != nil || s.incumbent.GapClosed() }

// mostBuses is the largest fleet that would be a gain.
func (s *search) mostBuses() int {
	if s.incumbent.Blocks == nil {
		return len(s.incumbent.Grid.In.Trips)
	}
	return len(s.incumbent.Blocks) - 1
}

func (s *search) load(ctx context.Context, v variant) *program {
	p := build(ctx, s.incumbent.Grid, v)
	if ctx.Err() == nil {
		s.solver.Load(&p.Model)
		s.stats.Rows, s.stats.Columns = p.Rows(), p.Columns()
	}
	return p
}
