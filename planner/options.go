package planner

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/model"
)

// Method is a way of solving a problem.
type Method string

// The methods. The last three are the dissertation's.
const (
	Auto   Method = "auto"
	Search Method = "search"
	MILP   Method = "milp"
	ColGen Method = "colgen"
	GGA    Method = "gga"
)

// DefaultTimeLimit applies when Options sets neither a time limit nor iterations.
const DefaultTimeLimit = time.Minute

// Options steer a run. The zero value is the default method on all cores.
type Options struct {
	Method    Method
	TimeLimit time.Duration
	// Iterations limits the work by count: moves of each search, generations of the GGA,
	// pricing rounds, or nodes of the MILP. With it, and no time limit that cuts in first,
	// a seed gives the same plan every time.
	Iterations int64
	// Gap ends the default method once the fleet is proven and the second objective is within this many
	// percent of its bound.
	Gap     float64
	Seed    uint64
	Threads int // 0 for all cores

	// SkipUnservable plans the other trips when no bus can run some.
	SkipUnservable bool
	// Start is a valid plan to improve on, such as one saved by an interrupted run.
	Start *model.Plan
	// StartBlocks, such as an earlier plan's, give the first plan unless there is a Start or Keep. They are mended
	// where they no longer work, and the search is free to change them. Only methods auto and search read them.
	StartBlocks []model.GivenBlock
	// Keep are blocks to start from. They are changed as batteries require, and otherwise
	// only where breaking up to three of their connections saves a bus.
	Keep []model.GivenBlock

	Classic Classic

	// Progress is told of each better plan or bound. Calls do not overlap.
	Progress func(Progress)
	// Checkpoint is given the best plan so far, verified, at most once in CheckpointEvery
	// (5 s if zero). Calls do not overlap.
	Checkpoint      func(*model.Plan)
	CheckpointEvery time.Duration

	trial   bool // of a remedy, which needs no remedy of its own
	asGiven bool // Start is the answer
}

// Progress is the state of a run.
type Progress struct {
	Elapsed    time.Duration
	Buses      int // 0 until there is a plan
	LowerBound int
	Deadhead   model.Metres
}

// complete checks a problem and the options for it, and fills in the defaults.
func (o Options) complete(p *model.Problem) (Options, error) {
	if err := checkProblem(p); err != nil {
		return o, err
	}
	o.Method = cmp.Or(o.Method, Auto)
	refuse := func(message, remedy string) error {
		return model.Refuse(model.Notice{Code: codes.BadOption, Message: message, Remedy: remedy})
	}
	switch {
	case !ranges.Methods.Contains(string(o.Method)):
		return o, refuse(fmt.Sprintf("there is no method %q", o.Method), "use "+ranges.Methods.String())
	case o.TimeLimit < 0 || o.Iterations < 0 || o.Threads < 0 || o.CheckpointEvery < 0 || !(o.Gap >= 0):
		return o, refuse("the time limit, iterations, gap and threads cannot be negative", "give 0 for the default")
	case p.Rules.FreeFleet() && len(o.Keep) > 0:
		return o, refuse("--buses and --cost-bus cannot go with --keep-blocks", "leave out one of them")
	case len(o.Keep) > 0 && !o.ownSolver():
		return o, refuse("only methods auto and search can keep given blocks", "leave out one of the two settings")
	}
	if o.TimeLimit == 0 && o.Iterations == 0 {
		o.TimeLimit = DefaultTimeLimit
	}
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	o.Classic = o.Classic.withPublishedDefaults(o.Method)
	return o, checkClassic(p, o)
}

// ownSolver tells whether the method is the default solver, and not one of the dissertation's.
func (o Options) ownSolver() bool { return o.Method == Auto || o.Method == Search }
