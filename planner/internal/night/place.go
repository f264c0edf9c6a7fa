package night

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// placing puts pieces of charging on real plugs.
type placing struct {
	*chargingLP
	calendars []*plugCalendar
}

// place turns a solved program over spans into one over sessions that keep every rule of the
// plugs. Buffers and shortest sessions may cost it some time, and so some energy.
// It also gives the pieces for which there was no room.
func (d *chargingLP) place() (sessions *chargingLP, dropped []piece) {
	sessions = &chargingLP{fleet: d.fleet, tariff: d.tariff, slots: make([][]slot, len(d.buses))}
	p := placing{sessions, d.calendars(nil)}
	for i, own := range d.slots {
		p.targets = append(p.targets, busTarget{goal: d.targets[i].goal})
		for _, s := range own {
			if s.kind == reserved {
				p.add(d.buses[i], s)
			}
		}
	}
	var tooShort []piece
	for c := range d.Chargers {
		for _, pieces := range d.layOut(c) {
			// A bus that is plugged in already chooses first, so that it keeps its plug.
			newcomer := func(s piece) int { return -min(p.before(s), 0) }
			slices.SortStableFunc(pieces, func(a, b piece) int {
				return cmp.Or(cmp.Compare(a.Start-a.day, b.Start-b.day), cmp.Compare(newcomer(a), newcomer(b)))
			})
			for _, s := range pieces {
				if !p.join(s, p.before(s)) && !p.fit(s, s.Window) {
					tooShort = append(tooShort, s)
				}
			}
		}
	}
	for _, s := range tooShort {
		if !p.join(s, p.before(s)) && !p.join(s, p.after(s)) && !p.fit(s, s.stay.Window) {
			dropped = append(dropped, s)
		}
	}
	for _, b := range d.buses {
		slices.SortFunc(p.slots[b.index], func(a, b slot) int { return cmp.Compare(a.Start, b.Start) })
		p.lengthenReserved(b)
	}
	p.setPowers()
	p.cutSpans()
	return sessions, dropped
}

func (p placing) add(b *bus, s slot) {
	p.slots[b.index] = append(p.slots[b.index], s)
	p.calendars[s.charger].book(b.index, s.session)
}

// before is the index of the bus's session that ends where a piece starts, or -1.
func (p placing) before(s piece) int {
	return slices.IndexFunc(p.slots[s.bus.index], func(t slot) bool {
		return t.stay == s.stay && t.charger == s.charger && t.End == s.Start
	})
}

// after is the index of the bus's session that starts where a piece ends, or -1.
func (p placing) after(s piece) int {
	return slices.IndexFunc(p.slots[s.bus.index], func(t slot) bool {
		return t.stay == s.stay && t.charger == s.charger && t.Start == s.End
	})
}

// free is the parts of a window in which a bus may be on a plug.
func (p placing) free(s piece, plug int, within model.Window) []model.Window {
	open := openHours(p.Chargers[s.charger], within)
	for _, own := range p.slots[s.bus.index] {
		open = without(open, own.Window)
	}
	return p.calendars[s.charger].free(plug, s.bus.index, open)
}

// join adds a piece to the bus's session k next to it, if that changes neither load nor price,
// or the piece could not stand alone.
func (p placing) join(s piece, k int) bool {
	if k < 0 {
		return false
	}
	old := &p.slots[s.bus.index][k]
	alike := math.Abs(float64(old.power-s.power)) <= 1e-4*float64(s.power) &&
		math.Abs(meanPrice(p.tariff, old.Window)-meanPrice(p.tariff, s.Window)) < 1e-12
	both := model.Window{Start: min(old.Start, s.Start), End: max(old.End, s.End)}
	if !alike && length(s.Window) >= p.shortest(1) {
		return false
	}
	plugFree := slices.Equal(p.free(s, old.plug, s.Window), []model.Window{s.Window})
	if !plugFree || len(openHours(p.Chargers[s.charger], both)) > 1 {
		return false
	}
	p.rebook(s.bus, old, both, old.power)
	return true
}

func (p placing) rebook(b *bus, s *slot, w model.Window, power model.Watts) {
	p.calendars[s.charger].cancel(b.index, s.session)
	s.Window, s.power = w, power
	p.calendars[s.charger].book(b.index, s.session)
}

// fit makes a session of a piece, as near to its time as a plug is free within a window.
func (p placing) fit(s piece, within model.Window) bool {
	want := max(length(s.Window), p.shortest(1))
	stayOn := -1
	if k := p.before(s); k >= 0 {
		stayOn = p.slots[s.bus.index][k].plug
	}
	best, bestScore := s.slot, model.Seconds(math.MinInt64)
	for plug := range p.calendars[s.charger].plugsToTry() {
		for _, w := range p.free(s, plug, within) {
			w.Start = max(w.Start, min(s.Start, w.End-want))
			w.End = min(w.End, w.Start+want)
			score := length(overlap(w, s.Window))
			if length(w) >= p.shortest(1) && (score > bestScore || score == bestScore && plug == stayOn) {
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

// lengthenReserved lengthens a bus's kept sessions into free time at the same price, so that they can
// draw less. Only on a lone plug is that sure not to raise the peak.
func (p placing) lengthenReserved(b *bus) {
	for k := range p.slots[b.index] {
		s := &p.slots[b.index][k]
		if s.kind != reserved || p.Chargers[s.charger].Plugs > 1 || p.tariff == nil ||
			b.keepsTimes && s.stay != b.night {
			continue
		}
		wide := s.Window
		for _, period := range p.tariff.Periods {
			for within := range daily(period.Window, s.stay.Window) {
				for _, w := range p.free(piece{bus: b, slot: *s}, s.plug, within) {
					if period.Price <= meanPrice(p.tariff, s.Window) && (w.End == s.Start || w.Start == s.End) {
						wide = model.Window{Start: min(wide.Start, w.Start), End: max(wide.End, w.End)}
					}
				}
			}
		}
		if len(openHours(p.Chargers[s.charger], wide)) == 1 {
			p.rebook(b, s, wide, s.power)
		}
	}
}

// setPowers sets the most that each placed session may draw. Where the curve tapers, energy is
// not linear in power, so the power is fixed here: what the grid has to spare is dealt out
// in turns.
func (p placing) setPowers() {
	for range powerSteps {
		for _, b := range p.buses {
			for k := range p.slots[b.index] {
				s := &p.slots[b.index][k]
				if most := p.peakDraw(b, s.charger); s.kind == placed && b.tapers(most) {
					spare := min(most/powerSteps+1, p.calendars[s.charger].freePower(s.Window))
					p.rebook(b, s, s.Window, max(0, min(most, s.power+spare)))
				}
			}
		}
	}
	for _, b := range p.buses {
		for k, s := range p.slots[b.index] {
			if most := p.peakDraw(b, s.charger); s.kind == placed && b.tapers(most) {
				p.slots[b.index][k].kind = reserved
			} else if s.kind == placed {
				p.slots[b.index][k].power = most
			}
		}
	}
}
