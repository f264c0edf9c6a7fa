// Package editing keeps a scheduler's changes to a stored plan. Moves go in; the planner's verdict on the blocks as
// they
// then stand comes out, with a table of them for the command line. The history is on disk after each step.
package editing

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"slices"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// Session is the plans of one scenario with their history. It is not safe for concurrent use.
type Session struct {
	Days    []*Day
	history *history
	rows    map[*model.Step][]byte // of the latest table, by the first step of their block
}

// Day is one kind of day. Its plan is the stored one.
type Day struct {
	export.DayPlan
	editor *planner.Editor
	trips  map[string]*model.Trip
	stored *model.Audit
	latest *model.Audit            // from which the next is worked out
	audits map[string]*model.Audit // by the name of the step
}

// Open takes up the history in a folder. Plans that it has not seen become its next step.
func Open(dir *os.Root, folder string, plans []export.DayPlan) (*Session, error) {
	s, stored := new(Session), step{Label: "the new plan", Blocks: map[model.Date][]model.GivenBlock{}}
	trips := map[model.Date][]string{}
	for _, plan := range plans {
		plan.Problem = new(*plan.Problem)
		plan.Problem.Locked = nil // a block may have been unlocked since
		d := &Day{DayPlan: plan, stored: &model.Audit{Plan: plan.Plan}, audits: map[string]*model.Audit{}}
		d.trips = map[string]*model.Trip{}
		for k, t := range plan.Problem.Trips {
			d.trips[t.ID] = &plan.Problem.Trips[k]
		}
		for _, b := range plan.Plan.Blocks {
			given := Given(b)
			d.stored.Blocks = append(d.stored.Blocks, model.BlockAudit{ID: b.ID})
			stored.Blocks[d.Day.Date] = append(stored.Blocks[d.Day.Date], given)
			trips[d.Day.Date] = append(trips[d.Day.Date], given.Trips...)
		}
		slices.Sort(trips[d.Day.Date])
		d.latest, s.Days = d.stored, append(s.Days, d)
	}
	s.history, stored.Plan = readHistory(dir, folder, digest(trips)), digest(stored.Blocks)
	if s.history.Stored == stored.Plan {
		return s, nil
	}
	return s, s.history.add(stored)
}

func digest[T string | model.GivenBlock](byDate map[model.Date][]T) string {
	text, _ := json.Marshal(byDate) // it holds no figure that JSON lacks
	return fmt.Sprintf("%x", sha256.Sum256(text))
}

// Given is a planned block as a user would bring it.
func Given(b model.Block) model.GivenBlock {
	given := model.GivenBlock{ID: b.ID, Depot: b.Depot, Vehicle: b.Vehicle}
	for k := range b.Steps {
		switch s := &b.Steps[k]; s.Kind {
		case model.StepTrip:
			given.Trips = append(given.Trips, s.Trip)
		case model.StepCharge:
			given.Sessions = append(given.Sessions, sessionOf(s))
		}
	}
	return given
}

// isAsGiven tells whether Given would make this of a block.
func isAsGiven(b model.Block, given model.GivenBlock) bool {
	trips, sessions := given.Trips, given.Sessions
	for k := range b.Steps {
		switch s := &b.Steps[k]; {
		case s.Kind == model.StepTrip && len(trips) > 0 && trips[0] == s.Trip:
			trips = trips[1:]
		case s.Kind == model.StepCharge && len(sessions) > 0 && sessions[0] == sessionOf(s):
			sessions = sessions[1:]
		case s.Kind == model.StepTrip || s.Kind == model.StepCharge:
			return false
		}
	}
	return len(trips)+len(sessions) == 0 && b.Depot == given.Depot && b.Vehicle == given.Vehicle
}

func sessionOf(s *model.Step) model.Step {
	return model.Step{Kind: s.Kind, Charger: s.Charger, Plug: s.Plug, Start: s.Start, End: s.End, Night: s.Night}
}

// Revision changes with every step, undo and redo.
func (s *Session) Revision() string { return s.history.Names[s.history.At][:16] + s.history.Stored[:8] }

// Edited tells whether the blocks are other than the stored plan's.
func (s *Session) Edited() bool { return s.history.steps[s.history.At].Plan != s.history.Stored }

// Labels name what Undo would take back and what Redo would do. Each is empty if there is nothing.
func (s *Session) Labels() (undo, redo string) {
	h := s.history
	if h.At > 0 {
		undo = h.steps[h.At].Label
	}
	if h.At+1 < len(h.steps) {
		redo = h.steps[h.At+1].Label
	}
	return undo, redo
}

// Prepare does beforehand what the first move on a day would have to wait for.
func (d *Day) Prepare() {
	if d.editor == nil {
		d.editor = planner.NewEditor(d.Problem, d.Plan)
		d.editor.Judge(context.Background(), d.Plan.Blocks, nil)
	}
}

// Audit is the verdict on a day's blocks as they stand.
func (s *Session) Audit(d *Day) *model.Audit {
	h := s.history
	blocks, last := h.blocks(d.Day.Date, h.At)
	name := h.Names[last]
	if h.steps[last].Plan == h.Stored {
		d.audits[name] = d.stored
	} else if d.audits[name] == nil {
		d.audits[name] = d.judge(blocks)
	}
	d.latest = d.audits[name]
	return d.latest
}

// judge audits blocks, in their order. Those that worked in the latest audit, and are unchanged, are not fitted anew.
func (d *Day) judge(blocks []model.GivenBlock) *model.Audit {
	d.Prepare()
	before, position := map[string]int{}, map[string]int{}
	for k, b := range d.latest.Blocks {
		before[b.ID] = k
	}
	var working []model.Block
	var others []model.GivenBlock
	for n, b := range blocks {
		position[b.ID] = n
		if k, ok := before[b.ID]; ok && d.latest.Blocks[k].Faults == nil &&
			isAsGiven(d.latest.Plan.Blocks[k], b) {
			working = append(working, d.latest.Plan.Blocks[k])
		} else {
			others = append(others, b)
		}
	}
	audit := d.editor.Judge(context.Background(), working, others) // its moves are counted, so that it repeats
	slices.SortFunc(audit.Blocks, func(a, b model.BlockAudit) int { return position[a.ID] - position[b.ID] })
	slices.SortFunc(audit.Plan.Blocks, func(a, b model.Block) int { return position[a.ID] - position[b.ID] })
	return audit
}

// Faulty counts the blocks of all days that do not work.
func (s *Session) Faulty() (blocks int) {
	for _, d := range s.Days {
		for _, b := range s.Audit(d).Blocks {
			blocks += min(len(b.Faults), 1)
		}
	}
	return blocks
}

// Travel undoes one step for -1, and redoes one for 1. It refuses to change a locked block.
func (s *Session) Travel(by int, locked Locked) error {
	h := s.history
	if h.At+by < 0 || h.At+by >= len(h.steps) {
		return refuse("there is nothing to "+words.Form(by, "redo", "undo"), "make a move first")
	}
	for _, d := range s.Days {
		now, _ := h.blocks(d.Day.Date, h.At)
		then, _ := h.blocks(d.Day.Date, h.At+by)
		for _, b := range now {
			same := func(other model.GivenBlock) bool { return slices.Equal(other.Trips, b.Trips) }
			if locked(d, b) && !slices.ContainsFunc(then, same) {
				return refuseLocked(b)
			}
		}
	}
	return h.goTo(h.At + by)
}
