package words

import (
	"fmt"
	"strings"

	"github.com/turnus-planner/turnus/model"
)

// Alternative names the questions that a design answers.
func Alternative(kinds []model.AlternativeKind) string {
	var names []string
	for _, kind := range kinds {
		names = append(names, map[model.AlternativeKind]string{model.Cheapest: "cheapest",
			model.DepotCharging: "depot charging only", model.TerminalCharging: "terminal charging",
			model.FewestBuses: "fewest buses"}[kind])
	}
	text := strings.Join(names, ", ")
	return strings.ToUpper(text[:1]) + text[1:]
}

// Switch says which change of price makes another design the cheapest.
func Switch(s model.Switch) string {
	change := fmt.Sprintf("rises by %.0f%%", 100*(s.Factor-1))
	if s.Factor < 1 {
		change = fmt.Sprintf("falls by %.0f%%", 100*(1-s.Factor))
	}
	return fmt.Sprintf("If the price of %s %s: %s.", s.Price, change, s.Design)
}
