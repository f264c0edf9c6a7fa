package settings

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/starter"
	"github.com/turnus-planner/turnus/internal/text/csvtext"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// StarterFile is one of the files that a new project gets.
type StarterFile struct {
	Name, Advice string
	Data         []byte
}

// StarterFiles are guesses for a feed's depot and chargers, example prices, and last a scenario that uses them.
func StarterFiles(tt *model.Timetable, feed string, service ingest.FeedOptions) []StarterFile {
	degrees := func(x float64) string { return strconv.FormatFloat(x, 'f', 6, 64) }
	depot, _ := starter.Depot(tt)
	depots := [][]string{{"depot_id", "name", "lat", "lon"},
		{depot.ID, csvtext.Text(depot.Name), degrees(depot.Point.Lat), degrees(depot.Point.Lon)}}
	chargers := [][]string{{"charger_id", "name", "at", "lat", "lon", "power_kw", "plugs", "exists"}}
	for _, c := range starter.Chargers(tt, depot) {
		chargers = append(chargers, []string{
			c.ID, csvtext.Text(c.Name), csvtext.ID(c.At), "", "", words.Figure(c.Power.KW()), fmt.Sprint(c.Plugs),
			"no",
		})
	}
	terminals := [][]string{{"stop_id", "name", "lat", "lon", "arrivals", "departures", "buses", "peripheral"}}
	for _, t := range starter.Terminals(tt) {
		terminals = append(terminals, []string{
			csvtext.ID(t.ID), csvtext.Text(t.Name), degrees(t.Point.Lat), degrees(t.Point.Lon),
			fmt.Sprint(t.Arrivals), fmt.Sprint(t.Departures), "", "",
		})
	}
	return []StarterFile{
		{"depots.csv", "a guess at the most central terminal: put your own depots here", csvBytes(depots)},
		{"chargers.csv", "guesses at the depot and the busiest terminals: put your own chargers here",
			csvBytes(chargers)},
		{"terminals.csv", "the stops at which trips start and end, for the chargers' column `at`, and for --terminals",
			csvBytes(terminals)},
		{"prices.toml", "example prices, for the yearly cost and for `turnus design`", economics.Template()},
		{DefaultFile, "every setting, with a typical bus: put in your own battery and consumption",
			scenarioTemplate(feed, tt.Days[0].Date, service)},
	}
}

func csvBytes(rows [][]string) []byte {
	var data bytes.Buffer
	_ = csv.NewWriter(&data).WriteAll(rows) // a buffer takes everything
	return data.Bytes()
}

// scenarioTemplate lists every setting with its help. All but the essentials are comments.
func scenarioTemplate(feed string, day model.Date, service ingest.FeedOptions) []byte {
	essentials := map[string]string{
		"feed": strconv.Quote(filepath.ToSlash(feed)), "date": strconv.Quote(day.String()),
		"depots": `"depots.csv"`, "chargers": `"chargers.csv"`, "out": strconv.Quote(turnus.DefaultOut),
		"battery-kwh": words.Figure(turnus.TypicalBatteryKWh), "kwh-per-km": words.Figure(turnus.TypicalKWhPerKm),
		"min-soc": words.Figure(turnus.TypicalMinSoC), "practical": "true", "prices": `"prices.toml"`,
	}
	for name, items := range map[string][]string{"routes": service.Routes, "agency": service.Agencies,
		"route-types": service.RouteTypes, "leave-out": service.LeaveOut} {
		if list, _ := json.Marshal(items); items != nil { // TOML reads JSON's lists of strings
			essentials[name] = string(list)
		}
	}
	if service.Encoding != "" {
		essentials["encoding"] = strconv.Quote(service.Encoding)
	}
	var text bytes.Buffer
	text.WriteString(`# A scenario for turnus. Run it with: turnus plan scenario.toml
#
# The depot, the chargers and the bus are guesses until you replace them.
# Each key is also a flag, and the flag wins. Paths are relative to this file.
# To use a setting that starts with #, delete the # and change the example.
`)
	for _, g := range Groups {
		fmt.Fprintf(&text, "\n## %s\n", g.Title)
		for _, s := range g.Settings {
			line := "# " + s.Name + " = " + s.Example
			if value, ok := essentials[s.Name]; ok {
				line = s.Name + " = " + value
			}
			fmt.Fprintf(&text, "%-34s # %s\n", line, s.Help)
		}
	}
	text.WriteString(`
## Lists for turnus compare, which plans every combination. Keep this section last.
# [compare]
# season = ["spring", "summer", "winter"]
# battery-kwh = [300, 400]
`)
	return text.Bytes()
}

// SeenFrom spells a path for a file in dir: relative if it is near, and otherwise in full.
func SeenFrom(dir, name string) string {
	base, err := filepath.Abs(dir)
	target, err2 := filepath.Abs(name)
	if err != nil || err2 != nil {
		return name
	}
	if rel, err := filepath.Rel(base, target); err == nil && strings.Count(rel, "..") < 2 {
		return rel
	}
	return target
}
