package lp

import "time"

// Algorithm chooses how a linear program is solved.
type Algorithm int

// The algorithms. The simplex ones start from the basis of the last solve, if there is one.
const (
	DualSimplex   Algorithm = iota // best after changing bounds or adding rows
	PrimalSimplex                  // best after adding columns
	// InteriorPoint is the fastest on large programs. It gives values and duals from the
	// middle of the optimal face, and no basis.
	InteriorPoint
	// InteriorPointToVertex follows it with a crossover, which gives a vertex and a basis.
	InteriorPointToVertex
)

// Options steer one solve. The zero value runs to optimality.
type Options struct {
	Algorithm  Algorithm // of a linear program, or of the root of a mixed-integer one
	NoPresolve bool      // presolve is slow on covering programs, and blind to the clock
	Relax      bool      // treat integer columns as continuous
	// TimeLimit asks HiGHS to stop and leaves the solver usable. HiGHS may be late; the
	// context is the hard limit.
	TimeLimit time.Duration
	// Tolerance is the relative gap at which the interior point method stops; 0 for 1e-8.
	Tolerance float64
	Seed      uint64

	// The rest is for mixed-integer programs.
	Start                    []float64 // a feasible value for every column
	NodeLimit                int64
	AbsoluteGap, RelativeGap float64  // stop when the incumbent is this close to the bound
	Target                   *float64 // stop at an incumbent that is at least this good
	Cutoff                   *float64 // look only for solutions below this
	HeuristicEffort          float64  // share of the work spent on finding solutions; 0 for 0.05
	// Incumbent is given each better solution, on the goroutine that called Solve.
	Incumbent func(Result)
}

// Status says how a solve ended.
type Status int

// The ways in which a solve ends.
const (
	Stopped Status = iota // by a limit, the target or the context
	Optimal
	Infeasible
	Unbounded // or, where presolve could not tell which, infeasible
)

// Result is the outcome of a solve.
type Result struct {
	Status    Status
	Objective float64   // of Values
	Values    []float64 // by column; nil when no feasible solution is known
	// Duals are by row, of an optimal linear program. A column's reduced cost is its cost
	// minus the sum of its terms times their rows' duals.
	Duals []float64
	Bound float64 // no solution is below it; -Inf when none is known
	Nodes int64   // of branch and bound
}
