package bench

import (
	"slices"
	"strconv"
)

// A figure is a column that holds the mean of the runs with a plan.
type figure struct {
	title    string
	method   string // the one that has it; empty for all
	decimals int
	of       func(*result) float64
}

var figures = []figure{
	{"Mean buses", "", 2, func(r *result) float64 { return float64(r.Buses) }},
	{"Mean total, s", "", 1, func(r *result) float64 { return r.seconds }},
	{"Diesel", "", 0, func(r *result) float64 { return r.DieselBound }},
	{"Trips solved", "", 0, func(r *result) float64 { return r.ReducedTrips }},
	{"Cost", "", 0, func(r *result) float64 { return r.Cost }},
	{"Rows", "milp", 0, func(r *result) float64 { return r.MILP.Rows }},
	{"Columns", "milp", 0, func(r *result) float64 { return r.MILP.Columns }},
	{"Nodes", "milp", 0, func(r *result) float64 { return r.MILP.Nodes }},
	{"Method's bound", "milp", 0, func(r *result) float64 { return r.MethodBound }},
	{"Gap, %", "milp", 1, func(r *result) float64 { return r.MILP.Gap }},
	{"Rounds", "colgen", 0, func(r *result) float64 { return r.ColGen.Rounds }},
	{"Columns added", "colgen", 0, func(r *result) float64 { return r.ColGen.Columns }},
	{"Fallbacks", "colgen", 0, func(r *result) float64 { return r.ColGen.Fallbacks }},
	{"LP value", "colgen", 3, func(r *result) float64 { return r.ColGen.LPValue }},
	{"Converged, %", "colgen", 0, func(r *result) float64 {
		if r.ColGen.Converged {
			return 100
		}
		return 0
	}},
	{"Master, s", "colgen", 2, func(r *result) float64 { return r.ColGen.Master }},
	{"Pricing, s", "colgen", 2, func(r *result) float64 { return r.ColGen.Pricing }},
	{"Generations", "gga", 0, func(r *result) float64 { return r.GGA.Generations }},
}

// figuresFor lists the figures that some variant has.
func figuresFor(variants []Variant) []figure {
	return slices.DeleteFunc(slices.Clone(figures), func(f figure) bool {
		return f.method != "" && !slices.ContainsFunc(variants, func(v Variant) bool { return v.Method == f.method })
	})
}

func (f figure) cell(v Variant, results []result) string {
	if len(results) == 0 || f.method != "" && f.method != v.Method {
		return none
	}
	var sum float64
	for k := range results {
		sum += f.of(&results[k])
	}
	return strconv.FormatFloat(sum/float64(len(results)), 'f', f.decimals, 64)
}
