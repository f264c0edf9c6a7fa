package workbench

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/turnus-planner/turnus/internal/text/csvtext"
	"github.com/turnus-planner/turnus/internal/text/records"
)

// grid is the cells of a table as text, so that an edit loses nothing, not even a column that turnus does not know.
type grid struct {
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
}

// parseGrid reads a CSV file in UTF-8 with commas, if it has these columns under their own names.
func parseGrid(data []byte, needed ...string) (g grid, ok bool) {
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte(records.Mark)))).ReadAll()
	if err != nil || len(rows) == 0 || !utf8.Valid(data) {
		return g, false
	}
	for _, row := range rows {
		for k := range row {
			row[k] = csvtext.Restore(row[k])
		}
	}
	g = grid{rows[0], rows[1:]}
	return g, !slices.ContainsFunc(needed, func(name string) bool { return !slices.Contains(g.Columns, name) })
}

// widen adds the columns that are missing.
func (g *grid) widen(columns ...string) {
	for _, name := range columns {
		if !slices.Contains(g.Columns, name) {
			g.Columns = append(g.Columns, name)
		}
	}
	for k, row := range g.Rows {
		g.Rows[k] = append(row, make([]string, max(len(g.Columns)-len(row), 0))...)
	}
}

func (g *grid) cell(row []string, column string) string {
	if k := slices.Index(g.Columns, column); k >= 0 {
		return strings.TrimSpace(row[k])
	}
	return ""
}

// add appends a row of these columns and cells in turn.
func (g *grid) add(pairs ...string) {
	g.Rows = append(g.Rows, make([]string, len(g.Columns)))
	for pair := range slices.Chunk(pairs, 2) {
		if !slices.Contains(g.Columns, pair[0]) {
			g.widen(pair[0])
		}
		g.Rows[len(g.Rows)-1][slices.Index(g.Columns, pair[0])] = pair[1]
	}
}

var signedFigure = regexp.MustCompile(`^[-+]\d*\.?\d+$`)

// csv is nil for a table without rows.
func (g grid) csv() []byte {
	if len(g.Rows) == 0 {
		return nil
	}
	var data bytes.Buffer
	w := csv.NewWriter(&data)
	for _, row := range append([][]string{g.Columns}, g.Rows...) {
		row = slices.Clone(row)
		for k, cell := range row {
			if !signedFigure.MatchString(cell) {
				row[k] = csvtext.Text(cell)
			}
		}
		_ = w.Write(row) // a buffer takes everything
	}
	w.Flush()
	return data.Bytes()
}
