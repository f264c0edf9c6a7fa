package night

import (
	"context"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

const (
	// The rounds limit the tries at turning a program's solution into sessions.
	nightRounds, dayRounds = 4, 12
	// roundingTime is the charging that a bus may lose because sessions start on whole seconds.
	roundingTime model.Seconds = 2
)

// rescheduling looks for schedules that fulfil the buses' wishes.
type rescheduling struct {
	*fleet
	solver *lp.Solver
	tariff *model.Tariff
	base   schedule
	offer  func(schedule) // is given each valid schedule
}

// reschedule first moves only the night's charging, which is quick and seldom fails, and then
// the day's as well. Each valid schedule is offered as soon as it is found.
func (f *fleet) reschedule(ctx context.Context, solver *lp.Solver, tariff *model.Tariff, wishes []wish, base schedule, offer func(schedule)) error {
	r := rescheduling{f, solver, tariff, base, offer}
	nightOnly, whole := slices.Clone(wishes), slices.Clone(wishes)
	byDay := false
	for i, b := range f.buses {
		whole[i].dayMargin, whole[i].endMargin = f.firstMargins(b)
		nightOnly[i].keepDay = true
		if b.night != nil {
			nightOnly[i].endMargin = whole[i].endMargin
		}
		byDay = byDay || len(b.byDay(base[i])) > 0
	}
	err := r.rounds(ctx, nightOnly, nightRounds)
	if err == nil && byDay {
		err = r.rounds(ctx, whole, dayRounds)
	}
	if err == nil && tariff != nil && f.onlyRoundingLoses() {
		// The margins cost a little, and are often not needed.
		err = r.rounds(ctx, slices.Clone(wishes), 1)
	}
	return err
}

// onlyRoundingLoses tells whether sessions can do all that the program over spans plans, but
// for starting on whole seconds.
func (f *fleet) onlyRoundingLoses() bool {
	return f.Rules.ConnectTime+f.Rules.PlugBuffer+f.Rules.MinCharge == 0 &&
		!slices.ContainsFunc(f.buses, func(b *bus) bool { return len(b.vehicle.Curve) > 0 })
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

// rounds solves the program over spans, makes sessions of the result, and solves again for the
// energy of those. It goes on while buses lose something on the way.
func (r rescheduling) rounds(ctx context.Context, wishes []wish, most int) error {
	grain := model.Seconds(1)
	for _, coarser := range []model.Seconds{5 * model.Minute, 15 * model.Minute, 30 * model.Minute} {
		if r.spreadOut(r.tariff, wishes, r.base, grain).size() > largestDraft {
			grain = coarser
		}
	}
	fulfilled := 0
	for round := range most {
		var d *draft
		for d == nil || d.chooseChargers() {
			d = r.spreadOut(r.tariff, wishes, r.base, grain)
			if err := d.solve(ctx, r.solver); err != nil {
				return err
			}
		}
		sessions, dropped := d.place()
		if err := sessions.solve(ctx, r.solver); err != nil {
			return err
		}
		for _, s := range dropped {
			wishes[s.bus.index].avoid = append(wishes[s.bus.index].avoid, s.Window)
		}
		// A large program cannot afford many rounds.
		valid, complete := r.conclude(sessions, wishes, round >= most/2 || d.size() > largestDraft/3)
		if complete {
			fulfilled++
		}
		// Without a tariff the wishes are for full batteries, which may well be out of reach.
		if valid && (r.tariff == nil || complete && dropped == nil || fulfilled == 2) {
			break
		}
	}
	return nil
}

// conclude reads the schedule off a solved draft of sessions, and offers it if no bus runs flat.
// A bus that lacks energy asks for more next time. If that has not helped, or it is late in the
// rounds, it keeps its sessions in base.
func (r rescheduling) conclude(d *draft, wishes []wish, late bool) (valid, complete bool) {
	s := make(schedule, len(r.buses))
	valid, complete = true, true
	for i, b := range r.buses {
		var flat model.WattHours
		w := &wishes[i]
		s[i], flat = d.sessionsOf(b)
		short := max(0, w.goal-b.level(s[i]))
		valid, complete = valid && flat == 0, complete && short == 0
		if r.tariff != nil {
			w.endMargin += 2 * short
		}
		if b.night == nil {
			flat = max(flat, short)
		}
		if flat > 0 {
			w.dayMargin, w.flats = w.dayMargin+flat, w.flats+1
			w.keepDay = w.keepDay || w.flats >= 3 || late || r.tariff == nil
		}
		if w.keepDay {
			w.dayMargin = 0
		}
	}
	if !valid {
		return false, false
	}
	sites := r.sites(s)
	for i, b := range r.buses {
		if b.night != nil {
			s[i] = r.topUp(sites, b, s[i], wishes[i].goal)
			if late && b.level(s[i]) < wishes[i].goal {
				wishes[i].keepDay, wishes[i].keepNight = true, true
			}
		}
	}
	r.offer(s)
	return true, complete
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
	for try := range 12 {
		lack := max(flat, goal-b.level(own))
		if lack == 0 {
			break
		}
		for k := range aims {
			if flat > 0 || b.night == nil || own[k].stay == b.night || try >= 6 {
				aims[k] += lack << try
			}
		}
		flat = b.settle(own, aims)
	}
	// Booking no more than is needed leaves the rest to others, and tells the operator what to set.
	for k, level := range b.levels(own) {
		own[k].power = b.leastPower(own[k], level-own[k].gain)
	}
	return slices.DeleteFunc(own, func(s session) bool { return s.gain == 0 }), flat
}
