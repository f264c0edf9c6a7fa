package export

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"

	"github.com/turnus-planner/turnus/export/internal/outdir"
	"github.com/turnus-planner/turnus/export/internal/report"
	"github.com/turnus-planner/turnus/export/internal/summary"
)

// writeStress adds stress.json to the outputs of a plan, and the test to its report. The other files stay as they
// are, since the user may have edited them.
func (w *writer) writeStress(ctx context.Context, dir string) (Result, error) {
	// The feed settles ids and notices that the report shows, and is then dropped with its batch.
	if err := w.feed(); err != nil {
		return Result{}, err
	}
	w.run.Notices = append(w.run.Notices, w.notices...)
	batch, err := outdir.Begin(dir, "stress", w.in.Protect)
	if err != nil {
		return Result{}, err
	}
	defer batch.Close()
	plan, test := summary.OfPlan(w.run, w.newIDs), summary.OfStress(w.run, w.in.Stress)
	err = cmp.Or(
		batch.Write(fileReport, func(out io.Writer) error {
			return report.StressedPlan(out, w.run, plan, w.in.Stress, test)
		}),
		batch.Write(fileStress, func(out io.Writer) error { return indentedJSON(out).Encode(test) }),
		ctx.Err())
	if err != nil {
		return Result{}, err
	}
	return Result{Files: batch.Names()}, batch.Commit(nil)
}

// hasStress tells whether a folder holds a stress test of ours, which a new plan would make stale.
func hasStress(dir string) bool {
	var test struct {
		Late *float64 `json:"late_starts_percent"`
	}
	text, err := os.ReadFile(filepath.Join(dir, fileStress))
	return err == nil && json.Unmarshal(text, &test) == nil && test.Late != nil
}
