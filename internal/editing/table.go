package editing

import (
	"bytes"
	"encoding/csv"
	"strconv"

	"github.com/turnus-planner/turnus/internal/text/csvtext"
	"github.com/turnus-planner/turnus/model"
)

// Table is the blocks of all days as they stand, as a CSV file that --blocks reads.
func (s *Session) Table() []byte {
	parts := [][]byte{[]byte("block_id,kind,trip_id,start,end,charger_id,plug,night,depot_id,vehicle_id,date\n")}
	rows := map[*model.Step][]byte{}
	for _, d := range s.Days {
		for _, b := range s.Audit(d).Plan.Blocks {
			key := &b.Steps[0]
			if rows[key] = s.rows[key]; rows[key] == nil {
				rows[key] = rowsOf(b, d.Day.Date.String())
			}
			parts = append(parts, rows[key])
		}
	}
	s.rows = rows
	return bytes.Join(parts, nil)
}

func rowsOf(b model.Block, date string) []byte {
	var data bytes.Buffer
	w := csv.NewWriter(&data)
	for _, step := range b.Steps {
		plug, night := "", ""
		if step.Kind == model.StepCharge {
			plug, night = strconv.Itoa(step.Plug), map[bool]string{false: "0", true: "1"}[step.Night]
		} else if step.Kind != model.StepTrip {
			continue
		}
		// A buffer takes everything.
		_ = w.Write([]string{csvtext.ID(b.ID), string(step.Kind), csvtext.ID(step.Trip), step.Start.String(),
			step.End.String(), csvtext.ID(step.Charger), plug, night, csvtext.ID(b.Depot), csvtext.ID(b.Vehicle), date})
	}
	w.Flush()
	return data.Bytes()
}
