package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/rules"
	"github.com/turnus-planner/turnus/internal/starter"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// The typical bus: 12 m long, with a large battery, in mild weather.
const (
	TypicalBatteryKWh = 400.0
	TypicalKWhPerKm   = 1.3
	TypicalMinSoC     = 10.0
	TypicalMaxSoC     = 100.0
)

func (b Bus) orTypical() Bus {
	typical := energy.Typical(energy.Size(b.Size))
	return Bus{Size: b.Size,
		BatteryKWh: cmp.Or(b.BatteryKWh, new(typical.Battery.KWh())), KWhPerKm: cmp.Or(b.KWhPerKm, &typical.KWhPerKm),
		MinSoC: cmp.Or(b.MinSoC, new(TypicalMinSoC)), MaxSoC: cmp.Or(b.MaxSoC, new(TypicalMaxSoC)),
	}
}

func (b Bus) vehicle() model.Vehicle {
	b = b.orTypical()
	v := energy.Typical(energy.Size(b.Size))
	v.ID, v.Name, v.Battery, v.KWhPerKm = "electric", "Electric bus", model.FromKWh(*b.BatteryKWh), *b.KWhPerKm
	v.MinSoC, v.MaxSoC = *b.MinSoC/100, *b.MaxSoC/100
	return v
}

// assumptions names the figures of the bus that were not given. The upper limit alone is
// not worth a word: a battery that may be filled is what anyone expects.
func (b Bus) assumptions() []model.Notice {
	var figures, flags []string
	typical := b.orTypical()
	for _, f := range []struct {
		given      *float64
		says, flag string
	}{
		{b.BatteryKWh, "a battery of " + words.Figure(*typical.BatteryKWh) + " kWh", "--battery-kwh"},
		{b.KWhPerKm, words.Figure(*typical.KWhPerKm) + " kWh/km", "--kwh-per-km"},
		{b.MinSoC, "a reserve of " + words.Figure(TypicalMinSoC) + "%", "--min-soc"},
	} {
		if f.given == nil {
			figures, flags = append(figures, f.says), append(flags, f.flag)
		}
	}
	if figures == nil {
		return nil
	}
	if b.MaxSoC == nil {
		figures = append(figures, "charging to "+words.Figure(TypicalMaxSoC)+"%")
		flags = append(flags, "--max-soc")
	}
	return []model.Notice{{Code: codes.AssumedVehicle, Severity: model.Info,
		Message: "assuming a vehicle with " + words.List(figures),
		Remedy:  "give your own with " + strings.Join(flags, ", ")}}
}

// assumedRules names the rules whose absence makes a plan tighter than a depot can run.
func assumedRules(r model.Rules, chargers bool) []model.Notice {
	var absent, flags []string
	if rules.NoLayover(r) {
		absent, flags = append(absent, "no layover between trips"), append(flags, "--layover 3m")
	}
	if rules.NoMinCharge(r, chargers) {
		absent, flags = append(absent, "no shortest charging stop"), append(flags, "--min-charge 5m")
	}
	if absent == nil {
		return nil
	}
	return []model.Notice{{Code: codes.AssumedRules, Severity: model.Info,
		Message: "assuming " + words.List(absent),
		Remedy:  "for a plan that can be run, give your own, such as " + strings.Join(flags, " ")}}
}

// assumedConditions names what is taken for granted about the batteries' day.
func (s Scenario) assumedConditions(vehicles []model.Vehicle, requireNight bool) []model.Notice {
	var assumed, remedies []string
	if s.Season == "" && !s.hasTemperature() {
		assumed, remedies = append(assumed, "mild weather"), append(remedies, "--season winter plans for the cold")
	}
	if !s.Rules.Overnight && !requireNight {
		assumed = append(assumed, "that every bus is full again by morning")
		remedies = append(remedies, "--overnight plans the night's charging")
	}
	if assumed == nil || !slices.ContainsFunc(vehicles, func(v model.Vehicle) bool { return !v.Diesel }) {
		return nil
	}
	return []model.Notice{{Code: codes.AssumedConditions, Severity: model.Info,
		Message: "assuming " + strings.Join(assumed, ", and "), Remedy: strings.Join(remedies, ", and ")}}
}

// assumedLengths counts the trips whose length is a guess from their stops alone.
func (j *Job) assumedLengths() []model.Notice {
	patterns, guessed := j.network.value.Patterns, map[string]bool{}
	stated := map[model.EnergyRow]bool{}
	for _, row := range j.tables.value.Tables.TripEnergy {
		if row.Trip != "" {
			stated[model.EnergyRow{Trip: row.Trip}] = !row.PerKm
		} else {
			stated[model.EnergyRow{Route: row.Route}] = !row.PerKm
		}
	}
	for _, day := range j.Timetable().Days {
		for _, t := range day.Trips {
			hasEnergy := stated[model.EnergyRow{Trip: t.ID}] || stated[model.EnergyRow{Trip: t.Template}] ||
				stated[model.EnergyRow{Route: t.Route}]
			if !hasEnergy && t.Pattern >= 0 && t.Pattern < len(patterns) &&
				patterns[t.Pattern].Source == model.LengthStraight {
				guessed[t.ID] = true
			}
		}
	}
	if len(guessed) == 0 {
		return nil
	}
	remedy := "route them on an OpenStreetMap extract with --roads"
	if j.hasMap() {
		remedy = "give --roads an extract that covers their stops"
	}
	return []model.Notice{{Code: codes.AssumedLengths, Severity: model.Info,
		Message: fmt.Sprintf("assuming the length of %s from the straight lines between the stops",
			words.Count(len(guessed), "trip")),
		Remedy: remedy + ", or state their energy with --trip-energy"}}
}

func assumeDepot(tt *model.Timetable) (model.Depot, model.Notice) {
	depot, stop := starter.Depot(tt)
	return depot, model.Notice{Code: codes.AssumedDepot, Severity: model.Info, Value: stop.ID,
		Message: fmt.Sprintf("assuming one depot at the most central terminal, %s (%.5f, %.5f)",
			cmp.Or(stop.Name, stop.ID), stop.Point.Lat, stop.Point.Lon),
		Remedy: "give yours with --depots"}
}
