package bound

import (
	"context"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp/lptest"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func shuttle(plugKW float64) *core.Instance { return core.Compile(testproblem.Shuttle(plugKW), nil) }

func TestBoundsOnAShuttle(t *testing.T) {
	// Without a plug, 300 kWh need three batteries.
	if got := EnergyBalance(shuttle(0)); got != 3 {
		t.Errorf("the balance gives %d buses, want 3", got)
	}
	// One bus gets nine half hours of 20 kW, which leaves it 110 kWh short. With 60 kW it is not short.
	if weak, strong := EnergyBalance(shuttle(20)), EnergyBalance(shuttle(60)); weak != 2 || strong != 1 {
		t.Errorf("the balance gives %d and %d buses, want 2 and 1", weak, strong)
	}
}

func TestPricingSeesThatTripsAreWhole(t *testing.T) {
	lptest.Need(t)
	// A battery holds three trips, so ten trips need four buses and not three.
	in := shuttle(0)
	incumbent := core.NewIncumbent(in, func() {})
	var singles core.Schedule
	for i := range in.Trips {
		singles = append(singles, core.NewBlock(0, 0, []int{i}))
	}
	if err := Pricing(context.Background(), in, incumbent, singles); err != nil {
		t.Fatal(err)
	}
	if buses, source := incumbent.BoundWithSource(); buses != 4 || source != model.BoundPricing {
		t.Errorf("got %d buses by %s, want 4 by pricing", buses, source)
	}
}
