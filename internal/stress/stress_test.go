package stress

import (
	"reflect"
	"testing"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/model"
)

const minute, kWh = model.Minute, model.WattHours(1000)

// shuttles is a day on which each bus runs two trips of 30 minutes and 40 kWh from the depot and back, with a
// battery of 50 kWh. In the half hour between them it takes 30 kWh, in 15 minutes, from the one plug. Each bus
// runs 15 minutes after the one before.
func shuttles(buses int) export.DayPlan {
	p := &model.Problem{Deadheads: model.NewMatrix([]model.Place{{ID: "d"}}), Depots: []model.Depot{{ID: "d"}},
		Vehicles: []model.Vehicle{{ID: "e", Battery: 50 * kWh, MaxSoC: 1, KWhPerKm: 1}},
		Chargers: []model.Charger{{ID: "c", At: "d", Plugs: 1, Power: 120_000}}}
	plan := new(model.Plan)
	for k := range buses {
		name, at := string(rune('a'+k)), 6*model.Hour+model.Seconds(k)*15*minute
		step := func(kind model.StepKind, from, until model.Seconds, before, after model.WattHours) model.Step {
			return model.Step{Kind: kind, From: "d", To: "d", Start: at + from*minute, End: at + until*minute,
				LevelStart: before * kWh, LevelEnd: after * kWh}
		}
		steps := []model.Step{step(model.StepPullOut, 0, 0, 50, 50), step(model.StepTrip, 0, 30, 50, 10),
			step(model.StepCharge, 30, 45, 10, 40), step(model.StepTrip, 60, 90, 40, 0),
			step(model.StepPullIn, 90, 90, 0, 0)}
		steps[1].Trip, steps[3].Trip, steps[2].Charger, steps[2].Power = name+"1", name+"2", "c", 120_000
		for _, s := range []model.Step{steps[1], steps[3]} {
			p.Trips = append(p.Trips, model.Trip{ID: s.Trip, From: "d", To: "d", Start: s.Start, End: s.End,
				Length: 40_000})
		}
		plan.Blocks = append(plan.Blocks, model.Block{ID: name, Depot: "d", Vehicle: "e", Steps: steps})
	}
	return export.DayPlan{Problem: p, Plan: plan}
}

func replayed(t *testing.T, day export.DayPlan, d model.Disturbances, seen ...model.ObservedTrip) *model.Stress {
	t.Helper()
	s, err := Run(t.Context(), []export.DayPlan{day}, day.Problem.Vehicles, seen, d)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestDelayAndShortfallAreThoseWorkedOutByHand(t *testing.T) {
	for name, c := range map[string]struct {
		model.Disturbances
		delay     model.Seconds
		shortfall model.WattHours
	}{
		"as planned":                    {model.Disturbances{}, 0, 0},
		"the rest takes up the delay":   {model.Disturbances{Delay: 15 * minute}, 0, 0},
		"five minutes of charging lost": {model.Disturbances{Delay: 20 * minute}, 0, 10 * kWh},
		"no time to charge": {model.Disturbances{Delay: 37 * minute}, 7 * minute,
			30 * kWh},
		"the charger makes up the first trip's extra energy": {model.Disturbances{ExtraEnergy: 10}, 0, 4 * kWh},
		"no charger": {model.Disturbances{ChargersOut: []string{"c"}}, 0,
			30 * kWh},
		"any charger is the only one": {model.Disturbances{ChargersOut: []string{model.AnyCharger}}, 0, 30 * kWh},
	} {
		c.Days = 1
		s := replayed(t, shuttles(1), c.Disturbances)
		if s.Delay != c.delay || s.LateStarts != count(c.delay > 0) || s.Blocks[0].Shortfall != c.shortfall ||
			s.FlatDays != count(c.shortfall > 0) {
			t.Errorf("%s: got %+v", name, s)
		}
	}
}

func TestALateBusMakesAnotherQueue(t *testing.T) {
	// a is at the plug from 06:42 to 06:57, so b waits 12 minutes, and is done 3 minutes before it must leave.
	late := model.ObservedTrip{Trip: "a1", Start: 6 * model.Hour, End: 6*model.Hour + 42*minute}
	want := model.ChargerRisk{Charger: "c", Sessions: 2, Queued: 1, Waited: 12 * minute}
	if s := replayed(t, shuttles(2), model.Disturbances{}, late); s.Chargers[0] != want || s.FlatDays != 0 {
		t.Errorf("got %+v", s)
	}
	// With b there first, a finds the plug taken until it must leave at 07:00.
	late.End += 4 * minute
	want = model.ChargerRisk{Charger: "c", Sessions: 2, Queued: 1, Short: 1, Waited: 14 * minute, Lacking: 30 * kWh}
	if s := replayed(t, shuttles(2), model.Disturbances{}, late); s.Chargers[0] != want || s.Blocks[0].Flat != 1 {
		t.Errorf("got %+v", s)
	}
}

func TestASeedRepeatsARun(t *testing.T) {
	d := model.Disturbances{Days: 200, Seed: 1, DelaySpread: 50, EnergySpread: 10}
	first, again := replayed(t, shuttles(3), d), replayed(t, shuttles(3), d)
	d.Seed++
	if other := replayed(t, shuttles(3), d); !reflect.DeepEqual(first, again) || other.Delay == first.Delay {
		t.Errorf("got %+v, then %+v, and with another seed %+v", first, again, other)
	}
}
