package core

import (
	"maps"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/turnus-planner/turnus/model"
)

// Incumbent holds the best valid schedule and the best proven bound of a run. Threads that
// search and threads that prove share it.
type Incumbent struct {
	in      *Instance
	changed func()

	lower, buses atomic.Int64

	mu     sync.Mutex
	best   Schedule
	score  Score
	by     model.FoundBy // the step that first had this fleet
	source model.BoundSource
	bounds map[model.BoundSource]int // the best of each proof
	second map[int]float64           // by fleet: the bound on the second objective
}

// NewIncumbent makes an empty incumbent. changed is called after each gain, and may be called
// from several goroutines at once.
func NewIncumbent(in *Instance, changed func()) *Incumbent {
	b := &Incumbent{in: in, changed: changed, source: model.BoundDiesel, bounds: map[model.BoundSource]int{},
		second: map[int]float64{}}
	b.buses.Store(int64(len(in.Trips)) + 1)
	return b
}

// Update keeps a tidied copy of a valid schedule if it is the best so far, and says whether it is.
func (b *Incumbent) Update(by model.FoundBy, s Schedule) bool {
	s = b.in.Tidy(s)
	score := b.in.Score(s)
	b.mu.Lock()
	order := score.Compare(b.score)
	better := b.best == nil || order < 0 || order == 0 && s.Compare(b.best) < 0
	if better {
		if score.Buses != b.score.Buses {
			b.by = by
		}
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
func (b *Incumbent) Best() (Schedule, Score) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.best, b.score
}

// FoundBy is the step that first had a schedule with as many buses as the best.
func (b *Incumbent) FoundBy() model.FoundBy {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.by
}

// Buses is the fleet of the best schedule, or one more than there are trips.
func (b *Incumbent) Buses() int { return int(b.buses.Load()) }

// RaiseBound records that no schedule has fewer buses.
func (b *Incumbent) RaiseBound(buses int, source model.BoundSource) {
	b.mu.Lock()
	b.bounds[source] = max(b.bounds[source], buses)
	better := buses > b.LowerBound()
	if better {
		b.lower.Store(int64(buses))
		b.source = source
	}
	b.mu.Unlock()
	if better {
		b.changed()
	}
}

// LowerBound is the best bound on the fleet.
func (b *Incumbent) LowerBound() int { return int(b.lower.Load()) }

// BoundWithSource is the best bound on the fleet and where it comes from.
func (b *Incumbent) BoundWithSource() (int, model.BoundSource) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.LowerBound(), b.source
}

// SoundBound is BoundWithSource without the proofs that a valid schedule of this many buses refutes.
func (b *Incumbent) SoundBound(buses int) (bound int, source model.BoundSource, refuted bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.LowerBound() <= buses {
		return b.LowerBound(), b.source, false
	}
	source = model.BoundDiesel
	for _, s := range slices.Sorted(maps.Keys(b.bounds)) {
		if n := b.bounds[s]; n > bound && n <= buses {
			bound, source = n, s
		}
	}
	return bound, source, true
}

// GapClosed tells whether the best schedule has as few buses as the bound.
func (b *Incumbent) GapClosed() bool { return b.Buses() <= b.LowerBound() }

// WholeBuses rounds a fractional bound up, less a margin for floating-point error. What is not a
// number proves nothing.
func WholeBuses(bound float64) int {
	if !(bound > 0 && bound < math.MaxInt32) {
		return 0
	}
	return int(math.Ceil(bound*(1-1e-9) - 1e-6))
}

// RaiseSecondBound records that no schedule with so many buses has a lower second objective, in the units of
// Weights.
func (b *Incumbent) RaiseSecondBound(buses int, bound float64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.second[buses] < bound {
		b.second[buses] = bound
	}
}

// SecondBound is the best bound on the second objective with so many buses, or 0.
func (b *Incumbent) SecondBound(buses int) float64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.second[buses]
}
