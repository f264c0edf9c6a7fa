package core

import (
	"sync"
	"sync/atomic"

	"github.com/turnus-planner/turnus/model"
)

// Board holds the best valid schedule and the best proven bound of a run. Threads that
// search and threads that prove share it.
type Board struct {
	in      *Instance
	changed func()

	lower, buses atomic.Int64

	mu     sync.Mutex
	best   Schedule
	score  Score
	source model.BoundSource
}

// NewBoard makes an empty board. changed is called after each gain, and may be called
// from several goroutines at once.
func NewBoard(in *Instance, changed func()) *Board {
	b := &Board{in: in, changed: changed, source: model.BoundDiesel}
	b.buses.Store(int64(len(in.Trips)) + 1)
	return b
}

// Offer keeps a tidied copy of a valid schedule if it is the best so far, and says whether it is.
func (b *Board) Offer(s Schedule) bool {
	s = b.in.Tidy(s)
	score := b.in.Score(s)
	b.mu.Lock()
	order := score.Compare(b.score)
	better := b.best == nil || order < 0 || order == 0 && s.Compare(b.best) < 0
	if better {
		b.best, b.score = s, score
		b.buses.Store(int64(score.Buses))
	}
	b.mu.Unlock()
	if better {
		b.changed()
	}
	return better
}

// Best is the best schedule, or nil if there is none yet. The caller must not change it.
func (b *Board) Best() (Schedule, Score) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.best, b.score
}

// Buses is the fleet of the best schedule, or one more than there are trips.
func (b *Board) Buses() int { return int(b.buses.Load()) }

// Prove records that no schedule has fewer buses.
func (b *Board) Prove(buses int, source model.BoundSource) {
	b.mu.Lock()
	better := buses > b.Lower()
	if better {
		b.lower.Store(int64(buses))
		b.source = source
	}
	b.mu.Unlock()
	if better {
		b.changed()
	}
}

// Lower is the best bound on the fleet.
func (b *Board) Lower() int { return int(b.lower.Load()) }

// Proof is the best bound on the fleet and where it comes from.
func (b *Board) Proof() (int, model.BoundSource) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.Lower(), b.source
}

// Closed tells whether the best schedule has as few buses as the bound.
func (b *Board) Closed() bool { return b.Buses() <= b.Lower() }
