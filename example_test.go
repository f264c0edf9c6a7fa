package turnus_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/ingest"
)

// Plan the made-up town with a battery so large that it needs no more buses than diesel would.
func ExampleRun() {
	out, err := os.MkdirTemp("", "turnus")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(out)

	const town = "internal/demo/town/"
	result, err := turnus.Run(context.Background(), turnus.Scenario{
		Feed:   town + "gtfs",
		Tables: ingest.TablePaths{Depots: town + "depots.csv", Chargers: town + "chargers.csv"},
		Bus:    turnus.Bus{BatteryKWh: new(600.0), KWhPerKm: new(1.2)},
		Solver: turnus.Solver{Iterations: 50_000},
		Out:    out,
	})
	if err != nil {
		log.Fatal(err)
	}
	plan := result.Days[0].Plan
	fmt.Println(plan.Totals().Trips, "trips,", len(plan.Blocks), "buses, optimal:", plan.Optimal())
	// Output: 312 trips, 15 buses, optimal: true
}
