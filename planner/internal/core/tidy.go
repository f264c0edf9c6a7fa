package core

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Tidy returns a copy of a schedule as an operator would want it: blocks in order of
// departure, no session that a block can do without, none held after the battery is
// full, and every session on a definite plug.
func (in *Instance) Tidy(s Schedule) Schedule {
	s = slices.DeleteFunc(s.Clone(), func(b Block) bool { return len(b.Trips) == 0 })
	slices.SortFunc(s, func(a, b Block) int { return cmp.Compare(a.Trips[0], b.Trips[0]) })
	in.TidyCharging(s)
	return s
}

// TidyCharging does the part of Tidy that concerns sessions, in place.
func (in *Instance) TidyCharging(s Schedule) {
	// Where terminals have limits, any change may crowd one. Only the search keeps count of that.
	for k := 0; k < len(s) && len(in.Problem.Terminals) == 0; k++ {
		in.dropNeedlessSessions(&s[k])
		if b := &s[k]; in.Vehicles[b.Vehicle].Meter == nil {
			in.trimSessions(b)
		} else {
			in.trimSessionsIfNoWorse(b)
		}
	}
	in.assignPlugs(s)
}

// WorthPassing is the least distance that a stopover must save to be passed for that alone.
// Smaller savings come of rounding, and of platforms that count as one place.
const WorthPassing model.Metres = 500

// dropNeedlessSessions removes sessions, shortest first, that add no needed energy. The bus
// still passes their place where the direct way is longer or takes energy that it lacks.
func (in *Instance) dropNeedlessSessions(b *Block) {
	var gaps []int
	for k, s := range b.Sessions {
		if s.Charger != None || s.Via != None {
			gaps = append(gaps, k)
		}
	}
	if gaps == nil {
		return
	}
	held := func(k int) model.Seconds { return b.Sessions[k].End - b.Sessions[k].Start }
	slices.SortStableFunc(gaps, func(x, y int) int { return cmp.Compare(held(x), held(y)) })
	length, short := in.Replay(b)
	overtime := in.Overtime(b)
	replace := func(k int, with Session) bool {
		was := b.Sessions[k]
		b.Sessions[k] = with
		if l, s := in.Replay(b); (l < length+WorthPassing || in.ByCost()) && s <= short && in.Overtime(b) <= overtime {
			length, short = l, s
			return true
		}
		b.Sessions[k] = was
		return false
	}
	for _, k := range gaps {
		passing := NoSession()
		_, passing.Via, _ = in.GapPlaces(b, k)
		if !replace(k, NoSession()) && b.Sessions[k].Charger != None && !in.isNight(b, k) {
			replace(k, passing)
		}
	}
}

// trimSessionsIfNoWorse is for a bus whose energy depends on when it drives and stands.
func (in *Instance) trimSessionsIfNoWorse(b *Block) {
	was := slices.Clone(b.Sessions)
	_, before := in.Replay(b)
	in.trimSessions(b)
	if _, after := in.Replay(b); after > before {
		b.Sessions = was
	}
}

// trimSessions frees the plug once the battery is full, or on the way home once it holds enough
// to get there.
func (in *Instance) trimSessions(b *Block) {
	v := &in.Vehicles[b.Vehicle]
	level := v.Usable
	for k := range b.Sessions {
		s := &b.Sessions[k]
		there, back := in.GapDrains(b, k)
		level = there.Left(level, v.Usable)
		if s.Charger != None {
			rate, target := in.Rate(b.Vehicle, *s), v.Usable
			if k == len(b.Trips) {
				target = back.Needs(in.HomeLevel(b.Vehicle), v.Usable)
			}
			held := min(s.End-s.Start, max(rate.TimeTo(level, target), in.ShortestSession()))
			if k == 0 {
				s.Start = s.End - held
			}
			s.End = s.Start + held
			_, back = in.GapDrains(b, k)
			level = back.Left(rate.After(level, held), v.Usable)
		}
		if k < len(b.Trips) {
			level = v.TripDrain(b.Trips[k]).Left(level, v.Usable)
		}
	}
}

// assignPlugs puts the sessions of each charger at which some name no plug on the lowest
// free one. Taken in order of their start, sessions within 24 hours need no more plugs than ever
// overlap. Others may name none only if there is a plug for every bus, so if they would need
// more, each bus gets its own.
func (in *Instance) assignPlugs(s Schedule) {
	type use struct {
		*Session
		bus int
	}
	at := make([][]use, len(in.Chargers))
	for n, b := range s {
		for k := range b.Sessions {
			if c := b.Sessions[k].Charger; c != None {
				at[c] = append(at[c], use{&b.Sessions[k], n})
			}
		}
	}
	for c, uses := range at {
		if !slices.ContainsFunc(uses, func(u use) bool { return u.Plug == None }) {
			continue
		}
		slices.SortStableFunc(uses, func(a, b use) int { return cmp.Compare(a.Start, b.Start) })
		var plugs [][]model.Window
		for _, u := range uses {
			held := model.Window{Start: u.Start, End: u.End + in.Rules.PlugBuffer}
			u.Plug = slices.IndexFunc(plugs, func(taken []model.Window) bool {
				return taken[len(taken)-1].End <= held.Start && (held.End <= taken[0].Start+model.FullDay ||
					!slices.ContainsFunc(taken, func(w model.Window) bool { return MeetOnClock(w, held) }))
			})
			if u.Plug == None {
				u.Plug, plugs = len(plugs), append(plugs, nil)
			}
			plugs[u.Plug] = append(plugs[u.Plug], held)
		}
		if len(plugs) > len(in.Chargers[c].Plugs) {
			for _, u := range uses {
				u.Plug = u.bus % len(in.Chargers[c].Plugs)
			}
		}
	}
}
