package milp

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// integral is the flow from which an arc counts as taken.
const integral = 1 - 1e-6

// decision is a branch of a dive: an arc that is taken, or once that has failed, is not.
type decision struct {
	column   int
	reversed bool
}

// dive searches depth first through the linear relaxation, deciding the day from its
// morning on. Once the arcs up to a moment are integral, so are the charge levels, and the
// relaxation soon sees a dead end. HiGHS's own search spends long on cuts before it gets
// this far. The program must be loaded, and keeps its bounds.
func (s *search) dive(ctx context.Context, p *program, rng *rand.Rand) error {
	var path []decision
	undo := func(depth int) {
		for _, d := range path[depth:] {
			s.solver.SetColumnBounds(d.column, 0, 1)
		}
		path = path[:depth]
	}
	defer undo(0)
	s.stats.Dives++
	s.perturbCosts(p, rng)
	algorithm := lp.InteriorPointToVertex // new costs leave little of the last basis
	buses, left := s.incumbent.Run.LowerBound, backtracks
	for buses <= s.mostBuses() && !s.over(ctx) {
		s.solver.SetRowBounds(p.fleet, 0, float64(buses))
		r, err := s.solver.Solve(ctx, lp.Options{Relax: true, Algorithm: algorithm})
		algorithm = lp.DualSimplex
		if err != nil || r.Status == lp.Stopped {
			return err
		}
		if r.Status == lp.Optimal {
			s.incumbent.Update(model.FoundByDive, s.fleet.Repair(ctx, p.rounded(r.Values)))
			column := p.branch(r.Values, rng)
			if column == core.None {
				return nil
			}
			path = append(path, decision{column: column})
			s.solver.SetColumnBounds(column, 1, 1)
			continue
		}
		last := len(path) - 1
		for last >= 0 && path[last].reversed {
			last--
		}
		left--
		if last < 0 || left < 0 {
			buses, left = buses+1, backtracks
			continue
		}
		undo(last + 1)
		path[last].reversed = true
		s.solver.SetColumnBounds(path[last].column, 0, 0)
	}
	return nil
}

// perturbCosts adds empty running to the costs, which saves energy for the trips. Random noise
// sends each dive down another branch.
func (s *search) perturbCosts(p *program, rng *rand.Rand) {
	for _, a := range p.arcs {
		km := a.length().Km() + baseKm
		cost := costPerKm * km * (1 - costNoise + 2*costNoise*rng.Float64())
		if a.i == core.None {
			cost++
		}
		s.solver.SetCost(a.column, cost)
	}
}

// branch picks a fractional arc out of the earliest trip that has one, a large one most
// likely. It is core.None if all arcs are integral.
func (p *program) branch(values []float64, rng *rand.Rand) (column int) {
	column, from, best := core.None, 0, 0.0
	for _, a := range p.arcs {
		if column != core.None && a.i != from {
			break
		}
		if x := values[a.column]; x > 1-integral && x < integral {
			score := x * (1 + rng.Float64())
			if score > best {
				column, from, best = a.column, a.i, score
			}
		}
	}
	return column
}

// rounded makes sequences of trips from a fractional solution, by taking the connections
// with the most flow first. They have no charging yet.
func (p *program) rounded(values []float64) (blocks []*events.Block) {
	var used []*arc
	for k := range p.arcs {
		if a := &p.arcs[k]; values[a.column] > 1-integral && a.j != core.None {
			used = append(used, a)
		}
	}
	slices.SortStableFunc(used, func(a, b *arc) int { return cmp.Compare(values[b.column], values[a.column]) })
	trips := len(p.In.Trips)
	next, entered, depot := slices.Repeat([]int{core.None}, trips), make([]bool, trips), make([]int, trips)
	for _, a := range slices.Backward(used) {
		depot[a.j] = a.depot
	}
	for _, a := range used {
		if a.i != core.None && next[a.i] == core.None && !entered[a.j] {
			next[a.i], entered[a.j] = a.j, true
		}
	}
	for _, chain := range core.Chains(next) {
		blocks = append(blocks, &events.Block{Depot: depot[chain[0]], Trips: chain})
	}
	return blocks
}
