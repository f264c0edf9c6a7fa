package economics

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
)

// Usage is all that has a price: what is owned, and what a year's service takes.
type Usage struct {
	Fleet    []Buses
	Chargers []Charger
	Running
}

// Buses are those of one type that are in use. The battery is as it is bought, whatever the season.
type Buses struct {
	model.Vehicle
	InUse int
}

// Charger is a charger with what its price depends on.
type Charger struct {
	model.Charger
	AtDepot    bool
	NewSite    bool // it is the first at a place that has no existing one
	Connection model.Watts
}

// Running is what some days of service take.
type Running struct {
	ServiceKm            float64
	ElectricKm, DieselKm float64
	// KWh is from the grid in the plan's weather, and MildKWh without heating, cooling or a margin.
	KWh, MildKWh float64
	Hours        float64 // away from a depot
	// DirectKm is all driving, less the detours to chargers.
	DirectKm float64
	Nights   float64
}

// Plus adds so many times another.
func (r Running) Plus(times float64, o Running) Running {
	return Running{r.ServiceKm + times*o.ServiceKm, r.ElectricKm + times*o.ElectricKm, r.DieselKm + times*o.DieselKm,
		r.KWh + times*o.KWh, r.MildKWh + times*o.MildKWh, r.Hours + times*o.Hours, r.DirectKm + times*o.DirectKm,
		r.Nights + times*o.Nights}
}

// leastSpan is the number of days from which planned dates are taken to be a fair sample of the year.
const leastSpan, daysOfYear = 7, 365

// Weights says how many days of a year each kind of day stands for. Dates without service count as days.
func Weights(days []model.Day, p model.Prices) (weights []float64, byCalendar bool) {
	var all []model.Date
	for _, d := range days {
		if d.Dates == nil {
			d.Dates = []model.Date{d.Date}
		}
		all, weights = append(all, d.Dates...), append(weights, float64(len(d.Dates)))
	}
	span := float64(slices.Max(all) - slices.Min(all) + 1)
	each := daysOfYear / span
	if span < leastSpan {
		each = p.Days / float64(len(all))
	}
	for k := range weights {
		weights[k] *= each
	}
	return weights, span >= leastSpan
}

// OfPlan is the usage of one plan that runs on so many days of a year.
func OfPlan(p *model.Problem, plan *model.Plan, days float64) Usage {
	inUse := map[string]int{}
	for _, b := range plan.Blocks {
		inUse[b.Vehicle]++
	}
	u := Owned(p, func(vehicle string) int { return inUse[vehicle] })
	u.Running = u.Plus(days, RunningOf(p, plan))
	return u
}

// Owned is a problem's buses and chargers, with no running yet.
func Owned(p *model.Problem, inUse func(vehicle string) int) (u Usage) {
	for _, v := range p.Vehicles {
		v.Battery = model.WattHours(math.Round(float64(v.Battery) / cmp.Or(p.CapacityFactor, 1)))
		u.Fleet = append(u.Fleet, Buses{v, inUse(v.ID)})
	}
	// Existing chargers come first, so that a site or a shared connection that they have is not bought again.
	chargers := slices.Clone(p.Chargers)
	slices.SortStableFunc(chargers, func(a, b model.Charger) int { return bought(a.Status) - bought(b.Status) })
	connected := map[string]model.Watts{}
	for k, c := range chargers {
		beside := func(other model.Charger) bool { return SamePlace(p, c.Place(), other.Place()) }
		own := Charger{c, p.IsDepot(c.Place()), !slices.ContainsFunc(chargers[:k], beside), c.MostDraw()}
		if c.SiteGrid > 0 {
			own.Connection = min(own.Connection, c.SiteGrid-connected[c.Site])
			connected[c.Site] += own.Connection
		}
		u.Chargers = append(u.Chargers, own)
	}
	return u
}

// bought is 1 for what has to be paid for, and otherwise 0.
func bought(s model.Status) int {
	if s == model.Existing {
		return 0
	}
	return 1
}

// SamePlace tells whether two places are no distance apart.
func SamePlace(p *model.Problem, a, b string) bool {
	there, known := p.Deadheads.Between(a, b)
	back, _ := p.Deadheads.Between(b, a)
	return a == b || known && there.Length == 0 && back.Length == 0
}

// RunningOf is what one day of a plan takes. Every watt-hour that is used is drawn from the grid some time.
func RunningOf(p *model.Problem, plan *model.Plan) (r Running) {
	day := energy.NewDay(p)
	r.Nights = 1
	for _, b := range plan.Blocks {
		var v model.Vehicle // a Go program may export a block of a type that its problem lacks
		if k := slices.IndexFunc(p.Vehicles, func(v model.Vehicle) bool { return v.ID == b.Vehicle }); k >= 0 {
			v = p.Vehicles[k]
		}
		totals := (&model.Plan{Blocks: []model.Block{b}}).Totals()
		var mild model.WattHours
		for k, s := range b.Steps {
			if d, _ := p.Deadheads.Between(s.From, s.To); s.IsEmptyRun() {
				mild += v.DeadheadEnergy(d)
			} else if t := day.Trip(s.Trip); t != nil {
				mild += v.TripEnergy(*t)
			}
			if k > 0 && !day.AtDepot(s.From) {
				r.Hours += (s.Start - b.Steps[k-1].End).Hours()
			}
			if s.Kind != model.StepCharge || !day.AtDepot(s.From) {
				r.Hours += (s.End - s.Start).Hours()
			}
		}
		km := (totals.Service + totals.Deadhead).Km()
		r.ServiceKm, r.DirectKm = r.ServiceKm+totals.Service.Km(), r.DirectKm+km-detours(p, b).Km()
		if v.Diesel {
			r.DieselKm += km
			continue
		}
		r.ElectricKm += km
		r.KWh += totals.Used.KWh() / (1 - v.ChargeLoss)
		r.MildKWh += mild.KWh() / cmp.Or(p.ConsumptionFactor, 1) / (1 - v.ChargeLoss)
	}
	return r
}

// detours is how much further a bus drives for the sake of its charging.
func detours(p *model.Problem, b model.Block) (extra model.Metres) {
	from, driven, charges := b.Depot, model.Metres(0), false
	reach := func(to string) {
		if direct, _ := p.Deadheads.Between(from, to); charges {
			extra += max(driven-direct.Length, 0)
		}
		driven, charges = 0, false
	}
	for _, s := range b.Steps {
		if s.Kind == model.StepTrip {
			reach(s.From)
			from = s.To
		} else {
			driven, charges = driven+s.Length, charges || s.Kind == model.StepCharge && !s.Night
		}
	}
	reach(b.Depot)
	return extra
}

// OnDiesel is the same service with so many diesel buses, in as many hours but without the detours to chargers.
func (u Usage) OnDiesel(buses int) Usage {
	return Usage{Fleet: []Buses{{model.Vehicle{ID: "diesel", Name: "Diesel bus", Diesel: true}, buses}},
		Running: Running{ServiceKm: u.ServiceKm, DieselKm: u.DirectKm, DirectKm: u.DirectKm, Hours: u.Hours}}
}

// Buses counts those in use.
func (u Usage) Buses() (n int) {
	for _, b := range u.Fleet {
		n += b.InUse
	}
	return n
}

// PlugChanges is how many electric buses have no depot plug of their own.
func (u Usage) PlugChanges() (n int) {
	for _, b := range u.Fleet {
		if !b.Diesel {
			n += b.InUse
		}
	}
	for _, c := range u.Chargers {
		if c.AtDepot {
			n -= c.Plugs
		}
	}
	return max(n, 0)
}

// WithBuses is the usage with at least so many buses. Those that are added are of the new type that has most.
func (u Usage) WithBuses(buses int) Usage {
	most, rank := 0, func(b Buses) int { return bought(b.Status) * (b.InUse + 1) }
	for k, b := range u.Fleet {
		if rank(b) > rank(u.Fleet[most]) {
			most = k
		}
	}
	u.Fleet = slices.Clone(u.Fleet)
	u.Fleet[most].InUse += max(buses-u.Buses(), 0)
	return u
}
