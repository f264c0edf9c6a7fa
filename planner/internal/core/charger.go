package core

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

func compileCharger(c model.Charger, place int, p *model.Problem) Charger {
	if c.SiteGrid > 0 {
		c.Grid = c.MostDraw()
	}
	out := Charger{Place: place, Plugs: splitGrid(c, p), Site: None}
	if len(c.Open) > 0 {
		out.Closed = NewClock(c.Open).Complement()
	}
	taken := reservedTimes(c, out.Plugs, p)
	for plug := range out.Plugs {
		out.Reserved = out.Reserved || len(taken[plug]) > 0
		out.Unavailable = append(out.Unavailable, NewClock(slices.Concat(taken[plug], out.Closed)))
	}
	return out
}

// reservedTimes gives for each plug when others hold it, or leave too little of the grid for it.
func reservedTimes(c model.Charger, plugs []model.Watts, p *model.Problem) [][]model.Window {
	taken := make([][]model.Window, len(plugs))
	var own []model.Reservation
	var cuts []model.Seconds
	for _, r := range p.Reserved {
		if r.Charger != c.ID {
			continue
		}
		own, cuts = append(own, r), append(cuts, r.Start.OnClock(), r.End.OnClock())
		if buffer := p.Rules.PlugBuffer; r.Plug <= len(plugs) {
			taken[r.Plug-1] = append(taken[r.Plug-1], model.Window{Start: r.Start - buffer, End: r.End + buffer})
		}
	}
	if c.Grid == 0 || own == nil {
		return taken
	}
	slices.Sort(cuts)
	cuts = append(slices.Compact(cuts), cuts[0]+model.FullDay)
	for k, end := range cuts[1:] {
		stretch, drawn, left := model.Window{Start: cuts[k], End: end}, map[int]model.Watts{}, c.Grid
		for _, r := range own {
			if more := r.Power - drawn[r.Plug-1]; more > 0 && MeetOnClock(r.Window, stretch) {
				drawn[r.Plug-1], left = r.Power, left-more
			}
		}
		for plug, power := range plugs {
			if drawn[plug] == 0 && power <= left {
				left -= power
			} else {
				taken[plug] = append(taken[plug], stretch)
			}
		}
	}
	return taken
}

// splitGrid divides a grid cap among the plugs, giving each in turn the most that any
// bus could draw from it. A charger that no bus may use has no plugs.
func splitGrid(c model.Charger, p *model.Problem) []model.Watts {
	each, left := model.Watts(0), c.Grid
	for _, v := range p.Vehicles {
		if !v.Diesel && permits(v.Chargers, c.ID) {
			each = max(each, PeakDraw(v, c.Power))
		}
	}
	if c.Grid == 0 {
		left = math.MaxInt64
	}
	var plugs []model.Watts
	for len(plugs) < min(c.Plugs, 2*len(p.Trips)+len(p.Reserved)) && left > 0 && each > 0 {
		plugs = append(plugs, min(each, left))
		left -= each
	}
	return plugs
}

// PlugUse is the time for which a schedule holds plugs, over that which they have from the first departure
// to the last arrival.
func (in *Instance) PlugUse(s Schedule) float64 {
	var held, plugs model.Seconds
	for _, b := range s {
		for _, session := range b.Sessions {
			held += session.End - session.Start
		}
	}
	if held == 0 {
		return 0
	}
	for _, c := range in.Chargers {
		plugs += model.Seconds(len(c.Plugs))
	}
	return float64(held) / float64(max(plugs*(in.Trips[len(in.Trips)-1].End-in.Trips[0].Start), 1))
}
