package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// These figures are set by judgement, not by measurement. None changes a run that is limited by count.
const (
	// leastDayTime is what a kind of day gets when the days before it have used up the limit.
	leastDayTime = 200 * time.Millisecond
	// firstPassDivisor gives the first plans half of the limit, and leaves the rest for improving them.
	firstPassDivisor = 2
	// retryFactor lengthens the time for a day that has found no plan.
	retryFactor = 2
	// Saving takes time in step with the trips, and should stay a small part of the search.
	checkpointGapPerTrip = time.Millisecond
	leastCheckpointGap   = 2 * time.Second
)

// daySearch is the search over a job's kinds of day, within one time limit.
type daySearch struct {
	days      []export.DayPlan
	options   planner.Options      // its TimeLimit is for all the days, and 0 for none
	keep      [][]model.GivenBlock // for each day
	start     [][]model.GivenBlock // likewise, or nil
	plans     []*model.Plan        // for each day; nil until it has one
	timezone  string
	modelPath string // for the first day's MILP, if it is wanted

	now      func() time.Time
	solve    func(context.Context, *model.Problem, planner.Options) (*model.Plan, error)
	progress func(Progress)
	save     func([]*model.Plan) // makes a checkpoint

	began   time.Time
	savedAt time.Duration // since began
}

func (s *daySearch) elapsed() time.Duration { return s.now().Sub(s.began) }

func (s *daySearch) allDays() []int {
	all := make([]int, len(s.days))
	for i := range all {
		all[i] = i
	}
	return all
}

// run solves the kinds of day, and then makes their plans fit together on the real dates.
func (s *daySearch) run(ctx context.Context) error {
	s.began = s.now()
	if err := s.solveEach(ctx); err != nil {
		return err
	}
	s.mend(ctx)
	return nil
}

// solveEach solves each kind of day in turn. With several, half of the time goes on a plan for
// each, and the rest on those whose fleet is not proven minimal, the largest fleet first.
func (s *daySearch) solveEach(ctx context.Context) error {
	all, limit := s.allDays(), s.options.TimeLimit
	method := cmp.Or(s.options.Method, planner.Auto)
	canResume := method == planner.Auto || method == planner.Search
	if len(all) == 1 || s.options.Iterations > 0 || !canResume {
		return s.inTurn(ctx, all, limit, s.solveFirst)
	}
	if err := s.inTurn(ctx, all, limit/firstPassDivisor, s.solveFirst); err != nil {
		return err
	}
	if s.needsMending() {
		limit -= limit / mendDivisor
	}
	open := slices.DeleteFunc(all, func(i int) bool { return s.plans[i].Optimal() })
	slices.SortStableFunc(open, func(a, b int) int { return len(s.plans[b].Blocks) - len(s.plans[a].Blocks) })
	return s.inTurn(ctx, open, limit, s.improve)
}

// dayStep is solveFirst or improve.
type dayStep func(ctx context.Context, day int, o planner.Options) error

// inTurn divides the time that is left until the end among these days, by their trips.
// What an easy day saves thus goes to the others.
func (s *daySearch) inTurn(ctx context.Context, days []int, end time.Duration, step dayStep) error {
	tripsLeft := 0
	for _, i := range days {
		tripsLeft += len(s.days[i].Problem.Trips)
	}
	for _, i := range days {
		o, trips := s.optionsFor(i), len(s.days[i].Problem.Trips)
		if len(s.days) == 1 {
			return step(ctx, i, o)
		}
		if s.options.TimeLimit > 0 {
			perTrip := (end - s.elapsed()) / time.Duration(max(tripsLeft, 1))
			o.TimeLimit = max(perTrip*time.Duration(trips), leastDayTime)
		}
		if err := step(ctx, i, o); err != nil {
			return fmt.Errorf("on %s: %w", s.days[i].Day.Date, err)
		}
		tripsLeft -= trips
		if s.elapsed()-s.savedAt >= o.CheckpointEvery {
			s.checkpoint() // a day's time may be over before the planner's own first checkpoint
		}
	}
	return nil
}

func (s *daySearch) optionsFor(day int) planner.Options {
	o := s.options
	o.Start, o.Keep = s.plans[day], s.keep[day]
	if s.start != nil {
		o.StartBlocks = s.start[day]
	}
	o.Progress = func(p planner.Progress) {
		p.Elapsed = s.elapsed()
		s.progress(Progress{Progress: p, Day: day + 1, Days: len(s.days), Limit: s.options.TimeLimit})
	}
	for _, d := range s.days {
		o.CheckpointEvery += time.Duration(len(d.Problem.Trips)) * checkpointGapPerTrip
	}
	o.CheckpointEvery = max(o.CheckpointEvery, leastCheckpointGap)
	o.Checkpoint = func(p *model.Plan) {
		s.plans[day] = p
		s.checkpoint()
	}
	return o
}

// solveFirst finds a day's plan. Only a whole calendar can be written, so a day whose time
// gave none gets twice as much, for as long as the limit allows. After an interruption it
// gets a last short try, if earlier days have plans to lose.
func (s *daySearch) solveFirst(ctx context.Context, day int, o planner.Options) (err error) {
	if day == 0 && s.modelPath != "" {
		mps := &modelFile{path: s.modelPath}
		defer func() { err = cmp.Or(mps.finish(), err) }()
		o.Classic.WriteModel = mps
	}
	problem := s.days[day].Problem
	for {
		began := s.now()
		s.plans[day], err = s.solve(ctx, problem, o)
		took, left := s.now().Sub(began), s.options.TimeLimit-s.elapsed()
		_, noPlan := errors.AsType[*model.NoPlanError](err)
		switch {
		case err != nil && ctx.Err() != nil && day > 0:
			o.TimeLimit = leastDayTime
			s.plans[day], err = s.solve(context.WithoutCancel(ctx), problem, o)
			if err == nil {
				s.plans[day].Solving.Stopped = model.StopInterrupted
			}
			return err
		case noPlan && ctx.Err() == nil && took >= o.TimeLimit && left > o.TimeLimit:
			o.TimeLimit, o.Classic.WriteModel = min(retryFactor*took, left), nil
		default:
			return err
		}
	}
}

// improve goes on from a day's plan, and keeps the better plan and the better bound.
func (s *daySearch) improve(ctx context.Context, day int, o planner.Options) error {
	was := o.Start
	if ctx.Err() != nil {
		was.Solving.Stopped = model.StopInterrupted
	}
	if ctx.Err() != nil || s.elapsed() >= s.options.TimeLimit {
		return nil
	}
	plan, err := s.solve(ctx, s.days[day].Problem, o)
	if _, noPlan := errors.AsType[*model.NoPlanError](err); noPlan || err == nil && len(plan.Blocks) > len(was.Blocks) {
		s.plans[day] = was
		return nil
	}
	if err != nil {
		return err
	}
	plan.Bounds.Diesel = max(plan.Bounds.Diesel, was.Bounds.Diesel)
	if was.Bounds.Lower > plan.Bounds.Lower {
		plan.Bounds.Lower, plan.Bounds.Source = was.Bounds.Lower, was.Bounds.Source
	}
	plan.Solving.Elapsed += was.Solving.Elapsed
	plan.Solving.TimeToFleet += was.Solving.Elapsed
	if len(plan.Blocks) == len(was.Blocks) {
		plan.Solving.TimeToFleet = was.Solving.TimeToFleet
	}
	s.plans[day] = plan
	return nil
}

// checkpoint saves the plans up to the first day that has none.
func (s *daySearch) checkpoint() {
	s.savedAt = s.elapsed()
	plans := s.plans
	if gap := slices.Index(plans, nil); gap >= 0 {
		plans = plans[:gap]
	}
	s.save(plans)
}
