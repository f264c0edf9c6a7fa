package night

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// A lane is a plug that gives one power throughout a stretch, to one bus after another. Lanes
// therefore add up to an even load.
type lane []share

// The search for lanes in which no bus is split gives up unless each batch of so many moves,
// plus a few for each bus, removes a fifth of the fault.
const batchMoves, movesPerBus = 500, 4

// present is the time in the stretch at which a share's bus is there.
func (st stretch) present(s share) model.Window {
	return overlap(st.Window, model.Window{Start: s.stay.Start - s.day, End: s.stay.End - s.day})
}

// middle orders the buses of a lane: those that leave early first, those that come late last.
func (st stretch) middle(s share) model.Seconds { return (st.present(s).Start + st.present(s).End) / 2 }

// pack gives each bus of a stretch a single piece, or nil if it finds no way to.
func (st stretch) pack(plugs int) []share {
	first, last, hours := 0, 0, 0.0
	for _, s := range st.shares {
		if st.present(s).Start == st.Start {
			first++
		}
		if st.present(s).End == st.End {
			last++
		}
		hours += s.kWh / s.power.KW()
	}
	least, most := max(1, int(math.Ceil(hours/length(st.Window).Hours()-1e-9))), min(plugs-st.held, first, last)
	for _, count := range slices.Compact([]int{most, (least + most + 1) / 2, least + 1, least}) {
		if count < least || count > most {
			continue
		}
		if lanes := st.balance(count); lanes != nil {
			var pieces []share
			for _, l := range lanes {
				st.time(l, func(s share) { pieces = append(pieces, s) })
			}
			return pieces
		}
	}
	return nil
}

// balance deals the buses out to lanes, then moves and swaps them until every lane works.
func (st stretch) balance(count int) []lane {
	inOrder := func(a, b share) int { return cmp.Compare(st.middle(a), st.middle(b)) }
	lanes, faults, total := make([]lane, count), make([]model.Seconds, count), model.Seconds(0)
	for i, s := range slices.SortedStableFunc(slices.Values(st.shares), inOrder) {
		lanes[i%count] = append(lanes[i%count], s)
	}
	for i, l := range lanes {
		faults[i] = st.time(l, func(share) {})
		total += faults[i]
	}
	random := rand.New(rand.NewPCG(1, 1))
	var a, b lane
	for move, before := 1, total; total > 0 && count > 1; move++ {
		if move%(batchMoves+movesPerBus*len(st.shares)) == 0 {
			if 5*total > 4*before {
				break
			}
			before = total
		}
		i := random.IntN(count)
		for faults[i] == 0 {
			i = (i + 1) % count
		}
		j := (i + 1 + random.IntN(count-1)) % count
		a, b = append(a[:0], lanes[i]...), append(b[:0], lanes[j]...)
		if x, y := random.IntN(len(a)), random.IntN(len(b)+1); y < len(b) {
			a[x], b[y] = b[y], a[x]
		} else {
			b = append(b, a[x])
			a = slices.Delete(a, x, x+1)
		}
		slices.SortStableFunc(a, inOrder)
		slices.SortStableFunc(b, inOrder)
		faultA, faultB := st.time(a, func(share) {}), st.time(b, func(share) {})
		if change := faultA + faultB - faults[i] - faults[j]; change <= 0 {
			lanes[i], lanes[j], a, b = a, b, lanes[i], lanes[j]
			faults[i], faults[j], total = faultA, faultB, total+change
		}
	}
	if total > 0 {
		return nil
	}
	return lanes
}

// time shares the stretch out among a lane's buses by their energies, and yields the pieces. It
// gives the seconds by which they fall outside their stays or are too short for their energy.
func (st stretch) time(l lane, yield func(share)) (fault model.Seconds) {
	total, sum, start := 0.0, 0.0, st.Start
	for _, s := range l {
		total += s.kWh
	}
	for _, s := range l {
		sum += s.kWh
		w := model.Window{Start: start, End: st.Start + model.Seconds(math.Round(sum/total*float64(length(st.Window))))}
		there := st.present(s)
		fault += max(0, there.Start-w.Start) + max(0, w.End-there.End) + max(0, model.Seconds(3600*s.kWh/s.power.KW())-length(w))
		s.Window, start = model.Window{Start: w.Start + s.day, End: w.End + s.day}, w.End
		if s.power = min(s.power, model.Watts(math.Ceil(1000*total/length(st.Window).Hours()))); length(w) > 0 {
			yield(s)
		}
	}
	return fault
}

// wrap lays out a stretch for which all its buses are there, and cannot fail. The lanes get the
// lowest power at which all fit, and a bus that does not finish in one begins in the next
// (McNaughton's wrap-around rule).
func (st stretch) wrap(plugs int) (pieces []share) {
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
			cmp.Compare(st.middle(a), st.middle(b)))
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
