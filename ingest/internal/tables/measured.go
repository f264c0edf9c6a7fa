package tables

import (
	"math"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
)

func measuredColumns() []sheet.Column {
	height := &sheet.Quantity{Unit: "m", Usual: 999, Min: -20_000, Max: 20_000, Units: units{
		"m": 1, "metres": 1, "meters": 1, "ft": geo.MetresPerFoot, "feet": geo.MetresPerFoot}}
	return append(airColumns(), []sheet.Column{
		{Name: "kwh", Synonyms: "* energy energyused consumed energia energie",
			Quantity: energy().Within(-1000, 10_000)},
		{Name: "date", Synonyms: "servicedate day datum"},
		{Name: "trip_id", Synonyms: "trip tripidscheduled spoj fahrt"},
		{Name: "route_id", Synonyms: "route routeshortname line linka linie"},
		{Name: "vehicle_id", Synonyms: "vehicle vehicletype vehicletypeid bustype type model"},
		{Name: "km", Synonyms: "* distance length vzdialenost strecke", Quantity: distance().Within(0, 2000)},
		{Name: "minutes", Synonyms: "* duration time runtime cas dauer", Quantity: duration().Within(0, 2880)},
		{Name: "climb_m", Synonyms: "climb ascent gain elevationgain", Quantity: height},
		{Name: "descent_m", Synonyms: "descent loss drop elevationloss", Quantity: height},
	}...)
}

// Measured is a table of trips with their energy, or of trips that want one.
type Measured struct {
	Trips  []model.MeasuredTrip
	Header []string
	Rows   [][]string // as they are written, by trip
	// EnergyColumn is the index of kwh in the header, or -1.
	EnergyColumn int
}

// ReadMeasured reads such a table. Given a timetable, it spells each trip's id as that does.
func ReadMeasured(
	path string, needsEnergy bool, tt *model.Timetable, origin sheet.Origin,
) (Measured, []model.Notice, error) {
	var r reader
	s := sheet.Open(path, "measured trips", measuredColumns(), origin, &r.notices)
	switch {
	case s == nil:
	case needsEnergy && !s.Has("kwh"):
		s.FailColumns("kwh", "add the energy that each trip took from the battery")
	case tt == nil && (!s.Has("km") || !s.Has("minutes")):
		s.FailColumns("km, or minutes", "add both, or give --feed and a column trip_id")
	case !s.Has("trip_id") && (!s.Has("km") || !s.Has("minutes")):
		s.FailColumns("trip_id", "add it, or km and minutes")
	default:
		m := readMeasured(s, tt)
		r.needRows(s, len(m.Trips), "the table has no trip", "add a row for each")
		return m, r.notices.List(), r.notices.Err()
	}
	return Measured{}, r.notices.List(), r.notices.Err()
}

func readMeasured(s *sheet.Sheet, tt *model.Timetable) Measured {
	m, clock := Measured{Header: s.Header(), EnergyColumn: s.Index("kwh")}, newDateReader(s, "date", "")
	var planned *names
	if tt != nil {
		planned = tripNames(tt)
	}
	orNaN := func(x float64, ok bool) float64 {
		if !ok {
			return math.NaN()
		}
		return x
	}
	for line := range s.Rows() {
		t := model.MeasuredTrip{Line: line, Trip: s.Text("trip_id"), Route: s.Text("route_id"),
			Vehicle: s.Text("vehicle_id"),
			Km:      orNaN(s.Number("km")), Minutes: orNaN(s.Number("minutes")), KWh: orNaN(s.Number("kwh")),
			Climb: orNaN(s.Number("climb_m")), Celsius: orNaN(readAir(s)),
			Descent: math.Abs(orNaN(s.Number("descent_m"))), // which some write with a minus
		}
		if t.Climb < 0 {
			s.Reject("climb_m", "is below zero", "give all the metres uphill here, and those downhill in descent_m")
		}
		if !s.Blank("date") {
			t.Date = clock.date("date")
		}
		if planned != nil {
			if found := planned.find(t.Trip); found != nil {
				t.Trip = found[0]
			}
		}
		m.Trips, m.Rows = append(m.Trips, t), append(m.Rows, s.Cells())
	}
	return m
}
