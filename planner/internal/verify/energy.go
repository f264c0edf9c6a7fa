package verify

import (
	"fmt"
	"math"

	"github.com/turnus-planner/turnus/model"
)

// roundingWh is forgiven where a level comes of several rounded terms: on hills, and in heat or cold.
const roundingWh = 3

// drive is a trip or a deadhead, as far as energy goes.
type drive struct {
	length  model.Metres
	planned model.Seconds // for which the auxiliary power counts
	hills   model.Hills
	stated  *model.WattHours // in place of the energy for the length and the hills
}

// uses follows the level through a step that drives, from waypoint to waypoint.
func (b *bus) uses(s model.Step, d drive) {
	v := b.vehicle
	traction, slack := float64(d.length)*v.KWhPerKm, 0.0
	if d.stated != nil {
		traction, d.hills = float64(*d.stated), model.Hills{}
	}
	climate := b.climate(s.Start, s.End)
	even := math.Round(traction) + math.Round(float64(v.Auxiliary)*d.planned.Hours()) + climate
	if v.Diesel {
		even, d.hills = 0, model.Hills{}
	}
	if climate > 0 || d.hills != (model.Hills{}) {
		slack = roundingWh
	}
	level, end := float64(s.LevelStart), model.Waypoint{Permille: 1000, Climb: d.hills.Climb, Descent: d.hills.Descent}
	var from model.Waypoint
	for _, to := range [...]model.Waypoint{d.hills.Waypoints[0], d.hills.Waypoints[1], end} {
		level -= even*float64(to.Permille-from.Permille)/1000 + v.ClimbWhPerM*float64(to.Climb-from.Climb) -
			v.RecoveryWhPerM*float64(to.Descent-from.Descent)
		level, from = min(level, float64(v.Full())), to
		if to != end && to != (model.Waypoint{}) && level < float64(v.Reserve())-slack {
			b.fault(Battery, fmt.Sprintf("%.0f Wh at the top of a hill is below %d Wh", level, v.Reserve()))
		}
	}
	if math.Abs(level-float64(s.LevelEnd)) > slack+1e-3 {
		b.fault(Energy, fmt.Sprintf("uses %.0f Wh and not %d Wh", float64(s.LevelStart)-level, s.LevelStart-s.LevelEnd))
	}
}

// stands checks the level with which a step starts.
func (b *bus) stands(last, s model.Step) {
	since, used, slack := last.End, 0.0, 0.0
	if last.Kind == model.StepCharge {
		since = last.Start
	}
	if b.p.Temperatures != nil && b.step > 0 && !b.isDepot(last.To) {
		used, slack = b.climate(since, s.Start), roundingWh
	}
	if level := float64(last.LevelEnd) - used; math.Abs(level-float64(s.LevelStart)) > slack {
		b.fault(Energy, fmt.Sprintf("starts with %d Wh, but the battery holds %.0f Wh", s.LevelStart, level))
	}
	if s.LevelStart < min(b.vehicle.Reserve(), last.LevelEnd) {
		b.fault(Battery, fmt.Sprintf("%d Wh after standing is below %d Wh", s.LevelStart, b.vehicle.Reserve()))
	}
}

// climate adds up heating and cooling hour by hour, in watt-hours.
func (b *bus) climate(from, until model.Seconds) (sum float64) {
	c := b.vehicle.Climate
	for t := max(from, until-2*model.FullDay); t < until && b.p.Temperatures != nil && !b.vehicle.Diesel; {
		celsius, next := b.p.Temperatures[t.OnClock()/model.Hour], min(t+model.Hour-t.OnClock()%model.Hour, until)
		kW := 0.0
		if celsius < c.HeatBelow {
			kW += c.Heating * (c.HeatBelow - celsius)
		}
		if celsius > c.CoolAbove {
			kW += c.Cooling * (celsius - c.CoolAbove)
		}
		sum, t = sum+1000*kW*(next-t).Hours(), next
	}
	return sum
}

func statedIf(has bool, energy model.WattHours) *model.WattHours {
	if has {
		return &energy
	}
	return nil
}
