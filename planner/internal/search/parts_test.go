package search

import (
	"context"
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
	"github.com/turnus-planner/turnus/planner/internal/verify"
)

// Whatever the parts do, their blocks must still fit together: on the plugs, in the depots and in the counts.
func TestPartsKeepOutOfEachOthersWay(t *testing.T) {
	tried := 0
	for seed := range uint64(60) {
		p := testproblem.RandomRules(seed, 120)
		p.Rules.Overnight = false
		for k := range p.Vehicles {
			p.Vehicles[k].Count *= 40
		}
		for k := range p.Chargers {
			p.Chargers[k].Plugs += int(seed % 3 * 3)
		}
		in := core.Compile(p, nil)
		start := FirstGreedy(in)
		if start == nil {
			continue
		}
		tried++
		s := newState(newSearchData(in), seed)
		s.findNeighbours(context.Background())
		s.load(start, hardPenalty, 0)
		for epoch := range 4 {
			h := coolingSchedule{moves: 10_000, startTemp: s.meanTripLength, endTemp: s.meanTripLength,
				minPenalty: hardPenalty, maxPenalty: hardPenalty, to: 1}
			s.runEpoch(h, 2+epoch, 2, func() bool { return false })
			if s.short > 0 {
				t.Fatalf("seed %d: %d Wh are short once the parts are joined", seed, s.short)
			}
		}
		joined := in.Tidy(s.schedule())
		if joined.Compare(in.Tidy(start)) == 0 {
			t.Errorf("seed %d: nothing moved", seed)
		}
		if breaches := verify.Plan(p, &model.Plan{Blocks: in.Blocks(joined)}); len(breaches) > 0 {
			t.Errorf("seed %d: %v", seed, breaches[0])
		}
	}
	if tried < 30 {
		t.Errorf("only %d problems had a first plan", tried)
	}
}

func TestGreedyBlocksByHand(t *testing.T) {
	// x and z are at a, and y overlaps x at b. A battery holds two of the three.
	p := testproblem.Line(100, map[string]float64{"b": 5}, "depot", "a", "b")
	p.Trips = []model.Trip{testproblem.Trip("x", "a", "a", 0, 30, 60), testproblem.Trip("y", "b", "b", 10, 40, 10),
		testproblem.Trip("z", "a", "a", 60, 90, 50)}
	in := core.Compile(p, nil)
	for onOneCharge, want := range map[bool][][]int{false: {{0, 2}, {1}}, true: {{0}, {1, 2}}} {
		if got := Greedy(in, in.AllTrips(), onOneCharge); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("on one charge %v: got %v, want %v", onOneCharge, got, want)
		}
	}
}
