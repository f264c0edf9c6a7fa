// Package reduce merges trips that meet at a peripheral terminal (section 4.3). An instance
// and a rule go in; a smaller instance comes out, whose schedules unfold to the original's.
package reduce

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Rule says which trips to merge.
type Rule struct {
	Name    string
	Auto    bool
	MaxTime model.Seconds // the longest wait within a merge
	// FarthestFirst is criterion BCC2. Otherwise BCC1 takes the shortest wait first.
	FarthestFirst bool
}

// ParseRule reads "auto", or a duration and a criterion such as "15m-bcc1".
func ParseRule(text string) (r Rule, ok bool) {
	r.Name = strings.ToLower(strings.TrimSpace(text))
	r.Auto = r.Name == "auto"
	if r.Auto {
		r.MaxTime = autoMaxTime
		return r, true
	}
	wait, criterion, _ := strings.Cut(r.Name, "-")
	d, err := time.ParseDuration(wait)
	r.MaxTime, r.FarthestFirst = model.Seconds(d/time.Second), criterion == "bcc2"
	return r, err == nil && (criterion == "bcc1" || criterion == "bcc2")
}

// Reduced is an instance with merged trips.
type Reduced struct {
	Instance *core.Instance
	Record   *model.Reduction

	chains [][]int // by merged trip: the original ones
}

// merger holds the chains as they grow.
type merger struct {
	in         *core.Instance
	graph      *stopGraph
	next, prev []int // by trip: its neighbours in its chain, or core.None
}

// pair is a trip and one that could be merged after it.
type pair struct {
	i, j int
	wait model.Seconds
}

// Apply merges trips by a rule. If ctx ends it merges fewer.
func Apply(ctx context.Context, in *core.Instance, rule Rule) *Reduced {
	none := slices.Repeat([]int{core.None}, len(in.Trips))
	m := &merger{in: in, graph: newStopGraph(in), next: none, prev: slices.Clone(none)}
	peripheral := m.graph.degreeOne()
	if rule.Auto {
		peripheral = m.graph.peripheral(peripheral)
		m.mergeAuto(ctx, peripheral, rule.MaxTime)
	} else {
		m.mergePairs(peripheral, rule)
	}
	r := m.fold()
	r.Record.Rule = rule.Name
	for place, is := range peripheral {
		if is {
			r.Record.Terminals = append(r.Record.Terminals, in.PlaceID(place))
		}
	}
	slices.Sort(r.Record.Terminals)
	return r
}

// mergePairs is the published heuristic, in which a trip is in one pair at most.
func (m *merger) mergePairs(peripheral []bool, rule Rule) {
	pairs := m.candidates(rule.MaxTime, func(i, _ int) bool { return peripheral[m.in.Trips[i].To] })
	if rule.FarthestFirst {
		slices.SortStableFunc(pairs, func(a, b pair) int {
			return cmp.Compare(m.graph.toCharger[m.in.Trips[b.i].To], m.graph.toCharger[m.in.Trips[a.i].To])
		})
	}
	alone := func(t int) bool { return m.next[t] == core.None && m.prev[t] == core.None }
	for _, p := range pairs {
		// A pair that no bus can run would leave the problem without a plan.
		if alone(p.i) && alone(p.j) && m.fits([]int{p.i, p.j}, 1) {
			m.next[p.i], m.prev[p.j] = p.j, p.i
		}
	}
}

// candidates lists the wanted pairs that meet at one terminal, shortest wait first (4.3.1).
func (m *merger) candidates(maxTime model.Seconds, wanted func(i, j int) bool) []pair {
	leaving := make([][]int, len(m.in.Places))
	for j, t := range m.in.Trips {
		leaving[m.graph.terminal[t.From]] = append(leaving[m.graph.terminal[t.From]], j)
	}
	var pairs []pair
	for i, t := range m.in.Trips {
		later := leaving[m.graph.terminal[t.To]]
		from, _ := slices.BinarySearch(later, i+1)
		for _, j := range later[from:] {
			wait := m.in.Trips[j].Start - t.End
			if wait > maxTime {
				break
			}
			// A link may cross groups, but a merged trip has one group for both its ends.
			oneGroup := t.Group == m.in.Trips[j].Group
			if via, ok := m.in.CanFollow(i, j); ok && via == core.None && oneGroup && wanted(i, j) {
				pairs = append(pairs, pair{i, j, wait})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.wait, b.wait) })
	return pairs
}

// fits tells whether some bus may run a chain, and every type that may run it can do so
// on a share of its battery and still get to it from a depot and back within a day.
func (m *merger) fits(chain []int, share float64) bool {
	t := m.merged(chain)
	some := false
	for k := range m.in.Vehicles {
		v, energy := &m.in.Vehicles[k], m.energy(k, chain)
		allowed, reached := false, false
		for d, depot := range m.in.Depots {
			if t.Depots.Has(d) && (t.Vehicles & depot.Vehicles).Has(k) {
				allowed = true
				pullOut, pullIn := v.Deadhead(depot.Place, t.From), v.Deadhead(t.To, depot.Place)
				reached = reached || pullOut.Energy+energy+pullIn.Energy <= v.Usable &&
					pullOut.Time+t.Ready-t.Start+pullIn.Time <= core.LongestBlock
			}
		}
		if allowed && (!reached || float64(energy) > share*float64(v.Usable)) {
			return false
		}
		some = some || allowed
	}
	return some
}

// merged is the trip that stands for a chain. Its links still name original trips.
func (m *merger) merged(chain []int) core.Trip {
	t := m.in.Trips[chain[0]]
	for _, k := range chain[1:] {
		u := &m.in.Trips[k]
		t.End, t.Ready, t.To = u.End, u.Ready, u.To
		t.Next, t.RunsOn, t.Seated = u.Next, u.RunsOn, u.Seated
		t.Length += u.Length
		t.Depots &= u.Depots
		t.Vehicles &= u.Vehicles
	}
	return t
}

// energy is what a vehicle type uses on a chain, turn-rounds included.
func (m *merger) energy(vehicle int, chain []int) (total model.WattHours) {
	v := &m.in.Vehicles[vehicle]
	for k, t := range chain {
		total += v.Energy[t]
		if k > 0 {
			total += v.Deadhead(m.in.Trips[chain[k-1]].To, m.in.Trips[t].From).Energy
		}
	}
	return total
}

// chain lists the trips that are merged with this one, in order.
func (m *merger) chain(trip int) (chain []int) {
	for m.prev[trip] != core.None {
		trip = m.prev[trip]
	}
	for ; trip != core.None; trip = m.next[trip] {
		chain = append(chain, trip)
	}
	return chain
}

// fold makes the instance in which each chain is one trip. Chains are in the order of
// their first trips, so a trip still only follows one with a lower index.
func (m *merger) fold() *Reduced {
	small := *m.in
	small.Trips, small.Vehicles = nil, slices.Clone(m.in.Vehicles)
	small.Reversible = nil // only proofs need it, and none on this instance holds for the original
	r := &Reduced{Instance: &small, Record: &model.Reduction{}}
	index := make([]int, len(m.in.Trips))
	for head := range m.in.Trips {
		if m.prev[head] != core.None {
			continue
		}
		chain := m.chain(head)
		ids := make([]string, len(chain))
		for k, t := range chain {
			index[t], ids[k] = len(r.chains), m.in.TripID(t)
		}
		if len(chain) > 1 {
			r.Record.Merges = append(r.Record.Merges, ids)
		}
		r.chains, small.Trips = append(r.chains, chain), append(small.Trips, m.merged(chain))
	}
	for k := range small.Trips {
		t := &small.Trips[k]
		if t.RunsOn != core.None && m.prev[t.RunsOn] != core.None {
			t.RunsOn = core.None // that trip is merged behind another
		}
		for _, link := range []*int{&t.Prev, &t.Next, &t.RunsOn} {
			if *link != core.None {
				*link = index[*link]
			}
		}
	}
	for v := range small.Vehicles {
		small.Vehicles[v].Energy = make([]model.WattHours, len(r.chains))
		for k, chain := range r.chains {
			small.Vehicles[v].Energy[k] = m.energy(v, chain)
		}
	}
	small.IndexTrips()
	r.Record.Trips = len(r.chains)
	return r
}

// Unfold turns a schedule of the reduced instance into one of the original.
func (r *Reduced) Unfold(s core.Schedule) core.Schedule {
	out := make(core.Schedule, len(s))
	for k, b := range s {
		out[k] = core.Block{Depot: b.Depot, Vehicle: b.Vehicle, Sessions: []core.Session{b.Sessions[0]}}
		for at, t := range b.Trips {
			chain := r.chains[t]
			out[k].Trips = append(out[k].Trips, chain...)
			withinChain := slices.Repeat([]core.Session{core.NoSession()}, len(chain)-1)
			out[k].Sessions = append(out[k].Sessions, withinChain...)
			out[k].Sessions = append(out[k].Sessions, b.Sessions[at+1])
		}
	}
	return out
}
