// Package model is the vocabulary that the stages of turnus share: units, the
// timetable, the planning problem, the plan and notices. It imports no other
// part of turnus and does no input or output.
package model

import (
	"fmt"
	"math"
)

// Seconds is a duration, or a time counted from the start of the service day.
// As a time it may be negative or pass 24 hours.
type Seconds int64

// Common durations.
const (
	Minute  Seconds = 60
	Hour    Seconds = 60 * Minute
	FullDay Seconds = 24 * Hour
)

// String gives HH:MM:SS, with a minus sign before the service day starts.
func (s Seconds) String() string {
	sign := ""
	if s < 0 {
		sign, s = "-", -s
	}
	return fmt.Sprintf("%s%02d:%02d:%02d", sign, int64(s/Hour), int64(s%Hour/Minute), int64(s%Minute))
}

// Hours converts to hours.
func (s Seconds) Hours() float64 { return float64(s) / 3600 }

// OnClock folds a time of the service day into 00:00:00 to 23:59:59.
func (s Seconds) OnClock() Seconds { return (s%FullDay + FullDay) % FullDay }

// Metres is a distance.
type Metres int64

// Km converts to kilometres.
func (m Metres) Km() float64 { return float64(m) / 1000 }

// FromKm rounds kilometres to the nearest metre.
func FromKm(km float64) Metres { return Metres(math.Round(km * 1000)) }

// WattHours is an amount of energy.
type WattHours int64

// KWh converts to kilowatt-hours.
func (e WattHours) KWh() float64 { return float64(e) / 1000 }

// FromKWh rounds kilowatt-hours to the nearest watt-hour.
func FromKWh(kwh float64) WattHours { return WattHours(math.Round(kwh * 1000)) }

// Watts is a power.
type Watts int64

// KW converts to kilowatts.
func (p Watts) KW() float64 { return float64(p) / 1000 }

// FromKW rounds kilowatts to the nearest watt.
func FromKW(kw float64) Watts { return Watts(math.Round(kw * 1000)) }

// Window is the time from Start up to, but not including, End.
type Window struct {
	Start, End Seconds
}

// Point is a WGS 84 position in degrees.
type Point struct {
	Lat, Lon float64
}

// earthRadius is the WGS 84 equatorial radius in metres.
const earthRadius = 6378137

// MetresTo is the great-circle distance to q, unrounded so that many can be added up.
func (p Point) MetresTo(q Point) float64 {
	const rad = math.Pi / 180
	north, east := math.Sin((q.Lat-p.Lat)*rad/2), math.Sin((q.Lon-p.Lon)*rad/2)
	h := north*north + math.Cos(p.Lat*rad)*math.Cos(q.Lat*rad)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}
