package rotation

import (
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/model"
)

// Separate gives a calendar in which sessions of different dates are kept apart, as far as that needs
// no other blocks, and in which nights end early enough to save buses. Plans that change are copies.
//
// It tries in turn another plug, another time that loses no energy, and last a shorter night.
func (c *Calendar) Separate() *Calendar {
	b := newBookings(c)
	byDay := func(s session) bool { return !s.Night && b.move(s) }
	byNight := func(s session) bool { return s.Night && b.replace(s, keepLevel) }
	cutNight := func(s session) bool { return s.Night && b.replace(s, mayFallShort) }
	for _, remedy := range []func(session) bool{b.renumber, byNight, byDay, cutNight} {
		b.try(remedy)
	}
	b.endNightsSooner()
	for day, d := range b.Days {
		if !b.changed[day] {
			b.Days[day].Plan = c.Days[day].Plan
			continue
		}
		if d.Plan.Night != nil {
			overnight.Record(d.Problem, d.Plan)
		}
		if d.Plan.Bill != nil {
			bill := *d.Plan.Bill
			bill.Energy, bill.Demand = d.Problem.Tariff.Cost(d.Problem.Loads(d.Plan))
			d.Plan.Bill = &bill
		}
	}
	return b.Calendar
}

// try offers a remedy each session that is still in a clash.
func (b *bookings) try(remedy func(session) bool) {
	// A night's steps are written anew when one changes, so a session is found again by its start.
	type key struct {
		day, block int
		start      model.Seconds
	}
	var keys []key
	seen := map[key]bool{}
	for _, x := range b.Clashes() {
		for _, u := range x.uses {
			if k := (key{u.day, u.block, u.Start}); !seen[k] {
				seen[k], keys = true, append(keys, k)
			}
		}
	}
	for _, k := range keys {
		steps := b.Days[k.day].Plan.Blocks[k.block].Steps
		n := slices.IndexFunc(steps, func(s model.Step) bool {
			return s.Kind == model.StepCharge && s.Start == k.start
		})
		if n < 0 {
			continue
		}
		if s := (session{&steps[n], k.day, k.block}); !b.fits(s) && remedy(s) {
			b.changed[k.day] = true
		}
	}
}

// renumber gives a session another plug. Sessions that it would meet there take its plug in exchange,
// and so on along the chain (a Kempe interchange), which causes no new clash.
func (b *bookings) renumber(s session) bool {
	was := s.Plug
	onPlug := func(s session, plug int) (met []session) {
		for _, r := range slices.Concat(b.rivals(s, s.Charger, s.window())...) {
			if r.Plug == plug {
				met = append(met, r.session)
			}
		}
		return met
	}
	opponents := onPlug(s, was)
	if opponents == nil {
		return false // it is the grid cap that it exceeds
	}
	free := b.free(s, s.window())
	throughout := func(w []model.Window) bool { return slices.Equal(w, []model.Window{s.window()}) }
	if k := slices.IndexFunc(free, throughout); k >= 0 {
		s.Plug = k + 1
		return true
	}
	for plug := 1; plug <= len(free); plug++ {
		if plug == was {
			continue
		}
		chain, inChain := []session{s}, map[session]bool{s: true}
		reachesOpponent := func() bool {
			return slices.ContainsFunc(opponents, func(o session) bool { return inChain[o] })
		}
		for k := 0; k < len(chain) && !reachesOpponent(); k++ {
			for _, met := range onPlug(chain[k], was+plug-chain[k].Plug) {
				if !inChain[met] {
					chain, inChain[met] = append(chain, met), true
				}
			}
		}
		if !reachesOpponent() {
			for _, link := range chain {
				link.Plug, b.changed[link.day] = was+plug-link.Plug, true
			}
			return true
		}
	}
	return false
}

// move puts a daytime session, whole, at the nearest free time while its bus stands at the charger.
// A bus that heats or cools as it stands keeps its times, since its levels depend on them.
func (b *bookings) move(s session) bool {
	p, block := b.Days[s.day].Problem, b.Days[s.day].Plan.Blocks[s.block]
	v := p.Vehicles[slices.IndexFunc(p.Vehicles, func(v model.Vehicle) bool { return v.ID == block.Vehicle })]
	if energy.NewMeter(v, p.Temperatures).Conditioned() && !p.IsDepot(s.From) {
		return false
	}
	steps := block.Steps
	n := slices.Index(steps, *s.Step)
	held, best, found := s.End-s.Start, *s.Step, false
	distance := func(start model.Seconds) model.Seconds { return max(start-s.Start, s.Start-start) }
	for k, windows := range b.free(s, model.Window{Start: steps[n-1].End, End: steps[n+1].Start}) {
		for _, w := range windows {
			start := min(max(s.Start, w.Start), w.End-held)
			if start >= w.Start && (!found || distance(start) < distance(best.Start)) {
				best.Start, best.End, best.Plug, found = start, start+held, k+1, true
			}
		}
	}
	*s.Step = best
	return found
}
