package table

import (
	"encoding/csv"
	"io"

	"github.com/turnus-planner/turnus/internal/text/csvtext"
)

// WriteCSV writes the table with a header, guarding text that looks like a formula.
func (t Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	record := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		record[i] = csvtext.ID(c.Name)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for row := range t.Rows {
		for i, c := range t.Columns {
			record[i] = c.Format(row)
			switch c.Kind {
			case KindID:
				record[i] = csvtext.ID(record[i])
			case KindText:
				record[i] = csvtext.Text(record[i])
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// GuardedID finds an id that WriteCSV does not write as it is, if there is one.
func (t Table) GuardedID() (column, id string, found bool) {
	for _, c := range t.Columns {
		if c.Kind != KindID {
			continue
		}
		for row := range t.Rows {
			if id := c.Text(row); csvtext.ID(id) != id {
				return c.Name, id, true
			}
		}
	}
	return "", "", false
}
