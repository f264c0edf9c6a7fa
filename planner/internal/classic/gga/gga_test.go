package gga

import (
	"reflect"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/classic/events/eventstest"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

func random(seed uint64, trips int) *events.Grid {
	return eventstest.Random(seed, trips, func(p *model.Problem) { p.Links = nil })
}

func small(improved bool) Settings {
	s := Defaults(improved)
	s.PopSize, s.Stall = min(s.PopSize, 20), 2
	return s
}

func TestEveryReportedPlanIsValid(t *testing.T) {
	plans := 0
	for seed := range uint64(60) {
		g := random(seed, 20)
		check := func(_ model.FoundBy, s core.Schedule) { eventstest.Check(t, g.In, s) }
		run := core.Run{Seed: seed, Threads: 1, Iterations: 6, Found: check}
		if Solve(t.Context(), g, run, small(seed%4 < 2)).Schedule != nil {
			plans++
		}
	}
	if plans < 50 {
		t.Errorf("only %d of 60 problems got a plan", plans)
	}
}

func TestFindsTheFewestBusesOfTinyProblems(t *testing.T) {
	for seed := range uint64(60) {
		g := random(2*seed, 6)
		want := eventstest.FewestBuses(g)
		got := Solve(t.Context(), g, core.Run{Threads: 1, Iterations: 30, LowerBound: want}, small(seed%2 == 0))
		if want == 0 || len(got.Schedule) != want || got.Exhausted {
			t.Errorf("seed %d: %d buses, brute force gives %d", 2*seed, len(got.Schedule), want)
		}
	}
}

func TestThreadsDoNotChangeThePlan(t *testing.T) {
	g := random(4, 40)
	for _, improved := range []bool{false, true} {
		one := Solve(t.Context(), g, core.Run{Seed: 7, Threads: 1, Iterations: 5}, small(improved))
		three := Solve(t.Context(), g, core.Run{Seed: 7, Threads: 3, Iterations: 5}, small(improved))
		if !one.Exhausted || one.Schedule == nil || !reflect.DeepEqual(one, three) {
			t.Errorf("improved %v: one thread gives %+v, three give %+v", improved, one, three)
		}
	}
}

func TestWheelWeighsByOneOverTheFleet(t *testing.T) {
	fleet := func(n int) *chromosome { return &chromosome{genes: make([]*events.Block, n)} }
	got := newRouletteWheel([]*chromosome{fleet(2), fleet(4), fleet(4)})
	if want := (rouletteWheel{0.5, 0.75, 1}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPairOfParentsHasTwoChildren(t *testing.T) {
	e, wheel := &evolution{Settings: small(false)}, rouletteWheel{1, 2, 3, 4, 5, 6, 7, 8, 9}
	pairs := map[[2]int]bool{}
	for child := int64(0); child < 20; child += 2 {
		a, b := e.parents(wheel, nil, child)
		if c, d := e.parents(wheel, nil, child+1); a != d || b != c {
			t.Errorf("child %d has parents %d and %d, and the next %d and %d", child, a, b, c, d)
		}
		pairs[[2]int{a, b}] = true
	}
	if len(pairs) < 5 {
		t.Errorf("ten pairs of children have only the parents %v", pairs)
	}
}
