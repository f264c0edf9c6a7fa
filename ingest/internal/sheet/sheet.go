// Package sheet reads a table as people save it: CSV, TSV, a workbook or GeoJSON, in any
// usual encoding, under any usual header. A file and a description of its columns go in;
// rows of text and numbers come out, and every fault becomes a notice with its line.
package sheet

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/codepage"
	"github.com/turnus-planner/turnus/internal/text/csvtext"
	"github.com/turnus-planner/turnus/model"
)

// Column describes a column that a table may have.
type Column struct {
	Name     string    // as the docs give it
	Synonyms string    // other headers, folded and separated by spaces
	Quantity *Quantity // nil for text
	Required bool
}

// rowSource is one way of seeing a file as rows: a worksheet, or text split at one separator.
type rowSource struct {
	title string
	rows  iter.Seq2[int, []string] // line and cells; may be ranged over more than once
	// decimal is the mark that the format suggests for numbers such as 1.234; 0 if none.
	decimal byte
}

// Origin says how to read text that is not UTF-8: in Page, or if that is nil by a guess with Hints.
type Origin struct {
	Page  *codepage.Page
	Hints codepage.Hints
}

// Sheet is an open table, and the row that it is at.
type Sheet struct {
	file    string
	origin  Origin
	notices *model.Notices
	source  rowSource
	header  header
	marks   map[string]marks // the decimal marks seen in each column, and under "" in all

	tooLong bool // a row over the limit has been reported

	line   int
	cells  []string
	failed bool
}

// Open reads a file and finds its header. name is the table's name, by which it is found
// among a workbook's sheets. If the result is nil, notices holds an error.
func Open(path, name string, columns []Column, origin Origin, notices *model.Notices) *Sheet {
	s := &Sheet{file: path, origin: origin, notices: notices}
	sources := s.load()
	if s.failed || !s.findHeader(sources, name, columns) {
		return nil
	}
	s.readUnitsRow()
	return s
}

// Rows moves through the rows of data and yields the line of each.
func (s *Sheet) Rows() iter.Seq[int] {
	return func(yield func(int) bool) {
		for line, cells := range s.data() {
			s.line, s.cells, s.failed = line, cells, false
			if len(cells) > len(s.header.cells) {
				s.Fail(codes.RaggedRow, "",
					fmt.Sprintf("the row has %d cells and the header %d", len(cells), len(s.header.cells)),
					"put quotes round any cell that holds the separator, such as a number with a decimal comma")
			} else if s.isTotal() {
				s.Note(model.Info, codes.SkippedRow, "",
					fmt.Sprintf("the row %q is skipped as a sum of the others", cells[0]), "")
			} else if s.isRemark() {
				s.Note(model.Warning, codes.SkippedRow, "",
					fmt.Sprintf("the row holds only %q, and is skipped as a remark", cells[len(cells)-1]),
					"if it is data, fill in its other cells")
			} else if !yield(line) {
				return
			}
		}
		s.line, s.cells = 0, nil
	}
}

// data yields the rows below the header, without empty rows, comments and repeated headers.
func (s *Sheet) data() iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		for line, cells := range s.source.rows {
			aboveData := line <= s.header.line && s.header.line > 0
			if aboveData || !slices.ContainsFunc(cells, hasContent) || slices.Equal(cells, s.header.cells) {
				continue
			}
			if !isComment(cells) && !yield(line, cells) {
				return
			}
		}
	}
}

// isComment tells whether a row that has cells is a comment, or the fence of a Markdown code block.
func isComment(cells []string) bool {
	return strings.HasPrefix(cells[0], "# ") ||
		len(cells) == 1 && (strings.HasPrefix(cells[0], "#") || strings.HasPrefix(cells[0], "```"))
}

// hasContent is false for an empty cell, and for the dashes with which people draw lines.
func hasContent(cell string) bool { return strings.Trim(cell, "-–—=_ ") != "" }

func (s *Sheet) isTotal() bool {
	switch strings.TrimSuffix(strings.ToLower(s.cells[0]), ":") {
	case "total", "totals", "grand total", "sum", "summe", "gesamt", "spolu", "celkom", "celkem":
		return true
	}
	return false
}

// isRemark tells whether the row is a lone piece of prose, such as a source line at the foot.
func (s *Sheet) isRemark() bool {
	last := len(s.cells) - 1
	return len(s.header.cells) > 1 && strings.Contains(s.cells[last], " ") &&
		!strings.ContainsAny(s.cells[last], ",;\t") &&
		!slices.ContainsFunc(s.cells[:last], func(cell string) bool { return cell != "" })
}

// Has tells whether the table has a column.
func (s *Sheet) Has(column string) bool {
	_, ok := s.header.columns[column]
	return ok
}

// Index is the position of a column in the header, or -1.
func (s *Sheet) Index(column string) int {
	if !s.Has(column) {
		return -1
	}
	return s.header.columns[column].index
}

// Text is a cell of the current row; empty if the table has no such column.
func (s *Sheet) Text(column string) string {
	c, ok := s.header.columns[column]
	if !ok || c.index >= len(s.cells) {
		return ""
	}
	return csvtext.Restore(s.cells[c.index])
}

// Blank tells whether a cell is empty, or holds one of the usual signs for "nothing".
func (s *Sheet) Blank(column string) bool {
	switch s.Text(column) {
	case "", "-", "–", "—", "NA", "N/A", "n/a", "NULL", "null", "NaN", "nan", "None":
		return true
	}
	return false
}

// Need fails the row unless the cells are filled, and tells whether they are.
func (s *Sheet) Need(columns ...string) bool {
	for _, column := range columns {
		if s.Text(column) == "" || s.header.columns[column].Quantity != nil && s.Blank(column) {
			s.Fail(codes.MissingValue, column, column+" is "+cmp.Or(s.Text(column), "empty"), "give it a value")
			return false
		}
	}
	return true
}

// Here is a notice that only locates a cell of the current row.
func (s *Sheet) Here(column string) model.Notice {
	return model.Notice{File: s.file, Line: s.line, Field: column, Value: s.Text(column)}
}

// Note adds a notice about the current row, or about the file outside Rows. column may be empty.
func (s *Sheet) Note(severity model.Severity, code model.Code, column, message, remedy string) {
	n := s.Here(column)
	n.Code, n.Severity, n.Message, n.Remedy = code, severity, message, remedy
	s.notices.Add(n)
}

// Fail adds an error, and marks the row as failed.
func (s *Sheet) Fail(code model.Code, column, message, remedy string) {
	s.failed = true
	s.Note(model.Error, code, column, message, remedy)
}

// Reject fails the row because of what a cell holds. why goes on from the cell's value.
func (s *Sheet) Reject(column, why, remedy string) {
	s.Fail(codes.BadValue, column, fmt.Sprintf("%s %q %s", column, s.Text(column), why), remedy)
}

// Failed tells whether the current row has had an error.
func (s *Sheet) Failed() bool { return s.failed }

// Distinct lists the different cells of a column. It moves through the rows without a word about any.
func (s *Sheet) Distinct(column string) (texts []string) {
	seen := map[string]bool{"": true}
	for _, s.cells = range s.data() {
		if text := s.Text(column); !seen[text] {
			seen[text], texts = true, append(texts, text)
		}
	}
	s.cells = nil
	return texts
}

// Header is the header as it is written.
func (s *Sheet) Header() []string { return s.header.cells }

// Cells is a copy of the current row, as long as the header.
func (s *Sheet) Cells() []string {
	cells := make([]string, len(s.header.cells))
	for k := range min(len(cells), len(s.cells)) {
		cells[k] = csvtext.Restore(s.cells[k])
	}
	return cells
}
