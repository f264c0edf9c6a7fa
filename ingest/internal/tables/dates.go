package tables

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/text/dates"
	"github.com/turnus-planner/turnus/model"
)

// firstOf1970 is that day as a spreadsheet counts them, and lastSerial the last that is taken for such a count.
const firstOf1970, lastSerial = 25569, 80_000

// dateReader reads the dates and times of a table of observations.
type dateReader struct {
	*sheet.Sheet
	zone  *time.Location
	order dates.Order
	known map[string]model.Date
}

// newDateReader looks through a column for whether 3/10/2021 has its day or its month first. If no date settles
// that, it takes the reading by which they lie closer together.
func newDateReader(s *sheet.Sheet, column, timezone string) *dateReader {
	r := &dateReader{Sheet: s, zone: time.UTC, known: map[string]model.Date{}}
	if zone, err := time.LoadLocation(timezone); err == nil {
		r.zone = zone
	}
	texts := s.Distinct(column)
	shortest := model.Date(math.MaxInt32)
	for _, order := range []dates.Order{dates.DayFirst, dates.MonthFirst} {
		first, last := model.Date(math.MaxInt32), model.Date(0)
		for _, text := range texts {
			day, _, _ := strings.Cut(text, " ")
			if date, err := dates.Parse(day, order); err == nil {
				first, last = min(first, date), max(last, date)
			} else if _, other := dates.Parse(day, dates.Unknown); other == nil {
				first, last = 0, math.MaxInt32 // it can only be read the other way
			}
		}
		if span := last - first; span < shortest {
			r.order, shortest = order, span
		}
	}
	return r
}

// parse also reads a spreadsheet's count of days, and passes over a time of midnight.
func (r *dateReader) parse(text string) (model.Date, error) {
	if date, ok := r.known[text]; ok {
		return date, nil
	}
	date, err := dates.Parse(text, r.order)
	if serial, notWhole := strconv.Atoi(text); notWhole == nil && serial > firstOf1970 && serial < lastSerial {
		date, err = model.Date(serial-firstOf1970), nil
	} else if day, clock, _ := strings.Cut(text, " "); err != nil && strings.Trim(clock, "0:") == "" {
		date, err = dates.Parse(day, r.order)
	}
	if err == nil {
		r.known[text] = date
	}
	return date, err
}

// date reads a cell, and fails the row if it is no date.
func (r *dateReader) date(column string) model.Date {
	date, err := r.parse(r.Text(column))
	if bad, ok := errors.AsType[*model.InputError](err); ok {
		n := bad.Notices[0]
		r.Fail(n.Code, column, column+" "+n.Message, n.Remedy)
	}
	return date
}

// time reads a time of a service day, or a date with a time and perhaps a zone, and fails the row if it is neither.
func (r *dateReader) time(column string, day model.Date) model.Seconds {
	text := r.Text(column)
	if at, ok := sheet.ParseClock(text); ok {
		return at
	}
	moment, ok := r.moment(text)
	if !ok {
		r.Reject(column, "is not a time", "write it as 06:05:00, or as 2021-03-10T06:05:00 with or without a zone")
		return 0
	}
	// GTFS counts from twelve hours before noon, which is not midnight on a day when the clocks change.
	y, m, d := day.Time().Date()
	noon := time.Date(y, m, d, 12, 0, 0, 0, r.zone)
	return model.Seconds(moment.Sub(noon).Round(time.Second)/time.Second) + 12*model.Hour
}

func (r *dateReader) moment(text string) (time.Time, bool) {
	joined := strings.Replace(strings.Replace(text, " UTC", "Z", 1), " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05Z07",
		"2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", "2006-01-02T15:04"} {
		if t, err := time.ParseInLocation(layout, joined, r.zone); err == nil {
			return t, true
		}
	}
	local := func(date model.Date, at model.Seconds) time.Time {
		y, m, d := date.Time().Date()
		return time.Date(y, m, d, 0, 0, int(at), 0, r.zone)
	}
	const firstUnix, lastUnix = 1e9, 4e9 // 2001 to 2096
	switch x, err := strconv.ParseFloat(text, 64); {
	case err == nil && x > firstUnix && x < lastUnix:
		return time.Unix(int64(x), 0), true
	case err == nil && x > firstOf1970 && x < lastSerial:
		whole, part := math.Modf(x)
		return local(model.Date(whole-firstOf1970), model.Seconds(math.Round(part*float64(model.FullDay)))), true
	}
	day, clock, _ := strings.Cut(text, " ")
	date, err := r.parse(day)
	at, ok := sheet.ParseClock(clock)
	return local(date, at), ok && err == nil
}
