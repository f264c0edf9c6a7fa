package export

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// The headers are promised to users: a column may be added at the end, and nothing else.
func TestCSVFiles(t *testing.T) {
	dir := written(t, fixture())
	same(t, fileBlocks, read(t, dir, fileBlocks),
		"block_id,seq,kind,trip_id,from_id,to_id,start,end,km,kwh_start,kwh_end,soc_end,route_id,route_name,"+
			`from_name,to_name,charger_id,plug,night,depot_id,vehicle_id,date,split_from
T1,1,pull-out,,D,A,-00:10:00,00:00:00,2.000,100.000,98.000,98.000,,,Yard,</script><b>x,,,,D,e,2027-03-10,
T1,2,trip,t1,A,-7,00:00:00,00:30:00,20.000,98.000,78.000,78.000,r,'@1,</script><b>x,'=1+1,,,,D,e,2027-03-10,
T1,3,charge,,-7,-7,00:30:00,00:50:00,0.000,78.000,94.000,94.000,,,'=1+1,'=1+1,fast,1,0,D,e,2027-03-10,
T1,4,trip,t2,-7,A,01:00:00,01:30:00,20.000,94.000,74.000,74.000,r,'@1,'=1+1,</script><b>x,,,,D,e,2027-03-10,
T1,5,pull-in,,A,D,01:30:00,01:40:00,2.000,74.000,72.000,72.000,,,</script><b>x,Yard,,,,D,e,2027-03-10,
T2,1,pull-out,,D,A,24:20:00,24:30:00,2.000,100.000,98.000,98.000,,,Yard,</script><b>x,,,,D,e,2027-03-10,
T2,2,trip,t3,A,-7,24:30:00,25:00:00,20.000,98.000,78.000,78.000,r,'@1,</script><b>x,'=1+1,,,,D,e,2027-03-10,
T2,3,pull-in,,-7,D,25:00:00,25:20:00,10.000,78.000,68.000,68.000,,,'=1+1,Yard,,,,D,e,2027-03-10,
T2,4,charge,,D,D,26:00:00,27:00:00,0.000,68.000,100.000,100.000,,,Yard,Yard,slow,1,1,D,e,2027-03-10,
`)
	// A fifth of what is drawn is lost, so 16 kWh in the battery take 20 from the grid.
	same(t, fileCharging, read(t, dir, fileCharging),
		"block_id,charger_id,plug,start,end,kwh,kw,grid_kwh,soc_start,soc_end,"+
			`night,charger_name,place_id,vehicle_id,date
T1,fast,1,00:30:00,00:50:00,16.000,150.000,20.000,78.000,94.000,0,'=1+1,-7,e,2027-03-10
T2,slow,1,26:00:00,27:00:00,32.000,50.000,40.000,68.000,100.000,1,</script><b>x,D,e,2027-03-10
`)
	// The session at 26:00 counts at 02:00, and the price doubles in the middle of it.
	same(t, filePower, read(t, dir, filePower), `charger_id,start,end,kw,kwh,cost,grid_kw,date
fast,00:00:00,00:30:00,0.000,0.000,0.000,200.000,2027-03-10
fast,00:30:00,00:50:00,60.000,20.000,2.000,200.000,2027-03-10
fast,00:50:00,02:30:00,0.000,0.000,0.000,200.000,2027-03-10
fast,02:30:00,24:00:00,0.000,0.000,0.000,200.000,2027-03-10
slow,00:00:00,02:00:00,0.000,0.000,0.000,,2027-03-10
slow,02:00:00,02:30:00,40.000,20.000,2.000,,2027-03-10
slow,02:30:00,03:00:00,40.000,20.000,4.000,,2027-03-10
slow,03:00:00,24:00:00,0.000,0.000,0.000,,2027-03-10
`)
}

func TestAnIDThatIsAFormulaIsGuardedAndAnnounced(t *testing.T) {
	in := fixture()
	in.Days[0].Plan.Blocks[1].ID = "=2*3"
	dir := t.TempDir()
	result, err := Write(t.Context(), dir, in)
	if err != nil {
		t.Fatal(err)
	}
	same(t, "block ids", column(t, dir, fileCharging, "block_id"), "T1|'=2*3")
	if len(result.Notices) != 1 || result.Notices[0].Code != codes.IDGuarded || result.Notices[0].Value != "=2*3" {
		t.Errorf("notices: %v", result.Notices)
	}
}

func TestSummary(t *testing.T) {
	got := readJSON[map[string]json.RawMessage](t, written(t, fixture()), fileSummary)
	same(t, "keys", strings.Join(slices.Sorted(maps.Keys(got)), " "),
		"agency annual_cost as_published assumptions bill bound_source buses buses_to_own charged_kwh chargers cost "+
			"cost_bound currency date dates days "+
			"deadhead_bound_km deadhead_km depots diesel_bound economics electric_service_km files fleet headline "+
			"left_out limits lower_bound "+
			"method new_ids notices objective optimal overnight_kwh peak_kw proposed "+
			"reduced_trips reduction seconds seconds_to_fleet "+
			"service_km sessions stopped trips turnus_version unserved used_kwh vehicles")
	for key, want := range map[string]string{
		"trips": "3", "buses": "2", "lower_bound": "1", "diesel_bound": "1", "optimal": "false",
		"deadhead_km": "16", "deadhead_bound_km": "12.5",
		"method": `"search"`, "seconds": "1.5", "seconds_to_fleet": "0.25", "reduced_trips": "2",
		"used_kwh": "76", "charged_kwh": "16",
		"overnight_kwh": "32", "peak_kw": "60", "sessions": "1", "unserved": "[]", "new_ids": "[]", "buses_to_own": "2",
	} {
		same(t, key, string(got[key]), want)
	}
}

func TestSeveralKindsOfDay(t *testing.T) {
	in := twoDays()
	// Thursday's one bus is of a type that Wednesday does not use.
	for _, d := range in.Days {
		d.Problem.Vehicles = append(d.Problem.Vehicles, model.Vehicle{ID: "big", Battery: 200000, MaxSoC: 1})
	}
	in.Days[0].Plan.Blocks[0].Vehicle = "big"
	dir := written(t, in)
	s := readJSON[summary.Plan](t, dir, fileSummary)
	same(t, "overall",
		fmt.Sprint(s.Date, s.Buses, s.BusesToOwn, s.Seconds, s.Vehicles[0].Buses, s.Vehicles[1].Buses),
		"2027-03-10 2 3 3 2 1")
	same(t, "each day",
		fmt.Sprint(s.Days[0].Buses, s.Days[0].Optimal, s.Days[1].Buses, s.Days[1].Vehicles[1].Buses), "1 true 2 0")
	same(t, "dates", column(t, dir, fileCharging, "date"), "2027-03-11|2027-03-10|2027-03-10")
	same(t, "notices that both days raise", len(s.Notices), 1)
}

func TestAudit(t *testing.T) {
	dir := written(t, audited())
	a := readJSON[summary.Audit](t, dir, fileAudit)
	same(t, "counts", fmt.Sprint(a.Blocks, a.Feasible, a.Infeasible, a.Faults, a.Unblocked),
		"3 1 2 map[runs-flat:1 unknown-trip:1] [t9]")
	same(t, "flat", a.Details[1].Faults[0],
		summary.Fault{Kind: model.FaultFlat, Trip: "t3", Place: "-7", PlaceName: formulaName,
			Time: "25:00:00", ShortfallKWh: 1.5, Message: "runs flat at =1+1"})
	same(t, "time of an unknown trip", a.Details[2].Faults[0].Time, "")
	same(t, "lowest level", *a.Details[1].LowestKWh, 68)
}

func TestWorkbookKeepsTextAsText(t *testing.T) {
	book, err := excelize.OpenFile(filepath.Join(written(t, fixture()), fileWorkbook))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	same(t, "sheets", strings.Join(book.GetSheetList(), " "),
		"Summary Buses Blocks Charging Power Notices Costs Prices")
	for _, c := range []struct {
		sheet, cell, shown string
		text               bool
	}{
		{"Summary", "B2", "2", false},
		{"Blocks", "P3", formulaName, true},
		{"Blocks", "O3", markupName, true},
		{"Blocks", "F3", "-7", true},
		{"Blocks", "G2", "-00:10:00", true},
		{"Blocks", "H8", "25:00:00", false},
		{"Charging", "F2", "16", false},
	} {
		shown, _ := book.GetCellValue(c.sheet, c.cell)
		kind, _ := book.GetCellType(c.sheet, c.cell)
		formula, _ := book.GetCellFormula(c.sheet, c.cell)
		same(t, c.sheet+" "+c.cell, fmt.Sprint(shown, kind == excelize.CellTypeInlineString, formula),
			fmt.Sprint(c.shown, c.text, ""))
	}
}

func scenarios() []Scenario {
	day := fixture().Days[0]
	return []Scenario{
		{Name: markupName, Folder: "a #1", Problem: day.Problem, Plan: day.Plan},
		{Name: formulaName, Failure: "trip t1 is out of range"},
	}
}

func TestComparison(t *testing.T) {
	dir := t.TempDir()
	if _, err := WriteComparison(t.Context(), dir, "Town", scenarios(), nil); err != nil {
		t.Fatal(err)
	}
	same(t, "compare.csv", read(t, dir, "compare.csv"),
		"scenario,buses,lower_bound,diesel_bound,optimal,trips,unserved,"+
			"deadhead_km,used_kwh,sessions,peak_kw,cost,folder,failure,"+
			`missing_kwh,buses_not_full,uncharged_kwh,full_cost,running_cost,electric_service_km
</script><b>x,2,1,1,0,3,0,16.000,76.000,1,60.000,8.000,a #1,,,,35.000,11.500,51.333,60.000
'=1+1,,,,,,,,,,,,,trip t1 is out of range,,,,,,
`)
	page := read(t, dir, "compare.html")
	for _, want := range []string{
		`<a href="a%20%231/report.html">&lt;/script&gt;&lt;b&gt;x</a>`,
		`class="diesel" style="width:50.00%"`,
		"No plan: trip t1",
	} {
		same(t, want, strings.Contains(page, want), true)
	}
}
