package settings

import (
	"errors"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/model"
)

// StudyGroups are those that only their own command takes as flags.
var StudyGroups = []*Group{&SuggestGroup, &DesignGroup, &StressGroup, &CalibrateGroup}

var SuggestGroup = Group{"Suggestions", []Setting{
	{"plugs", "N", "3", "how many more plugs to place (default 1)",
		ranged(whole[int](ranges.SuggestedPlugs), func(c *Config) *int { return &c.Plugs })},
	{"plug-kw", "KW", "300", "power of a new charger (default: the highest of today's)",
		ranged(number(ranges.SuggestedPower), func(c *Config) *float64 { return &c.PlugKW })},
}}

var DesignGroup = Group{"Design", []Setting{
	{"sites", "FILE", `"sites.csv"`,
		"where chargers may be built, with limits and prices (default: the busy terminals)",
		path(func(c *Config) *string { return &c.Choices.Sites })},
	{"battery-sizes", "KWH,…", "[300, 450]", "batteries to choose from (default 150 to 600, or the vehicles table's)",
		figureList(number(ranges.Battery), func(c *Config) *[]float64 { return &c.Choices.BatteryKWh })},
	{"depot-kw", "KW,…", "[75, 150]", "powers of a plug at a depot (default 50,100,150)",
		figureList(number(ranges.SuggestedPower), func(c *Config) *[]float64 { return &c.Choices.DepotKW })},
	{"terminal-kw", "KW,…", "[300]", "powers of a plug at a terminal (default 150,300,450)",
		figureList(number(ranges.SuggestedPower), func(c *Config) *[]float64 { return &c.Choices.TerminalKW })},
	{"budget", "SUM,…", "[5000000]", "for a roadmap: what may be invested each year",
		figureList(figure[float64]{budget, ranges.Money}, func(c *Config) *[]float64 { return &c.Choices.Budgets })},
	{"electric-share", "PERCENT,…", "[20, 50, 100]", "for a roadmap: the electric part of the service in each year",
		figureList(percent, func(c *Config) *[]float64 { return &c.Choices.Targets })},
	{"years", "N", "8", "the length of a roadmap (default: as many as have a figure, or 5 for one budget)",
		ranged(whole[int](ranges.RoadmapYears), func(c *Config) *int { return &c.Choices.Years })},
}}

// figureList binds a list of figures.
func figureList(f figure[float64], field func(*Config) *[]float64) binding {
	b := list(func(c *Config, text string) error {
		x, err := f.parse(text)
		*field(c) = append(*field(c), x)
		return err
	}, func(c *Config) { *field(c) = nil })
	b.Range = &f.within
	return b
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

var StressGroup = Group{"Stress test", []Setting{
	{"days", "N", "1000", orDefault("how many days to draw, in place of replaying observed ones",
		turnus.DefaultStressDays),
		ranged(whole[int](ranges.StressDays), func(c *Config) *int { return &c.Stress.Days })},
	{"delay", "DURATION", `"2m"`, "time that every trip loses, on top of the rest",
		into(values.Seconds, func(c *Config) *model.Seconds { return &c.Stress.Delay })},
	{"delay-spread", "PERCENT", "5",
		orDefault("standard deviation of running times, if none are observed", assumedSpread),
		ranged(percent, func(c *Config) *float64 { return &c.Stress.DelaySpread })},
	{"extra-energy", "PERCENT", "15", "more consumption, or below zero less",
		ranged(number(ranges.ExtraEnergy), func(c *Config) *float64 { return &c.Stress.ExtraEnergy })},
	{"energy-spread", "PERCENT", "5",
		orDefault("standard deviation of a bus's consumption from day to day", assumedSpread),
		ranged(percent, func(c *Config) *float64 { return &c.Stress.EnergySpread })},
	{"charger-out", "IDS", `["any"]`,
		"chargers that are out of service; any for each in turn, or in a stress test one drawn each day",
		list(func(c *Config, id string) error {
			c.Stress.ChargersOut = append(c.Stress.ChargersOut, id)
			return nil
		}, func(c *Config) { c.Stress.ChargersOut = nil })},
}}

var CalibrateGroup = Group{"Calibration", []Setting{
	{"observed", "FILE", `"measured.csv"`, "trips with their measured kwh",
		path(func(c *Config) *string { return &c.Measurements.Observed })},
	{"predict", "FILE", `"trips.csv"`, "trips whose kwh to predict",
		path(func(c *Config) *string { return &c.Measurements.Predict })},
	{"confidence", "PERCENT", "99", orDefault("share of runs that the margin is to cover", turnus.DefaultConfidence),
		ranged(number(ranges.Confidence), func(c *Config) *float64 { return &c.Measurements.Confidence })},
}}
