package ingest

import (
	"github.com/turnus-planner/turnus/internal/text/dates"
	"github.com/turnus-planner/turnus/model"
)

// ParseDate reads a date as people type it: 2021-03-10, 20210310, 10.3.2021 or 10 March 2021.
// It reads 25/03/2021 too, but refuses 03/10/2021, which is two different days to different people.
func ParseDate(text string) (model.Date, error) { return dates.Parse(text, dates.Unknown) }
