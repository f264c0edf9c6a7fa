package planner_test

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/planner/internal/lp/lptest"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestClassicMethodsRefuseByName(t *testing.T) {
	for _, test := range []struct {
		want    string
		options planner.Options
		change  func(*model.Problem)
	}{
		{"--method gga cannot handle several vehicle types", planner.Options{Method: planner.GGA},
			func(p *model.Problem) { p.Vehicles = append(p.Vehicles, model.Vehicle{ID: "d", Diesel: true}) }},
		{"--method colgen cannot handle --max-wait", planner.Options{Method: planner.ColGen},
			func(p *model.Problem) { p.Rules.MaxWait = 600 }},
		{`no pricing "fast"`, planner.Options{Method: planner.ColGen, Classic: planner.Classic{Pricing: "fast"}}, nil},
		{`no reduction "15m"`, planner.Options{Classic: planner.Classic{Reduce: "15m"}}, nil},
		{"add --method milp", planner.Options{Classic: planner.Classic{WriteModel: io.Discard}}, nil},
		{"add --method milp, colgen", planner.Options{Classic: planner.Classic{AsPublished: true}}, nil},
		{"labels is not published", planner.Options{
			Method: planner.ColGen, Classic: planner.Classic{AsPublished: true, Pricing: "labels"},
		}, nil},
		{"auto is not published", planner.Options{
			Method: planner.GGA, Classic: planner.Classic{AsPublished: true, Reduce: "auto"},
		}, nil},
		{"probability", planner.Options{
			Method: planner.GGA, Classic: planner.Classic{Genetic: planner.Genetic{MutProb: new(1.5)}},
		}, nil},
	} {
		p := testproblem.Random(1, 5)
		if test.change != nil {
			test.change(p)
		}
		_, err := planner.Solve(t.Context(), p, test.options)
		if _, refused := errors.AsType[*model.InputError](err); !refused || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want a refusal with %q", err, test.want)
		}
	}
}

// beyondMethod tells whether err is a method's refusal of settings that it does not model.
func beyondMethod(err error) bool {
	refusal, ok := errors.AsType[*model.InputError](err)
	return ok && refusal.Notices[0].Code == codes.MethodCannot
}

// keepToColGen removes the rules that column generation refuses, which few random problems are without.
func keepToColGen(p *model.Problem) {
	p.Vehicles, p.Links = p.Vehicles[:1], nil
	p.Vehicles[0].Count = 0
	for k := range p.Depots {
		p.Depots[k].Capacity = 0
	}
	for k := range p.Chargers {
		p.Chargers[k].Grid = 0
	}
	r := &p.Rules
	r.MaxWait, r.MaxDeadheadTime, r.MaxDeadheadLength, r.NoInterlining, r.RouteGroups = 0, 0, 0, false, nil
}

// Each method refuses a random mix of rules, finds no plan, or gives a valid one, and no
// method's bound is above another's plan.
func TestClassicMethodsUnderRandomRules(t *testing.T) {
	lptest.Need(t)
	planned := map[planner.Method]int{}
	for seed := range uint64(40) {
		p, bound, fewest := testproblem.RandomRules(seed, 9), 0, 9
		if seed%4 == 3 {
			keepToColGen(p)
		}
		for _, method := range []planner.Method{planner.GGA, planner.ColGen, planner.MILP} {
			o := planner.Options{Method: method, Iterations: 20, Threads: 1}
			if seed%3 == 0 {
				o.Classic.Reduce = "auto"
			}
			plan, err := planner.Solve(t.Context(), p, o)
			if _, none := errors.AsType[*model.NoPlanError](err); none || beyondMethod(err) {
				continue
			}
			if err == nil {
				err = planner.Verify(p, plan)
			}
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, method, err)
			}
			planned[method]++
			bound, fewest = max(bound, plan.Bounds.Lower), min(fewest, len(plan.Blocks))
		}
		if bound > fewest {
			t.Errorf("seed %d: the bound %d is above a plan with %d buses", seed, bound, fewest)
		}
	}
	if min(planned[planner.GGA], planned[planner.ColGen], planned[planner.MILP]) < 8 {
		t.Errorf("too few plans: %v", planned)
	}
}

func TestClassicMethodsRepeatAndStop(t *testing.T) {
	lptest.Need(t)
	p := testproblem.Random(4, 24)
	for _, method := range []planner.Method{planner.GGA, planner.ColGen, planner.MILP} {
		o := planner.Options{Method: method, Iterations: 3, Seed: 5}
		first, err := planner.Solve(t.Context(), p, o)
		second, err2 := planner.Solve(t.Context(), p, o)
		if err != nil || err2 != nil || !reflect.DeepEqual(first.Blocks, second.Blocks) {
			t.Errorf("%s: two runs with one seed differ (%v, %v)", method, err, err2)
		}

		ctx, cancel := context.WithCancel(t.Context())
		o.Iterations, o.Progress = 1<<40, func(p planner.Progress) {
			if p.Buses > 0 {
				cancel()
			}
		}
		if plan, err := planner.Solve(ctx, p, o); err != nil || planner.Verify(p, plan) != nil {
			t.Errorf("%s: an interrupted run gives %v", method, err)
		}
		cancel()
	}
}

func TestAsPublishedTheGGARunsOnceAndPastTheBound(t *testing.T) {
	o := planner.Options{Method: planner.GGA, Classic: planner.Classic{Genetic: planner.Genetic{Stall: 7}}}
	for _, o.Classic.AsPublished = range []bool{false, true} {
		plan, err := planner.Solve(t.Context(), easy(), o)
		if err != nil {
			t.Fatal(err)
		}
		want := model.GGAStats{Runs: 1}
		if o.Classic.AsPublished {
			want.Generations = 7
		}
		if s := plan.Solving; *s.Stats.GGA != want || s.FoundBy != model.FoundByFirstPopulation || !plan.Optimal() {
			t.Errorf("got %+v, %+v", s, s.Stats.GGA)
		}
	}
}

// Solve verifies each plan against the whole problem.
func TestReductionsGoWithEveryRule(t *testing.T) {
	merged := 0
	for seed := range uint64(600) {
		p, r := testproblem.RandomRules(seed, 14), rand.New(rand.NewPCG(seed, 11))
		p.Vehicles[0].Battery *= 2
		for _, trip := range p.Trips {
			p.Peripheral = append(p.Peripheral, model.PeripheralStop{Stop: trip.To, Peripheral: true})
		}
		o := planner.Options{Iterations: 1000, Threads: 1, Method: planner.Search}
		if seed%2 == 0 {
			byCost(p)
		}
		if seed%5 < 2 {
			p.Rules.Overnight, p.Rules.RequireNight = true, true
			p.Chargers = append(p.Chargers, model.Charger{ID: "night", At: "depot", Power: 60000, Plugs: 9})
		}
		if seed%7 == 0 {
			p.Rules.MaxBuses = 12
		}
		moreRules(p, r)
		whole, err := planner.Solve(t.Context(), p, o)
		if err != nil {
			continue
		}
		if seed%7 == 1 {
			for _, b := range whole.Blocks {
				given := model.GivenBlock{ID: b.ID}
				for _, s := range b.Steps {
					if s.Kind == model.StepTrip {
						given.Trips = append(given.Trips, s.Trip)
					}
				}
				o.Keep = append(o.Keep, given)
			}
		}
		o.Classic.Reduce = []string{"auto", "1h-bcc1", "1h-bcc2"}[seed%3]
		plan, err := planner.Solve(t.Context(), p, o)
		if _, none := errors.AsType[*model.NoPlanError](err); none {
			continue
		}
		if err != nil || plan.Bounds.Lower > len(whole.Blocks) || hasNotice(plan, codes.BoundFailed) {
			t.Fatalf("seed %d: %v", seed, err)
		}
		merged += min(len(plan.Reduction.Merges), 1)
	}
	if merged < 200 {
		t.Errorf("only %d plans have merged trips", merged)
	}
}
