package core_test

import (
	"math/rand/v2"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// randomBlock is some trips that connect, with a session of any length in about every other gap.
func randomBlock(in *core.Instance, r *rand.Rand) core.Block {
	var trips []int
	for j := r.IntN(len(in.Trips)); j < len(in.Trips); j++ {
		if len(trips) == 0 {
			trips = append(trips, j)
		} else if _, ok := in.CanFollow(trips[len(trips)-1], j); ok && r.IntN(3) > 0 {
			trips = append(trips, j)
		}
	}
	b := core.NewBlock(0, 0, trips)
	for k := 0; k < len(b.Sessions) && len(in.Chargers) > 0; k++ {
		i, j := b.Gap(k)
		charger := r.IntN(len(in.Chargers))
		if w, ok := in.ChargingWindow(0, i, charger, j); ok && w.End > w.Start && r.IntN(2) == 0 {
			if held := 1 + model.Seconds(r.Int64N(int64(min(w.End-w.Start, model.Hour)))); i == core.None {
				w.Start = w.End - held
			} else {
				w.End = w.Start + held
			}
			b.Sessions[k] = core.Session{Charger: charger, Window: w, Via: core.None}
		}
	}
	return b
}

func TestTheRelaxationHoldsEveryValidBlock(t *testing.T) {
	tight, credited := 0, 0
	for seed := range uint64(300) {
		p, r := testproblem.RandomRules(seed, 10), rand.New(rand.NewPCG(seed, 7))
		testproblem.AddWeather(p, seed)
		testproblem.TrustSome(p, seed)
		in := core.Compile(p, nil)
		relaxed := in.Relaxed()
		v := &relaxed.Vehicles[0]
		for k := range len(in.Places) * len(in.Places) {
			if e := v.Deadhead(k/len(in.Places), k%len(in.Places)).Energy; e < 0 {
				t.Fatalf("seed %d: a deadhead of the relaxation takes %d Wh", seed, e)
			}
		}
		if v.Usable > in.Vehicles[0].Usable {
			credited++
		}
		for range 100 {
			b := randomBlock(in, r)
			_, short := in.Replay(&b)
			if _, least := relaxed.Replay(&b); least > short {
				t.Fatalf("seed %d: block %+v lacks %d Wh, but %d Wh in the relaxation", seed, b, short, least)
			} else if least > 0 {
				tight++
			}
		}
	}
	if tight < 1000 || credited < 30 {
		t.Errorf("%d blocks fail in the relaxation and %d problems have credits, so this test says little", tight,
			credited)
	}
}
