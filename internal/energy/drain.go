// Package energy is what a bus takes from its battery where that is more than a sum: on hills, where it
// recovers energy unless it is full, and in heat or cold, where it uses some while it stands. A vehicle type and
// the day's temperatures go in. Out comes the Drain of each trip, deadhead and wait.
package energy

import "github.com/turnus-planner/turnus/model"

// Drain is what some driving and standing does to a battery, whatever its level. A bus that has Peak
// gets through, and ends with Net less than it had, but with at least Tail less than a full battery.
//
// Levels here count from the reserve, up to a usable amount. The figures are packed, since the search copies
// them in every move.
type Drain struct{ net, peak, tail int32 }

// most is above any battery, and low enough for two to be added.
const most = 1<<30 - 1

func packed(net, peak, tail model.WattHours) Drain {
	return Drain{int32(max(min(net, most), -most)), int32(min(peak, most)), int32(min(tail, most))}
}

// Steady is the drain of using energy, which must not be negative, and recovering none.
func Steady(energy model.WattHours) Drain {
	e := int32(min(energy, most))
	return Drain{e, e, e}
}

// Net is what is used less what is recovered. It may be below zero.
func (d Drain) Net() model.WattHours { return model.WattHours(d.net) }

// Peak is the most that has been used at any point.
func (d Drain) Peak() model.WattHours { return model.WattHours(d.peak) }

// Tail is the most that is used from any point to the end.
func (d Drain) Tail() model.WattHours { return model.WattHours(d.tail) }

// Then is this drain followed by another. If no battery of this size can last from the fullest point of
// the first to the emptiest of the second, the peak says so.
func (d Drain) Then(next Drain, usable model.WattHours) Drain {
	peak := max(d.Peak(), d.Net()+next.Peak())
	if across := d.Tail() + next.Peak(); across > usable {
		peak = max(peak, across)
	}
	return packed(d.Net()+next.Net(), peak, max(next.Tail(), d.Tail()+next.Net()))
}

// Lacks is the energy that would have to be added to a level on the way.
func (d Drain) Lacks(level model.WattHours) model.WattHours { return max(d.Peak()-level, 0) }

// Left is the level afterwards, if the bus was given what it lacks.
func (d Drain) Left(level, usable model.WattHours) model.WattHours {
	return max(min(max(level, d.Peak())-d.Net(), usable-d.Tail()), 0)
}

// Unaided is the level afterwards, which may be below the reserve.
func (d Drain) Unaided(level, usable model.WattHours) model.WattHours {
	return min(level-d.Net(), usable-d.Tail())
}

// Needs is the least level with which a bus gets through and has this much left. It is over usable if no level
// will do.
func (d Drain) Needs(left, usable model.WattHours) model.WattHours {
	if left+d.Tail() > usable {
		return max(d.Peak(), left+d.Tail())
	}
	return max(d.Peak(), left+d.Net())
}

// Drive is the energy of the three stretches into which its waypoints cut a trip or deadhead. On each, the
// level is taken to go one way only.
type Drive [3]model.WattHours

// Drain sums up a drive for a battery of which this much can be used.
func (d Drive) Drain(usable model.WattHours) (sum Drain) {
	for _, e := range d {
		sum = sum.Then(packed(e, max(e, 0), max(e, 0)), usable)
	}
	return sum
}

// From gives the lowest level on a drive and that at its end, for a battery that holds no more than full.
func (d Drive) From(level, full model.WattHours) (lowest, end model.WattHours) {
	lowest = level
	for _, e := range d {
		level = min(level-e, full)
		lowest = min(lowest, level)
	}
	return lowest, level
}
