package editing

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"io/fs"
	"os"
	"path"
	"slices"

	"github.com/turnus-planner/turnus/internal/wholefile"
	"github.com/turnus-planner/turnus/model"
)

// keptPlans is how many stored plans the history goes back.
const keptPlans = 5

// step is a plan that was stored, or a move.
type step struct {
	Label string
	Plan  string // the digest of a stored plan; empty for a move
	// Blocks are all of a stored plan's, or those that a move has changed. One without trips is gone.
	Blocks map[model.Date][]model.GivenBlock
}

// history is the steps that can be undone and redone. It has a file for each, and an index that is written last.
type history struct {
	index
	steps  []step
	dir    *os.Root
	folder string
}

type index struct {
	Trips  string // a digest of those that the steps are about
	Stored string // the digest of the latest stored plan
	Names  []string
	At     int // the step that is in force
}

const indexFile = "index.json"

// readHistory gives an empty one unless the folder has a whole one for these trips.
func readHistory(dir *os.Root, folder, trips string) *history {
	h, empty := &history{dir: dir, folder: folder}, &history{index: index{Trips: trips, At: -1}, dir: dir,
		folder: folder}
	if !readJSON(h, indexFile, &h.index) || h.Trips != trips || h.At < 0 || h.At >= len(h.Names) {
		return empty
	}
	h.steps = make([]step, len(h.Names))
	for k, name := range h.Names {
		if !readJSON(h, name, &h.steps[k]) {
			return empty
		}
	}
	return h
}

func readJSON[T step | index](h *history, name string, into *T) bool {
	data, err := h.dir.ReadFile(path.Join(h.folder, name))
	return err == nil && json.Unmarshal(data, into) == nil
}

func writeJSON[T step | index](h *history, name string, value T) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return wholefile.Replace(h.dir, path.Join(h.folder, name), bytes.NewReader(data), nil)
}

// add puts a step in force, in place of those that were undone.
func (h *history) add(s step) error {
	next, steps := h.index, append(slices.Clone(h.steps[:h.At+1]), s)
	next.Names = append(slices.Clone(h.Names[:h.At+1]), rand.Text()+".json")
	if s.Plan != "" {
		next.Stored = s.Plan
	}
	for k, plans := len(steps)-1, 0; k > 0 && plans < keptPlans; k-- {
		if steps[k].Plan == "" {
			continue
		} else if plans++; plans == keptPlans {
			steps, next.Names = steps[k:], next.Names[k:]
		}
	}
	next.At = len(steps) - 1
	if err := writeJSON(h, next.Names[next.At], s); err != nil {
		return err
	}
	if err := writeJSON(h, indexFile, next); err != nil {
		return err
	}
	h.index, h.steps = next, steps
	files, _ := fs.ReadDir(h.dir.FS(), h.folder) // what cannot be tidied away does no harm
	for _, f := range files {
		if f.Name() != indexFile && !slices.Contains(h.Names, f.Name()) {
			_ = h.dir.Remove(path.Join(h.folder, f.Name()))
		}
	}
	return nil
}

func (h *history) goTo(at int) error {
	next := h.index
	next.At = at
	err := writeJSON(h, indexFile, next)
	if err == nil {
		h.index = next
	}
	return err
}

// blocks are those of a day after a step. last is the latest step up to there that has changed them.
func (h *history) blocks(date model.Date, at int) (blocks []model.GivenBlock, last int) {
	for k, s := range h.steps[:at+1] {
		if s.Plan != "" {
			blocks, last = slices.Clone(s.Blocks[date]), k
		} else if changed := s.Blocks[date]; changed != nil {
			blocks, last = overlay(blocks, changed), k
		}
	}
	return blocks, last
}

// overlay changes blocks in place.
func overlay(blocks, changed []model.GivenBlock) []model.GivenBlock {
	for _, b := range changed {
		if k := slices.IndexFunc(blocks, func(old model.GivenBlock) bool { return old.ID == b.ID }); k >= 0 {
			blocks[k] = b
		} else {
			blocks = append(blocks, b)
		}
	}
	return slices.DeleteFunc(blocks, func(b model.GivenBlock) bool { return len(b.Trips) == 0 })
}
