package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// GivenTables are the tables as they have been read, with the one bus if they list no vehicle.
func (j *Job) GivenTables() model.Tables {
	t := *j.tables.value.Tables
	t.Vehicles = j.vehicles()
	return t
}

// Suppose builds the network and the problems for other chargers and vehicles than the tables have. It gives no
// notice of the settings, since they are not yet final. The tables must be read again before a plan is stored.
func (j *Job) Suppose(chargers []model.Charger, vehicles []model.Vehicle) error {
	supposed := j.GivenTables()
	supposed.Chargers, supposed.Vehicles = chargers, vehicles
	j.tables.value.Tables, j.tables.fingerprint = &supposed, ""
	if err := j.BuildNetwork(); err != nil {
		return err
	}
	return j.Quietly(j.BuildProblems)
}

// Quietly does steps that the user need not hear of again.
func (j *Job) Quietly(steps ...func() error) error {
	report := j.Report
	defer func() { j.Report = report }()
	j.Report = NewReporter(Watch{})
	return InOrder(steps...)
}

// SolveAround stores a study's plan for one kind of day, and plans the others within a time limit.
func (j *Job) SolveAround(study string, day int, plan *model.Plan, limit time.Duration) error {
	plans := make([]*model.Plan, len(j.Days))
	plans[day] = plan
	s := &daySearch{days: j.Days, options: j.Solver.Options(), keep: make([][]model.GivenBlock, len(plans)),
		plans:    plans,
		timezone: j.Timetable().Timezone, now: time.Now, solve: planner.Solve, progress: func(Progress) {},
		save: func([]*model.Plan) {}}
	if s.options.TimeLimit > 0 {
		s.options.TimeLimit = limit
	}
	if len(plans) > 1 || planner.Verify(j.Days[day].Problem, plan) != nil {
		if err := s.run(context.WithoutCancel(j.Ctx)); err != nil {
			return err
		}
	}
	plans[0].Notices = slices.Concat(plans[0].Notices, j.StudyNotices)
	return j.storePlans(fingerprint(study), plans, s.keep)
}
