package stress

import (
	"math"
	"slices"
	"sort"

	"github.com/turnus-planner/turnus/model"
)

// site is the chargers on one grid connection. Buses are served in the order in which they come.
type site struct {
	sessions  []session // that may still hold a plug
	lastStart model.Seconds
}

type session struct {
	bus, charger int
	power        model.Watts
	end          model.Seconds
}

// charge serves the session that a bus has come to.
func (d *day) charge(b *bus) {
	s, came := &b.steps[b.next], b.now
	b.next++
	target, at := min(b.vehicle.Reserve()+s.target, b.full), &d.sites[d.kindOfDay.sites[s.charger]]
	start := came
	if !d.out[s.charger] {
		start = min(d.firstFree(at, b, s), max(s.leaveBy, came))
	}
	b.stand(s, start)
	b.now = start
	if !d.out[s.charger] && start < s.leaveBy && b.level < target {
		b.now, b.level = d.hold(b, s, start, target)
		at.sessions, at.lastStart = append(at.sessions, session{b.number, s.charger, s.Power, b.now}), start
	}
	d.tally.session(s.charger, start-came, max(target-b.level, 0))
}

// firstFree is when a bus can have a plug and its power, once those that came before it have theirs.
func (d *day) firstFree(at *site, b *bus, s *step) model.Seconds {
	c, buffer, start := &d.Problem.Chargers[s.charger], d.Problem.Rules.PlugBuffer, b.now
	// A bus that plugs in again takes over its own plug.
	at.sessions = slices.DeleteFunc(at.sessions, func(other session) bool {
		return other.end+buffer <= b.now || other.bus == b.number && other.charger == s.charger
	})
	if at.sessions != nil {
		start = max(start, at.lastStart)
	}
	for {
		plugs, own, all, change := 0, s.Power, s.Power, model.Seconds(math.MaxInt64)
		for _, other := range at.sessions {
			if other.end > start {
				all, change = all+other.power, min(change, other.end)
			}
			if other.charger == s.charger && other.end+buffer > start {
				plugs, change = plugs+1, min(change, other.end+buffer)
			}
			if other.charger == s.charger && other.end > start {
				own += other.power
			}
		}
		fits := plugs < c.Plugs && (c.Grid == 0 || own <= c.Grid) && (c.SiteGrid == 0 || all <= c.SiteGrid)
		if fits || change == math.MaxInt64 {
			return start
		}
		start = change
	}
}

// roundingWh is what a plan may count on beyond the exact gain of a session.
const roundingWh = 2

// hold gives the end of a session and the level then.
func (d *day) hold(b *bus, s *step, start model.Seconds, target model.WattHours) (model.Seconds, model.WattHours) {
	v, connect := &b.vehicle, d.Problem.Rules.ConnectTime
	from := float64(max(b.level, 0))
	after := func(end model.Seconds) model.WattHours {
		return b.level + model.WattHours(v.LevelAfter(from, float64(s.Power), end-start-connect)-from+1e-6)
	}
	if most := after(s.leaveBy); most+roundingWh < target {
		return s.leaveBy, most
	}
	// Most sessions need just the planned time, which one look settles.
	enough := func(end model.Seconds) bool { return after(end)+roundingWh >= target }
	if planned := start + s.End - s.Start; planned <= s.leaveBy && enough(planned) && !enough(planned-model.Minute) {
		return planned, target
	}
	return start + model.Seconds(sort.Search(int(s.leaveBy-start), func(held int) bool {
		return enough(start + model.Seconds(held))
	})), target
}
