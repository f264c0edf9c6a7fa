package export

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/shareddata"
	"github.com/turnus-planner/turnus/internal/testbrowser"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
	"github.com/turnus-planner/turnus/planner"
)

// BenchmarkVilnius times the outputs of a plan for 10,563 trips, and the opening of its report.
func BenchmarkVilnius(b *testing.B) {
	tt, feed := openFeed(b, shareddata.Path(b, "feeds/lt-vilnius.zip"),
		ingest.FeedOptions{Date: model.DateOf(time.Date(2015, 9, 2, 0, 0, 0, 0, time.UTC))})
	tables := must(ingest.ReadTables(ingest.TablePaths{Depots: shareddata.Path(b, "sites/lt-vilnius/depots.csv"),
		Chargers: shareddata.Path(b, "sites/lt-vilnius/chargers.csv")}, tt, ingest.TableDefaults{}))
	roads := must(network.Build(b.Context(), tt, tables, network.Options{}))
	bus := model.Vehicle{ID: "bus", Battery: 250_000, MaxSoC: 1, KWhPerKm: 1.7}
	problem, err := network.Problem(tt, tt.Days[0], tables, roads, network.Scenario{Vehicles: []model.Vehicle{bus}})
	if err != nil {
		b.Fatal(err)
	}
	plan, err := planner.Solve(b.Context(), problem,
		planner.Options{Method: planner.Search, TimeLimit: 10 * time.Second})
	if err != nil {
		b.Fatal(err)
	}
	ingest.NameBlocks(tt, []*model.Plan{plan})
	in := Input{Feed: feed, Timetable: tt, Days: []DayPlan{{tt.Days[0], problem, plan}}, Line: roads.Line}
	dir := written(b, in)

	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			if _, err := Write(b.Context(), dir, in); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("open-report", func(b *testing.B) {
		path := filepath.Join(dir, fileReport)
		tab := testbrowser.Start(b)
		const painted = `new Promise(done =>
			requestAnimationFrame(() => setTimeout(() => done(document.body.dataset.ready))))`
		for b.Loop() {
			tab.Do(chromedp.EmulateViewport(1366, 800), chromedp.Navigate(fileURL(path)))
			ready, err := chromedp.Run(tab.Ctx, chromedp.Evaluate[string](painted, chromedp.EvalAwaitPromise))
			if ready != "true" {
				b.Fatalf("the report did not start: %v", err)
			}
		}
		if info, err := os.Stat(path); err == nil {
			b.ReportMetric(float64(info.Size())/1e6, "MB")
		}
	})
}
