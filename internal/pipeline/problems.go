package pipeline

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
)

// BuildProblems makes a problem of each kind of day.
func (j *Job) BuildProblems() error {
	tt, tables := j.Timetable(), j.tables.value.Tables
	scenario := network.Scenario{Vehicles: j.vehicles(), Season: j.Season, Temperature: j.Temperature,
		Margin: j.EnergyMargin}
	var notices model.Notices
	if len(tables.Vehicles) == 0 {
		for _, n := range j.Bus.assumptions() {
			notices.Add(n)
		}
	}
	if j.Tables.Chargers == "" {
		notices.Add(model.Notice{Code: codes.NoChargers, Severity: model.Info,
			Message: "assuming no daytime chargers, so each bus runs its day on one battery",
			Remedy:  "give yours with --chargers"})
	}
	sites := &model.Problem{Depots: tables.Depots, Chargers: tables.Chargers, Vehicles: scenario.Vehicles,
		Deadheads: j.network.value.Deadheads}
	requireNight, about := j.nightRule(sites)
	for _, n := range slices.Concat(assumedRules(j.Rules, len(tables.Chargers) > 0), about,
		j.assumedConditions(scenario.Vehicles, requireNight), j.assumedDeadheads(), j.assumedLengths(),
		j.energyNotices(scenario.Vehicles), j.lateNotices()) {
		notices.Add(n)
	}
	for _, t := range tables.Terminals {
		if sites.IsDepot(t.Stop) {
			notices.Add(model.Notice{Code: codes.UnusedLimit, Severity: model.Warning, Value: t.Stop,
				File:    filepath.Base(j.Tables.Terminals),
				Message: fmt.Sprintf("terminal %q is no distance from a depot, where any bus may wait", t.Stop),
				Remedy:  "remove its row, or give the drive between the two with --deadheads"})
		}
	}
	if len(tables.Peripheral) > 0 && j.Solver.Reduce == "" {
		notices.Add(model.Notice{Code: codes.UnusedLimit, Severity: model.Warning,
			File:    filepath.Base(j.Tables.Terminals),
			Message: "the column peripheral is not used, since no trips are merged", Remedy: "add --reduce auto"})
	}
	scenario.Rules = j.rulesByID(&notices)
	scenario.Rules.RequireNight, scenario.Rules.Overnight = requireNight, requireNight || j.Rules.Overnight
	j.SettingNotices = notices.List()
	j.Report.Notice(j.SettingNotices...)
	if err := notices.Err(); err != nil {
		return err
	}
	j.Days = nil
	for _, day := range tt.Days {
		problem, err := network.Problem(tt, day, tables, j.network.value.Network, scenario)
		if err != nil {
			return err
		}
		if j.KeepBlocks || j.Rules.TrustBlocks {
			problem.Trusted = trustedConnections(problem, j.feedBlocks(day))
		}
		j.Days = append(j.Days, export.DayPlan{Day: day, Problem: problem})
	}
	return nil
}

// vehicles are those of the table, or else the one bus.
func (j *Job) vehicles() []model.Vehicle {
	if listed := j.tables.value.Tables.Vehicles; len(listed) > 0 {
		return listed
	}
	return []model.Vehicle{j.Bus.vehicle()}
}

// Trips brings the first two stages up to date, and gives problems of which only the trips and the weather count.
func (j *Job) Trips() (problems []*model.Problem, err error) {
	if err := InOrder(j.ReadInputs, j.BuildNetwork); err != nil {
		return nil, err
	}
	for _, day := range j.Timetable().Days {
		p, err := network.Problem(j.Timetable(), day, j.tables.value.Tables, j.network.value.Network,
			network.Scenario{})
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return problems, nil
}

// nightRule tells whether every bus must be full by morning, and says so if the chargers decide that.
func (s Scenario) nightRule(sites *model.Problem) (required bool, about []model.Notice) {
	if s.Rules.RequireNight || !s.NightIfChargers {
		return s.Rules.RequireNight, nil
	}
	var without []string
	for _, d := range sites.Depots {
		charges := func(v model.Vehicle) bool { return !v.Diesel && overnight.Chargers(sites, d.ID, v) != nil }
		if !slices.ContainsFunc(sites.Vehicles, charges) {
			without = append(without, d.ID)
		}
	}
	if len(without) == len(sites.Depots) {
		return false, nil
	}
	n := model.Notice{Code: codes.NightRequired, Severity: model.Info,
		Message: "a depot has chargers, so every bus must be full by its next pull-out",
		Remedy:  "--require-night=false lifts that"}
	if without != nil {
		n.Severity = model.Warning
		n.Message += fmt.Sprintf(", and no electric bus can be based at %s, which %s none",
			words.List(without), words.Form(len(without), "has", "have"))
	}
	return true, []model.Notice{n}
}

// rulesByID gives the rules with the routes' short names replaced by their ids.
func (j *Job) rulesByID(notices *model.Notices) model.Rules {
	ids := func(setting, name string) (found []string) {
		for _, route := range j.Timetable().Routes {
			if route.ID == name {
				return []string{name}
			}
			if route.ShortName == name {
				found = append(found, route.ID)
			}
		}
		if found == nil {
			n := model.Notice{Code: codes.UnknownRuleRoute, Severity: model.Error, Field: setting, Value: name,
				Message: fmt.Sprintf("%s names %q, which is not among the routes to plan", setting, name),
				Remedy:  "give a route_id or a route_short_name"}
			if len(j.Service.Routes) > 0 { // the route may well be one of those left out
				n.Severity = model.Warning
			}
			notices.Add(n)
		}
		return found
	}
	rules := j.Rules
	rules.RouteLayover, rules.RouteGroups = nil, nil
	for _, name := range slices.Sorted(maps.Keys(j.Rules.RouteLayover)) {
		if rules.RouteLayover == nil {
			rules.RouteLayover = map[string]model.Seconds{}
		}
		for _, id := range ids("route-layover", name) {
			rules.RouteLayover[id] = j.Rules.RouteLayover[name]
		}
	}
	for _, names := range j.Rules.RouteGroups {
		var group []string
		for _, name := range names {
			group = append(group, ids("route-group", name)...)
		}
		rules.RouteGroups = append(rules.RouteGroups, group)
	}
	return rules
}
