package turnus

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/store"
)

const (
	codeNothingToResume model.Code = "nothing_to_resume"
	codeNoCheckpoint    model.Code = "checkpoint_failed"
	codeUnusedBlocks    model.Code = "unused_blocks"
)

// leastDayTime is what a kind of day gets when the days before it have used up the limit.
const leastDayTime = 200 * time.Millisecond

func (j *job) solve() error {
	began := time.Now()
	if err := j.pose(); err != nil {
		return err
	}
	keep := make([][]model.GivenBlock, len(j.days))
	if j.KeepBlocks {
		var err error
		if keep, err = j.givenBlocks(); err != nil {
			return err
		}
	} else if j.Blocks != "" {
		j.log.notice(model.Notice{Code: codeUnusedBlocks, Severity: model.Info, File: j.Blocks,
			Message: "these blocks play no part in the plan", Remedy: "add --keep-blocks to start from them"})
	}
	fp := fingerprint(j.tables.fingerprint, j.roads.fingerprint, j.planSettings(), jsonText(keep))
	plans, err := j.reusePlans(fp)
	if err != nil {
		return err
	}
	reused := plans != nil
	if !reused {
		if plans, err = j.search(fp, keep); err != nil {
			return err
		}
		if err = j.storePlans(fp, plans); err != nil {
			return err
		}
	}
	j.log.step("solve", reused, began, describePlans(plans))
	return nil
}

// planSettings are the settings that a plan depends on, beside its stages' results.
func (s Scenario) planSettings() string {
	return jsonText(Scenario{Bus: s.Bus.orTypical(), Season: s.Season, Rules: s.Rules, Solver: s.Solver, KeepBlocks: s.KeepBlocks})
}

// reusePlans adopts the stored plans if they answer the same question, and gives nil otherwise.
func (j *job) reusePlans(fp string) ([]*model.Plan, error) {
	if j.Force || j.Resume || j.WriteModel != "" {
		return nil, nil
	}
	id, err := j.db.Reuse(j.ctx, store.StagePlan, fp)
	if err != nil || id == 0 {
		return nil, err
	}
	stored, err := j.db.Solution(id)
	sameInputs := stored.Feed == j.feed.id && stored.Tables == j.tables.id && stored.Network == j.roads.id
	if err != nil || !sameInputs || slices.ContainsFunc(stored.Plans, interrupted) {
		return nil, err
	}
	if err := j.adopt(stored.Plans); err != nil {
		return nil, j.db.Damaged(err)
	}
	return stored.Plans, nil
}

func interrupted(p *model.Plan) bool { return p.Solving.Stopped == model.StopInterrupted }

// search solves each kind of day in turn. Each gets a share of the time that is left, by
// its number of trips, so time that an easy day saves goes to the others.
func (j *job) search(fp string, keep [][]model.GivenBlock) ([]*model.Plan, error) {
	plans, err := j.startingPlans()
	if err != nil {
		return nil, err
	}
	mps := modelFile{path: j.WriteModel}
	began, limit, tripsLeft := time.Now(), j.Solver.options().TimeLimit, 0
	for _, day := range j.days {
		tripsLeft += len(day.Problem.Trips)
	}
	// Saving takes time in step with the trips, and should stay a small part of the search.
	every := max(2*time.Second, time.Duration(tripsLeft)*time.Millisecond)
	for i, day := range j.days {
		o, trips := j.Solver.options(), len(day.Problem.Trips)
		if limit > 0 && len(j.days) > 1 {
			o.TimeLimit = max((limit-time.Since(began))/time.Duration(max(tripsLeft, 1))*time.Duration(trips), leastDayTime)
		}
		tripsLeft -= trips
		o.Start, o.Keep = plans[i], keep[i]
		o.Progress = func(p planner.Progress) {
			p.Elapsed = time.Since(began)
			j.log.progress(Progress{p, i + 1, len(j.days), limit})
		}
		o.CheckpointEvery = every
		o.Checkpoint = func(p *model.Plan) {
			plans[i] = p
			j.checkpoint(fp, plans)
		}
		if i == 0 && mps.path != "" {
			o.Classic.WriteModel = &mps
		}
		plan, err := j.solveDay(day.Problem, o, i > 0, began.Add(limit))
		if err = errors.Join(err, mps.finish()); err != nil {
			if len(j.days) > 1 {
				err = fmt.Errorf("on %s: %w", day.Day.Date, err)
			}
			return nil, err
		}
		plans[i] = plan
	}
	return plans, nil
}

// solveDay solves one kind of day. Only a whole calendar can be written, so a day whose share
// of the time gave no plan gets twice as much, for as long as the deadline allows. After an
// interruption it gets a last short try, if earlier days have plans to lose.
func (j *job) solveDay(p *model.Problem, o planner.Options, afterOthers bool, deadline time.Time) (*model.Plan, error) {
	for {
		began := time.Now()
		plan, err := planner.Solve(j.ctx, p, o)
		_, noPlan := errors.AsType[*model.NoPlanError](err)
		switch left := time.Until(deadline); {
		case err != nil && j.ctx.Err() != nil && afterOthers:
			o.TimeLimit = leastDayTime
			if plan, err = planner.Solve(context.WithoutCancel(j.ctx), p, o); err == nil {
				plan.Solving.Stopped = model.StopInterrupted
			}
			return plan, err
		case noPlan && j.ctx.Err() == nil && time.Since(began) >= o.TimeLimit && left > o.TimeLimit:
			o.TimeLimit = min(2*time.Since(began), left)
		default:
			return plan, err
		}
	}
}

// startingPlans gives for each kind of day the plan to resume, or nil.
func (j *job) startingPlans() ([]*model.Plan, error) {
	plans := make([]*model.Plan, len(j.days))
	if !j.Resume {
		return plans, nil
	}
	why := "the store holds no plan"
	for _, stage := range []store.Stage{store.StageCheckpoint, store.StagePlan} {
		id, err := j.db.Current(stage)
		if err != nil {
			return nil, err
		}
		if id == 0 {
			continue
		}
		saved, err := j.db.Solution(id)
		if err != nil {
			return nil, err
		}
		why = "the saved plan does not hold under these settings"
		for i, plan := range saved.Plans {
			if i < len(plans) && plans[i] == nil && planner.Verify(j.days[i].Problem, plan) == nil {
				plans[i] = plan
			}
		}
	}
	if plans[0] == nil {
		j.log.notice(model.Notice{Code: codeNothingToResume, Severity: model.Warning, Message: why + ", so the search starts afresh"})
	}
	return plans, nil
}

// checkpoint saves the plans so far. A failure is only reported: the search is worth
// finishing, and space may be found before it ends.
func (j *job) checkpoint(fp string, plans []*model.Plan) {
	if gap := slices.Index(plans, nil); gap >= 0 {
		plans = plans[:gap]
	}
	if _, err := j.db.PutCheckpoint(context.WithoutCancel(j.ctx), fp, j.solution(plans)); err != nil {
		j.log.notice(model.Notice{Code: codeNoCheckpoint, Severity: model.Warning, Message: "the plan so far could not be saved: " + err.Error()})
	}
}

// storePlans names the blocks, verifies the plans and stores them, even after an interruption.
func (j *job) storePlans(fp string, plans []*model.Plan) error {
	ingest.NameBlocks(j.feed.value.Timetable, plans)
	fresh := slices.DeleteFunc(plans[0].Notices, func(n model.Notice) bool { return slices.Contains(j.setting, n) })
	plans[0].Notices = slices.Concat(j.setting, fresh)
	if err := j.adopt(plans); err != nil {
		return err
	}
	_, err := j.db.PutPlan(context.WithoutCancel(j.ctx), fp, j.solution(plans))
	return err
}

// adopt makes these the job's plans if they keep every rule. No other plan is stored or exported.
func (j *job) adopt(plans []*model.Plan) error {
	if len(plans) != len(j.days) {
		return fmt.Errorf("there are %d plans for %d kinds of day", len(plans), len(j.days))
	}
	for i, plan := range plans {
		if err := planner.Verify(j.days[i].Problem, plan); err != nil {
			return fmt.Errorf("the plan for %s fails verification: %v", j.days[i].Day.Date, err)
		}
		j.days[i].Plan = plan
		j.log.notice(plan.Notices...)
	}
	return nil
}

func (j *job) solution(plans []*model.Plan) store.Solution {
	s := j.portable()
	s.Bus = s.Bus.orTypical() // a later release may find other figures typical
	return store.Solution{Feed: j.feed.id, Tables: j.tables.id, Network: j.roads.id, Scenario: jsonText(s), Plans: plans}
}
