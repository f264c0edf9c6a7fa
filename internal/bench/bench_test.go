package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestRowSumsUpTheRuns(t *testing.T) {
	results := []result{
		{Trips: 80, Buses: 6, LowerBound: 4, DeadheadKm: 10, SecondsToFleet: 9, seconds: 1, megabytes: 70},
		{Trips: 80, Buses: 5, LowerBound: 5, DeadheadKm: 40, SecondsToFleet: 1, seconds: 7, megabytes: 50},
		{Trips: 80, Buses: 5, LowerBound: 4, DeadheadKm: 30, SecondsToFleet: 2, seconds: 3, megabytes: 60},
	}
	for k := range results {
		results[k].FoundBy, results[k].GGA.Generations = "evolution", float64(200+k*k)
	}
	c, gga, milp := Case{Name: "a|b", Published: "7"}, Variant{"gga", []string{"--stall=9"}}, Variant{Method: "milp"}
	means := []figure{figures[0], figures[len(figures)-1]}
	for _, test := range []struct{ got, want string }{
		{row(c, gga, series{3, results, ""}, means),
			`| a\|b | gga --stall=9 | 80 | 7 | 5 | 6 | 2/3 | 5 | 35 | 1.50 | 3.0 | 70 | evolution | 5.33 | 202 |`},
		{row(c, milp, series{4, results, "no plan in 9 s"}, means),
			`| a\|b | milp | 80 | 7 | 5 | - | 2/4 | 5 | 35 | 1.50 | 3.0 | 70 | evolution | 5.33 | - |`},
		{row(c, milp, series{2, nil, "no plan in 9 s"}, means),
			`| a\|b | milp | - | 7 | - | - | 0/2 | - | - | - | - | - | no plan in 9 s | - | - |`},
	} {
		if test.got != test.want+"\n" {
			t.Errorf("got  %swant %s", test.got, test.want)
		}
	}
}

func TestReadCases(t *testing.T) {
	dir := t.TempDir()
	read := func(text string, patterns ...string) ([]Case, error) {
		file := filepath.Join(dir, "cases.csv")
		if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return ReadCases(file, patterns, func(name, _ string) (bool, bool) {
			return name == "feed" || name == "battery-kwh", name == "feed"
		})
	}
	const table = "\ufeffName,feed,battery_kwh,note,published_buses\nnorth,n.zip,300,x,12\nsouth,s.zip,,y,\n"
	got, err := read(table, "n*")
	want := []Case{{"north", []string{"--feed=" + filepath.Join(dir, "n.zip"), "--battery-kwh=300"}, "12"}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for text, message := range map[string]string{
		table: `no case matches "east"`, "name\nx\n": "name and feed", "name,feed\nx\n": "line 2", "": "no cases",
	} {
		if _, err := read(text, "east"); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%q: got %v, want %q", text, err, message)
		}
	}
}

func TestSweepsCombine(t *testing.T) {
	flag := func(name, _ string) (bool, bool) {
		return name == "reduce" || name == "pop-size" || name == "seed", false
	}
	got, err := Variants([]string{"gga"}, []string{"reduce=,auto", "--pop_size=5, 9"}, flag)
	const want = "[gga --pop-size=5 gga --pop-size=9 gga --reduce=auto --pop-size=5 gga --reduce=auto --pop-size=9]"
	if err != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v, %v", got, err)
	}
	for _, sweep := range []string{"reduce", "size=1,2", "seed=1,2"} {
		if _, err := Variants([]string{"gga"}, []string{sweep}, flag); err == nil {
			t.Errorf("%q was accepted", sweep)
		}
	}
}
