package night

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// fleet is a plan's blocks, reduced to their stays.
type fleet struct {
	*model.Problem
	energy       *energy.Day
	buses        []*bus
	reservations []session // Problem.Reserved on the clock, with no two on a plug at once
}

type bus struct {
	model.Block   // up to its pull-in
	index         int
	vehicle       model.Vehicle
	reserve, full model.WattHours
	connect       model.Seconds
	stays         []*stay // in order, the night included
	night         *stay   // nil on a diesel bus, and without Rules.Overnight
	usedLast      use     // after the last stay
	varies        bool    // see energy.Varies
	// keepsTimes holds its sessions by day where they are, since what it uses for heating depends on them.
	keepsTimes bool
}

// use is what a bus uses between two stays.
type use struct {
	net model.WattHours
	dip model.WattHours // how much lower than at the end the level may be on the way, as at the top of a hill
}

type stay struct {
	model.Window
	chargers []int // one by day; at night, all that the bus can use
	used     use   // since the stay before
	// top is the highest level with which the bus may leave. Above it, a descent would be wasted on a full battery.
	top model.WattHours
	// singleSession means that the place has a turn-round, which the bus would have to drive
	// between two sessions.
	singleSession bool
	first, last   int // by day: its sessions among the block's steps
}

type session struct {
	model.Window
	stay          *stay
	charger, plug int // plugs count from 0 here
	power         model.Watts
	gain          model.WattHours // into the battery
}

// schedule has each bus's sessions, in order.
type schedule [][]session

func (s schedule) clone() schedule {
	out := slices.Clone(s)
	for i := range out {
		out[i] = slices.Clone(s[i])
	}
	return out
}

func (s schedule) sessions() (n int) {
	for _, own := range s {
		n += len(own)
	}
	return n
}

// sessionRef names a session in a schedule: the bus, and the position among its sessions.
type sessionRef struct{ bus, k int }

// refs lists all sessions, bus by bus.
func (s schedule) refs() (all []sessionRef) {
	for bus, own := range s {
		for k := range own {
			all = append(all, sessionRef{bus, k})
		}
	}
	return all
}

func (s schedule) at(r sessionRef) *session { return &s[r.bus][r.k] }

// earliestStart is when a session's stay has begun and the bus's session before it is over.
func (s schedule) earliestStart(r sessionRef) model.Seconds {
	if r.k == 0 {
		return s.at(r).stay.Start
	}
	return max(s.at(r).stay.Start, s[r.bus][r.k-1].End)
}

func sortByStart(sessions []session) {
	slices.SortFunc(sessions, func(a, b session) int { return cmp.Compare(a.Start, b.Start) })
}

func length(w model.Window) model.Seconds { return w.End - w.Start }

// newFleet also gives the plan's daytime sessions. Night sessions that it has are dropped.
func newFleet(p *model.Problem, plan *model.Plan) (*fleet, schedule, error) {
	f, s := &fleet{Problem: p, energy: energy.NewDay(p), reservations: foldReservations(p)},
		make(schedule, len(plan.Blocks))
	for i, block := range plan.Blocks {
		v := slices.IndexFunc(p.Vehicles, func(v model.Vehicle) bool { return v.ID == block.Vehicle })
		pullIn := slices.IndexFunc(block.Steps, func(s model.Step) bool { return s.Kind == model.StepPullIn })
		if v < 0 || pullIn < 0 || block.Steps[0].Kind != model.StepPullOut {
			return nil, nil, fmt.Errorf("block %q lacks a known vehicle type, a pull-out or a pull-in", block.ID)
		}
		block.Steps = block.Steps[:pullIn+1]
		vehicle := p.Vehicles[v]
		b := &bus{
			Block: block, index: i, vehicle: vehicle,
			reserve: vehicle.Reserve(), full: vehicle.Full(), connect: p.Rules.ConnectTime,
			varies: energy.Varies(p, vehicle),
		}
		var err error
		s[i], err = f.findStays(b)
		if err != nil {
			return nil, nil, err
		}
		f.measureUses(b)
		if p.Rules.Overnight && !vehicle.Diesel {
			f.addNight(b)
		}
		f.buses = append(f.buses, b)
	}
	return f, s, nil
}

func (f *fleet) findStays(b *bus) (sessions []session, err error) {
	for k, step := range b.Steps {
		if step.Kind != model.StepCharge {
			continue
		}
		c := slices.IndexFunc(f.Chargers, func(c model.Charger) bool { return c.ID == step.Charger })
		if c < 0 || step.Plug < 1 {
			return nil, fmt.Errorf("block %q uses the unknown plug %d of charger %q", b.ID, step.Plug, step.Charger)
		}
		before, after := b.Steps[k-1], b.Steps[k+1]
		if before.Kind != model.StepCharge {
			b.stays = append(b.stays, &stay{
				Window: model.Window{Start: before.End}, chargers: []int{c},
				singleSession: overnight.HasTurnRound(f.Problem, step.From), first: k,
			})
		}
		st := b.stays[len(b.stays)-1]
		st.last, st.End = k, after.Start
		// The deadhead to the next trip may wait. The pull-in may not, or the night would shrink.
		if after.Kind == model.StepDeadhead && b.Steps[k+2].Kind == model.StepTrip {
			st.End += f.longestDelay(b, k+1)
		}
		sessions = append(sessions, session{
			Window: model.Window{Start: step.Start, End: step.End}, stay: st, charger: c, plug: step.Plug - 1,
			power: step.Power, gain: step.LevelEnd - step.LevelStart,
		})
	}
	return sessions, nil
}

// measureUses sets what a bus uses before each stay and after the last. On hills those figures hold at the
// plan's levels. At others up to each stay's top, the bus uses no more.
func (f *fleet) measureUses(b *bus) {
	var before *stay
	for k := 0; k <= len(b.stays); k++ {
		first, until, level := 0, len(b.Steps), b.full
		if before != nil {
			first, level = before.last+1, b.Steps[before.last].LevelEnd
		}
		used, end := &b.usedLast, b.Steps[until-1].LevelEnd
		if k < len(b.stays) {
			until = b.stays[k].first
			used, end = &b.stays[k].used, b.Steps[until].LevelStart
		}
		var drain energy.Drain
		for n := first; n < until; n++ {
			if n > 0 {
				drain = drain.Then(energy.Steady(f.energy.Standing(b.Vehicle, b.Steps[n-1], b.Steps[n])), b.full)
			}
			drain = drain.Then(f.energy.Drive(b.Vehicle, b.Steps[n]).Drain(b.full), b.full)
		}
		*used = use{net: level - end, dip: max(drain.Peak()-(level-end), 0)}
		if before != nil {
			before.top = max(level, b.full-drain.Tail()+drain.Net())
		}
		if k < len(b.stays) {
			before = b.stays[k]
			onTheWay := before.first == 1 || b.Steps[before.last+1].Kind == model.StepPullIn
			b.keepsTimes = b.keepsTimes || f.energy.Meter(b.Vehicle).Conditioned() &&
				(onTheWay || !f.energy.AtDepot(b.Steps[before.first].From))
		}
	}
}

// longestDelay is how long step k, a deadhead from a charger to a trip, may be put off. If the trip
// starts at a depot, that turns time spent there into standing, which costs and which the longest wait limits.
func (f *fleet) longestDelay(b *bus, k int) model.Seconds {
	drive := b.Steps[k]
	slack := b.Steps[k+1].Start - drive.End
	switch {
	case f.IsDepot(drive.From):
		return slack
	case len(f.Terminals) > 0 || f.Rules.ByCost() && f.IsDepot(drive.To):
		return 0 // the plan has counted who stands where
	case f.Rules.MaxWait == 0 || !f.IsDepot(drive.To):
		return slack
	}
	var standing model.Seconds
	for ; k > 0 && b.Steps[k].Kind != model.StepTrip; k-- {
		step := b.Steps[k]
		until := step.Start
		if step.Kind == model.StepCharge {
			until = step.End
		}
		if !f.IsDepot(step.From) {
			standing += until - b.Steps[k-1].End
		}
	}
	return max(0, min(slack, f.Rules.MaxWait-standing))
}

func (f *fleet) addNight(b *bus) {
	serviced, nextPullOut := b.Steps[len(b.Steps)-1].End+f.Rules.DepotService, b.Steps[0].Start+model.FullDay
	b.night = &stay{Window: model.Window{Start: serviced, End: nextPullOut}, used: b.usedLast, top: b.full}
	b.night.chargers = overnight.Chargers(f.Problem, b.Depot, b.vehicle)
	for _, c := range b.night.chargers {
		b.night.singleSession = b.night.singleSession || overnight.HasTurnRound(f.Problem, f.Chargers[c].Place())
	}
	b.stays, b.usedLast = append(b.stays, b.night), use{}
}

// peakDraw is the most that a bus takes from a plug of this charger.
func (f *fleet) peakDraw(b *bus, charger int) model.Watts {
	c := f.Chargers[charger]
	return core.PeakDraw(b.vehicle, min(c.Power, c.MostDraw()))
}

// shortest is the least length of a session in which energy flows for this long.
func (f *fleet) shortest(flow model.Seconds) model.Seconds {
	return max(f.Rules.MinCharge, f.Rules.ConnectTime+flow)
}

func (f *fleet) missing(s schedule) (total model.WattHours) {
	for i, b := range f.buses {
		total += b.full - b.level(s[i])
	}
	return total
}

// after is the level after holding a plug for so long. Rounding up is within the one
// watt-hour that verification forgives, and keeps a sum of sessions from falling short.
func (b *bus) after(level model.WattHours, power model.Watts, held model.Seconds) model.WattHours {
	exact := b.vehicle.LevelAfter(float64(level), float64(power), held-b.connect)
	return min(b.full, model.WattHours(math.Ceil(exact-0.01)))
}

// timeTo is how long a plug must be held to reach a level. It is over a day if a day is too short.
func (b *bus) timeTo(level, target model.WattHours, power model.Watts) model.Seconds {
	enough := func(held int) bool { return b.after(level, power, model.Seconds(held)) >= target }
	return model.Seconds(sort.Search(int(model.FullDay)+1, enough))
}

// level is what the battery holds in the end.
func (b *bus) level(sessions []session) model.WattHours {
	level := b.full - b.usedLast.net
	for _, st := range b.stays {
		level -= st.used.net
	}
	for _, s := range sessions {
		level += s.gain
	}
	return level
}

// byDay is the sessions before the night.
func (b *bus) byDay(sessions []session) []session {
	if i := slices.IndexFunc(sessions, func(s session) bool { return s.stay == b.night }); i >= 0 {
		return sessions[:i:i]
	}
	return sessions
}

// levels is what the battery holds after each session.
func (b *bus) levels(sessions []session) (levels []model.WattHours) {
	level := b.full
	for _, st := range b.stays {
		level -= st.used.net
		for ; len(sessions) > 0 && sessions[0].stay == st; sessions = sessions[1:] {
			level += sessions[0].gain
			levels = append(levels, level)
		}
	}
	return levels
}

// replay drives the block and sets each session's gain, as near to its target level as
// the plug allows. It gives how far the battery falls below the reserve.
func (b *bus) replay(sessions []session, targetLevels []model.WattHours) (deficit model.WattHours) {
	level, k := b.full, 0
	for _, st := range b.stays {
		level -= st.used.net
		deficit = max(deficit, b.reserve-level+st.used.dip)
		for ; k < len(sessions) && sessions[k].stay == st; k++ {
			s := &sessions[k]
			s.gain = max(0, min(targetLevels[k], st.top, b.after(level, s.power, length(s.Window)))-level)
			level += s.gain
		}
	}
	return max(deficit, b.reserve-(level-b.usedLast.net-b.usedLast.dip))
}
