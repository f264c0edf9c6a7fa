package design

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
)

// Space is the designs to choose from.
type Space struct {
	// Problem is the day to design for. Its chargers exist, and its vehicles are passed over.
	Problem *model.Problem
	Fleets  []Fleet // by the size of their batteries, the smallest first
	Sites   []Site
	// ChargersOut are those that a design must do without, one at a time. model.AnyCharger stands for all.
	ChargersOut []string

	Prices model.Prices
	Days   float64 // of a year, for which the problem's day stands
}

// Fleet is vehicle types that may be bought together, with those that exist.
type Fleet struct {
	Bought, Seasoned []model.Vehicle
}

// Site is a place for one new charger.
type Site struct {
	model.Site
	Powers  []model.Watts // rising
	AtDepot bool
}

// equipment is what is built at a site.
type equipment struct {
	plugs int
	power model.Watts // 0 without plugs
	// lean takes half a plug's power off the grid connection.
	lean bool
}

func (e equipment) total() model.Watts { return model.Watts(e.plugs) * e.power }

// choice is one design. It is never changed once it has been made.
type choice struct {
	fleet int
	at    []equipment // by site
	// depotOnly leaves the existing chargers at terminals unused.
	depotOnly bool
}

func (c choice) key() string { return fmt.Sprint(c) }

// with is the choice with other equipment at a site, as far as the site allows it.
func (s *Space) with(c choice, site, plugs int, power model.Watts) choice {
	limits := &s.Sites[site]
	e := equipment{plugs: min(max(plugs, 0), limits.MaxPlugs), power: power}
	if limits.MaxGrid > 0 {
		e.plugs = min(e.plugs, int((limits.MaxGrid+power-1)/power))
	}
	if e.plugs == 0 {
		e = equipment{}
	}
	c.at = slices.Clone(c.at)
	c.at[site] = e
	return c
}

// chargers are the existing ones and those that a choice builds.
func (s *Space) chargers(c choice) []model.Charger {
	chargers := slices.DeleteFunc(slices.Clone(s.Problem.Chargers), func(old model.Charger) bool {
		return c.depotOnly && !s.Problem.IsDepot(old.Place())
	})
	for k, e := range c.at {
		if e.plugs == 0 {
			continue
		}
		built := s.Sites[k].Charger
		built.Plugs, built.Power, built.Grid, built.Status = e.plugs, e.power, e.total(), model.Proposed
		if e.lean {
			built.Grid -= e.power / 2
		}
		built.Grid = min(built.Grid, cmp.Or(s.Sites[k].MaxGrid, built.Grid))
		chargers = append(chargers, built)
	}
	return chargers
}

func (s *Space) problemOf(c choice) *model.Problem {
	return Equip(s.Problem, s.Fleets[c.fleet].Seasoned, s.chargers(c))
}

// Equip is a problem with other vehicles and chargers.
func Equip(p *model.Problem, vehicles []model.Vehicle, chargers []model.Charger) *model.Problem {
	p = new(*p)
	p.Vehicles, p.Chargers, p.Depots = Permit(vehicles, chargers), chargers, slices.Clone(p.Depots)
	for k := range p.Depots {
		d := &p.Depots[k]
		d.Vehicles = slices.DeleteFunc(slices.Clone(d.Vehicles), func(id string) bool {
			return !slices.ContainsFunc(vehicles, func(v model.Vehicle) bool { return v.ID == id })
		})
	}
	return p
}

// Permit lets types that may use only some chargers use the proposed ones too, and forgets those that are gone.
func Permit(vehicles []model.Vehicle, chargers []model.Charger) []model.Vehicle {
	vehicles = slices.Clone(vehicles)
	for k, v := range vehicles {
		vehicles[k].Chargers = nil
		for _, c := range chargers {
			if v.Chargers != nil && (c.Status == model.Proposed || slices.Contains(v.Chargers, c.ID)) {
				vehicles[k].Chargers = append(vehicles[k].Chargers, c.ID)
			}
		}
	}
	return vehicles
}

// outages are a problem without each charger that may fail, by its id. A depot loses one plug, since no fleet
// could do without them all.
func (s *Space) outages(p *model.Problem) (ids []string, problems []*model.Problem) {
	for k, c := range p.Chargers {
		if !slices.Contains(s.ChargersOut, c.ID) && !slices.Contains(s.ChargersOut, model.AnyCharger) {
			continue
		}
		left := slices.Clone(p.Chargers)
		if left[k].Plugs--; left[k].Plugs == 0 || !p.IsDepot(c.Place()) {
			left = slices.Delete(left, k, k+1)
		}
		ids, problems = append(ids, c.ID), append(problems, Equip(p, p.Vehicles, left))
	}
	return ids, problems
}

// chargesAtTerminals tells whether a choice has any charger away from the depots.
func (s *Space) chargesAtTerminals(c choice) bool {
	for k, e := range c.at {
		if e.plugs > 0 && !s.Sites[k].AtDepot {
			return true
		}
	}
	return !c.depotOnly && s.hasTerminalChargers()
}

func (s *Space) hasTerminalChargers() bool {
	return slices.ContainsFunc(s.Problem.Chargers, func(c model.Charger) bool { return !s.Problem.IsDepot(c.Place()) })
}

// everyChoice lists the whole space, or nothing if it has more than so many designs.
func (s *Space) everyChoice(most int) (all []choice) {
	for fleet := range s.Fleets {
		all = append(all, choice{fleet: fleet, at: make([]equipment, len(s.Sites))})
	}
	for k, site := range s.Sites {
		if len(all)*(1+site.MaxPlugs*len(site.Powers)) > most {
			return nil
		}
		for _, c := range all {
			for _, power := range site.Powers {
				for plugs := 1; plugs <= site.MaxPlugs; plugs++ {
					all = append(all, s.with(c, k, plugs, power))
				}
			}
		}
	}
	return all
}

// candidate is a choice with a valid plan.
type candidate struct {
	choice
	problem *model.Problem
	plan    *model.Plan
	without map[string]*model.Plan // the plan for each outage
	outline
}

// outline is what is kept of every design that had a plan.
type outline struct {
	usage economics.Usage
	buses int
	cost  float64
}

func (s *Space) outlineOf(p *model.Problem, plan *model.Plan, buses int) outline {
	u := economics.OfPlan(p, plan, s.Days).WithBuses(buses)
	return outline{u, u.Buses(), u.Price(s.Prices).Annual}
}
