package search

import (
	"math"
	"time"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// improve anneals the best schedule's second objective with ever longer coolings, until they
// stop gaining. It returns true if it has saved a bus on the way.
func (w *worker) improve() bool {
	stalls, tempFactor := 0, 1.0
	// Among hundreds of blocks that use their batteries to the full, a shortfall once let in is never got rid of.
	w.improving, w.strict = true, w.guided && w.inParts()
	for moves := w.quickMoves(); stalls < maxStalls; moves = min(coolingGrowth*moves, w.maxMoves()) {
		fraction := improveUntil
		if w.recombinations > 0 {
			fraction -= recombineFraction
		}
		best, score := w.incumbent.Best()
		round := w.coolingLength(moves, fraction)
		if best != nil && w.done(score) {
			w.stopped = ""
			return false
		}
		if best == nil || round < int64(len(w.Trips)) {
			return false
		}
		if p := w.proposed.Load(); p != nil && p.forFleet && !w.incumbent.GapClosed() && !w.FreeFleet {
			return true
		}
		if w.busy.Load() == 0 && (w.threads > 1 || w.spent > boundSecondAfter) &&
			!w.job.Optimal(score) {
			w.boundSecondOnce()
		}
		if best, score = w.incumbent.Best(); w.done(score) {
			continue
		}
		if blocks := w.takeProposal(); blocks != nil && w.loadBlocks(blocks, score.Buses) {
			w.improveProposal(fraction)
			moves = w.quickMoves()
			continue
		}
		w.loadWithSpares(best, hardPenalty)
		before, began := w.cost, time.Now()
		least := w.annealAndKeepBest(round, tempFactor, fraction)
		// A cooling that does not find its way back was too hot for this problem.
		if w.short > 0 && least == before && w.inParts() && !w.strict {
			w.strict = true
		} else if w.short > 0 && least == before {
			tempFactor = max(tempFactor/3, minImproveTempFactor)
		}
		if took := time.Since(began); w.recombinations > 0 && took > recombineAfter {
			if w.recombine(max(took, minRecombineTime)) {
				w.recombinations, least = fruitlessRecombinations, min(least, w.cost)
			} else {
				w.recombinations--
			}
		}
		if w.incumbent.Buses() < score.Buses && !w.incumbent.GapClosed() && !w.FreeFleet {
			return true
		}
		w.polished = w.polished || moves >= polishCoolings*w.quickMoves()
		gained, long := least < before*stallRatio, moves >= w.maxMoves()/longCoolingDivisor
		little := w.moves == 0 && w.job.Gap != nil && w.job.Gap(score) < smallGap &&
			moves >= minHotCooling*w.quickMoves()
		if (long || little) && !gained {
			stalls++
		} else {
			stalls = 0
		}
	}
	return false
}

// done tells whether a score is optimal, and the search has had a try at what no bound covers.
func (w *worker) done(score core.Score) bool {
	return w.job.Optimal(score) && (!w.job.Polish || w.polished || score.Sessions+score.LineChanges == 0)
}

// improveProposal makes proposed blocks valid, and anneals them gently for as long as they may yet beat the incumbent.
func (w *worker) improveProposal(fraction float64) {
	for moves := w.quickMoves(); moves <= proposalCoolings*w.quickMoves(); moves *= coolingGrowth {
		if w.short > 0 {
			w.runCooling(w.guidedCooling(min(moves, w.left(fraction)), proposalTempFactor), fraction, never, always)
			if w.repairable() {
				w.repairByAnnealing(min(w.quickMoves(), w.left(fraction)))
			}
		}
		if w.short == 0 {
			w.offer(w.schedule())
			valid, cost := w.schedule(), w.cost
			w.annealAndKeepBest(min(moves, w.left(fraction)), proposalImproveFactor, fraction)
			if w.short > 0 || w.cost > cost {
				w.load(valid, hardPenalty, 0)
			}
		}
	}
}

// loadWithSpares loads a schedule, and where the fleet is free some empty buses beside it.
func (s *state) loadWithSpares(schedule core.Schedule, penalty float64) {
	buses := len(schedule)
	if s.FreeFleet {
		buses = min(buses+buses/busesPerSpare+2, s.MaxFleet())
	}
	s.load(schedule, penalty, buses)
	s.addEmptyBuses(buses)
}

// annealAndKeepBest runs one cooling from a valid schedule, offers the best valid one met, and gives its cost.
func (w *worker) annealAndKeepBest(moves int64, tempFactor, fraction float64) float64 {
	least, buses := w.cost, len(w.buses)
	if w.short > 0 {
		least = math.Inf(1)
	}
	var found core.Schedule
	var batches, saved, pooled int
	keep := func() {
		if w.short == 0 && w.cost < least-1 {
			least, found, saved = w.cost, w.schedule(), batches
		}
	}
	poolEvery, offered := max(int(moves)/movesPerBatch/poolingsPerCooling, len(w.Trips)/movesPerBatch), time.Now()
	h := w.improvementCooling(moves, tempFactor, w.useHotCooling(moves))
	if w.strict && w.short == 0 {
		h.minPenalty, h.maxPenalty, h.penaltyRamp = hardPenalty, hardPenalty, 0
	}
	w.runCooling(h, fraction,
		func() bool {
			// Copying the schedule takes as long as a move for each few trips.
			if (batches-saved)*movesPerBatch >= len(w.Trips) || len(w.Trips) < movesPerBatch || w.inParts() {
				keep()
			}
			return true
		},
		func() bool {
			batches++
			if w.pool != nil && batches-pooled > poolEvery {
				w.addToPool(w.pool)
				pooled = batches
			}
			if found != nil && w.moves == 0 && time.Since(offered) > time.Second {
				w.offer(found)
				found, offered = nil, time.Now()
			}
			_, score := w.incumbent.Best()
			overtaken := score.Buses > 0 && score.Buses < buses && !w.FreeFleet
			return !overtaken && !(w.improving && (w.done(score) || w.interrupted()))
		})
	w.repairByAnnealing(moves / repairMovesDivisor)
	keep()
	if found != nil {
		w.offer(found)
	}
	return least
}

// repairByAnnealing tries to get rid of a small shortfall while changing little else.
func (w *worker) repairByAnnealing(moves int64) {
	if w.short > 0 {
		w.runCooling(w.repairCooling(moves, w.strict), 1, never, always)
	}
}

// useHotCooling picks a hot cooling half of the time, once there are enough moves for one.
func (w *worker) useHotCooling(moves int64) bool {
	return moves > minHotCooling*w.quickMoves() && w.chance(0.5)
}
