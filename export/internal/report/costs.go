package report

import (
	"strings"

	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/text/words"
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
