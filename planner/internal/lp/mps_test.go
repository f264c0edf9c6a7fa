package lp

import (
	"strings"
	"testing"
)

func TestWriteMPS(t *testing.T) {
	var m Model
	x := m.AddColumn(Column{Name: "x", Cost: 2, Upper: Inf, Integer: true})
	y := m.AddColumn(Column{Lower: -Inf, Upper: 4})
	m.AddRow(Row{Name: "band", Lower: 1, Upper: 3, Terms: []Term{{y, -1}, {x, 0.5}, {x, 1}}})
	m.AddRow(Row{Lower: -Inf, Terms: []Term{{y, 1}}})
	const want = `NAME tiny FREE
ROWS
 N cost
 G band
 L r1
COLUMNS
 marker 'MARKER' 'INTORG'
 x cost 2
 x band 1.5
 marker 'MARKER' 'INTEND'
 c1 band -1
 c1 r1 1
RHS
 rhs band 1
RANGES
 range band 2
BOUNDS
 PL bound x
 MI bound c1
 UP bound c1 4
ENDATA
`
	var got strings.Builder
	if err := m.WriteMPS(&got, "tiny"); err != nil || got.String() != want {
		t.Errorf("got %v\n%s", err, got.String())
	}
}
