package energyflow

import (
	"context"
	"flag"
	"math"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/search"
	"github.com/turnus-planner/turnus/planner/internal/serve"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

var problems = flag.Uint64("problems", 240, "how many random problems to hold the bounds against")

func shuttle(plugKW float64) *core.Instance { return core.Compile(testproblem.Shuttle(plugKW), nil) }

// solved is a programme at the sharpness of a proof. It gives the best bound on the way.
func solved(n *Network, fleet, levels, sweeps int) (p *Programme, best float64) {
	ctx := context.Background()
	p = newProgramme(n, fleet, float64(max(fleet, 2)), levels)
	prove, last := p.fleetBound, proofSharpness
	if p.sharpness = firstSharpness; fleet > 0 {
		prove, last, p.sharpness, p.knownCost = p.costBound, 2, 0.002, 10_000*float64(fleet)
	}
	p.anneal(ctx, ramp{sharpness: last, sweeps: sweeps, price: func() bool {
		if bound, ok := prove(ctx); ok {
			best = max(best, bound)
		}
		return true
	}})
	return p, best
}

func TestTheFleetOfAShuttleByHand(t *testing.T) {
	for _, c := range []struct{ plugKW, want float64 }{
		{0, 10.0 / 3}, // a battery holds three trips
		{60, 1},       // each pause refills what a trip took
	} {
		if _, got := solved(NewNetwork(shuttle(c.plugKW)), 0, 128, 400); got > c.want+1e-9 || got < 0.99*c.want {
			t.Errorf("with %v kW the bound is %.4f buses, want just under %.4f", c.plugKW, got, c.want)
		}
	}
}

func TestOnePlugIsNotSharedTwice(t *testing.T) {
	// Four buses each run 80 kWh, rest for an hour, and could run 80 more after taking 60. The plug gives 60 in
	// that hour, so three further buses are needed.
	p := testproblem.Line(100, nil, "depot", "a")
	for k := range 4 {
		p.Trips = append(p.Trips, testproblem.Trip(string(rune('a'+k)), "a", "a", 360, 420, 80),
			testproblem.Trip(string(rune('A'+k)), "a", "a", 480, 540, 80))
	}
	p.Chargers = []model.Charger{{ID: "c", At: "a", Power: 60_000, Plugs: 1}}
	if _, got := solved(NewNetwork(core.Compile(p, nil)), 0, 128, 600); got > 7+1e-9 || got < 6.9 {
		t.Errorf("the bound is %.3f buses, want just under 7", got)
	}
}

func TestTheDetourToAChargerByHand(t *testing.T) {
	// One bus must charge between its two trips, 5 km away. It also drives 2 km out and 2 km home.
	p := testproblem.Line(100, map[string]float64{"a": 2, "far": 7}, "depot", "a", "far")
	p.Trips = []model.Trip{testproblem.Trip("x", "a", "a", 360, 420, 80), testproblem.Trip("y", "a", "a", 600, 660, 80)}
	p.Chargers = []model.Charger{{ID: "c", At: "far", Power: 60_000, Plugs: 1}}
	if _, got := solved(NewNetwork(core.Compile(p, nil)), 1, 128, 300); got > 14_000 || got < 13_900 {
		t.Errorf("the bound is %.0f m, want just under 14,000", got)
	}
}

// planned gives a random instance with every kind of rule and a good schedule for it, or nil.
func planned(t *testing.T, seed uint64) (in *core.Instance, diesel int, s core.Schedule) {
	ctx := context.Background()
	p := testproblem.RandomRules(seed, 3+int(seed%9))
	if seed%2 == 0 {
		p = testproblem.Tiny(seed)
	}
	if seed%4 < 2 {
		p.Rules.Objective = model.ObjectiveCost
	}
	if seed%3 == 0 {
		testproblem.TrustSome(p, seed)
	}
	in = core.Compile(p, nil)
	hard := serve.Check(ctx, in)
	if len(hard.Unservable) > 0 {
		return in, 0, nil
	}
	n, err := flow.Solve(ctx, in)
	if err != nil {
		t.Fatal(err)
	}
	incumbent := core.NewIncumbent(in, func() {})
	incumbent.RaiseBound(len(n.Blocks), model.BoundDiesel)
	search.Run(ctx, search.Job{Instance: in, Incumbent: incumbent, Diesel: n.Blocks, SeedBlocks: hard.Seeds, Threads: 1,
		Iterations: 8000, Optimal: func(core.Score) bool { return false }})
	s, _ = incumbent.Best()
	return in, len(n.Blocks), s
}

func TestNoBoundIsAboveAValidSchedule(t *testing.T) {
	var tried, raised, near int
	for seed := range *problems {
		in, diesel, s := planned(t, seed)
		n := NewNetwork(in)
		if s == nil || n == nil {
			continue
		}
		tried++
		levels := 32 * (1 + int(seed%5))
		_, buses := solved(n, 0, levels, 90)
		if core.WholeBuses(buses) > len(s) {
			t.Errorf("seed %d: the bound is %.3f buses, but %d do", seed, buses, len(s))
		}
		if core.WholeBuses(buses) > diesel {
			raised++
		}
		score := in.Score(s)
		cost := float64(score.Deadhead)
		if in.ByCost() {
			cost = score.Cost / in.Weights.Unit
		}
		_, least := solved(n, len(s), levels, 90)
		if least > cost*(1+1e-9) {
			t.Errorf("seed %d: the second objective is bounded by %.1f, but a schedule has %.1f", seed, least, cost)
		}
		if least > 0.97*cost {
			near++
		}
	}
	if t.Log(tried, raised, near); raised < tried/10 || near < tried/4 {
		t.Errorf("of %d problems only %d beat the diesel fleet and %d come near the cost", tried, raised, near)
	}
}

func TestEveryLegAndDeadheadLeadsToALaterEvent(t *testing.T) {
	for seed := range uint64(400) {
		p := testproblem.RandomRules(seed, 25)
		if testproblem.TrustSome(p, seed); seed%2 == 0 {
			p.Rules.Objective = model.ObjectiveCost
		}
		n := NewNetwork(core.Compile(p, nil))
		if n == nil {
			continue
		}
		scan := n.scanDeadheads()
		for e := n.end() - 1; e >= 0; e-- {
			for _, l := range append(scan.from(e), n.legsOf(e)...) {
				if l.head <= e {
					t.Fatalf("seed %d: a leg of kind %d leads from event %d back to %d", seed, l.kind, e, l.head)
				}
			}
		}
	}
}

func TestADiveRunsEachTripOnceWithFewBuses(t *testing.T) {
	var blocks, short int
	var bounds float64
	for seed := range uint64(8) {
		p := testproblem.Random(seed, 120)
		for k := range p.Trips {
			p.Trips[k].End += model.Minute
		}
		in := core.Compile(p, nil)
		programme := newProgramme(NewNetwork(in), 0, 20, 128)
		programme.sharpness = firstSharpness
		programme.anneal(context.Background(), ramp{sharpness: diveSharpness, sweeps: 150})
		bound, _ := programme.fleetBound(context.Background())
		runs := make([]int, len(in.Trips))
		for _, b := range programme.dive(context.Background(), seed, func() bool { return false }) {
			for k, i := range b.Trips {
				if runs[i]++; runs[i] > 1 {
					t.Fatalf("seed %d: trip %d is run twice", seed, i)
				}
				if _, ok := in.CanFollow(b.Trips[max(k-1, 0)], i); k > 0 && !ok {
					t.Fatalf("seed %d: a block does not connect", seed)
				}
			}
			if _, lacks := in.Replay(&b); lacks > 0 {
				short++
			}
			blocks++
		}
		for _, n := range runs {
			blocks += 1 - n
		}
		bounds += math.Ceil(bound)
	}
	if t.Log(blocks, bounds, short); float64(blocks) > 1.15*bounds || short > blocks/5 {
		t.Errorf("the dives took %d buses, %d of them short, against bounds of %.0f", blocks, short, bounds)
	}
}
