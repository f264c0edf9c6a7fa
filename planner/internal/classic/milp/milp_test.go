package milp

import (
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/turnus-planner/turnus/internal/testtool"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/classic/events/eventstest"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/lp"
	"github.com/turnus-planner/turnus/planner/internal/lp/lptest"
)

func random(seed uint64, trips int) *events.Grid {
	return eventstest.Random(seed, trips, func(p *model.Problem) { p.Rules.PlugBuffer, p.Vehicles[0].Curve = 0, nil })
}

func TestOptimumEqualsBruteForce(t *testing.T) {
	lptest.Need(t)
	solver, err := lp.Start()
	if err != nil {
		t.Fatal(err)
	}
	defer solver.Close()
	aboveDiesel := 0
	for seed := range uint64(60) {
		g := random(seed, 6)
		p := build(t.Context(), g, variant{})
		solver.Load(&p.Model)
		got, err := solver.Solve(t.Context(), lp.Options{})
		want := eventstest.FewestBuses(g)
		if err != nil || math.Round(got.Objective) != float64(want) {
			t.Fatalf("seed %d: got %g buses, %v; brute force gives %d", seed, got.Objective, err, want)
		}
		if want > 0 {
			eventstest.Check(t, g.In, g.Schedule(p.blocks(got.Values)))
		}
		if diesel, _ := flow.Solve(t.Context(), g.In); want > len(diesel.Blocks) {
			aboveDiesel++
		}
	}
	if aboveDiesel < 5 {
		t.Errorf("batteries decide the fleet in only %d problems", aboveDiesel)
	}
}

func TestSolveProvesItsFleet(t *testing.T) {
	lptest.Need(t)
	for _, seed := range []uint64{2, 4, 6} {
		g := random(seed, 9)
		got, err := Solve(t.Context(), g, core.Run{LowerBound: 1})
		if err != nil || got.Exhausted || got.Bound != float64(len(got.Schedule)) || got.Bound < 2 {
			t.Fatalf("seed %d: %d buses with bound %g, %v", seed, len(got.Schedule), got.Bound, err)
		}
		eventstest.Check(t, g.In, got.Schedule)
	}
}

func TestPricingEqualsEnumeration(t *testing.T) {
	lptest.Need(t)
	for seed := range uint64(5) {
		g := random(seed, 6)
		pricer, err := NewPricer(g, seed)
		if err != nil {
			t.Fatal(err)
		}
		all := eventstest.Blocks(g)
		for round := range uint64(2) {
			prices, want := eventstest.RandomPrices(4*seed+round, g), 0.0
			for _, b := range all {
				want = max(want, prices.DualValue(b))
			}
			b, most, err := pricer.Exact(t.Context(), prices, want-1e-5, 0)
			if err != nil || b == nil || math.Abs(prices.DualValue(b)-want) > 1e-5 || most < want-1e-5 {
				t.Errorf("seed %d: got %+v and at most %g, %v; enumeration gives %g", seed, b, most, err, want)
			}
			if _, most, err = pricer.Exact(t.Context(), prices, want+1e-5, 0); math.Abs(most-want) > 1e-5 {
				t.Errorf("seed %d: at most %g is proven, %v; enumeration gives %g", seed, most, err, want)
			}
			b, err = pricer.Heuristic(t.Context(), prices)
			if err != nil || b == nil || prices.DualValue(b) > want+1e-9 {
				t.Errorf("seed %d: the dive gives %+v, %v; enumeration gives %g", seed, b, err, want)
			}
		}
		pricer.Close()
	}
}

func TestCBCFindsTheSameOptimum(t *testing.T) {
	testtool.Path(t, "cbc")
	optimum := regexp.MustCompile(`(?s)read with 0 errors.*Optimal solution found.*Objective value: +(\S+)`)
	for seed := range uint64(6) {
		g, name := random(2*seed, 7), filepath.Join(t.TempDir(), "model.mps")
		file, err := os.Create(name)
		if err != nil {
			t.Fatal(err)
		}
		if err := errors.Join(Write(t.Context(), g, file), file.Close()); err != nil {
			t.Fatal(err)
		}
		out, err := exec.CommandContext(t.Context(), "cbc", name, "solve").CombinedOutput()
		found := optimum.FindSubmatch(out)
		if err != nil || found == nil {
			t.Fatalf("%v\n%s", err, out)
		}
		if got, _ := strconv.ParseFloat(string(found[1]), 64); got != float64(eventstest.FewestBuses(g)) {
			t.Errorf("seed %d: cbc finds %g buses, brute force %d", seed, got, eventstest.FewestBuses(g))
		}
	}
}

func TestAsPublishedBranchesToTheFewestBuses(t *testing.T) {
	lptest.Need(t)
	for seed := range uint64(8) {
		g := random(seed, 7)
		run := core.Run{AsPublished: true, Found: func(by model.FoundBy, s core.Schedule) {
			if eventstest.Check(t, g.In, s); by != model.FoundByBranchAndBound {
				t.Errorf("seed %d: a plan comes from %s", seed, by)
			}
		}}
		got, err := Solve(t.Context(), g, run)
		want, s := eventstest.FewestBuses(g), got.Stats.MILP
		if err != nil || len(got.Schedule) != want || want > 0 && got.Bound != float64(want) ||
			s.Dives > 0 || s.Rows == 0 {
			t.Errorf("seed %d: %d buses with bound %g, %+v, %v; brute force gives %d",
				seed, len(got.Schedule), got.Bound, s, err, want)
		}
	}
}
