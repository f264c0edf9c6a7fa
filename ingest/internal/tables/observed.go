package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/suggest"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// ObservedTimes is the format of trips as they were seen to run. The synonyms make it read the table
// trips_performed of TIDES.
var ObservedTimes = Format{"observed times", observedColumns, (*reader).readObserved}

// farFromTimetable is how far from its planned start or end a trip cannot have run. A breakdown may cost hours.
const farFromTimetable = 6 * model.Hour

func observedColumns() []sheet.Column {
	return []sheet.Column{
		{Name: "date", Synonyms: "servicedate operatingday day datum betriebstag", Required: true},
		{Name: "trip_id", Synonyms: "tripidscheduled trip spoj fahrt"},
		{Name: "trip_id_performed"},
		{Name: "start", Required: true,
			Synonyms: "actualtripstart actualstart starttime departure departuretime actualdeparture odchod abfahrt"},
		{Name: "end", Required: true,
			Synonyms: "actualtripend actualend endtime arrival arrivaltime actualarrival prichod ankunft"},
		{Name: "schedule_relationship"},
		{Name: "trip_type"},
	}
}

// skipped counts the rows that are left out for one reason, and keeps the first few ids.
type skipped struct {
	rows, line int
	ids        []string
	seen       map[string]bool
}

func (k *skipped) add(line int, id string) {
	if k.rows++; k.seen == nil {
		k.line, k.seen = line, map[string]bool{}
	}
	if !k.seen[id] {
		k.seen[id], k.ids = true, append(k.ids, fmt.Sprintf("%q", id))
	}
}

// note says how many rows these were, and of which trips. why goes on from "3 rows".
func (k *skipped) note(
	s *sheet.Sheet, notices *model.Notices, severity model.Severity, code model.Code, why, remedy string,
) {
	const mostNamed = 10
	if k.rows == 0 {
		return
	}
	n := s.Here("")
	n.Code, n.Severity, n.Line, n.Value, n.Remedy = code, severity, k.line, fmt.Sprint(k.rows), remedy
	n.Message = fmt.Sprintf("%s %s: %s %s", words.Count(k.rows, "row"), why, words.Plural(len(k.ids), "trip"),
		words.Some(k.ids, mostNamed))
	notices.Add(n)
}

// tripRuns finds planned trips by their id. A trip of frequencies.txt stands for all its runs.
type tripRuns struct {
	names *names
	runs  map[string][]*model.Trip
}

func newTripRuns(tt *model.Timetable) tripRuns {
	t := tripRuns{tripNames(tt), map[string][]*model.Trip{}}
	for _, day := range tt.Days {
		for k := range day.Trips {
			trip := &day.Trips[k]
			if t.runs[trip.ID] == nil && trip.Template != "" {
				t.runs[trip.Template] = append(t.runs[trip.Template], trip)
			}
			if t.runs[trip.ID] == nil {
				t.runs[trip.ID] = []*model.Trip{trip}
			}
		}
	}
	return t
}

// find gives the run that starts nearest to a time of day, or nil.
func (t tripRuns) find(id string, start model.Seconds) *model.Trip {
	found := t.names.find(id)
	if len(found) == 0 {
		return nil
	}
	distance := func(trip *model.Trip) int {
		return int(max(nearest(start, trip.Start)-trip.Start, trip.Start-nearest(start, trip.Start)))
	}
	return slices.MinFunc(t.runs[found[0]], func(a, b *model.Trip) int { return distance(a) - distance(b) })
}

// nearest moves a time by whole days to lie near another, as 00:10 does to 24:05.
func nearest(t, to model.Seconds) model.Seconds {
	return to + (t - to + model.FullDay/2).OnClock() - model.FullDay/2
}

func (r *reader) readObserved(s *sheet.Sheet) {
	if !s.Has("trip_id") && !s.Has("trip_id_performed") {
		s.FailColumns("trip_id", "add it")
		return
	}
	type run struct {
		date model.Date
		trip string
	}
	clock, trips, seen := newDateReader(s, "date", r.timetable.Timezone), newTripRuns(r.timetable), map[run]bool{}
	var unknown, notRun, odd, repeated skipped
	for line := range s.Rows() {
		id := s.Text("trip_id")
		if id == "" {
			id = s.Text("trip_id_performed")
		}
		kind, relation := suggest.Fold(s.Text("trip_type")), suggest.Fold(s.Text("schedule_relationship"))
		if s.Blank("start") || s.Blank("end") || strings.HasPrefix(relation, "cancel") ||
			kind == "deadhead" || kind == "layover" || kind == "pullout" || kind == "pullin" {
			notRun.add(line, id)
			continue
		}
		o := model.ObservedTrip{Date: clock.date("date")}
		if o.Start, o.End = clock.time("start", o.Date), clock.time("end", o.Date); s.Failed() {
			continue
		}
		trip := trips.find(id, o.Start)
		if trip == nil {
			unknown.add(line, id)
			continue
		}
		o.Trip, o.Start, o.End = trip.ID, nearest(o.Start, trip.Start), nearest(o.End, trip.End)
		switch off := max(o.Start-trip.Start, trip.Start-o.Start, o.End-trip.End, trip.End-o.End); {
		case off > farFromTimetable || o.End < o.Start:
			odd.add(line, id)
		case seen[run{o.Date, o.Trip}]:
			repeated.add(line, id)
		default:
			r.out.Observed, seen[run{o.Date, o.Trip}] = append(r.out.Observed, o), true
		}
	}
	unknown.note(s, &r.notices, model.Warning, codes.UnknownTrip, "not used, for want of a planned trip",
		"if they are not of other days or routes, check that the ids are those of this feed")
	notRun.note(s, &r.notices, model.Info, codes.SkippedRow,
		"skipped as cancelled, out of service or without both times", "")
	odd.note(s, &r.notices, model.Warning, codes.SkippedRow,
		"skipped, with an end before the start or a time over 6 hours from the timetable",
		"check the times; those without a zone are taken to be the feed's")
	repeated.note(s, &r.notices, model.Warning, codes.DuplicateID, "skipped, with the date and trip of an earlier one",
		"keep one row for each")
	r.needRows(s, len(r.out.Observed), "no row is of a trip that is planned",
		"give the times of this feed's trips, on days like the one planned")
}
