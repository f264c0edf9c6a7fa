// Package turnus plans electric bus fleets. A Scenario names a GTFS feed, depots, chargers
// and a bus; the fewest buses that can run the timetable come out, with their blocks, their
// charging and a bound on how few there could be.
//
// The work has four stages: Ingest, Network, Solve and Export. Each commits its result to
// plan.sqlite in the scenario's Out folder, and takes it from there the next time unless
// its inputs have changed. Run does all four. Audit, Compare and Suggest are studies that
// build on the same stages.
//
// An error that the user can correct is a *model.InputError. Sound input for which no plan
// was found gives a *model.NoPlanError.
package turnus

import (
	"context"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/model"
)

// Version is the release of turnus.
const Version = "0.1.0"

// StoreFile is the name of the store within a scenario's Out folder.
const StoreFile = "plan.sqlite"

// Result is what a run made. The parts that belong to later stages are empty.
type Result struct {
	Timetable *model.Timetable
	Days      []export.DayPlan // one verified plan for each kind of day
	Notices   []model.Notice   // of every stage, assumptions included
	Files     []string         // the outputs, by their names within Out
}

// Run plans a scenario and writes the outputs. If ctx ends during the search, the best plan
// so far is still stored and written.
func Run(ctx context.Context, s Scenario) (*Result, error) {
	return with(ctx, s, func(j *job) error { return j.do(j.ingest, j.network, j.remember, j.solve, j.export) })
}

// Ingest reads the feed and the tables into the store.
func Ingest(ctx context.Context, s Scenario) (*Result, error) {
	return with(ctx, s, func(j *job) error { return j.do(j.ingest, j.remember) })
}

// Network works out the deadheads, after bringing Ingest up to date. A file that the store
// has read before need no longer exist.
func Network(ctx context.Context, s Scenario) (*Result, error) {
	return with(ctx, s, func(j *job) error { return j.do(j.trustStore, j.ingest, j.network, j.remember) })
}

// Solve finds and stores the plan, after bringing Network up to date. If ctx ends during
// the search, the best plan so far is stored.
func Solve(ctx context.Context, s Scenario) (*Result, error) {
	return with(ctx, s, func(j *job) error { return j.do(j.trustStore, j.ingest, j.network, j.remember, j.solve) })
}

// Export writes the outputs of the stored plan. It needs no input file, and of the scenario
// only Out and NoSeatTransfers.
func Export(ctx context.Context, s Scenario) (*Result, error) {
	if err := needStore(s.folder()); err != nil {
		return nil, err
	}
	return with(ctx, s, func(j *job) error { return j.do(j.loadPlan, j.export) })
}
