package economics

import (
	"cmp"
	"fmt"

	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// Describe names the buses in use and the chargers of a usage.
func Describe(u Usage) string {
	var parts []string
	for _, b := range u.Fleet {
		text := fmt.Sprintf("%s of %s kWh", words.Count(b.InUse, "bus"), words.Figure(b.Battery.KWh()))
		if len(u.Fleet) > 1 {
			text += " (" + cmp.Or(b.Name, b.ID) + ")"
		}
		if b.InUse > 0 {
			parts = append(parts, text)
		}
	}
	for _, atDepot := range []bool{true, false} {
		plugs, sites, power, where := 0, 0, model.Watts(0), "depot"
		for _, c := range u.Chargers {
			if c.AtDepot == atDepot {
				plugs, power = plugs+c.Plugs, power+c.Connection
			}
			if c.AtDepot == atDepot && c.NewSite {
				sites++
			}
		}
		if !atDepot {
			where = "terminal"
		}
		if plugs > 0 {
			parts = append(parts, fmt.Sprintf("%s with %s kW at %s", words.Count(plugs, "plug"),
				words.Whole(power.KW()),
				words.Count(sites, where)))
		}
	}
	return words.List(parts)
}
