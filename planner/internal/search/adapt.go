package search

import (
	"context"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Adaptation is the task of fitting a schedule to other vehicles or chargers.
type Adaptation struct {
	// Buses is the fleet that is tried first. Buses are added up to Most, or while that is easy taken out down to
	// Least.
	Least, Buses, Most int
	Moves              int64 // of the longest cooling
	Seed               uint64
}

// Adapt gives a valid schedule, or nil, and the moves that it made. The blocks that it starts from may lack
// energy or a vehicle type, and have sessions that no longer fit.
func Adapt(
	ctx context.Context, in *core.Instance, near core.Neighbours, from core.Schedule, a Adaptation,
) (core.Schedule, int64) {
	t := newSearchData(in)
	t.nearOnce.Do(func() { t.near = near })
	w := newWorker(ctx, &Job{Instance: in, Incumbent: core.NewIncumbent(in, func() {}), Iterations: math.MaxInt32},
		newState(t, a.Seed))
	// Without the short cuts by way of a charger, even the timetable may need more buses.
	if !w.loadForeign(from) || !w.removeBuses(ctx, a.Buses, w.basePenalty()) && len(w.buses) > a.Most {
		return nil, 0
	}
	if len(w.buses) < a.Buses && w.short > 0 {
		w.addBuses(min(a.Buses, w.MaxFleet()), w.basePenalty())
	}
	valid, easily := w.settle(a.Moves)
	for ; !valid && ctx.Err() == nil; easily = false {
		buses := min(len(w.buses)+1+int(busesPerShortBattery*w.batteriesShort()), a.Most, w.MaxFleet())
		if buses <= len(w.buses) || w.farTooShort(a.Most-len(w.buses)) || !w.addBuses(buses, w.basePenalty()) {
			return nil, w.used
		}
		valid, _ = w.settle(a.Moves)
	}
	for step := 1; easily && w.incumbent.Buses() > a.Least; step *= 2 {
		if easily = w.removeBuses(ctx, max(w.incumbent.Buses()-step, a.Least), w.basePenalty()); easily {
			easily = w.seekFeasible(a.Moves/firstTryDivisor, guidedTempFactor, 1)
		}
	}
	if best, _ := w.incumbent.Best(); best != nil {
		w.load(best, hardPenalty, 0)
		w.strict = w.chance(0.5) || w.mostParts(len(best)) > 1
		w.annealAndKeepBest(a.Moves/2, proposalImproveFactor, 1)
	}
	best, _ := w.incumbent.Best()
	return best, w.used
}

// WithAllTrips adds greedy blocks for the trips that a schedule lacks. They have no depot or vehicle type.
func WithAllTrips(in *core.Instance, s core.Schedule) core.Schedule {
	taken := make([]bool, len(in.Trips))
	for _, b := range s {
		for _, i := range b.Trips {
			taken[i] = true
		}
	}
	for _, trips := range Greedy(in, slices.DeleteFunc(in.AllTrips(), func(i int) bool { return taken[i] }), false) {
		s = append(s, core.NewBlock(none, none, trips))
	}
	return s
}

// loadForeign loads another instance's blocks, and plans the charging of those that are short anew.
func (s *state) loadForeign(from core.Schedule) bool {
	var blocks [][]int
	for _, b := range from {
		blocks = append(blocks, b.Trips)
	}
	// A connection may have gone by way of a charger that is no longer there.
	connected := s.withFixedBlocks(from, nil)
	unclassed := func(b core.Block) bool { return b.Vehicle == none || b.Depot == none }
	if len(connected) > len(blocks) || slices.ContainsFunc(from, unclassed) {
		return s.loadTrips(connected, s.basePenalty())
	}
	s.load(from, hardPenalty, 0)
	for n := range s.buses {
		if s.takeShortcuts(n); s.buses[n].short > 0 {
			short := s.proposeBlock(n, s.buses[n].class, blocks[n]).short
			if s.proposal.count = 0; short < s.buses[n].short {
				s.assign(n, s.buses[n].class, blocks[n])
			}
		}
	}
	s.load(s.schedule(), s.basePenalty(), 0)
	return true
}

// settle anneals briefly, and then in full unless the shortfall is more than a long cooling could remove.
func (w *worker) settle(moves int64) (valid, easily bool) {
	if w.seekFeasible(moves/firstTryDivisor, guidedTempFactor, 1) {
		return true, true
	}
	return !w.farTooShort(0) && w.seekFeasible(moves, afterRemovalTempFactor, 1), false
}

// farTooShort tells whether the shortfall is too large for a longer cooling, even with some more buses.
func (w *worker) farTooShort(more int) bool {
	return w.batteriesShort() > hopelessBatteries*float64(1+more)+hopelessPart*float64(len(w.buses))
}
