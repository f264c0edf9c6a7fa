package settings

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export"
)

// DesignedScenario is the settings that were given, with the design's tables, weather and night.
func (in Given) DesignedScenario(c Config) []byte {
	var text strings.Builder
	text.WriteString("# The design in this folder. Plan it with: turnus plan " + export.DesignedScenario + "\n")
	own := [][2]string{{"chargers", `"` + export.DesignedChargers + `"`},
		{"vehicles", `"` + export.DesignedVehicles + `"`},
		{"require-night", "true"}, {"out", `"plan"`}}
	if c.Season == "" && c.Temperature == nil && c.Tables.Temperature == "" {
		own = append(own, [2]string{"season", `"winter"`})
	}
	given := slices.Concat(in.File.settings.without(in.Flags), in.Flags)
	for _, a := range given {
		ofStudy := slices.ContainsFunc(StudyGroups, func(g *Group) bool {
			return slices.ContainsFunc(g.Settings, func(s Setting) bool { return s.Name == a.Name })
		})
		if ofStudy || in.displaced(a) || slices.ContainsFunc(own, func(kv [2]string) bool { return kv[0] == a.Name }) ||
			slices.Contains([]string{"time-limit", "iterations", "battery-kwh", "overnight", "force", "quiet"},
				a.Name) {
			continue
		}
		fmt.Fprintf(&text, "%s = %s\n", a.Name, a.toml(c.Out))
	}
	for _, kv := range own {
		fmt.Fprintf(&text, "%s = %s\n", kv[0], kv[1])
	}
	return []byte(text.String())
}

// displaced tells whether a flag has taken back what the file says of the dates.
func (in Given) displaced(a Assignment) bool {
	ranged := []string{"all-days", "from", "to"}
	return a.file != "" && (a.Name == "date" && slices.ContainsFunc(ranged, in.Flags.Has) ||
		slices.Contains(ranged, a.Name) && in.Flags.Has("date"))
}

// toml is the value as a scenario file in dir has it.
func (a Assignment) toml(dir string) string {
	var items []string
	for _, text := range a.Values {
		if a.IsPath(text) {
			text = filepath.ToSlash(SeenFrom(dir, text))
		}
		if quoted, _ := json.Marshal(text); !bareValue.MatchString(text) || a.Path ||
			a.Many { // TOML reads JSON's strings
			text = string(quoted)
		}
		items = append(items, text)
	}
	if a.Name == "route-group" {
		return "[[" + strings.Join(items, "], [") + "]]"
	} else if a.Many {
		return "[" + strings.Join(items, ", ") + "]"
	}
	return items[0]
}

var bareValue = regexp.MustCompile(`^(true|false|(0|[1-9]\d{0,14})(\.\d+)?)$`)
