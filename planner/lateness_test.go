package planner_test

import (
	"math"
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestRestGoesWhereTheDelayIs(t *testing.T) {
	// Trips x and y arrive together, and only x runs late. Either may go on at once or after 10 minutes.
	p := byCost(testproblem.Line(1000, nil, "depot", "a"))
	p.Trips = []model.Trip{testproblem.Trip("x", "a", "a", 0, 30, 5), testproblem.Trip("y", "a", "a", 0, 30, 5),
		testproblem.Trip("soon", "a", "a", 30, 60, 5), testproblem.Trip("later", "a", "a", 40, 70, 5)}
	p.Rules.Costs = &model.Costs{Late: 100}
	for late := range 2 {
		p.Trips[late].Overruns = &model.Overruns{Least: 13, Chances: []float64{0.75, 0.25}}
		p.Trips[1-late].Overruns = nil
		plan := solve(t, p, quick())
		if got := p.Effort(plan).LateStarts; got != 0.25 || math.Abs(plan.Bounds.Cost-25) > 0.01 {
			t.Errorf("got %v late starts and a bound of %v, want 0.25 and 25", got, plan.Bounds.Cost)
		}
	}
}

// expectedLate follows every outcome of a block's overruns.
func expectedLate(p *model.Problem, trips []model.Trip, delay model.Seconds) (late float64) {
	if delay > model.LateAfter {
		late = 1
	}
	if len(trips) < 2 {
		return late
	}
	o := trips[0].Overruns
	if o == nil {
		o = &model.Overruns{Chances: []float64{1}}
	}
	d, _ := p.Deadheads.Between(trips[0].To, trips[1].From)
	for k, chance := range o.Chances {
		if ready := trips[0].End + delay + model.Seconds(o.Least+k)*minute + d.Time; chance > 0 {
			late += chance * expectedLate(p, trips[1:], min(max(ready-trips[1].Start, 0), 30*minute))
		}
	}
	return late
}

func TestLateStartsEqualBruteForce(t *testing.T) {
	knockOn := 0
	for seed := range uint64(150) {
		p := byCost(testproblem.Line(1e5, map[string]float64{"a": 50, "b": 52}, "depot", "a", "b"))
		for k := range 7 {
			stops, start := []string{"a", "b"}, 300+11*k+int(seed>>k&1)*3
			p.Trips = append(p.Trips, testproblem.Trip(string(rune('p'+k)), stops[seed>>k&1], stops[seed/3>>k&1], start,
				start+16, 5))
		}
		testproblem.AddOverruns(p, seed)
		p.Rules.Costs = &model.Costs{Late: 100}
		plan := solve(t, p, quick())
		least := math.Inf(1)
		var extend func(k int, blocks [][]model.Trip)
		extend = func(k int, blocks [][]model.Trip) {
			if k == len(p.Trips) {
				sum := 0.0
				for _, b := range blocks {
					sum += 100 * expectedLate(p, b, 0)
				}
				least = min(least, sum)
				return
			}
			for n, b := range blocks {
				if len(b) > 0 {
					d, _ := p.Deadheads.Between(b[len(b)-1].To, p.Trips[k].From)
					if b[len(b)-1].End+d.Time > p.Trips[k].Start {
						continue
					}
				}
				extend(k+1, slices.Replace(slices.Clone(blocks), n, n+1, append(slices.Clone(b), p.Trips[k])))
			}
		}
		extend(0, make([][]model.Trip, len(plan.Blocks)))
		if math.Abs(p.Cost(plan)-least) > 0.01 || plan.Bounds.Cost > least {
			t.Errorf("seed %d: got a cost of %.3f and a bound of %.3f, want %.3f", seed, p.Cost(plan), plan.Bounds.Cost,
				least)
		}
		if plan.Bounds.Cost < least-1 {
			knockOn++
		}
	}
	if knockOn < 30 {
		t.Errorf("knock-on delays mattered in only %d problems, so this test says little", knockOn)
	}
}
