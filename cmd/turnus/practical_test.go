package main

import (
	"encoding/json"
	"strings"
	"testing"
)

type operation struct {
	Buses      int
	DeadheadKm float64 `json:"deadhead_km"`
	Cost       float64
}

type planFigures struct {
	Headline, Objective, Currency string
	Cost                          float64
	CostBound                     float64 `json:"cost_bound"`
	Today, Proposed               *operation
	Night                         *struct {
		Missing float64 `json:"missing_kwh"`
		Remedy  string
	}
}

func planned(t *testing.T) (f planFigures) {
	t.Helper()
	same(t, json.Unmarshal([]byte(read("out/summary.json")), &f), nil)
	return f
}

func TestAPracticalPlanBesideTodays(t *testing.T) {
	inTown(t)
	printed := expect(t, 0, "plan scenario.toml --units miles --currency USD"+quick)
	contains(t, printed, "every bus is full by its pull-out", "USD a day", "Proposed", "Empty running, mi")
	f := planned(t)
	same(t, []string{f.Objective, f.Currency}, []string{"cost", "USD"})
	same(t, 0 < f.CostBound && f.CostBound <= f.Cost && f.Cost == f.Proposed.Cost && f.Night.Missing == 0, true)
	blocks := map[string]bool{}
	for _, trip := range rowsOf("gtfs/trips.txt") {
		blocks[trip["block_id"]] = blocks[trip["block_id"]] || trip["service_id"] == "wk"
	}
	weekday := 0
	for _, runs := range blocks {
		if runs {
			weekday++
		}
	}
	same(t, f.Today.Buses, weekday)
	contains(t, read("out/report.html"), "Today beside proposed", "Cost to run, USD a day", "Service mi")
	for _, row := range rowsOf("out/blocks.csv") {
		if off := number(row["miles"])*1.609344 - number(row["km"]); off > 0.002 || off < -0.002 {
			t.Fatalf("%s km are not %s miles", row["km"], row["miles"])
		}
	}

	// Without a charger at the depot there is no night to require.
	write(t, "terminal-only.csv", "at,power_kw,plugs\ncentral,300,4\nhospital,300,2\n")
	expect(t, 0, "plan scenario.toml --chargers terminal-only.csv"+quick)
	same(t, planned(t).Night, nil)
	contains(t, expect(t, 0, "plan scenario.toml --practical=false"+quick), "--practical would add")
	same(t, planned(t).Objective, "distance")
}

func TestAFailedNightLeadsAndItsRemedyWorks(t *testing.T) {
	inTown(t)
	chargers := func(depotPlugs string) {
		write(t, "few.csv", "charger_id,at,power_kw,plugs\nyard,depot,50,"+depotPlugs+
			"\nc,central,150,1\nh,hospital,150,1\n")
	}
	chargers("2")
	const line = "plan scenario.toml --quiet --chargers few.csv --require-night=false --overnight" + quick
	printed := expect(t, 0, line)
	contains(t, printed, "\nThe night fails: ", "To mend it")
	same(t, strings.Contains(printed, "That is optimal"), false)
	f := planned(t)
	same(t, strings.HasPrefix(f.Headline, "The night fails"), true)
	contains(t, read("out/report.html"), "<h1>The night fails")

	_, rest, _ := strings.Cut(f.Night.Remedy, `give charger "yard" `)
	chargers(strings.Fields(rest)[0])
	expect(t, 0, "plan scenario.toml --chargers few.csv"+quick)
	same(t, planned(t).Night.Missing, 0)
}

func TestAComparisonPricesWhatIsLeftUncharged(t *testing.T) {
	inTown(t)
	write(t, "few.csv", strings.Replace(read("chargers.csv"), "100,8", "100,1", 1))
	contains(t, expect(t, 0, "compare scenario.toml --require-night=false --overnight --tariff tariff.csv"+
		" --chargers chargers.csv --chargers few.csv"+quick), "FAILS", "Night fails")
	rows := rowsOf("out/compare/compare.csv")
	works, fails := rows[0], rows[1]
	same(t, works["missing_kwh"] == "0.000" && works["full_cost"] == works["cost"], true)
	same(t, number(fails["missing_kwh"]) > 0 && number(fails["full_cost"]) > number(works["full_cost"]), true)
	contains(t, read("out/compare/compare.html"), "night lacks", "Every scenario whose night works")
}

func TestTextWrapsBetweenWords(t *testing.T) {
	const text = "  Žilina needs 27 buses, für alle Fälle\nshort   and  kept"
	same(t, wrapLong(text, 0), text)
	same(t, wrapLong(text, 24), "  Žilina needs 27 buses,\n    für alle Fälle\nshort   and  kept")
	same(t, wrapWords("", "a path/that/is/too/long b", 0, 8), "a\npath/that/is/too/long\nb")
}
