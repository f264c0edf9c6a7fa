package design

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// choose picks the family that has had least of its share, its most promising niche, and a neighbour of that.
func (s *search) choose() (attempt, bool) {
	order := []family{atTerminals, atDepots, fewestBuses}
	slices.SortStableFunc(order, func(a, b family) int { return cmp.Compare(s.spent[a], s.spent[b]) })
	cheapest := s.cheapest()
	for _, f := range order {
		best := s.bestOf(f)
		if best == nil || f == fewestBuses && cheapest.buses == s.least {
			s.spent[f] = slices.Max(s.spent[:])
			continue
		}
		var niches []*niche
		for k := range s.niches[f] {
			if n := &s.niches[f][k]; n.best != nil {
				niches = append(niches, n)
			}
		}
		rank := func(n *niche) float64 {
			return (s.value(f, n.best.outline)-s.value(f, best.outline))/best.cost +
				failurePenalty*float64(n.failures) - gainOptimism*n.gain
		}
		slices.SortStableFunc(niches, func(a, b *niche) int { return cmp.Compare(rank(a), rank(b)) })
		for _, n := range niches {
			if s.value(f, n.best.outline)-s.value(f, best.outline) > (outOfReach+gainOptimism*n.gain)*best.cost &&
				s.all == nil {
				continue
			}
			if n.failures >= patience && n.level+1 < effortLevels && s.all == nil {
				n.level, n.failures, n.tried = n.level+1, 0, map[string]bool{}
			}
			if a, ok := s.neighbourOf(n); ok {
				if s.spent[f]++; best.cost > cheapest.cost*(1+closeToLeader) || f == fewestBuses {
					s.spent[f] += leaderTries - 1
				}
				return a, true
			}
		}
	}
	return attempt{}, false
}

// neighbourOf gives the first untried neighbour of the move that has most to gain. When none is left, it raises
// the niche's effort.
func (s *search) neighbourOf(n *niche) (best attempt, found bool) {
	if n.around == nil {
		n.around = s.neighbourhoodOf(n.best)
	}
	for ; n.level < effortLevels; n.level, n.tried = n.level+1, map[string]bool{} {
		var bestScore float64
		for m := range len(moves) + 1 {
			r, list, hope := &s.records[n.family][m], s.all, 0.0
			if m < len(moves) {
				list, hope = moves[m](n.around, r.step), hopedEmptyRunning
			}
			for _, c := range list {
				if n.tried[c.key()] || m > 0 && c.key() == n.best.key() {
					continue
				}
				a, stake := s.attemptAt(n, c, hope)
				if stake <= 0 {
					n.tried[c.key()] = true
					continue
				}
				if score := math.Sqrt(stake) * (r.wins + 0.5) / (r.tries + 1); score > bestScore {
					best, bestScore, found = a, score, true
					best.move = m
				}
				break
			}
		}
		if found {
			n.tried[best.key()] = true
			s.records[n.family][best.move].tries++
			return best, true
		}
	}
	return best, false
}

// targetFamily is that in which a neighbour has to win.
func (s *search) targetFamily(n *niche, c choice) family {
	if n.family == fewestBuses {
		return fewestBuses
	}
	return s.familyOf(c)
}

// attemptAt works out with how many buses a neighbour would win, if hope times the cost of empty running is left.
// The stake is about what it may gain, and not above 0 if it cannot.
func (s *search) attemptAt(n *niche, c choice, hope float64) (a attempt, stake float64) {
	from, f := n.best, s.targetFamily(n, c)
	a = attempt{choice: c, from: from, niche: n,
		fleet: planner.Attempt{Least: s.least, Buses: from.buses, Most: s.manyMore(from.buses)}}
	rival := s.niches[f][c.fleet].best
	if rival == nil {
		return a, 2 * firstGain * from.cost
	}
	toBeat, owned := s.value(f, rival.outline), economics.Owned(s.problemOf(c), func(string) int { return 0 })
	estimate := func(buses int, emptyRunning float64) float64 {
		service := from.usage.ServiceKm / max(from.usage.ElectricKm, 1)
		u := withCheapestBuses(owned, buses, s.Prices)
		u.Running = u.Plus(service+(1-service)*emptyRunning, from.usage.Running)
		return s.value(f, outline{buses: buses, cost: u.Price(s.Prices).Annual})
	}
	most := func(emptyRunning float64) int {
		return sort.Search(a.fleet.Most+1, func(buses int) bool { return estimate(buses, emptyRunning) >= toBeat }) - 1
	}
	likely := min(most(1), from.buses)
	if c.key() == from.key() {
		likely = from.buses - 1
	}
	if a.fleet.Most, a.fleet.Buses = most(hope), max(likely, s.least); a.fleet.Most < s.least {
		return a, 0
	}
	a.fleet.Buses = min(a.fleet.Buses, a.fleet.Most)
	// A neighbour that needs many buses fewer is a long shot.
	stake = toBeat - estimate(a.fleet.Buses, 1-(1-hope)/5)
	return a, max(stake, 1e-5*from.cost) / float64(1+max(from.buses-a.fleet.Buses-1, 0))
}

// withCheapestBuses makes up a fleet of the existing buses, and then of the cheapest new type.
func withCheapestBuses(u economics.Usage, buses int, p model.Prices) economics.Usage {
	u.Fleet = slices.Clone(u.Fleet)
	cheapest, least := 0, math.Inf(1)
	for k, b := range u.Fleet {
		if b.Status == model.Existing {
			u.Fleet[k].InUse = min(buses, cmp.Or(b.Count, buses))
			buses -= u.Fleet[k].InUse
		} else if cost := economics.PerBus(b.Vehicle, p).Annual; cost < least {
			cheapest, least = k, cost
		}
	}
	u.Fleet[cheapest].InUse += buses
	return u
}
