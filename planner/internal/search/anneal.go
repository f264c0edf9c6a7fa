package search

import (
	"math"
	"time"
)

// heat describes one cooling. Temperatures are in metres, like all costs.
type heat struct {
	moves     int64
	hot, cold float64
	// weight is the least price of a watt-hour of shortfall. A bus that stays short sees
	// its own price rise, up to mostWeight, until it passes the shortfall on or gets rid of it.
	weight, mostWeight float64
	until              time.Time // if set, the cooling keeps pace so as to end by then
	fixedTrips         bool      // only charging and classes may change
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

// reweigh raises the price of shortfall for the buses that have some, and lets it sink
// back for the others.
func (s *state) reweigh(h *heat) {
	for n := range s.buses {
		b := &s.buses[n]
		if b.short > 0 {
			b.weight = min(b.weight*tune.rise, h.mostWeight)
		} else {
			b.weight *= tune.sink
		}
		b.weight = max(b.weight, h.weight)
	}
}

// anneal cools the schedule. It calls valid whenever a move leaves no shortfall, and pause
// between batches of moves; either ends it by returning false. It gives the moves tried.
func (s *state) anneal(h heat, valid, pause func() bool) int64 {
	const reweighings = 2000
	every := max(h.moves/reweighings, int64(len(s.Trips)))
	for n := range s.buses {
		s.buses[n].weight = h.weight
	}
	var done, reweighed int64
	for began := time.Now(); pause(); {
		progress := float64(done) / float64(h.moves)
		if !h.until.IsZero() {
			progress = max(progress, float64(time.Since(began))/float64(max(h.until.Sub(began), 1)))
		}
		if progress >= 1 {
			break
		}
		temperature := h.hot * math.Pow(h.cold/h.hot, progress)
		for range min(batch, h.moves-done) {
			done++
			if s.step(temperature, h.fixedTrips) && s.short == 0 && !valid() {
				return done
			}
		}
		if done-reweighed >= every {
			s.reweigh(&h)
			reweighed = done
		}
	}
	return done
}
