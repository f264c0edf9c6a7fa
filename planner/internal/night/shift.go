package night

import (
	"context"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

const (
	// largestDraft is the number of slots up to which a program solves in a few seconds.
	largestDraft = 30_000
	// rounds limits the tries at turning a program's solution into sessions.
	rounds = 6
	// roundingTime is the charging that a bus may lose because sessions start on whole seconds.
	roundingTime model.Seconds = 2
)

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
	err = f.reschedule(ctx, solver, f.Tariff, wishes, base, func(s schedule, _ float64) bool {
		for i, b := range f.buses {
			if b.level(s[i]) < wishes[i].goal {
				return false
			}
		}
		// At the same cost the new schedule has the lower peaks.
		if c := f.cost(s); c <= cost+1e-6*math.Abs(cost) {
			best, cost, moved = s, c, true
		}
		return true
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
	err = f.reschedule(ctx, solver, nil, wishes, base, func(candidate schedule, unavoidable float64) bool {
		// A gain of under 1% is not worth the further sessions that come with it.
		if float64(f.missing(candidate)) < 0.99*float64(f.missing(best)) {
			best = candidate
		}
		return f.missing(best) == 0 || unavoidable > noEnergy
	})
	return best, err
}

// reschedule solves the program over spans, makes sessions of the result, and solves again for
// the energy of those. A bus that comes out short asks for more in the next round, and in the
// end keeps its sessions in base. Each valid schedule is offered, with the kWh that even the spans
// could not deliver, until one is accepted.
func (f *fleet) reschedule(ctx context.Context, solver *lp.Solver, tariff *model.Tariff, wishes []wish, base schedule,
	accept func(s schedule, unavoidable float64) bool,
) error {
	grain := model.Seconds(1)
	for _, coarser := range []model.Seconds{5 * model.Minute, 15 * model.Minute, 30 * model.Minute} {
		if f.spreadOut(tariff, wishes, base, grain).size() > largestDraft {
			grain = coarser
		}
	}
	for i, b := range f.buses {
		wishes[i].dayMargin, wishes[i].endMargin = f.firstMargins(b)
	}
	for round := range rounds {
		var d *draft
		for d == nil || d.chooseChargers() {
			d = f.spreadOut(tariff, wishes, base, grain)
			if err := d.solve(ctx, solver); err != nil {
				return err
			}
		}
		sessions := d.place()
		if err := sessions.solve(ctx, solver); err != nil {
			return err
		}
		s, valid, complete := make(schedule, len(f.buses)), true, true
		for i, b := range f.buses {
			var flat model.WattHours
			s[i], flat = sessions.sessionsOf(b)
			wishes[i].learn(round, flat, wishes[i].goal-b.level(s[i]), b.night != nil)
			valid, complete = valid && flat == 0, complete && b.level(s[i]) >= wishes[i].goal
		}
		if !valid {
			continue
		}
		sites := f.sites(s)
		for i, b := range f.buses {
			if b.night != nil {
				s[i] = f.topUp(sites, b, s[i], wishes[i].goal)
			}
		}
		// Sessions added regardless of price are worth two more rounds to avoid.
		if accept(s, d.short) && (complete || tariff == nil || round >= 2) {
			break
		}
	}
	return nil
}

// firstMargins allow for what is known to be lost: rounding, and a night's connect time.
func (f *fleet) firstMargins(b *bus) (day, end model.WattHours) {
	for _, st := range b.stays {
		var power model.Watts
		for _, c := range st.chargers {
			power = max(power, f.draw(b, c))
		}
		if st == b.night {
			return day, model.WattHours(float64(power) * (roundingTime + f.Rules.ConnectTime + f.Rules.PlugBuffer).Hours())
		}
		day = max(day, model.WattHours(float64(power)*roundingTime.Hours()))
	}
	return day, day
}

// learn changes a wish after a round in which the bus ran flat or ended short by so much.
func (w *wish) learn(round int, flat, short model.WattHours, overnight bool) {
	if !overnight {
		flat = max(flat, short)
	}
	w.dayMargin += flat * 3 / 2
	w.endMargin += max(0, short) * 3 / 2
	if flat > 0 && round >= 1 || round >= rounds-2 {
		w.keepDay, w.dayMargin = true, 0
	}
}

// sessionsOf reads a bus's sessions off a solved draft of sessions, and gives how far it runs flat.
func (d *draft) sessionsOf(b *bus) ([]session, model.WattHours) {
	var own []session
	var aims []model.WattHours
	for k, s := range d.slots[b.index] {
		if s.kind == placed {
			s.power = min(s.power, model.Watts(math.Ceil(1000*s.kWh/length(d.flow(s)).Hours()-1e-3)))
		}
		own, aims = append(own, s.session), append(aims, model.WattHours(math.Ceil(1000*d.levels[b.index][k]-0.01)))
	}
	flat, goal := b.settle(own, aims), d.wishes[b.index].goal
	// The program knows a curve only roughly, so aim higher while the replay falls short.
	for range 8 {
		lack := max(flat, goal-b.level(own))
		if lack == 0 {
			break
		}
		for k := range aims {
			if flat > 0 || b.night == nil || own[k].stay == b.night {
				aims[k] += 2 * lack
			}
		}
		flat = b.settle(own, aims)
	}
	return slices.DeleteFunc(own, func(s session) bool { return s.gain == 0 }), flat
}
