package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/store"
)

func (j *Job) solve() error {
	began := time.Now()
	if err := j.BuildProblems(); err != nil {
		return err
	}
	keep := make([][]model.GivenBlock, len(j.Days))
	if j.KeepBlocks || j.AsGiven {
		var err error
		keep, err = j.GivenBlocks()
		if err != nil {
			return err
		}
	} else if j.Blocks != "" {
		j.Report.Notice(model.Notice{Code: codes.UnusedBlocks, Severity: model.Info, File: j.Blocks,
			Message: "these blocks play no part in the plan",
			Remedy:  "add --keep-blocks to start from them, or --as-given"})
	}
	fp := fingerprint(j.tables.fingerprint, j.network.fingerprint, j.planSettings(), jsonText(keep))
	start, err := j.startBlocks()
	if err != nil {
		return err
	} else if start != nil {
		fp = fingerprint(fp, jsonText(start))
	}
	plans, err := j.reusePlans(fp)
	if err != nil {
		return err
	}
	reused := plans != nil
	if reused {
		j.Report.Notice(model.Notice{Code: codes.PlanReused, Severity: model.Info,
			Message: "inputs and settings are unchanged, so this is the stored plan and no search was run",
			Remedy:  "--resume searches on from it, and --force starts afresh"})
	} else {
		plans, err = j.search(fp, keep, start)
		if err != nil {
			return err
		}
		if j.Ctx.Err() != nil && !slices.ContainsFunc(plans, interrupted) {
			// The search was over, but the scheduling of the night or the tariff was cut short.
			plans[len(plans)-1].Solving.Stopped = model.StopInterrupted
		}
		if j.KeepBlocks && !j.AsGiven {
			plans[0].Notices = append(plans[0].Notices, blocksKept(keep, plans))
			plans[0].Notices = append(plans[0].Notices, idleElectric(j.Days[0].Problem, plans)...)
		}
		if err := j.storePlans(fp, plans, keep); err != nil {
			return err
		}
	}
	j.Report.Step("solve", reused, began, j.describeFleet())
	return nil
}

// search solves every kind of day, from the saved plans if it is to resume.
func (j *Job) search(fp string, keep, start [][]model.GivenBlock) ([]*model.Plan, error) {
	if j.AsGiven {
		return j.adopt(keep)
	}
	plans, err := j.startingPlans()
	if err != nil {
		return nil, err
	}
	s := &daySearch{
		days: j.Days, options: j.Solver.Options(), keep: keep, start: start, plans: plans, modelPath: j.WriteModel,
		timezone: j.Timetable().Timezone, now: time.Now, solve: planner.Solve, progress: j.Report.Progress,
		save: func(plans []*model.Plan) { j.saveCheckpoint(fp, plans) },
	}
	return plans, s.run(j.Ctx)
}

// adopt plans the charging of each kind of day's given blocks.
func (j *Job) adopt(given [][]model.GivenBlock) (plans []*model.Plan, err error) {
	o := j.Solver.Options()
	o.TimeLimit /= time.Duration(len(j.Days))
	for i, day := range j.Days {
		plan, err := planner.Adopt(j.Ctx, day.Problem, given[i], o)
		if none, ok := errors.AsType[*model.NoPlanError](err); ok && len(j.Days) > 1 {
			none.Reason = fmt.Sprintf("on %s, %s", day.Day.Date, none.Reason)
		}
		if err != nil {
			return nil, err
		}
		plans = append(plans, plan)
	}
	return plans, nil
}

// planSettings are the settings that a plan depends on, beside its stages' results.
func (s Scenario) planSettings() string {
	return jsonText(Scenario{Bus: s.Bus.orTypical(), Season: s.Season, Temperature: s.Temperature,
		EnergyMargin: s.EnergyMargin, Rules: s.Rules, Solver: s.Solver, KeepBlocks: s.KeepBlocks, AsGiven: s.AsGiven,
		NightIfChargers: s.NightIfChargers})
}

// reusePlans accepts the stored plans if they answer the same question, and gives nil otherwise.
func (j *Job) reusePlans(fp string) ([]*model.Plan, error) {
	if j.Force || j.Resume || j.WriteModel != "" {
		return nil, nil
	}
	id, err := j.db.Reuse(j.Ctx, store.StagePlan, fp)
	if err != nil || id == 0 {
		return nil, err
	}
	stored, err := j.db.Solution(id)
	sameInputs := stored.Feed == j.feed.id && stored.Tables == j.tables.id && stored.Network == j.network.id
	if err != nil || !sameInputs || slices.ContainsFunc(stored.Plans, unfinished) {
		return nil, err
	}
	err = j.AcceptPlans(stored.Plans)
	if _, outdated := brokenNewRules(err); outdated {
		return nil, nil
	}
	if err != nil {
		return nil, j.db.Damaged(err)
	}
	return stored.Plans, nil
}

func interrupted(p *model.Plan) bool { return p.Solving.Stopped == model.StopInterrupted }

// unfinished tells a plan that the same command may well better: one that was interrupted,
// or whose charging was not moved to the tariff's cheap times.
func unfinished(p *model.Plan) bool {
	b := p.Bill
	tariffIgnored := b != nil && b.Optimum == 0 && b.Energy+b.Demand >= b.OnArrival && b.OnArrival > 0
	return interrupted(p) || tariffIgnored
}

// storePlans names the blocks, verifies the plans and stores them, even after an interruption.
func (j *Job) storePlans(fp string, plans []*model.Plan, keep [][]model.GivenBlock) error {
	if err := j.NameBlocks(plans, keep); err != nil {
		return err
	}
	j.joinNightNotices(plans)
	aboutSettings := func(n model.Notice) bool { return slices.Contains(j.SettingNotices, n) }
	fresh := slices.DeleteFunc(plans[0].Notices, aboutSettings)
	plans[0].Notices = slices.Concat(j.SettingNotices, fresh)
	if err := j.AcceptPlans(plans); err != nil {
		return err
	}
	_, err := j.db.PutPlan(context.WithoutCancel(j.Ctx), fp, j.solution(plans))
	return err
}

// StoreStudyPlan is storePlans for a plan that no later run should take for its own.
func (j *Job) StoreStudyPlan(study string, plan *model.Plan) error {
	return j.storePlans(fingerprint(study), []*model.Plan{plan}, [][]model.GivenBlock{nil})
}

func (j *Job) solution(plans []*model.Plan) store.Solution {
	s := j.withAbsolutePaths()
	s.Bus = s.Bus.orTypical() // a later release may find other figures typical
	return store.Solution{Feed: j.feed.id, Tables: j.tables.id,
		Network: j.network.id, Scenario: jsonText(s), Plans: plans}
}
