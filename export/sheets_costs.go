package export

import (
	"fmt"
	"slices"

	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/economics"
)

// costSheets are the costs, as formulas, and the prices that those refer to.
func costSheets(e summary.Economics) []table.Table {
	lines := slices.Concat(e.Lines, e.Diesel.Lines)
	keys := slices.DeleteFunc(economics.Keys(), func(k economics.Price) bool {
		uses := func(l economics.Line) bool { return l.PriceKey == k.Key || l.YearsKey == k.Key }
		return k.Key != "interest" && !slices.ContainsFunc(lines, uses)
	})
	cell := func(key string) string {
		if k := slices.IndexFunc(keys, func(k economics.Price) bool { return k.Key == key }); k >= 0 {
			return fmt.Sprintf("Prices!$B$%d", k+2)
		}
		return ""
	}
	prices := table.Table{Name: "Prices", Rows: len(keys), Columns: []table.Column{
		table.Text("price", func(i int) string { return keys[i].Key }),
		table.Column{Name: "value", Kind: table.KindDecimal, Unrounded: true,
			Number: func(i int) float64 { return *keys[i].Of(&e.Prices) }},
		table.Text("example", func(i int) string {
			if *keys[i].Of(&e.Prices) != keys[i].Example {
				return ""
			}
			return keys[i].Source
		}),
		table.Text("meaning", func(i int) string { return keys[i].Help }),
	}}
	return []table.Table{costSheet(e, cell), prices}
}

// costRow is a line, a total or a sentence.
type costRow struct {
	economics.Line
	fleet       string
	first, last int // the sheet's rows that a total adds up
}

func costSheet(e summary.Economics, cell func(key string) string) table.Table {
	var r []costRow
	for k, c := range []summary.Costs{e.Costs, e.Diesel} {
		total := costRow{fleet: [...]string{"plan", "diesel"}[k], first: len(r) + 2, last: len(r) + 1 + len(c.Lines)}
		for _, l := range c.Lines {
			r = append(r, costRow{Line: l, fleet: total.fleet})
			total.Investment, total.Annual = total.Investment+l.Investment, total.Annual+l.Annual
		}
		total.Part, total.Item = "total", "In "+e.Currency
		r = append(r, total, costRow{})
	}
	for _, text := range slices.Concat([]string{"To try another price, change it on the sheet Prices.", e.Examples},
		e.Notes) {
		if text != "" {
			r = append(r, costRow{Line: economics.Line{Item: text}})
		}
	}
	isLine := func(i int) bool { return r[i].Quantity != 0 }
	// sum has a line's formula, in which %[1]d is its row, and that of a total of this column.
	sum := func(name, column string, value func(i int) float64, formula func(i int) string) table.Column {
		c := table.Decimal(name, value).Where(func(i int) bool { return r[i].fleet != "" })
		c.Money, c.Formula = true, func(i int) string {
			if !isLine(i) {
				return fmt.Sprintf("SUM(%[1]s%[2]d:%[1]s%[3]d)", column, r[i].first, r[i].last)
			}
			return formula(i)
		}
		return c
	}
	price := table.Decimal("price", func(i int) float64 { return r[i].Price }).Where(isLine)
	price.Unrounded, price.Formula = true, func(i int) string { return cell(r[i].PriceKey) }
	years := table.Decimal("years", func(i int) float64 { return r[i].Years }).
		Where(func(i int) bool { return r[i].Years > 0 })
	years.Formula = func(i int) string { return cell(r[i].YearsKey) }
	return table.Table{Name: "Costs", Rows: len(r), Columns: []table.Column{
		table.Text("fleet", func(i int) string { return r[i].fleet }),
		table.Text("part", func(i int) string { return string(r[i].Part) }),
		table.Text("item", func(i int) string { return r[i].Item }),
		table.Decimal("quantity", func(i int) float64 { return r[i].Quantity }).Where(isLine),
		table.Text("unit", func(i int) string { return r[i].Unit }),
		price, years,
		sum("investment", "H", func(i int) float64 { return r[i].Investment }, func(i int) string {
			if r[i].Years == 0 {
				return ""
			}
			return fmt.Sprintf("D%[1]d*F%[1]d", i+2)
		}),
		sum("cost_a_year", "I", func(i int) float64 { return r[i].Annual }, func(i int) string {
			if r[i].Years == 0 {
				return fmt.Sprintf("D%[1]d*F%[1]d", i+2)
			}
			return fmt.Sprintf("PMT(%s/100,G%[2]d,0-H%[2]d)", cell("interest"), i+2)
		}),
	}}
}
