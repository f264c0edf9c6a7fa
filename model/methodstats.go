package model

import "time"

// FoundBy names the step that first had a plan with as few buses as the final one.
type FoundBy string

// The steps that find plans.
const (
	FoundByStart        FoundBy = "start"        // the plan that the run was given
	FoundByGreedy       FoundBy = "greedy"       // one pass over the trips
	FoundByConstruction FoundBy = "construction" // diesel blocks, split where the battery does not last
	FoundByAnnealing    FoundBy = "annealing"
	FoundByPartitioning FoundBy = "partitioning" // the integer programme that bounds the second objective

	FoundByDive           FoundBy = "dive" // of the MILP, or of column generation with labelling
	FoundByBranchAndBound FoundBy = "branch-and-bound"

	FoundByRounding      FoundBy = "rounding"       // of a fractional solution of the master, with first fit
	FoundByIntegerMaster FoundBy = "integer-master" // the integer solve over all columns

	FoundByFirstPopulation FoundBy = "first-population"
	FoundByEvolution       FoundBy = "evolution"
)

// MethodStats says what one of the dissertation's methods did. At most one field is set.
type MethodStats struct {
	MILP   *MILPStats   `json:",omitempty"`
	ColGen *ColGenStats `json:",omitempty"`
	GGA    *GGAStats    `json:",omitempty"`
}

// MILPStats describes the last model that was solved.
type MILPStats struct {
	Rows, Columns int
	Nodes         int64 // of branch and bound
	Dives         int
}

// ColGenStats describes a column generation.
type ColGenStats struct {
	Rounds    int64 // of pricing
	Columns   int   // that pricing added
	Fallbacks int   // rounds in which paths gave no column, so that the model for one bus was solved
	// LPValue is the fleet in the master's last fractional solution, or 0 where the master is not solved exactly.
	LPValue   float64
	Converged bool // no column can lower LPValue

	MasterTime, PricingTime, IntegerTime time.Duration
}

// GGAStats describes the runs of the genetic algorithm.
type GGAStats struct {
	Runs        int
	Generations int64 // after the first population of each run
}
