// Package economics prices a fleet. Plans go in and give a Usage, which is what they own and use in a year. That
// and the prices give the Costs, line by line.
package economics

import (
	"fmt"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// Price is one key of the prices file.
type Price struct {
	Heading, Key string // a heading stands above the first key of its group
	Example      float64
	Help, Source string
	Range        ranges.Range
	Of           func(*model.Prices) *float64
}

// ExampleCurrency is that of the examples.
const ExampleCurrency = "EUR"

// Keys lists every price. The file that init writes, its reader and the workbook are made from it.
func Keys() []Price {
	const eflips, simba, assumed = "eFLIPS", "SimBA", "assumed"
	type p = *model.Prices
	money, years, percent := ranges.Money, ranges.Lifetime, ranges.Percent
	return []Price{
		{"The year", "interest", 4, "percent a year, beyond inflation", eflips, percent,
			func(p p) *float64 { return &p.Interest }},
		{"", "spare-buses", 10, "percent on top of the buses in use, rounded up", assumed, percent,
			func(p p) *float64 { return &p.Spares }},
		{"", "days-a-year", 365, "for which a plan of under a week stands", assumed, ranges.DaysOfYear,
			func(p p) *float64 { return &p.Days }},
		{"", "hard-weather", 25, "percent of the year with the plan's season or temperature", assumed, percent,
			func(p p) *float64 { return &p.HardWeather }},

		{"Buses", "bus", 580_000, "an electric bus without its battery", eflips, money,
			func(p p) *float64 { return &p.Bus }},
		{"", "diesel-bus", 275_000, "a diesel bus", eflips, money, func(p p) *float64 { return &p.DieselBus }},
		{"", "bus-years", 14, "the life of a bus", eflips, years, func(p p) *float64 { return &p.BusYears }},
		{"", "battery-kwh", 190, "a kWh of battery", eflips, money, func(p p) *float64 { return &p.Battery }},
		{"", "battery-years", 7, "the life of a battery", eflips, years, func(p p) *float64 { return &p.BatteryYears }},

		{"Chargers", "depot-plug", 0, "a plug at a depot, whatever its power", "", money,
			func(p p) *float64 { return &p.DepotPlug }},
		{"", "depot-kw", 1000, "each kW of such a plug", simba, money, func(p p) *float64 { return &p.DepotKW }},
		{"", "depot-site", 142_500, "works, connection and transformer at a depot that has no charger", simba, money,
			func(p p) *float64 { return &p.DepotSite }},
		{"", "terminal-plug", 0, "a plug elsewhere, whatever its power", "", money,
			func(p p) *float64 { return &p.TerminalPlug }},
		{"", "terminal-kw", 877.5, "each kW of such a plug", simba, money, func(p p) *float64 { return &p.TerminalKW }},
		{"", "terminal-site", 269_774, "works and connection at a terminal that has no charger", eflips, money,
			func(p p) *float64 { return &p.TerminalSite }},
		{"", "grid-kw", 158.3, "each new kW of a grid connection", simba, money,
			func(p p) *float64 { return &p.GridKW }},
		{"", "charger-years", 20, "the life of plugs, sites and connections", eflips, years,
			func(p p) *float64 { return &p.ChargerYears }},

		{"Running", "grid-kw-year", 41, "the fee for a kW of connection, each year", simba, money,
			func(p p) *float64 { return &p.GridKWYear }},
		{"", "kwh", 0.18, "a kWh from the grid, on average", eflips, money, func(p p) *float64 { return &p.KWh }},
		{"", "diesel-litre", 1.5, "a litre of diesel", assumed, money, func(p p) *float64 { return &p.Litre }},
		{"", "diesel-litres-100km", 44.9, "what a diesel bus uses", eflips, ranges.DieselUse,
			func(p p) *float64 { return &p.LitresPer100Km }},
		{"", "upkeep-km", 0.35, "upkeep of an electric bus", eflips, money, func(p p) *float64 { return &p.Upkeep }},
		{"", "diesel-upkeep-km", 0.5, "upkeep of a diesel bus", eflips, money,
			func(p p) *float64 { return &p.DieselUpkeep }},
		{"", "driver-hour", 0, "each hour that a bus is away from a depot", "", money,
			func(p p) *float64 { return &p.Hour }},
		{"", "plug-change", 0, "each night, for each bus beyond the number of depot plugs", "", money,
			func(p p) *float64 { return &p.PlugChange }},

		{"Emissions", "co2-kg-kwh", 0.487, "kg of CO2e for a kWh from the grid", eflips, ranges.Emission,
			func(p p) *float64 { return &p.CO2PerKWh }},
		{"", "co2-kg-litre", 3.234, "kg of CO2e for a litre of diesel, from the well on", eflips, ranges.Emission,
			func(p p) *float64 { return &p.CO2PerLitre }},
		{"", "co2-tonne", 0, "a price on each tonne", "", money, func(p p) *float64 { return &p.CO2Tonne }},
	}
}

// Examples are other tools' defaults, and a few assumptions of ours.
func Examples() model.Prices {
	p := model.Prices{Currency: ExampleCurrency}
	for _, k := range Keys() {
		*k.Of(&p) = k.Example
	}
	return p
}

// OrExamples gives the prices, or for nil the examples.
func OrExamples(p *model.Prices) model.Prices {
	if p == nil {
		return Examples()
	}
	return *p
}

// Check refuses prices that are out of range. They may be nil.
func Check(p *model.Prices) error {
	for _, k := range Keys() {
		if p != nil && !k.Range.Contains(*k.Of(p)) {
			return model.Refuse(model.Notice{Code: codes.BadPrices, File: p.File, Field: k.Key,
				Message: k.Key + " is out of range", Remedy: "give " + k.Range.String()})
		}
	}
	return nil
}

// Provenance is the sentence that must stand beside any cost that rests on examples. It is empty if none does.
func Provenance(p model.Prices) string {
	var same []string
	all := 0
	for _, k := range Keys() {
		if k.Source == "" {
			continue
		}
		if all++; *k.Of(&p) == k.Example {
			same = append(same, k.Key)
		}
	}
	switch len(same) {
	case 0:
		return ""
	case all:
		return "All prices are examples, not offers: give your own with --prices."
	}
	return "These prices are still examples: " + words.Some(same, 6) + "."
}

// Template is a prices file with the examples.
func Template() []byte {
	var text strings.Builder
	text.WriteString(`# Prices for turnus. Every figure here is an example for you to replace: a default of eFLIPS (TU Berlin)
# or of SimBA (Reiner Lemoine Institut), or an assumption. A key that you delete keeps its example.

currency = "` + ExampleCurrency + "\"\n")
	for _, k := range Keys() {
		if k.Heading != "" {
			fmt.Fprintf(&text, "\n## %s\n", k.Heading)
		}
		if k.Source != "" {
			k.Help += " (" + k.Source + ")"
		}
		fmt.Fprintf(&text, "%-28s # %s\n", k.Key+" = "+words.Figure(k.Example), k.Help)
	}
	return []byte(text.String())
}
