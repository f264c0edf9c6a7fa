package gtfs

import (
	"bytes"
	"math"
	"strconv"
	"time"

	"github.com/turnus-planner/turnus/model"
)

// Empty tells whether a cell is blank.
func (t *Table) Empty(column int) bool { return len(t.scanner.Cell(column)) == 0 }

// Int reads a whole number from 0 to 2^31-1. It may be written as 3.0.
func (t *Table) Int(column int) (int, bool) {
	if n, ok := digits(t.scanner.Cell(column)); ok {
		return n, true
	}
	x, ok := t.Float(column)
	if !ok || x < 0 || x > math.MaxInt32 || x != math.Trunc(x) {
		return 0, false
	}
	return int(x), true
}

// Float reads a finite number, with a decimal point or comma.
func (t *Table) Float(column int) (float64, bool) { return parseFloat(t.scanner.Cell(column)) }

// Time reads H:MM:SS or H:MM, with up to three digits of hours.
func (t *Table) Time(column int) (model.Seconds, bool) { return parseTime(t.scanner.Cell(column)) }

// Date reads YYYYMMDD, or YYYY-MM-DD.
func (t *Table) Date(column int) (model.Date, bool) {
	cell := t.scanner.Cell(column)
	if len(cell) == len(time.DateOnly) {
		cell = bytes.ReplaceAll(cell, []byte("-"), nil)
	}
	n, ok := digits(cell)
	day := time.Date(n/10000, time.Month(n/100%100), n%100, 0, 0, 0, 0, time.UTC)
	if !ok || len(cell) != 8 || day.Day() != n%100 || int(day.Month()) != n/100%100 {
		return 0, false
	}
	return model.DateOf(day), true
}

func digits(b []byte) (n int, ok bool) {
	if len(b) == 0 || len(b) > 9 {
		return 0, false
	}
	for _, c := range b {
		if c-'0' > 9 {
			return 0, false
		}
		n = n*10 + int(c-'0')
	}
	return n, true
}

func parseTime(b []byte) (model.Seconds, bool) {
	var parts [3]int
	part, width := 0, 0
	for _, c := range b {
		switch {
		case c-'0' <= 9 && width < 3:
			parts[part] = parts[part]*10 + int(c-'0')
			width++
		case c == ':' && width > 0 && part < 2:
			part, width = part+1, 0
		default:
			return 0, false
		}
	}
	// A sixtieth second comes from exporters that round up.
	if part == 0 || width == 0 || parts[1] > 59 || parts[2] > 60 {
		return 0, false
	}
	return model.Seconds(parts[0]*3600 + parts[1]*60 + parts[2]), true
}

func parseFloat(b []byte) (float64, bool) {
	if len(b) == 0 {
		return 0, false
	}
	if x, ok := shortDecimal(b); ok {
		return x, true
	}
	x, err := strconv.ParseFloat(string(b), 64)
	if err != nil && bytes.IndexByte(b, ',') >= 0 {
		x, err = strconv.ParseFloat(string(bytes.Replace(b, []byte(","), []byte("."), 1)), 64)
	}
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, false
	}
	return x, true
}

// shortDecimal reads the usual number, of up to 15 digits, several times as fast as strconv.
// Such digits and a power of ten are both exact as floats, so their quotient rounds correctly.
func shortDecimal(b []byte) (float64, bool) {
	b, negative := bytes.CutPrefix(b, []byte("-"))
	if len(b) == 0 || len(b) > 15 || b[0] == '.' {
		return 0, false
	}
	n, point := int64(0), len(b)
	for i, c := range b {
		if c-'0' <= 9 {
			n = n*10 + int64(c-'0')
		} else if c == '.' && point == len(b) {
			point = i + 1
		} else {
			return 0, false
		}
	}
	x := float64(n) / math.Pow10(len(b)-point)
	if negative {
		return -x, true
	}
	return x, true
}

// PastMidnight corrects a time of a trip that starts at start, for feeds that write the minutes
// after midnight as 00:10 where GTFS wants 24:10.
func PastMidnight(at, start model.Seconds) model.Seconds {
	if start-at > model.FullDay/2 {
		return at + model.FullDay
	}
	return at
}
