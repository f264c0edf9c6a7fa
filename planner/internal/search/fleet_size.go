package search

import (
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// fleetFraction is the part of the budget that may go on saving buses. The rest should allow
// a few quick improvement coolings, which on a large problem is more than a tenth.
func (w *worker) fleetFraction() float64 {
	all := float64(w.used + max(w.left(1), 1))
	return min(max(improveUntil-3*float64(w.quickMoves())/all, minFleetUntil), maxFleetUntil)
}

// findFeasibleFleet tries the smallest fleet briefly, and adds buses until one works.
func (w *worker) findFeasibleFleet(start core.Schedule) {
	const fraction = firstFleetUntil
	w.load(start, w.basePenalty(), 0)
	w.addBuses(min(w.incumbent.LowerBound(), w.MaxFleet()), w.basePenalty())
	w.changeClassesOfInfeasible()
	// Where batteries hardly bind, a gentle cooling keeps what the diesel optimum got right.
	if len(w.buses) == w.incumbent.LowerBound() && len(w.buses) < w.incumbent.Buses() {
		w.annealAndKeepBest(min(w.quickMoves(), w.left(fraction)/4), 1, fraction)
		if w.short > 0 && len(w.infeasible) <= len(w.buses)/nearlyDieselDivisor {
			w.seekFeasible(min(w.quickMoves(), w.left(fraction)/4), nearDieselTempFactor, fraction)
		}
	}
	w.addUntilFeasible(w.quickMoves(), 1, afterAddingTempFactor, fraction)
}

// addUntilFeasible anneals the present schedule, and adds as many buses as the shortfall suggests until it works.
func (w *worker) addUntilFeasible(moves int64, firstTempFactor, laterTempFactor, fraction float64) {
	for tempFactor := firstTempFactor; len(w.buses) < w.incumbent.Buses(); tempFactor = laterTempFactor {
		if w.seekFeasible(min(moves, w.left(fraction)/2), tempFactor, fraction) || w.interrupted() {
			return
		}
		more := 1 + int(busesPerShortBattery*w.batteriesShort())
		buses := max(len(w.buses)+more, w.incumbent.LowerBound())
		w.offerSplitBlocks()
		if w.left(fraction) <= 0 || buses >= w.incumbent.Buses() {
			return
		}
		added := w.addBuses(min(buses, w.MaxFleet()), w.basePenalty())
		if !added || buses > w.MaxFleet() {
			return
		}
	}
}

// batteriesShort is the shortfall in mean batteries, and at most one for each bus.
func (s *state) batteriesShort() float64 {
	var usable model.WattHours
	for n := range s.buses {
		usable += s.Vehicles[s.buses[n].vehicle].Usable
	}
	return float64(s.short) * float64(len(s.buses)) / float64(max(usable, s.short, 1))
}

// offerSplitBlocks offers what comes of splitting the blocks that are short, and goes back.
func (w *worker) offerSplitBlocks() {
	if len(w.buses) >= w.incumbent.Buses()-1 {
		return
	}
	saved := w.schedule()
	if w.splitInfeasible(w.ctx) {
		w.offer(w.schedule())
	}
	w.load(saved, w.basePenalty(), 0)
}

// reduceFleet tries one bus fewer than the best schedule, with ever longer coolings. While
// buses come out easily it takes out several at a time.
func (w *worker) reduceFleet(start core.Schedule) {
	moves, tempFactor, fraction := w.quickMoves(), afterRemovalTempFactor, w.fleetFraction()
	step := 1 + (w.incumbent.Buses()-w.incumbent.LowerBound())/firstStepDivisor
	var proposed core.Schedule
	for !w.incumbent.GapClosed() && w.incumbent.LowerBound() <= w.MaxFleet() && moves <= w.maxMoves() {
		if blocks := w.takeProposal(); blocks != nil && w.loadBlocks(blocks, w.incumbent.Buses()-1) {
			w.guided, proposed = true, blocks
			w.addUntilFeasible(w.quickMoves(), guidedTempFactor, guidedTempFactor, fraction)
			moves, step, tempFactor = w.quickMoves(), 1, guidedTempFactor
			continue
		}
		round := w.coolingLength(moves, fraction)
		if round < int64(len(w.Trips)) {
			return
		}
		if w.raiseBound != nil && w.spent+w.timeFor(min(round, w.left(fraction))) > raiseBoundAfter {
			w.raiseBoundOnce()
			continue
		}
		target := min(max(w.incumbent.Buses()-step, w.incumbent.LowerBound()), w.MaxFleet())
		// A shortfall that sits in a few blocks is a dead end, so another bus is taken out instead.
		if len(w.buses) != target || len(w.infeasible) <= fewInfeasible {
			w.resize(target, start)
		}
		before := w.used
		feasible := w.seekFeasible(round, tempFactor, fraction)
		if !feasible && w.nearlyFeasible() {
			feasible = w.seekFeasible(min(round/4, w.left(fraction)), retryTempFactor, fraction)
		}
		switch {
		case feasible:
			if w.used-before < w.quickMoves()/2 {
				step = min(2*step, len(w.Trips))
			}
		case len(w.buses) == target && (target >= w.incumbent.Buses() || target < w.incumbent.LowerBound()):
			// Another thread got there first, or proved that no one will.
		case w.interrupted():
		case step > 1:
			w.offerSplitBlocks()
			step /= 2
		case proposed != nil && (w.plugsScarce() || w.mostParts(target) > 1):
			if w.reduceFromBelow(proposed, fraction) && w.proposed.Load() == nil {
				return
			}
			proposed = nil
		default:
			// One worker keeps to the proposal. The others reheat, in case it knows too little of the rules.
			w.guided = w.guided && !w.withoutProofs
			if moves *= coolingGrowth; !w.guided {
				tempFactor = 1
			}
		}
		// Taking buses out is work too, even when no move follows.
		w.used += int64(len(w.Trips))
	}
}

// nearlyFeasible tells whether the shortfall is so small that a little reheating may be enough.
func (w *worker) nearlyFeasible() bool {
	return float64(w.short) < w.meanTripEnergy && len(w.infeasible) > fewInfeasible
}

// resize loads a schedule with this many buses: the best one with some taken out, or
// failing that the diesel one with some added.
func (w *worker) resize(buses int, start core.Schedule) {
	if best, _ := w.incumbent.Best(); best != nil {
		w.load(best, w.basePenalty(), 0)
		if w.removeBuses(w.ctx, buses, w.basePenalty()) || w.ctx.Err() != nil {
			return
		}
	}
	w.load(start, w.basePenalty(), 0)
	w.addBuses(buses, w.basePenalty())
}
