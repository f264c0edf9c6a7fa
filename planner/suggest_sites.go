package planner

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/turnus-planner/turnus/internal/siting"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

const (
	// maxSites is how many chargers, and how many terminals, are tried for each plug.
	maxSites = 8
	// A probe gets this many moves for each trip, or fewer if time is short at this speed.
	probeMoves, probeSpeed = 400, 1e6
)

// site is a problem with one more plug.
type site struct {
	problem *model.Problem
	step    SuggestedPlug
	short   model.WattHours
}

// bestSite finds the plug that leaves the diesel fleet the least short of energy. Each
// round probes the sites that are left and drops the worse half, so the close ones get
// the most time.
func bestSite(ctx context.Context, p *model.Problem, plan *model.Plan, power model.Watts, o Options) site {
	r := &solving{options: o, began: time.Now()}
	ctx, cancel := r.within(ctx, o.TimeLimit)
	defer cancel()
	shared := NewReplanner(ctx, p, plan)
	sites := append(moreAtChargers(p, plan), newAtTerminals(p, plan, power)...)
	const rounds = 3
	for round := range rounds {
		moves := int64(probeMoves*len(p.Trips)) << round
		if o.Iterations > 0 {
			moves = min(moves, o.Iterations/int64(len(sites)))
		} else {
			moves = min(moves, int64(probeSpeed*o.TimeLimit.Seconds()*float64(o.Threads)/rounds/float64(len(sites))))
		}
		probed := slices.Clone(sites)
		threads := make(chan struct{}, o.Threads)
		var running sync.WaitGroup
		for k := range probed {
			threads <- struct{}{}
			running.Go(func() {
				defer func() { <-threads }()
				if ctx.Err() == nil {
					in := core.Compile(probed[k].problem, shared.without)
					diesel, _ := flow.Solve(ctx, in)
					probed[k].short = search.Probe(ctx, in, shared.near, diesel.Blocks, o.Seed, moves)
				}
			})
		}
		running.Wait()
		if ctx.Err() != nil {
			break // an unfinished round ranks nothing
		}
		slices.SortStableFunc(probed, func(a, b site) int { return cmp.Compare(a.short, b.short) })
		sites = probed[:(len(probed)+1)/2]
	}
	return sites[0]
}

func withChargers(p *model.Problem, chargers []model.Charger) *model.Problem {
	changed := *p
	changed.Chargers = chargers
	return &changed
}

// moreAtChargers adds a plug to each of the chargers whose plugs the plan holds the longest.
func moreAtChargers(p *model.Problem, plan *model.Plan) []site {
	held := map[string]model.Seconds{}
	for _, b := range plan.Blocks {
		for _, s := range b.Steps {
			if s.Kind == model.StepCharge && !s.Night {
				held[s.Charger] += s.End - s.Start
			}
		}
	}
	var sites []site
	for k, c := range p.Chargers {
		held[c.ID] /= model.Seconds(c.Plugs)
		chargers := slices.Clone(p.Chargers)
		chargers[k].Plugs++
		sites = append(sites, site{problem: withChargers(p, chargers), step: SuggestedPlug{Charger: c.ID}})
	}
	slices.SortStableFunc(sites, func(a, b site) int { return cmp.Compare(held[b.step.Charger], held[a.step.Charger]) })
	return sites[:min(len(sites), maxSites)]
}

// newAtTerminals puts a charger at each of the terminals without one where the plan's
// buses stand the longest. Platforms of one place count as one terminal.
func newAtTerminals(p *model.Problem, plan *model.Plan, power model.Watts) []site {
	taken := slices.Clone(p.Chargers)
	var sites []site
	for _, t := range siting.Terminals(p, siting.Standing(plan)) {
		served := slices.ContainsFunc(taken, func(c model.Charger) bool {
			d, _ := p.Deadheads.Between(t.ID, c.Place())
			return c.Grid == 0 && c.Power >= power && (c.Place() == t.ID || d.Length == 0)
		})
		if served || len(sites) == maxSites {
			continue
		}
		c := siting.NewCharger(t.Place, taken)
		c.Power, c.Plugs = power, 1
		taken = append(taken, c)
		sites = append(sites, site{problem: withChargers(p, append(slices.Clone(p.Chargers), c)),
			step: SuggestedPlug{Charger: c.ID, New: true}})
	}
	return sites
}
