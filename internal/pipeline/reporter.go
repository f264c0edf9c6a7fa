package pipeline

import (
	"slices"
	"sync"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// Watch is turnus.Watch.
type Watch struct {
	Step     func(Step)
	Notice   func(model.Notice)
	Progress func(Progress)
}

// Step is turnus.Step.
type Step struct {
	Name    string
	Reused  bool
	Elapsed time.Duration
	Outcome string
}

// Progress is turnus.Progress.
type Progress struct {
	planner.Progress
	Day, Days  int
	Limit      time.Duration
	AnnualCost float64
}

// Reporter passes events to a Watch one at a time, and each notice once.
type Reporter struct {
	mu      sync.Mutex
	watch   Watch
	seen    map[model.Notice]bool
	notices []model.Notice
}

// NewReporter makes one that has no notices yet.
func NewReporter(watch Watch) *Reporter {
	return &Reporter{watch: watch, seen: map[model.Notice]bool{}}
}

// Notice records and passes on the notices that are new.
func (r *Reporter) Notice(notices ...model.Notice) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, n := range notices {
		// Errors reach the caller in the error itself.
		if r.seen[n] || n.Severity == model.Error {
			continue
		}
		r.seen[n] = true
		r.notices = append(r.notices, n)
		if r.watch.Notice != nil {
			r.watch.Notice(n)
		}
	}
}

// Notices lists those so far.
func (r *Reporter) Notices() []model.Notice {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.notices)
}

// Step reports a finished part of the run.
func (r *Reporter) Step(name string, reused bool, began time.Time, outcome string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.watch.Step != nil {
		r.watch.Step(Step{name, reused, time.Since(began), outcome})
	}
}

// Progress reports the state of a search.
func (r *Reporter) Progress(p Progress) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.watch.Progress != nil {
		r.watch.Progress(p)
	}
}
