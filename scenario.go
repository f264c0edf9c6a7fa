package turnus

import (
	"time"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
	"github.com/turnus-planner/turnus/planner"
)

// DefaultOut is the folder, "out", that is used when a scenario names none.
const DefaultOut = pipeline.DefaultOut

// Scenario is a question for the planner. Only Feed is needed: what else is left at its
// zero value is assumed, with a notice, or imposes nothing.
type Scenario struct {
	Feed    string // a GTFS zip or folder
	Service ingest.FeedOptions
	Tables  ingest.TablePaths
	Network network.Options

	Bus    Bus
	Season network.Season
	Rules  model.Rules // its routes may be given by id or by short name
	Solver Solver
	// NightIfChargers sets Rules.RequireNight if the tables put a charger at a depot.
	NightIfChargers bool `json:",omitempty"`
	// Temperature, in degrees Celsius, holds all day. Tables.Temperature gives one for each hour instead. With
	// either, buses heat or cool by their Climate, and the season changes only the batteries.
	Temperature *float64 `json:",omitempty"`
	// EnergyMargin is the percent by which all consumption is raised.
	EnergyMargin float64 `json:",omitempty"`

	// Blocks is a blocks.csv that takes the place of the feed's block_ids, for Audit,
	// KeepBlocks and AsGiven.
	Blocks string
	// KeepBlocks starts from the given blocks and changes few of them.
	KeepBlocks bool
	// AsGiven runs the given blocks as they are, and plans only their charging. It wins over KeepBlocks.
	AsGiven bool `json:",omitempty"`
	// StartBlocks is a blocks.csv, such as an earlier plan's, from which the search sets out. It binds to nothing.
	StartBlocks string `json:",omitempty"`
	// NoSeatTransfers leaves out the rows of transfers.txt which say that passengers cannot
	// stay on board between two trips of a block.
	NoSeatTransfers bool
	// Currency is the name, such as USD, that stands beside each cost. Nothing is converted. If it is
	// empty and the scenario has neither prices nor a tariff of its own, it is EUR.
	Currency string `json:",omitempty"`
	// Miles shows lengths in miles in the report and the workbook. Columns and keys named km keep that unit.
	Miles bool `json:",omitempty"`
	// Prices turn the plan into a yearly cost; nil for ExamplePrices. They change no plan, but decide a Design.
	Prices *model.Prices `json:",omitempty"`

	// The rest steers one run, and is not kept in the store.

	Out        string `json:"-"` // the folder for the store and the outputs
	Resume     bool   `json:"-"` // go on from the plan that the store holds
	Force      bool   `json:"-"` // do each stage even if its inputs have not changed
	WriteModel string `json:"-"` // a file for the MILP, in MPS format
	File       string `json:"-"` // where the scenario was read from, if anywhere; it is never replaced
	Watch      Watch  `json:"-"`
}

// ExamplePrices are the defaults of other tools, and a few assumptions. Outputs say so where they are used.
func ExamplePrices() model.Prices { return economics.Examples() }

// Bus is the one type of vehicle, or with a vehicles table what fills its blank cells.
// A figure that is nil is that of a typical bus of its size, as are those for hills, heating and cooling.
type Bus struct {
	BatteryKWh, KWhPerKm *float64
	MinSoC, MaxSoC       *float64 // percent of the battery
	Size                 string   `json:",omitempty"` // "12m", which it is if empty, or "18m"
}

// The typical bus: 12 m long, with a large battery, in mild weather.
const (
	TypicalBatteryKWh = pipeline.TypicalBatteryKWh
	TypicalKWhPerKm   = pipeline.TypicalKWhPerKm
	TypicalMinSoC     = pipeline.TypicalMinSoC
	TypicalMaxSoC     = pipeline.TypicalMaxSoC
)

// Solver steers the search. The fields are those of planner.Options and planner.Classic.
type Solver struct {
	Method planner.Method
	// TimeLimit covers all kinds of day together. If neither it nor Iterations is set, it is
	// planner.DefaultTimeLimit.
	TimeLimit      time.Duration
	Iterations     int64
	Seed           uint64
	Threads        int
	SkipUnservable bool
	Gap            float64 `json:",omitempty"`

	Reduce, Pricing string
	KMax, DMax      int
	Genetic         planner.Genetic
	AsPublished     bool `json:",omitempty"`
}

// Watch is told how a run goes. Any of its functions may be nil, and calls do not overlap.
type Watch struct {
	Step     func(Step)
	Notice   func(model.Notice)
	Progress func(Progress)
}

// Step is a finished part of a run.
type Step struct {
	Name    string // feed, tables, network, solve or export; in those studies design, roadmap, stress or fit
	Reused  bool   // its result was in the store
	Elapsed time.Duration
	Outcome string // a few words, such as "312 trips on 2027-03-10"
}

// Progress is the state of the search on one kind of day.
type Progress struct {
	planner.Progress
	Day, Days  int           // Day counts from 1
	Limit      time.Duration // for all the days; 0 if there is none
	AnnualCost float64       // of the best design so far, in a Design
}

// Variant is one of the scenarios of a comparison.
type Variant struct {
	Name string
	Scenario
}

// The types of this package are declared in full, and not as aliases, so that their fields
// show in the documentation. Package pipeline has a twin of each. Where a conversion joins
// the two, the compiler keeps them alike; a test does so for Scenario and Watch.

func toPipeline(s Scenario) pipeline.Scenario {
	converted := pipeline.Scenario{
		Feed: s.Feed, Service: s.Service, Tables: s.Tables, Network: s.Network,
		Bus: pipeline.Bus(s.Bus), Season: s.Season, Rules: s.Rules, Solver: pipeline.Solver(s.Solver),
		NightIfChargers: s.NightIfChargers, Temperature: s.Temperature, EnergyMargin: s.EnergyMargin,
		Blocks: s.Blocks, KeepBlocks: s.KeepBlocks, AsGiven: s.AsGiven, NoSeatTransfers: s.NoSeatTransfers,
		StartBlocks: s.StartBlocks, Currency: s.Currency, Miles: s.Miles, Prices: s.Prices,
		Out: s.Out, Resume: s.Resume, Force: s.Force, WriteModel: s.WriteModel, File: s.File,
		Watch: pipeline.Watch{Notice: s.Watch.Notice},
	}
	if s.Watch.Step != nil {
		converted.Watch.Step = func(step pipeline.Step) { s.Watch.Step(Step(step)) }
	}
	if s.Watch.Progress != nil {
		converted.Watch.Progress = func(p pipeline.Progress) { s.Watch.Progress(Progress(p)) }
	}
	return converted
}

// fromPipeline converts a scenario from the store, which has no Watch.
func fromPipeline(s pipeline.Scenario) Scenario {
	return Scenario{
		Feed: s.Feed, Service: s.Service, Tables: s.Tables, Network: s.Network,
		Bus: Bus(s.Bus), Season: s.Season, Rules: s.Rules, Solver: Solver(s.Solver),
		NightIfChargers: s.NightIfChargers, Temperature: s.Temperature, EnergyMargin: s.EnergyMargin,
		Blocks: s.Blocks, KeepBlocks: s.KeepBlocks, AsGiven: s.AsGiven, NoSeatTransfers: s.NoSeatTransfers,
		StartBlocks: s.StartBlocks, Currency: s.Currency, Miles: s.Miles, Prices: s.Prices,
		Out: s.Out, Resume: s.Resume, Force: s.Force, WriteModel: s.WriteModel, File: s.File,
	}
}
