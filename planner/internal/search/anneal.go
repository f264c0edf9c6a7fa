package search

import (
	"math"
	"time"
)

// step tries one move.
func (s *state) step(temperature, focus float64, fixedTrips bool) bool {
	s.begin()
	pick := s.next()
	threshold := temperature * float64(s.exponential[pick%uint64(len(s.exponential))])
	var at cutPoint
	if len(s.infeasible) > 0 && s.chance(focus) {
		at.bus = int(s.infeasible[s.below(len(s.infeasible))])
	} else if fixedTrips {
		at.bus = s.below(len(s.buses))
	} else {
		at.bus = int(s.positionOf[s.below(len(s.positionOf))].bus)
	}
	b := &s.buses[at.bus]
	at.gap = s.below(len(b.slots))
	kind := float64(pick>>32) / (1 << 32)
	if kind < changeClassProbability && len(s.Depots)+len(s.Vehicles) > 2 {
		return s.changeClass(at.bus, threshold)
	}
	kind -= changeClassProbability
	if len(s.Problem.Terminals) > 0 && s.chance(toDepotProbability) {
		return s.waitAtDepot(at, threshold)
	}
	electric := len(s.Chargers) > 0 && !s.Vehicles[b.vehicle].Diesel
	if !fixedTrips && (kind < exchangeProbability || !electric) {
		return s.crossExchange(at, threshold)
	}
	if !electric {
		return false
	}
	// Few gaps have a session, and those deserve more than an even chance.
	for try := s.below(4); try > 0 && b.slots[at.gap].charger == none; try-- {
		at.gap = s.below(len(b.slots))
	}
	kind = s.unit()
	switch {
	case kind < replanChargingProbability:
		return s.replanCharging(at.bus, threshold)
	case kind < replanChargingProbability+rechooseProbability:
		return s.rechooseSession(at, threshold)
	default:
		return s.insertSessionWithEjection(at, threshold)
	}
}

// adaptPenalties raises the penalty of shortfall for the trips of the buses that have some, and
// lets it decay for the others. The rise is shared, so it only builds up where a few
// trips, such as those of an outlying route, are short whichever bus runs them.
func (s *state) adaptPenalties(h *coolingSchedule, progress float64) {
	least, most, rise := h.leastPenalty(progress), h.maxPenalty, penaltyRise
	if h.repair && s.repairable() {
		rise = repairPenaltyRise
	}
	for n := range s.buses {
		b, factor := &s.buses[n], penaltyDecay
		if b.short > 0 {
			factor *= 1 + rise/float64(len(s.infeasible))
		}
		for k := range b.trips() {
			penalty := &s.penalties[b.slots[k].trip+1]
			*penalty = min(max(*penalty*factor, least), most)
		}
		s.forward(b)
		s.backward(b)
	}
}

// repairable tells whether so few buses are short that a steep rise of their penalties may pass the shortfall on to
// buses that can bear it. With more, such a rise only throws the schedule about.
func (s *state) repairable() bool {
	fleet := len(s.buses)
	return len(s.infeasible) <= max(min(repairableBuses, fleet/repairableDivisor), 1)+fleet/busesPerRepairable
}

// endsEarly tells whether the rest of a cooling is better left to a repair.
func (s *state) endsEarly(h *coolingSchedule, progress float64) bool {
	return h.untilRepairable && progress > earliestRepair && s.repairable()
}

// anneal cools the schedule. It calls valid whenever a move leaves no shortfall, and pause
// between batches of moves; either ends it by returning false. It gives the moves tried.
func (s *state) anneal(h coolingSchedule, valid, pause func() bool) int64 {
	every := max(h.moves/adaptationsPerCooling, 2*int64(len(s.Trips)))
	if h.to > 0 {
		every = max(every, int64(float64(h.moves)/(h.to-h.from)/adaptationsPerCooling))
	}
	if h.minPenalty > 0 {
		if h.to == 0 {
			clear(s.penalties)
		}
		s.adaptPenalties(&h, h.from)
	}
	focus := focusProbability
	if h.repair {
		focus = repairFocusProbability
	}
	var done, adapted int64
	for began := time.Now(); done < h.moves && pause(); {
		progress := float64(done) / float64(h.moves)
		if !h.until.IsZero() {
			progress = max(progress, float64(time.Since(began))/float64(max(h.until.Sub(began), 1)))
		}
		if progress >= 1 || h.to == 0 && s.endsEarly(&h, progress) {
			break
		}
		if h.to > 0 {
			progress = h.from + progress*(h.to-h.from)
		}
		temperature := h.startTemp * math.Pow(h.endTemp/h.startTemp, progress)
		if h.greedyTail && progress > greedyTailFrom {
			temperature = 0
		}
		batch := min(movesPerBatch, every, h.moves-done)
		if !h.fixedTrips && !h.repair {
			s.cyclic.credit += s.cyclicShare() * float64(batch)
		}
		for range batch {
			done++
			if s.step(temperature, focus, h.fixedTrips) && s.short == 0 && !valid() {
				return done
			}
		}
		for s.cyclic.credit > 0 && !h.fixedTrips {
			changed, moves := s.exchangeCyclically()
			done, s.cyclic.credit = done+moves, s.cyclic.credit-float64(moves)
			if changed && s.short == 0 && !valid() {
				return done
			}
		}
		if done-adapted >= every && h.minPenalty > 0 {
			if s.recountCrowding() && !valid() {
				return done
			}
			s.adaptPenalties(&h, progress)
			adapted = done
		}
	}
	return done
}
