package search

import "github.com/turnus-planner/turnus/planner/internal/core"

// Where every bus must be full by morning, splitting a block saves no plug time, and its further pull-out costs some.
// If the plugs are nearly all taken, construction then has no valid schedule, and only annealing can find one.

// outOfPlugTime tells whether many blocks are short because others hold the plugs.
func (s *state) outOfPlugTime() bool { return len(s.infeasible) > manyInfeasible && s.plugsScarce() }

// packPlugs looks for a first valid schedule from a start that is out of plug time. A longer cooling then helps more
// than a further bus, so buses are added only when one has gained little. It may use up the budget, since there is no
// plan without it.
func (w *worker) packPlugs(start core.Schedule) {
	if best, _ := w.incumbent.Best(); best != nil {
		return
	}
	w.load(start, w.basePenalty(), 0)
	w.packing = w.outOfPlugTime()
	for moves := float64(w.quickMoves()); w.packing && w.left(1) > int64(len(w.Trips)); moves *= packingGrowth {
		before := w.batteriesShort()
		w.seekFeasible(min(int64(moves), w.left(1)/2), 1, 1)
		if best, _ := w.incumbent.Best(); best != nil {
			return
		}
		if short, buses := w.batteriesShort(), len(w.buses); short > packingStall*before {
			w.addBuses(min(buses+1+int(packingBusesPerBattery*short), w.MaxFleet()), w.basePenalty())
			w.packing = len(w.buses) > buses
		}
		w.used += int64(len(w.Trips))
	}
}

// packingCooling is too hot to care for empty running, so that trips move freely to wherever a plug is idle.
func (t *searchData) packingCooling(moves int64) coolingSchedule {
	h := t.guidedCooling(moves, 1)
	h.startTemp, h.endTemp = packingStartTemp*t.meanTripLength, packingEndTemp*t.meanTripLength
	h.minPenalty, h.penaltyRamp = packingPenalty*h.minPenalty, h.penaltyRamp/packingPenalty
	return h
}
