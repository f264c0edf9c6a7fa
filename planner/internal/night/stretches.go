package night

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// A stretch is a time at one charger in which the price stays the same, so that its energy may
// be drawn in any order. Drawing it evenly cannot raise the peak.
type stretch struct {
	model.Window
	price  float64
	held   int     // plugs that kept sessions take
	apart  bool    // a kept session starts or ends at its start
	shares []share // one for each stay that draws in it
}

// A share is a bus's energy in a stretch.
type share struct {
	bus *bus
	slot
	day model.Seconds // added to the stretch's time, it gives the bus's own
}

// longestRun is the most stretches that are tried as one.
const longestRun = 24

// pieces lays a solved draft's energy at one charger out in time, stretch by stretch. Stretches
// are made as long as possible, since each costs sessions.
func (d *draft) pieces(c int) (all [][]share) {
	charger := d.Chargers[c]
	var joined []stretch // in each of these, all its buses are there throughout
	for _, next := range d.spansAt(c) {
		if n := len(joined); n > 0 {
			if both, ok := joined[n-1].plus(next, charger); ok && !slices.ContainsFunc(both.shares, func(s share) bool { return both.present(s) != both.Window }) {
				joined[n-1] = both
				continue
			}
		}
		joined = append(joined, next)
	}
	for len(joined) > 0 {
		// Nights are long and overlap much, so their buses can often be packed into several at once.
		runs := joined[:1:1]
		for _, next := range joined[1:min(len(joined), longestRun)] {
			run, ok := runs[len(runs)-1].plus(next, charger)
			if !ok || !slices.ContainsFunc(next.shares, func(s share) bool { return s.stay == s.bus.night }) {
				break
			}
			runs = append(runs, run)
		}
		n := len(runs)
		pieces := runs[n-1].pack(charger.Plugs)
		for pieces == nil && n > 1 {
			n -= 1 + n/5
			pieces = runs[n-1].pack(charger.Plugs)
		}
		if pieces == nil {
			pieces = joined[0].wrap(charger.Plugs)
		}
		all, joined = append(all, pieces), joined[n:]
	}
	return all
}

// spansAt gives a stretch for each span of a charger's clock. They start at the first cut after
// noon, so that midnight divides nothing.
func (d *draft) spansAt(c int) []stretch {
	times := d.times[c]
	noon, _ := slices.BinarySearch(times[:len(times)-1], 12*model.Hour)
	parts := make([]stretch, len(times)-1)
	for k := range parts {
		w := model.Window{Start: times[k], End: times[k+1]}
		if k < noon {
			w = model.Window{Start: w.Start + model.FullDay, End: w.End + model.FullDay}
		}
		parts[k] = stretch{Window: w, price: meanPrice(d.tariff, w)}
	}
	for i, own := range d.slots {
		for _, s := range own {
			if s.charger != c {
				continue
			}
			for k, part := range spans(times, s.Window) {
				st, next := &parts[k], &parts[(k+1)%len(parts)]
				if s.kind != shared {
					st.held++
					st.apart, next.apart = st.apart || part.Start == s.Start, next.apart || part.End == s.End
				} else if s.kWh > noEnergy {
					st.shares = append(st.shares, share{d.buses[i], s, s.Start - st.Start})
				}
			}
		}
	}
	return slices.Concat(parts[noon:], parts[:noon])
}

// plus joins a stretch to the next, unless the price, the opening hours or a kept session change
// between them.
func (st stretch) plus(next stretch, c model.Charger) (stretch, bool) {
	st.End = next.End
	if len(st.shares) == 0 || next.apart || st.price != next.price || !slices.Equal(openHours(c, st.Window), []model.Window{st.Window}) {
		return st, false
	}
	st.shares = slices.Clone(st.shares)
	for _, s := range next.shares {
		if i := slices.IndexFunc(st.shares, func(t share) bool { return t.stay == s.stay && t.day == s.day }); i >= 0 {
			st.shares[i].kWh += s.kWh
		} else {
			st.shares = append(st.shares, s)
		}
	}
	return st, true
}
