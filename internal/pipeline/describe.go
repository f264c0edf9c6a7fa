package pipeline

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/turnus-planner/turnus/internal/rules"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// Describe puts the settings behind a problem's plan into sentences, for the report.
func (j *Job) Describe(p *model.Problem) []string {
	lines := []string{"Service: " + describeDays(j.Timetable().Days)}
	if routes := j.Service.Routes; len(routes) > 0 {
		lines[0] += ", of routes " + words.List(routes) + " only"
	}
	if s := j.Service; s.Date == 0 && !s.AllDays && s.From == 0 && s.To == 0 {
		lines[0] += "; no day was given (--date)"
	}
	for _, v := range p.Vehicles {
		lines = append(lines, describeVehicle(v, j.Network.Elevation != "", p.Temperatures != nil))
	}
	lines = append(lines, j.describeWeather(p.Temperatures)...)
	var depots []string
	for _, d := range p.Depots {
		depots = append(depots, cmp.Or(d.Name, d.ID))
	}
	lines = append(lines, "Each bus leaves its depot charged and returns to it: "+words.List(depots),
		"Charging: "+describeChargers(p.Chargers), "Deadheads: "+describeSources(p.Deadheads))
	lines = append(lines, j.describeDeadheadSettings()...)
	if j.Tables.TripEnergy != "" {
		lines = append(lines, "Where the trip-energy table gives a trip's energy, that figure is used")
	}
	if n := len(p.Terminals); n > 0 {
		lines = append(lines, "Only so many buses may stand at "+words.Count(n, "terminal")+" (--terminals)")
	}
	if j.Tables.Locks != "" {
		lines = append(lines, "The blocks and connections of the locks table hold (--locks)")
	}
	settled := j.Rules // with the routes as the user named them
	settled.Overnight, settled.RequireNight = p.Rules.Overnight, p.Rules.RequireNight
	lines = append(lines, rules.Describe(settled, len(p.Chargers) > 0)...)
	for i := range lines {
		lines[i] += "."
	}
	return lines
}

func describeVehicle(v model.Vehicle, hills, weather bool) string {
	text := cmp.Or(v.Name, v.ID) + ": no limit of range"
	if !v.Diesel {
		text = fmt.Sprintf("%s: %s kWh, used between %s%% and %s%%, at %s kWh/km", cmp.Or(v.Name, v.ID),
			words.Figure(v.Capacity().KWh()), words.Figure(100*v.MinSoC),
			words.Figure(100*v.MaxSoC), words.Figure(v.KWhPerKm))
		if v.Auxiliary > 0 {
			text += " and " + words.Figure(v.Auxiliary.KW()) + " kW while it drives"
		}
		if hills {
			text += ", " + describeHills(v)
		}
		if weather {
			text += ", " + describeClimate(v.Climate)
		}
		if len(v.Curve) > 0 {
			text += ", charging along its curve"
		}
	}
	if v.Count > 0 {
		text += fmt.Sprintf("; at most %d", v.Count)
	}
	return text
}

func describeDays(days []model.Day) string {
	dates, most := 0, 0
	for _, day := range days {
		dates, most = dates+max(1, len(day.Dates)), max(most, len(day.Trips))
	}
	if dates == 1 {
		return fmt.Sprintf("%s on %s %s", words.Count(most, "trip"), days[0].Date.Weekday(), days[0].Date)
	}
	return fmt.Sprintf("%s of day on %d dates, with up to %s",
		words.Count(len(days), "kind"), dates, words.Count(most, "trip"))
}

func describeChargers(chargers []model.Charger) string {
	if len(chargers) == 0 {
		return "no chargers"
	}
	plugs := 0
	for _, c := range chargers {
		plugs += c.Plugs
	}
	return words.Count(plugs, "plug") + " at " + words.Count(len(chargers), "charger")
}

// countSources counts the pairs of different places by the source of their deadhead.
func countSources(m *model.Matrix) (tally [256]int) {
	for from := range m.Places() {
		for to := range m.Places() {
			if from != to {
				tally[m.At(from, to).Source]++
			}
		}
	}
	return tally
}

// describeSources says which part of the pairs of places each source answered for.
func describeSources(m *model.Matrix) string {
	pairs, all := map[model.DeadheadSource]int{}, 0
	tally := countSources(m)
	phrases := map[model.DeadheadSource]string{
		model.SourceTable: "from the table", model.SourceRoads: "on the road map",
		model.SourceShapes: "along the feed's shapes", model.SourceStraight: "by straight-line estimate",
	}
	for source := range phrases {
		if tally[source] > 0 {
			pairs[source], all = tally[source], all+tally[source]
		}
	}
	var parts []string
	for _, source := range slices.Sorted(maps.Keys(pairs)) {
		if len(pairs) == 1 {
			return phrases[source]
		}
		percent := (200*pairs[source]/all + 1) / 2 // rounded
		parts = append(parts, fmt.Sprintf("%s (%d%%)", phrases[source], min(max(1, percent), 99)))
	}
	return cmp.Or(words.List(parts), "all within one place")
}

// DescribePlans gives the largest fleet and bound of any kind of day.
func DescribePlans(plans []*model.Plan) string {
	buses, bound := 0, 0
	for _, p := range plans {
		buses, bound = max(buses, len(p.Blocks)), max(bound, p.Bounds.Lower)
	}
	return fmt.Sprintf("%s, bound %d", words.Count(buses, "bus"), bound)
}
