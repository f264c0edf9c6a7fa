// Package writeback writes the plans into a copy of the source feed.
package writeback

import (
	"context"
	"errors"
	"io"

	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/model"
)

// Input is a feed and the plans made from it.
type Input struct {
	Feed      *gtfs.Feed
	Timetable *model.Timetable
	Plans     []*model.Plan // one for each of Timetable.Days, with final block ids; nil for a day without
	Depots    []model.Depot
	Chargers  []model.Charger
	// NoTransfers leaves out the rows of type 5 that tell riders to leave the bus.
	NoTransfers bool
}

// Result is what Write made beside the archive.
type Result struct {
	NewIDs  []NewID
	TODS    []File // the supplement files, which apply to the written feed
	Notices []model.Notice
}

// NewID is a trip or a service that the source feed does not have.
type NewID struct {
	Kind   string // "run" (from frequencies.txt), "trip" (a split trip) or "service"
	ID     string
	Source string       // the trip or service that it was made from
	Dates  []model.Date // when it runs; empty if on all the dates of its source
}

// File is a small text file.
type File struct {
	Name string
	Data []byte
}

// Write writes the feed with the plans' blocks to w, as a zip archive.
func Write(ctx context.Context, w io.Writer, in Input) (*Result, error) {
	return nil, errors.ErrUnsupported
}
