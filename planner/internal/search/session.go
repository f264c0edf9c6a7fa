package search

import (
	"math"
	"sync"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// nearChargers are the chargers least out of the way between two places, each as its
// index plus one. Unused entries are -1.
type nearChargers [4]int16

// detours is what a bus can gain by leaving the direct way between two places.
type detours struct {
	chargers    nearChargers
	leastEnergy int32 // of any way, without charging
}

// detourRow holds the detours from one place to each, once they are needed.
type detourRow struct {
	once sync.Once
	to   []detours
}

func (t *searchData) detoursFor(c class, i, j int) *detours {
	from, to := t.Ends(c.depot, i, j)
	row := &t.detours[c.vehicle][from]
	row.once.Do(func() {
		for to := range t.Places {
			row.to = append(row.to, t.findDetours(c.vehicle, from, to))
		}
	})
	return &row.to[to]
}

func (t *searchData) findDetours(vehicle, from, to int) detours {
	d := detours{nearChargers{-1, -1, -1, -1}, int32(t.LeastEnergy(vehicle, from, to))}
	near := &d.chargers
	v := &t.Vehicles[vehicle]
	var lengths [len(near)]model.Metres
	for k := range min(len(t.Chargers), math.MaxInt16-1) {
		if v.Rates[k] == nil {
			continue
		}
		name, length := int16(k+1), v.DeadheadVia(from, t.Chargers[k].Place, to).Length
		if (t.ByCost() || t.EndsFull) && t.AtDepot(t.Chargers[k].Place) {
			length = min(length, v.Deadhead(from, to).Length) // the bus may go there anyway
		}
		for rank := range near {
			if near[rank] < 0 || length < lengths[rank] {
				near[rank], name, lengths[rank], length = name, near[rank], length, lengths[rank]
			}
			if name < 0 {
				break
			}
		}
	}
	return d
}

// shortcut is the way through a gap, without a session, that takes less energy than the
// default one, if there is such a way.
func (s *state) shortcut(o *gapContext, d *detours, direct model.WattHours) (g gap, ok bool) {
	if model.WattHours(d.leastEnergy) >= direct {
		return g, false
	}
	via := s.LeastEnergyVia(o.depot, o.vehicle, o.i, o.j)
	if via == none {
		return g, false
	}
	g = s.passingGap(o.class, o.i, via, o.j)
	return g, g.there.Net() < direct
}

// gapContext is a gap to be filled: between which trips it lies, the level at which the bus
// enters it, and the level at which it needs to leave.
type gapContext struct {
	class
	i, j        int
	level, need model.WattHours
	penalty     float64
	first       int // the block's first trip
}

// shortfall is the shortfall that is left with this gap.
func (o *gapContext) shortfall(g *gap, usable model.WattHours) model.WattHours {
	h := prefix{level: o.level}
	h.pass(g, usable)
	return h.short + max(o.need-h.level, 0)
}

// chooseSession chooses the best way through a gap, using plug time that is free. g is the direct
// gap on entry. The session chosen is reserved.
func (s *state) chooseSession(o *gapContext, g *gap) {
	usable := s.Vehicles[o.vehicle].Usable
	lack := g.there.Needs(o.need, usable) - o.level
	if lack <= 0 || o.i == none && o.j == none {
		return
	}
	best, direct := g.cost+o.penalty*float64(lack), g.there.Net()
	detours := s.detoursFor(o.class, o.i, o.j)
	if option, ok := s.shortcut(o, detours, direct); ok {
		if value := option.cost + o.penalty*float64(o.shortfall(&option, usable)); value < best {
			best, *g = value, option
		}
	}
	for _, name := range &detours.chargers {
		if name < 0 {
			break
		}
		option := s.chargingGap(o.class, o.i, int(name-1), o.j)
		if option.cost >= best && !s.ByCost() && !s.EndsFull {
			break // the others are further out of the way
		}
		if option.cost >= best {
			continue
		}
		if !s.worthVisiting(&option, direct, o.i, o.j) {
			continue
		}
		stay, ok := s.stayFor(o, int(option.charger))
		target := option.back.Needs(o.need, usable)
		if o.j != none && s.chance(fullChargeProbability) {
			target = usable
		}
		if !ok || !s.placeSession(o, &option, stay, target) {
			continue
		}
		if value := option.cost + o.penalty*float64(o.shortfall(&option, usable)); value < best {
			best, *g = value, option
		}
	}
	s.reserve(g)
}

// worthVisiting rules out charging on a pull-out or pull-in at a charger that is no nearer to
// the trip than the depot is.
func (t *searchData) worthVisiting(option *gap, direct model.WattHours, i, j int) bool {
	return (i != none || option.back.Net() < direct) && (j != none || t.EndsFull || option.there.Net() < direct)
}

// stayFor is the stay at a charger in a gap. That of the night ends with the block's next pull-out.
func (t *searchData) stayFor(o *gapContext, charger int) (core.Stay, bool) {
	stay, ok := t.Stay(o.depot, o.i, charger, o.j)
	if ok && o.j == none && t.EndsFull {
		from, to := t.Ends(o.depot, none, o.first)
		pullOut := t.Trips[o.first].Start - t.Vehicles[o.vehicle].Deadhead(from, to).Time
		stay.End = max(min(stay.End, pullOut+core.LongestBlock), stay.Start)
		stay.Longest = stay.End - stay.Start
	}
	return stay, ok
}

// placeSession gives a detour the free plug time that brings the battery nearest to a target.
func (s *state) placeSession(o *gapContext, g *gap, stay core.Stay, target model.WattHours) bool {
	shortest := s.ShortestSession()
	if stay.Longest < shortest {
		return false
	}
	charger := int(g.charger)
	rates, plugs := s.Vehicles[o.vehicle].Rates[charger], len(s.reservations[charger])
	level := g.there.Left(o.level, s.Vehicles[o.vehicle].Usable)
	if o.j == none && s.EndsFull && s.chance(longNightProbability) {
		level = 0
	}
	g.gain = 0
	plug := 0
	if plugs > 1 {
		plug = s.below(plugs)
	}
	for range min(plugs, s.plugsToTry()) {
		plug++
		if plug == plugs {
			plug = 0
		}
		want := min(max(rates[plug].TimeTo(level, target), shortest), stay.Longest)
		w := s.free(charger, plug, stay.Window, want, s.leavesDepot(o.i))
		held := min(w.End-w.Start, want)
		if held < shortest {
			continue
		}
		if gain := rates[plug].Gain(level, held); gain > g.gain {
			g.gain, g.plug = gain, s.plugName(charger, plug)
			s.setWindow(g, o.class, o.i, o.j, s.align(o, w, stay.Window, held))
		}
		if held == want && (held < stay.Longest || rates[plug] == rates[0]) {
			break
		}
	}
	return g.gain > 0
}

// leavesDepot tells whether the gap after a trip begins at a depot where the bus had better stay
// for as long as it can.
func (t *searchData) leavesDepot(i int) bool {
	return i == none || t.ByCost() && t.AtDepot(t.Trips[i].To)
}

// align puts a session at one end of a free stretch, next to another session where it
// can, so that the rest stays in one piece.
func (s *state) align(o *gapContext, free, stay model.Window, held model.Seconds) model.Window {
	late := free.Start == stay.Start && free.End < stay.End
	if s.leavesDepot(o.i) || o.j == none {
		late = o.j != none
	} else if free.Start > stay.Start && free.End < stay.End {
		late = s.next()&1 == 0
	}
	if late {
		return model.Window{Start: free.End - held, End: free.End}
	}
	return model.Window{Start: free.Start, End: free.Start + held}
}

func (s *state) plugsToTry() int {
	if s.dp.exhaustive {
		return math.MaxInt
	}
	return plugsTried
}
