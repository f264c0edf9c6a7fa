package main

import (
	"errors"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/model"
)

// studyGroups are those that only their own command takes as flags.
var studyGroups = []*group{&suggestGroup, &designGroup, &stressGroup, &calibrateGroup}

var suggestGroup = group{"Suggestions", []setting{
	{"plugs", "N", "3", "how many more plugs to place (default 1)",
		into(values.Whole[int](ranges.SuggestedPlugs), func(c *config) *int { return &c.plugs })},
	{"plug-kw", "KW", "300", "power of a new charger (default: the highest of today's)",
		into(values.Number(ranges.SuggestedPower), func(c *config) *float64 { return &c.plugKW })},
}}

var designGroup = group{"Design", []setting{
	{"sites", "FILE", `"sites.csv"`, "where chargers may be built, with limits and prices (default: the busy terminals)",
		path(func(c *config) *string { return &c.choices.Sites })},
	{"battery-sizes", "KWH,…", "[300, 450]", "batteries to choose from (default 150 to 600, or the vehicles table's)",
		figureList(values.Number(ranges.Battery), func(c *config) *[]float64 { return &c.choices.BatteryKWh })},
	{"depot-kw", "KW,…", "[75, 150]", "powers of a plug at a depot (default 50,100,150)",
		figureList(values.Number(ranges.SuggestedPower), func(c *config) *[]float64 { return &c.choices.DepotKW })},
	{"terminal-kw", "KW,…", "[300]", "powers of a plug at a terminal (default 150,300,450)",
		figureList(values.Number(ranges.SuggestedPower), func(c *config) *[]float64 { return &c.choices.TerminalKW })},
	{"budget", "SUM,…", "[5000000]", "for a roadmap: what may be invested each year",
		figureList(budget, func(c *config) *[]float64 { return &c.choices.Budgets })},
	{"electric-share", "PERCENT,…", "[20, 50, 100]", "for a roadmap: the electric part of the service in each year",
		figureList(values.Percent, func(c *config) *[]float64 { return &c.choices.Targets })},
	{"years", "N", "8", "the length of a roadmap (default: as many as have a figure, or 5 for one budget)",
		into(values.Whole[int](ranges.RoadmapYears), func(c *config) *int { return &c.choices.Years })},
}}

// figureList binds a list of figures.
func figureList(parse values.Parser[float64], field func(*config) *[]float64) binding {
	return list(func(c *config, text string) error {
		x, err := parse(text)
		*field(c) = append(*field(c), x)
		return err
	}, func(c *config) { *field(c) = nil })
}

// budget refuses the pieces of a sum such as 5,000,000, which a list would take for three years.
func budget(text string) (float64, error) {
	sum, err := values.Number(ranges.Money)(text)
	if err == nil && sum < 1000 && text != "0" {
		err = errors.New("buys no bus; write each sum with nothing between the thousands")
	}
	return sum, err
}

// assumedSpread is that of running times and of consumption, in percent, where none is given.
const assumedSpread = 10

var stressGroup = group{"Stress test", []setting{
	{"days", "N", "1000", orDefault("how many days to draw, in place of replaying observed ones",
		turnus.DefaultStressDays),
		into(values.Whole[int](ranges.StressDays), func(c *config) *int { return &c.stress.Days })},
	{"delay", "DURATION", `"2m"`, "time that every trip loses, on top of the rest",
		into(values.Seconds, func(c *config) *model.Seconds { return &c.stress.Delay })},
	{"delay-spread", "PERCENT", "5",
		orDefault("standard deviation of running times, if none are observed", assumedSpread),
		into(values.Percent, func(c *config) *float64 { return &c.stress.DelaySpread })},
	{"extra-energy", "PERCENT", "15", "more consumption, or below zero less",
		into(values.Number(ranges.ExtraEnergy), func(c *config) *float64 { return &c.stress.ExtraEnergy })},
	{"energy-spread", "PERCENT", "5",
		orDefault("standard deviation of a bus's consumption from day to day", assumedSpread),
		into(values.Percent, func(c *config) *float64 { return &c.stress.EnergySpread })},
	{"charger-out", "IDS", `["any"]`, "chargers that are out of service; any for each in turn, or in a stress test one drawn each day",
		list(func(c *config, id string) error {
			c.stress.ChargersOut = append(c.stress.ChargersOut, id)
			return nil
		}, func(c *config) { c.stress.ChargersOut = nil })},
}}

var calibrateGroup = group{"Calibration", []setting{
	{"observed", "FILE", `"measured.csv"`, "trips with their measured kwh",
		path(func(c *config) *string { return &c.measurements.Observed })},
	{"predict", "FILE", `"trips.csv"`, "trips whose kwh to predict",
		path(func(c *config) *string { return &c.measurements.Predict })},
	{"confidence", "PERCENT", "99", orDefault("share of runs that the margin is to cover", turnus.DefaultConfidence),
		into(values.Number(ranges.Confidence), func(c *config) *float64 { return &c.measurements.Confidence })},
}}
