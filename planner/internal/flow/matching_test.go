package flow

import (
	"context"
	"testing"

	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestMatchingNeedsAsManyBusesAsTheFlow(t *testing.T) {
	compared := 0
	for seed := range uint64(500) {
		p := testproblem.RandomRules(seed, 10+int(seed%70))
		if seed%2 == 0 {
			testproblem.TrustSome(p, seed)
		}
		in := core.Compile(p, nil)
		n, err := Solve(context.Background(), in)
		if err != nil || len(in.Reversible) > 0 {
			continue
		}
		compared++
		linked := make([]int, len(in.Trips))
		for i, trip := range in.Trips {
			linked[i] = trip.Next
		}
		if got := FewestBuses(context.Background(), in, core.Chains(linked)); got != n.LeastBuses() {
			t.Errorf("seed %d: matching needs %d buses, and the flow %d", seed, got, n.LeastBuses())
		}
	}
	if compared < 300 {
		t.Errorf("only %d problems were compared", compared)
	}
}
