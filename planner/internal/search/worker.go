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
	job   *Job
	board *core.Board // the job's, or a private one when moves are counted
	miss  *miss

	prove          func(context.Context) // this worker's turn at the bounds, until it has been taken
	pool           *recombine.Pool
	graphs         []*labels.Graph
	recombinations int   // that it may still try in vain
	failure        error // of HiGHS
}

// miss is a try that ended with a shortfall.
type miss struct {
	buses  int
	short  model.WattHours
	byTrip []model.WattHours
}

func (m *miss) nearer(other *miss) bool {
	return m.buses > other.buses || m.buses == other.buses && m.short < other.short
}

// fleetShare is the part of the budget that may go on saving buses.
const fleetShare = 0.9

// fewStarved is the most blocks with a shortfall that still count as few.
const fewStarved = 3

// proveAfter is how long the search gets to reach the bound before one thread tries to raise it.
const proveAfter = 1500 * time.Millisecond

func newWorker(ctx context.Context, job *Job, s *state) *worker {
	w := &worker{state: s, budget: newBudget(ctx, job.Iterations), job: job, board: job.Board}
	if job.Iterations > 0 {
		w.board = core.NewBoard(job.Instance, func() {})
		w.board.Prove(job.Board.Proof())
	}
	return w
}

func (w *worker) offer(s core.Schedule) bool {
	better := w.board.Offer(s)
	if better && w.board != w.job.Board {
		w.job.Board.Offer(s)
	}
	return better
}

// open puts a first valid schedule on the board, and returns the one to start annealing from.
func (w *worker) open() core.Schedule {
	alive := func() bool { return true }
	if w.job.Kept == nil || !w.start(w.job.Kept, w.baseWeight()) {
		w.start(w.job.Diesel, w.baseWeight())
	}
	start := w.schedule()
	if w.repair(alive) || len(w.job.Escorted) > 0 && w.start(w.around(start, w.job.Escorted), hardWeight) && w.repair(alive) {
		w.job.Board.Offer(w.schedule())
	}
	if best, _ := w.job.Board.Best(); best != nil && w.job.Iterations > 0 {
		w.job.opening = best
	}
	return start
}

// around gives the fixed blocks, and what is left of a schedule's without their trips.
func (w *worker) around(s core.Schedule, fixed [][]int) [][]int {
	taken := map[int]bool{}
	for _, i := range slices.Concat(fixed...) {
		taken[i] = true
	}
	blocks := slices.Clone(fixed)
	for _, b := range s {
		last := none
		for _, i := range b.Trips {
			if taken[i] {
				continue
			}
			if last == none || !w.connects(last, i) {
				blocks = append(blocks, nil)
			}
			blocks[len(blocks)-1], last = append(blocks[len(blocks)-1], i), i
		}
	}
	return blocks
}

func (w *worker) work(start core.Schedule) {
	if w.job.opening != nil {
		w.board.Offer(w.job.opening)
	}
	w.ascend(start)
	w.descend(start)
	w.takeTurnAtBounds()
	for w.polish() {
		w.descend(start)
	}
}

// takeTurnAtBounds lends this thread to the proofs, once.
func (w *worker) takeTurnAtBounds() {
	if w.prove == nil || w.board.Closed() {
		return
	}
	share := 0.8
	if w.job.Threads == 1 {
		share = w.shareAt(time.Now()) + 0.3
	}
	ctx, cancel := w.until(share)
	defer cancel()
	w.prove(ctx)
	w.prove = nil
}

// cool runs one cooling within a share of the budget.
func (w *worker) cool(h heat, share float64, valid, pause func() bool) {
	began := time.Now()
	h.until = w.timeAt(share)
	w.used += w.anneal(h, valid, func() bool { return w.ctx.Err() == nil && pause() })
	w.spent += time.Since(began)
}

// seek anneals until no bus is short, or until the board makes this fleet pointless.
// warmth scales the starting temperature.
func (w *worker) seek(moves int64, warmth, share float64) bool {
	if w.short > 0 {
		w.cool(w.seeking(moves, warmth), share,
			func() bool { return false },
			func() bool { return w.board.Lower() <= len(w.buses) && len(w.buses) < w.board.Buses() })
	}
	trace(w, "seek", moves, warmth)
	if w.short == 0 {
		w.offer(w.schedule())
		return true
	}
	if m := (&miss{buses: len(w.buses), short: w.short}); w.miss == nil || w.miss.buses >= w.board.Buses() || m.nearer(w.miss) {
		m.byTrip, w.miss = w.shortfalls(), m
	}
	return false
}

// shortfalls spreads each bus's shortfall over its trips, by their energy.
func (s *state) shortfalls() []model.WattHours {
	byTrip := make([]model.WattHours, len(s.Trips))
	for _, n := range s.starved {
		b := &s.buses[n]
		var used float64
		for k := range b.trips() {
			used += float64(b.slots[k].use)
		}
		for k := range b.trips() {
			byTrip[b.slots[k].trip] = model.WattHours(math.Ceil(float64(b.short) * float64(b.slots[k].use) / max(used, 1)))
		}
	}
	return byTrip
}

func (w *worker) quickMoves() int64 { return int64(env("quick", 100)) * int64(len(w.Trips)) }

// mostMoves is the length of cooling past which a longer one is unlikely to find more.
func (w *worker) mostMoves() int64 {
	trips := int64(len(w.Trips))
	return trips * min(2000*trips, 400_000)
}

// ascend tries the smallest fleet briefly, and adds as many buses as the shortfall
// suggests until one works.
func (w *worker) ascend(start core.Schedule) {
	const share = 0.5
	w.load(start, w.baseWeight(), 0)
	// Where batteries hardly bind, a gentle cooling keeps what the diesel optimum got right.
	if len(w.buses) == w.board.Lower() && len(w.buses) < w.board.Buses() {
		w.refine(min(w.quickMoves(), w.left(share)/4), 1, share)
		if w.short > 0 && len(w.starved) <= len(w.buses)/20 {
			w.seek(min(w.quickMoves(), w.left(share)/4), 0.15, share)
		}
	}
	for warmth := 1.0; len(w.buses) < w.board.Buses(); warmth = 0.5 {
		if w.seek(min(w.quickMoves(), w.left(share)/2), warmth, share) {
			return
		}
		var usable model.WattHours
		for n := range w.buses {
			usable += w.Vehicles[w.buses[n].vehicle].Usable
		}
		more := 1 + int(0.7*float64(w.short)*float64(len(w.buses))/float64(max(usable, w.short)))
		buses := max(len(w.buses)+more, w.board.Lower())
		w.patch()
		if w.left(share) <= 0 || buses >= w.board.Buses() || !w.grow(min(buses, w.MostBuses()), w.baseWeight()) || buses > w.MostBuses() {
			return
		}
	}
}

// patch offers what comes of splitting the blocks that are short, and goes back.
func (w *worker) patch() {
	if len(w.buses) >= w.board.Buses()-1 {
		return
	}
	saved := w.schedule()
	if w.repair(func() bool { return w.ctx.Err() == nil }) {
		w.offer(w.schedule())
	}
	w.load(saved, w.baseWeight(), 0)
}

// descend tries one bus fewer than the best schedule, with ever longer coolings. While
// buses come out easily it takes out several at a time.
func (w *worker) descend(start core.Schedule) {
	moves, step, warmth := w.quickMoves(), 1, 0.3
	for !w.board.Closed() && moves <= w.mostMoves() {
		round := w.round(moves, fleetShare)
		if round < int64(len(w.Trips)) {
			return
		}
		target := min(max(w.board.Buses()-step, w.board.Lower()), w.MostBuses())
		// A shortfall that sits in a few blocks is a dead end, so another bus is taken out instead.
		if len(w.buses) != target || len(w.starved) <= fewStarved {
			w.resize(target, start)
		}
		before := w.used
		switch {
		case w.seek(round, warmth, fleetShare):
			if w.used-before < w.quickMoves()/2 {
				step *= 2
			}
		case len(w.buses) == target && (target >= w.board.Buses() || target < w.board.Lower()):
			// Another thread got there first, or proved that no one will.
		case step > 1:
			w.patch()
			step /= 2
		default:
			moves, warmth = growth*moves, 1
			if w.spent > proveAfter {
				w.takeTurnAtBounds()
			}
		}
		// Taking buses out is work too, even when no move follows.
		w.used += int64(len(w.Trips))
	}
}

// resize loads a schedule with this many buses: the best one with some taken out, or
// failing that the diesel one with some added.
func (w *worker) resize(buses int, start core.Schedule) {
	if best, _ := w.board.Best(); best != nil {
		w.load(best, w.baseWeight(), 0)
		for len(w.buses) > buses && w.ctx.Err() == nil && w.shrink(w.baseWeight()) {
		}
		if len(w.buses) <= buses || w.ctx.Err() != nil {
			return
		}
	}
	if len(start) > buses {
		w.start(w.job.Diesel, w.baseWeight())
	} else {
		w.load(start, w.baseWeight(), 0)
	}
	w.grow(buses, w.baseWeight())
}
