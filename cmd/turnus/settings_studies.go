package main

import (
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/model"
)

// studyGroups are those that only their own command takes as flags.
var studyGroups = []*group{&suggestGroup, &stressGroup, &calibrateGroup}

var suggestGroup = group{"Suggestions", []setting{
	{"plugs", "N", "3", "how many more plugs to place (default 1)",
		into(values.Whole[int](ranges.SuggestedPlugs), func(c *config) *int { return &c.plugs })},
	{"plug-kw", "KW", "300", "power of a new charger (default: the highest of today's)",
		into(values.Number(ranges.SuggestedPower), func(c *config) *float64 { return &c.plugKW })},
}}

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
	{"charger-out", "IDS", `["any"]`, "chargers that are out of service; any for one drawn each day",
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
