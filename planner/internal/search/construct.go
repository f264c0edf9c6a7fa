package search

import (
	"context"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// FirstValid is the schedule with which Run would begin, or nil if it has none at the start.
func FirstValid(ctx context.Context, job Job) core.Schedule {
	s := newState(newSearchData(job.Instance), job.Seed)
	job.constructOnly = true
	_, valid := s.construct(ctx, &job)
	return valid
}

// FirstGreedy is a valid schedule from greedy passes, or nil. It is quick on any number of trips.
func FirstGreedy(in *core.Instance) (best core.Schedule) {
	for _, onOneCharge := range [...]bool{true, false} {
		s := newState(newSearchData(in), 0)
		if s.loadTrips(Greedy(in, in.AllTrips(), onOneCharge), hardPenalty) &&
			s.splitInfeasible(context.Background()) && (best == nil || len(s.buses) < len(best)) {
			best = s.schedule()
		}
		if best != nil && len(in.Chargers) == 0 {
			break
		}
	}
	return best
}

// SplitLongBlocks cuts the blocks of a schedule that last too long, and is otherwise valid, in
// two. It gives nil if that cannot be done.
func SplitLongBlocks(in *core.Instance, schedule core.Schedule) core.Schedule {
	if !slices.ContainsFunc(schedule, func(b core.Block) bool { return len(b.Trips) > 0 && in.Overtime(&b) > 0 }) {
		return schedule
	}
	s := newState(newSearchData(in), 0)
	s.load(in.Tidy(schedule), hardPenalty, 0)
	if !s.splitInfeasible(context.Background()) {
		return nil
	}
	return s.schedule()
}

// construct gives the schedule to start annealing from, which is nil if the depots have no room
// for even the diesel blocks, and a first valid one, if it finds any.
func (s *state) construct(ctx context.Context, job *Job) (start, valid core.Schedule) {
	// Splitting is quick, and is done even when time is up, so that there is a plan to give.
	always := context.WithoutCancel(ctx)
	if !s.loadTrips(job.Diesel, s.basePenalty()) {
		return nil, nil
	}
	start = s.schedule()
	if s.splitInfeasible(always) {
		return start, s.schedule()
	}
	if len(job.SeedBlocks) > 0 {
		split := s.schedule()
		if !s.loadTrips(s.withFixedBlocks(start, job.SeedBlocks), hardPenalty) {
			s.load(split, hardPenalty, 0)
		} else if s.splitInfeasible(always) {
			return start, s.schedule()
		}
	}
	if s.outOfPlugTime() && !job.constructOnly {
		return start, nil
	}
	if len(s.buses) < s.MaxFleet() || len(job.SeedBlocks) > 0 {
		valid = s.annealWithSpareBuses(ctx)
	}
	return start, valid
}

// annealWithSpareBuses looks for a valid schedule from one whose failing blocks cannot be
// mended by splitting, since their trips need others to run with. It gives nil if it finds none.
func (s *state) annealWithSpareBuses(ctx context.Context) core.Schedule {
	s.findNeighbours(ctx)
	buses := min(len(s.buses)+sparePerInfeasible*len(s.infeasible), s.MaxFleet())
	s.load(s.schedule(), s.basePenalty(), buses)
	s.addEmptyBuses(buses)
	// The work goes with the blocks that fail, and not with the size of the timetable.
	moves := quickMovesPerTrip * int64(min(len(s.Trips), neighbours*len(s.infeasible)))
	for range firstValidCoolings {
		if s.short > 0 {
			s.anneal(s.feasibilityCooling(moves, 1), func() bool { return false },
				func() bool { return ctx.Err() == nil })
		}
		moves *= coolingGrowth
	}
	if s.short > 0 {
		return nil
	}
	return s.schedule()
}

// withFixedBlocks gives the fixed blocks, and what is left of a schedule's without their trips.
func (t *searchData) withFixedBlocks(s core.Schedule, fixed [][]int) [][]int {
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
			if last == none || !t.connects(last, i) {
				blocks = append(blocks, nil)
			}
			blocks[len(blocks)-1], last = append(blocks[len(blocks)-1], i), i
		}
	}
	return blocks
}
