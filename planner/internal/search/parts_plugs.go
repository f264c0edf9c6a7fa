package search

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// partSession is a session with the part that its bus is in.
type partSession struct {
	*core.Session
	part int
}

// sharePlugs divides each plug's day among the parts, and gives the shares by part, charger and plug. A part has
// the time of its own sessions, and the free time on one side of each. An uncontended charger is not divided.
func (s *state) sharePlugs(whole core.Schedule, parts []*part) [][][]core.Clock {
	sessions := make([][]partSession, len(s.Chargers))
	shares := make([][][]core.Clock, len(parts))
	for k, p := range parts {
		shares[k] = make([][]core.Clock, len(s.Chargers))
		for _, n := range p.buses {
			for g := range whole[n].Sessions {
				if session := &whole[n].Sessions[g]; session.Charger != none {
					sessions[session.Charger] = append(sessions[session.Charger], partSession{session, k})
				}
			}
		}
	}
	for c, charger := range s.Chargers {
		if s.uncontended[c] {
			continue
		}
		slices.SortStableFunc(sessions[c],
			func(a, b partSession) int { return cmp.Compare(a.Start.OnClock(), b.Start.OnClock()) })
		if plugs := len(charger.Plugs); plugs > 1 && !charger.Reserved && charger.Plugs[0] == charger.Plugs[plugs-1] {
			s.groupByPart(sessions[c], plugs)
		}
		byPlug := make([][]partSession, len(charger.Plugs))
		for _, session := range sessions[c] {
			byPlug[session.Plug] = append(byPlug[session.Plug], session)
		}
		for k := range parts {
			shares[k][c] = make([]core.Clock, len(charger.Plugs))
		}
		for plug, day := range byPlug {
			for k, windows := range s.shareDay(day, plug%len(parts), len(parts)) {
				shares[k][c][plug] = core.NewClock(windows)
			}
		}
	}
	return shares
}

// shareDay divides one plug's day. Without sessions, it goes to idle.
func (s *state) shareDay(day []partSession, idle, parts int) [][]model.Window {
	windows, toNext := make([][]model.Window, parts), s.next()&1 == 0
	if !slices.ContainsFunc(day, func(other partSession) bool { return other.part != day[0].part }) {
		if len(day) > 0 {
			idle = day[0].part
		}
		windows[idle] = []model.Window{{End: model.FullDay}}
		return windows
	}
	for k, session := range day {
		next, w := day[(k+1)%len(day)], session.Window
		between := model.Window{Start: w.End, End: w.End + (next.Start - w.End).OnClock()}
		owner := session.part
		switch {
		case next.part == owner:
		case toNext:
			owner, between.Start = next.part, between.Start+s.buffer
		default:
			between.End -= s.buffer
		}
		windows[session.part] = append(windows[session.part], w)
		windows[owner] = append(windows[owner], between)
	}
	return windows
}

// groupByPart moves sessions, which are in order, among like plugs so that a plug serves one part where it can.
// That leaves the free time in long pieces.
func (s *state) groupByPart(sessions []partSession, plugs int) {
	type plugUse struct {
		model.Window // from its first session to the end of its last
		part         int
	}
	uses, chosen := slices.Repeat([]plugUse{{part: none}}, plugs), make([]int, len(sessions))
	for k, session := range sessions {
		start := session.Start.OnClock()
		end := start + session.End - session.Start + s.buffer
		best, bestRank := none, 0
		for plug, u := range uses {
			rank := 2 // unused
			switch {
			case u.part == none:
			case u.End > start || end > u.Start+model.FullDay:
				continue
			case u.part == session.part:
				rank = 3
			default:
				rank = 1
			}
			if rank > bestRank {
				best, bestRank = plug, rank
			}
		}
		if best == none {
			return // sessions round midnight only fit as they are
		}
		if uses[best].part == none {
			uses[best].Start = start
		}
		chosen[k], uses[best].End, uses[best].part = best, end, session.part
	}
	for k, session := range sessions {
		session.Plug = chosen[k]
	}
}

// keepPlugs cuts an instance's chargers down to a share. It gives for each charger the plugs that are left.
func keepPlugs(in *core.Instance, share [][]core.Clock) (kept [][]int) {
	in.Chargers, kept = slices.Clone(in.Chargers), make([][]int, len(in.Chargers))
	for v := range in.Vehicles {
		in.Vehicles[v].Rates = slices.Clone(in.Vehicles[v].Rates)
	}
	for c, was := range in.Chargers {
		if share[c] == nil {
			continue
		}
		charger := &in.Chargers[c]
		charger.Plugs, charger.Unavailable, charger.Reserved = nil, nil, true
		for plug, own := range share[c] {
			// One stays in any case, so that all parts agree on which chargers there are.
			if len(own) > 0 || plug == len(was.Plugs)-1 && kept[c] == nil {
				kept[c], charger.Plugs = append(kept[c], plug), append(charger.Plugs, was.Plugs[plug])
				charger.Unavailable = append(charger.Unavailable,
					core.NewClock(slices.Concat(was.Unavailable[plug], own.Complement())))
			}
		}
		for v := range in.Vehicles {
			if all := in.Vehicles[v].Rates[c]; all != nil {
				in.Vehicles[v].Rates[c] = nil
				for _, plug := range kept[c] {
					in.Vehicles[v].Rates[c] = append(in.Vehicles[v].Rates[c], all[plug])
				}
			}
		}
	}
	return kept
}
