package planner_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func works(a *model.Audit) bool {
	return !slices.ContainsFunc(a.Blocks, func(b model.BlockAudit) bool { return b.Faults != nil })
}

// adopted checks that a valid plan's blocks are taken as they are.
func adopted(t *testing.T, seed uint64, p *model.Problem, plan *model.Plan) {
	t.Helper()
	o := quick()
	o.SkipUnservable = true
	given := core.AsGiven(plan.Blocks)
	got, err := planner.Adopt(t.Context(), p, given, o)
	if err != nil {
		t.Errorf("seed %d: %v", seed, err)
		return
	}
	for _, b := range core.AsGiven(got.Blocks) {
		if !slices.ContainsFunc(given, func(g model.GivenBlock) bool { return slices.Equal(g.Trips, b.Trips) }) {
			t.Errorf("seed %d: the block %v was not given", seed, b.Trips)
		}
	}
}

func TestEditsWithoutAFaultAreValidPlans(t *testing.T) {
	t.Parallel()
	verdicts := map[bool]int{}
	for seed := range uint64(60) {
		p, r, o := testproblem.RandomRules(seed, 25), rand.New(rand.NewPCG(seed, 17)), quick()
		if o.SkipUnservable = true; seed%3 == 0 {
			testproblem.AddWeather(p, seed)
		}
		plan, err := planner.Solve(t.Context(), p, o)
		if err != nil || len(plan.Blocks) < 2 {
			continue
		}
		adopted(t, seed, p, plan)
		editor := planner.NewEditor(p, plan)
		if a := editor.Judge(t.Context(), plan.Blocks, nil); !works(a) {
			t.Errorf("seed %d: unchanged, %s", seed, a.Summary)
		}
		for move := range 8 {
			blocks := slices.Clone(plan.Blocks)
			r.Shuffle(len(blocks), func(a, b int) { blocks[a], blocks[b] = blocks[b], blocks[a] })
			changed := append(core.AsGiven(blocks[:2]), model.GivenBlock{ID: fmt.Sprint("new", move)})
			from, to, k := &changed[0], &changed[1+r.IntN(2)], r.IntN(len(changed[0].Trips))
			from.Trips, to.Trips = from.Trips[:k], append(to.Trips, from.Trips[k:]...)
			a := editor.Judge(t.Context(), blocks[2:],
				slices.DeleteFunc(changed, func(b model.GivenBlock) bool { return len(b.Trips) == 0 }))
			if verdicts[works(a)]++; !works(a) {
				continue
			}
			if err := planner.Verify(p, a.Plan); err != nil {
				t.Errorf("seed %d: no fault was found, but %v", seed, err)
			} else if plan = a.Plan; len(plan.Blocks) < 2 {
				break
			}
		}
		adopted(t, seed, p, plan)
	}
	if min(verdicts[false], verdicts[true]) < 50 {
		t.Errorf("the verdicts are %v, so the moves test little", verdicts)
	}
}

func TestBlocksThatFailAreNotAdopted(t *testing.T) {
	p := road(100, loop("flat1", 360, 65), loop("flat2", 420, 60))
	for want, blocks := range map[string][]model.GivenBlock{
		"block flat1: the battery is down": {given("flat1", "flat2")},
		"1 trip has no block":              {given("flat1")},
	} {
		_, err := planner.Adopt(t.Context(), p, blocks, quick())
		if none, ok := errors.AsType[*model.NoPlanError](err); !ok || !strings.Contains(none.Reason, want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
