package model

import "math"

// Vehicle is a type of bus.
type Vehicle struct {
	ID, Name string
	Diesel   bool // needs no energy from the plan; the battery fields are ignored

	Battery        WattHours // when new
	Ageing         float64   // fraction of the battery that is lost, 0 to 1
	MinSoC, MaxSoC float64   // limits of the charge as fractions of Capacity, 0 to 1
	KWhPerKm       float64
	Auxiliary      Watts // drawn during trips and deadheads, whatever the temperature
	// ClimbWhPerM is what a metre of climb takes beyond the level road, and RecoveryWhPerM, which is no more,
	// what a metre of descent saves or gives back.
	ClimbWhPerM, RecoveryWhPerM float64
	Climate                     Climate

	MaxPower Watts // most that it draws from a plug; 0 for no limit
	// Curve is the most that it draws at each state of charge, in rising order of SoC:
	// straight between the points and level outside them. Empty for no limit.
	Curve      []CurvePoint
	ChargeLoss float64 // fraction of the energy drawn that does not reach the battery, 0 to 1

	Count    int      // how many exist; 0 for no limit
	Cost     float64  // of one bus, in any currency; decides between types at equal fleet size
	Routes   []string // the routes it may run; empty for all
	Chargers []string // the chargers it may use; empty for all
	Status   Status
}

// CurvePoint is one corner of a charge curve.
type CurvePoint struct {
	SoC   float64 // fraction of Capacity, 0 to 1
	Power Watts
}

// Outlay is what one more bus of the type in use costs: nothing, if the buses exist.
func (v Vehicle) Outlay() float64 {
	if v.Status == Existing {
		return 0
	}
	return v.Cost
}

// Capacity is what the battery holds after ageing.
func (v Vehicle) Capacity() WattHours { return v.levelAt(1) }

// Full is the highest level allowed, at which every block starts.
func (v Vehicle) Full() WattHours { return v.levelAt(v.MaxSoC) }

// Reserve is the lowest level allowed.
func (v Vehicle) Reserve() WattHours { return v.levelAt(v.MinSoC) }

func (v Vehicle) levelAt(soc float64) WattHours {
	if v.Diesel {
		return 0
	}
	return WattHours(math.Round(float64(v.Battery) * (1 - v.Ageing) * soc))
}

// TripEnergy is what the battery gives for a trip, without Climate. Downhill it may be below zero.
func (v Vehicle) TripEnergy(t Trip) WattHours {
	return v.energy(t.Length, t.End-t.Start, t.Hills, t.Energy, t.HasEnergy)
}

// DeadheadEnergy is TripEnergy for a deadhead.
func (v Vehicle) DeadheadEnergy(d Deadhead) WattHours {
	return v.energy(d.Length, d.Time, d.Hills, d.Energy, d.HasEnergy)
}

// HillEnergy is what so much climb and descent add to the level road, in watt-hours.
func (v *Vehicle) HillEnergy(climb, descent Height) float64 {
	if v.Diesel {
		return 0
	}
	return v.ClimbWhPerM*float64(climb) - v.RecoveryWhPerM*float64(descent)
}

func (v *Vehicle) energy(length Metres, took Seconds, hills Hills, traction WattHours, stated bool) WattHours {
	if v.Diesel {
		return 0
	}
	if !stated {
		traction = WattHours(math.Round(float64(length)*v.KWhPerKm + v.HillEnergy(hills.Climb, hills.Descent)))
	}
	return traction + WattHours(math.Round(float64(v.Auxiliary)*took.Hours()))
}
