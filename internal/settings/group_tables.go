package settings

import (
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
)

var TablesGroup = Group{"Tables", tableSettings()}

// tableSettings makes a setting of each table that package ingest declares.
func tableSettings() (settings []Setting) {
	for i, table := range new(ingest.TablePaths).Files() {
		field := func(c *Config) *string { return c.Tables.Files()[i].Path }
		s := Setting{table.Name, "FILE", `"` + table.Name + `.csv"`, table.Help, path(field)}
		if table.Name == "temperature" {
			s.Arg, s.Example, s.set, s.isFigure = "C|FILE", "-10", setTemperature, isDegrees
		}
		settings = append(settings, s)
	}
	return settings
}

// withoutUnit is a temperature's text without its unit.
func withoutUnit(text string) string {
	return strings.TrimRight(strings.Replace(text, "−", "-", 1), "°Cc ")
}

func isDegrees(text string) bool {
	_, err := strconv.ParseFloat(strings.Replace(withoutUnit(text), ",", ".", 1), 64)
	return err == nil
}

func setTemperature(c *Config, text string) (err error) {
	if c.Temperature, c.Tables.Temperature = nil, text; isDegrees(text) {
		c.Tables.Temperature = ""
		c.Temperature, err = values.Pointer(values.Number(ranges.Temperature))(withoutUnit(text))
	}
	return err
}
