package settings

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/wholefile"
)

// designedScenario is the settings that were given, with the design's tables, blocks, weather and night.
func (in Given) designedScenario(c Config) []byte {
	var text strings.Builder
	text.WriteString("# The design in this folder. Plan it with: turnus plan " + export.DesignedScenario + "\n")
	own := [][2]string{{"chargers", `"` + export.DesignedChargers + `"`},
		{"vehicles", `"` + export.DesignedVehicles + `"`},
		{"start-blocks", `"` + export.DesignedBlocks + `"`},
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

// WriteDesigned puts the scenario of a design beside its tables.
func (in Given) WriteDesigned(c Config) error {
	file := filepath.Join(c.Out, export.DesignedScenario)
	_ = os.Remove(file) // an earlier design's; if it stays, WriteNew says why
	_, err := wholefile.WriteNew(file, in.designedScenario(c))
	return err
}

// displaced tells whether a flag has taken back what the file says of the dates.
func (in Given) displaced(a Assignment) bool {
	return a.file != "" && slices.ContainsFunc(Rivals(a.Name), in.Flags.Has)
}

// toml is the value as a scenario file in dir has it.
func (a Assignment) toml(dir string) string {
	texts := slices.Clone(a.Values)
	for k, text := range texts {
		if a.IsPath(text) {
			texts[k] = filepath.ToSlash(SeenFrom(dir, text))
		}
	}
	return cmp.Or(a.TOML(texts), "[]")
}
