// Package ranges says which values each setting may take. Flags, the scenario file and the
// packages that take the same figures from Go programs all check against it.
package ranges

import (
	"strings"

	"github.com/turnus-planner/turnus/internal/text/words"
)

// Range is the figures from Least to Most, both included.
type Range struct {
	Least, Most float64
	Unit        string
}

// Contains tells whether x is in the range. NaN never is.
func (r Range) Contains(x float64) bool { return r.Least <= x && x <= r.Most }

// String gives "1 to 130 km/h".
func (r Range) String() string {
	return strings.TrimSpace(words.Figure(r.Least) + " to " + words.Figure(r.Most) + " " + r.Unit)
}

// Kinds of value.
var (
	Fraction = Range{0, 1, ""} // also a probability
	Percent  = Range{0, 100 * Fraction.Most, "%"}
	Duration = Range{0, 366 * 24 * 60 * 60, "s"} // a leap year
)

// Deadheads.
var (
	Detour        = Range{1, 10, ""}
	DeadheadSpeed = Range{1, 130, "km/h"}
	BusHeight     = Range{1, 6, "m"}
	BusWeight     = Range{1, 60, "t"}
	MaxDeadhead   = Range{0.001, 10_000, "km"} // as typed; the same figures hold in miles
)

// Buses and chargers.
var (
	Battery     = Range{0.001, 1e6, "kWh"}
	Consumption = Range{0, 50, "kWh/km"}
	// TableConsumption is narrower, because a table may be in other units without saying so.
	TableConsumption = Range{0, 20, "kWh/km"}
	// ProblemConsumption is wider, because a model.Problem has the season's factor applied.
	// It only keeps the planner's energies from overflowing.
	ProblemConsumption = Range{0, 1000, "kWh/km"}
	SuggestedPlugs     = Range{1, 1000, ""}
	SuggestedPower     = Range{1, 10_000, "kW"}
)

// BusSizes are those that have starting values.
var BusSizes = Choices{"12m", "18m"}

// Hills and weather.
var (
	Climb        = Range{0, 500, "Wh/m"}    // also recovery; lifting 40 t takes 109
	ProblemClimb = Range{0, 10_000, "Wh/m"} // as ProblemConsumption
	ClimatePower = Range{0, 50, "kW for each degree"}
	Temperature  = Range{-70, 60, "°C"}
	EnergyMargin = Range{0, 200, "%"}
)

// Stress tests and calibration.
var (
	StressDays  = Range{1, 1e6, ""}
	ExtraEnergy = Range{-90, 500, "%"}
	Confidence  = Range{50, 99.9, "%"}
)

// PopSize is the genetic algorithm's population. Its upper end keeps a slip from filling the memory.
var PopSize = Range{1, 100_000, ""}

// Gap is how near its bound the second objective must be for solving to stop.
var Gap = Range{0, 1000, "%"}

// Counts that steer a solver. Their upper ends catch slips in typing, so a Go program may go past them.
var (
	Iterations = Range{1, 1e15, ""}
	Threads    = Range{0, 1024, ""}
	KMax       = Range{1, 1e6, ""}
	DMax       = Range{1, 1000, ""}
	Mutations  = Range{0, 1e5, ""} // also inversions
	Stall      = Range{1, 1e9, ""}
)

// Prices and designs.
var (
	Money        = Range{0, 1e12, ""}
	Lifetime     = Range{1, 100, "years"}
	DaysOfYear   = Range{1, 366, ""}
	DieselUse    = Range{0, 200, "l"}
	Emission     = Range{0, 10, "kg"}
	RoadmapYears = Range{1, 30, ""}
)
