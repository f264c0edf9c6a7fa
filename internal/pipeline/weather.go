package pipeline

import (
	"fmt"
	"slices"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
)

// hasTemperature tells whether the scenario gives the air's temperature, as a figure or a table.
func (s Scenario) hasTemperature() bool { return s.Temperature != nil || s.Tables.Temperature != "" }

// startingValues tells whether a vehicle type has those of some size for hills, and for the weather.
func startingValues(v model.Vehicle) (hills, climate bool) {
	for _, size := range []energy.Size{energy.Standard, energy.Articulated} {
		typical := energy.Typical(size)
		hills = hills || v.ClimbWhPerM == typical.ClimbWhPerM && v.RecoveryWhPerM == typical.RecoveryWhPerM
		climate = climate || v.Climate == typical.Climate
	}
	return hills, climate
}

// energyNotices says where the energy model rests on starting values, and where a part of it has nothing to work on.
func (s Scenario) energyNotices(vehicles []model.Vehicle) (notices []model.Notice) {
	for _, v := range slices.DeleteFunc(slices.Clone(vehicles), func(v model.Vehicle) bool { return v.Diesel }) {
		var assumed, unused []string
		hills, climate := startingValues(v)
		if s.Network.Elevation != "" && hills {
			assumed = append(assumed, describeHills(v))
		} else if s.Network.Elevation == "" && !hills && v.ClimbWhPerM > 0 {
			unused = append(unused, "hills (--elevation)")
		}
		if s.hasTemperature() && climate {
			assumed = append(assumed, describeClimate(v.Climate))
		} else if !s.hasTemperature() && !climate && v.Climate.Heating+v.Climate.Cooling > 0 {
			unused = append(unused, "heating and cooling (--temperature)")
		}
		if assumed != nil {
			notices = append(notices, model.Notice{Code: codes.AssumedEnergyModel, Severity: model.Info, Value: v.ID,
				Message: fmt.Sprintf("assuming for type %q, on top of its %s kWh/km, the starting values of %s", v.ID,
					words.Figure(v.KWhPerKm), words.List(assumed)),
				Remedy: "give your own in a vehicles table, or fit them to measured trips with `turnus calibrate`"})
		}
		if unused != nil {
			notices = append(notices, model.Notice{Code: codes.EnergyModelUnused, Severity: model.Warning, Value: v.ID,
				Message: fmt.Sprintf(
					"type %q has figures for %s, which the plan leaves out, so it may use more than planned",
					v.ID, words.List(unused)),
				Remedy: "give those flags"})
		}
	}
	return notices
}

func describeHills(v model.Vehicle) string {
	return fmt.Sprintf("%s Wh for a metre of climb, with %s back for a metre of descent",
		words.Figure(v.ClimbWhPerM), words.Figure(v.RecoveryWhPerM))
}

func describeClimate(c model.Climate) string {
	return fmt.Sprintf("%s kW for each degree below %s °C or %s kW for each above %s °C",
		words.Figure(c.Heating), words.Figure(c.HeatBelow), words.Figure(c.Cooling), words.Figure(c.CoolAbove))
}

// describeWeather gives the report's sentences on the season, the temperature and the margin, without full stops.
func (s Scenario) describeWeather(air *model.Temperatures) (lines []string) {
	switch {
	case air != nil:
		degrees := words.Figure(slices.Min(air[:]))
		if highest := words.Figure(slices.Max(air[:])); highest != degrees {
			degrees += " to " + highest
		}
		lines = append(lines, "The air is at "+degrees+" °C, and buses also heat or cool while they stand "+
			"away from a depot (--temperature)")
		if s.Season == network.Winter {
			lines = append(lines, "Winter: these figures include 25% less capacity (--season)")
		}
	case s.Season == network.Summer:
		lines = append(lines, "Summer: these figures include 35% more consumption (--season)")
	case s.Season == network.Winter:
		lines = append(lines, "Winter: these figures include 35% more consumption and 25% less capacity (--season)")
	default:
		lines = append(lines, "Mild weather: consumption and capacity are as given (--season)")
	}
	if s.EnergyMargin > 0 {
		lines = append(lines, "Consumption includes a margin of "+words.Figure(s.EnergyMargin)+"% (--energy-margin)")
	}
	return lines
}

// lateNotices says where late starts have a price that can do nothing, or none though they could.
func (s Scenario) lateNotices() []model.Notice {
	n := model.Notice{Code: codes.LateCostUnused, Severity: model.Warning}
	switch priced, observed := s.Rules.Prices().Late > 0, s.Tables.ObservedTimes != ""; {
	case priced && !observed:
		n.Message, n.Remedy = "--cost-late has no effect, since no trip is known to run late", "add --observed-times"
	case priced && !s.Rules.ByCost():
		n.Message, n.Remedy = "--cost-late has no effect on a plan for the least distance", "add --objective cost"
	case observed && !priced:
		n.Severity, n.Message = model.Info, "late starts are counted, but the plan does not avoid them"
		n.Remedy = "add --objective cost and a price, such as --cost-late 300"
	default:
		return nil
	}
	return []model.Notice{n}
}
