package calibrate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/shareddata"
	"github.com/turnus-planner/turnus/model"
)

func run(t *testing.T, trips []model.MeasuredTrip) *model.Calibration {
	t.Helper()
	c, err := Run(t.Context(), trips, 95)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestKingCountyIsPredictedOnRoutesLeftOut(t *testing.T) {
	table, _, err := ingest.ReadMeasured(shareddata.Path(t, "observed/us-king-county-energy.csv"), true, nil, "")
	if err != nil {
		t.Fatal(err)
	}
	c := run(t, table.Trips)
	t.Logf("%+v\n%+v", c.Overall, c.Types)
	if a := c.Overall; a.Tested != 2099 || a.MeanError > 15 || math.Abs(a.TotalError) > 3 || a.FlatError < 24 {
		t.Errorf("got %+v", a)
	}
}

// madeUp is trips of a known bus on twelve routes, with errors of 5%.
func madeUp(seed uint64, v model.Vehicle) (trips []model.MeasuredTrip) {
	r := rand.New(rand.NewPCG(seed, 1))
	for route := range 12 {
		km, kmh, hilly := 5+25*r.Float64(), 12+25*r.Float64(), 20*r.Float64()
		for range 60 {
			t := model.MeasuredTrip{Route: fmt.Sprint(route), Km: km, Minutes: 60 * km / kmh * (0.8 + 0.4*r.Float64()),
				Climb: km * hilly * r.Float64(), Descent: km * hilly * r.Float64(), Celsius: 50*r.Float64() - 15}
			t.KWh = Predict(v, t) * (1 + 0.05*r.NormFloat64())
			trips = append(trips, t)
		}
	}
	return trips
}

func TestAKnownBusIsFoundAgainDespiteOutliers(t *testing.T) {
	want := model.Vehicle{KWhPerKm: 1.1, Auxiliary: 6000, ClimbWhPerM: 80, RecoveryWhPerM: 30,
		Climate: model.Climate{HeatBelow: 15, Heating: 0.7, CoolAbove: 22, Cooling: 0.5}}
	for seed := range uint64(4) {
		trips := madeUp(seed, want)
		for k := 0; k < len(trips); k += 20 { // a meter that was not reset, or not read
			trips[k].KWh *= float64(k / 20 % 2 * 10)
		}
		fitted := run(t, trips).Types[0]
		v := fitted.Vehicle
		for name, ratio := range map[string]float64{"kWh/km": v.KWhPerKm / 1.1, "climb": v.ClimbWhPerM / 80,
			"recovery": v.RecoveryWhPerM / 30, "heating": v.Climate.Heating / 0.7, "onset": v.Climate.HeatBelow / 15} {
			if math.Abs(ratio-1) > 0.15 {
				t.Errorf("seed %d: %s is %.2f times the truth, in %+v", seed, name, ratio, v)
			}
		}
		if fitted.Outliers < 33 || fitted.Outliers > 40 {
			t.Errorf("seed %d: got %d outliers, want about 36", seed, fitted.Outliers)
		}
	}
}

func TestNoFigureGetsAWrongSign(t *testing.T) {
	perverse := model.Vehicle{KWhPerKm: 2, Auxiliary: -5000, ClimbWhPerM: -10, RecoveryWhPerM: 20,
		Climate: model.Climate{HeatBelow: 15, Heating: -0.2, CoolAbove: 22, Cooling: -0.3}}
	v := run(t, madeUp(1, perverse)).Types[0].Vehicle
	if min(v.KWhPerKm, v.Auxiliary.KW(), v.RecoveryWhPerM, v.ClimbWhPerM-v.RecoveryWhPerM, v.Climate.Heating,
		v.Climate.Cooling) < 0 || v.KWhPerKm < 1 {
		t.Errorf("got %+v", v)
	}
}

func TestTheMarginCoversItsShareOfRuns(t *testing.T) {
	// Each trip is a run of its own, and the model is 100 kWh but for the errors of 1 to 99%.
	c := &model.Calibration{Confidence: 90}
	var all []int
	for k := range 99 {
		c.Trips, c.HeldOut, all = append(c.Trips, model.MeasuredTrip{KWh: float64(101 + k)}), append(c.HeldOut, 100),
			append(all, k)
	}
	if percent, runs := margin(c, all, make([]int, 99)); percent != 90 || runs != 99 {
		t.Errorf("got %v%% from %d runs, want 90%% from 99", percent, runs)
	}
}
