package design

import (
	"cmp"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/siting"
	"github.com/turnus-planner/turnus/model"
)

// A move lists the neighbours of one kind, the most promising first. step is the size that has worked of late.
type move func(n *neighbourhood, step int) []choice

// The moves. The first is no change of design, and so a try with a bus fewer or with less empty running.
var moves = [...]move{
	func(n *neighbourhood, _ int) []choice { return []choice{n.choice} },
	func(n *neighbourhood, step int) []choice { return n.otherFleets(-step) },
	func(n *neighbourhood, step int) []choice { return n.otherFleets(step) },
	func(n *neighbourhood, step int) []choice { return n.depotPlugs(-1, step) },
	func(n *neighbourhood, step int) []choice { return n.depotPlugs(1, step) },
	(*neighbourhood).fewerAtTerminals,
	(*neighbourhood).moreAtTerminals,
	(*neighbourhood).otherDepotPowers,
	(*neighbourhood).otherTerminalPowers,
	(*neighbourhood).exchanges,
	(*neighbourhood).leanerGrids,
}

// neighbourhood is a design with what its plan says about its sites.
type neighbourhood struct {
	*Space
	*candidate
	depots []int
	// idlest lists the terminals that have new plugs, those first whose last plug gives least.
	idlest []int
	// promising lists the terminals that have room, those first at which one more plug would be used most.
	promising []int
}

func (s *Space) neighbourhoodOf(c *candidate) *neighbourhood {
	n := &neighbourhood{Space: s, candidate: c}
	charged := map[string]float64{}
	for _, b := range c.plan.Blocks {
		for _, step := range b.Steps {
			charged[step.Charger] += (step.LevelEnd - step.LevelStart).KWh()
		}
	}
	use, promise := make([]float64, len(s.Sites)), make([]float64, len(s.Sites))
	terminals := siting.Terminals(c.problem, siting.Standing(c.plan))
	for k, site := range s.Sites {
		if site.AtDepot {
			n.depots = append(n.depots, k)
			continue
		}
		beside := func(place string) bool { return economics.SamePlace(c.problem, place, site.Place()) }
		plugs := 0.0
		for _, charger := range c.problem.Chargers {
			if beside(charger.Place()) {
				plugs += float64(charger.Plugs)
			}
		}
		if t := slices.IndexFunc(terminals, func(t siting.Terminal) bool { return beside(t.ID) }); t >= 0 {
			promise[k] = terminals[t].Standing.Hours() / (1 + plugs)
		}
		if c.at[k].plugs < site.MaxPlugs && !c.depotOnly {
			n.promising = append(n.promising, k)
		}
		if c.at[k].plugs > 0 {
			use[k], n.idlest = charged[site.ID]/plugs, append(n.idlest, k)
		}
	}
	slices.SortStableFunc(n.idlest, func(a, b int) int { return cmp.Compare(use[a], use[b]) })
	slices.SortStableFunc(n.promising, func(a, b int) int { return cmp.Compare(promise[b], promise[a]) })
	return n
}

// add is a choice with so many more plugs at a site. A new charger has the site's highest power.
func (s *Space) add(c choice, site, plugs int) choice {
	powers := s.Sites[site].Powers
	return s.with(c, site, c.at[site].plugs+plugs, cmp.Or(c.at[site].power, powers[len(powers)-1]))
}

// addEach adds so many plugs at each of the first sites of a list.
func (s *Space) addEach(c choice, sites []int, first, plugs int) choice {
	for _, k := range sites[:min(first, len(sites))] {
		c = s.add(c, k, plugs)
	}
	return c
}

// halvings gives a step, and ever smaller ones down to 1.
func halvings(step int) (steps []int) {
	for ; step >= 1; step /= 2 {
		steps = append(steps, step)
	}
	return steps
}

// otherFleets changes the batteries, alone or with the plugs that could make up for it.
func (n *neighbourhood) otherFleets(step int) (list []choice) {
	sign := step / max(step, -step)
	for _, size := range halvings(sign * step) {
		c := n.choice
		if c.fleet += sign * size; c.fleet < 0 || c.fleet >= len(n.Fleets) {
			continue
		}
		list = append(list, c)
		for _, k := range n.depots {
			list = append(list, n.add(c, k, -sign*(1+c.at[k].plugs/8)))
		}
		if some := 1 + len(n.idlest)/5; sign < 0 {
			list = append(list, n.addEach(c, n.promising, some, 1))
		} else {
			list = append(list, n.addEach(c, n.idlest, some, -1))
		}
	}
	return list
}

// plugsPerBus is how many plugs like those at a site cost as much as a bus.
func (n *neighbourhood) plugsPerBus(site int) float64 {
	p := n.problem
	more := economics.Owned(Equip(p, p.Vehicles, n.chargers(n.add(n.choice, site, 1))), func(string) int { return 0 })
	now := economics.Usage{Chargers: n.usage.Chargers}
	plug := more.Price(n.Prices).Annual - now.Price(n.Prices).Annual
	return min(economics.PerBus(n.usage.Fleet[0].Vehicle, n.Prices).Annual/max(plug, 1), 100)
}

// depotPlugs adds or removes some, or as many as a bus is worth.
func (n *neighbourhood) depotPlugs(sign, step int) (list []choice) {
	for _, size := range halvings(step) {
		for _, k := range n.depots {
			list = append(list, n.add(n.choice, k, sign*size))
		}
	}
	for _, k := range n.depots {
		worth := n.plugsPerBus(k)
		for size := 2; size <= int(worth)+1; size += 1 + size/3 {
			list = append(list, n.add(n.choice, k, sign*size))
		}
	}
	return list
}

func (n *neighbourhood) fewerAtTerminals(step int) []choice { return n.atTerminals(n.idlest, step, -1) }

func (n *neighbourhood) moreAtTerminals(step int) []choice {
	list := n.atTerminals(n.promising, step, 1)
	for _, k := range n.promising {
		list = append(list, n.with(n.choice, k, n.at[k].plugs+1, n.Sites[k].Powers[0]))
	}
	return list
}

func (n *neighbourhood) atTerminals(sites []int, step, plugs int) (list []choice) {
	for _, size := range halvings(step) {
		list = append(list, n.addEach(n.choice, sites, size, plugs))
	}
	for k, site := range sites {
		if list = append(list, n.add(n.choice, site, plugs)); k == 1 {
			list = append(list, n.addEach(n.choice, sites, 2, plugs))
		}
	}
	return list
}

// otherDepotPowers keeps a depot's power in all, or a little less or more.
func (n *neighbourhood) otherDepotPowers(int) (list []choice) {
	for _, k := range n.depots {
		for _, power := range slices.Backward(n.Sites[k].Powers) {
			plugs := int(math.Ceil(float64(n.at[k].total()) / float64(power)))
			list = append(list, n.with(n.choice, k, plugs-1, power), n.with(n.choice, k, plugs, power),
				n.with(n.choice, k, max(n.at[k].plugs, 1), power))
		}
	}
	return list
}

// otherTerminalPowers goes one step down at the idlest terminals, or one up at the busiest.
func (n *neighbourhood) otherTerminalPowers(step int) (list []choice) {
	shifted := func(sites []int, by, plugs int) choice {
		c := n.choice
		for _, k := range sites {
			powers := n.Sites[k].Powers
			if next := slices.Index(powers, c.at[k].power) + by; next >= 0 && next < len(powers) {
				c = n.with(c, k, c.at[k].plugs+plugs, powers[next])
			}
		}
		return c
	}
	for _, size := range halvings(min(step, len(n.idlest))) {
		list = append(list, shifted(n.idlest[:size], -1, 0))
	}
	for k := range n.idlest {
		idle, busy := n.idlest[k:k+1], n.idlest[len(n.idlest)-1-k:][:1]
		list = append(list, shifted(idle, -1, 0), shifted(busy, 1, 0), shifted(busy, 1, -1), shifted(busy, -1, 1))
	}
	return list
}

// exchanges move plugs from one terminal to another, and between terminals and depots.
func (n *neighbourhood) exchanges(int) (list []choice) {
	const few = 3
	idlest, promising := n.idlest[:min(few, len(n.idlest))], n.promising[:min(few, len(n.promising))]
	for rank := range few {
		for _, depot := range n.depots {
			plugs := func(k int) int {
				return int(n.add(n.choice, k, 1).at[k].power / n.add(n.choice, depot, 1).at[depot].power)
			}
			if rank < len(idlest) {
				without := n.add(n.choice, idlest[rank], -1)
				list = append(list, n.add(without, depot, 1), n.add(without, depot, plugs(idlest[rank])))
			}
			if rank < len(promising) {
				with := n.add(n.choice, promising[rank], 1)
				list = append(list, n.add(with, depot, -plugs(promising[rank])-1), n.add(with, depot, -1))
			}
		}
		for _, to := range promising {
			if rank < len(idlest) {
				list = append(list, n.add(n.add(n.choice, idlest[rank], -1), to, 1))
			}
		}
	}
	return list
}

func (n *neighbourhood) leanerGrids(int) (list []choice) {
	for _, k := range slices.Concat(n.depots, n.idlest) {
		if n.at[k].plugs > 1 {
			c := n.add(n.choice, k, 0)
			c.at[k].lean = !n.at[k].lean
			list = append(list, c)
		}
	}
	return list
}

// guess is a first design for a fleet, from the energy and the buses of any plan. plenty scales the depots' plugs.
func (s *Space) guess(like *candidate, fleet int, atTerminals bool, plenty float64) choice {
	c := choice{fleet: fleet, at: make([]equipment, len(s.Sites)), depotOnly: !atTerminals && s.hasTerminalChargers()}
	var usable model.WattHours
	for _, v := range s.Fleets[fleet].Seasoned {
		usable = max(usable, v.Full()-v.Reserve())
	}
	day := like.usage.KWh / s.Days
	night := min(day, 0.85*usable.KWh()*float64(like.buses))
	depotKW, terminalKW := night/depotHoursAtNight, (day-night)/terminalHoursAllDay
	if !atTerminals {
		depotKW, terminalKW = max(depotKW, day/depotHoursAllDay), 0
	}
	for _, old := range s.Problem.Chargers {
		if s.Problem.IsDepot(old.Place()) {
			depotKW -= old.MostDraw().KW() / plenty
		} else {
			terminalKW -= old.MostDraw().KW()
		}
	}
	for atTerminals && (terminalKW > 0 || !s.chargesAtTerminals(c)) {
		n := s.neighbourhoodOf(&candidate{choice: c, problem: s.problemOf(c), plan: like.plan})
		if len(n.promising) == 0 || s.add(c, n.promising[0], 1).key() == c.key() {
			break
		}
		c = s.add(c, n.promising[0], 1)
		terminalKW -= c.at[n.promising[0]].power.KW()
	}
	for k, site := range s.Sites {
		based := 0
		for _, b := range like.plan.Blocks {
			if site.AtDepot && economics.SamePlace(s.Problem, b.Depot, site.Place()) {
				based++
			}
		}
		kW := plenty * depotKW * float64(based) / float64(len(like.plan.Blocks))
		c = s.add(c, k, max(int(math.Ceil(kW/site.Powers[len(site.Powers)-1].KW())), 0))
	}
	return c
}
