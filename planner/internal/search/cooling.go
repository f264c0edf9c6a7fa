package search

import (
	"math"
	"time"
)

// coolingSchedule describes one cooling. Temperatures are in metres, like all costs.
type coolingSchedule struct {
	moves              int64
	startTemp, endTemp float64
	greedyTail         bool // the last moves accept no loss
	// minPenalty is the least penalty of a watt-hour of shortfall. Trips that stay short see
	// theirs rise, up to maxPenalty. With 0 the penalties stay as they are.
	minPenalty, maxPenalty float64
	penaltyRamp            float64   // minPenalty ends this many times higher than it starts; 0 for no change
	until                  time.Time // if set, the cooling keeps pace so as to end by then
	untilValid             bool      // it ends as soon as no bus is short
	from, to               float64   // the stretch of it that an epoch runs, keeping the penalties; or both 0
	repair                 bool      // it concentrates on the buses that are short
	untilRepairable        bool      // it ends as soon as few are
	fixedTrips             bool      // only charging and classes may change
}

func (t *searchData) basePenalty() float64 {
	return basePenaltyFactor * t.meanTripLength / t.meanTripEnergy
}

// feasibilityCooling looks for a schedule without shortfall. tempFactor scales its start.
func (t *searchData) feasibilityCooling(moves int64, tempFactor float64) coolingSchedule {
	penalty := t.basePenalty()
	if t.Kept != nil {
		tempFactor = max(tempFactor/2, minKeptTempFactor) // any higher, and little is left of the user's blocks
	}
	return coolingSchedule{
		moves:     moves,
		startTemp: feasibilityStartTemp * tempFactor * t.meanTripLength, endTemp: feasibilityEndTemp * t.meanTripLength,
		minPenalty: penalty, maxPenalty: feasibilityPenaltyRange * penalty, penaltyRamp: feasibilityPenaltyRamp,
		untilValid: true,
	}
}

// guidedCooling is for blocks that use their batteries to the full, such as those of a dive. It ends at a penalty
// for which no saving of distance may leave the smallest shortfall.
func (t *searchData) guidedCooling(moves int64, tempFactor float64) coolingSchedule {
	h := t.feasibilityCooling(moves, tempFactor)
	h.minPenalty, h.penaltyRamp = guidedPenalty*h.minPenalty, guidedPenaltyRamp
	h.maxPenalty *= guidedPenalty * guidedPenaltyRamp
	return h
}

// scarcePlugsCooling is a long cooling for such blocks where plugs are scarce. At first a shortfall is too cheap to
// be worth a detour that gains little energy, which would hold plug time that no later move wins back.
func (t *searchData) scarcePlugsCooling(moves int64) coolingSchedule {
	penalty := scarcePenalty * t.basePenalty()
	return coolingSchedule{
		moves: moves, startTemp: scarceStartTemp * t.meanTripLength, endTemp: scarceEndTemp * t.meanTripLength,
		minPenalty: penalty, maxPenalty: feasibilityPenaltyRange * scarcePenaltyRamp * penalty,
		penaltyRamp: scarcePenaltyRamp, untilValid: true, untilRepairable: true,
	}
}

// improvementCooling looks for little empty running. The more moves there are for each trip,
// the higher it can afford to start. Shortfall is cheap at first, so that blocks can pass
// through it, and dear at the end. A hot cooling starts higher and is stricter, which suits
// few, short blocks.
func (t *searchData) improvementCooling(moves int64, tempFactor float64, hot bool) coolingSchedule {
	movesPerTrip := float64(moves) / float64(len(t.Trips))
	temp := min(improvementTempScale*math.Sqrt(movesPerTrip), improvementMaxTemp)
	temp = temp * math.Sqrt(tempFactor) * t.meanTripLength
	penalty, ramp := improvementPenalty*t.basePenalty()/tempFactor, improvementPenaltyRamp
	if t.Weights.Late > 0 {
		temp, penalty = lateTempFactor*temp, lateTempFactor*penalty
	}
	if hot {
		temp, penalty, ramp = hotTempFactor*temp, hotPenaltyFactor*penalty, ramp/hotPenaltyFactor
	}
	return coolingSchedule{
		moves: moves, startTemp: temp, endTemp: temp / improvementTempRange, greedyTail: true,
		minPenalty: penalty, maxPenalty: improvementPenaltyRange * penalty, penaltyRamp: ramp,
	}
}

// repairCooling gets rid of a small shortfall while changing little else. A strict one hardly lets other buses
// run short meanwhile, which suits blocks that use their batteries to the full and have few chances to charge.
func (t *searchData) repairCooling(moves int64, strict bool) coolingSchedule {
	penalty := repairPenalty * t.basePenalty()
	h := coolingSchedule{
		moves: moves, startTemp: repairStartTemp * t.meanTripLength, endTemp: repairEndTemp * t.meanTripLength,
		minPenalty: penalty, maxPenalty: repairPenaltyRange * penalty, penaltyRamp: repairPenaltyRamp,
		untilValid: true, repair: true,
	}
	if strict {
		h.minPenalty *= strictRepairFactor
	}
	return h
}

func (h *coolingSchedule) leastPenalty(progress float64) float64 {
	return h.minPenalty * math.Pow(max(h.penaltyRamp, 1), progress*progress)
}
