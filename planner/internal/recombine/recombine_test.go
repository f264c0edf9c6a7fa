package recombine

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/labels"
	"github.com/turnus-planner/turnus/planner/internal/lp/lptest"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// twoWaves has a loop at km 5 and one at km 15, first in the morning and again at noon.
// Staying put is 40 km empty, and changing ends is 60.
func twoWaves() *core.Instance {
	p := testproblem.Line(500, map[string]float64{"a": 5, "b": 15}, "depot", "a", "b")
	p.Trips = []model.Trip{testproblem.Trip("a1", "a", "a", 360, 420, 10),
		testproblem.Trip("b1", "b", "b", 361, 420, 10),
		testproblem.Trip("a2", "a", "a", 720, 780, 10), testproblem.Trip("b2", "b", "b", 721, 780, 10)}
	return core.Compile(p, nil)
}

func poolOf(in *core.Instance, blocks ...[]int) *Pool {
	pool := &Pool{}
	for _, trips := range blocks {
		key, b := NewKey(0, 0), core.NewBlock(0, 0, trips)
		for _, i := range trips {
			key = key.With(i)
		}
		empty, _ := in.Replay(&b)
		pool.Add(key, float64(empty), func() core.Block { return b })
	}
	return pool
}

func TestBest(t *testing.T) {
	lptest.Need(t)
	in := twoWaves()
	crossed := [][]int{{0, 3}, {1, 2}}
	length := func(_, _, _, _, _ int, length model.Metres, _ bool) float64 { return float64(length) }
	for _, c := range []struct {
		name   string
		pooled [][]int
		graphs []*labels.Graph
		want   model.Metres // 0 for no better schedule
	}{
		{"nothing better is pooled", slices.Concat(crossed, [][]int{{0, 2}}), nil, 0},
		{"the better blocks are pooled", slices.Concat(crossed, [][]int{{0, 2}, {1, 3}}), nil, 40000},
		{"the better blocks are generated", crossed, []*labels.Graph{labels.NewGraph(in, 0, length)}, 40000},
	} {
		got, err := poolOf(in, c.pooled...).Best(context.Background(),
			Task{Instance: in, Buses: 2, UpperBound: 60000, Graphs: c.graphs})
		if err != nil || in.DeadheadLength(got) != c.want {
			t.Errorf("%s: got %v m and error %v, want %v m", c.name, in.DeadheadLength(got), err, c.want)
		}
	}
}

func TestADiveFitsByItsRoundsAndBlocks(t *testing.T) {
	for _, c := range []struct {
		buses       int
		round, left time.Duration
		want        bool
	}{
		{20, 200 * time.Millisecond, 20 * time.Second, true},
		{80, 200 * time.Millisecond, 20 * time.Second, false},
		{80, 50 * time.Millisecond, 20 * time.Second, true},
		{80, 200 * time.Millisecond, time.Minute, true},
	} {
		if got := (&dive{Task: Task{Buses: c.buses}}).fits(c.round, c.left); got != c.want {
			t.Errorf("%d buses at %v a round fit in %v: got %v", c.buses, c.round, c.left, got)
		}
	}
}

func TestPoolKeepsTheCheaperChargingAndForgetsTheOldest(t *testing.T) {
	var pool Pool
	block := func() core.Block { return core.NewBlock(0, 0, make([]int, maxPooled/4)) }
	for _, cost := range []float64{5, 3, 4} {
		pool.Add(0, cost, block)
	}
	if all := pool.all(); len(all) != 1 || all[0].cost != 3 {
		t.Fatalf("got %d blocks, want one of cost 3", len(all))
	}
	for key := Key(1); key <= 4; key++ {
		pool.Add(key, 1, block)
	}
	if all := pool.all(); len(all) != 3 || all[0].key != 2 {
		t.Errorf("got %d blocks from key %d on, want 3 from key 2 on", len(all), all[0].key)
	}
}
