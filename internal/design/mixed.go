package design

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// mixer completes some of a design's blocks with diesel ones.
type mixer struct {
	goal    model.Alternative
	options planner.Options
	diesel  model.Vehicle
	bound   int // on the fleet
}

func newMixer(ctx context.Context, goal model.Alternative, o planner.Options) (*mixer, error) {
	o.Method, o.Gap, o.Progress = planner.Search, math.Inf(1), nil
	m := &mixer{goal: goal, options: o, diesel: model.Vehicle{ID: "diesel", Name: "Diesel bus", Diesel: true,
		Status: model.Existing}}
	for slices.ContainsFunc(goal.Vehicles, func(v model.Vehicle) bool { return v.ID == m.diesel.ID }) {
		m.diesel.ID += "+"
	}
	today, err := planner.Solve(ctx, m.rest(nil), o)
	if err == nil {
		m.bound = today.Bounds.Diesel
	}
	return m, err
}

// problem has these chargers, diesel buses, and as many electric ones as there are blocks for.
func (m *mixer) problem(electric []model.Block, chargers []model.Charger) (bought []model.Vehicle, p *model.Problem) {
	var seasoned []model.Vehicle
	for k, v := range m.goal.Problem.Vehicles {
		own := m.goal.Vehicles[k]
		own.Count = len(slices.DeleteFunc(slices.Clone(electric),
			func(b model.Block) bool { return b.Vehicle != v.ID }))
		if v.Count = own.Count; v.Count > 0 {
			bought, seasoned = append(bought, own), append(seasoned, v)
		}
	}
	p = Equip(m.goal.Problem, append(seasoned, m.diesel), chargers)
	p.Tariff, p.Locked = nil, slices.Clone(p.Locked)
	for k := range p.Depots {
		if d := &p.Depots[k]; m.goal.Problem.Depots[k].Vehicles != nil {
			d.Vehicles = append(d.Vehicles, m.diesel.ID)
		}
	}
	for k := range p.Locked {
		p.Locked[k].Vehicle = ""
	}
	return append(Permit(bought, chargers), m.diesel), p
}

// rest is the problem of the trips that some electric blocks leave to diesel buses.
func (m *mixer) rest(electric []model.Block) *model.Problem {
	taken := map[string]bool{}
	for _, u := range m.goal.Plan.Unserved {
		taken[u.Trip] = true
	}
	for _, b := range electric {
		for _, s := range b.Steps {
			taken[s.Trip] = true
		}
	}
	_, p := m.problem(nil, nil)
	p.Trips = slices.DeleteFunc(slices.Clone(p.Trips), func(t model.Trip) bool { return taken[t.ID] })
	p.Locked = slices.DeleteFunc(p.Locked, func(b model.GivenBlock) bool { return taken[b.Trips[0]] })
	for _, links := range []*[]model.Link{&p.Links, &p.Required, &p.Forbidden, &p.Trusted} {
		*links = slices.DeleteFunc(slices.Clone(*links), func(l model.Link) bool {
			return taken[l.From] ||
				taken[l.To]
		})
	}
	return p
}

// plan gives a verified plan in which these blocks are electric.
func (m *mixer) plan(
	ctx context.Context, electric []model.Block, chargers []model.Charger,
) (e model.Equipped, err error) {
	e.Vehicles, e.Problem = m.problem(electric, chargers)
	e.Plan = &model.Plan{Blocks: electric, Unserved: m.goal.Plan.Unserved, Solving: m.goal.Plan.Solving,
		Bounds: model.Bounds{Diesel: m.bound, Lower: m.bound, Source: model.BoundDiesel},
		Limits: model.Limits{Summary: "The electric buses run blocks of the design, and diesel buses the other trips."}}
	if rest := m.rest(electric); len(rest.Trips) > 0 {
		diesel, err := planner.Solve(ctx, rest, m.options)
		if err != nil {
			return e, err
		}
		e.Plan.Blocks = slices.Concat(electric, diesel.Blocks)
	}
	overnight.Record(e.Problem, e.Plan)
	nameDiesel(e.Plan, m.diesel.ID)
	if planner.Verify(e.Problem, e.Plan) == nil {
		return e, nil
	}
	// The two halves may crowd a depot or a terminal together. The solver then plans around the electric blocks.
	locked := new(*e.Problem)
	locked.Locked = m.rest(electric).Locked
	for _, b := range electric {
		given := model.GivenBlock{ID: b.ID, Depot: b.Depot, Vehicle: b.Vehicle}
		for _, s := range b.Steps {
			if s.Kind == model.StepTrip {
				given.Trips = append(given.Trips, s.Trip)
			}
		}
		locked.Locked = append(locked.Locked, given)
	}
	e.Problem = locked
	if e.Plan, err = planner.Solve(ctx, locked, m.options); err == nil {
		nameDiesel(e.Plan, m.diesel.ID)
		nameElectric(e.Plan, locked.Locked)
	}
	return e, err
}

func nameDiesel(plan *model.Plan, diesel string) {
	n := 0
	for k, b := range plan.Blocks {
		if b.Vehicle == diesel {
			n++
			plan.Blocks[k].ID = fmt.Sprint(diesel, "-", n)
		}
	}
}

// nameElectric gives locked blocks their ids.
func nameElectric(plan *model.Plan, locked []model.GivenBlock) {
	for k, b := range plan.Blocks {
		first := b.Steps[slices.IndexFunc(b.Steps, func(s model.Step) bool { return s.Kind == model.StepTrip })].Trip
		if n := slices.IndexFunc(locked, func(l model.GivenBlock) bool {
			return slices.Contains(l.Trips,
				first)
		}); n >= 0 {
			plan.Blocks[k].ID = locked[n].ID
		}
	}
}
