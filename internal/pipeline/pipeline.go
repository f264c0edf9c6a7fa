// Package pipeline takes a scenario through the four stages. It keeps each stage's result in
// the store, reuses one whose inputs are unchanged, and shares the time limit among the kinds
// of day. The root package is its documented face.
package pipeline

import (
	"context"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/model"
)

// Version is the release of turnus. The Makefile reads this line.
const Version = "0.2.0"

// The names of the store, and of its folder when a scenario gives none.
const (
	StoreFile  = "plan.sqlite"
	DefaultOut = "out"
)

// Result is turnus.Result.
type Result struct {
	Timetable *model.Timetable
	Days      []export.DayPlan
	Notices   []model.Notice
	Files     []string

	BusesToOwn int
}

// Run does all four stages.
func Run(ctx context.Context, s Scenario) (*Result, error) {
	return WithJob(ctx, s, func(j *Job) error {
		return InOrder(j.ReadInputs, j.BuildNetwork, j.SaveScenario, j.solve, j.WriteOutputs)
	})
}

// Ingest does the first stage.
func Ingest(ctx context.Context, s Scenario) (*Result, error) {
	return WithJob(ctx, s, func(j *Job) error { return InOrder(j.ReadInputs, j.SaveScenario) })
}

// Network does the stages up to the second.
func Network(ctx context.Context, s Scenario) (*Result, error) {
	return WithJob(ctx, s, func(j *Job) error {
		j.inputsMayBeGone = true
		return InOrder(j.ReadInputs, j.BuildNetwork, j.SaveScenario)
	})
}

// Solve does the stages up to the third.
func Solve(ctx context.Context, s Scenario) (*Result, error) {
	return WithJob(ctx, s, func(j *Job) error {
		j.inputsMayBeGone = true
		return InOrder(j.inputsForSolving, j.SaveScenario, j.solve)
	})
}

// Export does the last stage, from the store alone.
func Export(ctx context.Context, s Scenario) (*Result, error) {
	if err := needStore(s.folder()); err != nil {
		return nil, err
	}
	return WithJob(ctx, s, func(j *Job) error { return InOrder(j.loadPlan, j.WriteOutputs) })
}
