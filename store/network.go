package store

import (
	"context"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Network is the result of working out the deadheads.
type Network struct {
	Deadheads *model.Matrix
	Patterns  []model.Pattern // the timetable's, some of them routed
	Paths     []byte          // the deadheads' lines, packed by package network
	Notices   []model.Notice
}

// PutNetwork stores the network of a timetable and makes it the current one.
func (s *Store) PutNetwork(ctx context.Context, fingerprint string, tt *model.Timetable, n Network) (Result, error) {
	changed := func(i int) bool {
		was, is := tt.Patterns[i], n.Patterns[i]
		return was.Length != is.Length || was.Source != is.Source || was.Shaped != is.Shaped || was.Hills != is.Hills ||
			!slices.Equal(was.Line, is.Line) || !slices.Equal(was.Stops, is.Stops)
	}
	origins := make([]matrixRow, len(n.Deadheads.Places()))
	for i := range origins {
		origins[i].from = i
	}
	return s.put(ctx, StageNetwork, fingerprint, func(w *writer) {
		notices.write(w, n.Notices)
		w.attach(n.Paths)
		patterns.write(w, numberPatterns(n.Patterns, changed))
		places.write(w, n.Deadheads.Places())
		matrixRows(n.Deadheads).write(w, origins)
	})
}

// Network reads the stored network of a timetable.
func (s *Store) Network(id Result, tt *model.Timetable) (Network, error) {
	r := &reader{db: s.db, result: id}
	n := Network{model.NewMatrix(places.read(r)), slices.Clone(tt.Patterns), r.attachment(), notices.read(r)}
	for _, p := range patterns.read(r) {
		r.require(0 <= p.index && p.index < len(n.Patterns), "the network has an unknown pattern")
		if r.err == nil {
			n.Patterns[p.index] = p.Pattern
		}
	}
	size := len(n.Deadheads.Places())
	rows := matrixRows(n.Deadheads).read(r)
	r.require(size > 0 && len(rows) == size, "deadheads are missing")
	for i, row := range rows {
		r.require(row.from == i && row.filled == size, "deadheads are missing")
	}
	return n, s.explain(r.err)
}

// matrixRow stands for the deadheads from one place. They stay in the matrix, which is large.
type matrixRow struct{ from, filled int }

func matrixRows(m *model.Matrix) table[matrixRow] {
	size := len(m.Places())
	return table[matrixRow]{name: "deadhead_row", columns: "origin, cells, hills", fields: func(row *matrixRow) []any {
		get := func(to int) model.Deadhead { return m.At(row.from, to) }
		add := func(d model.Deadhead) {
			if 0 <= row.from && row.from < size && row.filled < size {
				m.Set(row.from, row.filled, d)
			}
			row.filled++
		}
		return []any{&row.from, cellsColumn{size, get, add}, rowHillsColumn{m, &row.from}}
	}}
}

var places = table[model.Place]{
	name: "place", columns: "place_id, name, kind, parent, lat, lon",
	fields: func(p *model.Place) []any {
		return []any{&p.ID, &p.Name, &p.Kind, &p.Parent, &p.Point.Lat, &p.Point.Lon}
	},
}
