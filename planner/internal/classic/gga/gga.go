// Package gga is the dissertation's grouping genetic algorithm (section 4.5). A grid of
// charging events goes in, and the best plan of any generation comes out.
//
// A chromosome is a whole plan, and its genes are blocks with their charging. Each child
// draws on a random stream of its own, so the result does not depend on the threads.
package gga

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Settings are the parameters of section 4.5, and the choice of operators.
type Settings struct {
	// Improved adds a mutation that eliminates a block, crosses few blocks at a time,
	// charges with the least detour, and lets parents compete with their children (elitism).
	Improved         bool
	PopSize          int
	MutProb, InvProb float64 // of each try
	MutNum, InvNum   int     // tries on each child
	Stall            int     // generations without gain after which a run ends
}

// chromosome is a valid plan.
type chromosome struct {
	genes    []*events.Block
	smallest int // trips in the block that is nearest to being saved
}

func newChromosome(genes []*events.Block) *chromosome {
	return &chromosome{genes, len(genes[smallest(genes)].Trips)}
}

func smallest(genes []*events.Block) (k int) {
	for l, b := range genes {
		if len(b.Trips) < len(genes[k].Trips) {
			k = l
		}
	}
	return k
}

// bySurvival orders chromosomes for survival.
func bySurvival(a, b *chromosome) int {
	return cmp.Or(len(a.genes)-len(b.genes), a.smallest-b.smallest)
}

// byObjective orders them as a user would.
func byObjective(a, b *chromosome) int { return events.Compare(a.genes, b.genes) }

type evolution struct {
	Settings
	incumbent  events.Incumbent
	breeders   []*breeder
	generation int64 // counted over all runs, with their first populations
	runs       int
}

// Solve evolves one population after another, until the fleet is proven smallest, ctx
// ends or the iterations, which are generations, run out. As published, it evolves only one.
func Solve(ctx context.Context, g *events.Grid, run core.Run, s Settings) events.Outcome {
	e := &evolution{Settings: s, incumbent: events.Incumbent{Grid: g, Run: run}}
	var successors [][]int32
	if s.Improved {
		successors = g.Neighbours(ctx, successorCount).Successors
	}
	for range min(run.Threads, s.PopSize) {
		b := newBreeder(g, s, successors)
		b.onFewerBlocks, e.breeders = e.report, append(e.breeders, b)
	}
	for !e.over(ctx) {
		if e.run(ctx); run.AsPublished {
			break
		}
	}
	outcome := e.incumbent.Outcome(0, e.exhausted())
	outcome.Stats.GGA = &model.GGAStats{Runs: e.runs, Generations: e.generation - int64(e.runs)}
	return outcome
}

// report passes on a gain from within a generation, which on a large problem takes long.
// Any thread may call it, since the best plan changes only between generations.
func (e *evolution) report(genes []*events.Block) {
	if e.incumbent.Run.Found != nil && len(genes) < len(e.incumbent.Blocks) {
		e.incumbent.Run.Found(model.FoundByEvolution, e.incumbent.Grid.Schedule(genes))
	}
}

func (e *evolution) exhausted() bool {
	return e.incumbent.Run.Iterations > 0 && e.generation > e.incumbent.Run.Iterations
}

func (e *evolution) over(ctx context.Context) bool {
	return ctx.Err() != nil || e.incumbent.GapClosed() || e.exhausted()
}

// run is figure 4.10.
func (e *evolution) run(ctx context.Context) {
	e.runs++
	population := e.breed(ctx, model.FoundByFirstPopulation,
		func(b *breeder, _ int64) bool { return b.initialise(ctx) })
	if len(population) == 0 {
		return
	}
	fewest := len(slices.MinFunc(population, byObjective).genes)
	for stalled := 0; stalled < e.Stall && !e.over(ctx); stalled++ {
		wheel := newRouletteWheel(population)
		children := e.breed(ctx, model.FoundByEvolution, func(b *breeder, child int64) bool {
			donor, receiver := e.parents(wheel, b.rng, child)
			return b.child(ctx, population[donor], population[receiver], e.incumbent.Run.LowerBound, stalled)
		})
		if e.Improved {
			children = append(children, population...)
			slices.SortStableFunc(children, bySurvival)
			population = children[:min(len(children), e.PopSize)]
		} else if len(children) > 0 {
			population = children
		}
		if fleet := len(slices.MinFunc(population, byObjective).genes); fleet < fewest {
			fewest, stalled = fleet, -1
		}
	}
}

// parents selects those of a child. With the published operators a pair has two children, in swapped roles (4.5.4).
func (e *evolution) parents(wheel rouletteWheel, own *rand.Rand, child int64) (donor, receiver int) {
	if e.Improved {
		return wheel.spin(own), wheel.spin(own)
	}
	shared := rand.New(rand.NewPCG(e.incumbent.Run.Seed, ^e.stream(child/2)))
	pair := [2]int{wheel.spin(shared), wheel.spin(shared)}
	return pair[child%2], pair[1-child%2]
}

// stream numbers the children of all generations.
func (e *evolution) stream(child int64) uint64 { return uint64(e.generation*int64(e.PopSize) + child) }

// breed makes a generation on all threads. It lacks the children that could not be completed.
func (e *evolution) breed(ctx context.Context, by model.FoundBy, makeChild func(*breeder, int64) bool) []*chromosome {
	children := make([]*chromosome, e.PopSize)
	var next atomic.Int64
	var wg sync.WaitGroup
	for _, b := range e.breeders {
		wg.Go(func() {
			for ctx.Err() == nil {
				k := next.Add(1) - 1
				if k >= int64(len(children)) {
					return
				}
				b.rng = rand.New(rand.NewPCG(e.incumbent.Run.Seed, e.stream(k)))
				b.Clear()
				if makeChild(b, k) {
					children[k] = newChromosome(b.Plan())
				}
			}
		})
	}
	wg.Wait()
	e.generation++
	children = slices.DeleteFunc(children, func(c *chromosome) bool { return c == nil })
	if len(children) > 0 {
		e.incumbent.Update(by, slices.MinFunc(children, byObjective).genes)
	}
	return children
}

// rouletteWheel is roulette selection on 1/fitness (equation 4.37), as running totals.
type rouletteWheel []float64

func newRouletteWheel(population []*chromosome) rouletteWheel {
	w, total := make(rouletteWheel, len(population)), 0.0
	for k, c := range population {
		total += 1 / float64(len(c.genes))
		w[k] = total
	}
	return w
}

func (w rouletteWheel) spin(rng *rand.Rand) int {
	k, _ := slices.BinarySearch(w, rng.Float64()*w[len(w)-1])
	return k
}
