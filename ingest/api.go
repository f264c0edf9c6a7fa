// Package ingest turns a GTFS feed and the user's tables into the model.
package ingest

import (
	"context"
	"errors"

	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/model"
)

// FeedOptions says which part of a feed to read. The zero value takes every bus route
// on the busiest ordinary weekday.
type FeedOptions struct {
	Date     model.Date // one service day
	From, To model.Date // a range, both ends included; either may be left open
	AllDays  bool       // every date of the calendar
	Routes   []string   // route ids or short names; empty for all bus routes
	// DistanceUnit is the unit of shape_dist_traveled: "m", "km", "mi" or "ft". Empty to infer it.
	DistanceUnit string
}

// ReadFeed reads the bus service of the chosen days.
func ReadFeed(ctx context.Context, feed *gtfs.Feed, opts FeedOptions) (*model.Timetable, []model.Notice, error) {
	return nil, nil, errors.ErrUnsupported
}

// TablePaths names the user's tables. An empty path means that there is no such table.
type TablePaths struct {
	Depots, Chargers, Deadheads, TripEnergy, Vehicles, Tariff string
}

// TableDefaults holds what the tables may leave out.
type TableDefaults struct {
	Vehicle model.Vehicle // fills the blank cells of the vehicles table
	Depots  []model.Depot // stand in when there is no depots table, so that other tables may name them
}

// ReadTables reads the user's tables and checks them against the timetable and each other.
func ReadTables(paths TablePaths, tt *model.Timetable, defaults TableDefaults) (*model.Tables, []model.Notice, error) {
	return nil, nil, errors.ErrUnsupported
}

// ReadBlocks reads a blocks.csv, perhaps edited and saved by a spreadsheet.
func ReadBlocks(path string) ([]model.GivenBlock, []model.Notice, error) {
	return nil, nil, errors.ErrUnsupported
}

// ParseDate reads a date as people type it.
func ParseDate(text string) (model.Date, error) {
	var d model.Date
	err := d.UnmarshalText([]byte(text))
	return d, err
}
