// Package export writes plans, audits and comparisons into a folder: GTFS, CSV, JSON,
// GeoJSON, a GeoPackage, a workbook and a report. A folder gets all the files of a run
// or none of them. Faults of the folder that the user can cure are a *model.InputError.
package export

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/turnus-planner/turnus/export/internal/outdir"
	"github.com/turnus-planner/turnus/export/internal/report"
	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/export/internal/writeback"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/rotation"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Write puts the outputs of a plan or an audit into dir, in place of an earlier run's.
func Write(ctx context.Context, dir string, in Input) (Result, error) {
	run, err := in.view()
	if err != nil {
		return Result{}, err
	}
	batch, err := outdir.Begin(dir, "plan", in.Protect)
	if err != nil {
		return Result{}, err
	}
	defer batch.Close()
	w := &writer{ctx: ctx, in: in, run: run, batch: batch, chosen: summary.OfDesign(run)}
	if in.Stress != nil {
		return w.writeStress(ctx, dir)
	}
	// The tables wait for the feed, which settles the ids of split trips and adds notices.
	if err := inParallel(w.feed, w.layers); err != nil {
		return Result{}, err
	}
	if err := w.tablesAndReport(); err != nil {
		return Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	stale := earlierOutputs(dir)
	if w.chosen != nil {
		stale = append(stale, droppedDesigns(dir, w.chosen)...)
	}
	if err := batch.Commit(stale); err != nil {
		return Result{}, err
	}
	return Result{Files: batch.Names(), Notices: w.notices}, nil
}

// Check tells before a long run whether Write will be able to use dir, and makes the
// folder if it is missing. protect lists the run's input files.
func Check(dir string, protect []string) error {
	batch, err := outdir.Begin(dir, "check", protect)
	if err != nil {
		return err
	}
	defer batch.Close()
	return batch.MayReplace(outputNames())
}

func (in Input) view() (*view.Run, error) {
	if in.Timetable == nil || len(in.Days) == 0 || in.Audit != nil && len(in.Days) > 1 {
		return nil, errors.New("export needs a timetable and its planned days, or one day and its audit")
	}
	var days []*view.Day
	notices := slices.Clone(in.Notices)
	for _, d := range in.Days {
		if in.Audit != nil {
			d.Plan = cmp.Or(in.Audit.Plan, &model.Plan{})
		}
		if d.Problem == nil || d.Problem.Deadheads == nil || d.Plan == nil {
			return nil, fmt.Errorf("export needs a problem and a plan for %s", d.Day.Date)
		}
		days = append(days, view.NewDay(d.Day, d.Problem, d.Plan, in.Audit))
		for _, n := range d.Plan.Notices {
			if !slices.Contains(notices, n) {
				notices = append(notices, n)
			}
		}
	}
	run := view.NewRun(in.Timetable, days)
	run.Trace(in.Line)
	run.Audit, run.Assumptions, run.Notices, run.Version = in.Audit, in.Assumptions, notices, in.Version
	run.Prices, run.Design = economics.OrExamples(in.Prices), in.Design
	run.Units.Currency, run.Units.Miles = in.Currency, in.Miles
	if in.Audit == nil {
		run.Calendar = rotation.New(in.Timetable.Timezone, in.Days)
		run.Fleet = run.Calendar.Fleet()
		run.Notices = append(run.Notices, run.Fleet.Warnings...)
	}
	return run, nil
}

// writer adds the files of one run to a batch.
type writer struct {
	ctx    context.Context
	in     Input
	run    *view.Run
	batch  *outdir.Batch
	chosen *summary.Design // or nil

	newIDs  []writeback.NewID
	notices []model.Notice
}

func (w *writer) tablesAndReport() error {
	blocks, charging, power := blocksTable(w.run), chargingTable(w.run), powerTable(w.run)
	if column, id, found := blocks.GuardedID(); found {
		w.notices = append(w.notices, model.Notice{Code: codes.IDGuarded, Severity: model.Info,
			File: fileBlocks, Field: column, Value: id,
			Message: fmt.Sprintf("ids such as %q would run as formulas in a spreadsheet, "+
				"so the CSV files put an apostrophe before them", id),
			Remedy: "drop it to join them to the feed, or take them from " + fileWorkbook})
	}
	w.run.Notices = append(w.run.Notices, w.notices...)
	result := w.summarise()
	sheets := append(result.sheets, busesTable(w.run), blocks, charging, power, noticesSheet(w.run.Notices))
	changes := func() error { return nil }
	if slices.ContainsFunc(w.run.Days, func(d *view.Day) bool { return d.Plan.Changes != nil }) {
		t := changesTable(w.run)
		sheets, changes = slices.Insert(sheets, len(sheets)-1, t), w.file(fileChanges, t.WriteCSV)
	}
	sheets = append(sheets, result.lastSheets...)
	if w.chosen != nil {
		sheets = append(sheets, designSheets(w.chosen)...)
	}
	err := inParallel(
		changes,
		w.file(fileWorkbook, func(out io.Writer) error { return table.WriteWorkbook(w.ctx, out, sheets) }),
		w.file(fileBlocks, blocks.WriteCSV),
		w.file(fileCharging, charging.WriteCSV),
		w.file(filePower, power.WriteCSV),
		w.file(fileReport, result.report),
		w.rotation,
		w.design,
	)
	if err != nil {
		return err
	}
	// The summary comes last: it lists the files, and its presence marks a complete set.
	result.context.Files = slices.Sorted(slices.Values(append(w.batch.Names(), result.name)))
	return w.batch.Write(result.name, result.json)
}

// rotation writes which bus runs which block, if there is more than one date.
func (w *writer) rotation() error {
	if c := w.run.Calendar; c == nil || c.Dates() < 2 {
		return nil
	}
	return w.file(fileRotation, rotationTable(w.run).WriteCSV)()
}

// runSummary is what differs between the outputs of a plan and those of an audit.
type runSummary struct {
	name               string
	context            *summary.Context
	sheets, lastSheets []table.Table
	json, report       func(io.Writer) error
}

func (w *writer) summarise() runSummary {
	if w.run.Audit != nil {
		a := summary.OfAudit(w.run)
		return runSummary{fileAudit, &a.Context, auditSheets(a), nil,
			func(out io.Writer) error { return indentedJSON(out).Encode(a) },
			func(out io.Writer) error { return report.Audit(out, w.run, a) }}
	}
	p := summary.OfPlan(w.run, w.newIDs)
	return runSummary{fileSummary, &p.Context, planSheets(p), costSheets(p.Economics),
		func(out io.Writer) error { return indentedJSON(out).Encode(p) },
		func(out io.Writer) error { return report.Plan(out, w.run, p) }}
}

// file is the task of adding one file.
func (w *writer) file(name string, fill func(io.Writer) error) func() error {
	return func() error {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		return w.batch.Write(name, fill)
	}
}

func indentedJSON(w io.Writer) *json.Encoder {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e
}

// inParallel runs tasks at the same time, and gives the error of the first listed that failed.
func inParallel(tasks ...func() error) error {
	errs := make([]error, len(tasks))
	var wg sync.WaitGroup
	for i, task := range tasks {
		wg.Go(func() { errs[i] = task() })
	}
	wg.Wait()
	return cmp.Or(errs...)
}
