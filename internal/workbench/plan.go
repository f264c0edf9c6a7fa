package workbench

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/charts"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/editing"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// editedBlocks, in the folder of the outputs, is the blocks as they stand after the latest edit.
const editedBlocks = "edited-blocks.csv"

// openPlan is a scenario's stored plan with the edits to it.
type openPlan struct {
	sync.Mutex
	stamp   string // of the store when it was read
	stored  *turnus.Stored
	session *editing.Session
	saved   map[*editing.Day]measures
}

// openPlan gives a plan whose lock the caller holds. While a job has the store, it is the plan from before.
func (s *Server) openPlan(ctx context.Context, sc *scenario) (*openPlan, error) {
	s.mu.Lock()
	if s.plans[sc.name] == nil {
		s.plans[sc.name] = new(openPlan)
	}
	p := s.plans[sc.name]
	s.mu.Unlock()
	p.Lock()
	if err := s.refresh(ctx, sc, p); err != nil {
		p.Unlock()
		return nil, err
	}
	return p, nil
}

func (s *Server) refresh(ctx context.Context, sc *scenario, p *openPlan) error {
	out := sc.absolute(sc.out())
	stamp := func() string {
		info, err := os.Stat(filepath.Join(out, turnus.StoreFile))
		if err != nil {
			return ""
		}
		return fmt.Sprint(out, info.Size(), info.ModTime().UnixNano())
	}
	if p.stamp != "" && p.stamp == stamp() {
		return nil
	}
	if err := sc.confine(out); err != nil {
		return err
	}
	release, err := s.store(out).read()
	if err != nil && p.session != nil {
		return nil
	} else if err != nil {
		return err
	}
	defer release()
	stored, err := turnus.Load(context.WithoutCancel(ctx), out)
	if n := noticesOf(err); len(n) > 0 && (n[0].Code == codes.NoStore || n[0].Code == codes.NoStoredPlan) {
		return refusal(http.StatusNotFound, codes.NoStoredPlan, "this scenario has no plan yet", "solve it first")
	} else if err != nil {
		return err
	}
	session, err := editing.Open(sc.root, path.Join(ownFolder, "edits", sc.name), stored.Days)
	if err == nil {
		p.stamp, p.stored, p.session, p.saved = stamp(), stored, session, map[*editing.Day]measures{}
	}
	return err
}

func (p *openPlan) outdated(sc *scenario) bool {
	c, err := sc.config()
	return err != nil || p.stored.Outdated(c.Scenario)
}

// edit is one request about one kind of day of a plan.
type edit struct {
	*openPlan
	scenario *scenario
	day      *editing.Day
	locks    *locks
}

// withPlan does some work on the day that a request names, if the plan is as the request has last seen it.
func (s *Server) withPlan(r *http.Request, work func(*edit) (*planState, error)) (*planState, error) {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return nil, err
	}
	p, err := s.openPlan(r.Context(), sc)
	if err != nil {
		return nil, err
	}
	defer p.Unlock()
	date := r.URL.Query().Get("date")
	k := slices.IndexFunc(p.session.Days, func(d *editing.Day) bool {
		return date == "" ||
			d.Day.Date.String() == date
	})
	if k < 0 {
		return nil, notFound("kind of day", date)
	}
	e := &edit{p, sc, p.session.Days[k], readLocks(sc, p.stored.Timetable)}
	if r.Method != http.MethodGet {
		if err := checkRevision(r, e.revision()); err != nil {
			return nil, err
		}
	}
	return work(e)
}

func (e *edit) revision() string { return e.session.Revision() + e.locks.revision }

type planState struct {
	Revision string       `json:"revision"`
	Date     model.Date   `json:"date"`
	Dates    []model.Date `json:"dates" doc:"one for each kind of day"`
	Edited   bool         `json:"edited" doc:"the blocks are not the stored plan's, and are in the file table"`
	Table    string       `json:"table" doc:"for the setting blocks, with as-given, keep-blocks or an audit"`
	Faulty   int          `json:"faulty_blocks" doc:"on all days; with any, the blocks cannot become the plan"`
	Outdated bool         `json:"outdated" doc:"settings or inputs have changed since the plan was made"`
	Undo     string       `json:"undo" doc:"what that would take back"`
	Redo     string       `json:"redo"`
	Now      measures     `json:"now"`
	Saved    measures     `json:"saved" doc:"of the stored plan"`
	Verdict  string       `json:"verdict,omitempty" doc:"on the two blocks of a move"`
	Works    bool         `json:"works,omitempty" doc:"likewise"`
	Target   string       `json:"target,omitempty" doc:"the block that a move was to"`
	Blocks   []string     `json:"blocks" doc:"the ids, in order"`
	Locked   []string     `json:"locked"`
	Chart    *charts.Data `json:"chart,omitempty" doc:"for the page; after a change, the blocks that differ"`
}

type measures struct {
	Buses       int     `json:"buses"`
	Cost        float64 `json:"cost" doc:"to run the day"`
	DeadheadKm  float64 `json:"deadhead_km"`
	IdleHours   float64 `json:"idle_hours"`
	LineChanges int     `json:"line_changes"`
	Charges     int     `json:"charging_stops"`
}

func measure(p *model.Problem, plan *model.Plan) measures {
	e := p.Effort(plan)
	return measures{len(plan.Blocks), p.Rules.Prices().Of(e), e.Deadhead.Km(), e.Idle.Hours(), e.LineChanges, e.Charges}
}

// state describes the day as it stands. Its chart has the blocks that differ from an earlier audit, or all.
func (e *edit) state(before *model.Audit) *planState {
	d, audit := e.day, e.session.Audit(e.day)
	if _, known := e.saved[d]; !known {
		e.saved[d] = measure(d.Problem, d.Plan)
	}
	state := &planState{Revision: e.revision(), Date: d.Day.Date, Edited: e.session.Edited(),
		Faulty: e.session.Faulty(),
		Table:  path.Join(e.scenario.out(), editedBlocks), Now: measure(d.Problem, audit.Plan), Saved: e.saved[d],
		Locked: []string{}}
	state.Undo, state.Redo = e.session.Labels()
	for _, day := range e.session.Days {
		state.Dates = append(state.Dates, day.Day.Date)
	}
	known := map[string]int{}
	for k := 0; before != nil && k < len(before.Blocks); k++ {
		known[before.Blocks[k].ID] = k
	}
	changed := new(model.Plan)
	for n, b := range audit.Plan.Blocks {
		state.Blocks = append(state.Blocks, b.ID)
		if len(e.locks.trips) > 0 && e.locks.holds(d, editing.Given(b)) {
			state.Locked = append(state.Locked, b.ID)
		}
		if k, ok := known[b.ID]; !ok || &b.Steps[0] != &before.Plan.Blocks[k].Steps[0] ||
			!slices.Equal(audit.Blocks[n].Faults, before.Blocks[k].Faults) {
			changed.Blocks = append(changed.Blocks, b)
		}
	}
	run := view.NewRun(e.stored.Timetable, []*view.Day{view.NewDay(d.Day, d.Problem, changed, audit)})
	c, err := e.scenario.config()
	run.Units, state.Outdated = c.Units(), err != nil || e.stored.Outdated(c.Scenario)
	state.Chart = new(charts.OfSome(run))
	return state
}

func (s *Server) getPlan(r *http.Request, _ nothing) (*planState, error) {
	return s.withPlan(r, func(e *edit) (*planState, error) {
		e.day.Prepare()
		table := e.session.Table()
		state := e.state(nil)
		if state.Edited { // the last server may have been killed before it wrote this
			return state, e.writeTable(table)
		}
		return state, nil
	})
}

func (e *edit) writeTable(table []byte) error {
	return e.scenario.write(path.Join(e.scenario.out(), editedBlocks), table)
}

type move struct {
	Trip    string         `json:"trip_id"`
	To      string         `json:"to" doc:"a block; empty for a new bus"`
	Extent  editing.Extent `json:"extent" doc:"trip; rest of its block; or swap, for the rest of the other"`
	Preview bool           `json:"preview" doc:"give only the verdict and the figures, and change nothing"`
}

func (s *Server) postMove(r *http.Request, m move) (*planState, error) {
	return s.withPlan(r, func(e *edit) (*planState, error) {
		before := e.session.Audit(e.day)
		outcome, err := e.session.Try(e.day, editing.Move{Trip: m.Trip, To: m.To, Extent: m.Extent},
			e.stored.Timetable.BlockPrefix, e.locks.holds)
		if err != nil {
			return nil, err
		}
		var state *planState
		if m.Preview {
			state = &planState{Revision: e.revision(), Date: e.day.Day.Date,
				Now: measure(e.day.Problem, outcome.Audit.Plan)}
		} else if err := e.session.Make(outcome); err != nil {
			return nil, err
		} else if state, err = e.changed(before); err != nil {
			return nil, err
		}
		state.Verdict, state.Works = outcome.Verdict()
		state.Target = outcome.To
		return state, nil
	})
}

// changed writes the table of the blocks, and meanwhile describes them.
func (e *edit) changed(before *model.Audit) (*planState, error) {
	table, written := e.session.Table(), make(chan error)
	go func() { written <- e.writeTable(table) }()
	return e.state(before), <-written
}

func (s *Server) travel(r *http.Request, by int) (*planState, error) {
	return s.withPlan(r, func(e *edit) (*planState, error) {
		before := e.session.Audit(e.day)
		if err := e.session.Travel(by, e.locks.holds); err != nil {
			return nil, err
		}
		return e.changed(before)
	})
}
