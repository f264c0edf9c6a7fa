package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/colgen"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/classic/gga"
	"github.com/turnus-planner/turnus/planner/internal/classic/milp"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

// runClassic has one of the dissertation's methods work on a job.
func (r *solving) runClassic(ctx context.Context, job search.Job) error {
	o := r.options
	run := core.Run{Seed: o.Seed, Threads: o.Threads, Iterations: o.Iterations, AsPublished: o.Classic.AsPublished,
		Found: func(by model.FoundBy, s core.Schedule) {
			// The dissertation's model has no longest block.
			if valid := search.SplitLongBlocks(job.Instance, s); valid != nil {
				job.Incumbent.Update(by, valid)
			}
		}}
	if !run.AsPublished {
		run.LowerBound = r.incumbent.LowerBound()
	}
	err := r.solveClassic(ctx, job.Instance, run)
	_, refused := errors.AsType[*model.InputError](err)
	if best, _ := r.incumbent.Best(); best == nil || refused {
		return err
	}
	// The plan in hand is worth having, even if the method then ran out of memory or time.
	if _, none := errors.AsType[*model.NoPlanError](err); !none {
		r.noteFailure(err)
	}
	return nil
}

// solveClassic runs one of the dissertation's methods. It hands its schedules to
// run.Found and notes in r.solving what it did.
func (r *solving) solveClassic(ctx context.Context, in *core.Instance, run core.Run) error {
	o := r.options
	grid := events.New(in)
	if err := checkSize(grid, o); err != nil {
		return err
	}
	if o.Classic.WriteModel != nil {
		err := milp.Write(ctx, grid, o.Classic.WriteModel)
		if errors.Is(err, context.DeadlineExceeded) {
			const reason = "time ran out before the model was written; allow more time"
			r.solving.Stopped = model.StopTimeLimit
			return &model.NoPlanError{Reason: reason}
		}
		if err != nil {
			return fmt.Errorf("writing the model: %w", err)
		}
	}
	var outcome events.Outcome
	var err error
	switch c := o.Classic; o.Method {
	case MILP:
		outcome, err = milp.Solve(ctx, grid, run)
	case ColGen:
		settings := colgen.Settings{Pricing: colgen.Pricing(c.Pricing), KMax: c.KMax, DMax: c.DMax}
		outcome, err = colgen.Solve(ctx, grid, run, settings)
	case GGA:
		outcome = gga.Solve(ctx, grid, run, c.Genetic.settings())
	}
	r.solving.MethodBound, r.solving.Stats = outcome.Bound, outcome.Stats
	switch {
	case ctx.Err() != nil:
		r.solving.Stopped = model.StopTimeLimit
	case outcome.Exhausted:
		r.solving.Stopped = model.StopIterations
	case err != nil && outcome.Schedule == nil && o.Classic.AsPublished:
		err = &model.NoPlanError{Reason: o.methodName() + " ended without a plan, since " + err.Error() +
			"; add a --reduce, or use method auto"}
	case err == nil && outcome.Schedule == nil && o.Start == nil:
		reason := o.methodName() + " ended without a plan on its grid of charging events; use method auto"
		err = &model.NoPlanError{Reason: reason}
	}
	return err
}

// publishedOperators is the value of Genetic.Operators that turns the improved ones off.
const publishedOperators = "published"

// withPublishedDefaults fills in the choices that AsPublished makes.
func (c Classic) withPublishedDefaults(method Method) Classic {
	if c.AsPublished && method == ColGen {
		c.Pricing = cmp.Or(c.Pricing, string(colgen.TYenMD2))
	}
	if c.AsPublished && method == GGA {
		c.Genetic.Operators = cmp.Or(c.Genetic.Operators, publishedOperators)
	}
	return c
}

// settings fills in the defaults.
func (g Genetic) settings() gga.Settings {
	s := gga.Defaults(g.Operators != publishedOperators)
	s.PopSize, s.Stall = cmp.Or(g.PopSize, s.PopSize), cmp.Or(g.Stall, s.Stall)
	s.MutProb, s.InvProb = *cmp.Or(g.MutProb, &s.MutProb), *cmp.Or(g.InvProb, &s.InvProb)
	s.MutNum, s.InvNum = *cmp.Or(g.MutNum, &s.MutNum), *cmp.Or(g.InvNum, &s.InvNum)
	return s
}
