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

	chains        [][]int // by merged trip: the original ones
	innerCost     float64
	innerDeadhead model.Metres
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
	}
	m.graph.overrule(peripheral)
	if rule.Auto {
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
		// BCC2 does not look at the wait, so the pairs of one terminal stay in the order of the timetable.
		far := func(p pair) model.Metres { return m.graph.toCharger[m.graph.terminal[m.in.Trips[p.i].To]] }
		slices.SortFunc(pairs, func(a, b pair) int { return cmp.Or(cmp.Compare(far(b), far(a)), a.i-b.i, a.j-b.j) })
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
			if m.allowed(i, j) && wanted(i, j) {
				pairs = append(pairs, pair{i, j, wait})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.wait, b.wait) })
	return pairs
}

// allowed tells whether the rules let two trips be taken for one.
func (m *merger) allowed(i, j int) bool {
	in, a, b := m.in, &m.in.Trips[i], &m.in.Trips[j]
	if _, ok := in.CanFollow(i, j); !ok || in.DefaultVia(0, i, j) != core.None {
		return false
	}
	// A link may cross groups, but a merged trip has one group for both its ends, and one route to price changes by.
	if a.Group != b.Group || in.ByCost() && a.Route != b.Route {
		return false
	}
	// A bus that waits within a merged trip would not be counted against a terminal's limit.
	if len(in.AppendUses(nil, 0, 0, i, core.NoSession(), j)) > 0 {
		return false
	}
	return in.Kept == nil || in.Kept[i] == j
}

// fits tells whether some bus may run a chain, and every type that may run it can do so
// on a share of its battery and still get to it from a depot and back within the longest block.
func (m *merger) fits(chain []int, share float64) bool {
	t := m.in.MergedTrip(chain)
	some := false
	for k := range m.in.Vehicles {
		v, energy := &m.in.Vehicles[k], m.in.ChainEnergy(k, chain)
		allowed, reached := false, false
		for d, depot := range m.in.Depots {
			if t.Depots.Has(d) && (t.Vehicles & depot.Vehicles).Has(k) {
				allowed = true
				pullOut, pullIn := v.Deadhead(depot.Place, t.From), v.Deadhead(t.To, depot.Place)
				reached = reached || pullOut.Energy+energy+pullIn.Energy <= v.Usable &&
					pullOut.Time+t.Ready-t.Start+pullIn.Time <= m.in.MaxBlock
			}
		}
		if allowed && (!reached || float64(energy) > share*float64(v.Usable)) {
			return false
		}
		some = some || allowed
	}
	return some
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

// fold makes the instance in which each chain is one trip.
func (m *merger) fold() *Reduced {
	r := &Reduced{Record: &model.Reduction{}}
	var alone core.Schedule
	for head := range m.in.Trips {
		if m.prev[head] != core.None {
			continue
		}
		chain := m.chain(head)
		if len(chain) > 1 {
			ids := make([]string, len(chain))
			for k, t := range chain {
				ids[k] = m.in.TripID(t)
			}
			r.Record.Merges = append(r.Record.Merges, ids)
			alone = append(alone, core.NewBlock(0, 0, []int{len(r.chains)}))
		}
		r.chains = append(r.chains, chain)
	}
	r.Instance, r.Record.Trips = m.in.Merged(r.chains), len(r.chains)
	whole, folded := m.in.Score(r.Unfold(alone)), r.Instance.Score(alone)
	r.innerCost, r.innerDeadhead = whole.Cost-folded.Cost, whole.Deadhead-folded.Deadhead
	return r
}

// UnfoldScore adds to a score of the reduced instance what the waits and moves within the merged trips cost.
func (r *Reduced) UnfoldScore(s core.Score) core.Score {
	s.Cost, s.Deadhead = s.Cost+r.innerCost, s.Deadhead+r.innerDeadhead
	return s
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
