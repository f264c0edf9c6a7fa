// Package studies answers questions on top of the pipeline's stages: whether given blocks work, how scenarios
// compare, where more plugs would pay, how a plan stands up to stress, and what buses really use. The root package
// documents each study.
package studies

import (
	"fmt"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// buildProblem takes a job through the stages up to the problem of its one kind of day.
func buildProblem(j *pipeline.Job) error {
	if err := pipeline.InOrder(j.ReadInputs, j.BuildNetwork); err != nil {
		return err
	}
	if j.Resume || j.AsGiven || j.WriteModel != "" {
		return pipeline.RefuseScenario("resume, as-given and write-model are for plan and solve, not for a study",
			"leave them out")
	}
	if kinds := len(j.Timetable().Days); kinds > 1 {
		return model.Refuse(model.Notice{Code: codes.NeedsOneDay,
			Message: fmt.Sprintf("a study looks at one day, and these dates have %d kinds of day", kinds),
			Remedy:  "choose one with --date, in place of --all-days, --from and --to"})
	}
	return j.BuildProblems()
}

// solverOptions report the progress of all a study's searches as that of one.
func solverOptions(j *pipeline.Job) planner.Options {
	o, began := j.Solver.Options(), time.Now()
	o.Progress = func(p planner.Progress) {
		p.Elapsed = time.Since(began)
		j.Report.Progress(pipeline.Progress{Progress: p, Day: 1, Days: 1, Limit: o.TimeLimit})
	}
	return o
}
