package workbench

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/internal/shareddata"
)

// BenchmarkMoveInVilnius times random moves over HTTP. It undoes each, but leaves that out of the time.
func BenchmarkMoveInVilnius(b *testing.B) {
	c := serve(b, Options{})
	c.write("feed.zip", string(must(os.ReadFile(shareddata.Path(b, "feeds/lt-vilnius.zip")))))
	call[scenarioState](c, "POST /api/scenarios", `{"feed": "feed.zip"}`, "")
	c.run("plan", `"time-limit": ["8s"]`)
	plan, r := c.plan(), rand.New(rand.NewPCG(1, 1))
	trips, revision := tripsByBlock(plan), plan.Revision
	var times []time.Duration
	for b.Loop() {
		from, to := plan.Blocks[r.IntN(len(plan.Blocks)/2)], plan.Blocks[len(plan.Blocks)-1-r.IntN(len(plan.Blocks)/2)]
		if len(times)%2 == 0 {
			to = "" // a move that mostly works, and so is verified too
		}
		began := time.Now()
		revision = c.move(trips[from][r.IntN(len(trips[from]))], to, extents[r.IntN(3)], revision).Revision
		times = append(times, time.Since(began))
		b.StopTimer()
		revision = call[planState](c, "POST "+first+"/plan/undo", "", revision).Revision
		b.StartTimer()
	}
	slices.Sort(times)
	b.ReportMetric(float64(times[len(times)/2].Milliseconds()), "median-ms")
	b.ReportMetric(float64(times[len(times)-1].Milliseconds()), "longest-ms")
}
