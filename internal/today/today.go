// Package today sets an agency's own blocks beside a plan. A day, its problem and its plan go in; the same
// measures of both come out. The agency's blocks get the problem's depots and deadheads, and no charging.
package today

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Measures are what a scheduler judges a day's blocks by.
type Measures struct {
	Buses   int           // one for each block
	MostOut int           // away from a depot at one moment
	Away    model.Seconds // from a depot, on trips or not
	model.Effort
	ShortLayovers int
	Cost          float64
	Observed      bool // there are running times by which to expect late starts
}

// usualLayover is the rest below which a layover counts as short, where the rules ask for none.
const usualLayover = 3 * model.Minute

// mostUnfit is the part of the trips that may lack a block, or overlap in one, before a comparison would mislead.
const mostUnfit = 0.05

// Agency measures the feed's own blocks, over the trips that a plan serves. It is false if too many of
// those have no block that one bus could run. Otherwise unblocked counts those that have none.
func Agency(day model.Day, p *model.Problem, plan *model.Plan) (m Measures, unblocked int, ok bool) {
	trips := make(map[string]model.Trip, len(p.Trips))
	for _, t := range p.Trips {
		trips[t.ID] = t
	}
	for _, u := range plan.Unserved {
		delete(trips, u.Trip)
	}
	var own model.Plan
	unblocked, overlaps := len(trips), 0
	for _, given := range Blocks(day, p.Routes) {
		var block []model.Trip
		for _, id := range given.Trips {
			if t, served := trips[id]; served {
				block = append(block, t)
			}
		}
		slices.SortStableFunc(block, func(a, b model.Trip) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
		})
		for k := 1; k < len(block); k++ {
			if block[k].Start < block[k-1].End {
				overlaps++
			}
		}
		if block != nil {
			own.Blocks, unblocked = append(own.Blocks, drive(p, block)), unblocked-len(block)
		}
	}
	if own.Blocks == nil || float64(unblocked+overlaps) > mostUnfit*float64(len(trips)) {
		return m, unblocked, false
	}
	return Measure(p, &own), unblocked, true
}

// Measure measures any blocks for a problem, each as far as its pull-in.
func Measure(p *model.Problem, plan *model.Plan) Measures {
	m := Measures{Buses: len(plan.Blocks), Effort: p.Effort(plan), MostOut: mostOut(p, plan), Observed: p.HasOverruns()}
	m.Away, m.Cost = m.Idle, p.Rules.Prices().Of(m.Effort)
	rest, linked := make(map[string]model.Seconds, len(p.Trips)), map[string]string{}
	for _, t := range p.Trips {
		rest[t.ID] = cmp.Or(p.Rules.LayoverAfter(t), usualLayover)
	}
	for _, l := range p.Links {
		linked[l.From] = l.To
	}
	for _, b := range plan.Blocks {
		var last model.Step
		var driven model.Seconds // since that trip
		for _, s := range b.Steps {
			if s.IsEmptyRun() {
				driven += s.End - s.Start
			}
			if s.Kind != model.StepTrip {
				continue
			}
			if last.Trip != "" && linked[last.Trip] != s.Trip && s.Start-last.End-driven < rest[last.Trip] {
				m.ShortLayovers++
			}
			m.Away, last, driven = m.Away+s.End-s.Start, s, 0
		}
	}
	return m
}

// mostOut counts a bus as out unless it stands at a depot.
func mostOut(p *model.Problem, plan *model.Plan) (most int) {
	isDepot := map[string]bool{}
	for _, place := range p.Deadheads.Places() {
		isDepot[place.ID] = p.IsDepot(place.ID)
	}
	type change struct {
		at model.Seconds
		by int
	}
	var changes []change
	for _, b := range plan.Blocks {
		for k, s := range b.Steps {
			from := s.Start
			if k > 0 && !isDepot[s.From] {
				from = b.Steps[k-1].End
			}
			if s.Kind != model.StepCharge || !isDepot[s.From] {
				changes = append(changes, change{from, 1}, change{s.End, -1})
			}
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(cmp.Compare(a.at, b.at), a.by-b.by) })
	out := 0
	for _, c := range changes {
		out += c.by
		most = max(most, out)
	}
	return most
}
