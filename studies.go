package turnus

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// SuggestedChargers is the name, within Out, of the table that Suggest writes.
const SuggestedChargers = "suggested-chargers.csv"

// Audit fits the best charging around the feed's own blocks, or those of Scenario.Blocks,
// and says which of them work. Its outputs take the place of any others in Out. The plan
// in the result shows the blocks as they are, so it need not pass verification.
func Audit(ctx context.Context, s Scenario) (*model.Audit, *Result, error) {
	var audit *model.Audit
	result, err := with(ctx, s, func(j *job) error {
		if err := j.do(j.ingest, j.network, j.poseOneDay); err != nil {
			return err
		}
		given, err := j.givenBlocks()
		if err != nil {
			return err
		}
		if audit, err = planner.Audit(ctx, j.days[0].Problem, given[0], j.studyOptions()); err != nil {
			return err
		}
		if j.Blocks == "" && sharesTemplateBlock(j.days[0].Day, audit) {
			audit.Summary += " The feed puts block_id on the templates of frequencies.txt, so every run of a template has the same" +
				" block, however many buses it takes. Such ids cannot say which bus runs which trip."
		}
		j.days[0].Plan = audit.Plan
		j.log.notice(audit.Plan.Notices...)
		in := j.outputs()
		in.Audit, in.Notices = audit, append(in.Notices, j.setting...)
		return j.write(j.Out, in)
	})
	return audit, result, err
}

// sharesTemplateBlock tells whether two runs of one template overlap in a block.
func sharesTemplateBlock(day model.Day, audit *model.Audit) bool {
	template := map[string]string{}
	for _, t := range day.Trips {
		template[t.ID] = t.Template
	}
	for _, b := range audit.Blocks {
		for _, f := range b.Faults {
			if f.Kind == model.FaultOverlap && template[f.Trip] != "" && template[f.Trip] == template[f.OtherTrip] {
				return true
			}
		}
	}
	return false
}

// Suggest finds where this many more plugs would save the most buses. New chargers have
// the given power, or if that is 0 the highest of the scenario's. It writes the chargers
// as the table SuggestedChargers, and the outputs of the plan that confirms the saving.
func Suggest(ctx context.Context, s Scenario, plugs int, power model.Watts) (*planner.Suggestion, *Result, error) {
	var found *planner.Suggestion
	result, err := with(ctx, s, func(j *job) (err error) {
		table := filepath.Join(j.Out, SuggestedChargers)
		if err := j.do(func() error { return j.mayWrite(table) }, j.ingest, j.network, j.poseOneDay); err != nil {
			return err
		}
		began := time.Now()
		if found, err = planner.Suggest(ctx, j.days[0].Problem, plugs, power, j.studyOptions()); err != nil {
			return err
		}
		j.log.step("solve", false, began, fmt.Sprintf("from %d buses to %d", len(found.Before.Blocks), len(found.Plan.Blocks)))
		j.ctx = context.WithoutCancel(ctx)
		if err := export.WriteChargers(j.ctx, table, found.Chargers, j.inputs()); err != nil {
			return err
		}
		// Reading the table back, and verifying the plan against that, proves that a plan
		// made from the file can do as well.
		j.Tables.Chargers, j.files = table, []string{SuggestedChargers}
		keep := func() error { return j.storePlans(fingerprint("suggestion"), []*model.Plan{found.Plan}) }
		return j.do(j.readTables, j.network, j.pose, keep, j.remember, j.export)
	})
	return found, result, err
}

func (j *job) studyOptions() planner.Options {
	o, began := j.Solver.options(), time.Now()
	o.Progress = func(p planner.Progress) {
		p.Elapsed = time.Since(began)
		j.log.progress(Progress{p, 1, 1, o.TimeLimit})
	}
	return o
}
