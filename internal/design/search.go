package design

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// family is the designs that answer one question.
type family int

const (
	atDepots family = iota
	atTerminals
	fewestBuses
	families
)

// niche holds the best design of one family with one fleet. Niches keep a search from settling on a size of
// battery before the plugs have been fitted to another.
type niche struct {
	family
	best     *candidate
	around   *neighbourhood
	tried    map[string]bool // from the best, at this level
	level    int             // of effort
	failures int             // in a row
	gain     float64         // of late, as a part of the cost for each try
}

// record is how a move has fared in a family.
type record struct {
	wins, tries float64
	step        int
}

// search is a local search over designs, in which each neighbour is planned from the plan of the design beside it.
type search struct {
	*Space
	replanner *planner.Replanner
	options   planner.Options
	first     *candidate // the generous design
	least     int        // no plan has fewer buses
	all       []choice   // if they are few
	improved  func(*candidate)

	mu       sync.Mutex
	wake     *sync.Cond
	niches   [families][]niche // by fleet
	records  [families][len(moves) + 1]record
	spent    [families]float64 // tries, weighted
	seeds    []attempt
	outlines []outline
	running  int
	tries    int
	moves    int64
	busy     time.Duration // of all threads, on those moves
	budget   time.Duration // likewise
}

// attempt is one try at a design.
type attempt struct {
	choice
	from   *candidate
	niche  *niche // whose neighbour it is; nil for a first design
	move   int
	fleet  planner.Attempt
	plenty float64 // of a first design
}

// run searches until the context ends, the moves are used up, or no neighbour is left.
func (s *search) run(ctx context.Context) {
	s.wake = sync.NewCond(&s.mu)
	for f := range families {
		s.niches[f] = slices.Repeat([]niche{{family: f}}, len(s.Fleets))
		for m := range s.records[f] {
			s.records[f][m].step = 1 + s.least/60*min(max(m-2, 0), 1) // batteries go by single sizes at first
		}
	}
	s.offer(s.first)
	s.seeds = []attempt{s.seed(len(s.Fleets)/3, true, 1), s.seed(len(s.Fleets)*2/3, false, 1)}
	var threads sync.WaitGroup
	for range s.options.Threads {
		threads.Go(func() {
			for a, ok := s.next(ctx); ok; a, ok = s.next(ctx) {
				began := time.Now()
				found, moves := s.plan(ctx, a)
				s.learn(a, found, moves, time.Since(began))
			}
		})
	}
	threads.Wait()
}

func (s *search) seed(fleet int, terminals bool, plenty float64) attempt {
	return attempt{choice: s.guess(s.first, fleet, terminals, plenty), from: s.first, plenty: plenty,
		fleet: planner.Attempt{Least: s.least, Buses: s.first.buses, Most: s.manyMore(s.first.buses)}}
}

func (s *search) manyMore(buses int) int { return buses + buses/2 + 3 }

// plan finds a plan for a design, and one for each outage.
func (s *search) plan(ctx context.Context, a attempt) (*candidate, int64) {
	c := &candidate{choice: a.choice, problem: s.problemOf(a.choice), without: map[string]*model.Plan{}}
	var moves int64
	if c.plan, moves = s.replanner.Replan(ctx, c.problem, a.from.plan, a.fleet); c.plan == nil {
		return nil, moves
	}
	buses := len(c.plan.Blocks)
	ids, problems := s.outages(c.problem)
	for k, id := range ids {
		from := a.from.without[id]
		if from == nil {
			from = c.plan
		}
		a.fleet.Least, a.fleet.Buses = buses, max(buses, min(a.fleet.Buses, len(from.Blocks)))
		plan, more := s.replanner.Replan(ctx, problems[k], from, a.fleet)
		if moves += more; plan == nil {
			return nil, moves
		}
		c.without[id], buses = plan, max(buses, len(plan.Blocks))
	}
	c.outline = s.outlineOf(c.problem, c.plan, buses)
	return c, moves
}

// next waits until there is something to try, or nothing ever will be.
func (s *search) next(ctx context.Context) (a attempt, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.wake.Broadcast()
	for ctx.Err() == nil && (s.options.Iterations == 0 || s.moves < s.options.Iterations) {
		if len(s.seeds) > 0 {
			a, s.seeds, ok = s.seeds[0], s.seeds[1:], true
		} else {
			a, ok = s.choose()
		}
		if ok {
			s.running, s.tries = s.running+1, s.tries+1
			a.fleet.Seed, a.fleet.Moves = s.options.Seed+uint64(s.tries), s.effort(a)
			return a, true
		}
		if s.running == 0 {
			break
		}
		s.wake.Wait()
	}
	return a, false
}

// effort is the moves of an attempt's longest cooling.
func (s *search) effort(a attempt) int64 {
	moves := float64(s.options.Iterations)
	if speed := assumedSpeed; moves == 0 {
		if s.moves > 0 {
			speed = float64(s.moves) / s.busy.Seconds()
		}
		moves = speed * s.budget.Seconds()
	}
	trips := float64(len(s.Problem.Trips))
	moves = max(min(moves/triesWanted, mostMovesPerTrip*trips), leastMovesPerTrip*trips, leastMoves)
	if a.niche != nil {
		moves *= math.Pow(effortGrowth, float64(a.niche.level))
	}
	return int64(moves)
}

// value is what a family keeps low.
func (s *search) value(f family, o outline) float64 {
	if f == fewestBuses {
		return o.cost + fewestBusesFactor*float64(o.buses)*economics.PerBus(s.first.usage.Fleet[0].Vehicle,
			s.Prices).Annual
	}
	return o.cost
}

// bestOf is the best design of a family, or nil.
func (s *search) bestOf(f family) (best *candidate) {
	for _, n := range s.niches[f] {
		if n.best != nil && (best == nil || s.value(f, n.best.outline) < s.value(f, best.outline)) {
			best = n.best
		}
	}
	return best
}

func (s *search) cheapest() *candidate {
	depots, terminals := s.bestOf(atDepots), s.bestOf(atTerminals)
	if depots == nil || terminals != nil && terminals.cost < depots.cost {
		return terminals
	}
	return depots
}

func (s *search) familyOf(c choice) family {
	if s.chargesAtTerminals(c) {
		return atTerminals
	}
	return atDepots
}

// offer gives a design to the niches in which it is the best, and tells whether there are any.
func (s *search) offer(c *candidate) (taken bool) {
	if len(s.ChargersOut) > 0 && c.without == nil {
		return false
	}
	before := s.cheapest()
	s.outlines = append(s.outlines, c.outline)
	for _, f := range []family{s.familyOf(c.choice), fewestBuses} {
		n, gain := &s.niches[f][c.fleet], firstGain
		if n.best != nil {
			gain = (s.value(f, n.best.outline) - s.value(f, c.outline)) / max(c.cost, 1)
		}
		if gain <= leastGain {
			continue
		}
		// A better plan for the same design is no reason to try its neighbours again.
		if n.best == nil || n.best.key() != c.key() || n.best.buses != c.buses {
			n.tried, n.failures, taken = map[string]bool{}, 0, true
		}
		n.best, n.around, n.gain = c, nil, max(n.gain, min(gain, firstGain))
	}
	if best := s.cheapest(); best != before {
		s.improved(best)
	}
	return taken
}

// learn takes in the outcome of an attempt.
func (s *search) learn(a attempt, found *candidate, moves int64, took time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.wake.Broadcast()
	s.running, s.moves, s.busy = s.running-1, s.moves+moves, s.busy+took
	if a.niche == nil {
		if found != nil {
			s.offer(found)
		} else if a.plenty < 1<<generousDoublings {
			s.seeds = append(s.seeds, s.seed((a.choice.fleet+len(s.Fleets))/2, s.chargesAtTerminals(a.choice),
				2*a.plenty))
		}
		return
	}
	a.niche.gain, a.niche.failures = a.niche.gain*gainMemory, a.niche.failures+1
	r := &s.records[a.niche.family][a.move]
	r.wins, r.tries = r.wins*recordMemory, r.tries*recordMemory
	before := s.niches[s.targetFamily(a.niche, a.choice)][a.choice.fleet].best
	if found != nil && s.offer(found) && s.niches[s.targetFamily(a.niche, a.choice)][a.choice.fleet].best != before {
		r.wins, r.step = r.wins+1, min(r.step+1+r.step/2, 1+s.least/8)
	} else {
		r.step = (r.step + 1) / 2
	}
}
