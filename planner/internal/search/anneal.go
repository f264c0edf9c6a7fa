package search

import (
	"math"
	"time"
)

// The mix of moves. Results change little when any of these is halved or doubled.
const (
	focusShare    = 0.5  // of all moves, those that start at a bus with a shortfall
	reclassShare  = 0.02 // of all moves
	exchangeShare = 0.8  // of all moves; the rest change charging
	replanShare   = 0.05 // of the moves that change charging
	refillShare   = 0.1  // likewise; the rest seize plug time

	rotateShare   = 0.3 // of the exchanges that connect only one way
	tailShare     = 0.4 // of the others, those that swap the rest of the day
	shortRunShare = 0.6 // the chance of ending two swapped runs at each moment that allows it
	adjustShare   = 0.8 // of the seizures in a gap with a session, those that keep its plug
	fullShare     = 0.7 // of the new sessions, those that aim at a full battery rather than at the need
)

// At each reweighing the buses with a shortfall share this rise, and all weights sink by this factor.
const weightRise, weightSink = 0.2, 0.99

// batch is the number of moves between two looks at the clock.
const batch = 512

// step tries one move.
func (s *state) step(temperature float64, fixedTrips bool) bool {
	s.begin()
	pick := s.next()
	slack := temperature * float64(s.exponential[pick%uint64(len(s.exponential))])
	var at cut
	if len(s.starved) > 0 && s.chance(focusShare) {
		at.bus = int(s.starved[s.below(len(s.starved))])
	} else if fixedTrips {
		at.bus = s.below(len(s.buses))
	} else {
		at.bus = int(s.where[s.below(len(s.where))].bus)
	}
	b := &s.buses[at.bus]
	at.gap = s.below(len(b.slots))
	kind := float64(pick>>32) / (1 << 32)
	if kind < reclassShare && len(s.Depots)+len(s.Vehicles) > 2 {
		return s.reclass(at.bus, slack)
	}
	kind -= reclassShare
	electric := len(s.Chargers) > 0 && !s.Vehicles[b.vehicle].Diesel
	if !fixedTrips && (kind < exchangeShare || !electric) {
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
	case kind < replanShare:
		return s.replan(at.bus, slack)
	case kind < replanShare+refillShare:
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
		b, factor := &s.buses[n], weightSink
		if b.short > 0 {
			factor *= 1 + weightRise/float64(len(s.starved))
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
