package summary

import (
	"fmt"
	"math"

	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Economics is what a fleet costs, beside the same service on diesel.
type Economics struct {
	Currency string `json:"currency"`
	Examples string `json:"example_prices,omitempty"` // which prices are examples, in words
	Costs
	Diesel Costs    `json:"diesel"`
	Notes  []string `json:"notes"`

	Prices model.Prices `json:"-"`
}

// Costs are those of one fleet for a year.
type Costs struct {
	Annual     float64 `json:"annual_cost"`
	Investment float64 `json:"investment"`
	PerKm      float64 `json:"cost_per_km"` // in service
	CO2Tonnes  float64 `json:"co2_tonnes"`
	Buses      int     `json:"buses"`
	Spares     int     `json:"spare_buses"`
	Parts      []Part  `json:"parts"`

	Lines []economics.Line `json:"-"`
}

// Part is one group of costs.
type Part struct {
	Part       economics.Part `json:"part"`
	Annual     float64        `json:"annual_cost"`
	Investment float64        `json:"investment"`
}

func costsOf(u economics.Usage, p model.Prices) Costs {
	priced := u.Price(p)
	c := Costs{Annual: math.Round(priced.Annual), Investment: math.Round(priced.Investment),
		PerKm: table.Round(priced.Annual / max(u.ServiceKm, 1)), CO2Tonnes: table.Round(priced.CO2Tonnes),
		Buses: u.Buses(), Spares: priced.Spares, Lines: priced.Lines}
	for _, part := range economics.Parts() {
		annual, investment := priced.Of(part)
		c.Parts = append(c.Parts, Part{part, math.Round(annual), math.Round(investment)})
	}
	return c
}

func economicsOf(r *view.Run) Economics {
	p, first := r.Prices, r.Days[0].Problem
	year := r.Calendar.Year(p)
	if r.Design != nil {
		year.Usage = year.WithBuses(r.Design.Alternatives[0].Buses)
	}
	e := Economics{Currency: p.Currency, Examples: economics.Provenance(p), Costs: costsOf(year.Usage, p),
		Diesel: costsOf(year.OnDiesel(year.DieselBuses), p), Prices: p}
	note := func(holds bool, text string) {
		if holds {
			e.Notes = append(e.Notes, text)
		}
	}
	note(year.ByCalendar, "The kinds of day are weighed by their dates, and scaled to 365 days.")
	note(!year.ByCalendar,
		fmt.Sprintf("What was planned stands for %s days a year; --all-days weighs each kind of day.",
			words.Figure(p.Days)))
	note(true,
		fmt.Sprintf("Investments are paid off over their lives at %s%% interest, and include %s%% of spare buses.",
			words.Figure(p.Interest), words.Figure(p.Spares)))
	note(math.Abs(year.KWh-year.MildKWh) > year.KWh/1000,
		fmt.Sprintf("The plan's weather holds for %s%% of the year, and the rest is mild.",
			words.Figure(p.HardWeather)))
	note(!first.Rules.RequireNight, "The chargers may be too few to fill every bus by morning (--require-night).")
	note(first.Tariff != nil, "Electricity has the mean price of the prices file, not the tariff's.")
	note(p.Hour == 0, "Drivers are left out.")
	note(true, "Diesel is the fewest new diesel buses, on this plan's kilometres without its drives to chargers.")
	return e
}
