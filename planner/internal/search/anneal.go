package search

import (
	"math"
	"time"
)

// heat describes one cooling. Temperatures are in metres, like all costs.
type heat struct {
	moves     int64
	hot, cold float64
	quench bool // the last moves accept no loss
	// weight is the least price of a watt-hour of shortfall. Trips that stay short see
	// theirs rise, up to mostWeight. With 0 the prices stay as they are.
	weight, mostWeight float64
	ramp               float64   // the least price ends this many times higher than it starts; 0 for no change
	until              time.Time // if set, the cooling keeps pace so as to end by then
	fixedTrips         bool      // only charging and classes may change
}

// baseWeight prices a shortfall at that of driving empty six times as far as it would take a bus.
func (t *terrain) baseWeight() float64 { return env("w", 3) * t.tripLength / t.tripEnergy }

// seeking is the cooling that looks for a schedule without shortfall. warmth scales its start.
func (t *terrain) seeking(moves int64, warmth float64) heat {
	weight := t.baseWeight()
	return heat{moves: moves, hot: env("hot", .6) * warmth * t.tripLength, cold: env("cold", .04) * t.tripLength, weight: weight, mostWeight: env("mw", 100) * weight, ramp: env("sramp", 2)}
}

// polishing is the cooling that looks for little empty running. The more moves there are
// for each trip, the warmer it can afford to start. Shortfall is cheap at first, so that
// blocks can pass through it, and dear at the end.
func (t *terrain) polishing(moves int64, warmth float64) heat {
	hot := min(env("phot", .0016)*math.Sqrt(float64(moves)/float64(len(t.Trips))), 0.3) * math.Sqrt(warmth) * t.tripLength
	weight := env("pw", .12) * t.baseWeight() / warmth
	return heat{moves: moves, hot: hot, cold: hot / env("pcold", 15), quench: true, weight: weight, mostWeight: 3000 * weight, ramp: env("ramp", 25)}
}

// batch is the number of moves between two looks at the clock.
const batch = 512

// step tries one move.
func (s *state) step(temperature float64, fixedTrips bool) bool {
	s.begin()
	pick := s.next()
	slack := temperature * float64(s.exponential[pick%uint64(len(s.exponential))])
	var at cut
	if len(s.starved) > 0 && s.chance(tune.focus) {
		at.bus = int(s.starved[s.below(len(s.starved))])
	} else if fixedTrips {
		at.bus = s.below(len(s.buses))
	} else {
		at.bus = int(s.where[s.below(len(s.where))].bus)
	}
	b := &s.buses[at.bus]
	at.gap = s.below(len(b.slots))
	kind := float64(pick>>32) / (1 << 32)
	if kind < tune.reclass && len(s.Depots)+len(s.Vehicles) > 2 {
		return s.reclass(at.bus, slack)
	}
	kind -= tune.reclass
	electric := len(s.Chargers) > 0 && !s.Vehicles[b.vehicle].Diesel
	if !fixedTrips && (kind < tune.exchange || !electric) {
		return s.exchange(at, slack)
	}
	if !electric {
		return false
	}
	// Few gaps have a session, and those deserve more than their share.
	for try := s.below(4); try > 0 && b.slots[at.gap].charger == none; try-- {
		at.gap = s.below(len(b.slots))
	}
	switch kind = s.unit(); {
	case kind < tune.replan:
		return s.replan(at.bus, slack)
	case kind < tune.replan+tune.refill:
		return s.refill(at, slack)
	default:
		return s.seize(at, slack)
	}
}

// reweigh raises the price of shortfall for the trips of the buses that have some, and
// lets it sink back for the others. The rise is shared, so it only builds up where a few
// trips, such as those of an outlying line, are short whichever bus runs them.
func (s *state) reweigh(least, most float64) {
	for n := range s.buses {
		b, factor := &s.buses[n], tune.sink
		if b.short > 0 {
			factor *= 1 + tune.rise/float64(len(s.starved))
		}
		for k := range b.trips() {
			weight := &s.weights[b.slots[k].trip+1]
			*weight = min(max(*weight*factor, least), most)
		}
		s.forward(b)
		s.backward(b)
	}
}

// anneal cools the schedule. It calls valid whenever a move leaves no shortfall, and pause
// between batches of moves; either ends it by returning false. It gives the moves tried.
func (s *state) anneal(h heat, valid, pause func() bool) int64 {
	const reweighings = 2000
	every := max(h.moves/reweighings, 2*int64(len(s.Trips)))
	if h.weight > 0 {
		clear(s.weights)
		s.reweigh(h.weight, h.mostWeight)
	}
	var done, reweighed int64
	for began := time.Now(); done < h.moves && pause(); {
		progress := float64(done) / float64(h.moves)
		if !h.until.IsZero() {
			progress = max(progress, float64(time.Since(began))/float64(max(h.until.Sub(began), 1)))
		}
		if progress >= 1 {
			break
		}
		temperature := h.hot * math.Pow(h.cold/h.hot, progress)
		if h.quench && progress > 0.95 {
			temperature = 0
		}
		for range min(batch, h.moves-done) {
			done++
			if s.step(temperature, h.fixedTrips) && s.short == 0 && !valid() {
				return done
			}
		}
		if done-reweighed >= every && h.weight > 0 {
			s.reweigh(h.weight*math.Pow(max(h.ramp, 1), progress*progress), h.mostWeight)
			reweighed = done
		}
	}
	return done
}
