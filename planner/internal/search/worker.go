package search

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/labels"
	"github.com/turnus-planner/turnus/planner/internal/recombine"
)

// worker is one thread of the search. It finds a fleet that works, takes buses out of it
// for as long as that succeeds, and spends the rest on the lesser objectives.
type worker struct {
	*state
	budget
	sideWork
	threads       int
	job           *Job
	incumbent     *core.Incumbent // the job's, or a private one when moves are counted
	bestFailure   *failedAttempt
	strict        bool // improvement allows no shortfall
	strictRepairs bool // the kind that it tries next, which is the other after a failure
	packing       bool // it began out of plug time
	polished      bool // see Job.Polish
	improving     bool // and no longer saving buses

	pool           *recombine.Pool
	graphs         []*labels.Graph
	recombinations int   // that it may still try in vain
	failure        error // of HiGHS
}

// failedAttempt is a try that ended with a shortfall.
type failedAttempt struct {
	buses  int
	short  model.WattHours
	byTrip []model.WattHours
}

func (m *failedAttempt) nearer(other *failedAttempt) bool {
	return m.buses > other.buses || m.buses == other.buses && m.short < other.short
}

func newWorker(ctx context.Context, job *Job, s *state) *worker {
	w := &worker{state: s, budget: newBudget(ctx, job.Iterations), threads: 1, job: job, incumbent: job.Incumbent}
	if job.Iterations > 0 {
		w.incumbent = core.NewIncumbent(job.Instance, func() {})
		w.incumbent.RaiseBound(job.Incumbent.BoundWithSource())
	}
	return w
}

func (w *worker) offer(s core.Schedule) bool {
	better := w.incumbent.Update(model.FoundByAnnealing, s)
	if better && w.incumbent != w.job.Incumbent {
		w.job.Incumbent.Update(model.FoundByAnnealing, s)
	}
	return better
}

func (w *worker) run(start core.Schedule) {
	if w.job.firstValid != nil {
		w.incumbent.Update(model.FoundByConstruction, w.job.firstValid)
	}
	if w.FreeFleet {
		w.improve()
		return
	}
	if w.packPlugs(start); w.threads > 1 {
		w.raiseBoundOnce()
	}
	if len(start) < w.incumbent.Buses() && !w.packing {
		w.findFeasibleFleet(start)
	}
	w.saveAndImprove(start)
}

func (w *worker) saveAndImprove(start core.Schedule) {
	w.improving = false
	w.reduceFleet(start)
	if w.raiseBoundOnce(); w.proposed.Load() != nil {
		w.reduceFleet(start)
	}
	w.electrify()
	for w.improve() {
		w.improving = false
		w.reduceFleet(start)
	}
}

// electrify puts as many of the best schedule's blocks on batteries as it can. It serves blocks that are to
// be kept, where annealing may not exchange the trips that it would need to make room on the plugs.
func (w *worker) electrify() {
	best, score := w.incumbent.Best()
	if w.Kept == nil || best == nil || score.Diesel == 0 {
		return
	}
	blocks := best.Clone()
	for n := range blocks {
		blocks[n].Depot, blocks[n].Vehicle = none, none
	}
	ctx, cancel := w.until(electrifyUntil)
	defer cancel()
	moves := min(electrifyMovesPerTrip*int64(len(w.Trips)), w.left(electrifyUntil)/2)
	fitted, short := Fit(ctx, w.Instance, blocks, slices.Repeat([]bool{true}, len(blocks)), w.next(), moves)
	if !slices.Contains(short, true) {
		w.offer(fitted)
	}
}

// runCooling runs one cooling within a fraction of the budget.
func (w *worker) runCooling(h coolingSchedule, fraction float64, valid, pause func() bool) {
	if h.moves <= 0 {
		return
	}
	began := time.Now()
	h.until = w.timeAt(fraction)
	goesOn := func() bool { return w.ctx.Err() == nil && pause() }
	if w.inParts() {
		w.used += w.annealInParts(h, w.freeThreads, w.interrupted, valid, goesOn)
	} else {
		w.used += w.anneal(h, valid, goesOn)
	}
	w.spent += time.Since(began)
}

func (w *worker) inParts() bool { return w.moves == 0 && w.partsFor(w.freeThreads()) > 1 }

// interrupted tells whether there is no more time, or something better to do. Any thread may ask.
func (w *worker) interrupted() bool {
	return w.ctx.Err() != nil || w.proposed.Load() != nil
}

// seekFeasible anneals until no bus is short, or until the incumbent makes this fleet pointless.
// tempFactor scales the starting temperature.
func (w *worker) seekFeasible(moves int64, tempFactor, fraction float64) bool {
	if w.packing {
		return w.coolUntilValid(w.packingCooling(moves), fraction)
	}
	// A large schedule has too few moves for each trip to recover from a reheating.
	if w.guided || tempFactor < 1 && w.mostParts(len(w.buses)) > 1 {
		return w.coolUntilValid(w.guidedCooling(moves, tempFactor), fraction)
	}
	return w.coolUntilValid(w.feasibilityCooling(moves, tempFactor), fraction)
}

// coolUntilValid is seekFeasible with a given cooling.
func (w *worker) coolUntilValid(h coolingSchedule, fraction float64) bool {
	w.changeClassesOfInfeasible()
	if before := w.used; w.short > 0 {
		w.runCooling(h, fraction, never, w.fleetOfUse)
		w.repairFew(min(w.quickMoves(), h.moves), (w.used-before)/repairTriesDivisor, fraction+repairFraction)
	}
	if w.short == 0 {
		w.offer(w.schedule())
		return true
	}
	m := &failedAttempt{buses: len(w.buses), short: w.short}
	if w.bestFailure == nil || w.bestFailure.buses >= w.incumbent.Buses() || m.nearer(w.bestFailure) {
		m.byTrip, w.bestFailure = w.shortfalls(), m
	}
	return false
}

func never() bool  { return false }
func always() bool { return true }

// fleetOfUse tells whether a valid schedule with the present fleet is still possible and wanted.
func (w *worker) fleetOfUse() bool {
	return w.incumbent.LowerBound() <= len(w.buses) && len(w.buses) < w.incumbent.Buses() && !w.interrupted()
}

// repairFew tries repairs of so many moves, at least once and until some are spent, if few buses are short.
// One that fails and leaves more shortfall is undone.
func (w *worker) repairFew(moves, spend int64, fraction float64) {
	for end := w.used + spend; w.short > 0 && w.repairable() && w.fleetOfUse() && min(moves, w.left(fraction)) > 0; {
		saved, short, buses := w.schedule(), w.short, len(w.buses)
		w.runCooling(w.repairCooling(min(moves, w.left(fraction)), w.strictRepairs), fraction, never, w.fleetOfUse)
		w.strictRepairs = w.strictRepairs != (w.short > 0)
		if w.short > short {
			w.load(saved, w.basePenalty(), buses)
			w.addEmptyBuses(buses)
		}
		if w.used += int64(len(w.Trips)); w.used >= end {
			return
		}
	}
}

// shortfalls spreads each bus's shortfall over its trips, by their energy.
func (s *state) shortfalls() []model.WattHours {
	byTrip := make([]model.WattHours, len(s.Trips))
	for _, n := range s.infeasible {
		b := &s.buses[n]
		var used float64
		for k := range b.trips() {
			used += float64(b.slots[k].energy.Peak())
		}
		for k := range b.trips() {
			part := float64(b.short-s.overtime(b)-b.crowding) * float64(b.slots[k].energy.Peak()) / max(used, 1)
			byTrip[b.slots[k].trip] = model.WattHours(math.Ceil(part))
		}
	}
	return byTrip
}

func (w *worker) quickMoves() int64 { return quickMovesPerTrip * int64(len(w.Trips)) }

// maxMoves is the length of cooling past which a longer one is unlikely to find more.
func (w *worker) maxMoves() int64 {
	trips := int64(len(w.Trips))
	return trips * min(maxMovesPerPair*trips, maxMovesPerTrip)
}
