package ingest

import (
	"strings"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/ingest/internal/tables"
	"github.com/turnus-planner/turnus/internal/text/codepage"
	"github.com/turnus-planner/turnus/model"
)

// TablePaths names the user's tables. An empty path means that there is no such table.
type TablePaths struct {
	Depots, Chargers, Deadheads, TripEnergy, Vehicles, Tariff string
	Terminals, Locks, Temperature, ObservedTimes              string `json:",omitempty"`
}

// TableFile is one field of a TablePaths, with what a program needs to offer it to users.
type TableFile struct {
	Name string  // the flag, and the key of the scenario file
	Help string  // a line that says what the table holds
	Path *string // the field

	format tables.Format
}

// Files lists every table, given or not, in the order of reading: each may name things in
// those before it.
func (p *TablePaths) Files() []TableFile {
	// A table's flag, its key, its protection from being overwritten, its part in the cache's
	// fingerprint and its reading all follow from its line here.
	return []TableFile{
		{"depots", "depots (default: one at the most central terminal)", &p.Depots, tables.Depots},
		{"chargers", "chargers (default: none)", &p.Chargers, tables.Chargers},
		{"vehicles", "vehicle types, in place of the one bus", &p.Vehicles, tables.Vehicles},
		{"deadheads", "known deadheads, which win over any routing", &p.Deadheads, tables.Deadheads},
		{"trip-energy", "known energy of trips or routes", &p.TripEnergy, tables.TripEnergy},
		{"tariff", "electricity prices, to move charging to the cheapest times", &p.Tariff, tables.Tariff},
		{"terminals", "room at terminals, and where --reduce merges trips", &p.Terminals, tables.Terminals},
		{"locks", "blocks to leave as they are, and connections to make or to avoid", &p.Locks, tables.Locks},
		{"temperature", "of the air in °C, for heating and cooling: a figure, or a table by hour",
			&p.Temperature, tables.Temperatures},
		{"observed-times", "trips as they were seen to run, or TIDES trips_performed",
			&p.ObservedTimes, tables.ObservedTimes},
	}
}

// TableDefaults holds what the tables may leave out.
type TableDefaults struct {
	Vehicle model.Vehicle // fills the blank cells of the vehicles table
	Depots  []model.Depot // stand in when there is no depots table, so that other tables may name them
	// Encoding is the code page of tables that are not UTF-8. Empty to guess it.
	Encoding string
}

// ReadTables reads the user's tables and checks them against the timetable and each other.
// Without a depots table the result holds the default depots. The notices are valid even
// when there is an error.
func ReadTables(
	paths TablePaths, tt *model.Timetable, defaults TableDefaults,
) (*model.Tables, []model.Notice, error) {
	var files []tables.File
	for _, table := range paths.Files() {
		if *table.Path != "" {
			files = append(files, tables.File{Path: *table.Path, Format: table.format})
		}
	}
	if paths.Depots != "" {
		defaults.Depots = nil
	}
	var names strings.Builder
	for _, stop := range tt.Stops {
		names.WriteString(stop.Name + "\n")
	}
	origin, err := tableOrigin(defaults.Encoding, codepage.Hints{Timezone: tt.Timezone, Names: names.String()})
	if err != nil {
		return nil, nil, err
	}
	read, notices, err := tables.Read(files, tt, defaults.Vehicle, defaults.Depots, origin)
	return read, condense(notices), condensed(err)
}

// ReadBlocks reads a blocks.csv, perhaps edited and saved by a spreadsheet. If the file
// holds several kinds of day, it reads the rows of day.
func ReadBlocks(path string, day model.Day) ([]model.GivenBlock, []model.Notice, error) {
	return ReadBlocksIn("", path, day)
}

// ReadBlocksIn is ReadBlocks for a file that is in UTF-8 or else in the named code page.
func ReadBlocksIn(encoding, path string, day model.Day) ([]model.GivenBlock, []model.Notice, error) {
	blocks, notices, err := ReadBlocksWithNight(encoding, path, day)
	for i, b := range blocks {
		blocks[i].Sessions = nil
		for _, s := range b.Sessions {
			if !s.Night {
				blocks[i].Sessions = append(blocks[i].Sessions, s)
			}
		}
	}
	return blocks, notices, err
}

// ReadBlocksWithNight is ReadBlocksIn, but a block's sessions include those of the night.
func ReadBlocksWithNight(encoding, path string, day model.Day) ([]model.GivenBlock, []model.Notice, error) {
	var names strings.Builder
	for _, trip := range day.Trips {
		names.WriteString(trip.ID + " " + trip.Headsign + "\n")
	}
	origin, err := tableOrigin(encoding, codepage.Hints{Names: names.String()})
	if err != nil {
		return nil, nil, err
	}
	blocks, notices, err := tables.ReadBlocks(path, day, origin)
	return blocks, condense(notices), condensed(err)
}

func tableOrigin(encoding string, hints codepage.Hints) (sheet.Origin, error) {
	page, ok := codepage.Named(encoding)
	if !ok {
		return sheet.Origin{}, codepage.Unknown(encoding)
	}
	return sheet.Origin{Page: page, Hints: hints}, nil
}

// ReadSites reads the places at which a design may build chargers. One that has no room has a MaxPlugs of -1.
// encoding is as in TableDefaults.
func ReadSites(
	path string, tt *model.Timetable, depots []model.Depot, encoding string,
) ([]model.Site, []model.Notice, error) {
	origin, err := tableOrigin(encoding, codepage.Hints{Timezone: tt.Timezone})
	if err != nil {
		return nil, nil, err
	}
	sites, notices, err := tables.ReadSites(path, tt, depots, origin)
	return sites, condense(notices), condensed(err)
}
