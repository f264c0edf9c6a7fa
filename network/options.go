package network

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/model"
)

// The values of Options.Roads that are not the path of a map.
const (
	Shapes   = "shapes"
	Straight = "straight"
)

// The defaults of Options.
const (
	DefaultDetour    = 1.3
	DefaultSpeed     = 25.0
	DefaultBusHeight = 3.4
	DefaultBusWeight = 19.0
	DefaultBusLength = 12.0
	DefaultBusWidth  = 2.55
)

// Unless it is given, the heaviest axle carries this share of the weight, up to the most that
// European roads allow, in tonnes.
const axleShare, heaviestAxle = 0.6, 11.5

// Options say where deadheads come from. A zero figure stands for its default.
type Options struct {
	// Roads is the path of an OpenStreetMap file, Shapes or Straight. If it is empty,
	// shapes are used where the feed has any.
	Roads string
	// Detour times the great-circle distance is the straight estimate.
	Detour float64
	// Speed, in km/h, applies to the straight estimate and along shapes.
	Speed float64
	// BusHeight, in metres, and BusWeight, in tonnes, are held against a map's limits.
	BusHeight, BusWeight float64
	// So are BusLength and BusWidth, in metres, and BusAxleLoad, in tonnes.
	BusLength, BusWidth, BusAxleLoad float64 `json:",omitempty"`
	// SpeedFromFeed puts FeedSpeed in the place of Speed, if the feed has one.
	SpeedFromFeed bool `json:",omitempty"`
	// SamePlace is how many metres apart two places may be and need no deadhead. nil stands for 200.
	SamePlace *float64 `json:",omitempty"`
	// Elevation names GeoTIFF or SRTM files, or folders of them, one on each line.
	Elevation string `json:",omitempty"`
}

// ElevationFiles lists the lines of Elevation.
func (o Options) ElevationFiles() []string {
	if o.Elevation == "" {
		return nil
	}
	return strings.Split(o.Elevation, "\n")
}

func (o Options) withDefaults(tt *model.Timetable) (Options, error) {
	if o.SpeedFromFeed {
		o.Speed = cmp.Or(FeedSpeed(tt), o.Speed)
	}
	o.SamePlace = new(o.samePlace())
	settings := []struct {
		name     string
		value    *float64
		fallback float64
		allowed  ranges.Range
	}{
		{"detour factor", &o.Detour, DefaultDetour, ranges.Detour},
		{"deadhead speed in km/h", &o.Speed, DefaultSpeed, ranges.DeadheadSpeed},
		{"bus height in metres", &o.BusHeight, DefaultBusHeight, ranges.BusHeight},
		{"bus weight in tonnes", &o.BusWeight, DefaultBusWeight, ranges.BusWeight},
		{"bus length in metres", &o.BusLength, DefaultBusLength, ranges.BusLength},
		{"bus width in metres", &o.BusWidth, DefaultBusWidth, ranges.BusWidth},
		{"axle load in tonnes", &o.BusAxleLoad, o.AxleLoad(), ranges.BusAxleLoad},
		{"same-place radius in metres", o.SamePlace, geo.SamePlaceMetres, ranges.SamePlace},
	}
	for _, s := range settings {
		v := *s.value
		if v == 0 && !s.allowed.Contains(0) {
			v = s.fallback
		}
		if !s.allowed.Contains(v) {
			return o, model.Refuse(model.Notice{
				Code: codes.BadRoadSetting, Value: fmt.Sprint(v),
				Message: fmt.Sprintf("the %s cannot be %g", s.name, v),
				Remedy: fmt.Sprintf("give a figure from %g to %g; the default is %g",
					s.allowed.Least, s.allowed.Most, s.fallback),
			})
		}
		*s.value = v
	}
	return o, nil
}

// AxleLoad is BusAxleLoad or else its default: 60% of the weight, and at most 11.5 t.
func (o Options) AxleLoad() float64 {
	return cmp.Or(o.BusAxleLoad, min(axleShare*cmp.Or(o.BusWeight, DefaultBusWeight), heaviestAxle))
}

func (o Options) samePlace() float64 {
	if o.SamePlace == nil {
		return geo.SamePlaceMetres
	}
	return *o.SamePlace
}

// fastestTrip, in km/h, is the highest average speed that a bus in service is believed to have.
const fastestTrip = 130

// FeedSpeed is the average speed in km/h, to a tenth, of a timetable's buses in service, stops included.
// It leaves out trips that have no length or an impossible speed, and is 0 if that is all of them.
func FeedSpeed(tt *model.Timetable) float64 {
	var km, hours float64
	for _, day := range tt.Days {
		for _, t := range day.Trips {
			if h := (t.End - t.Start).Hours(); t.Length > 0 && t.Length.Km() <= fastestTrip*h {
				km, hours = km+t.Length.Km(), hours+h
			}
		}
	}
	if hours == 0 {
		return 0
	}
	return max(math.Round(10*km/hours)/10, ranges.DeadheadSpeed.Least)
}
