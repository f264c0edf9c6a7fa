package studies

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// Variant is one of the scenarios of a comparison.
type Variant struct {
	Name string
	pipeline.Scenario
}

// Compare plans several scenarios side by side, and writes a table of them and each one's outputs.
func Compare(ctx context.Context, variants []Variant) ([]export.Scenario, *pipeline.Result, error) {
	if len(variants) == 0 {
		return nil, nil, pipeline.RefuseScenario("there is nothing to compare", "give some scenarios")
	}
	var c comparison
	result, err := pipeline.WithJob(ctx, variants[0].Scenario, func(j *pipeline.Job) error {
		if err := c.prepare(j, variants); err != nil {
			return err
		}
		if err := c.solve(j.Solver.Threads); err != nil {
			return err
		}
		written, err := export.WriteComparison(context.WithoutCancel(ctx),
			j.Out, j.Timetable().Agency, c.rows, c.inputs)
		j.Files = written.Files
		j.Report.Notice(written.Notices...)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	if !slices.ContainsFunc(c.rows, func(row export.Scenario) bool { return row.Plan != nil }) {
		err = &model.NoPlanError{Reason: "none of the scenarios has a plan"}
	}
	return c.rows, result, err
}

// comparison holds a job and a row for each variant.
type comparison struct {
	jobs   []pipeline.Job
	rows   []export.Scenario
	inputs []string // of all the variants
}

// prepare builds every variant's problem, so that a fault in the last is found before the
// first is solved. One job goes from variant to variant, keeping the stages that still fit.
func (c *comparison) prepare(j *pipeline.Job, variants []Variant) error {
	for _, v := range variants {
		c.inputs = append(c.inputs, v.Inputs()...)
	}
	first, taken := j.Scenario, map[string]bool{}
	for _, v := range variants {
		j.Scenario, j.Out = v.Scenario, first.Out
		folder := folderName(v.Name, taken)
		if err := buildProblem(j); err != nil {
			return err
		}
		if err := export.Check(filepath.Join(j.Out, folder), c.inputs); err != nil {
			return err
		}
		c.jobs = append(c.jobs, *j)
		c.rows = append(c.rows, export.Scenario{Name: v.Name, Folder: folder, Problem: j.Days[0].Problem,
			Currency: j.Units().Currency, Miles: j.Miles})
	}
	j.Scenario = first
	return nil
}

// solve divides the threads among as many scenarios at once as there are threads.
func (c *comparison) solve(threads int) error {
	threads = cmp.Or(threads, runtime.GOMAXPROCS(0))
	workers := max(1, min(threads, len(c.jobs)))
	errs, next := make([]error, len(c.jobs)), make(chan int)
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			for i := range next {
				errs[i] = c.solveOne(&c.jobs[i], &c.rows[i], threads/workers)
			}
		})
	}
	for i := range c.jobs {
		next <- i
	}
	close(next)
	group.Wait()
	return cmp.Or(errs...)
}

func (c *comparison) solveOne(j *pipeline.Job, row *export.Scenario, threads int) error {
	began, o := time.Now(), j.Solver.Options()
	o.Threads = threads
	if j.KeepBlocks {
		given, err := j.GivenBlocks()
		if err != nil {
			return err
		}
		o.Keep = given[0]
	}
	var plan *model.Plan
	err := j.Ctx.Err()
	if err == nil {
		plan, err = planner.Solve(j.Ctx, row.Problem, o)
	}
	if err != nil {
		if none, ok := errors.AsType[*model.NoPlanError](err); ok {
			row.Failure = none.Reason
		} else if j.Ctx.Err() != nil {
			row.Failure = "interrupted before it had a plan"
		} else {
			return err
		}
		row.Folder = ""
		j.Report.Step("solve", false, began, row.Name+": no plan")
		return nil
	}
	plans := []*model.Plan{plan}
	if err := j.NameBlocks(plans, [][]model.GivenBlock{o.Keep}); err != nil {
		return err
	}
	if err := j.AcceptPlans(plans); err != nil {
		return err
	}
	row.Plan = plan
	j.Report.Step("solve", false, began, row.Name+": "+pipeline.DescribePlans(plans))
	in := j.ExportInput()
	in.Notices, in.Protect = append(in.Notices, j.SettingNotices...), c.inputs
	return j.WriteTo(filepath.Join(j.Out, row.Folder), in)
}

// longestFolderName is in letters, and leaves room within the 260 of a path on Windows.
const longestFolderName = 60

var (
	notInFolderName = regexp.MustCompile(`[^\pL\pN.]+`)
	minusSign       = regexp.MustCompile(`(^| )-([\d.]+ °c)`)
)

// folderName makes of a variant's name one that is safe on any system, and not yet taken.
func folderName(name string, taken map[string]bool) string {
	name = minusSign.ReplaceAllString(strings.ToLower(name), "${1}minus $2")
	letters := []rune(notInFolderName.ReplaceAllString(name, "-"))
	base := strings.TrimRight("plan-"+string(letters[:min(len(letters), longestFolderName)]), "-.")
	folder := base
	for n := 2; taken[folder]; n++ {
		folder = fmt.Sprintf("%s-%d", base, n)
	}
	taken[folder] = true
	return folder
}
