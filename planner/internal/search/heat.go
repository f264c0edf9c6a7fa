package search

import (
	"math"
	"time"
)

// heat describes one cooling. Temperatures are in metres, like all costs.
type heat struct {
	moves     int64
	hot, cold float64
	quench    bool // the last moves accept no loss
	// weight is the least price of a watt-hour of shortfall. Trips that stay short see
	// theirs rise, up to mostWeight. With 0 the prices stay as they are.
	weight, mostWeight float64
	ramp               float64   // the least price ends this many times higher than it starts; 0 for no change
	until              time.Time // if set, the cooling keeps pace so as to end by then
	fixedTrips         bool      // only charging and classes may change
}

// baseWeight prices a shortfall at that of driving empty three times as far as it would take a bus.
func (t *terrain) baseWeight() float64 { return 3 * t.tripLength / t.tripEnergy }

// seeking is the cooling that looks for a schedule without shortfall. warmth scales its start.
func (t *terrain) seeking(moves int64, warmth float64) heat {
	weight := t.baseWeight()
	if t.Kept != nil {
		warmth = max(warmth/2, 0.1) // any warmer, and the user's blocks melt
	}
	return heat{moves: moves, hot: 0.6 * warmth * t.tripLength, cold: 0.04 * t.tripLength, weight: weight, mostWeight: 100 * weight, ramp: 2}
}

// polishing is the cooling that looks for little empty running. The more moves there are
// for each trip, the warmer it can afford to start. Shortfall is cheap at first, so that
// blocks can pass through it, and dear at the end. A bold cooling is warmer and stricter,
// which suits few, short blocks.
func (t *terrain) polishing(moves int64, warmth float64, bold bool) heat {
	hot := min(0.0016*math.Sqrt(float64(moves)/float64(len(t.Trips))), 0.3) * math.Sqrt(warmth) * t.tripLength
	weight, ramp := 0.12*t.baseWeight()/warmth, 25.0
	if bold {
		hot, weight, ramp = 2*hot, 5*weight, 5
	}
	return heat{moves: moves, hot: hot, cold: hot / 15, quench: true, weight: weight, mostWeight: 3000 * weight, ramp: ramp}
}

// mending is the cooling that gets rid of a small shortfall while changing little else.
func (t *terrain) mending(moves int64) heat {
	weight := 3 * t.baseWeight()
	return heat{moves: moves, hot: 0.05 * t.tripLength, cold: 0.01 * t.tripLength, weight: weight, mostWeight: 100 * weight}
}
