package night

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// A slot is a time in which a bus may draw evenly from a charger. The linear program decides
// how much.
type slot struct {
	session // power is the most that it may draw
	kind    slotKind
	kWh     float64 // from the grid, once solved
}

type slotKind int

const (
	// preemptive is one span of a stay, in which the bus needs a plug only for as long
	// as its energy takes at full power.
	preemptive slotKind = iota
	// placed is a session on a plug, whose power is still to be chosen.
	placed
	// reserved is a session that keeps its power booked, whatever it draws.
	reserved
)

// A busTarget is what a chargingLP must achieve for one bus.
type busTarget struct {
	goal model.WattHours // its level in the end
	// The margins are asked for on top of the reserve and of the goal, to make up for what
	// turning spans into sessions loses.
	dayMargin, endMargin model.WattHours
	// keepDay and keepNight leave its sessions where they are.
	keepDay, keepNight bool
	charger            int // the only one to use at night, or anyCharger
	// avoid lists times in which it got too little for a session.
	avoid         []model.Window
	deficitRounds int // rounds in which it fell below its reserve
}

const anyCharger = -1

// A chargingLP is the input and the result of one linear program.
type chargingLP struct {
	*fleet
	tariff  *model.Tariff // nil to ignore prices
	targets []busTarget
	slots   [][]slot          // by bus, grouped by stay
	times   [][]model.Seconds // by charger: where its clock is cut into spans
	// exact leaves out the small costs that choose among equally cheap solutions.
	exact bool

	levels [][]float64 // by bus and slot, once solved: the level after it, in kWh
	peaks  []float64   // by site, once solved, in kW
	short  float64     // kWh by which the solution misses its targets
}

// spanLP makes a program in which buses may charge at any time of their stays, apart from
// those whose sessions in the base schedule are to be kept. Nights are shortened to whole
// multiples of resolution, which makes for fewer spans. Without a base, turn-rounds and curves
// are ignored.
func (f *fleet) spanLP(
	tariff *model.Tariff, targets []busTarget, base schedule, resolution model.Seconds,
) *chargingLP {
	d := &chargingLP{fleet: f, tariff: tariff, targets: targets, slots: make([][]slot, len(f.buses))}
	for i, b := range f.buses {
		for _, st := range b.stays {
			w, night := st.Window, st == b.night
			if night && targets[i].keepNight || !night && targets[i].keepDay ||
				(st.singleSession || b.keepsTimes && !night) && base != nil {
				for _, s := range base[i] {
					if s.stay == st {
						d.slots[i] = append(d.slots[i], slot{session: s, kind: reserved})
					}
				}
				continue
			}
			if night {
				w.Start += (-w.Start).OnClock() % resolution
				w.End -= w.End.OnClock() % resolution
			}
			for _, c := range st.chargers {
				if night && targets[i].charger != anyCharger && targets[i].charger != c {
					continue
				}
				open, power := openHours(f.Chargers[c], w), f.peakDraw(b, c)
				for _, out := range targets[i].avoid {
					open = without(open, out)
				}
				if base != nil {
					power = b.meanPower(st, base[i], power)
				}
				for _, w := range open {
					s := session{Window: w, stay: st, charger: c, power: power}
					d.slots[i] = append(d.slots[i], slot{session: s})
				}
			}
		}
	}
	d.cutSpans()
	for i, whole := range d.slots {
		d.slots[i] = nil
		for _, s := range whole {
			if s.kind != preemptive {
				d.slots[i] = append(d.slots[i], s)
				continue
			}
			for _, span := range spans(d.times[s.charger], s.Window) {
				s.Window = span
				d.slots[i] = append(d.slots[i], s)
			}
		}
	}
	return d
}

// cutSpans cuts each charger's clock wherever a slot, a reservation or a price starts or ends.
// Chargers are cut alike if they share a grid connection, or if a bus may choose between them, so that it
// can be kept from using two at once.
func (d *chargingLP) cutSpans() {
	group := make([]int, len(d.Chargers))
	for c := range group {
		group[c] = d.sameSite(c)[0]
	}
	for _, b := range d.buses {
		for k := 1; b.night != nil && k < len(b.night.chargers); k++ {
			from, to := group[b.night.chargers[k]], group[b.night.chargers[0]]
			for c := range group {
				if group[c] == from {
					group[c] = to
				}
			}
		}
	}
	d.times = make([][]model.Seconds, len(d.Chargers))
	for _, own := range d.slots {
		for _, s := range own {
			d.times[group[s.charger]] = append(d.times[group[s.charger]], s.Start.OnClock(), s.End.OnClock())
		}
	}
	for _, r := range d.reservations {
		d.times[group[r.charger]] = append(d.times[group[r.charger]], r.Start, r.End)
	}
	for c, times := range d.times {
		times = append(times, 0, model.FullDay)
		for k := 0; d.tariff != nil && k < len(d.tariff.Periods); k++ {
			times = append(times, d.tariff.Periods[k].Start.OnClock())
		}
		slices.Sort(times)
		d.times[c] = slices.Compact(times)
	}
	for c := range d.times {
		d.times[c] = d.times[group[c]]
	}
}

func (d *chargingLP) size() (slots int) {
	for _, own := range d.slots {
		slots += len(own)
	}
	return slots
}

// chooseChargers gives each bus that would use several chargers in one night the one where it
// draws most, and tells whether there was such a bus.
func (d *chargingLP) chooseChargers() (changed bool) {
	for i, b := range d.buses {
		drawn := make([]float64, len(d.Chargers))
		sum := 0.0
		for _, s := range d.slots[i] {
			if s.stay == b.night && s.kind == preemptive {
				drawn[s.charger], sum = drawn[s.charger]+s.kWh, sum+s.kWh
			}
		}
		if sum > 0 && sum-slices.Max(drawn) > noEnergy {
			d.targets[i].charger, changed = slices.Index(drawn, slices.Max(drawn)), true
		}
	}
	return changed
}
