package night

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// placing puts pieces of charging on real plugs.
type placing struct {
	*draft
	sites []*site
}

// place turns a solved draft of spans into a draft of sessions that keep every rule of the
// plugs. Buffers and shortest sessions may cost it some time, and so some energy.
func (d *draft) place() *draft {
	p := placing{&draft{fleet: d.fleet, tariff: d.tariff, slots: make([][]slot, len(d.buses))}, d.sites(nil)}
	for i, own := range d.slots {
		p.wishes = append(p.wishes, wish{goal: d.wishes[i].goal})
		for _, s := range own {
			if s.kind == reserved {
				p.add(d.buses[i], s)
			}
		}
	}
	var tooShort []share
	for c, stretches := range d.stretches() {
		for _, st := range stretches {
			pieces := st.lanes(d.Chargers[c].Plugs)
			// A bus that is plugged in already chooses first, so that it keeps its plug.
			newcomer := func(s share) int { return -min(p.before(s), 0) }
			slices.SortStableFunc(pieces, func(a, b share) int {
				return cmp.Or(cmp.Compare(a.Start-a.day, b.Start-b.day), cmp.Compare(newcomer(a), newcomer(b)))
			})
			for _, s := range pieces {
				if !p.join(s) && !p.fit(s, s.Window) {
					tooShort = append(tooShort, s)
				}
			}
		}
	}
	for _, s := range tooShort {
		p.fit(s, s.stay.Window)
	}
	for _, b := range d.buses {
		p.finish(b)
	}
	p.cutClocks()
	return p.draft
}

func (p placing) add(b *bus, s slot) {
	p.slots[b.index] = append(p.slots[b.index], s)
	p.sites[s.charger].book(b.index, s.session)
}

// before is the index of the bus's session that ends where a piece starts, or -1.
func (p placing) before(s share) int {
	return slices.IndexFunc(p.slots[s.bus.index], func(t slot) bool {
		return t.stay == s.stay && t.charger == s.charger && t.End == s.Start
	})
}

// free is the parts of a window in which a bus may be on a plug.
func (p placing) free(s share, plug int, within model.Window) []model.Window {
	open := openHours(p.Chargers[s.charger], within)
	for _, own := range p.slots[s.bus.index] {
		open = without(open, own.Window)
	}
	return p.sites[s.charger].free(plug, s.bus.index, open)
}

// join lengthens the session before a piece, if that changes neither load nor price, or the
// piece could not stand alone.
func (p placing) join(s share) bool {
	k := p.before(s)
	if k < 0 {
		return false
	}
	old := &p.slots[s.bus.index][k]
	alike := math.Abs(float64(old.power-s.power)) <= 1e-4*float64(s.power) &&
		math.Abs(meanPrice(p.tariff, old.Window)-meanPrice(p.tariff, s.Window)) < 1e-12
	both := model.Window{Start: old.Start, End: s.End}
	if !alike && length(s.Window) >= p.shortest() || !slices.Equal(p.free(s, old.plug, s.Window), []model.Window{s.Window}) ||
		len(openHours(p.Chargers[s.charger], both)) > 1 {
		return false
	}
	site := p.sites[s.charger]
	site.cancel(s.bus.index, old.session)
	old.Window = both
	site.book(s.bus.index, old.session)
	return true
}

// fit makes a session of a piece, as near to its time as a plug is free within a window.
func (p placing) fit(s share, within model.Window) bool {
	want := max(length(s.Window), p.shortest())
	stayOn := -1
	if k := p.before(s); k >= 0 {
		stayOn = p.slots[s.bus.index][k].plug
	}
	best, bestScore := s.slot, model.Seconds(math.MinInt64)
	for plug := range p.sites[s.charger].plugsToTry() {
		for _, w := range p.free(s, plug, within) {
			w.Start = max(w.Start, min(s.Start, w.End-want))
			w.End = min(w.End, w.Start+want)
			score := length(overlap(w, s.Window))
			if length(w) >= p.shortest() && (score > bestScore || score == bestScore && plug == stayOn) {
				best.Window, best.plug, bestScore = w, plug, score
			}
		}
	}
	if bestScore == math.MinInt64 {
		return false
	}
	best.kind = placed
	p.add(s.bus, best)
	return true
}

// finish orders a bus's sessions and sets the most that each may draw. Where the curve tapers,
// energy is not linear in power, so the power is fixed here, as high as the grid allows.
func (p placing) finish(b *bus) {
	own := p.slots[b.index]
	slices.SortFunc(own, func(a, b slot) int { return cmp.Compare(a.Start, b.Start) })
	for k := range own {
		s, site := &own[k], p.sites[own[k].charger]
		if s.kind == reserved {
			continue
		}
		most := p.draw(b, s.charger)
		if !b.tapers(most) {
			s.power = most
			continue
		}
		site.cancel(b.index, s.session)
		s.kind, s.power = reserved, max(0, min(most, site.room(s.Window)))
		site.book(b.index, s.session)
	}
}
