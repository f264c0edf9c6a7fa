package planner_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// madeUpCity has about so many trips, on routes of 200 trips each between random terminals in a square of 20 km.
// Its buses have 200 km of range, and charge only at the depot in its middle, with a plug for every 200 trips.
func madeUpCity(trips int) *model.Problem {
	const tripsPerRoute, side, detour, minutesPerKm = 200, 20.0, 1.3, 3.0
	r, routes := rand.New(rand.NewPCG(1, 1)), trips/tripsPerRoute
	places := make([]model.Place, 1+int(20*math.Sqrt(float64(routes))))
	x, y := make([]float64, len(places)), make([]float64, len(places))
	for k := range places {
		if x[k], y[k] = side*r.Float64(), side*r.Float64(); k == 0 {
			x[k], y[k] = side/2, side/2
		}
		places[k] = model.Place{ID: fmt.Sprint("stop", k), Kind: model.PlaceStop}
	}
	places[0].ID = "depot"
	km := func(a, b int) float64 { return detour * math.Hypot(x[a]-x[b], y[a]-y[b]) }
	p := testproblem.Line(200, nil)
	p.Deadheads = model.NewMatrix(places)
	for a := range places {
		for b := range places {
			p.Deadheads.Set(a, b, model.Deadhead{Time: model.Seconds(120 * km(a, b)), Length: model.FromKm(km(a, b)),
				Source: model.SourceTable})
		}
	}
	for route := range routes {
		a, b, first := 1+r.IntN(len(places)-1), 1+r.IntN(len(places)-1), 300+r.IntN(30)
		length := 3 + km(a, b)
		for k := range tripsPerRoute {
			start := first + 10*(k/2)
			t := testproblem.Trip(fmt.Sprint(route, "-", k), places[a].ID, places[b].ID, start,
				start+int(minutesPerKm*length), length)
			t.Route, a, b = fmt.Sprint(route), b, a
			p.Trips = append(p.Trips, t)
		}
	}
	p.Chargers = []model.Charger{{ID: "yard", At: "depot", Power: model.FromKW(150), Plugs: routes}}
	return p
}

// BenchmarkScale solves ever larger cities within a time limit, with the seeds 1, 2 and so on. The memory is the
// most that the process has held so far.
func BenchmarkScale(b *testing.B) {
	for _, trips := range []int{1000, 10_000, 100_000} {
		var seed uint64
		b.Run(fmt.Sprint(trips), func(b *testing.B) {
			p := madeUpCity(trips)
			for b.Loop() {
				var first time.Duration
				seed++
				plan, err := planner.Solve(context.Background(), p,
					planner.Options{Seed: seed, TimeLimit: 20 * time.Second,
						Progress: func(now planner.Progress) {
							if first == 0 && now.Buses > 0 {
								first = now.Elapsed
							}
						}})
				if err != nil {
					b.Fatal(err)
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(first.Seconds(), "s-to-plan")
				b.ReportMetric(float64(len(plan.Blocks)), "buses")
				b.ReportMetric(float64(plan.Bounds.Lower), "bound")
				b.ReportMetric(float64(memory.Sys>>20), "MB")
			}
		})
	}
}
