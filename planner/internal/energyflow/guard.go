package energyflow

import (
	"context"
	"math"

	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
)

// guard keeps a dive from fixing blocks after which the other trips would need more buses than it aims at, even
// without batteries. The flow is slow to see that: it shows in a few percent of the buses at the peak.
type guard struct {
	in     *core.Instance
	target int
	blocks [][]int // diesel blocks for the trips that are left
}

func newGuard(ctx context.Context, in *core.Instance) *guard {
	next := make([]int, len(in.Trips))
	for i, t := range in.Trips {
		next[i] = t.Next
	}
	blocks := flow.JoinBlocks(ctx, in, core.Chains(next), 0)
	return &guard{in, len(blocks), blocks}
}

// aimAtLeast takes note of a fleet that the batteries need anyway.
func (g *guard) aimAtLeast(buses float64) {
	g.target = max(g.target, int(math.Min(buses, float64(len(g.in.Trips)))))
}

// admits tells whether the trips that some blocks leave can be run within the target. If so, it takes those blocks
// as fixed. They must include all that it has admitted before.
func (g *guard) admits(ctx context.Context, fixed core.Schedule) bool {
	taken := make([]bool, len(g.in.Trips))
	for _, b := range fixed {
		for _, i := range b.Trips {
			taken[i] = true
		}
	}
	var open []int
	for i := range taken {
		if !taken[i] {
			open = append(open, i)
		}
	}
	in, index := g.in.Subset(open)
	var blocks [][]int
	for _, trips := range g.blocks {
		last := none
		for _, i := range trips {
			if taken[i] {
				continue
			}
			if _, follows := in.CanFollow(max(last, 0), index[i]); last == none || !follows {
				blocks = append(blocks, nil)
			}
			blocks[len(blocks)-1], last = append(blocks[len(blocks)-1], index[i]), index[i]
		}
	}
	if blocks = flow.JoinBlocks(ctx, in, blocks, g.target-len(fixed)); len(fixed)+len(blocks) > g.target {
		return false
	}
	for _, trips := range blocks {
		for k, i := range trips {
			trips[k] = open[i]
		}
	}
	g.blocks = blocks
	return true
}
