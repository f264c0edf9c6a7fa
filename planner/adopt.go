package planner

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/turnus-planner/turnus/model"
)

// MethodGiven names the method of a plan that Adopt has made.
const MethodGiven = "as-given"

// adoptedProofTime is the most that Adopt spends on a better bound, for blocks that are more than the simple ones.
const adoptedProofTime = 3 * time.Second

// Adopt makes a verified plan of given blocks without moving a trip. It fits their charging as Audit does, and adds the
// night and the bounds. The error is a *model.NoPlanError if a block does not work, or a trip has none.
func Adopt(ctx context.Context, p *model.Problem, blocks []model.GivenBlock, o Options) (*model.Plan, error) {
	audit, err := Audit(ctx, p, blocks, o)
	if err != nil {
		return nil, err
	}
	var faults []string
	for _, b := range audit.Blocks {
		if b.Faults != nil {
			faults = append(faults, fmt.Sprintf("\n  block %s: %s", b.ID, b.Faults[0].Message))
		}
	}
	if faults != nil || audit.Unblocked != nil && !o.SkipUnservable {
		return nil, &model.NoPlanError{Reason: "the blocks cannot run as given: " + audit.Summary +
			" Mend them, or let --keep-blocks do so." + strings.Join(faults[:min(len(faults), maxNamed)], "")}
	}
	o.Method, o.Classic, o.Keep, o.Checkpoint = Search, Classic{}, nil, nil
	o.Start, o.asGiven = &model.Plan{Blocks: slices.Clone(audit.Plan.Blocks)}, true
	return Solve(ctx, p, o)
}

// solveAsGiven takes Options.Start as it is.
func (r *solving) solveAsGiven(ctx, limited context.Context) (*model.Plan, error) {
	r.solveDiesel(limited)
	r.adoptStart()
	if best, _ := r.incumbent.Best(); best == nil {
		return nil, &model.NoPlanError{Reason: fmt.Sprint("the blocks cannot run as given: ",
			Verify(r.problem, &model.Plan{Blocks: r.options.Start.Blocks, Unserved: r.unserved}))}
	}
	if r.incumbent.Buses() > r.incumbent.LowerBound() && r.options.Iterations == 0 {
		proving, cancel := context.WithTimeout(limited, adoptedProofTime)
		defer cancel()
		r.tryBound(func() { r.raiseBound(proving, nil) })
	}
	r.solving = model.Solving{Method: MethodGiven, Stopped: model.StopFinished}
	return r.finish(ctx)
}
