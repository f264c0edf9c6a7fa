package search

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// afterRandomMoves is a state with a spare bus on which many moves have been made.
func afterRandomMoves(t testing.TB, p *model.Problem, seed uint64) *state {
	in := core.Compile(p, nil)
	diesel, err := flow.Solve(context.Background(), in)
	if err != nil {
		t.Fatal(err)
	}
	s := newState(newSearchData(in), seed)
	s.findNeighbours(context.Background())
	if !s.loadTrips(diesel.Blocks, s.basePenalty()) {
		t.Fatal("no room for the diesel fleet")
	}
	s.addBuses(len(s.buses)+1, s.basePenalty())
	for range 3000 {
		s.step(s.meanTripLength, focusProbability, false)
	}
	return s
}

func onClock(w model.Window) model.Window {
	return model.Window{Start: w.Start.OnClock(), End: w.Start.OnClock() + w.End - w.Start}
}

func TestMovesKeepIndicesAndTotalsRight(t *testing.T) {
	for seed := range uint64(150) {
		checkIndicesAndTotals(t, afterRandomMoves(t, testproblem.RandomRules(seed, 30), seed), seed)
	}
}

func checkIndicesAndTotals(t *testing.T, s *state, seed uint64) {
	t.Helper()
	var short model.WattHours
	seen, held := make([]int, len(s.Trips)), 0
	for n := range s.buses {
		b := &s.buses[n]
		short += b.short
		for k, slot := range b.slots {
			if !s.connects(b.tripBefore(k), b.tripAfter(k)) {
				t.Fatalf("seed %d: bus %d does not connect at gap %d", seed, n, k)
			}
			if slot.trip != none {
				seen[slot.trip]++
				if s.positionOf[slot.trip] != (position{int32(n), int32(k)}) {
					t.Fatalf("seed %d: trip %d is not where the index says", seed, slot.trip)
				}
			}
			if slot.plug != none {
				held++
				if !slices.Contains(s.reservations[slot.charger][slot.plug],
					reservation{onClock(slot.Window), int32(s.owner(n, slot.trip))}) {
					t.Fatalf("seed %d: a session of bus %d is not on its plug", seed, n)
				}
			}
		}
		block := b.block()
		if b.trips() > 0 && (s.overtime(b) > 0) != (s.Overtime(&block) > 0) {
			t.Fatalf("seed %d: the search and the core differ on whether bus %d is out too long", seed, n)
		}
		barred := slices.ContainsFunc(block.Trips, func(i int) bool { return !s.Allows(b.depot, b.vehicle, i) })
		if _, want := s.Replay(&block); b.trips() > 0 && !barred && b.short-s.overtime(b) != want {
			t.Fatalf("seed %d: bus %d is short by %d Wh, its replay by %d Wh", seed, n, b.short, want)
		}
	}
	for _, day := range slices.Concat(s.reservations...) {
		for k, h := range day {
			held--
			if k > 0 && h.Start < day[k-1].End || h.End > day[0].Start+model.FullDay {
				t.Fatalf("seed %d: two holds overlap", seed)
			}
		}
	}
	if held != 0 || short != s.short || slices.Min(seen) != 1 || slices.Max(seen) != 1 {
		t.Fatalf("seed %d: %d stray holds, shortfall %d against %d, trips run %v times", seed, held, s.short, short,
			seen)
	}
}

func TestPriceOfACandidateEqualsItsReplay(t *testing.T) {
	priced := 0
	for seed := range uint64(100) {
		p := testproblem.RandomRules(seed, 30)
		if seed%2 == 0 {
			p.Rules.Objective = model.ObjectiveCost
		}
		p.Vehicles[0].Curve = nil // on a curve the price is an estimate
		s := afterRandomMoves(t, p, seed)
		for range 200 {
			a := cutPoint{bus: s.below(len(s.buses))}
			a.gap = s.below(len(s.buses[a.bus].slots))
			b := s.partner(a)
			i, _ := s.ends(a)
			if _, j := s.ends(b); a.bus == b.bus || !s.connects(i, j) {
				continue
			}
			s.begin()
			d := s.withTailOf(a.bus, a.gap, b.bus, b.gap)
			s.costWithoutCharging(&d)
			price, replay := s.evaluate(&d), s.proposeCandidate(&d)
			s.forward(replay)
			s.proposal.count = 0
			if math.Abs(price-replay.value()+replay.penalty*float64(s.overtime(replay))) > 1e-3 {
				t.Fatalf("seed %d: priced at %.3f, replayed at %.3f", seed, price, replay.value())
			}
			priced++
		}
	}
	if priced < 1000 {
		t.Errorf("only %d candidates were priced", priced)
	}
}

func TestMovesDoNotAllocate(t *testing.T) {
	s := afterRandomMoves(t, testproblem.Random(3, 80), 1)
	moves := func() {
		for range 20_000 {
			s.step(s.meanTripLength, focusProbability, false)
		}
	}
	moves()
	// Slices still grow now and then, until each has met the longest block.
	if n := testing.AllocsPerRun(5, moves); n > 10 {
		t.Errorf("%.0f allocations in 20,000 moves", n)
	}
}

func TestRemoveBusTakesOutOneBus(t *testing.T) {
	shrunk := 0
	for seed := range uint64(100) {
		s := afterRandomMoves(t, testproblem.Random(seed, 30), seed)
		s.load(s.schedule(), 1, 0)
		before := len(s.buses)
		if !s.removeBuses(context.Background(), before-1, 1) {
			continue
		}
		trips := 0
		for _, b := range s.schedule() {
			trips += len(b.Trips)
			for k := range b.Sessions {
				if !s.connects(b.Gap(k)) {
					t.Fatalf("seed %d: a block does not connect", seed)
				}
			}
		}
		shrunk++
		if len(s.buses) != before-1 || trips != len(s.Trips) {
			t.Fatalf("seed %d: %d buses became %d, with %d trips", seed, before, len(s.buses), trips)
		}
	}
	if shrunk < 50 {
		t.Errorf("only %d schedules lost a bus", shrunk)
	}
}

func BenchmarkMove(b *testing.B) {
	s := afterRandomMoves(b, testproblem.Random(3, 200), 1)
	b.ReportAllocs()
	for b.Loop() {
		s.step(s.meanTripLength/10, focusProbability, false)
	}
}
