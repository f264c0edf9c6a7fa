package lp

import (
	"context"
	"errors"
	"slices"
)

// ErrUnavailable means that this binary was built without HiGHS.
var ErrUnavailable = errors.New(
	"this build of turnus has no HiGHS solver; run `make build` in a clone, or install a release")

// Solver holds one model in a running HiGHS. Edits are sent with the next Solve, which
// starts from the last basis. It is not safe for concurrent use.
type Solver struct {
	worker        *process
	edits         []edit
	columns, rows int
}

// Start launches HiGHS with an empty model. It returns at once, and HiGHS loads while
// the caller builds its model. Close the solver when done.
func Start() (*Solver, error) {
	if !Available() {
		return nil, ErrUnavailable
	}
	worker, err := startProcess()
	if err != nil {
		return nil, err
	}
	return &Solver{worker: worker}, nil
}

// Solve solves one model in a solver of its own.
func Solve(ctx context.Context, m *Model, o Options) (Result, error) {
	s, err := Start()
	if err != nil {
		return Result{Bound: -Inf}, err
	}
	defer s.Close()
	s.Load(m)
	return s.Solve(ctx, o)
}

// Compile returns once HiGHS's machine code is in the cache, or ctx ends. A solver that is stopped while it compiles
// leaves nothing there, so a run of short time limits would never get past that step.
func Compile(ctx context.Context) error {
	_, err := Solve(ctx, &Model{}, Options{})
	return err
}

// Close ends HiGHS and frees its memory. It may be called more than once.
func (s *Solver) Close() { s.worker.stop() }

// Load replaces the solver's model with a copy of m.
func (s *Solver) Load(m *Model) {
	s.edits, s.rows = []edit{{Kind: clearModel}}, 0
	for _, r := range m.rows {
		s.AddRow(r)
	}
	s.edits, s.columns = append(s.edits, edit{addColumns, m.byColumn()}), len(m.columns)
}

// AddColumn adds a variable and returns its index.
func (s *Solver) AddColumn(c Column) int {
	s.batch(addColumns).addColumn(c)
	s.columns++
	return s.columns - 1
}

// AddRow adds a constraint and returns its index.
func (s *Solver) AddRow(r Row) int {
	s.batch(addRows).add(r.Lower, r.Upper, r.Terms)
	s.rows++
	return s.rows - 1
}

// DeleteColumns removes variables. The others keep their order and move down.
func (s *Solver) DeleteColumns(columns []int) {
	v := &vectors{}
	for _, c := range slices.Compact(slices.Sorted(slices.Values(columns))) {
		v.Index = append(v.Index, int32(c))
	}
	s.edits = append(s.edits, edit{deleteColumns, v})
	s.columns -= len(v.Index)
}

// SetColumnBounds changes the range of a variable.
func (s *Solver) SetColumnBounds(column int, lower, upper float64) {
	s.batch(columnBounds).setBounds(column, lower, upper)
}

// SetRowBounds changes the range of a constraint.
func (s *Solver) SetRowBounds(row int, lower, upper float64) {
	s.batch(rowBounds).setBounds(row, lower, upper)
}

func (v *vectors) setBounds(index int, lower, upper float64) {
	v.Index, v.Lower, v.Upper = append(v.Index, int32(index)), append(v.Lower, lower), append(v.Upper, upper)
}

// SetCost changes a variable's cost.
func (s *Solver) SetCost(column int, cost float64) {
	v := s.batch(columnCosts)
	v.Index, v.Cost = append(v.Index, int32(column)), append(v.Cost, cost)
}

// SetInteger makes a variable integer.
func (s *Solver) SetInteger(column int) {
	v := s.batch(makeInteger)
	v.Index = append(v.Index, int32(column))
}

// batch gives the edit that takes the next change of this kind.
func (s *Solver) batch(kind editKind) *vectors {
	if len(s.edits) == 0 || s.edits[len(s.edits)-1].Kind != kind {
		s.edits = append(s.edits, edit{kind, &vectors{}})
	}
	return s.edits[len(s.edits)-1].Data
}

// Solve minimises the model. When ctx ends, it ends HiGHS at once and returns the best
// solution and bound so far, as Stopped and without an error; so does every later call.
// An error means that HiGHS failed or ran out of memory. The result then still holds
// what it had found, and the solver is of no further use.
func (s *Solver) Solve(ctx context.Context, o Options) (Result, error) {
	best := Result{Bound: -Inf}
	if ctx.Err() != nil {
		s.Close()
	}
	if s.worker.stopped {
		return best, s.worker.fault
	}
	req := request{Edits: s.edits, Options: o}
	s.edits = nil
	if o.Target != nil {
		req.HasTarget, req.Target = true, *o.Target
	}
	if o.Cutoff != nil {
		req.HasCutoff, req.Cutoff = true, *o.Cutoff
	}

	defer context.AfterFunc(ctx, s.worker.kill)()
	s.worker.send(req)
	for {
		r, ok := s.worker.receive()
		switch {
		case !ok && ctx.Err() != nil:
			s.Close()
			return best, nil
		case !ok || r.Fault != "":
			return best, s.worker.fail(r.Fault)
		case r.Final:
			if ctx.Err() != nil {
				s.Close()
			}
			return r.Result, nil
		}
		best.Bound, best.Nodes = max(best.Bound, r.Result.Bound), max(best.Nodes, r.Result.Nodes)
		if r.Result.Values != nil {
			best.Values, best.Objective = r.Result.Values, r.Result.Objective
			if o.Incumbent != nil {
				o.Incumbent(best)
			}
		}
	}
}
