package ingest

import (
	"errors"

	"github.com/turnus-planner/turnus/model"
)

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
func ReadBlocks(path string, date model.Date) ([]model.GivenBlock, []model.Notice, error) {
	return nil, nil, errors.ErrUnsupported
}
