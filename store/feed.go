package store

import (
	"context"

	"github.com/turnus-planner/turnus/model"
)

// Feed is the result of reading a feed.
type Feed struct {
	Timetable *model.Timetable
	Source    []byte // the whole feed as a zip, for writing it back
	Notices   []model.Notice
}

// PutFeed stores a feed and makes it the current one.
func (s *Store) PutFeed(ctx context.Context, fingerprint string, f Feed) (Result, error) {
	return s.put(ctx, StageFeed, fingerprint, func(w *writer) {
		tt := f.Timetable
		notices.write(w, f.Notices)
		w.attach(f.Source)
		timetables.write(w, []model.Timetable{*tt})
		stops.write(w, tt.Stops)
		routes.write(w, tt.Routes)
		patterns.write(w, numberPatterns(tt.Patterns, func(int) bool { return true }))
		leftOut.write(w, tt.LeftOut)
		days.write(w, tt.Days)
		for w.day = range tt.Days {
			trips.write(w, tt.Days[w.day].Trips)
		}
	})
}

// Feed reads a stored feed.
func (s *Store) Feed(id Result) (Feed, error) {
	r := &reader{db: s.db, result: id}
	heads := timetables.read(r)
	r.require(len(heads) == 1, "a feed is missing")
	if r.err != nil {
		return Feed{}, s.explain(r.err)
	}
	tt := &heads[0]
	tt.Stops, tt.Routes, tt.LeftOut, tt.Days = stops.read(r), routes.read(r), leftOut.read(r), days.read(r)
	r.require(len(tt.Days) > 0, "a feed has no days")
	f := Feed{Timetable: tt, Source: r.attachment(), Notices: notices.read(r)}
	for _, p := range patterns.read(r) {
		for _, stop := range p.Stops {
			r.require(0 <= stop && stop < len(tt.Stops), "a pattern has an unknown stop")
		}
		tt.Patterns = append(tt.Patterns, p.Pattern)
	}
	for r.day = range tt.Days {
		tt.Days[r.day].Trips = trips.read(r)
		for _, t := range tt.Days[r.day].Trips {
			r.require(0 <= t.Pattern && t.Pattern < max(1, len(tt.Patterns)), "a trip has an unknown pattern")
		}
	}
	return f, s.explain(r.err)
}

type numberedPattern struct {
	index int
	model.Pattern
}

// numberPatterns lists the patterns whose index is wanted.
func numberPatterns(all []model.Pattern, wanted func(int) bool) (list []numberedPattern) {
	for i, p := range all {
		if wanted(i) {
			list = append(list, numberedPattern{i, p})
		}
	}
	return list
}

var timetables = table[model.Timetable]{
	name: "feed", columns: "agency, block_prefix, timezone, encoding",
	fields: func(tt *model.Timetable) []any {
		return []any{&tt.Agency, &tt.BlockPrefix, &tt.Timezone, &tt.Encoding}
	},
}

var stops = table[model.Stop]{
	name: "stop", columns: "stop_id, name, parent, lat, lon",
	fields: func(s *model.Stop) []any { return []any{&s.ID, &s.Name, &s.Parent, &s.Point.Lat, &s.Point.Lon} },
}

var routes = table[model.Route]{
	name: "route", columns: "route_id, short_name, long_name, type, color, agency_id, agency_name",
	fields: func(r *model.Route) []any {
		return []any{&r.ID, &r.ShortName, &r.LongName, &r.Type, &r.Color, &r.Agency,
			&r.AgencyName}
	},
}

var patterns = table[numberedPattern]{
	name: "pattern", columns: "pattern, stops, shaped, metres, source, line, hills",
	fields: func(p *numberedPattern) []any {
		return []any{&p.index, asJSON(&p.Stops), &p.Shaped, &p.Length, &p.Source, lineColumn{&p.Line},
			hillsColumn{&p.Hills}}
	},
}

var days = table[model.Day]{
	name: "service_day", columns: "date, dates, links",
	fields: func(d *model.Day) []any { return []any{dateColumn{&d.Date}, asJSON(&d.Dates), asJSON(&d.Links)} },
}

var trips = table[model.Trip]{
	name: "trip", daily: true,
	columns: "trip_id, route_id, from_id, to_id, start_s, end_s, metres, wh, has_wh, " +
		"pattern, template, service_id, block_id, headsign, dwell_s, next_day",
	fields: func(t *model.Trip) []any {
		return []any{&t.ID, &t.Route, &t.From, &t.To, &t.Start, &t.End, &t.Length, &t.Energy, &t.HasEnergy,
			&t.Pattern, &t.Template, &t.Service, &t.Block, &t.Headsign, &t.Dwell, &t.NextDay}
	},
}

var leftOut = table[model.LeftOut]{
	name: "left_out", columns: "trip_id, route_id, code, reason",
	fields: func(l *model.LeftOut) []any { return []any{&l.Trip, &l.Route, &l.Code, &l.Reason} },
}
