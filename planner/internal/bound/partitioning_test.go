package bound

import (
	"context"
	"math"
	"math/bits"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp/lptest"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// cheapestBlock tries every way through every gap, with a plug for the whole stay.
func cheapestBlock(in *core.Instance, b core.Block, gap int) (least model.Metres, best core.Block) {
	if gap == len(b.Sessions) {
		if length, short := in.Replay(&b); short == 0 {
			return length, core.Schedule{b}.Clone()[0]
		}
		return math.MaxInt32, b
	}
	i, j := b.Gap(gap)
	if _, ok := in.CanFollow(max(i, 0), max(j, 0)); i != core.None && j != core.None && !ok {
		return math.MaxInt32, b
	}
	options := []core.Session{core.NoSession()}
	for c := range in.Chargers {
		if w, ok := in.ChargingWindow(0, i, c, j); ok {
			options = append(options, core.Session{Charger: c, Window: w})
		}
	}
	least = math.MaxInt32
	for _, b.Sessions[gap] = range options {
		if length, block := cheapestBlock(in, b, gap+1); length < least {
			least, best = length, block
		}
	}
	return least, best
}

// leastRunning is by brute force over all sets of trips.
func leastRunning(in *core.Instance, buses int) model.Metres {
	alone := make([]model.Metres, 1<<len(in.Trips))
	for set := 1; set < len(alone); set++ {
		var trips []int
		for rest := uint(set); rest != 0; rest &= rest - 1 {
			trips = append(trips, bits.TrailingZeros(rest))
		}
		alone[set], _ = cheapestBlock(in, core.NewBlock(0, 0, trips), 0)
	}
	least := alone
	for range buses - 1 {
		more := make([]model.Metres, len(alone))
		for set := range more {
			more[set] = math.MaxInt32
			for part := (set - 1) & set; part > 0; part = (part - 1) & set {
				more[set] = min(more[set], alone[part]+least[set^part])
			}
		}
		least = more
	}
	return least[len(least)-1]
}

func TestPartitioningEqualsBruteForce(t *testing.T) {
	lptest.Need(t)
	tried := 0
	for seed := range uint64(16) {
		in := core.Compile(testproblem.Random(seed, 8), nil)
		buses := 1
		for leastRunning(in, buses) >= math.MaxInt32 {
			buses++
		}
		if len(in.Reversible) > 0 {
			continue
		}
		tried++
		want, proven, proposed := float64(leastRunning(in, buses)), 0.0, math.Inf(1)
		// Of the start only the fleet matters.
		start := make(core.Schedule, buses)
		err := Partitioning{Instance: in, Start: start, Known: 2*want + 5000,
			Proven:  func(bound float64) { proven = max(proven, bound) },
			Propose: func(s core.Schedule) { proposed = float64(in.DeadheadLength(s)) }}.Solve(context.Background())
		if err != nil || proven > want || proven < want-1 || proposed != want {
			t.Errorf("seed %d: proved %.2f and proposed %.0f with error %v, want %.0f",
				seed, proven, proposed, err, want)
		}
	}
	if tried < 10 {
		t.Errorf("only %d problems were tried", tried)
	}
}
