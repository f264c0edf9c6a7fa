package settings

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus"
)

// mostVariants is more than anyone could read in one table.
const mostVariants = 200

// Variants gives a config for each combination of the settings that have several values.
func (in Given) Variants() (configs []Config, names []string, err error) {
	fromFile := append(in.File.settings.without(in.File.compare), in.File.compare...)
	in.File.settings, in.Flags = fromFile.without(in.Flags), slices.Clone(in.Flags)
	var axes []*Assignment
	var choices [][]string
	total := 1
	for _, from := range []Source{in.File.settings, in.Flags} {
		for i := range from {
			if a := &from[i]; !a.Many && len(a.Values) > 1 && !sharedByVariants[a.Name] {
				axes, choices = append(axes, a), append(choices, a.Values)
				total = min(total*len(a.Values), mostVariants+1)
			}
		}
	}
	switch {
	case axes == nil:
		return nil, nil, Refuse("no setting has several values to compare",
			`give a list in the scenario file, such as season = ["spring", "winter"], or --battery-kwh 250,350`)
	case total > mostVariants:
		return nil, nil, Refuse(fmt.Sprintf("the lists make more than %d combinations", mostVariants),
			"shorten them")
	}
	for n := range total {
		labels := make([]string, len(axes))
		for i, rest := len(axes)-1, n; i >= 0; i-- {
			pick := rest % len(choices[i])
			rest /= len(choices[i])
			axes[i].Values, labels[i] = choices[i][pick:pick+1], label(axes[i].Setting, choices[i], pick)
		}
		c, err := in.Config(turnus.Scenario{})
		if err != nil {
			return nil, nil, err
		}
		configs, names = append(configs, c), append(names, strings.Join(labels, ", "))
	}
	return configs, names, nil
}

// sharedByVariants are the settings that belong to a comparison as a whole.
var sharedByVariants = map[string]bool{"out": true, "threads": true, "quiet": true, "units": true, "currency": true}

// label names one of a setting's values in a comparison's table.
func label(s *Setting, values []string, pick int) string {
	value := values[pick]
	switch {
	case s.Name == "season":
		return value
	case s.Name == "battery-kwh":
		return strings.TrimSpace(strings.TrimSuffix(value, "kWh")) + " kWh"
	case s.Name == "temperature" && value != "" && !s.IsPath(value):
		return strings.TrimSpace(strings.TrimSuffix(value, "°C")) + " °C"
	case s.Path && value == "":
		return "no " + s.Name
	case s.Path:
		for i, other := range values {
			if i != pick && filepath.Base(other) == filepath.Base(value) {
				return value
			}
		}
		return filepath.Base(value)
	}
	return s.Name + " " + value
}

// AsVariants is what Variants gives, as turnus.Compare takes it.
func AsVariants(configs []Config, names []string) (variants []turnus.Variant) {
	for i, c := range configs {
		variants = append(variants, turnus.Variant{Name: names[i], Scenario: c.Scenario})
	}
	return variants
}
