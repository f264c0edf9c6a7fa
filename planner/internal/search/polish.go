package search

import (
	"time"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// polishShare leaves the end of the budget for checking and handing over the plan.
const polishShare = 0.99

// recombineShare is the part of the budget kept for the last recombination, for as long as
// they pay. HiGHS is not started for coolings shorter than recombineAfter.
const (
	recombineShare = 0.12
	recombineAfter = 400 * time.Millisecond
)

// polish anneals the best schedule's empty running with ever longer coolings, until they
// stop gaining. It returns true if it has saved a bus on the way.
func (w *worker) polish() bool {
	stalls, warmth := 0, 1.0
	for moves := w.quickMoves(); stalls < 2; moves = min(3*moves, w.mostMoves()) {
		share := polishShare
		if w.recombinations > 0 {
			share -= recombineShare
		}
		best, score := w.board.Best()
		round := w.round(moves, share)
		if best == nil || w.job.Perfect(score) {
			w.stopped = ""
			return false
		}
		if round < int64(len(w.Trips)) {
			return false
		}
		w.load(best, hardWeight, 0)
		before, began := w.cost, time.Now()
		least := w.refine(round, warmth, share)
		trace(w, "polish", round, warmth)
		// A cooling that does not find its way back was too warm for this problem.
		if w.short > 0 && least == before || w.cost > before*1.02 {
			warmth = max(warmth/2, 0.02)
		}
		if took := time.Since(began); w.recombinations > 0 && took > recombineAfter {
			if w.recombine(w.shareAt(time.Now().Add(max(took/2, 2*time.Second)))) {
				w.recombinations, least = fruitlessRecombinations, min(least, w.cost)
			} else {
				w.recombinations--
			}
		}
		if w.board.Buses() < score.Buses && !w.board.Closed() {
			return true
		}
		if stalls++; least < before*0.9995 || moves < w.mostMoves()/20 {
			stalls = 0
		}
	}
	return false
}

// refine runs one cooling from a valid schedule, offers the best valid one met, and gives its cost.
func (w *worker) refine(moves int64, warmth, share float64) float64 {
	weight := w.baseWeight() * env("pw", 1) / warmth
	least, buses := w.cost, len(w.buses)
	var found core.Schedule
	var batches, saved, harvested int
	keep := func() {
		if w.short == 0 && w.cost < least-1 {
			least, found, saved = w.cost, w.schedule(), batches
		}
	}
	harvestEvery, offered := max(int(moves)/batch/400, len(w.Trips)/batch), time.Now()
	w.cool(heat{moves: moves, hot: env("phot", .15) * warmth * w.tripLength, cold: env("pcold", .002) * w.tripLength,
		weight: weight, mostWeight: env("pmw", 1000) * weight, ramp: env("ramp", 3)}, share,
		func() bool {
			// Copying the schedule takes as long as a move for each few trips.
			if (batches-saved)*batch >= len(w.Trips) || len(w.Trips) < batch {
				keep()
			}
			return true
		},
		func() bool {
			if batches++; w.pool != nil && batches-harvested > harvestEvery {
				w.harvest(w.pool)
				harvested = batches
			}
			if found != nil && w.moves == 0 && time.Since(offered) > time.Second {
				w.offer(found)
				found, offered = nil, time.Now()
			}
			return w.board.Buses() >= buses
		})
	if keep(); found != nil {
		w.offer(found)
	}
	return least
}
