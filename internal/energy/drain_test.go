package energy

import (
	"math/rand/v2"
	"testing"

	"github.com/turnus-planner/turnus/model"
)

func TestADrainEqualsAWalkThroughItsStretches(t *testing.T) {
	const usable = 100
	r, works := rand.New(rand.NewPCG(1, 2)), 0
	for range 20_000 {
		start := model.WattHours(r.IntN(usable + 1))
		level, lowest := start, start
		var sum Drain
		for range 1 + r.IntN(3) {
			var d Drive
			for k := range d {
				d[k] = model.WattHours(r.IntN(110) - 50)
			}
			low, end := d.From(level, usable)
			level, lowest, sum = end, min(lowest, low), sum.Then(d.Drain(usable), usable)
		}
		if gets := sum.Lacks(start) == 0 && sum.Tail() <= usable; gets != (lowest >= 0) ||
			sum.Unaided(start, usable) != level {
			t.Fatalf("from %d the level falls to %d and ends at %d, but the drain is %+v", start, lowest, level, sum)
		}
		if lowest >= 0 {
			works++
			if sum.Left(start, usable) != level || sum.Needs(level, usable) > start ||
				sum.Needs(level+1, usable) <= start {
				t.Fatalf("from %d to %d: %+v leaves %d and needs %d", start, level, sum, sum.Left(start, usable),
					sum.Needs(level, usable))
			}
		}
	}
	if works < 2000 || works > 18_000 {
		t.Errorf("%d of 20,000 walks work, so this test says little", works)
	}
}

func TestClimateFollowsTheClock(t *testing.T) {
	air := model.Temperatures{0: -5, 1: 5, 23: 30}
	m := NewMeter(model.Vehicle{Climate: model.Climate{HeatBelow: 15, Heating: 0.5, CoolAbove: 20, Cooling: 0.2}}, &air)
	// Half an hour at 2 kW, an hour at 10 kW, and a quarter at 5 kW.
	for _, midnight := range []model.Seconds{0, model.FullDay} {
		if got := m.Climate(midnight-30*model.Minute, midnight+75*model.Minute); got != 12_250 {
			t.Errorf("got %d Wh round %v, want 12,250", got, midnight)
		}
	}
}
