package night

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// A stretch is a time on one charger's clock in which the same buses stand ready and the
// price stays the same, so that their energy may be drawn in any order.
type stretch struct {
	model.Window
	price  float64
	held   int     // plugs that kept sessions take
	shares []share // one for each stay that draws in it
}

// A share is a bus's energy in a stretch.
type share struct {
	bus *bus
	slot
	day model.Seconds // added to the clock, it gives the bus's own time
}

// stretches joins the spans of a solved draft as far as possible, since each costs sessions.
func (d *draft) stretches() [][]stretch {
	all := make([][]stretch, len(d.Chargers))
	for c, times := range d.times {
		for k, end := range times[1:] {
			w := model.Window{Start: times[k], End: end}
			all[c] = append(all[c], stretch{Window: w, price: meanPrice(d.tariff, w)})
		}
	}
	kept := make([][]bool, len(d.Chargers)) // a kept session starts or ends at this cut
	for c := range kept {
		kept[c] = make([]bool, len(d.times[c]))
	}
	for i, own := range d.slots {
		for _, s := range own {
			for k, part := range spans(d.times[s.charger], s.Window) {
				if st := &all[s.charger][k]; s.kind != shared {
					st.held++
					kept[s.charger][k] = kept[s.charger][k] || part.Start == s.Start
					kept[s.charger][k+1] = kept[s.charger][k+1] || part.End == s.End
				} else if s.kWh > noEnergy {
					st.shares = append(st.shares, share{d.buses[i], s, s.Start - s.Start.OnClock()})
				}
			}
		}
	}
	for c, parts := range all {
		all[c] = nil
		for k, next := range parts {
			if n := len(all[c]); n == 0 || kept[c][k] || !all[c][n-1].absorb(next, d.Chargers[c]) {
				all[c] = append(all[c], next)
			}
		}
	}
	return all
}

// absorb adds the following stretch to this one, if all their buses are there for both.
func (st *stretch) absorb(next stretch, c model.Charger) bool {
	both := model.Window{Start: st.Start, End: next.End}
	absent := func(s share) bool {
		return !covers(s.stay.Window, model.Window{Start: both.Start + s.day, End: both.End + s.day})
	}
	if len(st.shares) == 0 || st.price != next.price || !slices.Equal(openHours(c, both), []model.Window{both}) ||
		slices.ContainsFunc(st.shares, absent) || slices.ContainsFunc(next.shares, absent) {
		return false
	}
	st.Window = both
	for _, s := range next.shares {
		if i := slices.IndexFunc(st.shares, func(t share) bool { return t.stay == s.stay }); i >= 0 {
			st.shares[i].kWh += s.kWh
		} else {
			st.shares = append(st.shares, s)
		}
	}
	return true
}

// lanes lays a stretch's shares out on its plugs with an even load. Each plug is given one
// power, the lowest at which all fit. Buses follow each other on it, and the one that does
// not finish begins on the next plug (McNaughton's wrap-around rule).
func (st stretch) lanes(plugs int) (pieces []share) {
	span := float64(length(st.Window))
	seconds := func(s share, kW float64) float64 { return min(span, 3600*s.kWh/min(kW, s.power.KW())) }
	low, high := 0.0, 0.0
	for _, s := range st.shares {
		high = max(high, s.power.KW())
	}
	for high-low > 1e-7 {
		mid, total := (low+high)/2, 0.0
		for _, s := range st.shares {
			total += seconds(s, mid)
		}
		if total > span*float64(plugs-st.held) {
			low = mid
		} else {
			high = mid
		}
	}
	// Those that need a plug throughout come first, so that none of them is split.
	slices.SortStableFunc(st.shares, func(a, b share) int {
		return cmp.Or(-cmp.Compare(math.Floor(seconds(a, high)/span), math.Floor(seconds(b, high)/span)),
			cmp.Compare(a.stay.Start+a.stay.End-2*a.day, b.stay.Start+b.stay.End-2*b.day))
	})
	position := 0.0 // along the plugs laid end to end
	for _, s := range st.shares {
		took := seconds(s, high)
		s.power = model.Watts(math.Ceil(3.6e6 * s.kWh / took))
		from, to := model.Seconds(math.Round(position)), model.Seconds(math.Round(position+took))
		for position += took; from < to; from += length(s.Window) {
			s.Start = s.day + st.Start + from%length(st.Window)
			s.End = min(s.Start+to-from, s.day+st.End)
			pieces = append(pieces, s)
		}
	}
	return pieces
}
