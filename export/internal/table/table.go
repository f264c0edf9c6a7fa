// Package table describes rows and typed columns once, and writes them as CSV or as sheets
// of a workbook. The map layers take their properties from the same tables.
package table

import (
	"math"
	"strconv"

	"github.com/turnus-planner/turnus/model"
)

// Table is a number of rows, whose cells are worked out when they are written.
type Table struct {
	Name    string
	Rows    int
	Columns []Column
}

// Kind is the type of a column's cells.
type Kind uint8

// The kinds of column.
const (
	KindID      Kind = iota // text that is joined on
	KindText                // names and messages
	KindInt                 // whole numbers
	KindDecimal             // numbers with three decimals
	KindTime                // seconds of the service day
	KindFlag                // 0 or 1
)

// IsText tells whether cells of this kind come from Column.Text, not Column.Number.
func (k Kind) IsText() bool { return k == KindID || k == KindText }

// Column gives one cell of each row. Empty text and Blank numbers are missing values.
type Column struct {
	Name   string
	Kind   Kind
	Text   func(row int) string
	Number func(row int) float64

	// The rest is for figures in a workbook.
	Formula   func(row int) string // that gives the figure; nil or empty for none
	Money     bool                 // shown whole, with thousands apart
	Unrounded bool
}

// Blank is a number that is missing.
func Blank() float64 { return math.NaN() }

// ID is a column of ids.
func ID(name string, cell func(row int) string) Column {
	return Column{Name: name, Kind: KindID, Text: cell}
}

// Text is a column of names or messages.
func Text(name string, cell func(row int) string) Column {
	return Column{Name: name, Kind: KindText, Text: cell}
}

// Decimal is a column of measures.
func Decimal(name string, cell func(row int) float64) Column {
	return Column{Name: name, Kind: KindDecimal, Number: cell}
}

// Exact is a column of figures that are to be read again, so they are written in full and no longer than they
// are. As ids they pass the guard against formulas with their minus sign.
func Exact(name string, cell func(row int) (figure float64, has bool)) Column {
	return ID(name, func(row int) string {
		if n, ok := cell(row); ok {
			return strconv.FormatFloat(n, 'f', -1, 64)
		}
		return ""
	})
}

// Int is a column of counts.
func Int(name string, cell func(row int) int) Column {
	return Column{Name: name, Kind: KindInt, Number: func(row int) float64 { return float64(cell(row)) }}
}

// Time is a column of times of the service day.
func Time(name string, cell func(row int) model.Seconds) Column {
	return Column{Name: name, Kind: KindTime, Number: func(row int) float64 { return float64(cell(row)) }}
}

// Flag is a column of yes or no.
func Flag(name string, cell func(row int) bool) Column {
	return Column{Name: name, Kind: KindFlag, Number: func(row int) float64 {
		if cell(row) {
			return 1
		}
		return 0
	}}
}

// Where leaves a numeric column blank in the rows for which has is false.
func (c Column) Where(has func(row int) bool) Column {
	number := c.Number
	c.Number = func(row int) float64 {
		if !has(row) {
			return Blank()
		}
		return number(row)
	}
	return c
}

// Missing tells whether a row has no value in this column.
func (c Column) Missing(row int) bool {
	if c.Kind.IsText() {
		return c.Text(row) == ""
	}
	return math.IsNaN(c.Number(row))
}

// Format gives a cell as plain text, empty if it is missing.
func (c Column) Format(row int) string {
	if c.Kind.IsText() {
		return c.Text(row)
	}
	n := c.Number(row)
	switch {
	case math.IsNaN(n):
		return ""
	case c.Kind == KindTime:
		return model.Seconds(n).String()
	case c.Kind == KindDecimal:
		return strconv.FormatFloat(Round(n), 'f', 3, 64)
	default:
		return strconv.FormatInt(int64(n), 10)
	}
}

// Round keeps three decimals. Adding zero turns -0 into 0.
func Round(n float64) float64 { return math.Round(n*1000)/1000 + 0 }
