package lp

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
)

// WriteMPS writes the model in free MPS format. It does not need HiGHS.
func (m *Model) WriteMPS(to io.Writer, name string) error {
	w := bufio.NewWriter(to)
	rows := make([]string, len(m.rows))
	// CBC takes FREE after the name as the sign that fields are not in fixed positions.
	fmt.Fprintf(w, "NAME %s FREE\nROWS\n N cost\n", name)
	for i, r := range m.rows {
		rows[i] = cmp.Or(r.Name, "r"+strconv.Itoa(i))
		kind, _ := r.sense()
		fmt.Fprintf(w, " %c %s\n", kind, rows[i])
	}

	w.WriteString("COLUMNS\n")
	columns, packed, integer := make([]string, len(m.columns)), m.byColumn(), false
	for i, c := range m.columns {
		columns[i] = cmp.Or(c.Name, "c"+strconv.Itoa(i))
		if c.Integer != integer {
			integer = c.Integer
			writeMarker(w, integer)
		}
		from, to := packed.span(i)
		if c.Cost != 0 || from == to {
			fmt.Fprintf(w, " %s cost %g\n", columns[i], c.Cost)
		}
		for k := from; k < to; k++ {
			fmt.Fprintf(w, " %s %s %g\n", columns[i], rows[packed.Index[k]], packed.Value[k])
		}
	}
	if integer {
		writeMarker(w, false)
	}

	w.WriteString("RHS\n")
	for i, r := range m.rows {
		if _, side := r.sense(); side != 0 {
			fmt.Fprintf(w, " rhs %s %g\n", rows[i], side)
		}
	}
	w.WriteString("RANGES\n")
	for i, r := range m.rows {
		if -Inf < r.Lower && r.Lower < r.Upper && r.Upper < Inf {
			fmt.Fprintf(w, " range %s %g\n", rows[i], r.Upper-r.Lower)
		}
	}
	w.WriteString("BOUNDS\n")
	for i, c := range m.columns {
		writeBounds(w, columns[i], c)
	}
	w.WriteString("ENDATA\n")
	return w.Flush()
}

// sense gives the row's MPS type and right-hand side.
func (r Row) sense() (kind byte, side float64) {
	switch {
	case r.Lower == r.Upper:
		return 'E', r.Lower
	case r.Lower > -Inf:
		return 'G', r.Lower
	case r.Upper < Inf:
		return 'L', r.Upper
	}
	return 'N', 0
}

func writeMarker(w *bufio.Writer, integer bool) {
	if integer {
		w.WriteString(" marker 'MARKER' 'INTORG'\n")
	} else {
		w.WriteString(" marker 'MARKER' 'INTEND'\n")
	}
}

func writeBounds(w *bufio.Writer, name string, c Column) {
	if c.Lower <= -Inf {
		fmt.Fprintf(w, " MI bound %s\n", name)
	} else if c.Lower != 0 {
		fmt.Fprintf(w, " LO bound %s %g\n", name, c.Lower)
	}
	if c.Upper < Inf {
		fmt.Fprintf(w, " UP bound %s %g\n", name, c.Upper)
	} else if c.Integer { // some readers take an integer without bounds for a binary
		fmt.Fprintf(w, " PL bound %s\n", name)
	}
}
