package rotation

import (
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
)

// Year is what the plans own and use in a year.
type Year struct {
	economics.Usage
	DieselBuses int
	ByCalendar  bool // the dates are enough to stand for the year
}

// Year weighs the kinds of day by their dates.
func (c *Calendar) Year(p model.Prices) Year {
	var dated []model.Day
	for _, d := range c.Days {
		dated = append(dated, d.Day)
	}
	weights, byCalendar := economics.Weights(dated, p)
	y := Year{Usage: economics.Owned(c.Days[0].Problem, c.Fleet().OfType), ByCalendar: byCalendar}
	for k, d := range c.Days {
		y.Running = y.Plus(weights[k], economics.RunningOf(d.Problem, d.Plan))
		y.DieselBuses = max(y.DieselBuses, d.Plan.Bounds.Diesel)
	}
	return y
}
