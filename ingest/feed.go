// Package ingest turns a GTFS feed into a model.Timetable, and the user's tables into
// model.Tables. What it repairs or leaves out it reports as notices; what it cannot use
// it refuses with a *model.InputError.
package ingest

import (
	"context"
	"fmt"

	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/internal/calendar"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/model"
)

// FeedOptions says which part of a feed to read. The zero value takes every bus route
// on the busiest ordinary weekday.
type FeedOptions struct {
	Date     model.Date // one service day
	From, To model.Date // a range, both ends included; either may be left open
	AllDays  bool       // every date of the calendar
	Routes   []string   // route ids or short names; empty for all bus routes
	// Agencies holds ids or names, and RouteTypes numbers, ranges such as "700-799", or "bus",
	// "trolleybus" and "coach". A route is planned if it fits each list that is not empty.
	Agencies   []string `json:",omitempty"`
	RouteTypes []string `json:",omitempty"`
	// LeaveOut names kinds of trip that are not planned: "on-demand", "garage-runs" and "duplicates".
	LeaveOut []string `json:",omitempty"`
	// DistanceUnit is the unit of shape_dist_traveled: "m", "km", "mi" or "ft". Empty to infer it.
	DistanceUnit string
	// Encoding is the code page of text that is not UTF-8, such as "windows-1251". Empty to guess it.
	Encoding string `json:",omitempty"`
}

func (o FeedOptions) manyDays() bool { return o.AllDays || o.From != 0 || o.To != 0 }

// someRoutes tells whether only some of the bus routes are asked for.
func (o FeedOptions) someRoutes() bool { return len(o.Routes)+len(o.Agencies)+len(o.RouteTypes) > 0 }

func (o FeedOptions) check() error {
	refuse := func(message, remedy string) error {
		return model.Refuse(model.Notice{Code: codes.BadOption, Message: message, Remedy: remedy})
	}
	switch {
	case o.Date != 0 && o.manyDays():
		return refuse("both one date and several days were asked for", "give --date, or else a range or --all-days")
	case o.To != 0 && o.To < o.From:
		return refuse(fmt.Sprintf("the range of dates ends on %s, before it starts on %s", o.To, o.From),
			"swap the two")
	case o.DistanceUnit != "" && !ranges.DistanceUnits.Contains(o.DistanceUnit):
		return refuse(fmt.Sprintf("%q is not a unit of distance", o.DistanceUnit), "use "+ranges.DistanceUnits.String())
	}
	for _, kind := range o.LeaveOut {
		if !ranges.TripKinds.Contains(kind) {
			return refuse(fmt.Sprintf("%q is no kind of trip to leave out", kind), "use "+ranges.TripKinds.String())
		}
	}
	return nil
}

// feedReader holds what has been read so far.
type feedReader struct {
	ctx     context.Context
	feed    *gtfs.Feed
	opts    FeedOptions
	notices model.Notices
	causes  causes // of the current step
	out     model.Timetable

	agencies        []feedAgency
	stops           []feedStop
	stopIndex       map[string]int32
	lastStop        int32        // the latest that findStop found
	centre          *model.Point // of the stops, once it is needed
	routes          map[string]*feedRoute
	calendar        calendar.Calendar
	trips           []*feedTrip // in the order of trips.txt
	tripByID        map[string]*feedTrip
	dates           []model.Date
	shapes          map[string]*feedShape
	evidence        []lengthEvidence                  // one for each of out.Patterns
	wrongUnit       bool                              // the unit that was given has had a warning
	copies          map[*feedTrip]map[model.Date]bool // the dates on which a trip is a duplicate
	unknownStops    []*unknownStop
	unknownStopByID map[string]*unknownStop
}

// ReadFeed reads the bus service of the chosen days. Dates that run the same trips make
// one model.Day, and the days with most dates come first. The notices are valid even
// when there is an error, which they may explain.
func ReadFeed(ctx context.Context, feed *gtfs.Feed, opts FeedOptions) (*model.Timetable, []model.Notice, error) {
	r := &feedReader{ctx: ctx, feed: feed, opts: opts}
	// The dates are chosen before the two long files are read, so that only the rows of
	// trips that run on them are kept.
	steps := append(r.serviceSteps(),
		r.chooseDates, r.wantNextDayTrips, r.readStopTimes, r.readShapes, r.assignPatterns, r.measurePatterns,
		r.sortOutTrips, r.checkSpeeds, r.fitDwells, r.makeDays, r.readLinks, r.dropPartialCopies)
	for _, step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		err := step()
		r.flushCauses()
		if err != nil {
			return nil, condense(r.notices.List()), condensed(err)
		}
	}
	r.out.Encoding = r.feed.Encoding()
	timetable := r.out // a copy, so that the reader's memory can be freed
	return &timetable, condense(r.notices.List()), nil
}

// serviceSteps read which trips run on which dates.
func (r *feedReader) serviceSteps() []func() error {
	decode := func() (err error) {
		if r.opts.Encoding != "" {
			r.feed, err = r.feed.WithEncoding(r.opts.Encoding)
		}
		return err
	}
	return []func() error{decode, r.opts.check, r.readAgencies, r.readRoutes, r.readStops, r.readCalendar, r.readTrips,
		r.readFrequencies}
}

// TripsByDate counts the trips of the chosen routes on every date that has any, whatever dates the options name. It
// reads no stop times, so it includes trips that ReadFeed may have to leave out.
func TripsByDate(ctx context.Context, feed *gtfs.Feed, opts FeedOptions) (map[model.Date]int, error) {
	r := &feedReader{ctx: ctx, feed: feed, opts: opts}
	for _, step := range r.serviceSteps() {
		if err := step(); err != nil {
			return nil, condensed(err)
		}
	}
	daily, trips := r.dailyTrips(func(*feedTrip) bool { return true }), map[model.Date]int{}
	for _, date := range daily.Dates(calendar.First, calendar.Last) {
		trips[date] = daily.Trips(date)
	}
	return trips, nil
}

func (r *feedReader) table(name string, required ...string) (*gtfs.Table, error) {
	return r.feed.Table(r.ctx, name, &r.notices, required...)
}

func (r *feedReader) readCalendar() (err error) {
	r.calendar, err = calendar.Read(r.ctx, r.feed, &r.notices)
	return err
}
