package reduce

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/classic/events/eventstest"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func apply(t *testing.T, p *model.Problem, text string) *Reduced {
	t.Helper()
	rule, ok := ParseRule(text)
	if !ok {
		t.Fatalf("%q is not a rule", text)
	}
	return Apply(t.Context(), core.Compile(p, nil), rule)
}

func want(t *testing.T, r *Reduced, terminals, merges string) {
	t.Helper()
	if got := fmt.Sprint(r.Record.Terminals, r.Record.Merges); got != terminals+" "+merges {
		t.Errorf("%s: got %s, want %s %s", r.Record.Rule, got, terminals, merges)
	}
}

// street runs from near, which has the charger, to far.
func street(trips ...model.Trip) *model.Problem {
	p := testproblem.Line(200, map[string]float64{"near": 1, "far": 9}, "depot", "near", "far")
	p.Trips, p.Chargers = trips, []model.Charger{{ID: "c", At: "near", Power: 60_000, Plugs: 1}}
	return p
}

func TestCriteria(t *testing.T) {
	p := street(
		testproblem.Trip("out", "near", "far", 0, 20, 8),
		testproblem.Trip("back", "far", "near", 30, 50, 8),
		testproblem.Trip("again", "near", "far", 52, 72, 8))
	want(t, apply(t, p, "15m-bcc1"), "[far near]", "[[back again]]")
	want(t, apply(t, p, "15m-bcc2"), "[far near]", "[[out back]]")
	want(t, apply(t, p, "5m-bcc2"), "[far near]", "[[back again]]")
	want(t, apply(t, p, "1m-bcc1"), "[far near]", "[]")
	want(t, apply(t, p, "auto"), "[far]", "[[out back]]")
	p.Vehicles[0].Battery = 17_000 // a trip and the pull-in, but no pair
	want(t, apply(t, p, "15m-bcc2"), "[far near]", "[]")
}

// Section 4.3 by hand. The candidates at far are a+c (12 minutes), a+d (14), b+c (2) and b+d (4). At near, where the
// charger is, there is d+e (1). BCC1 takes d+e, which rules out a+d and b+d, and then b+c. BCC2 starts at far with
// a+c and b+d, which rules out d+e.
func TestCriteriaByHand(t *testing.T) {
	p := street(
		testproblem.Trip("a", "near", "far", 0, 20, 8), testproblem.Trip("b", "near", "far", 10, 30, 8),
		testproblem.Trip("c", "far", "near", 32, 38, 8), testproblem.Trip("d", "far", "near", 34, 54, 8),
		testproblem.Trip("e", "near", "far", 55, 75, 8))
	want(t, apply(t, p, "15m-bcc1"), "[far near]", "[[b c] [d e]]")
	want(t, apply(t, p, "15m-bcc2"), "[far near]", "[[a c] [b d]]")
	want(t, apply(t, p, "5m-bcc2"), "[far near]", "[[b c] [d e]]")
}

func TestTheUserAddsAndStrikesOutTerminals(t *testing.T) {
	p := street(
		testproblem.Trip("out", "near", "far", 0, 20, 8),
		testproblem.Trip("back", "far", "near", 30, 50, 8),
		testproblem.Trip("again", "near", "far", 52, 72, 8))
	p.Chargers, p.Peripheral = nil, []model.PeripheralStop{{Stop: "near"}}
	want(t, apply(t, p, "15m-bcc1"), "[far]", "[[out back]]")
	p.Peripheral = []model.PeripheralStop{{Stop: "near", Peripheral: true}, {Stop: "far"}}
	want(t, apply(t, p, "auto"), "[near]", "[[back again]]")
}

func TestScoresUnfoldLikeSchedules(t *testing.T) {
	p := street(testproblem.Trip("out", "near", "far", 0, 20, 8), testproblem.Trip("back", "far", "near", 30, 50, 8),
		testproblem.Trip("late", "near", "far", 90, 110, 8))
	p.Rules.Objective = model.ObjectiveCost
	r, s := apply(t, p, "15m-bcc1"), core.Schedule{core.NewBlock(0, 0, []int{0, 1})}
	folded, whole := r.Instance.Score(s), core.Compile(p, nil).Score(r.Unfold(s))
	if got := r.UnfoldScore(folded); folded.Cost >= whole.Cost || math.Abs(got.Cost-whole.Cost) > 1e-9 {
		t.Errorf("the cost %g unfolds to %g, and the schedule's is %g", folded.Cost, got.Cost, whole.Cost)
	}
}

func TestTurningLoopHidesATerminalFromDegreeOne(t *testing.T) {
	p := street(testproblem.Trip("out", "near", "far", 0, 20, 8), testproblem.Trip("back", "far", "near", 30, 50, 8))
	stop := func(id string, km, north float64) model.Stop {
		return model.Stop{ID: id, Point: model.Point{Lat: 49 + north/111, Lon: 18 + km/73}}
	}
	p.Stops = []model.Stop{
		stop("near", 1, 0), stop("middle", 5, 0), stop("opposite", 5, 0.05), stop("far", 9, 0), stop("loop", 8, 1),
	}
	p.Trips[1].Pattern = 1
	p.Patterns = []model.Pattern{{Stops: []int{0, 1, 3}}, {Stops: []int{3, 2, 0}}}
	want(t, apply(t, p, "15m-bcc1"), "[far near]", "[[out back]]")
	p.Patterns[1].Stops = []int{3, 4, 2, 0}
	want(t, apply(t, p, "15m-bcc1"), "[near]", "[]")
	want(t, apply(t, p, "auto"), "[far]", "[[out back]]")
}

func TestAutoChainsACircularRouteWithinTheBattery(t *testing.T) {
	p := street()
	for k := range 5 {
		p.Trips = append(p.Trips, testproblem.Trip(fmt.Sprint(k), "far", "far", 60*k, 60*k+55+k, 19))
	}
	if got := fmt.Sprint(apply(t, p, "auto").Record.Merges); got != "[[0 1] [2 3 4]]" {
		t.Errorf("got %s; three rounds use 57 kWh, and a chain may use 60", got)
	}
}

func TestParseRule(t *testing.T) {
	if r, ok := ParseRule("7m30s-BCC2"); !ok || r.MaxTime != 450 || !r.FarthestFirst {
		t.Errorf("got %+v, %v", r, ok)
	}
	for _, text := range []string{"", "15m", "15-bcc1", "-5m-bcc1", "5m-bcc3"} {
		if _, ok := ParseRule(text); ok {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestUnfoldedPlansAreValid(t *testing.T) {
	merges, plans := 0, 0
	for seed := range uint64(400) {
		in := eventstest.Random(seed, 30, func(p *model.Problem) { p.Links, p.Vehicles[0].Battery = nil, 130_000 }).In
		rule, _ := ParseRule([]string{"auto", "40m-bcc1", "auto", "15m-bcc2"}[seed/2%4])
		r := Apply(t.Context(), in, rule)
		merges += len(r.Record.Merges)
		before, _ := flow.Solve(t.Context(), in)
		if after, _ := flow.Solve(t.Context(), r.Instance); rule.Auto && len(after.Blocks) != len(before.Blocks) {
			t.Fatalf("seed %d: the diesel fleet went from %d to %d", seed, len(before.Blocks), len(after.Blocks))
		}
		fleet := events.NewFleet(events.New(r.Instance), true)
		if plan := fleet.Repair(t.Context(), nil); plan != nil {
			eventstest.Check(t, in, r.Unfold(fleet.Schedule(plan)))
			plans++
		} else if !slices.ContainsFunc(in.Trips, func(t core.Trip) bool { return t.Depots == 0 }) {
			t.Fatalf("seed %d: the reduced problem has no plan", seed)
		}
	}
	if merges < 200 || plans < 350 {
		t.Errorf("only %d merges were tried, and %d of 400 plans checked", merges, plans)
	}
}
