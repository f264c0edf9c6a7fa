// Package turnus plans electric bus fleets. A Scenario names a GTFS feed, depots, chargers
// and a bus; the fewest buses that can run the timetable come out, with their blocks, their
// charging and a bound on how few there could be.
//
// The work has four stages: Ingest, Network, Solve and Export. Each commits its result to
// plan.sqlite in the scenario's Out folder, and takes it from there the next time unless
// its inputs have changed. Run does all four. Audit, Compare, Suggest, Design, Stress and Calibrate are
// studies that build on the same stages.
//
// An error that the user can correct is a *model.InputError. Sound input for which no plan
// was found gives a *model.NoPlanError.
package turnus

import (
	"context"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/internal/studies"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// Version is the release of turnus.
const Version = pipeline.Version

// StoreFile is the name of the store, "plan.sqlite", within a scenario's Out folder.
const StoreFile = pipeline.StoreFile

// Result is what a run made. The parts that belong to later stages are empty.
type Result struct {
	Timetable *model.Timetable
	Days      []export.DayPlan // one verified plan for each kind of day
	Notices   []model.Notice   // of every stage, assumptions included
	Files     []string         // the outputs, by their names within Out

	// BusesToOwn is the fleet that runs the plans on all their dates. It may exceed every single day's.
	BusesToOwn int
}

// Run plans a scenario and writes the outputs. If ctx ends during the search, the best plan
// so far is still stored and written.
func Run(ctx context.Context, s Scenario) (*Result, error) {
	return runStages(ctx, s, pipeline.Run)
}

// Ingest reads the feed and the tables into the store.
func Ingest(ctx context.Context, s Scenario) (*Result, error) {
	return runStages(ctx, s, pipeline.Ingest)
}

// Network works out the deadheads, after bringing Ingest up to date. A file that the store
// has read before need no longer exist.
func Network(ctx context.Context, s Scenario) (*Result, error) {
	return runStages(ctx, s, pipeline.Network)
}

// Solve finds and stores the plan, after bringing Network up to date. If ctx ends during
// the search, the best plan so far is stored.
func Solve(ctx context.Context, s Scenario) (*Result, error) {
	return runStages(ctx, s, pipeline.Solve)
}

// Export writes the outputs of the stored plan. It needs no input file, and of the scenario
// only Out, NoSeatTransfers, Currency, Miles and Prices.
func Export(ctx context.Context, s Scenario) (*Result, error) {
	return runStages(ctx, s, pipeline.Export)
}

// LastScenario is the scenario of the latest Run, Ingest, Network or Solve in a folder, so
// that the next stage can start from the same settings.
func LastScenario(ctx context.Context, out string) (s Scenario, err error) {
	stored, err := pipeline.LastScenario(ctx, out)
	return fromPipeline(stored), err
}

// Stored is the plan in a store.
type Stored struct {
	Timetable *model.Timetable
	Days      []export.DayPlan

	stored *pipeline.Stored
}

// Load reads and verifies the plan that is stored in a folder. It writes no output.
func Load(ctx context.Context, out string) (*Stored, error) {
	s, err := pipeline.Load(ctx, out)
	if err != nil {
		return nil, err
	}
	return &Stored{s.Timetable, s.Days, s}, nil
}

// Outdated tells whether a scenario has other settings or input files than the plan was made from. Locks, given blocks,
// prices and what only steers the search do not count.
func (s *Stored) Outdated(now Scenario) bool { return s.stored.Outdated(toPipeline(now)) }

// ReadTables reads a scenario's tables as Ingest would for this timetable, and stores nothing. The notices are valid
// even
// when there is an error.
func ReadTables(s Scenario, tt *model.Timetable) (*model.Tables, []model.Notice, error) {
	return toPipeline(s).TablesFor(tt)
}

// Audit fits the best charging around the feed's own blocks, or those of Scenario.Blocks,
// and says which of them work. Its outputs take the place of any others in Out. The plan
// in the result shows the blocks as they are, so it need not pass verification.
func Audit(ctx context.Context, s Scenario) (*model.Audit, *Result, error) {
	audit, result, err := studies.Audit(ctx, toPipeline(s))
	return audit, (*Result)(result), err
}

// Compare plans several scenarios side by side, each within its own time limit. They share
// the Out, Threads and Watch of the first, and every stage in which they do not differ.
// The table and the chart go into Out, and each plan's outputs into a folder below it.
// A scenario without a plan is a row that says why; if none has a plan, the rows come with
// a *model.NoPlanError.
func Compare(ctx context.Context, variants []Variant) ([]export.Scenario, *Result, error) {
	converted := make([]studies.Variant, len(variants))
	for i, v := range variants {
		converted[i] = studies.Variant{Name: v.Name, Scenario: toPipeline(v.Scenario)}
	}
	rows, result, err := studies.Compare(ctx, converted)
	return rows, (*Result)(result), err
}

// SuggestedChargers is the name, "suggested-chargers.csv", of the table that Suggest writes into Out.
const SuggestedChargers = studies.SuggestedChargers

// Suggest finds where this many more plugs would save the most buses. New chargers have
// the given power, or if that is 0 the highest of the scenario's. It writes the chargers
// as the table SuggestedChargers, and the outputs of the plan that confirms the saving.
func Suggest(ctx context.Context, s Scenario, plugs int, power model.Watts) (*planner.Suggestion, *Result, error) {
	found, result, err := studies.Suggest(ctx, toPipeline(s), plugs, power)
	return found, (*Result)(result), err
}

// Choices are what a design may choose from, and the roadmap that is wanted. The zero value has usual choices and no
// roadmap.
type Choices struct {
	Sites string // a table of the places at which chargers may be built, in place of the busy terminals
	// BatteryKWh are sizes for each type on offer. Without them a vehicles table has its types as they are.
	BatteryKWh, DepotKW, TerminalKW []float64
	// ChargersOut are those that the design must do without, one at a time; model.AnyCharger stands for all.
	ChargersOut []string
	// A roadmap has a budget for each year, or a percent of the service that is electric by its end. The last figure
	// holds for any further Years. With Years alone, the share grows evenly.
	Budgets, Targets []float64
	Years            int
}

// Design finds the buses, batteries, chargers and grid connections of least yearly cost, by the scenario's Prices.
// It holds in winter, unless the scenario gives a Season or a temperature, and fills every bus by morning. The time
// limit covers the whole study; if ctx ends, the best design so far is written. Out gets the design's tables and the
// outputs of its plan, and a folder for each alternative and each year.
func Design(ctx context.Context, s Scenario, c Choices) (*model.Design, *Result, error) {
	found, result, err := studies.Design(ctx, toPipeline(s), studies.Choices(c))
	return found, (*Result)(result), err
}

// DefaultStressDays is how many days Stress draws if it is given no number and no observed times.
const DefaultStressDays = studies.DefaultDays

// Stress replays the plan that is stored in Out over many days, and adds stress.json to its outputs and a section
// to its report. Where the scenario gives a Season, a temperature or observed times, those hold on these days in place
// of the plan's own. It needs no other input file.
func Stress(ctx context.Context, s Scenario, d model.Disturbances) (*model.Stress, *Result, error) {
	found, result, err := studies.Stress(ctx, toPipeline(s), d)
	return found, (*Result)(result), err
}

// Measurements names the tables of a calibration.
type Measurements struct {
	Observed string // trips with their energy
	Predict  string // trips whose energy is wanted; may be empty
	// Confidence is the percent of runs that the recommended margin covers; 0 for DefaultConfidence.
	Confidence float64
}

// DefaultConfidence is in percent.
const DefaultConfidence = studies.DefaultConfidence

// FittedVehicles is the name of the vehicles table that Calibrate writes into Out.
const FittedVehicles = "vehicles.csv"

// Calibrate fits the energy model to measured trips. The scenario needs only Out. With a Feed, rows may name
// their trip in place of giving its length and time, and its Network and temperature give the hills and the weather.
func Calibrate(ctx context.Context, s Scenario, m Measurements) (*model.Calibration, *Result, error) {
	found, result, err := studies.Calibrate(ctx, toPipeline(s), studies.Measurements(m))
	return found, (*Result)(result), err
}

func runStages(
	ctx context.Context, s Scenario, stages func(context.Context, pipeline.Scenario) (*pipeline.Result, error),
) (*Result, error) {
	result, err := stages(ctx, toPipeline(s))
	return (*Result)(result), err
}
