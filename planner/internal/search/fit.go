package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Fit finds charging for blocks without moving a trip, so that as many as it can manage of those that are
// wanted run on batteries. The others get the buses and the plug time that are left, and their trips need not
// connect. A depot or vehicle type that is None is chosen, within the counts and capacities if they allow.
// moves limits the work, as does the context. It also tells of each block whether it lacks energy or a bus.
func Fit(
	ctx context.Context, in *core.Instance, blocks core.Schedule, wanted []bool, seed uint64, moves int64,
) (core.Schedule, []bool) {
	f := &fitting{state: newState(newSearchData(in), seed), ctx: ctx, given: blocks, moves: moves,
		current: blocks.Clone()}
	f.onBatteries = true
	var first, second []int
	for _, n := range f.candidates() {
		if wanted[n] {
			first = append(first, n)
		} else {
			second = append(second, n)
		}
	}
	f.fitMost(first)
	f.moves = max(f.moves, moves/fitRounds)
	for _, n := range second {
		if ctx.Err() == nil {
			f.try(append(slices.Clone(f.working), n), f.movesFor(n), len(f.working)+1)
		}
	}
	short := f.fitTheRest()
	return f.current, short
}

// fitting is a search for the largest set of given blocks that work together. Its buses are those of one set.
type fitting struct {
	*state
	ctx            context.Context
	given, current core.Schedule
	working        []int     // indices of blocks, whose current charging is valid together
	moves          int64     // that are left
	classes        [][]class // by block: those in which it works alone, the cheapest first
}

// candidates lists the blocks that work with every plug to themselves, or bring their own charging. Those that
// need least plug time come first, and among equals those with most trips, so that scarce buses drive most.
func (f *fitting) candidates() (blocks []int) {
	alone, plugTime := newAlone(f.searchData), make([]float64, len(f.given))
	alone.onBatteries = true
	f.classes = make([][]class, len(f.given))
	for n, given := range f.given {
		if n < len(f.working) { // as Refit has them
			f.classes[n] = []class{{given.Depot, given.Vehicle}}
			continue
		}
		b, _ := alone.Charge(given)
		f.classes[n] = alone.workingClasses(given)
		charges := slices.ContainsFunc(given.Sessions, func(s core.Session) bool { return s.Charger != none })
		if c, fits := alone.chooseClass(nil, given); f.classes[n] == nil && charges && fits {
			f.classes[n] = []class{c}
		}
		if len(b.Trips) == 0 || f.classes[n] == nil {
			continue
		}
		blocks = append(blocks, n)
		for _, s := range b.Sessions {
			plugTime[n] += float64(s.End - s.Start)
		}
		plugTime[n] -= float64(len(b.Trips)) / float64(len(f.Trips))
	}
	slices.SortStableFunc(blocks, func(a, b int) int { return cmp.Compare(plugTime[a], plugTime[b]) })
	return blocks
}

// fitMost starts from all the candidates, and drops those that lack most until the rest work. It then offers
// each of the others a place in turn, for which one of the working blocks may have to go.
func (f *fitting) fitMost(candidates []int) {
	set, perRound := slices.Clone(candidates), f.moves/fitRounds/2
	for round := 0; round < fitRounds; round++ {
		lacking := f.try(set, perRound, len(f.working))
		if lacking == nil {
			break
		}
		for _, n := range lacking[:(len(lacking)+2)/3*min(round, 1)] {
			set = slices.DeleteFunc(set, func(other int) bool { return other == n })
		}
	}
	for idle := 0; len(f.working) < len(candidates) && idle < fitPasses; idle++ {
		for _, n := range candidates {
			if slices.Contains(f.working, n) || idle > 0 && f.moves <= 0 || f.ctx.Err() != nil {
				continue
			}
			before := len(f.working)
			f.try(append(slices.Clone(f.working), n), f.movesFor(n), before)
			if len(f.working) > before {
				idle = min(idle, 1)
			}
		}
	}
}

func (f *fitting) movesFor(n int) int64 {
	return max(min(f.moves, fitMovesPerTrip*int64(len(f.given[n].Trips)+1)), 0)
}

// try anneals the charging of a set of blocks. Those that then work become the working ones, if there are
// at least so many. It gives the others, those that lack most first.
func (f *fitting) try(set []int, moves int64, least int) (lacking []int) {
	set, lacking = f.loadSet(set)
	if lacking != nil {
		least = max(least, len(f.working)+1) // the bus may as well stay with the block that has it
	}
	if f.short > 0 {
		penalty := fitPenalty * f.basePenalty()
		h := coolingSchedule{moves: moves, startTemp: fitStartTemp * f.meanTripLength,
			endTemp: fitEndTemp * f.meanTripLength, fixedTrips: true,
			minPenalty: penalty, maxPenalty: hardPenalty, penaltyRamp: fitPenaltyRamp}
		f.moves -= f.anneal(h, func() bool { return false }, func() bool { return f.ctx.Err() == nil })
	}
	f.moves -= int64(len(f.Trips))
	var working []int
	short := map[int]model.WattHours{}
	for k, n := range set {
		short[n] = f.buses[k].short
		if short[n] == 0 {
			working = append(working, n)
		} else {
			lacking = append(lacking, n)
		}
	}
	if len(working) >= least {
		f.working = working
		for k, n := range set {
			f.current[n] = f.buses[k].block()
		}
	}
	slices.SortStableFunc(lacking, func(a, b int) int { return cmp.Compare(short[b], short[a]) })
	return lacking
}

// loadSet makes buses of a set of blocks: of the working ones as they are, and then of the others as far as
// there are buses for them. It gives the blocks in the order of the buses, and those that got none.
func (f *fitting) loadSet(set []int) (loaded, without []int) {
	var schedule core.Schedule
	var others []int
	for _, n := range set {
		if slices.Contains(f.working, n) {
			loaded, schedule = append(loaded, n), append(schedule, f.current[n])
		} else {
			others = append(others, n)
		}
	}
	// A single newcomer may take the place of a block, which then looks for another: an ejection chain.
	ejections := 0
	if len(others) == 1 {
		ejections = fitEjections
	}
	for ; len(others) > 0; others = others[1:] {
		n, b := others[0], f.given[others[0]]
		k := slices.IndexFunc(f.classes[n], func(c class) bool { return f.rivals(schedule, c) == nil })
		if k < 0 && ejections > 0 {
			k, ejections = f.below(len(f.classes[n])), ejections-1
			for rivals := f.rivals(schedule, f.classes[n][k]); rivals != nil; {
				out := rivals[f.below(len(rivals))]
				others = append(others, loaded[out])
				loaded, schedule = slices.Delete(loaded, out, out+1), slices.Delete(schedule, out, out+1)
				rivals = f.rivals(schedule, f.classes[n][k])
			}
		}
		if k < 0 {
			without = append(without, n)
			continue
		}
		b.Depot, b.Vehicle = f.classes[n][k].depot, f.classes[n][k].vehicle
		loaded, schedule = append(loaded, n), append(schedule, b)
	}
	f.pinned = f.pinned[:0]
	for _, n := range loaded {
		f.pinned = append(f.pinned, class{f.given[n].Depot, f.given[n].Vehicle})
	}
	f.load(schedule, hardPenalty, len(f.given))
	for k := range f.buses {
		f.takeShortcuts(k)
	}
	for k := range f.buses {
		if f.buses[k].short > 0 {
			f.assignBest(k, schedule[k].Trips)
		}
	}
	return loaded, without
}

// fitTheRest gives each block that is not working a bus, a diesel one if there is any, and free plug time.
func (f *fitting) fitTheRest() (short []bool) {
	order, _ := f.loadSet(f.working)
	var schedule core.Schedule
	for k := range order {
		schedule = append(schedule, f.buses[k].block())
	}
	f.onBatteries, f.dp.exhaustive = false, true
	short = make([]bool, len(f.given))
	for n, b := range f.given {
		if slices.Contains(f.working, n) {
			continue
		}
		c, _ := f.chooseClass(schedule, b)
		f.buses = append(f.buses, bus{class: c, slots: []slot{{gap: f.directGap(c, none, none), trip: none}}})
		k := len(f.buses) - 1
		f.enter(k)
		f.pinned = append(f.pinned, class{b.Depot, b.Vehicle})
		f.assignBest(k, b.Trips)
		short[n] = f.buses[k].short > 0 || f.rivals(schedule, f.buses[k].class) != nil
		order, schedule = append(order, n), append(schedule, f.buses[k].block())
	}
	f.TidyCharging(schedule)
	for k, n := range order {
		f.current[n] = schedule[k]
	}
	return short
}

// takeShortcuts sends a bus that is short by every stopover that saves energy. Given blocks say
// where they charge, but not where they only pass.
func (s *state) takeShortcuts(n int) {
	if s.buses[n].short == 0 {
		return
	}
	b := s.proposeCopy(n)
	for k := range b.slots {
		o := gapContext{class: b.class, i: b.tripBefore(k), j: b.tripAfter(k)}
		if g, ok := s.shortcut(&o, s.detoursFor(b.class, o.i, o.j), b.slots[k].there.Net()); ok &&
			b.slots[k].charger == none {
			b.slots[k].gap = g
		}
	}
	s.acceptOrReject(0)
}
