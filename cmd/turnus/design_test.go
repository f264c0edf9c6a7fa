package main

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/turnus-planner/turnus/internal/testfeed"
)

type designFigures struct {
	Buses        int
	Annual       float64 `json:"annual_cost"`
	LowerBound   float64 `json:"annual_cost_bound"`
	Alternatives []struct{ Folder string }
	Roadmap      []struct{ Budget, Spent float64 }
}

func designed(t *testing.T, dir string) (f designFigures) {
	t.Helper()
	same(t, json.Unmarshal([]byte(read(dir+"/design.json")), &f), nil)
	return f
}

func TestASmallDesignCostsTheSumWorkedOutByHand(t *testing.T) {
	t.Chdir(t.TempDir())
	feed := testfeed.Base()
	feed["stop_times.txt"] = testfeed.StopTimes + "out,06:00:00,06:00:00,A,1,0\nout,06:20:00,06:20:00,C,2,3\n" +
		"back,06:30:00,06:30:00,C,1,0\nback,06:50:00,06:50:00,A,2,3\n"
	write(t, "feed.zip", string(feed.Zip(t)))
	write(t, "depots.csv", "depot_id,lat,lon\nyard,49,18\n")
	write(t, "prices.toml", "interest = 0\nspare-buses = 0\ndays-a-year = 100\nbus = 140000\nbattery-kwh = 700\n"+
		"depot-site = 2000\ngrid-kw = 200\ngrid-kw-year = 10\nkwh = 0.5\nupkeep-km = 1\n")
	expect(t, 0, "design --feed feed.zip --distance-unit km --depots depots.csv --prices prices.toml --season spring "+
		"--kwh-per-km 2 --battery-sizes 20,50 --depot-kw 10,40 --iterations 200000 --out d")
	// One bus of 20 kWh runs 6 km on 12 kWh. One plug of 10 kW at the depot fills it.
	const bus, battery, charger = 140_000 / 14, 20 * 700 / 7, (10*1000 + 10*200 + 2000) / 20
	f := designed(t, "d")
	same(t, []float64{float64(f.Buses), f.Annual}, []float64{1, bus + battery + charger + 10*10 + 100*(12*0.5+6*1)})

	book := must(excelize.OpenFile("d/plan.xlsx"))
	defer book.Close()
	cellOf := func(sheet, first, column string, in int) string {
		for k, row := range must(book.GetRows(sheet)) {
			if len(row) > in && row[in] == first {
				return must(excelize.JoinCellName(column, k+1))
			}
		}
		return ""
	}
	total := func() float64 {
		return number(must(book.CalcCellValue("Costs", cellOf("Costs", "total", "I", 1),
			excelize.Options{RawCellValue: true})))
	}
	same(t, math.Round(total()), f.Annual)
	same(t, book.SetCellFloat("Prices", cellOf("Prices", "bus", "B", 0), 280_000, 0, 64), nil)
	same(t, math.Round(total()), f.Annual+bus)
}

func TestADesignsScenarioPlansAndItsYearsAreWritten(t *testing.T) {
	inTown(t)
	write(t, "sites.csv", "stop;plugs;cost\ncentral;2;1000\nhospital;0;\n")
	const line = "design scenario.toml --chargers= --sites sites.csv --battery-sizes 250,400" +
		" --iterations 400000 --out d"
	contains(t, expect(t, 0, line+" --budget 6000000 --years 3"), "All prices are examples", "Year 3")
	f := designed(t, "d")
	same(t, 0 < f.LowerBound && f.LowerBound < f.Annual, true)
	for _, year := range f.Roadmap {
		same(t, year.Spent <= year.Budget, true)
	}
	for _, c := range rowsOf("d/chargers.csv") {
		if c["at"] != "depot" && (c["at"] != "central" || number(c["plugs"]) > 2) {
			t.Errorf("%v is beyond what the sites allow", c)
		}
	}
	contains(t, read("d/report.html"), "All prices are examples", "Year by year",
		"someone has to move them through the night. See")
	contains(t, read("d/sites.geojson"), `"grid_kw"`)
	contains(t, read("d/year-1/blocks.csv"), "diesel")
	expect(t, 0, "plan d/scenario.toml --iterations 1 --method search")
	same(t, figuresOf(t, "d/plan/summary.json").Buses <= f.Buses, true)
	same(t, os.Remove("d/blocks.csv"), nil)
	contains(t, expect(t, 0, "plan d/scenario.toml --seed 7 --iterations 400000 --threads 1"), "start_ignored")
	if got := figuresOf(t, "d/plan/summary.json").Buses; got > f.Buses+1 {
		t.Errorf("the plan has %d buses, and the design %d", got, f.Buses)
	}

	expect(t, 0, line)
	for name := range outputsIn("d") {
		same(t, strings.Contains(name, "year-"), false)
	}
	contains(t, expect(t, 2, "design scenario.toml --out ."), "chargers.csv")
	contains(t, expect(t, 2, line+" --budget 5,000,000"), "nothing between the thousands")
	contains(t, expect(t, 2, line+" --electric-share 50,20"), "falls")
	write(t, "sites.csv", "at\ncentral\nnowhere\n")
	contains(t, expect(t, 2, line), "sites.csv:3")
}
