package design

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// tinySpace has a depot and two terminals, 4 km apart, shuttles between those, three batteries, and random prices.
func tinySpace(seed uint64, trips int) *Space {
	r := rand.New(rand.NewPCG(seed, 16))
	m := model.NewMatrix([]model.Place{{ID: "depot"}, {ID: "a"}, {ID: "b"}})
	for k := range 9 {
		if k/3 != k%3 {
			m.Set(k/3, k%3, model.Deadhead{Length: 4000, Time: 10 * model.Minute})
		}
	}
	s := &Space{Prices: economics.Examples(), Days: 300, Problem: &model.Problem{Deadheads: m,
		Depots: []model.Depot{{ID: "depot"}}, Rules: model.Rules{Overnight: true, RequireNight: true}}}
	s.Prices.Battery, s.Prices.TerminalSite = 200+1500*r.Float64(), 200_000*r.Float64()
	for k := range trips {
		start := 6*model.Hour + model.Seconds(k/2*90+k%2*r.IntN(60))*model.Minute
		s.Problem.Trips = append(s.Problem.Trips, model.Trip{ID: fmt.Sprint("t", k), Route: fmt.Sprint("r", k%2),
			From: "ab"[k/2%2:][:1], To: "ba"[k/2%2:][:1], Start: start, End: start + model.Hour,
			Length: model.Metres(25_000 + r.IntN(20_000))})
	}
	for _, kWh := range []float64{70, 120, 220} {
		bus := []model.Vehicle{{ID: "e", Battery: model.FromKWh(kWh), MaxSoC: 1, KWhPerKm: 1}}
		s.Fleets = append(s.Fleets, Fleet{bus, bus})
	}
	site := func(at string, plugs int, powers ...model.Watts) Site {
		return Site{model.Site{Charger: model.Charger{ID: "at-" + at, At: at}, MaxPlugs: plugs}, powers, at == "depot"}
	}
	s.Sites = []Site{site("depot", 2, 20_000, 50_000), site("a", 1, 150_000), site("b", 1, 150_000)}
	return s
}

func find(t *testing.T, ctx context.Context, s *Space) *model.Design {
	t.Helper()
	d, err := Find(ctx, s, planner.Options{Iterations: 600_000}, func(int, int, float64) {})
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range d.Alternatives {
		if err := planner.Verify(a.Problem, a.Plan); err != nil {
			t.Errorf("%v: %v", a.Kinds, err)
		}
	}
	return d
}

// enumerate plans every design from nothing with the full solver, and gives the least cost with and without chargers
// at terminals.
func enumerate(t *testing.T, s *Space) map[bool]float64 {
	least := map[bool]float64{false: math.Inf(1), true: math.Inf(1)}
	depots := [][]model.Charger{nil}
	for _, power := range s.Sites[0].Powers {
		depots = append(depots, []model.Charger{{ID: "d", At: "depot", Plugs: 1, Power: power}},
			[]model.Charger{{ID: "d", At: "depot", Plugs: 2, Power: power}})
	}
	a, b := model.Charger{ID: "x", At: "a", Plugs: 1, Power: 150_000},
		model.Charger{ID: "y", At: "b", Plugs: 1, Power: 150_000}
	for _, fleet := range s.Fleets {
		for _, depot := range depots {
			for _, terminals := range [][]model.Charger{nil, {a}, {b}, {a, b}} {
				p := Equip(s.Problem, fleet.Seasoned, slices.Concat(depot, terminals))
				plan, err := planner.Solve(t.Context(), p, planner.Options{Method: planner.Search, Iterations: 6000,
					Threads: 1})
				_, none := errors.AsType[*model.NoPlanError](err)
				if _, refused := errors.AsType[*model.InputError](err); none || refused && depot == nil {
					continue
				} else if err != nil {
					t.Fatal(err)
				}
				cost := economics.OfPlan(p, plan, s.Days).Price(s.Prices).Annual
				least[terminals != nil] = min(least[terminals != nil], cost)
			}
		}
	}
	return least
}

func TestOnTinyProblemsTheDesignIsTheBestOfAll(t *testing.T) {
	t.Parallel()
	winners := map[bool]bool{}
	for seed := range uint64(6) {
		s := tinySpace(seed, 8)
		least, d := enumerate(t, s), find(t, t.Context(), s)
		best := min(least[false], least[true])
		winners[least[true] < least[false]] = true
		if got := d.Alternatives[0].AnnualCost; math.Abs(got-best) > 0.01 || d.LowerBound <= best/2 ||
			d.LowerBound > best {
			t.Errorf("seed %d: the design costs %.2f and the bound is %.2f, but the least is %.2f", seed, got,
				d.LowerBound, best)
		}
		for _, a := range d.Alternatives {
			if slices.Contains(a.Kinds, model.DepotCharging) && math.Abs(a.AnnualCost-least[false]) > 0.01 {
				t.Errorf("seed %d: depot charging costs %.2f, and the least is %.2f", seed, a.AnnualCost, least[false])
			}
		}
	}
	if len(winners) < 2 {
		t.Error("the same kind of design always wins, so the cases test little")
	}
}

func TestADesignDoesWithoutAnyOneCharger(t *testing.T) {
	t.Parallel()
	s := tinySpace(3, 8)
	plain := find(t, t.Context(), s).Alternatives[0]
	s.ChargersOut = []string{model.AnyCharger}
	robust := find(t, t.Context(), s).Alternatives[0]
	if robust.AnnualCost <= plain.AnnualCost {
		t.Errorf("a design with a plug to spare costs %.0f, and one without %.0f", robust.AnnualCost, plain.AnnualCost)
	}
	ids, problems := s.outages(robust.Problem)
	for k, p := range problems {
		plan, err := planner.Solve(t.Context(), p, planner.Options{Iterations: 50_000, Threads: 1})
		if err != nil || len(plan.Blocks) > robust.Buses {
			t.Errorf("without %s, %d buses are not enough: %v", ids[k], robust.Buses, err)
		}
	}
}

func TestWhatExistsIsFree(t *testing.T) {
	t.Parallel()
	s := tinySpace(1, 8)
	s.Problem.Chargers = []model.Charger{{ID: "old", At: "depot", Plugs: 4, Power: 100_000, Status: model.Existing}}
	s.Sites = s.Sites[:1]
	best := find(t, t.Context(), s).Alternatives[0]
	costs := economics.OfPlan(best.Problem, best.Plan, s.Days).Price(s.Prices)
	for _, part := range []economics.Part{economics.PartPlugs, economics.PartSites, economics.PartGrid} {
		if _, investment := costs.Of(part); investment != 0 {
			t.Errorf("%.0f is invested in %s", investment, part)
		}
	}
}

func TestAnInterruptedSearchKeepsItsBestDesign(t *testing.T) {
	t.Parallel()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var told []float64
	d, err := Find(ctx, tinySpace(2, 16), planner.Options{Iterations: 600_000}, func(_, _ int, cost float64) {
		if told = append(told, cost); len(told) == 2 {
			stop()
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	if a := d.Alternatives[0]; d.Stopped != model.StopInterrupted || a.AnnualCost > told[1] ||
		planner.Verify(a.Problem, a.Plan) != nil {
		t.Errorf("stopped %q at a cost of %.0f, after %v", d.Stopped, a.AnnualCost, told)
	}
}

func TestARoadmapKeepsToItsBudgetAndThrowsNothingAway(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		s := tinySpace(seed, 8)
		for k, trip := range s.Problem.Trips { // twice the service
			trip.ID, trip.Route, trip.Start, trip.End = trip.ID+"'", fmt.Sprint("r", 2+k%2), trip.Start+600,
				trip.End+600
			s.Problem.Trips = append(s.Problem.Trips, trip)
		}
		goal := find(t, t.Context(), s).Alternatives[0]
		years := slices.Repeat([]Year{{ByBudget: true, Budget: goal.Investment * (0.55 + 0.05*float64(seed))}}, 4)
		if seed%2 == 1 {
			years = []Year{{Target: 0}, {Target: 20}, {Target: 60}, {Target: 100}}
		}
		roadmap, err := Roadmap(t.Context(), goal, years, s.Prices, planner.Options{Iterations: 10_000, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		var share, spent float64
		plugs := map[string]int{}
		for k, y := range roadmap {
			if y.Share < max(share, years[k].Target) || years[k].ByBudget && y.Spent > y.Budget {
				t.Errorf("seed %d, year %d: %.0f%% after %.0f%%, for %.0f of %.0f", seed, k+1, y.Share, share, y.Spent,
					y.Budget)
			}
			if err := planner.Verify(y.Problem, y.Plan); err != nil || len(y.Problem.Trips) != 16 {
				t.Errorf("seed %d, year %d: %v", seed, k+1, err)
			}
			for _, c := range y.Chargers {
				plugs[c.ID] += c.Plugs
			}
			for _, c := range y.Problem.Chargers {
				if c.Plugs != plugs[c.ID] {
					t.Errorf("seed %d, year %d: %s has %d plugs, and %d were bought", seed, k+1, c.ID, c.Plugs,
						plugs[c.ID])
				}
			}
			share, spent = y.Share, spent+y.Spent
		}
		if share != 100 || spent > goal.Investment+0.01 {
			t.Errorf("seed %d: the roadmap ends at %.0f%% for %.0f, and the design costs %.0f", seed, share, spent,
				goal.Investment)
		}
	}
}

func TestASwitchIsWhereAnotherDesignBecomesCheaper(t *testing.T) {
	prices := model.Prices{Bus: 1000, BusYears: 1, Battery: 1, BatteryYears: 1}
	design := func(buses int, kWh float64) outline {
		u := economics.Usage{Fleet: []economics.Buses{{Vehicle: model.Vehicle{Battery: model.FromKWh(kWh)},
			InUse: buses}}}
		return outline{u, buses, u.Price(prices).Annual}
	}
	// 2 × 1,400 against 3 × 1,100. The 500, and 0.2% of 2,800, are made up by the 500 kWh or by the one bus.
	found := switches(design(2, 400), []outline{design(3, 100)}, prices)
	factors := map[string]float64{}
	for _, s := range found {
		factors[s.Price] = math.Round(1e4*s.Factor) / 1e4
	}
	if len(found) != 2 || factors["batteries"] != 2.0112 || factors["buses"] != 0.4944 {
		t.Errorf("got %+v", found)
	}
}

func TestDepotChargingIsFoundWhereATerminalsChargerIsAShortCut(t *testing.T) {
	// From b to a takes an hour, or 20 minutes by way of c. Only with a charger there does one bus make both trips.
	s := tinySpace(1, 0)
	m := model.NewMatrix([]model.Place{{ID: "depot"}, {ID: "a"}, {ID: "b"}, {ID: "c"}})
	for k := range 16 {
		if from, to := k/4, k%4; from == 3 != (to == 3) {
			m.Set(from, to, model.Deadhead{Length: 2000, Time: 10 * model.Minute})
		} else if from != to {
			m.Set(from, to, model.Deadhead{Length: 4000, Time: model.Hour})
		}
	}
	s.Problem.Deadheads, s.Sites[2].At, s.Sites[2].ID = m, "c", "at-c"
	s.Sites = slices.Delete(s.Sites, 1, 2)
	s.Sites[0].MaxPlugs, s.Sites[1].MaxPlugs = 60, 60 // too many designs to try them all
	for k, start := range []model.Seconds{6 * model.Hour, 7*model.Hour + 30*model.Minute} {
		s.Problem.Trips = append(s.Problem.Trips, model.Trip{ID: fmt.Sprint(k), From: "a", To: "b", Start: start,
			End: start + model.Hour, Length: 10_000})
	}
	d := find(t, t.Context(), s)
	k := slices.IndexFunc(d.Alternatives,
		func(a model.Alternative) bool { return slices.Contains(a.Kinds, model.DepotCharging) })
	if k < 0 || d.Alternatives[k].Buses != 2 || d.Alternatives[0].Buses != 1 {
		t.Errorf("got %+v, want one bus, or two with depot charging", d.Alternatives)
	}
}
