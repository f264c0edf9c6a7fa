package settings

import (
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
)

var OutputGroup = Group{"Output", []Setting{
	{"out", "DIR", `"out"`, "folder for the store and the outputs (default out)",
		path(func(c *Config) *string { return &c.Out })},
	{"no-seat-transfers", "", "true", "write no transfers of type 5, which tell passengers to leave the bus",
		into(values.Switch, func(c *Config) *bool { return &c.NoSeatTransfers })},
	{"units", "UNIT", `"miles"`, "show lengths in km or miles (default km)",
		binding{set: setUnits, Choices: ranges.OutputUnits}},
	{"currency", "NAME", `"USD"`, "name to show beside each cost (default: EUR, unless you give prices)",
		binding{set: func(c *Config, text string) error {
			c.Currency = text
			return nil
		}}},
	{"prices", "FILE", `"prices.toml"`, "prices for the yearly cost and for a design (default: examples)",
		binding{set: setPrices, Path: true}},
	{"force", "", "true", "redo stages whose inputs have not changed",
		into(values.Switch, func(c *Config) *bool { return &c.Force })},
	{"quiet", "", "true", "print only warnings, errors and the result",
		into(values.Switch, func(c *Config) *bool { return &c.Quiet })},
}}

func setUnits(c *Config, text string) error {
	unit, err := values.OneOf[string](ranges.OutputUnits)(text)
	c.Miles = unit == "miles"
	return err
}
