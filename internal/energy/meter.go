package energy

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Meter measures what one vehicle type uses in one day's weather.
type Meter struct {
	vehicle model.Vehicle
	watts   [24]float64 // for heating or cooling, by hour
	before  [25]float64 // Wh of that from midnight to each hour
	least   float64     // watts
}

// NewMeter makes the meter of a vehicle type. The temperatures may be nil.
func NewMeter(v model.Vehicle, air *model.Temperatures) *Meter {
	m := &Meter{vehicle: v}
	for hour := 0; air != nil && !v.Diesel && hour < len(air); hour++ {
		m.watts[hour] = 1000 * v.Climate.KW(air[hour])
		m.before[hour+1] = m.before[hour] + m.watts[hour]
	}
	m.least = slices.Min(m.watts[:])
	return m
}

// Conditioned tells whether the bus heats or cools at any hour.
func (m *Meter) Conditioned() bool { return m.before[24] > 0 }

// Climate is the energy for heating or cooling from one time to another. It is a difference of rounded
// readings, so the parts of a wait add up to the whole.
func (m *Meter) Climate(from, until model.Seconds) model.WattHours {
	if until <= from || !m.Conditioned() {
		return 0
	}
	return m.reading(until) - m.reading(from)
}

func (m *Meter) reading(t model.Seconds) model.WattHours {
	if t < 0 || t >= model.FullDay {
		at := t.OnClock()
		return model.WattHours(math.Floor(float64((t-at)/model.FullDay)*m.before[24] + m.sinceMidnight(at) + 0.5))
	}
	return model.WattHours(m.sinceMidnight(t) + 0.5)
}

func (m *Meter) sinceMidnight(at model.Seconds) float64 {
	hour := uint32(at) / uint32(model.Hour)
	return m.before[hour] + m.watts[hour]*(at-model.Seconds(hour)*model.Hour).Hours()
}

// LeastClimate is no more than Climate for this long at any time of day.
func (m *Meter) LeastClimate(took model.Seconds) model.WattHours {
	return max(model.WattHours(m.least*took.Hours())-1, 0)
}

// Trip measures a trip at the times that it has.
func (m *Meter) Trip(t model.Trip) Drive {
	return m.drive(m.vehicle.TripEnergy(t)+m.Climate(t.Start, t.End), t.Hills, t.HasEnergy)
}

// Deadhead measures a deadhead that is driven from one time to another.
func (m *Meter) Deadhead(d model.Deadhead, start, end model.Seconds) Drive {
	return m.drive(m.vehicle.DeadheadEnergy(d)+m.Climate(start, end), d.Hills, d.HasEnergy)
}

// drive divides energy among the stretches. What is not for the hills is spread evenly.
func (m *Meter) drive(total model.WattHours, h model.Hills, stated bool) Drive {
	if stated || h.Waypoints == [2]model.Waypoint{} {
		return Drive{2: total}
	}
	even := float64(total) - m.vehicle.HillEnergy(h.Climb, h.Descent)
	upTo := func(w model.Waypoint) model.WattHours {
		return model.WattHours(math.Round(even*float64(w.Permille)/1000 + m.vehicle.HillEnergy(w.Climb, w.Descent)))
	}
	first, second := upTo(h.Waypoints[0]), upTo(h.Waypoints[1])
	return Drive{first, second - first, total - second}
}
