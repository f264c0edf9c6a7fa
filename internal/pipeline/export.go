package pipeline

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/store"
)

// WriteOutputs writes the outputs into Out.
func (j *Job) WriteOutputs() error { return j.WriteTo(j.Out, j.ExportInput()) }

// ExportInput gathers what package export needs.
func (j *Job) ExportInput() export.Input {
	return export.Input{
		Feed: j.feed.value.Source, Timetable: j.Timetable(), Days: j.Days,
		Line:            j.network.value.Line,
		Assumptions:     j.Describe(j.Days[0].Problem),
		Notices:         slices.Concat(j.stageNotices(), j.DeadheadNotices(), j.outdated),
		NoSeatTransfers: j.NoSeatTransfers, Version: Version, Protect: j.Inputs(),
		Currency: j.Units().Currency, Miles: j.Miles, Prices: j.Prices,
	}
}

func (j *Job) stageNotices() []model.Notice {
	return slices.Concat(j.feed.value.Notices, j.tables.value.Notices, j.network.value.notices)
}

// WriteTo writes the outputs into dir. It is not cut short by an interruption, whose purpose
// is to get the plan now.
func (j *Job) WriteTo(dir string, in export.Input) error {
	began := time.Now()
	written, err := export.Write(context.WithoutCancel(j.Ctx), dir, in)
	if err != nil {
		return err
	}
	j.Files = append(j.Files, written.Files...)
	j.Report.Notice(written.Notices...)
	j.Report.Step("export", false, began, words.Count(len(written.Files), "file")+" in "+dir)
	return nil
}

// loadPlan takes the stored plan, with the inputs and settings that it was made from.
func (j *Job) loadPlan() error { return j.loadPlanUnder(Scenario{}) }

// loadPlanUnder does not take a plan for stale because of the conditions that a scenario gives.
func (j *Job) loadPlanUnder(conditions Scenario) error {
	path := filepath.Join(j.Out, StoreFile)
	id, err := j.db.Current(store.StagePlan)
	if err != nil {
		return err
	}
	if id == 0 {
		return model.Refuse(model.Notice{Code: codes.NoStoredPlan, File: path,
			Message: "the store holds no finished plan",
			Remedy:  "run `turnus solve`, with --resume if a run was cut short"})
	}
	stored, err := j.db.Solution(id)
	if err != nil {
		return err
	}
	asked := j.Scenario
	j.Scenario = Scenario{Out: asked.Out, File: asked.File}
	if err := json.Unmarshal([]byte(stored.Scenario), &j.Scenario); err != nil {
		return j.db.Damaged(err)
	}
	j.NoSeatTransfers, j.Currency, j.Miles, j.Prices = asked.NoSeatTransfers, asked.Currency, asked.Miles, asked.Prices
	if err := j.loadInputs(stored); err != nil {
		return err
	}
	if err := InOrder(j.BuildProblems, func() error { return j.acceptStoredPlans(stored.Plans) }); err != nil {
		return j.db.Damaged(err)
	}
	made := j.Scenario
	made.takeConditions(conditions)
	stale := asked.Feed != "" && asked.problemSettings() != made.problemSettings()
	results := inputsOf(stored)
	results[store.StageCheckpoint] = 0
	for stage, used := range results {
		current, err := j.db.Current(stage)
		if err != nil {
			return err
		}
		stale = stale || current != used
	}
	if stale {
		j.Report.Notice(model.Notice{Code: codes.StalePlan, Severity: model.Warning, File: path,
			Message: "this is the last finished plan, and inputs or settings have changed since, " +
				"or a later run was cut short",
			Remedy: "run `turnus solve` to bring it up to date"})
	}
	return nil
}

// problemSettings is the scenario without what only steers the search or the outputs.
func (s Scenario) problemSettings() string {
	s = s.withAbsolutePaths()
	s.Bus, s.Solver, s.NoSeatTransfers = s.Bus.orTypical(), Solver{}, false
	s.Currency, s.Miles, s.Prices, s.StartBlocks = "", false, nil, ""
	if s.AsGiven {
		s.AsGiven, s.Blocks = false, ""
	}
	return jsonText(s)
}
