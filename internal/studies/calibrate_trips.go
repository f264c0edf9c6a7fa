package studies

import (
	"cmp"
	"context"
	"math"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/model"
)

// tripSource reads tables of measured trips, and fills in from a scenario what their rows leave out.
type tripSource struct {
	scenario pipeline.Scenario
	report   *pipeline.Reporter
	out      string
	files    []string

	timetable *model.Timetable      // nil without a feed
	trips     map[string]model.Trip // by id, and by that of their template
	air       *model.Temperatures
}

// withTripSource does some work with the scenario's feed on all its dates, or if it has none without a store.
func withTripSource(ctx context.Context, s pipeline.Scenario, work func(*tripSource) error) (*pipeline.Result, error) {
	source := &tripSource{scenario: s, out: cmp.Or(s.Out, pipeline.DefaultOut), trips: map[string]model.Trip{}}
	if s.Feed == "" {
		if s.Network.Elevation != "" || s.Tables.Temperature != "" {
			return nil, pipeline.RefuseScenario("elevation, and temperatures by hour, need the trips of a feed",
				"add --feed, or put climb_m, descent_m and temperature_c into the table")
		}
		source.report = pipeline.NewReporter(s.Watch)
		if err := work(source); err != nil {
			return nil, err
		}
		return &pipeline.Result{Notices: source.report.Notices(), Files: source.files}, nil
	}
	s.Service.Date, s.Service.AllDays = 0, s.Service.From == 0 && s.Service.To == 0
	s.Tables = ingest.TablePaths{Temperature: s.Tables.Temperature}
	return pipeline.WithJob(ctx, s, func(j *pipeline.Job) error {
		problems, err := j.Trips()
		if err != nil {
			return err
		}
		for _, p := range problems {
			for _, t := range p.Trips {
				source.trips[t.ID], source.trips[t.Template], source.air = t, t, p.Temperatures
			}
		}
		delete(source.trips, "")
		source.report, source.timetable = j.Report, j.Timetable()
		err = work(source)
		j.Files = source.files
		return err
	})
}

func (source *tripSource) read(file string, needsEnergy bool) (ingest.MeasuredTable, error) {
	s := source.scenario
	table, notices, err := ingest.ReadMeasured(file, needsEnergy, source.timetable, s.Service.Encoding)
	source.report.Notice(notices...)
	fill := func(figure *float64, value float64) {
		if math.IsNaN(*figure) {
			*figure = value
		}
	}
	for k := range table.Trips {
		t := &table.Trips[k]
		if s.Temperature != nil {
			fill(&t.Celsius, *s.Temperature)
		}
		trip, known := source.trips[t.Trip]
		if !known {
			continue
		}
		t.Route = cmp.Or(t.Route, trip.Route)
		fill(&t.Km, trip.Length.Km())
		fill(&t.Minutes, 60*(trip.End-trip.Start).Hours())
		if s.Network.Elevation != "" {
			fill(&t.Climb, float64(trip.Hills.Climb))
			fill(&t.Descent, float64(trip.Hills.Descent))
		}
		if source.air != nil {
			fill(&t.Celsius, source.air[((trip.Start+trip.End)/2).OnClock()/model.Hour])
		}
	}
	return table, err
}
