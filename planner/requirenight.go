package planner

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/night"
)

// remedyTime is how long the figures that mend a short night are looked for, beyond the time limit.
const remedyTime = 3 * time.Second

// checkNight gives a *model.NoPlanError if it is proven that no fleet can be full every morning.
// Every watt-hour that the trips use must then come from a plug within the same 24 hours.
func (r *solving) checkNight(ctx context.Context) error {
	in := r.plain
	if !in.Rules.RequireNight {
		return nil
	}
	var needs model.WattHours
	for i, t := range in.Trips {
		least := model.WattHours(math.MaxInt64)
		for k, v := range in.Vehicles {
			if t.Vehicles.Has(k) {
				least = min(least, v.Energy[i])
			}
		}
		needs += least
	}
	var kept float64 // of what is drawn, at best
	for _, v := range in.Problem.Vehicles {
		kept = max(kept, 1-v.ChargeLoss)
	}
	var supply, perPlug float64
	fromSite := map[int]float64{}
	yard := core.None // the depot charger whose plugs give the most
	for k, c := range in.Chargers {
		_, open := c.Closed.SecondsOutside(model.Window{End: model.FullDay})
		var gives float64
		for _, power := range c.Plugs {
			gives += float64(power) * kept * open.Hours()
		}
		if c.Site != core.None {
			gives = min(gives, float64(in.Capacity[c.Site])*kept*model.FullDay.Hours()-fromSite[c.Site])
			fromSite[c.Site] += gives
		}
		supply += gives
		if len(c.Plugs) > 0 && in.AtDepot(c.Place) && float64(c.Plugs[0])*kept*open.Hours() > perPlug {
			yard, perPlug = k, float64(c.Plugs[0])*kept*open.Hours()
		}
	}
	switch lacks := float64(needs) - supply; {
	case needs > 0 && yard == core.None:
		return &model.NoPlanError{Reason: fmt.Sprintf("no depot has a charger that its buses may use, so none can be "+
			"full by morning; add one with at=%s to the chargers table, or give --require-night=false",
			in.Problem.Depots[0].ID)}
	case lacks > 1:
		c, more := in.Problem.Chargers[yard], int(math.Ceil(lacks/perPlug))
		reason := fmt.Sprintf("the trips use %s kWh a day, and all plugs together give %s kWh in 24 hours, so no "+
			"fleet can be full every morning; charger %q needs at least %s even without deadheads and with a bus "+
			"always at hand", words.Whole(needs.KWh()), words.Whole(supply/1000), c.ID,
			words.Count(len(in.Chargers[yard].Plugs)+more, "plug"))
		if c.Grid > 0 || c.SiteGrid > 0 {
			reason += fmt.Sprintf(", and its grid connection at least %s kW more",
				words.Whole(math.Ceil(lacks/kept/24000)))
		}
		return r.withEnoughPlugs(ctx, &model.NoPlanError{Reason: reason}, (more-1)/len(in.Depots))
	}
	return nil
}

// planNight adds the night and moves charging to the tariff's cheap times. Under RequireNight the
// plan has its night already, which stands unless a cheaper one fills every bus as well.
func (r *solving) planNight(ctx context.Context, plan *model.Plan) (*model.Plan, error) {
	p := r.problem
	if !p.Rules.RequireNight || p.Tariff != nil {
		moved, err := night.Apply(ctx, p, plan)
		if err != nil || moved.Night == nil || moved.Night.Missing == 0 {
			return moved, err
		}
		if !p.Rules.RequireNight {
			mending, cancel := context.WithTimeout(context.WithoutCancel(ctx), remedyTime)
			defer cancel()
			if remedy := night.Remedy(mending, p, moved); remedy != "" {
				overnight.Warning(moved).Remedy = "for these blocks, " + remedy + "; or add --require-night"
			}
			return moved, nil
		}
		plan.Bill = &model.Bill{}
		plan.Bill.Energy, plan.Bill.Demand = p.Tariff.Cost(p.Loads(plan))
		plan.Bill.OnArrival = plan.Bill.Energy + plan.Bill.Demand
		plan.Notices = append(plan.Notices, model.Notice{Code: codes.TariffIgnored, Severity: model.Warning,
			Message: "charging was not moved to cheaper times, since no such night was found that fills every bus",
			Remedy:  "add plugs or power at the depot"})
	}
	overnight.Record(p, plan)
	return plan, nil
}
