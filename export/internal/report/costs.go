package report

import (
	"cmp"
	"strings"

	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// costs fills the section of costs.html.
type costs struct {
	summary.Economics
	Unit                   string // of length
	PerUnit, DieselPerUnit float64
	Bars                   []bar // by part
}

func costsOf(e summary.Economics, u words.Units) *costs {
	c := &costs{Economics: e, Unit: u.LengthUnit(), PerUnit: e.PerKm / u.Length(1),
		DieselPerUnit: e.Diesel.PerKm / u.Length(1)}
	most := 1.0
	for k, part := range e.Parts {
		most = max(most, part.Annual, e.Diesel.Parts[k].Annual)
	}
	for k, part := range e.Parts {
		name := strings.ToUpper(string(part.Part[:1])) + string(part.Part[1:])
		if part.Part == economics.PartCO2 {
			name = "CO₂"
		}
		if diesel := e.Diesel.Parts[k].Annual; part.Annual+diesel > 0 {
			c.Bars = append(c.Bars, bar{Name: name, Value: number(part.Annual, 0), Width: 100 * part.Annual / most,
				Diesel: 100 * diesel / most})
		}
	}
	return c
}

// withinDesign heads a day's overview with the design that the plan belongs to.
func (o overview) withinDesign(d *summary.Design, notices []model.Notice) overview {
	o.ThisDay = cmp.Or(o.ThisDay, o.Headline+". "+o.Lead)
	o.Headline = "The cheapest design found costs " + number(d.Annual, 0) + " " + d.Currency + " a year"
	o.Lead = "It has " + d.Equipment + ". " + d.Examples
	o.Tiles = []tile{
		{"Buses", summary.Whole(d.Buses), "", "and " + summary.Whole(d.Spares) + " spare"},
		{"Investment", number(d.Investment/1e6, 1), "million", d.Currency},
		{"A year", number(d.Annual/1e6, 2), "million", number(d.Diesel.Annual/1e6, 2) + " on diesel"},
		{"CO₂e", number(d.CO2Tonnes, 0), "t a year", number(d.Diesel.CO2Tonnes, 0) + " on diesel"},
		{"Highest draw", number(o.Usage.PeakKW, 0), "kW", "all chargers, day and night"},
	}
	for _, n := range notices {
		if n.Code == codes.SharedPlugs || n.Code == codes.BusyPlugs {
			o.Warnings = append(o.Warnings, "In this design "+n.Message+". See Notices below.")
		}
	}
	return o
}
