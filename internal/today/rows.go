package today

import "github.com/turnus-planner/turnus/internal/text/words"

// Row is one measure, as every output names it.
type Row struct {
	Label string
	Value float64
}

// Rows lists the measures for people, in the units that they asked for.
func (m Measures) Rows(u words.Units) []Row {
	rows := []Row{
		{"Buses", float64(m.Buses)},
		{"Most out at once", float64(m.MostOut)},
		{"Hours away from a depot", m.Away.Hours()},
		{"Hours away and not on a trip", m.Idle.Hours()},
		{"Empty running, " + u.LengthUnit(), u.Length(m.Deadhead.Km())},
		{"Line changes", float64(m.LineChanges)},
		{"Short layovers", float64(m.ShortLayovers)},
		{"Charging stops by day", float64(m.Charges)},
	}
	if m.Observed {
		rows = append(rows, Row{"Late starts to expect", m.LateStarts})
	}
	return append(rows, Row{u.CostLabel("Cost to run"), m.Cost})
}
