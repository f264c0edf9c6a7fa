// Package tables reads the user's depots, chargers, deadheads, trip energies, vehicles, tariff,
// terminals, locks, temperatures and observed trips. Files and a timetable go in; model.Tables, whose ids all resolve,
// come out.
package tables

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/suggest"
	"github.com/turnus-planner/turnus/model"
)

// maxSites limits the rows of the depots, chargers and vehicles tables.
const maxSites = 5000

// Format is how one kind of table is read.
type Format struct {
	name    string // in messages
	columns func() []sheet.Column
	read    func(*reader, *sheet.Sheet)
}

// The formats. A further one may stand beside its reader.
var (
	Depots     = Format{"depots", depotColumns, (*reader).readDepots}
	Chargers   = Format{"chargers", chargerColumns, (*reader).readChargers}
	Vehicles   = Format{"vehicles", vehicleColumns, (*reader).readVehicles}
	Deadheads  = Format{"deadheads", deadheadColumns, (*reader).readDeadheads}
	TripEnergy = Format{"trip energy", energyColumns, (*reader).readEnergy}
	Tariff     = Format{"tariff", tariffColumns, (*reader).readTariff}
)

// File is a table to read.
type File struct {
	Path string
	Format
}

type reader struct {
	timetable *model.Timetable
	standard  model.Vehicle
	notices   model.Notices
	out       model.Tables

	places   *places
	routes   *names
	chargers *names
	vehicles *names
	// later holds the checks that wait for tables which are read afterwards.
	later []func()
}

// Read reads the tables in order. standard fills the blank cells of the vehicles table, and
// assumed are the depots when there is no table of them.
func Read(
	files []File, tt *model.Timetable, standard model.Vehicle, assumed []model.Depot, origin sheet.Origin,
) (*model.Tables, []model.Notice, error) {
	r := &reader{timetable: tt, standard: standard, places: newPlaces(tt), routes: routeNames(tt),
		chargers: newNames("charger", codes.UnknownCharger), vehicles: newNames("vehicle type", codes.UnknownVehicle)}
	for _, depot := range assumed {
		r.places.add(place{id: depot.ID, name: depot.Name, point: depot.Point, kind: model.PlaceDepot})
	}
	r.out.Depots = assumed
	for _, file := range files {
		if s := sheet.Open(file.Path, file.name, file.columns(), origin, &r.notices); s != nil {
			file.read(r, s)
		}
		// The next tables name things in this one, so their errors would only be echoes.
		if err := r.notices.Err(); err != nil {
			return nil, r.notices.List(), err
		}
	}
	for _, check := range r.later {
		check()
	}
	if err := r.notices.Err(); err != nil {
		return nil, r.notices.List(), err
	}
	tables := r.out
	return &tables, r.notices.List(), nil
}

// row is what a line of a table becomes.
type row interface {
	model.Depot | model.Charger | model.Vehicle | model.DeadheadRow | model.EnergyRow | model.Terminal |
		model.PeripheralStop | model.Watts
}

// firstRows remembers the first row with each key, to catch duplicates.
type firstRows[K string | [2]string, V row] map[K]firstRow[V]

type firstRow[V row] struct {
	line  int
	value V
}

// isNew tells whether no earlier row had the key. An exact repeat is harmless, but of two
// rows that differ nobody can say which is meant.
func (seen firstRows[K, V]) isNew(s *sheet.Sheet, line int, key K, value V) bool {
	first, ok := seen[key]
	switch {
	case !ok:
		seen[key] = firstRow[V]{line, value}
	case reflect.DeepEqual(first.value, value):
		s.Note(model.Warning, codes.DuplicateID, "",
			fmt.Sprintf("%q repeats line %d and counts once", key, first.line), "remove the row, or give it its own id")
	default:
		s.Fail(codes.DuplicateID, "", fmt.Sprintf("%q is also on line %d, with other values", key, first.line),
			"keep one row, or give each its own id")
	}
	return !ok
}

// rowID is a row's id: that in the column, or else its name, or else one made from its number.
func rowID(s *sheet.Sheet, column, kind string, number int) string {
	id := s.Text(column)
	if id != "" {
		return id
	}
	if id = s.Text("name"); id == "" {
		id = fmt.Sprintf("%s-%d", kind, number)
	}
	message := fmt.Sprintf("the row has no %s and is called %q", column, id)
	if !s.Has(column) {
		message = fmt.Sprintf("there is no column %s, so each row goes by its name, or else as %s-1, %[2]s-2 and so on",
			column, kind)
	}
	s.Note(model.Info, codes.AssumedValue, column, message, "")
	return id
}

// tooMany refuses a table of sites or vehicles that has passed the limit.
func tooMany(s *sheet.Sheet, rows int) bool {
	if rows > maxSites {
		s.Fail(codes.OverLimit, "", fmt.Sprintf("the table has more than the limit of %d rows", maxSites),
			"keep only the rows that the plan needs")
	}
	return rows > maxSites
}

// needRows refuses a table in which no row gave anything, unless its rows have had errors.
func (r *reader) needRows(s *sheet.Sheet, found int, message, remedy string) {
	if found == 0 && r.notices.Err() == nil {
		s.Fail(codes.EmptyTable, "", message, remedy)
	}
}

// readYesOrNo reads a cell that may be empty. otherwise goes on from "write one of those, or".
func readYesOrNo(s *sheet.Sheet, column, otherwise string) (yes, given bool) {
	if s.Text(column) == "" {
		return false, false
	}
	word := suggest.Fold(s.Text(column))
	// A spreadsheet writes its truth values in the user's language.
	yes = slices.Contains([]string{"yes", "y", "x", "true", "1", "ano", "pravda", "ja", "wahr"}, word)
	given = yes || slices.Contains([]string{"no", "n", "false", "0", "nie", "ne", "nepravda", "nein", "falsch"}, word)
	if !given {
		s.Reject(column, "is neither yes nor no", "write one of those, or "+otherwise)
	}
	return yes, given
}

func readStatus(s *sheet.Sheet) model.Status {
	switch yes, given := readYesOrNo(s, "exists", "leave it empty"); {
	case yes:
		return model.Existing
	case given:
		return model.Proposed
	}
	return ""
}
