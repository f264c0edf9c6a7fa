package ingest

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/turnus-planner/turnus/internal/testfeed"
	"github.com/turnus-planner/turnus/model"
)

// town is a timetable with two terminals, each of which shares its name with another stop.
func town() *model.Timetable {
	stop := func(id, name string, lat float64) model.Stop {
		return model.Stop{ID: id, Name: name, Point: model.Point{Lat: lat, Lon: 18.75}}
	}
	return &model.Timetable{
		Stops: []model.Stop{stop("24", "Hurbanova", 49.2201), stop("25", "Hurbanova", 49.22),
			stop("007", "Veľká okružná", 49.24),
			stop("8", "Veľká okružná", 49.2401), stop("30", "Škola", 49.21), stop("31", "Škola", 49.25)},
		Routes: []model.Route{{ID: "r1", ShortName: "1"}, {ID: "r2", ShortName: "2"}, {ID: "r12", ShortName: "12"},
			{ID: "n", ShortName: "Night line"}},
		Days: []model.Day{{Date: testfeed.March(10),
			Trips: []model.Trip{{ID: "01", From: "25", To: "007"}, {ID: "t2", From: "8", To: "25"},
				{ID: "f_060000", Template: "f", From: "007", To: "25"}}}},
	}
}

func save(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// tryTables reads tables given by name and content, over a depot called "depot".
func tryTables(t testing.TB, tables files) (*model.Tables, []model.Notice, error) {
	t.Helper()
	path := func(name string) string {
		if text, ok := tables[name]; ok {
			return save(t, name, text)
		}
		return ""
	}
	paths := TablePaths{path("depots"), path("chargers"), path("deadheads"), path("energy"), path("vehicles"),
		path("tariff"), path("terminals"), path("locks"), path("temperature"), path("observed")}
	return ReadTables(paths, town(), TableDefaults{
		Vehicle: model.Vehicle{Battery: 300_000, MinSoC: 0.1, MaxSoC: 1, KWhPerKm: 1.2},
		Depots:  []model.Depot{{ID: "depot", Point: model.Point{Lat: 49.2, Lon: 18.7}}},
	})
}

func readTables(t testing.TB, tables files) (*model.Tables, []model.Notice) {
	t.Helper()
	got, notices, err := tryTables(t, tables)
	if err != nil {
		t.Fatal(err)
	}
	return got, notices
}

func encode(t testing.TB, e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

// workbook has a cover sheet, and then the rows. Cells that start with a digit or a point
// are stored as numbers, in the format that follows any "|".
func workbook(t testing.TB, rows ...string) string {
	book := excelize.NewFile()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	check(book.SetCellStr("Sheet1", "A1", "Name"))
	_, err := book.NewSheet("Data")
	check(err)
	for y, row := range rows {
		for x, cell := range strings.Split(row, ";") {
			at := fmt.Sprintf("%c%d", 'A'+x, y+1)
			value, format, styled := strings.Cut(cell, "|")
			check(book.SetCellDefault("Data", at, value))
			if styled {
				style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
				check(err)
				check(book.SetCellStyle("Data", at, at, style))
			}
		}
	}
	out, err := book.WriteToBuffer()
	check(err)
	return out.String()
}

const (
	cleanChargers = "charger_id,name,at,lat,lon,power_kw,plugs\nc1,\"Kvačalova, DPMŽ\",25,,,150,2\n" +
		"c2,Námestie,,49.2315,18.741,1200,1\n"
	chargersLayer = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "id": "c1", "geometry": null, ` +
		`"properties": {"name": "Kvačalova, DPMŽ", "at": 25, "power_kw": 150, "plugs": 2}},
{"type": "Feature", "id": "c2", "geometry": {"type": "Point", "coordinates": [18.741, 49.2315, 340]}, ` +
		`"properties": {"name": "Námestie", "at": null, "power_kw": "1200", "plugs": 1}}]}`
)

func TestFormsOfATable(t *testing.T) {
	want := []model.Charger{
		{ID: "c1", Name: "Kvačalova, DPMŽ", At: "25", Point: model.Point{Lat: 49.22, Lon: 18.75},
			Power: 150_000, Plugs: 2},
		{ID: "c2", Name: "Námestie", Point: model.Point{Lat: 49.2315, Lon: 18.741}, Power: 1_200_000, Plugs: 1},
	}
	semicolons := "ID;Názov;Stop;Latitude;LNG;Power (kW);Number of plugs\r\nc1;Kvačalova, DPMŽ;25;;;150,0;2\r\n" +
		"c2;Námestie;;49,2315;18,741;1 200;1\r\n"
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanChargers) }
	for name, c := range map[string]struct{ text, notice string }{
		"clean":      {cleanChargers, ""},
		"mark":       {"\ufeff" + cleanChargers, ""},
		"semicolons": {"sep=;\r\n" + semicolons, ""},
		"unicode text": {encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			strings.ReplaceAll(semicolons, ";", "\t")), ""},
		"windows-1250": {encode(t, charmap.Windows1250, semicolons),
			"legacy_encoding: the file is not UTF-8 and was read as windows-1250"},
		"title":         {"Chargers, 2027\n\n# plugs, name, at\n,,,\n" + edit("\nc2", "\n,,,,,,\n\n---,-,-\nc2"), ""},
		"foot":          {cleanChargers + "Total,,,,,1350,3\nSource: the town hall\n", "chargers:5: skipped_row"},
		"units":         {edit("power_kw", " KW ", "150", "150 kW", "1200", "1.2MW", "49.2315", `49°13'53.4"N`), ""},
		"header unit":   {edit("power_kw", "Power [W]", "150", "150000", "1200", "1.2e6"), ""},
		"row of units":  {edit("power_kw,plugs\n", "power,plugs\n,,,deg,deg,MW,\n", "150", "0.15", "1200", "1.2"), ""},
		"thousands":     {edit("1200", `"1,200"`), "ambiguous_number"},
		"watts":         {edit("150", "150000"), "chargers:2: wrong_unit"},
		"swapped":       {edit("49.2315,18.741", "18.741,49.2315"), "chargers:3: swapped_coordinates"},
		"stop by name":  {edit(",25,", ",HURBANOVA,"), `"HURBANOVA" is taken to mean 25`},
		"float id":      {edit(",25,", ",25.0,"), "matched_by_name"},
		"at is no stop": {edit("Námestie,,", "Námestie,Town hall,"), "so the coordinates are used"},
		"row twice":     {cleanChargers + "c2,Námestie,,49.2315,18.741,1200,1\n", "chargers:4: duplicate_id"},
		"other column":  {edit("plugs", "plugs,grid_k"), "did you mean grid_kw?"},
		"geojson":       {chargersLayer, ""},
		"workbook": {workbook(t, "Our chargers", "", "Charger;Name;At;Lat;Lon;kW;Plugs",
			"c1;Kvačalova, DPMŽ;25;;;150;2",
			"c2;Námestie;;49.231499999999997|0.00;18.741;1200|#,##0;1"), ""},
	} {
		t.Run(name, func(t *testing.T) {
			got, notices := readTables(t, files{"chargers": c.text})
			if !reflect.DeepEqual(got.Chargers, want) {
				t.Errorf("got %+v", got.Chargers)
			}
			if c.notice != "" {
				testfeed.WantNotice(t, notices, c.notice)
			} else if notices != nil {
				t.Errorf("got the notices %v", notices)
			}
		})
	}
}

func TestRefusedTables(t *testing.T) {
	charger := func(row string) files { return files{"chargers": "charger_id,at,lat,lon,power_kw,plugs,open\n" + row} }
	vehicle := func(column, value string) files { return files{"vehicles": "vehicle_id," + column + "\nv," + value} }
	for want, tables := range map[string]files{
		`chargers:2: unknown_stop: no stop "Hurbanov"; did you mean 25 (Hurbanova)?`: charger("c,Hurbanov,,,80,1"),
		"places that lie apart: 30, 31":                                              charger("c,skola,,,80,1"),

		"chargers:3: duplicate_id": charger("c,25,,,80,1\nc,25,,,90,1"),

		"has no place":                         charger("c,,0,0,80,1"),
		"lon is empty":                         charger("c,,49.2,,80,1"),
		"in WGS 84 degrees":                    charger("c,,5455000,335000,80,1"),
		"the row has 8 cells":                  charger("c,,49,2,18,7,80,1"),
		"not a number in a known unit":         charger("c,25,,,80 kWh,1"),
		`power_kw "2x150" is not a number`:     charger("c,25,,,2x150,1"),
		"may be 1200 or 1.2000":                charger(`c,25,,,"1,200",1`),
		"not a whole number":                   charger("c,25,,,80,1.5"),
		"not a list of opening hours":          charger("c,25,,,80,1,mornings"),
		"no column power_kw":                   {"chargers": "charger_id,at\nc,25"},
		`"kW" and "power" both stand for`:      {"chargers": "at,kW,power\n25,1,2"},
		"chargers:3: bad_value: the feature's": {"chargers": strings.Replace(chargersLayer, `"Point"`, `"Polygon"`, 1)},
		"chargers:3: unreadable_table":         {"chargers": chargersLayer[:len(chargersLayer)-5]},
		"such as .xls": {"chargers": "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" +
			strings.Repeat("\x00\x01", 50)},
		"chargers:2: over_limit": charger(strings.Repeat("x", 300_000)),
		"the limit is 5000000":   charger(strings.Repeat("\n", 5_000_000)),
		"the file is empty":      {"depots": "\n"},
		"the table has no depot": {"depots": "depot_id,lat,lon\n"},
		"leaves no room":         {"depots": "depot_id,lat,lon,capacity\nd,49.2,18.7,0"},
		`no bus route "9"`:       {"depots": "depot_id,lat,lon,routes\nd,49.2,18.7,1 9"},
		"depots:2: unknown_vehicle": {"depots": "depot_id,lat,lon,vehicles\nd,49.2,18.7,w",
			"vehicles": "vehicle_id,kind\nv,diesel"},
		"types whose count is 0": {"depots": "depot_id,lat,lon,vehicles\nd,49.2,18.7,w",
			"vehicles": "vehicle_id,count\nv,1\nw,0"},
		"may mean the stop of that id": charger("c,25,,,80,1").
			With(files{"depots": "depot_id,lat,lon\n25,49.2,18.7"}),
		"write 20, or 0.2%":                   vehicle("min_soc", "0.2"),
		"leaves no charge":                    vehicle("max_soc", "10"),
		"not a kind of bus":                   vehicle("kind", "steam"),
		"two points at 80%":                   vehicle("curve", "80:300 80:100"),
		`no charger "c9"`:                     vehicle("chargers", "c9"),
		"no vehicle type with a count":        vehicle("count", "0"),
		"no row names two known places":       {"deadheads": "from,to,min,km\nx,y,1,1"},
		"deadheads:3: duplicate_id":           {"deadheads": "from,to,min,km\n25,8,1,1\n25,8,2,1"},
		"give one of the two":                 {"energy": "trip_id,kwh,kwh_per_km\nt2,10,1"},
		"no column trip_id or route_id":       {"energy": "kwh,note\n1,x"},
		"no price from 22:00:00 to 24:00:00":  {"tariff": "start,end,price\n0:00,22:00,1"},
		"tariff:3: bad_tariff: there are two": {"tariff": "start,end,price\n22:00,7:00,1\n6:00,22:00,2"},
	} {
		_, _, err := tryTables(t, tables)
		testfeed.WantRefusal(t, err, want)
	}
}

func TestPlacesShareOneSetOfIDs(t *testing.T) {
	got, notices := readTables(t, files{
		"depots": "depot_id,lat,lon\n30,49.2,18.7\n31,,\n",
		"chargers": "charger_id,at,lat,lon,kw,plugs\n25,,49.2201,18.75,50,1\n8,,49.3,18.75,50,1\nc,depot-30,,,50,1\n" +
			"none,25,,,50,0\n",
	})
	var places []string
	for _, depot := range got.Depots {
		places = append(places, fmt.Sprint(depot.ID, depot.Point))
	}
	for _, charger := range got.Chargers {
		places = append(places, charger.ID+"@"+charger.Place())
	}
	want := "depot-30{49.2 18.7} 31{49.25 18.75} 25@25 charger-8@charger-8 c@depot-30"
	if strings.Join(places, " ") != want {
		t.Errorf("got %q, want %q", places, want)
	}
	testfeed.WantNotice(t, notices, "depots:2: id_collision")
	testfeed.WantNotice(t, notices, `far_from_stops: charger "8" is 5.6 km`)
}

func TestDeadheadsAndEnergy(t *testing.T) {
	got, notices := readTables(t, files{
		"deadheads": "From;To;Time;Distance (m);kWh\ndepot;velka okruzna;0:10:30;5667;6,5\n25;25;90 s;0;\n" +
			"99;25;1;1;\n7;depot;1000000;1e9;\n",
		"energy": "trip_id,route_id,kwh,kWh/km\n1,,12,\nf,,3,\n,2,,1500 Wh/km\nother,,1,\n",
	})
	deadheads := []model.DeadheadRow{
		{From: "depot", To: "007", Time: 630, Length: 5667, Energy: 6500, HasEnergy: true},
		{From: "depot", To: "8", Time: 630, Length: 5667, Energy: 6500, HasEnergy: true},
		{From: "25", To: "25", Time: 90}, {From: "007", To: "depot", Time: 60e6, Length: 1e9},
	}
	energy := []model.EnergyRow{{Trip: "01", KWh: 12}, {Trip: "f", KWh: 3}, {Route: "r2", KWh: 1.5, PerKm: true}}
	if !reflect.DeepEqual(got.Deadheads, deadheads) || !reflect.DeepEqual(got.TripEnergy, energy) {
		t.Errorf("got %+v and %+v", got.Deadheads, got.TripEnergy)
	}
	testfeed.WantNotice(t, notices, `deadheads:4: unknown_stop: no stop "99"`)
	testfeed.WantNotice(t, notices, "energy:5: unknown_trip")
}

func TestStationsRowHoldsForItsPlatforms(t *testing.T) {
	tt := town()
	tt.Stops[2].Parent, tt.Stops[3].Parent = "31", "31"
	got, _, err := ReadTables(TablePaths{Deadheads: save(t, "deadheads", "from,to,min,km\n25,31,2,1\n25,8,3,1\n")}, tt,
		TableDefaults{})
	if err != nil {
		t.Fatal(err)
	}
	want := []model.DeadheadRow{{From: "25", To: "31", Time: 120, Length: 1000},
		{From: "25", To: "8", Time: 180, Length: 1000}, {From: "25", To: "007", Time: 120, Length: 1000}}
	if !reflect.DeepEqual(got.Deadheads, want) {
		t.Errorf("got %+v", got.Deadheads)
	}
}

const fleet = "vehicle_id,kind,battery_kwh,min_soc,kwh_per_hour,max_power_kw,curve,charge_loss,ageing," +
	"count,cost,routes,chargers\n" +
	"e,Electric,350 kWh,20%,6,250,\"80%: 300 kW, 0:300; 100:37,5\",5,10,20,\"€550,000.00\",1 2;Night line,c2\n" +
	"plain,,,,,,,,,,,all,\nd,diesel,,,,,,,,,250000,12,\ngone,,,,,,,,,0,,,\n"

func TestVehicles(t *testing.T) {
	got, _ := readTables(t,
		files{"vehicles": fleet, "chargers": cleanChargers,
			"depots": "depot_id,lat,lon,capacity,routes,vehicles\nd,49.2,18.7,40,r12,gone d\n"})
	want := []model.Vehicle{
		{ID: "e", Battery: 350_000, MinSoC: 0.2, MaxSoC: 1, KWhPerKm: 1.2, Auxiliary: 6000, MaxPower: 250_000,
			ChargeLoss: 0.05, Ageing: 0.1, Count: 20, Cost: 550_000,
			Curve:  []model.CurvePoint{{SoC: 0, Power: 300_000}, {SoC: 0.8, Power: 300_000}, {SoC: 1, Power: 37_500}},
			Routes: []string{"r1", "r2", "n"}, Chargers: []string{"c2"}},
		{ID: "plain", Battery: 300_000, MinSoC: 0.1, MaxSoC: 1, KWhPerKm: 1.2},
		{ID: "d", Diesel: true, Cost: 250_000, Routes: []string{"r12"}},
	}
	if !reflect.DeepEqual(got.Vehicles, want) || fmt.Sprint(got.Depots) != "[{d  {49.2 18.7} 40 [r12] [d]}]" {
		t.Errorf("got %+v and %v", got.Vehicles, got.Depots)
	}
}

func TestOpeningHours(t *testing.T) {
	for text, want := range map[string]string{
		"05:00-23:00":             "[{05:00:00 23:00:00}]",
		"22:00 – 6:00; 10-12":     "[{10:00:00 12:00:00} {22:00:00 30:00:00}]",
		"0:00-4:00 20:00-23:59":   "[{20:00:00 28:00:00}]",
		"6 am to 2 pm 13:00-15":   "[{06:00:00 15:00:00}]",
		"22:00:00-26:00:00":       "[{22:00:00 26:00:00}]",
		"06:00-18:00 18:00-06:00": "[]",
	} {
		got, _ := readTables(t, files{"chargers": "at,kw,open\n25,80," + text})
		if open := fmt.Sprint(got.Chargers[0].Open); open != want {
			t.Errorf("%q gave %s, want %s", text, open, want)
		}
	}
}

const twoRates = "start,end,price_per_kwh,demand_charge_per_kw\n06:00,22:00,0.25,0.5\n22:00,06:00,0.125,\n"

func TestTariff(t *testing.T) {
	period := func(from, to model.Seconds, price float64) model.TariffPeriod {
		return model.TariffPeriod{Window: model.Window{Start: from * model.Hour, End: to * model.Hour}, Price: price}
	}
	want := &model.Tariff{Periods: []model.TariffPeriod{period(0, 6, 0.125), period(6, 22, 0.25),
		period(22, 24, 0.125)}, DemandCharge: 0.5}
	for _, text := range []string{
		twoRates,
		"Von;Bis;Preis (ct/kWh);Leistungspreis\n6:00;21:59;25;0,50 €\n22:00;5:59;12,5;0,50 €\n",
		"start,end,price,demand\n,,$0.125,\n6 AM,10 PM,$0.25,\n,,,0.5\n",
		workbook(t, "start;end;price;demand", "0.25|h:mm;0.91666666666666663|h:mm;0.25;0.5",
			"0.91666666666666663|h:mm AM/PM;0.25|h:mm;0.125|0.00"),
	} {
		if got, _ := readTables(t, files{"tariff": text}); !reflect.DeepEqual(got.Tariff, want) {
			t.Errorf("%.60q gave %+v", text, got.Tariff)
		}
	}
}

const editedBlocks = "block_id;seq;kind;trip_id;from_id;start;end;date;charger_id;plug;night;km\n" +
	"T1;1;trip;other;25;6:00;6:20;6.3.2021;;;;1\n" +
	"'=B;1;pull-out;;depot;-00:10:00;0:00:00;10.3.2021;;;;1\n'=B;2;trip;1;25;0:00;0:20;10.3.2021;;;;1\n" +
	"T2;1;trip;t2_20210310;8;7:00;7:20;10.3.2021;;;;1\n;1;trip;dropped;8;7:00;7:20;10.3.2021;;;;1\n'=B;;;typed\n" +
	"'=B;3;charge;;25;1:00:00 PM;25:00:00;10.3.2021;c1;2;0;0\n'=B;4;charge;;depot;26:00;27:00;10.3.2021;c2;1;1;0\n"

func TestReadBlocks(t *testing.T) {
	path := save(t, "blocks.csv", editedBlocks)
	got, notices, err := ReadBlocks(path, town().Days[0])
	want := []model.GivenBlock{
		{ID: "=B", Depot: "depot", Trips: []string{"01", "typed"},
			Sessions: []model.Step{{Kind: model.StepCharge, Charger: "c1", Plug: 2, Start: 13 * model.Hour,
				End: 25 * model.Hour}}},
		{ID: "T2", Trips: []string{"t2"}},
	}
	if !reflect.DeepEqual(got, want) || len(notices) > 0 || err != nil {
		t.Errorf("got %+v, %v, %v", got, notices, err)
	}
	want[0].Sessions = append(want[0].Sessions, model.Step{Kind: model.StepCharge, Charger: "c2", Plug: 1,
		Start: 26 * model.Hour, End: 27 * model.Hour, Night: true})
	if got, _, err := ReadBlocksWithNight("", path, town().Days[0]); !reflect.DeepEqual(got, want) || err != nil {
		t.Errorf("with the night: got %+v, %v", got, err)
	}
	_, _, err = ReadBlocks(path, model.Day{Date: testfeed.March(11)})
	testfeed.WantRefusal(t, err, "none for 2021-03-11")
}
