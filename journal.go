package turnus

import (
	"sync"
	"time"

	"github.com/turnus-planner/turnus/model"
)

// journal passes events to a Watch one at a time, and each notice once.
type journal struct {
	mu      sync.Mutex
	watch   Watch
	seen    map[model.Notice]bool
	notices []model.Notice
}

func (l *journal) notice(notices ...model.Notice) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, n := range notices {
		// Errors reach the caller in the error itself.
		if l.seen[n] || n.Severity == model.Error {
			continue
		}
		l.seen[n] = true
		l.notices = append(l.notices, n)
		if l.watch.Notice != nil {
			l.watch.Notice(n)
		}
	}
}

func (l *journal) step(name string, reused bool, began time.Time, outcome string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.watch.Step != nil {
		l.watch.Step(Step{name, reused, time.Since(began), outcome})
	}
}

func (l *journal) progress(p Progress) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.watch.Progress != nil {
		l.watch.Progress(p)
	}
}
