package search

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/turnus-planner/turnus/planner/internal/core"
)

// A large schedule is annealed in parts: sets of buses that run near each other, with their share of the plugs.
// Parts have nothing in common, so each has a thread of its own, and fits that thread's cache. They are drawn
// anew for each epoch.

// part is some buses as a problem of their own.
type part struct {
	*state
	buses []int   // their indices in the whole schedule
	trips []int   // likewise
	plugs [][]int // by charger, likewise
}

// mostParts is how many parts a schedule with so many buses can be annealed in.
func (t *searchData) mostParts(buses int) int {
	if t.Capacity != nil || len(t.Trips) <= maxRecombinedTrips {
		return 1
	}
	return max(min(buses/minPartBuses, len(t.Trips)/minPartTrips), 1)
}

// partsFor gives the number of parts that suits some threads.
func (s *state) partsFor(threads int) int {
	rounds := (len(s.Trips)/threads + idealPartTrips - 1) / idealPartTrips
	parts := min(rounds*threads, s.mostParts(len(s.buses)))
	if len(s.Chargers) > 0 {
		// Buses in different parts cannot trade plug time, which loses more than a part that fits the cache gains.
		return min(parts, max(threads, 2))
	}
	return parts
}

// annealInParts is anneal on as many threads as threads gives at the start of each epoch. Any of them may ask
// whether to stop, while valid and pause are only called between epochs.
func (s *state) annealInParts(h coolingSchedule, threads func() int, stop, valid, pause func() bool) (done int64) {
	trips := int64(len(s.Trips))
	perEpoch := epochMovesPerTrip * trips
	clear(s.penalties)
	for began, last := time.Now(), 0.0; pause(); {
		from, until := float64(done)/float64(h.moves), float64(done+perEpoch)/float64(h.moves)
		epoch := h
		if !h.until.IsZero() {
			// The epoch covers what its moves do, or if that is more what the time of the last one did.
			all := float64(max(h.until.Sub(began), 1))
			late := float64(time.Since(began)) / all
			from, until = max(from, late), max(until, 2*late-last, late+leastEpochPart)
			epoch.until, last = began.Add(time.Duration(min(until, 1)*all)), late
		}
		if from >= 1 || s.endsEarly(&h, from) {
			break
		}
		epoch.from, epoch.to = from, min(until, 1)
		epoch.moves = min(perEpoch, h.moves-done)
		free := threads()
		s.runEpoch(epoch, s.partsFor(free), free, stop)
		if done += epoch.moves; s.short == 0 && !valid() {
			break
		}
	}
	return done
}

func (s *state) runEpoch(h coolingSchedule, count, threads int, stop func() bool) {
	whole := make(core.Schedule, len(s.buses))
	for n := range s.buses {
		whole[n] = s.buses[n].block()
	}
	parts := s.drawParts(count)
	shares := s.sharePlugs(whole, parts)
	var taken atomic.Int64
	var running sync.WaitGroup
	for range min(threads, len(parts)) {
		running.Go(func() {
			for k := int(taken.Add(1)) - 1; k < len(parts) && !stop(); k = int(taken.Add(1)) - 1 {
				p, mine := parts[k], h
				p.load(s, whole, shares[k], k, len(parts))
				mine.moves = h.moves * int64(len(p.trips)) / int64(len(s.Trips))
				if waves := (len(parts)-k-1)/threads + 1; !h.until.IsZero() {
					mine.until = time.Now().Add(time.Until(h.until) / time.Duration(waves))
				}
				p.anneal(mine, func() bool { return !h.untilValid },
					func() bool { return !stop() && (p.short > 0 || !h.untilValid) })
				p.store(s, whole)
			}
		})
	}
	running.Wait()
	s.reload(whole, s.penalties, 0)
}

// drawParts halves the fleet again and again, by which of two random places each bus keeps nearer to.
func (s *state) drawParts(count int) (parts []*part) {
	buses, keys := make([]int, len(s.buses)), make([]float64, len(s.buses))
	for n := range buses {
		buses[n] = n
	}
	placeOf := func(n int) int {
		if b := &s.buses[n]; b.trips() > 0 {
			return s.Trips[b.slots[s.below(b.trips())].trip].From
		}
		return s.below(len(s.Places))
	}
	var halve func(buses []int, count int)
	halve = func(buses []int, count int) {
		if count == 1 {
			parts = append(parts, &part{buses: buses, state: &state{random: random{s.next()}}})
			return
		}
		a, b, v := placeOf(buses[s.below(len(buses))]), placeOf(buses[s.below(len(buses))]), &s.Vehicles[0]
		for _, n := range buses {
			keys[n] = s.unit()
			for range placesPerBus {
				at := placeOf(n)
				keys[n] += float64(v.Deadhead(a, at).Time - v.Deadhead(b, at).Time)
			}
		}
		slices.SortFunc(buses, func(x, y int) int { return cmp.Compare(keys[x], keys[y]) })
		// The halves get trips, rather than buses, in the ratio of their parts.
		var trips, cut int
		for _, n := range buses {
			trips += s.buses[n].trips()
		}
		for left := trips * (count / 2) / count; cut < len(buses)-(count+1)/2 && (left > 0 || cut < count/2); cut++ {
			left -= s.buses[buses[cut]].trips()
		}
		halve(buses[:cut], count/2)
		halve(buses[cut:], count-count/2)
	}
	halve(buses, count)
	return parts
}

// load makes the part's problem, as the kth of so many, with its share of each plug's day.
func (p *part) load(s *state, whole core.Schedule, share [][]core.Clock, k, parts int) {
	atDepot, ofType := make([]int, len(s.Depots)), make([]int, len(s.Vehicles))
	for _, n := range p.buses {
		p.trips = append(p.trips, whole[n].Trips...)
		atDepot[whole[n].Depot]++
		ofType[whole[n].Vehicle]++
	}
	slices.Sort(p.trips)
	in, index := s.Subset(p.trips)
	for d := range in.Depots {
		in.Depots[d].Capacity = atDepot[d] + (in.Depots[d].Capacity-s.busesAtDepot[d]+k)/parts
	}
	for v := range in.Vehicles {
		in.Vehicles[v].Count = ofType[v] + (in.Vehicles[v].Count-s.busesOfType[v]+k)/parts
	}
	p.plugs = keepPlugs(in, share)

	t := &searchData{Instance: in, busCost: s.busCost, meanTripLength: s.meanTripLength,
		meanTripEnergy: s.meanTripEnergy, exponential: s.exponential, detours: s.detours}
	t.near = core.Neighbours{Successors: within(s.near.Successors, p.trips, index),
		Predecessors: within(s.near.Predecessors, p.trips, index)}
	p.state = newState(t, p.next())
	var schedule core.Schedule
	for _, n := range p.buses {
		b := whole[n].Renumbered(index)
		for g := range b.Sessions {
			if session := &b.Sessions[g]; session.Charger != none {
				session.Plug = slices.Index(p.plugs[session.Charger], session.Plug)
			}
		}
		schedule = append(schedule, b)
	}
	penalties := make([]float64, len(p.trips)+1)
	for own, i := range p.trips {
		penalties[own+1] = s.penalties[i+1]
	}
	p.reload(schedule, penalties, 0)
}

// within gives the neighbour lists of some trips, without the others.
func within(lists [][]int32, trips, index []int) [][]int32 {
	kept, all := make([][]int32, len(trips)), make([]int32, 0, len(trips)*neighbours)
	for k, i := range trips {
		from := len(all)
		for _, j := range lists[i] {
			if index[j] != none {
				all = append(all, int32(index[j]))
			}
		}
		kept[k] = all[from:]
	}
	return kept
}

// store puts the part's blocks and penalties back.
func (p *part) store(s *state, whole core.Schedule) {
	for own, n := range p.buses {
		whole[n] = p.state.buses[own].block().Renumbered(p.trips)
		for g := range whole[n].Sessions {
			if session := &whole[n].Sessions[g]; session.Charger != none && session.Plug != none {
				session.Plug = p.plugs[session.Charger][session.Plug]
			}
		}
	}
	for own, i := range p.trips {
		s.penalties[i+1] = p.penalties[own+1]
	}
}
