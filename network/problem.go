package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/delays"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/model"
)

// Season is the weather to plan for. The empty value means Spring.
type Season string

// The seasons.
const (
	Spring Season = "spring" // the figures as given
	Summer Season = "summer" // all consumption is 35% higher
	Winter Season = "winter" // as in summer, and batteries hold 25% less
)

// What heating or cooling multiplies consumption by, and what cold multiplies capacity by.
const climateConsumption, winterCapacity = 1.35, 0.75

// factors are what the season multiplies consumption and capacity by.
func (s Season) factors() (consumption, capacity float64, err error) {
	switch s {
	case Spring, "":
		return 1, 1, nil
	case Summer:
		return climateConsumption, 1, nil
	case Winter:
		return climateConsumption, winterCapacity, nil
	}
	return 0, 0, model.Refuse(model.Notice{
		Code: codes.UnknownSeason, Value: string(s),
		Message: fmt.Sprintf("there is no season %q", string(s)), Remedy: "use " + ranges.Seasons.String(),
	})
}

// Scenario is what may change without building the network again.
type Scenario struct {
	Vehicles []model.Vehicle // Tables.Vehicles is not read
	Rules    model.Rules
	Season   Season
	// Temperature, in degrees Celsius, holds all day, in place of Tables.Temperatures. With either, the season
	// changes only the batteries.
	Temperature *float64
	Margin      float64 // percent by which all consumption is raised
}

// temperatures are those of the scenario or the tables, or nil.
func (s Scenario) temperatures(tables *model.Tables) *model.Temperatures {
	if s.Temperature == nil {
		return tables.Temperatures
	}
	air := new(model.Temperatures)
	for hour := range air {
		air[hour] = *s.Temperature
	}
	return air
}

// Problem makes one day of the timetable ready to plan: trips get their routed lengths, their hills,
// their overruns and the energies of the trip-energy table, and the season is applied. It changes none of its
// inputs, though the result shares what needed no change.
func Problem(tt *model.Timetable, day model.Day, tables *model.Tables, n *Network, s Scenario) (*model.Problem, error) {
	consumption, capacity, err := s.Season.factors()
	if err != nil {
		return nil, err
	}
	air := s.temperatures(tables)
	if air != nil {
		consumption = 1
	}
	consumption *= 1 + s.Margin/100
	vehicles := slices.Clone(s.Vehicles)
	for i := range vehicles {
		v := &vehicles[i]
		v.Battery = scaled(v.Battery, capacity)
		v.KWhPerKm *= consumption
		v.Auxiliary = scaled(v.Auxiliary, consumption)
		v.ClimbWhPerM, v.RecoveryWhPerM = v.ClimbWhPerM*consumption, v.RecoveryWhPerM*consumption
		v.Climate.Heating, v.Climate.Cooling = v.Climate.Heating*consumption, v.Climate.Cooling*consumption
	}
	p := &model.Problem{
		Trips: n.trips(day, tables.TripEnergy, consumption), Links: day.Links,
		Depots: tables.Depots, Chargers: tables.Chargers, Vehicles: vehicles,
		Deadheads: scaledEnergies(n.Deadheads, consumption), Rules: s.Rules, Tariff: tables.Tariff,
		Routes: tt.Routes, Stops: tt.Stops, Patterns: n.Patterns, CapacityFactor: capacity, Terminals: tables.Terminals,
		Peripheral: tables.Peripheral, Temperatures: air, ConsumptionFactor: consumption,
	}
	if len(tables.Observed) > 0 {
		estimates := delays.Pool(tt.Days, tables.Observed)
		for k := range p.Trips {
			p.Trips[k].Overruns = estimates.Of(&p.Trips[k])
		}
	}
	applyLocks(p, day, tables.Locks)
	return p, nil
}

func (n *Network) trips(day model.Day, rows []model.EnergyRow, consumption float64) []model.Trip {
	byTrip, byRoute := map[string]model.EnergyRow{}, map[string]model.EnergyRow{}
	for _, r := range rows {
		if r.Trip != "" {
			byTrip[r.Trip] = r
		} else {
			byRoute[r.Route] = r
		}
	}
	trips := slices.Clone(day.Trips)
	for i := range trips {
		t := &trips[i]
		if t.Pattern >= 0 && t.Pattern < len(n.Patterns) {
			pattern := &n.Patterns[t.Pattern]
			if t.Hills = cmp.Or(pattern.Hills, t.Hills); pattern.Source == model.LengthRoads {
				t.Length = pattern.Length
			}
		}
		row, ok := byTrip[t.ID]
		if !ok {
			row, ok = byTrip[t.Template]
		}
		if !ok {
			row, ok = byRoute[t.Route]
		}
		if !ok {
			t.Energy = scaled(t.Energy, consumption)
			continue
		}
		if row.PerKm {
			row.KWh *= t.Length.Km()
		}
		t.Energy, t.HasEnergy = model.FromKWh(row.KWh*consumption), true
	}
	return trips
}

// scaledEnergies is m with its stated energies multiplied, or m itself if nothing changes.
func scaledEnergies(m *model.Matrix, factor float64) *model.Matrix {
	if factor == 1 || !m.StatesEnergy() {
		return m
	}
	out := model.NewMatrix(m.Places())
	for i := range m.Places() {
		for j := range m.Places() {
			d := m.At(i, j)
			d.Energy = scaled(d.Energy, factor)
			out.Set(i, j, d)
		}
	}
	return out
}

func scaled[T ~int64](v T, factor float64) T { return T(math.Round(float64(v) * factor)) }
