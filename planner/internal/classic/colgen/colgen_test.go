package colgen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/classic/events/eventstest"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
	"github.com/turnus-planner/turnus/planner/internal/lp/lptest"
	gonumpath "gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
)

func random(seed uint64, trips int) *events.Grid {
	return eventstest.Random(seed, trips, func(p *model.Problem) {
		r := &p.Rules
		p.Links = nil
		r.MaxWait, r.MaxDeadheadTime, r.MaxDeadheadLength, r.NoInterlining, r.RouteGroups = 0, 0, 0, false, nil
	})
}

func TestPricingsAreThoseThatOptionsAccept(t *testing.T) {
	if got, want := fmt.Sprint(Pricings()), fmt.Sprint([]string(ranges.Pricings)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLabellingEqualsEnumeration(t *testing.T) {
	charged := 0
	for seed := range uint64(200) {
		g := random(seed, 7)
		all, l := eventstest.Blocks(g), newLabeller(g)
		for round := range uint64(3) {
			prices, want, got := eventstest.RandomPrices(3*seed+round, g), 0.0, 0.0
			for _, b := range all {
				want = max(want, prices.DualValue(b))
			}
			if found := l.price(t.Context(), prices, 0, want*0.9*float64(round%2), 0); len(found) > 0 {
				b := l.block(found[0])
				got = -found[0].cost
				if b == nil || math.Abs(prices.DualValue(b)-got) > 1e-6 {
					t.Fatalf("seed %d: the path of value %g gives the block %+v", seed, got, b)
				}
				charged += min(len(b.Sessions), 1)
			}
			if math.Abs(got-want) > 1e-6 {
				t.Fatalf("seed %d: labelling gives %g, enumeration %g", seed, got, want)
			}
		}
	}
	if charged < 50 {
		t.Errorf("only %d of the best blocks charge", charged)
	}
}

func TestYenEqualsGonum(t *testing.T) {
	const vertices, k = 12, 40
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		ours, vertexCost := make(dag, vertices), make([]float64, vertices)
		theirs := simple.NewWeightedDirectedGraph(0, math.Inf(1))
		for to := range vertices {
			theirs.AddNode(simple.Node(to))
			vertexCost[to] = rng.Float64()
			for from := range to {
				if cost := rng.Float32(); rng.IntN(2) == 0 {
					ours[from] = append(ours[from], edge{int32(to), cost})
					weight := float64(cost) + vertexCost[to]
					theirs.SetWeightedEdge(theirs.NewWeightedEdge(simple.Node(from), simple.Node(to), weight))
				}
			}
		}
		var got, want [][]int32
		for path := range ours.shortestPaths(vertexCost) {
			got = append(got, path)
			if len(got) == k {
				break
			}
		}
		source, sink := simple.Node(0), simple.Node(vertices-1)
		for _, nodes := range gonumpath.YenKShortestPaths(theirs, k, math.Inf(1), source, sink) {
			var path []int32
			for _, n := range nodes {
				path = append(path, int32(n.ID()))
			}
			want = append(want, path)
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("seed %d:\ngot  %v\nwant %v", seed, got, want)
		}
	}
}

func TestYenWithNegativeCostsAndARemovedVertex(t *testing.T) {
	g := dag{{{1, 0}, {2, 0}, {3, 0}}, {{2, 1}, {4, 0}}, {{4, 0}}, {{4, 0}}, nil}
	var costs []float64
	for _, cost := range g.shortestPaths([]float64{0, -3, -2, infinity, 0}) {
		costs = append(costs, cost)
	}
	if want := []float64{-4, -3, -2}; !slices.Equal(costs, want) {
		t.Errorf("got %v, want %v", costs, want)
	}
}

// solveAndCheck gives the buses that a pricing needs and the fewest possible. Both are 0 if there is no plan.
func solveAndCheck(t *testing.T, g *events.Grid, pricing Pricing) (buses, fewest int) {
	t.Helper()
	fewest = eventstest.FewestBuses(g)
	got, err := Solve(t.Context(), g, core.Run{LowerBound: 1, Iterations: 300}, Settings{Pricing: pricing})
	if err != nil || fewest > 0 && (got.Bound > float64(fewest)+1e-6 || got.Schedule == nil) {
		t.Fatalf("%s: %d buses with bound %g, %v; the fewest are %d",
			pricing, len(got.Schedule), got.Bound, err, fewest)
	}
	if got.Schedule != nil {
		eventstest.Check(t, g.In, got.Schedule)
	}
	return len(got.Schedule), fewest
}

func TestDivingFindsTheFewestBuses(t *testing.T) {
	plans := 0
	for seed := range uint64(80) {
		buses, fewest := solveAndCheck(t, random(seed, 6), Labels)
		if buses != fewest {
			t.Errorf("seed %d: %d buses, brute force gives %d", seed, buses, fewest)
		}
		plans += min(buses, 1)
	}
	if plans < 70 {
		t.Errorf("only %d of 80 problems got a plan", plans)
	}
}

func TestPublishedPricingsGiveValidPlans(t *testing.T) {
	lptest.Need(t)
	for k, pricing := range Pricings()[1:] {
		if buses, fewest := solveAndCheck(t, random(4*uint64(k), 7), pricing); buses == 0 || buses > fewest+1 {
			t.Errorf("%s: %d buses, brute force gives %d", pricing, buses, fewest)
		}
	}
}

// wholeMaster is the value of the master over every block there is.
func wholeMaster(t *testing.T, g *events.Grid) float64 {
	t.Helper()
	solver, err := lp.Start()
	if err != nil {
		t.Fatal(err)
	}
	m := newSimplexMaster(&progress{incumbent: events.Incumbent{Grid: g}, fleet: events.NewFleet(g, true)}, solver)
	defer m.close()
	m.add(eventstest.Blocks(g))
	r, err := solver.Solve(t.Context(), lp.Options{})
	if err != nil || r.Status != lp.Optimal {
		t.Fatal(r.Status, err)
	}
	return r.Objective
}

func TestAsPublishedEveryPricingConvergesToTheWholeMaster(t *testing.T) {
	lptest.Need(t)
	fallbacks, counts := 0, map[[2]int]bool{}
	for _, seed := range []uint64{2, 4, 6} {
		g := eventstest.Random(seed, 8, func(p *model.Problem) {
			p.Links, p.Rules, p.Vehicles[0].Curve = nil, model.Rules{}, nil
		})
		want := wholeMaster(t, g)
		for _, pricing := range Pricings()[1:] {
			run := core.Run{AsPublished: true, Found: func(by model.FoundBy, s core.Schedule) {
				if eventstest.Check(t, g.In, s); by != model.FoundByIntegerMaster {
					t.Errorf("seed %d, %s: a plan comes from %s", seed, pricing, by)
				}
			}}
			got, err := Solve(t.Context(), g, run, Settings{Pricing: pricing, KMax: 1})
			s := got.Stats.ColGen
			if err != nil || got.Schedule == nil || !s.Converged || math.Abs(s.LPValue-want) > 1e-3 {
				t.Errorf("seed %d, %s: %+v, %v; the whole master gives %g", seed, pricing, s, err, want)
			}
			fallbacks, counts[[2]int{int(s.Rounds), s.Columns}] = fallbacks+s.Fallbacks, true
		}
	}
	if fallbacks == 0 || len(counts) <= 3 {
		t.Errorf("%d fallbacks, and the pricings share their counts: %v", fallbacks, counts)
	}
}
