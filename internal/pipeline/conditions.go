package pipeline

import (
	"context"
	"os"
	"slices"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
)

// OtherDays are the stored plans under other conditions than they were made for.
type OtherDays struct {
	Days     []export.DayPlan
	Observed []model.ObservedTrip
	Weather  []string // in sentences without full stops
}

// takeConditions replaces the season, the temperature and the observed times by those that another scenario gives.
func (s *Scenario) takeConditions(from Scenario) {
	if from.Season != "" {
		s.Season = from.Season
	}
	if from.hasTemperature() {
		s.Temperature, s.Tables.Temperature = from.Temperature, from.Tables.Temperature
	}
	if from.Tables.ObservedTimes != "" {
		s.Tables.ObservedTimes = from.Tables.ObservedTimes
	}
}

// WithStoredPlan opens a scenario's store, and does some work on its plan and on that plan under the season, the
// temperature and the observed times of the scenario, as far as it gives any. A margin on the energy is for
// planning, so it does not hold on those days.
func WithStoredPlan(ctx context.Context, s Scenario, work func(*Job, OtherDays) error) (*Result, error) {
	if err := needStore(s.folder()); err != nil {
		return nil, err
	}
	return WithJob(ctx, s, func(j *Job) error {
		if err := j.loadPlanUnder(s); err != nil {
			return err
		}
		other, err := j.otherDays(s)
		if err != nil {
			return err
		}
		return work(j, other)
	})
}

func (j *Job) otherDays(asked Scenario) (other OtherDays, err error) {
	s, tables := j.Scenario, *j.tables.value.Tables
	s.takeConditions(asked)
	s.EnergyMargin = 0
	// The store stands in for a table that the plan was made from, and that is gone.
	toRead := func(path, stored string) string {
		if _, err := os.Stat(path); err != nil && absolute(path) == stored {
			return ""
		}
		return path
	}
	paths := ingest.TablePaths{Temperature: toRead(asked.Tables.Temperature, j.Tables.Temperature),
		ObservedTimes: toRead(asked.Tables.ObservedTimes, j.Tables.ObservedTimes)}
	read, notices, err := ingest.ReadTables(paths, j.Timetable(), ingest.TableDefaults{Encoding: j.Service.Encoding})
	if j.Report.Notice(notices...); err != nil {
		return other, err
	}
	if paths.Temperature != "" {
		tables.Temperatures = read.Temperatures
	}
	if paths.ObservedTimes != "" {
		tables.Observed = read.Observed
	}
	scenario := network.Scenario{Vehicles: j.vehicles(), Season: s.Season, Temperature: s.Temperature}
	other.Days, other.Observed = slices.Clone(j.Days), tables.Observed
	for k, d := range other.Days {
		scenario.Rules = d.Problem.Rules
		if other.Days[k].Problem, err = network.Problem(j.Timetable(), d.Day, &tables, j.network.value.Network,
			scenario); err != nil {
			return other, err
		}
	}
	other.Weather = s.describeWeather(other.Days[0].Problem.Temperatures)
	if j.EnergyMargin > 0 {
		other.Weather = append(other.Weather, "Consumption is without the margin that the plan was made with")
	}
	return other, nil
}
