package stress

import (
	"slices"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
)

// kindOfDay is a plan with all that its replay would otherwise look up.
type kindOfDay struct {
	export.DayPlan
	energy *energy.Day
	blocks []block
	steps  int   // of all blocks
	sites  []int // by charger: the first of those that share its grid connection
	used   []int // the chargers that have sessions
}

type block struct {
	id      string
	vehicle model.Vehicle
	meter   *energy.Meter
	steps   []step
	first   int // the number of its first step among all
}

type step struct {
	model.Step
	trip     *model.Trip
	deadhead model.Deadhead
	atDepot  bool // where it starts

	charger int
	target  model.WattHours // above the reserve
	leaveBy model.Seconds   // for the next trip or session, or because the charger closes
}

// prepare takes each session's planned level as an amount above the reserve, since the cold may shrink the battery.
func prepare(d export.DayPlan, planned []model.Vehicle) *kindOfDay {
	p := d.Problem
	kind := &kindOfDay{DayPlan: d, energy: energy.NewDay(p)}
	for k, c := range p.Chargers {
		if kind.sites = append(kind.sites, k); c.SiteGrid > 0 {
			kind.sites[k] = slices.IndexFunc(p.Chargers, func(other model.Charger) bool { return other.Site == c.Site })
		}
	}
	for _, b := range d.Plan.Blocks {
		v := slices.IndexFunc(p.Vehicles, func(v model.Vehicle) bool { return v.ID == b.Vehicle })
		own := block{b.ID, p.Vehicles[v], kind.energy.Meter(b.Vehicle), make([]step, len(b.Steps)), kind.steps}
		leaveBy := b.Steps[0].Start + model.FullDay
		for k, s := range slices.Backward(b.Steps) {
			own.steps[k] = step{Step: s, trip: kind.energy.Trip(s.Trip), atDepot: kind.energy.AtDepot(s.From)}
			switch at := &own.steps[k]; s.Kind {
			case model.StepTrip:
				leaveBy = s.Start
			case model.StepCharge:
				at.charger = slices.IndexFunc(p.Chargers, func(c model.Charger) bool { return c.ID == s.Charger })
				at.target, at.leaveBy = s.LevelEnd-planned[v].Reserve(),
					min(leaveBy, closing(p.Chargers[at.charger], s.Start))
				if leaveBy = s.Start; !slices.Contains(kind.used, at.charger) {
					kind.used = append(kind.used, at.charger)
				}
			default:
				at.deadhead, _ = p.Deadheads.Between(s.From, s.To)
				leaveBy -= s.End - s.Start
			}
		}
		kind.blocks, kind.steps = append(kind.blocks, own), kind.steps+len(b.Steps)
	}
	return kind
}

// closing is the end of the opening hours that hold a time.
func closing(c model.Charger, at model.Seconds) model.Seconds {
	for _, w := range c.Open {
		if since, lasts := (at - w.Start).OnClock(), w.End-w.Start; since < lasts && lasts < model.FullDay {
			return at + lasts - since
		}
	}
	return at + 2*model.FullDay
}
