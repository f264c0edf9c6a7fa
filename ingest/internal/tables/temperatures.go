package tables

import (
	"fmt"
	"maps"
	"slices"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/model"
)

// Temperatures is the format of the air's temperature by hour.
var Temperatures = Format{"temperature", temperatureColumns, (*reader).readTemperatures}

func celsius() *sheet.Quantity {
	return &sheet.Quantity{Unit: "°C", Min: ranges.Temperature.Least, Max: ranges.Temperature.Most,
		Units: units{"c": 1, "celsius": 1, "degc": 1, "degreesc": 1}}
}

// airColumns take a temperature on either scale.
func airColumns() []sheet.Column {
	fahrenheit := &sheet.Quantity{Unit: "°F", Min: -94, Max: 140, Units: units{"f": 1, "fahrenheit": 1, "degf": 1}}
	return []sheet.Column{
		{Name: "temperature_c", Synonyms: "temperature temp celsius airtemperature teplota temperatur",
			Quantity: celsius()},
		{Name: "temperature_f", Synonyms: "tempf fahrenheit airtemperaturef", Quantity: fahrenheit},
	}
}

func readAir(s *sheet.Sheet) (celsius float64, ok bool) {
	if f, ok := s.Number("temperature_f"); ok && s.Blank("temperature_c") {
		return (f - 32) / 1.8, true
	}
	return s.Number("temperature_c")
}

func temperatureColumns() []sheet.Column {
	return append(airColumns(), sheet.Column{Name: "hour", Synonyms: "time start from hodina stunde uhrzeit",
		Required: true})
}

// readTemperatures fills the hours that have no row by a straight line between their neighbours on the clock.
func (r *reader) readTemperatures(s *sheet.Sheet) {
	if !s.Has("temperature_c") && !s.Has("temperature_f") {
		s.FailColumns("temperature_c", "add it, or temperature_f")
		return
	}
	const hours = len(model.Temperatures{})
	given, lines := map[int]float64{}, map[int]int{}
	for line := range s.Rows() {
		at, isTime := sheet.ParseClock(s.Text("hour"))
		air, ok := readAir(s)
		switch hour := int(at.OnClock() / model.Hour); {
		case s.Failed() || !s.Need("hour"):
		case !isTime || at < 0 || at > 2*model.FullDay || at%model.Hour != 0:
			s.Reject("hour", "is not the start of an hour", "write 6 or 06:00")
		case !ok:
			s.Fail(codes.MissingValue, "temperature_c", "the temperature is empty",
				"give it a value, or remove the row")
		case lines[hour] > 0 && given[hour] != air && at < model.FullDay:
			s.Fail(codes.DuplicateID, "hour", fmt.Sprintf("hour %d is also on line %d, with another temperature", hour,
				lines[hour]), "give one day's temperatures")
		case lines[hour] == 0:
			given[hour], lines[hour] = air, line
		}
	}
	if r.needRows(s, len(given), "the table has no temperature", "add a row for each hour"); len(given) == 0 {
		return
	}
	r.out.Temperatures = new(model.Temperatures)
	known := slices.Sorted(maps.Keys(given))
	for k, from := range known {
		until := known[(k+1)%len(known)]
		span := (until-from+hours-1)%hours + 1
		for step := range span {
			r.out.Temperatures[(from+step)%hours] = given[from] + (given[until]-given[from])*float64(step)/float64(span)
		}
	}
	if len(given) < hours {
		s.Note(model.Info, codes.AssumedValue, "hour",
			fmt.Sprintf("%d hours have no row, and get a temperature between those before and after", hours-len(given)),
			"")
	}
}
