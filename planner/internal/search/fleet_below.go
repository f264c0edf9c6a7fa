package search

import (
	"math"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// A valid schedule loses what a dive got right. Buses with energy to spare give up the plug time that lies on their
// way, and taking a bus out again tears up several blocks. So the long coolings go to one schedule that is kept a
// little short of buses, and valid ones are made from copies of it.

// reduceFromBelow anneals proposed blocks with too few buses, in ever longer coolings. It tells whether it
// could load them.
func (w *worker) reduceFromBelow(blocks core.Schedule, fraction float64) bool {
	// Where plugs are scarce, buses pass on a shortfall by plug time, so the fleet may start well below what it needs.
	scarce, buses := w.plugsScarce(), w.incumbent.Buses()-1
	if scarce {
		buses = (w.incumbent.LowerBound() + w.incumbent.Buses()) / 2
	}
	if !w.loadBlocks(blocks, min(buses, w.MaxFleet())) {
		return false
	}
	for moves := coolingGrowth * w.quickMoves(); moves <= w.maxMoves() && w.wantsFewerBuses(); {
		round, until, before := moves, fraction, w.used
		if len(w.buses) < w.incumbent.Buses()-1 {
			until -= copyFraction
		}
		if w.left(until) < 2*moves {
			// The last cooling keeps pace with the clock, and may get the thread of the proof.
			round = w.coolingLength(moves, until) * int64(w.threads)
		}
		if round < int64(len(w.Trips)) {
			break
		}
		h := w.guidedCooling(round, guidedTempFactor)
		if scarce {
			h = w.scarcePlugsCooling(round)
		}
		if !w.coolUntilValid(h, until) && w.wantsFewerBuses() {
			w.completeCopy(max((w.used-before)/copyMovesDivisor, w.quickMoves()), fraction)
			if w.hopeless(moves, fraction) {
				break
			}
			moves *= coolingGrowth
		}
		target := max(int(math.Ceil(w.busesHopedFor())), w.incumbent.LowerBound())
		if !scarce {
			target = max(target, len(w.buses))
		}
		if !w.wantsFewerBuses() || !w.setFleet(min(target, w.incumbent.Buses()-1)) {
			break
		}
		w.used += int64(len(w.Trips))
	}
	return true
}

func (s *state) plugsScarce() bool { return s.PlugUse(s.schedule()) >= scarcePlugUse }

func (w *worker) wantsFewerBuses() bool { return !w.incumbent.GapClosed() && !w.interrupted() }

// setFleet adds buses to the present schedule or takes some out, and tells whether that was possible.
func (w *worker) setFleet(buses int) bool {
	if buses = min(buses, w.MaxFleet()); buses > len(w.buses) {
		return w.addBuses(buses, w.basePenalty())
	}
	return w.removeBuses(w.ctx, buses, w.basePenalty())
}

// completeCopy tries to beat the incumbent with the present schedule, as it is or with more buses, and then goes
// back to it.
func (w *worker) completeCopy(moves int64, fraction float64) {
	buses := int(math.Ceil(w.busesNeeded()))
	if w.nearlyFeasible() {
		buses = len(w.buses)
	}
	if buses >= w.incumbent.Buses() {
		return
	}
	saved := w.schedule()
	if w.setFleet(buses) {
		w.addUntilFeasible(moves, guidedTempFactor, guidedTempFactor, fraction)
	}
	w.load(saved, w.basePenalty(), 0)
}

// busesNeeded estimates the fleet with which a long cooling would leave the present schedule no shortfall.
func (s *state) busesNeeded() float64 {
	return float64(len(s.buses)) + s.batteriesShort()/batteriesPerBus
}

// busesHopedFor is what busesNeeded is likely to be after the next cooling of a series.
func (s *state) busesHopedFor() float64 {
	return s.busesNeeded()*(1-longerCoolingSavesPart) - longerCoolingSaves
}

// hopeless tells of a large schedule that a cooling has left far short that the time for fewer buses is better
// spent on the other objectives. A proposal still brings the worker back.
func (w *worker) hopeless(moves int64, fraction float64) bool {
	return w.inParts() && w.left(fraction) < hopelessGrowth*moves &&
		w.busesHopedFor() > float64(w.incumbent.Buses()-1)
}
