package export

import "github.com/turnus-planner/turnus/model"

// Input is all that the outputs are made from.
type Input struct {
	// Feed is the source feed as a zip. Without it neither gtfs.zip nor TODS is written.
	Feed      []byte
	Timetable *model.Timetable
	Days      []DayPlan // one for each kind of day
	// Line gives the shape of the deadhead between two places, or nil if it is not known and
	// is to be drawn straight. Each pair is asked for once, and calls do not overlap.
	// Line itself may be nil.
	Line func(from, to string) []model.Point

	Assumptions []string       // the settings behind the plan, a plain sentence each
	Notices     []model.Notice // from the stages before solving; the plans bring their own
	// Audit makes these the outputs of an audit of the only day, whose Plan is then ignored.
	Audit *model.Audit
	// Stress, a test of these plans, makes the outputs only stress.json and the report.
	Stress *model.Stress
	// Design, whose cheapest alternative these plans are for, adds design.json and its parts of the other outputs.
	Design *model.Design
	// Equipment adds chargers.csv and vehicles.csv.
	Equipment *Equipment
	Prices    *model.Prices // nil for the examples

	// NoSeatTransfers leaves out the rows of transfers.txt which tell journey planners
	// that passengers cannot stay on board.
	NoSeatTransfers bool
	Currency        string   // the name beside each cost; may be empty
	Miles           bool     // show lengths in miles; columns and keys named km keep that unit
	Version         string   // of turnus
	Protect         []string // the run's input files, which are never replaced or removed
}

// DayPlan is the plan for one kind of day, with the problem that it solves.
type DayPlan struct {
	Day     model.Day
	Problem *model.Problem
	Plan    *model.Plan
}

// Result says what was written.
type Result struct {
	Files   []string       // names within the folder
	Notices []model.Notice // those that came up in writing
}

// Scenario is one row of a comparison.
type Scenario struct {
	Name    string
	Folder  string // of its own outputs, relative to the comparison's; empty if it has none
	Problem *model.Problem
	Plan    *model.Plan // nil if there is none
	Failure string      // why there is no plan
	// Currency and Miles are as in Input. Those of the first scenario hold for the comparison.
	Currency string
	Miles    bool
}
