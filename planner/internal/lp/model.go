// Package lp minimises linear and mixed-integer programs with HiGHS. A Model goes in;
// values, duals and bounds come out.
//
// HiGHS is a WebAssembly module embedded by `make`. It runs in a child process of the
// running binary, so that it can be stopped at any moment and its faults stay its own.
// Importing this package is all that a program or a test needs to do for that.
package lp

import (
	"math"
	"slices"
)

// Inf is the bound of a row or column that has none on that side. Negate it for a lower bound.
const Inf = math.MaxFloat64

// Term is a coefficient. Index is a row when the term is in a Column, and a column when
// it is in a Row. Terms with the same index are added up.
type Term struct {
	Index int
	Value float64
}

// Column is a variable. Its zero Upper is a bound like any other: use Inf for none.
type Column struct {
	Name         string // for WriteMPS, without spaces; optional
	Cost         float64
	Lower, Upper float64
	Integer      bool
	Terms        []Term // in rows that exist already
}

// Row is the constraint Lower <= sum of Terms <= Upper.
type Row struct {
	Name         string // for WriteMPS, without spaces; optional
	Lower, Upper float64
	Terms        []Term // in columns that exist already
}

// Model is a program to be minimised, built by rows, by columns or both. The zero value
// is empty. It copies the terms that it is given, so callers may reuse their slices.
type Model struct {
	columns []Column // without their terms
	rows    []Row    // likewise
	entries []entry
}

type entry struct {
	row, column int32
	value       float64
}

// AddColumn adds a variable and returns its index.
func (m *Model) AddColumn(c Column) int {
	index := len(m.columns)
	for _, t := range c.Terms {
		m.Add(t.Index, index, t.Value)
	}
	c.Terms = nil
	m.columns = append(m.columns, c)
	return index
}

// AddRow adds a constraint and returns its index.
func (m *Model) AddRow(r Row) int {
	index := len(m.rows)
	for _, t := range r.Terms {
		m.Add(index, t.Index, t.Value)
	}
	r.Terms = nil
	m.rows = append(m.rows, r)
	return index
}

// Add adds value to the coefficient of a column in a row.
func (m *Model) Add(row, column int, value float64) {
	m.entries = append(m.entries, entry{int32(row), int32(column), value})
}

// Columns is the number of variables.
func (m *Model) Columns() int { return len(m.columns) }

// SetCost changes a variable's cost.
func (m *Model) SetCost(column int, cost float64) { m.columns[column].Cost = cost }

// ReducedCosts gives each column's cost less its terms times their rows' duals.
func (m *Model) ReducedCosts(duals []float64) []float64 {
	costs := make([]float64, len(m.columns))
	for k, c := range m.columns {
		costs[k] = c.Cost
	}
	for _, e := range m.entries {
		costs[e.column] -= e.value * duals[e.row]
	}
	return costs
}

// Rows is the number of constraints.
func (m *Model) Rows() int { return len(m.rows) }

// byColumn packs the columns with their coefficients.
func (m *Model) byColumn() *vectors {
	ends := make([]int, len(m.columns)+1)
	for _, e := range m.entries {
		ends[e.column+1]++
	}
	for c := range m.columns {
		ends[c+1] += ends[c]
	}
	terms := make([]Term, len(m.entries))
	for _, e := range m.entries {
		terms[ends[e.column]] = Term{int(e.row), e.value}
		ends[e.column]++
	}
	v, from := &vectors{}, 0
	for c, column := range m.columns {
		column.Terms, from = terms[from:ends[c]], ends[c]
		v.addColumn(column)
	}
	return v
}

// vectors are rows or columns in the compressed form that HiGHS reads.
type vectors struct {
	Cost, Lower, Upper []float64
	Integer            []int32 // which of the vectors are integer columns
	Start, Index       []int32
	Value              []float64
}

func (v *vectors) addColumn(c Column) {
	if c.Integer {
		v.Integer = append(v.Integer, int32(len(v.Start)))
	}
	v.Cost = append(v.Cost, c.Cost)
	v.add(c.Lower, c.Upper, c.Terms)
}

func (v *vectors) add(lower, upper float64, terms []Term) {
	v.Lower, v.Upper = append(v.Lower, lower), append(v.Upper, upper)
	v.Start = append(v.Start, int32(len(v.Index)))
	byIndex := func(a, b Term) int { return a.Index - b.Index }
	if !slices.IsSortedFunc(terms, byIndex) {
		terms = slices.Clone(terms)
		slices.SortStableFunc(terms, byIndex)
	}
	for i := 0; i < len(terms); {
		index, sum := terms[i].Index, 0.0
		for ; i < len(terms) && terms[i].Index == index; i++ {
			sum += terms[i].Value
		}
		if sum != 0 {
			v.Index, v.Value = append(v.Index, int32(index)), append(v.Value, sum)
		}
	}
}

// span gives the part of Index and Value that belongs to vector i.
func (v *vectors) span(i int) (from, to int) {
	if i+1 < len(v.Start) {
		return int(v.Start[i]), int(v.Start[i+1])
	}
	return int(v.Start[i]), len(v.Index)
}
