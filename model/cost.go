package model

import "slices"

// Objective is what makes one plan better than another with as many buses.
type Objective string

// The objectives.
const (
	ObjectiveDistance Objective = "distance" // less empty running
	// ObjectiveCost is a lower cost. A bus may go to a depot in any gap, and needs no layover
	// before it goes home.
	ObjectiveCost Objective = "cost"
)

// ByCost tells whether the objective is ObjectiveCost.
func (r Rules) ByCost() bool { return r.Objective == ObjectiveCost }

// FreeFleet tells whether a plan may take more buses than it needs, for a better second objective.
func (r Rules) FreeFleet() bool { return r.MaxBuses > 0 || r.ByCost() && r.Prices().Bus > 0 }

// Prices is Costs, or else the default ones.
func (r Rules) Prices() Costs {
	if r.Costs == nil {
		return DefaultCosts()
	}
	return *r.Costs
}

// Costs are the prices of running a plan for a day, in any one currency.
type Costs struct {
	Hour       float64 // that a bus is away from a depot and not on a trip
	Km         float64 // driven empty
	LineChange float64 // a change of route without a visit to a depot
	Charge     float64 // a charging stop by day
	Late       float64 `json:",omitempty"` // a start that is expected to be over LateAfter behind time
	// Bus, if above 0, is the price of a bus for a day. Fewer buses then no longer come first.
	Bus float64
}

// DefaultCosts are the usual prices, in euros.
func DefaultCosts() Costs { return Costs{Hour: 40, Km: 1, LineChange: 5, Charge: 2} }

// Effort is what a plan spends beside its trips.
type Effort struct {
	Idle        Seconds // away from a depot and not on a trip
	Deadhead    Metres
	LineChanges int     // without a visit to a depot
	Charges     int     // stops by day
	LateStarts  float64 // that are expected, by the trips' Overruns
}

// Plus is the sum of two efforts.
func (e Effort) Plus(more Effort) Effort {
	return Effort{e.Idle + more.Idle, e.Deadhead + more.Deadhead, e.LineChanges + more.LineChanges,
		e.Charges + more.Charges, e.LateStarts + more.LateStarts}
}

// Of is the cost of an effort. The buses are not part of it.
func (c Costs) Of(e Effort) float64 {
	return c.Hour*e.Idle.Hours() + c.Km*e.Deadhead.Km() + c.LineChange*float64(e.LineChanges) +
		c.Charge*float64(e.Charges) + c.Late*e.LateStarts
}

// Cost is that of running a plan for a day.
func (p *Problem) Cost(plan *Plan) float64 { return p.Rules.Prices().Of(p.Effort(plan)) }

// IsDepot tells whether a place is a depot, or no distance from one.
func (p *Problem) IsDepot(place string) bool {
	return slices.ContainsFunc(p.Depots, func(d Depot) bool {
		there, _ := p.Deadheads.Between(place, d.ID)
		back, _ := p.Deadheads.Between(d.ID, place)
		return d.ID == place || there.Time+back.Time == 0 && there.Length+back.Length == 0
	})
}

// Effort adds up a plan's blocks, each as far as its pull-in.
func (p *Problem) Effort(plan *Plan) (e Effort) {
	routes, atDepot := make(map[string]string, len(p.Trips)), map[string]bool{}
	overruns := map[string]*Overruns{}
	for _, t := range p.Trips {
		routes[t.ID] = t.Route
		if t.Overruns != nil {
			overruns[t.ID] = t.Overruns
		}
	}
	for _, place := range p.Deadheads.Places() {
		atDepot[place.ID] = p.IsDepot(place.ID)
	}
	for _, b := range plan.Blocks {
		if len(overruns) > 0 {
			e.LateStarts += lateStarts(b, overruns)
		}
		lastTrip, charged := "", false // since the last depot, and in this gap
		for k, s := range b.Steps {
			if atDepot[s.From] {
				lastTrip = ""
			} else if k > 0 {
				e.Idle += s.Start - b.Steps[k-1].End
			}
			switch s.Kind {
			case StepTrip:
				if lastTrip != "" && routes[lastTrip] != routes[s.Trip] {
					e.LineChanges++
				}
				lastTrip, charged = s.Trip, false
			case StepCharge:
				if !charged {
					e.Charges++
				}
				if !atDepot[s.From] {
					e.Idle += s.End - s.Start
				}
				charged = true
			default:
				e.Idle, e.Deadhead = e.Idle+s.End-s.Start, e.Deadhead+s.Length
			}
			if s.Kind == StepPullIn {
				break
			}
		}
	}
	return e
}
