package serve

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// explain says of each trip of a chain why it has no bus, and what would give it one.
func (c *checker) explain(chain []int, proven bool) []model.Unserved {
	u := c.cause(chain, proven)
	if !proven {
		u.Reason += "; it is not proven that there is none"
	}
	out := make([]model.Unserved, len(chain))
	for k, i := range chain {
		out[k] = u
		out[k].Trip, out[k].Reason = c.in.TripID(i), c.in.Departure(i)+": "+u.Reason
	}
	return out
}

func (c *checker) cause(chain []int, proven bool) model.Unserved {
	in := c.in
	unlink := "remove the link from " + LinkSources(in.Problem)
	if k := c.brokenLink(chain); k > 0 {
		return model.Unserved{Remedy: "raise --max-wait or --max-deadhead, or " + unlink,
			Reason: fmt.Sprintf("trip %q is linked to trip %q, but the rules on connections keep them apart",
				in.TripID(chain[k-1]), in.TripID(chain[k]))}
	}
	tooLong, longer := "keeps a bus out for over 24 hours", ""
	if in.MaxBlock < model.FullDay {
		tooLong, longer = fmt.Sprint("keeps a bus out for over ", in.MaxBlock), "allow a longer block, or "
	}
	var u model.Unserved
	allowed := slices.DeleteFunc(slices.Clone(c.buses), func(b bus) bool { return !b.allows(chain) })
	inTime := slices.DeleteFunc(slices.Clone(allowed), func(b bus) bool {
		block := core.NewBlock(b.depot, b.vehicle, chain)
		return in.Overtime(&block) > 0
	})
	switch {
	case len(allowed) == 0:
		var routes []string
		for _, i := range chain {
			routes = append(routes, in.Route(i).Name())
		}
		slices.Sort(routes)
		routes = slices.Compact(routes)
		u.Reason = fmt.Sprintf("no depot keeps a vehicle type that may run %s %s",
			words.Plural(len(routes), "route"), words.List(routes))
		u.Remedy = "allow that in the depots and vehicles tables"
	case c.lastsTooLong(chain):
		u.Reason, u.Remedy = "it "+tooLong, longer+"divide it, or shorten the layover"
	case len(inTime) == 0:
		u.Reason = "with the deadheads from and to a depot it " + tooLong +
			", and no way by other trips was found"
		u.Remedy = longer + fmt.Sprintf("give shorter deadheads between a depot and %s", c.terminals(chain))
	default:
		u = c.outOfRange(inTime, chain, proven)
	}
	if len(chain) > 1 {
		u.Reason = fmt.Sprintf("with the trips linked to it (%d in all), %s", len(chain), u.Reason)
		u.Remedy += ", or " + unlink
		if u.Needs > 0 && slices.ContainsFunc(chain, func(i int) bool { return in.Trips[i].Seated }) {
			u.Reason += "; riders stay seated, so the bus cannot leave for a charger"
		}
	}
	return u
}

func (c *checker) terminals(chain []int) string {
	from, to := c.in.Trips[chain[0]].From, c.in.Trips[chain[len(chain)-1]].To
	return words.List(slices.Compact([]string{c.in.PlaceName(from), c.in.PlaceName(to)}))
}

// outOfRange words the case of the bus that comes nearest to running a chain from its depot and
// back. A battery for that is sure to do, whatever else holds the plugs.
func (c *checker) outOfRange(buses []bus, chain []int, proven bool) model.Unserved {
	in := c.in
	lacks := func(b bus) model.WattHours {
		block := core.NewBlock(b.depot, b.vehicle, chain)
		_, short := in.Replay(&block)
		return short
	}
	b := slices.MinFunc(buses, func(x, y bus) int { return cmp.Compare(lacks(x), lacks(y)) })
	v, reach := &in.Vehicles[b.vehicle], c.reach[b.vehicle]
	u := model.Unserved{Needs: v.Usable + lacks(b), Has: v.Usable}
	u.Reason = fmt.Sprintf("it needs %.1f kWh from the depot and back, the battery gives %.1f, ",
		u.Needs.KWh(), u.Has.KWh())
	if proven {
		u.Reason += "and there is no way by chargers or other trips"
	} else {
		u.Reason += "and no way by chargers or other trips was found that also serves the rest"
	}
	u.Remedy = batteryRemedy(in.Problem, b.vehicle, u.Needs)
	var own model.WattHours
	for _, i := range chain {
		own += v.TripDrain(i).Peak()
		c.lacks[in.TripID(i)] = lacks(b)
	}
	if own <= v.Usable {
		u.Remedy += ", or add chargers or a depot nearer to " + c.terminals(chain)
	}
	first := in.Trips[chain[0]]
	between := energy.Steady(reach.Since[first.From]).Then(v.TripDrain(chain[0]), 0).
		Then(energy.Steady(reach.Until[first.To]), 0).Peak()
	if between > v.Usable && len(chain) == 1 {
		u.Needs = between
		u.Reason = fmt.Sprintf("it needs %.1f kWh from the last chance to charge to the next, "+
			"and the battery gives %.1f",
			u.Needs.KWh(), u.Has.KWh())
	}
	return u
}

// batteryRemedy names the least battery, as the user gives it, of which this much can be used.
func batteryRemedy(p *model.Problem, vehicle int, usable model.WattHours) string {
	v, season := p.Vehicles[vehicle], cmp.Or(p.CapacityFactor, 1)
	kwh := math.Floor(usable.KWh() / season / (1 - v.Ageing) / (v.MaxSoC - v.MinSoC))
	for ; ; kwh++ {
		v.Battery = model.FromKWh(kwh * season)
		if v.Full()-v.Reserve() >= usable {
			break
		}
	}
	if len(p.Vehicles) > 1 {
		return fmt.Sprintf("give type %q a battery of %.0f kWh (battery_kwh in the vehicles table)", v.ID, kwh)
	}
	return fmt.Sprintf("give a battery of %.0f kWh (--battery-kwh %.0[1]f, or battery_kwh in a vehicles table)", kwh)
}

// LinkSources names the files from which a problem's links may come.
func LinkSources(p *model.Problem) string {
	if len(p.Locked)+len(p.Required) > 0 {
		return "transfers.txt or the locks table"
	}
	return "transfers.txt"
}
