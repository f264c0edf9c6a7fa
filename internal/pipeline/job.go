package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/rotation"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/store"
)

// Job is one scenario on its way through the stages. Each stage fills in its part.
type Job struct {
	Ctx context.Context
	Scenario
	Report *Reporter

	Days           []export.DayPlan
	SettingNotices []model.Notice // about the settings that no stored stage depends on
	StudyNotices   []model.Notice // what a study has assumed
	Files          []string       // the outputs written so far

	fleet    rotation.Fleet // of the accepted plans
	outdated []model.Notice // about a stored plan that breaks a corrected rule

	db       *store.Store
	newStore bool
	// inputsMayBeGone lets the store's record of an input file stand in for a missing file.
	inputsMayBeGone bool

	feed    stageResult[store.Feed]
	tables  stageResult[store.Tables]
	network stageResult[builtNetwork]
}

// Timetable is nil until the feed has been read.
func (j *Job) Timetable() *model.Timetable { return j.feed.value.Timetable }

// WithJob opens a scenario's store, does some work and closes it.
func WithJob(ctx context.Context, s Scenario, work func(*Job) error) (*Result, error) {
	j, err := openJob(ctx, s)
	if err != nil {
		return nil, err
	}
	if err := j.close(work(j)); err != nil {
		return nil, err
	}
	return &Result{Timetable: j.Timetable(), Days: j.Days, Notices: j.Report.notices, Files: j.Files,
		BusesToOwn: j.fleet.Buses}, nil
}

func openJob(ctx context.Context, s Scenario) (*Job, error) {
	s.Out = s.folder()
	path := filepath.Join(s.Out, StoreFile)
	newStore := needStore(s.Out) != nil
	if s.Feed != "" || newStore {
		if err := s.check(); err != nil {
			return nil, err
		}
	}
	if _, err := json.Marshal(s); err != nil {
		return nil, RefuseScenario("a figure is not a number", "give finite figures")
	}
	if err := errors.Join(s.CheckNotInput(path), s.CheckNotInput(s.Out), s.checkModelPath(),
		economics.Check(s.Prices)); err != nil {
		return nil, err
	}
	if err := export.Check(s.Out, s.Inputs()); err != nil {
		return nil, err
	}
	db, err := store.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	return &Job{Ctx: ctx, Scenario: s, Report: NewReporter(s.Watch), db: db, newStore: newStore}, nil
}

// close closes the store, and gives the work's error if it had one.
func (j *Job) close(err error) error {
	if err == nil {
		// The work is done, and is not undone by a store that is read-only or has no room to tidy up.
		_ = j.db.Prune(context.WithoutCancel(j.Ctx))
		return j.db.Close()
	}
	_ = j.db.Close()
	if j.newStore && j.feed.id == 0 { // a mistyped feed should leave nothing behind
		_ = os.Remove(filepath.Join(j.Out, StoreFile))
	}
	return err
}

// InOrder runs steps until one fails.
func InOrder(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// SaveScenario keeps the scenario for LastScenario.
func (j *Job) SaveScenario() error { return j.db.SetScenario(jsonText(j.withAbsolutePaths())) }

// LastScenario is the scenario of the latest Run, Ingest, Network or Solve in a folder, so
// that the next stage can start from the same settings.
func LastScenario(ctx context.Context, out string) (s Scenario, err error) {
	s.Out = Scenario{Out: out}.folder()
	if err := needStore(s.Out); err != nil {
		return s, err
	}
	db, err := store.Open(ctx, filepath.Join(s.Out, StoreFile))
	if err != nil {
		return s, err
	}
	text, err := db.Scenario()
	if err == nil && text != "" {
		if unreadable := json.Unmarshal([]byte(text), &s); unreadable != nil {
			err = db.Damaged(unreadable)
		}
	}
	return s, errors.Join(err, db.Close())
}

func needStore(out string) error {
	path := filepath.Join(out, StoreFile)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return model.Refuse(model.Notice{Code: codes.NoStore, File: path, Message: "there is no store here",
			Remedy: "run `turnus plan` or `turnus ingest --feed FEED` first, or give the --out of an earlier run"})
	}
	return nil
}
