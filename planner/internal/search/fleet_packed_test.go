package search

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestAFleetThatIsOutOfPlugTimeGetsAFirstScheduleNearItsBound(t *testing.T) {
	// 1,200 loops of 24 kWh take most of what eight plugs can give, on batteries of 60 kWh.
	p, r := testproblem.Line(60, map[string]float64{"a": 4}, "depot", "a"), rand.New(rand.NewPCG(1, 1))
	for bus := range 120 {
		for k, start := 0, 300+r.IntN(90); k < 10; k, start = k+1, start+90 {
			p.Trips = append(p.Trips, testproblem.Trip(fmt.Sprint(bus, "-", k), "a", "a", start, start+70, 24))
		}
	}
	p.Rules.Overnight, p.Rules.RequireNight = true, true
	p.Chargers = []model.Charger{{ID: "night", At: "depot", Power: model.FromKW(150), Plugs: 5},
		{ID: "day", At: "a", Power: model.FromKW(450), Plugs: 3}}
	in := core.Compile(p, nil)
	diesel, err := flow.Solve(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	in.EndsFull = true
	job := &Job{Instance: in, Incumbent: core.NewIncumbent(in, func() {}), Diesel: diesel.Blocks, Iterations: 1e6}
	w := newWorker(t.Context(), job, newState(newSearchData(in), 1))
	w.findNeighbours(t.Context())
	start, _ := w.construct(t.Context(), job)
	w.packPlugs(start)
	if best, _ := job.Incumbent.Best(); best == nil || len(best) > len(start)*5/4 {
		t.Errorf("got %d buses, where diesel needs %d", len(best), len(start))
	}
}
