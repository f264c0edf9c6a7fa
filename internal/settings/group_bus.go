package settings

import (
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/network"
)

var BusGroup = Group{"Bus", []Setting{
	{"bus-size", "SIZE", `"18m"`, "12m or 18m: whose starting values fill in the figures not given (default 12m)",
		choice(ranges.BusSizes, func(c *Config) *string { return &c.Bus.Size })},
	{"battery-kwh", "KWH", "400", orDefault("capacity of the battery", turnus.TypicalBatteryKWh),
		optional(number(ranges.Battery), func(c *Config) **float64 { return &c.Bus.BatteryKWh })},
	{"kwh-per-km", "KWH", "1.3", orDefault("consumption", turnus.TypicalKWhPerKm),
		optional(number(ranges.Consumption), func(c *Config) **float64 { return &c.Bus.KWhPerKm })},
	{"min-soc", "PERCENT", "10", orDefault("lowest charge allowed", turnus.TypicalMinSoC),
		optional(percent, func(c *Config) **float64 { return &c.Bus.MinSoC })},
	{"max-soc", "PERCENT", "100", orDefault("highest charge, at which a bus starts", turnus.TypicalMaxSoC),
		optional(percent, func(c *Config) **float64 { return &c.Bus.MaxSoC })},
	{"season", "NAME", `"winter"`, "spring; summer, with 35% more consumption; or winter, also with 25% less capacity",
		choice(ranges.Seasons, func(c *Config) *network.Season { return &c.Season })},
	{"energy-margin", "PERCENT", "10", "raise all consumption by this much, as calibrate recommends",
		ranged(number(ranges.EnergyMargin), func(c *Config) *float64 { return &c.EnergyMargin })},
}}
