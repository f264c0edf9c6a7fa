package main

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
)

type stressFigures struct {
	Days        int
	LatePercent float64 `json:"late_starts_percent"`
}

func stressed(t *testing.T, flags string) (f stressFigures) {
	t.Helper()
	expect(t, 0, "stress --out o "+flags)
	same(t, json.Unmarshal([]byte(read("o/stress.json")), &f), nil)
	return f
}

func TestStressReplaysTheStoredPlanAndLeavesItAlone(t *testing.T) {
	inTown(t)
	contains(t, expect(t, 2, "stress --out o"), "plan")
	expect(t, 0, "plan scenario.toml --out o"+quick)
	blocks := read("o/blocks.csv")
	same(t, stressed(t, "--delay-spread 0 --energy-spread 0 --days 3"), stressFigures{Days: 3})
	if f := stressed(t, "--days 50 --delay 5m --temperature -20 --charger-out any"); f.LatePercent == 0 {
		t.Errorf("got %+v", f)
	}
	contains(t, read("o/report.html"), "Under stress", "-20 °C")
	same(t, read("o/blocks.csv"), blocks)
	contains(t, expect(t, 2, "stress --out o --charger-out nowhere"), "unknown_charger", `"nowhere"`)
}

func TestAPlanWithObservedTimesStartsFewerTripsLate(t *testing.T) {
	inTown(t)
	const flags = " scenario.toml --out o --objective cost --battery-kwh 900 --buses 22 --iterations 200000 --threads 1"
	expect(t, 0, "plan"+flags)
	var times strings.Builder
	times.WriteString("date,trip_id,start,end\n")
	for _, row := range rowsOf("o/blocks.csv") {
		if row["trip_id"] == "" {
			continue
		}
		hour, minute := must(strconv.Atoi(row["end"][:2])), must(strconv.Atoi(row["end"][3:5]))
		if hour%4 == 0 {
			minute += 12
		}
		fmt.Fprintf(&times, "2026-03-04,%s,%s,%d:%02d\n", row["trip_id"], row["start"], hour+minute/60, minute%60)
	}
	write(t, "times.csv", times.String())
	before := stressed(t, "--observed-times times.csv")
	contains(t, expect(t, 0, "plan"+flags+" --observed-times times.csv --cost-late 300"), "Late starts")
	if after := stressed(t, ""); after.Days != 1 || after.LatePercent >= before.LatePercent/2 {
		t.Errorf("got %+v, and before %+v", after, before)
	}
}

func TestCalibratedVehiclesPredictAndPlan(t *testing.T) {
	inTown(t)
	measured := "route_id,vehicle_id,km,minutes,kwh\n"
	for k := range 60 {
		km, minutes := float64(5+k%11), float64(15+k%17*2)
		measured += fmt.Sprintf("%d,solo,%v,%v,%.2f\n", k%6, km, minutes, 0.9*km+6*minutes/60)
	}
	write(t, "measured.csv", measured)
	write(t, "new.csv", "=note,vehicle_id,km,minutes\n=1+1,solo,10,30\n")
	expect(t, 0, "calibrate --observed measured.csv --predict new.csv --out fit")
	row := rowsOf("fit/predictions.csv")[0]
	if kWh := must(strconv.ParseFloat(row["kwh"], 64)); math.Abs(kWh-12) > 0.1 || row["'=note"] != "'=1+1" {
		t.Errorf("got %v, want 12 kWh and no formula", row)
	}
	contains(t, read("fit/calibration.html"), "<svg", "solo")
	expect(t, 0, "plan scenario.toml --vehicles fit/vehicles.csv --out o"+quick)
	same(t, rowsOf("o/blocks.csv")[0]["vehicle_id"], "solo")
}
