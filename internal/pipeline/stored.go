package pipeline

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/filestamp"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/store"
)

// Stored is the plan in a store, with what it was made from.
type Stored struct {
	Timetable *model.Timetable
	Days      []export.DayPlan

	made      Scenario
	overtaken bool                 // a later run has read other inputs
	inputs    map[string][2]string // the stamp and the digest of each file
}

// Load reads the plan in a folder, and writes nothing.
func Load(ctx context.Context, out string) (*Stored, error) {
	if err := needStore(out); err != nil {
		return nil, err
	}
	db, err := store.Open(ctx, filepath.Join(out, StoreFile))
	if err != nil {
		return nil, err
	}
	j := &Job{Ctx: ctx, Scenario: Scenario{Out: out}, Report: NewReporter(Watch{}), db: db}
	if err := j.loadPlan(); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	s := &Stored{Timetable: j.Timetable(), Days: j.Days, made: j.Scenario, inputs: map[string][2]string{},
		overtaken: slices.ContainsFunc(j.Report.notices,
			func(n model.Notice) bool { return n.Code == codes.StalePlan })}
	for _, path := range j.Inputs() {
		stamp, sum, _ := db.Digest(path) // a file without one counts as changed
		s.inputs[path] = [2]string{stamp, sum}
	}
	return s, db.Close()
}

// Outdated tells whether a scenario asks another question than the stored plan answers. Locks and given blocks do not
// count, since they only choose among the answers.
func (s *Stored) Outdated(now Scenario) bool {
	question := func(s Scenario) Scenario {
		s.Tables.Locks, s.Blocks, s.KeepBlocks, s.AsGiven, s.File, s.Prices = "", "", false, false, "", nil
		s.StartBlocks = ""
		return s
	}
	if now = question(now); s.overtaken || now.problemSettings() != question(s.made).problemSettings() {
		return true
	}
	return slices.ContainsFunc(now.Inputs(), func(path string) bool {
		stamp, err := filestamp.Of(path, now.Out)
		known := s.inputs[absolute(path)]
		if err != nil || stamp != "" && stamp == known[0] {
			return err != nil
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return known[0] != ""
		}
		return contentDigest(path) != known[1]
	})
}
