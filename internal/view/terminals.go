package view

import (
	"cmp"
	"maps"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Terminal is a stop at which trips start or end, with what happens there in a day.
type Terminal struct {
	model.Place
	Departures, Arrivals int
	Routes               []string
	Standing             model.Seconds // summed over the buses, charging included
	Plugs                int
	Peripheral           bool            // the reduction took it for a peripheral terminal
	Merged               [][2]model.Trip // each arrival that the reduction merged, and its departure
}

// Terminals lists the day's terminals by id.
func (d *Day) Terminals() []*Terminal {
	byID := map[string]*Terminal{}
	use := func(id, route string) *Terminal {
		if byID[id] == nil {
			byID[id] = &Terminal{Place: d.Place(id)}
		}
		t := byID[id]
		if !slices.Contains(t.Routes, route) {
			t.Routes = append(t.Routes, route)
		}
		return t
	}
	for _, trip := range d.Problem.Trips {
		use(trip.From, trip.Route).Departures++
		use(trip.To, trip.Route).Arrivals++
	}
	// What happens at other places, such as depots, is added to a terminal that is dropped.
	at := func(id string) *Terminal { return cmp.Or(byID[id], &Terminal{}) }
	for _, c := range d.Problem.Chargers {
		at(c.Place()).Plugs += c.Plugs
	}
	for _, b := range d.Buses {
		for i, s := range b.Steps {
			if s.Kind == model.StepCharge {
				at(s.From).Standing += s.End - s.Start
			}
			if i > 0 {
				at(s.From).Standing += max(0, s.Start-b.Steps[i-1].End)
			}
		}
	}
	if r := d.Plan.Reduction; r != nil {
		for _, id := range r.Terminals {
			at(id).Peripheral = true
		}
		for _, chain := range r.Merges {
			for i := 1; i < len(chain); i++ {
				pair := [2]model.Trip{d.Trip(chain[i-1]), d.Trip(chain[i])}
				t := at(pair[0].To)
				t.Merged = append(t.Merged, pair)
			}
		}
	}
	return slices.SortedFunc(maps.Values(byID), func(a, b *Terminal) int { return cmp.Compare(a.ID, b.ID) })
}
