package night

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/turnus-planner/turnus/model"
)

// listSchedule adds night sessions by list scheduling: each bus in turn takes the plug that fills
// it soonest. The order of arrival is tried first, and up to reorderings others if energy is missing.
func (f *fleet) listSchedule(ctx context.Context, day schedule, reorderings int) schedule {
	var order []*bus
	for _, b := range f.buses {
		if b.night != nil && b.night.chargers != nil {
			order = append(order, b)
		}
	}
	var best schedule
	try := func(rank func(*bus) model.Seconds) schedule {
		slices.SortStableFunc(order, func(a, b *bus) int { return cmp.Compare(rank(a), rank(b)) })
		s := day.clone()
		calendars := f.calendars(s)
		for _, b := range order {
			s[b.index] = f.topUp(calendars, b, s[b.index], b.full)
		}
		if best == nil || cmp.Or(cmp.Compare(f.missing(s), f.missing(best)), s.sessions()-best.sessions()) < 0 {
			best = s
		}
		return s
	}
	try(func(b *bus) model.Seconds { return b.night.Start })
	urgency := make([]model.Seconds, len(f.buses))
	short := func(b *bus) bool { return b.level(best[b.index]) < b.full }
	for round := 0; round < reorderings && slices.ContainsFunc(order, short) && ctx.Err() == nil; round++ {
		s := try(func(b *bus) model.Seconds { return b.night.End - urgency[b.index] })
		for _, b := range order {
			if b.level(s[b.index]) < b.full {
				urgency[b.index] += priorityStep
			}
		}
	}
	return best
}

// topUp books night sessions for a bus, beside those it has, until it reaches a level or
// nothing is free.
func (f *fleet) topUp(calendars []*plugCalendar, b *bus, own []session, goal model.WattHours) []session {
	for b.level(own) < goal && !(b.night.singleSession && len(b.byDay(own)) < len(own)) {
		s, latest := f.bestSession(calendars, b, own, goal)
		if s.gain == 0 {
			break
		}
		with := func(end model.Seconds) []session {
			s.End = end
			more := append(slices.Clone(own), s)
			sortByStart(more)
			targetLevels := b.levels(more)
			for k := len(b.byDay(more)); k < len(more); k++ {
				targetLevels[k] = goal
			}
			b.replay(more, targetLevels)
			return more
		}
		// On a curve, a session that comes before others leaves them less to add, so its length
		// is found by replaying them all.
		earliest := s.Start + f.shortest(model.Minute)
		more := with(earliest + model.Seconds(sort.Search(int(latest-earliest), func(extra int) bool {
			return b.level(with(earliest+model.Seconds(extra))) >= goal
		})))
		if b.level(more) <= b.level(own) {
			break
		}
		calendars[s.charger].book(b.index, s)
		own = more
	}
	return slices.DeleteFunc(own, func(s session) bool { return s.stay == b.night && s.gain == 0 })
}

// bestSession is the free session that adds the most, up to the goal, and of those the one
// that ends first. Its gain is 0 if there is none. latest is when its plug stops being free.
func (f *fleet) bestSession(
	calendars []*plugCalendar, b *bus, own []session, goal model.WattHours,
) (best session, latest model.Seconds) {
	level := b.level(own)
	for _, c := range b.night.chargers {
		calendar := calendars[c]
		for _, power := range calendar.powers(b.night.Window, f.peakDraw(b, c)) {
			usable := calendar.usable(b.night.Window, power)
			for _, s := range own {
				usable = without(usable, s.Window)
			}
			need := max(b.timeTo(level, goal, power), f.shortest(model.Minute))
			for plug := range calendar.plugsToTry() {
				for _, w := range calendar.free(plug, b.index, usable) {
					free := w.End
					w.End = min(w.End, w.Start+need)
					if length(w) < f.shortest(model.Minute) {
						continue
					}
					gain := min(goal, b.after(level, power, length(w))) - level
					if gain > best.gain || gain == best.gain && w.End < best.End {
						best, latest = session{w, b.night, c, plug, power, gain}, free
					}
				}
			}
		}
	}
	return best, latest
}

// onArrival starts each session as early as its stay and the other sessions allow.
func (f *fleet) onArrival(s schedule) schedule {
	s = s.clone()
	calendars := f.calendars(s)
	order := s.refs()
	slices.SortStableFunc(order, func(a, b sessionRef) int { return cmp.Compare(s.at(a).Start, s.at(b).Start) })
	for _, ref := range order {
		bus, this := ref.bus, s.at(ref)
		if f.buses[bus].keepsTimes {
			continue
		}
		calendar, held := calendars[this.charger], length(this.Window)
		within := model.Window{Start: s.earliestStart(ref), End: this.End}
		calendar.cancel(bus, *this)
		usable := calendar.usable(within, this.power)
		for plug := range calendar.plugsToTry() {
			for _, w := range calendar.free(plug, bus, usable) {
				if w.Start < this.Start && length(w) >= held {
					this.Window, this.plug = model.Window{Start: w.Start, End: w.Start + held}, plug
				}
			}
		}
		calendar.book(bus, *this)
	}
	return s
}
