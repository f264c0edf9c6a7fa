package design

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
)

// A price is changed by at most widestFactor either way. Another design must then save clearlyCheaper of the cost,
// which is more than plans for one design differ by.
const widestFactor, clearlyCheaper = 4, 0.002

// switches finds for each group of prices how far it must fall or rise before another of the designs wins.
func switches(chosen outline, others []outline, prices model.Prices) (found []model.Switch) {
	name := economics.Describe(chosen.usage)
	others = slices.DeleteFunc(slices.Clone(others),
		func(o outline) bool { return economics.Describe(o.usage) == name })
	type p = *model.Prices
	for _, group := range []struct {
		name string
		of   func(p) []*float64
	}{
		{"buses", func(p p) []*float64 { return []*float64{&p.Bus} }},
		{"batteries", func(p p) []*float64 { return []*float64{&p.Battery} }},
		{"depot plugs", func(p p) []*float64 { return []*float64{&p.DepotPlug, &p.DepotKW} }},
		{"terminal chargers", func(p p) []*float64 {
			return []*float64{&p.TerminalPlug, &p.TerminalKW,
				&p.TerminalSite}
		}},
		{"grid connections", func(p p) []*float64 { return []*float64{&p.GridKW, &p.GridKWYear} }},
		{"electricity", func(p p) []*float64 { return []*float64{&p.KWh} }},
	} {
		doubled := prices
		for _, price := range group.of(&doubled) {
			*price *= 2
		}
		// Each cost is a straight line in the factor.
		slope := func(o outline) float64 { return o.usage.Price(doubled).Annual - o.cost }
		own, nearest := slope(chosen), map[bool]model.Switch{}
		for _, o := range others {
			change := (max(o.cost-chosen.cost, 0) + clearlyCheaper*chosen.cost) / (own - slope(o))
			known, ok := nearest[change > 0]
			if factor := 1 + change; factor >= 1.0/widestFactor && factor <= widestFactor &&
				(!ok || math.Abs(change) < math.Abs(known.Factor-1)) {
				nearest[change > 0] = model.Switch{Price: group.name, Factor: factor,
					Design: economics.Describe(o.usage)}
			}
		}
		for _, rises := range []bool{false, true} {
			if s, ok := nearest[rises]; ok {
				found = append(found, s)
			}
		}
	}
	distance := func(s model.Switch) float64 { return math.Abs(math.Log(s.Factor)) }
	slices.SortStableFunc(found, func(a, b model.Switch) int { return cmp.Compare(distance(a), distance(b)) })
	return found
}
