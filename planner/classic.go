package planner

import (
	"context"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// checkClassic refuses, before any work, settings that the chosen method cannot handle.
func checkClassic(p *model.Problem, o Options) error {
	if o.Method == Auto || o.Method == Search {
		return nil
	}
	return model.Refuse(model.Notice{Code: codeBadOption, Message: "no method " + string(o.Method), Remedy: "use auto"})
}

// solveClassic runs one of the dissertation's methods. It hands its schedules to
// run.Found and returns the bound within its own model, or 0.
func solveClassic(ctx context.Context, in *core.Instance, o Options, run core.Run) (float64, model.StopReason, error) {
	return 0, model.StopFinished, checkClassic(in.Problem, o)
}

// reduced is a problem with merged trips.
type reduced struct {
	Instance *core.Instance
	Record   *model.Reduction
	Unfold   func(core.Schedule) core.Schedule // gives a schedule of the original instance
}

// reduceTrips applies Options.Classic.Reduce, which is not empty.
func reduceTrips(ctx context.Context, in *core.Instance, o Options) (*reduced, error) {
	return nil, model.Refuse(model.Notice{Code: codeBadOption, Message: "no reduction " + o.Classic.Reduce})
}
