package ingest

import (
	"github.com/turnus-planner/turnus/ingest/internal/tables"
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
// Without a depots table the result holds the default depots. The notices are valid even
// when there is an error.
func ReadTables(paths TablePaths, tt *model.Timetable, defaults TableDefaults) (*model.Tables, []model.Notice, error) {
	return tables.Read(tables.Paths(paths), tt, defaults.Vehicle, defaults.Depots)
}

// ReadBlocks reads a blocks.csv, perhaps edited and saved by a spreadsheet. If the file
// holds several kinds of day, it reads the rows of day.
func ReadBlocks(path string, day model.Day) ([]model.GivenBlock, []model.Notice, error) {
	return tables.ReadBlocks(path, day)
}
