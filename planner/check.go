package planner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/rules"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// A time past this is a mistake, and would overflow the planner's packed arrays.
const latestTime = 366 * model.FullDay

// problemCheck looks for what would make a problem meaningless. The readers of files
// catch most of it earlier, with a line number; this guards programs that build their own.
type problemCheck struct {
	*model.Problem
	notices model.Notices
}

func (c *problemCheck) need(holds bool, subject, id, message, remedy string) {
	if holds {
		return
	}
	if id != "" {
		subject = fmt.Sprintf("%s %q", subject, id)
	}
	c.notices.Add(model.Notice{Code: codes.BadProblem, Severity: model.Error, Value: id,
		Message: subject + " " + message, Remedy: remedy})
}

func (c *problemCheck) needPlace(subject, id, place string) {
	if _, ok := c.Deadheads.Index(place); !ok {
		c.need(false, subject, id, fmt.Sprintf("is at %q, which has no deadheads", place),
			"add the place to the matrix")
	}
}

func (c *problemCheck) needNewID(seen map[string]bool, subject, id string) {
	c.need(!seen[id], subject, id, "is listed twice", "give each its own id")
	seen[id] = true
}

func checkProblem(p *model.Problem) error {
	if p == nil || p.Deadheads == nil {
		return model.Refuse(model.Notice{Code: codes.BadProblem, Message: "the problem has no deadhead matrix",
			Remedy: "make one with model.NewMatrix"})
	}
	c := &problemCheck{Problem: p}
	c.sites()
	c.reservations()
	c.vehicles()
	c.trips()
	c.locks()
	for hour := 0; p.Temperatures != nil && hour < len(p.Temperatures); hour++ {
		c.need(ranges.Temperature.Contains(p.Temperatures[hour]), "the temperature", "",
			fmt.Sprintf("is %g at %d:00", p.Temperatures[hour], hour), "give "+ranges.Temperature.String())
	}
	for _, n := range rules.Check(p.Rules) {
		c.notices.Add(n)
	}
	return c.notices.Err()
}

func (c *problemCheck) sites() {
	c.need(len(c.Depots) > 0 && len(c.Depots) <= core.MaxSet, "the problem", "",
		fmt.Sprintf("has %d depots", len(c.Depots)), "give between 1 and 64")
	depots, chargers := map[string]bool{}, map[string]bool{}
	for _, d := range c.Depots {
		c.needNewID(depots, "depot", d.ID)
		c.needPlace("depot", d.ID, d.ID)
		c.need(d.Capacity >= 0, "depot", d.ID, "has a negative capacity", "give 0 for no limit")
	}
	for _, ch := range c.Chargers {
		c.needNewID(chargers, "charger", ch.ID)
		c.needPlace("charger", ch.ID, ch.Place())
		c.need(ch.Power > 0 && ch.Plugs > 0 && ch.Grid >= 0, "charger", ch.ID, "has no power or no plugs",
			"give both, or leave it out")
		sameSite := func(other model.Charger) bool { return other.Site == ch.Site }
		first := c.Chargers[slices.IndexFunc(c.Chargers, sameSite)]
		c.need(ch.SiteGrid >= 0 && ch.SiteGrid == first.SiteGrid && (ch.Site != "" || ch.SiteGrid == 0), "charger",
			ch.ID,
			"states another limit for its site than the others there, or has no site", "give each site one limit")
		for _, w := range ch.Open {
			c.need(w.Start >= 0 && w.Start < model.FullDay && w.End > w.Start, "charger", ch.ID,
				"has opening hours that are out of order", "start before 24:00 and end after the start")
		}
	}
}

func (c *problemCheck) reservations() {
	for _, r := range c.Reserved {
		known := slices.ContainsFunc(c.Chargers,
			func(ch model.Charger) bool { return ch.ID == r.Charger && r.Plug <= ch.Plugs })
		c.need(known && r.Plug > 0 && r.Start < r.End && r.End-r.Start <= model.FullDay, "a reservation at charger",
			r.Charger,
			"names an unknown plug, or has impossible times", "count plugs from 1, and reserve at most a day")
	}
}

// locks checks the locked blocks, the forbidden connections and the terminals.
func (c *problemCheck) locks() {
	c.need(c.Rules.DepotService < model.FullDay, "the depot's service", "", "takes the whole day",
		"give a shorter time")
	for _, t := range c.Terminals {
		c.needPlace("terminal", t.Stop, t.Stop)
		c.need(t.Buses >= 0, "terminal", t.Stop, "has negative room", "give 0 or more")
	}
	if !c.HasLocks() {
		return
	}
	known, lockOf := map[string]bool{}, map[string]int{}
	for _, t := range c.Trips {
		known[t.ID] = true
	}
	for n, b := range c.Locked {
		for _, id := range b.Trips {
			c.need(known[id] && lockOf[id] == 0, "the locked block", b.ID,
				fmt.Sprintf("has trip %q, which is unknown or locked already", id), "lock each trip once")
			lockOf[id] = n + 1
		}
	}
	next, previous := map[string]string{}, map[string]string{}
	for _, l := range slices.Concat(core.LockedLinks(c.Problem), c.Links) {
		agrees := cmp.Or(next[l.From], l.To) == l.To && cmp.Or(previous[l.To], l.From) == l.From
		c.need(agrees && lockOf[l.From] == lockOf[l.To], "the link from trip", l.From,
			fmt.Sprintf("to trip %q goes against a lock", l.To), "change the lock, or remove the link")
		next[l.From], previous[l.To] = l.To, l.From
	}
	for _, l := range slices.Concat(c.Required, c.Forbidden) {
		c.need(known[l.From] && known[l.To], "the locked connection from trip", l.From,
			fmt.Sprintf("to trip %q names an unknown trip", l.To), "correct it")
	}
}

func (c *problemCheck) vehicles() {
	c.need(len(c.Vehicles) > 0 && len(c.Vehicles) <= core.MaxSet, "the problem", "",
		fmt.Sprintf("has %d vehicle types", len(c.Vehicles)), "give between 1 and 64")
	seen := map[string]bool{}
	for _, v := range c.Vehicles {
		need := func(holds bool, message, remedy string) { c.need(holds, "vehicle type", v.ID, message, remedy) }
		c.needNewID(seen, "vehicle type", v.ID)
		need(v.Count >= 0 && v.Cost >= 0 && !math.IsInf(v.Cost, 0), "has a negative count or cost", "give 0 or more")
		if v.Diesel {
			continue
		}
		need(v.MinSoC >= 0 && v.MaxSoC <= 1 && v.Ageing >= 0 && v.Full() > v.Reserve() && v.Reserve() >= 0,
			"has no usable battery", "give a battery, and a least state of charge below the highest")
		need(v.Battery.KWh() <= ranges.Battery.Most, "has a battery of over a million kWh", "check the unit")
		need(ranges.ProblemConsumption.Contains(v.KWhPerKm) && v.Auxiliary >= 0 && v.MaxPower >= 0,
			"has an impossible consumption or power", "give 0 or more")
		need(ranges.ProblemClimb.Contains(v.ClimbWhPerM) && v.RecoveryWhPerM >= 0 && v.RecoveryWhPerM <= v.ClimbWhPerM,
			"has an impossible energy for hills", "let it recover no more from a descent than a climb takes")
		need(ranges.ClimatePower.Contains(v.Climate.Heating) && ranges.ClimatePower.Contains(v.Climate.Cooling) &&
			ranges.Temperature.Contains(v.Climate.HeatBelow) && ranges.Temperature.Contains(v.Climate.CoolAbove),
			"has impossible heating or cooling", "give "+ranges.ClimatePower.String())
		need(v.ChargeLoss >= 0 && v.ChargeLoss < 1, "loses all that it charges, or less than nothing",
			"give a loss from 0 up to 100%")
		var peak model.Watts
		for k, point := range v.Curve {
			peak = max(peak, point.Power)
			need(point.Power >= 0 && (k == 0 || point.SoC > v.Curve[k-1].SoC), "has a curve that is out of order",
				"list its points by rising state of charge")
		}
		need(len(v.Curve) == 0 || peak > 0, "has a curve without power", "give a power above 0")
	}
}

func (c *problemCheck) trips() {
	ids := make(map[string]bool, len(c.Trips))
	for _, t := range c.Trips {
		c.needNewID(ids, "trip", t.ID)
		c.needPlace("trip", t.ID, t.From)
		c.needPlace("trip", t.ID, t.To)
		c.need(-latestTime < t.Start && t.Start <= t.End && t.End < latestTime && t.Length >= 0 && t.Energy >= 0,
			"trip", t.ID, "ends before it starts, or has an impossible time, length or energy", "correct it")
		c.need(t.Hills.Valid(), "trip", t.ID, "has hills that are out of order", "let no figure fall on the way")
		c.need(addsUp(t.Overruns), "trip", t.ID, "has overruns whose chances do not add up to 1", "correct them")
	}
	leaves, enters := map[string]bool{}, map[string]bool{}
	for _, l := range c.Links {
		c.need(ids[l.From] && ids[l.To] && l.From != l.To && !leaves[l.From] && !enters[l.To], "the link from trip",
			l.From,
			fmt.Sprintf("to trip %q names an unknown trip or one that is linked already",
				l.To), "link each end of a trip at most once")
		leaves[l.From], enters[l.To] = true, true
	}
	trusted := map[string]bool{}
	for _, l := range c.Trusted {
		c.need(ids[l.From] && ids[l.To] && l.From != l.To && !trusted[l.From], "the trusted connection from trip",
			l.From,
			fmt.Sprintf("to trip %q names an unknown trip, or is not the first from there", l.To),
			"trust at most one connection from each trip")
		trusted[l.From] = true
	}
	for from, place := range c.Deadheads.Places() {
		for to := range c.Deadheads.Places() {
			if d := c.Deadheads.At(from, to); d.Time < 0 || d.Length < 0 || d.Energy < 0 || !d.Hills.Valid() {
				c.need(false, "a deadhead from", place.ID, "has a negative time, length, energy or height",
					"give 0 or more")
			}
		}
	}
}

func addsUp(o *model.Overruns) bool {
	if o == nil {
		return true
	}
	sum := 0.0
	for _, chance := range o.Chances {
		sum += math.Abs(chance)
	}
	const longest = int(model.FullDay / model.Minute)
	return math.Abs(sum-1) < 1e-6 && slices.Min(o.Chances) >= 0 && o.Least > -longest &&
		o.Least+len(o.Chances) < longest
}
