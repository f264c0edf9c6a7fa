package night

import (
	"context"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// largestDraft is the number of slots up to which a program solves in a few seconds.
const largestDraft = 30_000

// cheapen moves charging to the cheapest times, and leaves every bus as full as base does.
// It also gives the least cost that any charging in these stays could have, or 0 if that was
// not worked out. An error means that nothing could be moved, and the schedule is base.
func (f *fleet) cheapen(ctx context.Context, base schedule) (best schedule, optimum float64, err error) {
	solver, err := lp.Start()
	if err != nil {
		return base, 0, err
	}
	defer solver.Close()
	plain := make([]wish, len(f.buses))
	for i, b := range f.buses {
		plain[i] = wish{goal: b.level(base[i]), charger: anyCharger}
	}
	wishes := slices.Clone(plain)
	for i, b := range f.buses {
		// A bus that cannot be filled has no time to spare.
		wishes[i].keepNight = wishes[i].goal < b.full
	}
	best, cost, moved := base, f.cost(base), false
	err = f.reschedule(ctx, solver, f.Tariff, wishes, base, func(s schedule) {
		if slices.ContainsFunc(f.buses, func(b *bus) bool { return b.level(s[b.index]) < plain[b.index].goal }) {
			return
		}
		// At the same cost the new schedule has the lower peaks.
		if c := f.cost(s); c <= cost+1e-6*math.Abs(cost) {
			best, cost, moved = s, c, true
		}
	})
	if err != nil && !moved {
		return base, 0, err
	}
	return best, f.optimum(ctx, solver, plain), nil
}

// optimum solves the program in which plugs change buses in no time and no curve tapers.
// It gives 0 if the program is too large or is not solved in time.
func (f *fleet) optimum(ctx context.Context, solver *lp.Solver, wishes []wish) float64 {
	d := f.spreadOut(f.Tariff, wishes, nil, 1)
	d.exact = true
	if d.size() > largestDraft || d.solve(ctx, solver) != nil || d.short > 0.01*float64(len(f.buses)) {
		return 0
	}
	cost := 0.0
	for _, own := range d.slots {
		for _, s := range own {
			cost += s.kWh * meanPrice(f.Tariff, s.Window)
		}
	}
	for _, peak := range d.peaks {
		cost += peak * f.Tariff.DemandCharge
	}
	return cost
}

// fillFurther looks for a schedule with less missing than base, by day as well as by night.
func (f *fleet) fillFurther(ctx context.Context, base schedule) (schedule, error) {
	solver, err := lp.Start()
	if err != nil {
		return base, err
	}
	defer solver.Close()
	wishes := make([]wish, len(f.buses))
	for i, b := range f.buses {
		wishes[i] = wish{goal: b.full, charger: anyCharger}
	}
	best := base
	err = f.reschedule(ctx, solver, nil, wishes, base, func(candidate schedule) {
		// A gain of under 1% is not worth the further sessions that come with it.
		if float64(f.missing(candidate)) < 0.99*float64(f.missing(best)) {
			best = candidate
		}
	})
	return best, err
}
