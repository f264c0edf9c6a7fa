package ingest

import (
	"github.com/turnus-planner/turnus/ingest/internal/tables"
	"github.com/turnus-planner/turnus/internal/text/codepage"
	"github.com/turnus-planner/turnus/model"
)

// MeasuredTable is a table of trips with their energy, or of trips that want one.
type MeasuredTable struct {
	Trips  []model.MeasuredTrip
	Header []string
	Rows   [][]string // as they are written, by trip
	// EnergyColumn is the index of kwh in the header, or -1.
	EnergyColumn int
}

// ReadMeasured reads such a table. With a timetable, which may be nil, a row may name its trip in place of giving
// its length and time. encoding is as in TableDefaults.
func ReadMeasured(
	path string, needsEnergy bool, tt *model.Timetable, encoding string,
) (MeasuredTable, []model.Notice, error) {
	origin, err := tableOrigin(encoding, codepage.Hints{})
	if err != nil {
		return MeasuredTable{}, nil, err
	}
	table, notices, err := tables.ReadMeasured(path, needsEnergy, tt, origin)
	return MeasuredTable(table), condense(notices), condensed(err)
}
