// Package design chooses buses, batteries, chargers and grid connections at the least yearly cost, together with
// their blocks. A Space of designs goes in. Out come the cheapest and its alternatives, each with a verified
// plan, a bound on the cost, and a roadmap that gets there year by year.
package design

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// Find searches the space. The options' time limit or iterations are for all of it. improved is told of each
// cheaper design. If ctx ends, the best so far is given.
func Find(
	ctx context.Context, space *Space, o planner.Options, improved func(buses, least int, cost float64),
) (*model.Design, error) {
	began, limit := time.Now(), o.TimeLimit
	share := func(part float64) time.Duration { return time.Duration(part * float64(limit)) }
	o.Progress, o.Threads = nil, cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	s := &search{Space: space, options: o, all: space.everyChoice(mostEnumerated)}
	if o.Iterations > 0 {
		s.options.Threads = 1 // so that a seed repeats it
	}
	s.improved = func(c *candidate) { improved(c.buses, s.least, c.cost) }
	if err := s.planFirst(ctx, share(firstPlanShare)); err != nil {
		return nil, err
	}
	searching, cancel := context.WithCancel(ctx)
	if limit > 0 {
		until := began.Add(share(1 - finishShare - 2*finishOthersShare))
		s.budget = time.Duration(o.Threads) * time.Until(until)
		searching, cancel = context.WithDeadline(ctx, until)
	}
	defer cancel()
	s.run(searching)
	d := &model.Design{Tried: s.tries + 1, ChargersOut: s.ChargersOut, Stopped: model.StopFinished}
	switch {
	case s.cheapest() == nil:
		return nil, &model.NoPlanError{
			Reason: "no design was found that works with each of those chargers out of service"}
	case searching.Err() != nil:
		d.Stopped = model.StopTimeLimit
	case o.Iterations > 0 && s.moves >= o.Iterations:
		d.Stopped = model.StopIterations
	}
	if err := s.finish(ctx, d, share(finishShare), share(finishOthersShare)); err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		d.Stopped = model.StopInterrupted
	}
	d.LowerBound = s.lowerBound()
	if cost := d.Alternatives[0].AnnualCost; d.LowerBound > cost*(1+1e-9) {
		return nil, fmt.Errorf("a design costs %.2f a year, which is below the bound of %.2f", cost, d.LowerBound)
	}
	return d, nil
}

// planFirst solves a generous design. That shows which trips can be run at all, and bounds the fleet.
func (s *search) planFirst(ctx context.Context, limit time.Duration) (err error) {
	c := choice{fleet: len(s.Fleets) - 1, at: make([]equipment, len(s.Sites))}
	var kWh float64
	for _, t := range s.Problem.Trips {
		kWh += s.Fleets[c.fleet].Seasoned[0].TripEnergy(t).KWh()
	}
	o := s.options
	o.Method, o.Gap, o.TimeLimit, o.Iterations = planner.Search, math.Inf(1), limit, (o.Iterations+19)/20
	var plan *model.Plan
	for plenty := 1.0; plan == nil; plenty, o.TimeLimit = 2*plenty, 2*o.TimeLimit {
		for k, site := range s.Sites {
			power, plugs := site.Powers[len(site.Powers)-1], plenty
			if site.AtDepot {
				plugs *= 1 + 1.5*kWh/depotHoursAtNight/power.KW()
			}
			c = s.with(c, k, int(plugs), power)
		}
		p := s.problemOf(c)
		p.Tariff = nil
		plan, err = planner.Solve(ctx, p, o)
		none, isNone := errors.AsType[*model.NoPlanError](err)
		if isNone && (plenty >= 1<<generousDoublings || none.Unserved != nil || ctx.Err() != nil) {
			none.Reason = "even with the largest battery and a charger at every site, " + none.Reason
			return err
		} else if err != nil && !isNone {
			return err
		}
	}
	s.first = &candidate{choice: c, problem: s.problemOf(c), plan: plan}
	s.first.outline, s.least = s.outlineOf(s.first.problem, plan, 0), plan.Bounds.Diesel
	s.replanner = planner.NewReplanner(ctx, s.first.problem, plan)
	return nil
}

// finish hands the best design of each family to the full solver, and ranks them.
func (s *search) finish(ctx context.Context, d *model.Design, forCheapest, forOthers time.Duration) error {
	var done []*candidate
	for k, c := range []*candidate{s.cheapest(), s.bestOf(atDepots), s.bestOf(atTerminals), s.bestOf(fewestBuses)} {
		if c == nil || slices.ContainsFunc(done, func(other *candidate) bool { return other.key() == c.key() }) {
			continue
		}
		o := s.options
		o.Start, o.TimeLimit, o.Iterations = c.plan, forOthers, (o.Iterations+19)/20
		if k == 0 {
			o.TimeLimit = forCheapest
		}
		plan, err := planner.Solve(ctx, c.problem, o)
		if err != nil {
			return err
		}
		buses := 0
		for _, without := range c.without {
			buses = max(buses, len(without.Blocks))
		}
		c = new(*c)
		c.plan, c.outline = plan, s.outlineOf(c.problem, plan, buses)
		done = append(done, c)
	}
	slices.SortStableFunc(done, func(a, b *candidate) int { return cmp.Compare(a.cost, b.cost) })
	kinds := map[*candidate][]model.AlternativeKind{done[0]: {model.Cheapest}}
	for f, kind := range []model.AlternativeKind{atDepots: model.DepotCharging, atTerminals: model.TerminalCharging} {
		if k := slices.IndexFunc(done, func(c *candidate) bool { return s.familyOf(c.choice) == family(f) }); k >= 0 {
			kinds[done[k]] = append(kinds[done[k]], kind)
		} else {
			d.Missing = append(d.Missing, kind)
		}
	}
	fewest := slices.MinFunc(done, func(a, b *candidate) int { return a.buses - b.buses })
	kinds[fewest] = append(kinds[fewest], model.FewestBuses)
	for _, c := range done {
		if kinds[c] != nil {
			d.Alternatives = append(d.Alternatives, model.Alternative{Kinds: kinds[c], Buses: c.buses,
				AnnualCost: c.cost,
				Investment: c.usage.Price(s.Prices).Investment, Equipped: model.Equipped{
					Vehicles: Permit(s.Fleets[c.fleet].Bought, c.problem.Chargers), Problem: c.problem, Plan: c.plan}})
		}
	}
	d.Switches = switches(done[0].outline, s.outlines, s.Prices)
	return nil
}

// lowerBound prices, for each fleet and number of buses, the trips alone and the least power that could run them.
// It is 0 where types are tied to routes or depots, since the first plan's bound on the fleet may then not hold.
func (s *search) lowerBound() float64 {
	p := s.Prices
	perKW := min(p.DepotKW, p.TerminalKW) + p.GridKW
	perKW = perKW*economics.Annuity(p.Interest, p.ChargerYears) + p.GridKWYear
	var existing model.Watts
	for _, c := range economics.Owned(s.Problem, func(string) int { return 0 }).Chargers {
		existing += c.Connection
	}
	least := math.Inf(1)
	for k, fleet := range s.Fleets {
		if slices.ContainsFunc(fleet.Seasoned, func(v model.Vehicle) bool { return v.Routes != nil }) ||
			slices.ContainsFunc(s.Problem.Depots, func(d model.Depot) bool { return d.Vehicles != nil }) {
			return 0
		}
		problem := s.problemOf(choice{fleet: k})
		owned, powerFor := economics.Owned(problem, func(string) int { return 0 }), s.replanner.LeastPower(problem)
		owned.Running = owned.Plus(s.Days, serviceAlone(problem, s.first.plan))
		for buses := s.least; ; buses++ {
			cost := withCheapestBuses(owned, buses, p).Price(p).Annual
			if cost >= least || buses > len(problem.Trips) {
				break
			}
			if power, enough := powerFor(buses); enough {
				least = min(least, cost+perKW*max(power-existing, 0).KW())
			}
		}
	}
	return least
}

// serviceAlone is no more than any plan takes for the trips of this one. Hills are left out: over a block they
// cost no less than they give back, unless a table states the energy of some drives and not of others.
func serviceAlone(p *model.Problem, plan *model.Plan) (r economics.Running) {
	hilly := p.Deadheads.HasHills()
	for _, t := range p.Trips {
		if slices.ContainsFunc(plan.Unserved, func(u model.Unserved) bool { return u.Trip == t.ID }) {
			continue
		}
		kWh := math.Inf(1)
		for _, v := range p.Vehicles {
			kWh = min(kWh, v.TripEnergy(model.Trip{Start: t.Start, End: t.End, Length: t.Length, Energy: t.Energy,
				HasEnergy: t.HasEnergy}).KWh()/(1-v.ChargeLoss))
		}
		r.ServiceKm, r.KWh, r.Hours = r.ServiceKm+t.Length.Km(), r.KWh+kWh, r.Hours+(t.End-t.Start).Hours()
	}
	if hilly && (p.Deadheads.StatesEnergy() || slices.ContainsFunc(p.Trips,
		func(t model.Trip) bool { return t.HasEnergy })) {
		r.KWh = 0
	}
	r.ElectricKm, r.MildKWh = r.ServiceKm, r.KWh/cmp.Or(p.ConsumptionFactor, 1)
	return r
}
