package night

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// noEnergy, in kWh, is what the solver's tolerances can leave in an unused slot.
const noEnergy = 1e-4

// lpBuilder builds the model of a chargingLP. Its columns are the kWh of each slot, the level
// after each stay or session, each site's peak, and each bus's shortfalls.
type lpBuilder struct {
	*chargingLP
	lp.Model
	scale  float64 // of prices
	weight float64 // of shortfalls
	use    [][]spanUse

	energy, level [][]int // by bus and slot
	peak, slack   []int
}

// spanUse collects the terms of one charger's rows for one span of its clock.
type spanUse struct {
	load, grid, plugs []lp.Term
	held              int // plugs that sessions hold throughout
	booked            model.Watts
}

// solve fills in the program's energies, levels and peaks.
func (d *chargingLP) solve(ctx context.Context, solver *lp.Solver) error {
	p := &lpBuilder{chargingLP: d, scale: 1, weight: 1}
	demand := 0.0
	if t := d.tariff; t != nil {
		highestPrice := 0.0
		for _, period := range t.Periods {
			highestPrice = max(highestPrice, math.Abs(period.Price))
		}
		p.scale = highestPriceCost / cmp.Or(highestPrice, t.DemandCharge, 1)
		demand = t.DemandCharge * p.scale
		if !d.exact {
			demand = max(demand, leastPeakCost)
		}
		p.weight += demand / highestPriceCost
	}
	for _, times := range d.times {
		p.use = append(p.use, make([]spanUse, len(times)-1))
	}
	for _, r := range d.reservations {
		for k := range spans(d.times[r.charger], r.Window) {
			u := &p.use[r.charger][k]
			u.held, u.booked = u.held+1, u.booked+r.power
		}
	}
	for _, b := range d.buses {
		p.addBus(b)
	}
	for c := range d.Chargers {
		p.addCharger(c)
		if site := d.sameSite(c); site[len(site)-1] == c {
			p.addSite(site, demand)
		}
	}

	solver.Load(&p.Model)
	result, err := solver.Solve(ctx, lp.Options{Algorithm: lp.InteriorPointToVertex})
	if err != nil || result.Status != lp.Optimal {
		return cmp.Or(err, ctx.Err(), errors.New("the linear program has no optimum"))
	}
	values := func(columns []int) (v []float64) {
		for _, c := range columns {
			v = append(v, result.Values[c])
		}
		return v
	}
	d.levels, d.peaks, d.short = nil, values(p.peak), 0
	for i, own := range d.slots {
		for k, kWh := range values(p.energy[i]) {
			own[k].kWh = max(0, kWh)
		}
		d.levels = append(d.levels, values(p.level[i]))
	}
	for _, kWh := range values(p.slack) {
		d.short += kWh
	}
	return nil
}

func term(column int, value float64) lp.Term { return lp.Term{Index: column, Value: value} }

// addBus chains a bus's levels through its day.
func (p *lpBuilder) addBus(b *bus) {
	w, slots := p.targets[b.index], p.slots[b.index]
	deficit := p.AddColumn(lp.Column{Cost: deficitCost * p.weight, Upper: lp.Inf})
	missing := p.AddColumn(lp.Column{Cost: missingCost * p.weight, Upper: lp.Inf})
	level := p.AddColumn(lp.Column{Lower: b.full.KWh(), Upper: b.full.KWh()})
	used := 0.0 // since that level
	drive := func(u use) {
		used += u.net.KWh()
		least := (b.reserve + w.dayMargin + u.dip).KWh() + used
		p.AddRow(lp.Row{Lower: least, Upper: lp.Inf, Terms: []lp.Term{term(level, 1), term(deficit, 1)}})
	}
	var energies, levels []int
	for _, st := range b.stays {
		drive(st.used)
		top := st.top
		if st == b.night {
			top += w.endMargin
		}
		for len(slots) > 0 && slots[0].stay == st {
			// The level only rises in a stay, so all its spans can make one step.
			n := 1
			for n < len(slots) && slots[n].stay == st && slots[n].kind == preemptive {
				n++
			}
			next := p.AddColumn(lp.Column{Lower: -lp.Inf, Upper: top.KWh()})
			balance := []lp.Term{term(level, 1), term(next, -1)}
			for _, s := range slots[:n] {
				energies, levels = append(energies, p.addSlot(b, s)), append(levels, next)
				balance = append(balance, term(energies[len(energies)-1], 1-b.vehicle.ChargeLoss))
			}
			p.AddRow(lp.Row{Lower: used, Upper: used, Terms: balance})
			if slots[0].kind == reserved {
				for _, l := range b.chords(slots[0].session) {
					terms := []lp.Term{term(next, 1), term(level, -l.slope)}
					p.AddRow(lp.Row{Lower: -lp.Inf, Upper: l.offset - l.slope*used, Terms: terms})
				}
			} else if len(st.chargers) > 1 {
				p.oneAtATime(slots[:n], energies[len(energies)-n:])
			}
			level, used, slots = next, 0, slots[n:]
		}
	}
	if b.night == nil {
		drive(b.usedLast)
	}
	goal := (w.goal + w.endMargin).KWh() + used
	p.AddRow(lp.Row{Lower: goal, Upper: goal, Terms: []lp.Term{term(level, 1), term(missing, 1)}})
	p.energy, p.level = append(p.energy, energies), append(p.level, levels)
	p.slack = append(p.slack, deficit, missing)
}

// flow is the part of a slot in which energy flows.
func (f *fleet) flow(s slot) model.Window {
	if s.kind != preemptive {
		s.Start = min(s.Start+f.Rules.ConnectTime, s.End-1)
	}
	return s.Window
}

func (p *lpBuilder) addSlot(b *bus, s slot) (column int) {
	hours := length(p.flow(s)).Hours()
	most := s.power.KW() * hours
	cost := p.scale * meanPrice(p.tariff, p.flow(s))
	if s.kind == preemptive && !p.exact {
		off := (s.Start + s.End - s.stay.Start - s.stay.End).Hours() / 24
		cost += offCentreCost * off * off
	}
	if s.kind == placed && length(s.Window) < model.Minute {
		cost += briefCost
	}
	column = p.AddColumn(lp.Column{Cost: cost, Upper: most})
	for k := range spans(p.times[s.charger], s.Window) {
		u := &p.use[s.charger][k]
		u.load = append(u.load, term(column, 1/hours))
		switch s.kind {
		case preemptive:
			u.grid, u.plugs = append(u.grid, term(column, 1/hours)), append(u.plugs, term(column, 1/most))
		case placed:
			// Its power will be rounded up to a whole watt.
			u.grid, u.held, u.booked = append(u.grid, term(column, 1/hours)), u.held+1, u.booked+1
		case reserved:
			u.held, u.booked = u.held+1, u.booked+s.power
		}
	}
	return column
}

// oneAtATime keeps a bus's times at several chargers within each span.
func (p *lpBuilder) oneAtATime(slots []slot, columns []int) {
	rows := map[model.Window]int{}
	for k, s := range slots {
		if _, ok := rows[s.Window]; !ok {
			rows[s.Window] = p.AddRow(lp.Row{Lower: -lp.Inf, Upper: length(p.flow(s)).Hours()})
		}
		p.Add(rows[s.Window], columns[k], 1/s.power.KW())
	}
}

// addCharger limits each span by the plugs and the charger's own grid connection.
func (p *lpBuilder) addCharger(c int) {
	charger := p.Chargers[c]
	for _, u := range p.use[c] {
		if free := max(0, charger.Plugs-u.held); len(u.plugs) > free {
			p.AddRow(lp.Row{Lower: -lp.Inf, Upper: float64(free), Terms: u.plugs})
		}
		p.limitDraw(u, charger.Grid)
	}
}

// addSite limits each span by the peak, and by the grid connection that these chargers share.
func (p *lpBuilder) addSite(chargers []int, demand float64) {
	peak := p.AddColumn(lp.Column{Cost: demand, Upper: lp.Inf})
	p.peak = append(p.peak, peak)
	for k := range p.use[chargers[0]] {
		var all spanUse
		for _, c := range chargers {
			u := p.use[c][k]
			all.load, all.grid = append(all.load, u.load...), append(all.grid, u.grid...)
			all.booked += u.booked
		}
		p.limitDraw(all, p.Chargers[chargers[0]].SiteGrid)
		if len(all.load) > 0 && demand > 0 {
			p.AddRow(lp.Row{Lower: -lp.Inf, Upper: 0, Terms: append(all.load, term(peak, -1))})
		}
	}
}

func (p *lpBuilder) limitDraw(u spanUse, limit model.Watts) {
	if len(u.grid) > 0 && limit > 0 {
		p.AddRow(lp.Row{Lower: -lp.Inf, Upper: max(0, limit-u.booked).KW(), Terms: u.grid})
	}
}
