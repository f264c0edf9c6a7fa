package core

import "github.com/turnus-planner/turnus/model"

// CanFollow tells whether trip j may be the next trip after trip i, energy aside.
//
// via is None when the direct deadhead will do. Otherwise it is the place of the
// shortest stopover that does: a charger, where a table makes that way faster than the
// direct one, or a depot, where the wait would be too long anywhere else.
func (in *Instance) CanFollow(i, j int) (via int, ok bool) {
	a, b := &in.ends[i], &in.ends[j]
	if j <= i || a.ready > b.start && !in.Restricted {
		return None, false
	}
	v := &in.Vehicles[0]
	d := &v.deadheads[int(a.to)*v.places+int(b.from)]
	if d.fastest > b.start-a.ready && (!in.Restricted || in.Trips[i].RunsOn != j) {
		return None, false
	}
	if !in.Restricted && d.time <= b.start-a.ready {
		return None, true
	}
	return in.canFollowByRules(i, j)
}

func (in *Instance) canFollowByRules(i, j int) (via int, ok bool) {
	a, b := &in.Trips[i], &in.Trips[j]
	if a.Next != j && (a.Group != b.Group || a.Next != None || b.Prev != None) {
		return None, false
	}
	if b.Start < a.ForbiddenUntil && in.forbidden[[2]int{i, j}] {
		return None, false
	}
	if in.connectsVia(i, None, j) {
		return None, true
	}
	via = None
	var shortest model.Metres
	for _, s := range in.stopovers {
		length := in.Vehicles[0].DeadheadVia(a.To, s, b.From).Length
		if (via == None || length < shortest) && in.connectsVia(i, s, j) {
			via, shortest = s, length
		}
	}
	return via, via != None
}

// ReadyFor is when the bus of trip i may leave for trip j, or for the depot.
func (in *Instance) ReadyFor(i, j int) model.Seconds {
	if a := &in.Trips[i]; j != None && a.RunsOn == j || j == None && in.ByCost() {
		return a.End
	}
	return in.Trips[i].Ready
}

// longestWait is how long a bus may stand away from a depot after trip i, or on its way out.
func (in *Instance) longestWait(i int) model.Seconds {
	switch {
	case in.Rules.MaxWait == 0:
		return Never
	case i == None:
		return in.Rules.MaxWait
	}
	return max(in.Rules.MaxWait, in.Trips[i].Ready-in.Trips[i].End)
}

// connectsVia tells whether one way from trip i to trip j is in time and within the rules.
func (in *Instance) connectsVia(i, via, j int) bool {
	a, b, v := &in.Trips[i], &in.Trips[j], &in.Vehicles[0]
	driving := v.DeadheadVia(a.To, via, b.From).Time
	if !in.Restricted {
		return a.Ready+driving <= b.Start
	}
	if via == None && a.RunsOn == j {
		driving = min(driving, b.Start-a.End) // RunsOn is only set where that is possible
	}
	if in.ReadyFor(i, j)+driving > b.Start || !in.DeadheadsAllowed(a.To, via, b.From) {
		return false
	}
	if a.Seated && via != None && !in.samePlace(a.To, via) && !in.samePlace(via, b.From) {
		return false
	}
	// The bus spends whatever exceeds its layover at a depot, if its way has one.
	hasDepot := in.atDepot[a.To] || in.atDepot[b.From] || via != None && in.atDepot[via]
	return hasDepot || b.Start-a.End-driving <= in.longestWait(i)
}

// samePlace tells whether a bus gets from one place to another without driving.
func (in *Instance) samePlace(from, to int) bool {
	d := in.Vehicles[0].Deadhead(from, to)
	return from == to || d.Time == 0 && d.Length == 0
}

// MayPass tells whether a bus may go by way of a stopover between trips i and j, which must be
// able to follow each other. Either may be None, for the depot.
func (in *Instance) MayPass(depot, i, via, j int) bool {
	via = max(via, None)
	if i != None && j != None {
		return in.connectsVia(i, via, j)
	}
	from, to := in.Ends(depot, i, j)
	return in.DeadheadsAllowed(from, via, to) && in.Vehicles[0].DeadheadVia(from, via, to).Time <= LongestBlock
}

// DefaultVia is the stopover that a gap cannot do without, or under the cost objective a depot
// that makes it cheaper, or None. A pull-out or pull-in only has one where a table rules out the
// direct deadhead.
func (in *Instance) DefaultVia(depot, i, j int) int {
	if i != None && j != None {
		via, ok := in.CanFollow(i, j)
		if ok && in.ByCost() {
			return in.cheapestVia(i, via, j)
		}
		return via
	}
	from, to := in.Ends(depot, i, j)
	if in.Vehicles[0].Deadhead(from, to).Time < LongestBlock {
		return None
	}
	return max(in.LeastEnergyVia(depot, 0, i, j), None)
}

// LeastEnergyVia is the stopover by which a bus that does not charge crosses a gap on the least
// energy: Direct if that is none, and None if there is no way at all.
func (in *Instance) LeastEnergyVia(depot, vehicle, i, j int) int {
	from, to := in.Ends(depot, i, j)
	best, least := None, in.Vehicles[vehicle].Deadhead(from, to).Energy
	if in.MayPass(depot, i, Direct, j) {
		best = Direct
	}
	for _, via := range in.stopovers {
		energy := in.Vehicles[vehicle].DeadheadVia(from, via, to).Energy
		if (best == None || energy < least) && in.MayPass(depot, i, via, j) {
			best, least = via, energy
		}
	}
	return best
}

// DeadheadsAllowed tells whether a way keeps to the limits on deadheads. via may be None.
func (in *Instance) DeadheadsAllowed(from, via, to int) bool {
	if via == None {
		return in.deadheadAllowed(from, to)
	}
	return in.deadheadAllowed(from, via) && in.deadheadAllowed(via, to)
}

func (in *Instance) deadheadAllowed(from, to int) bool {
	l, r := in.Vehicles[0].Deadhead(from, to), &in.Rules
	tooLong := r.MaxDeadheadTime > 0 && l.Time > r.MaxDeadheadTime ||
		r.MaxDeadheadLength > 0 && l.Length > r.MaxDeadheadLength
	return !tooLong || from == to || in.atDepot[from] || in.atDepot[to]
}

// Fastest is the least driving time between two places by any way that the rules
// allow, or Never.
func (in *Instance) Fastest(from, to int) model.Seconds {
	v := &in.Vehicles[0]
	return model.Seconds(v.deadheads[from*v.places+to].fastest)
}

// FastestUnlimitedWait is the least driving time between two places by a way on which the bus may
// wait for as long as it likes, or Never. Links and groups aside, every trip that leaves
// at least this long after Ready may follow.
func (in *Instance) FastestUnlimitedWait(from, to int) model.Seconds {
	if in.Rules.MaxWait == 0 || in.atDepot[from] || in.atDepot[to] {
		return in.Fastest(from, to)
	}
	least := Never
	for _, s := range in.stopovers {
		if in.atDepot[s] {
			least = min(least, in.Vehicles[0].DeadheadVia(from, s, to).Time)
		}
	}
	return least
}

// Stopovers lists the places through which a bus may pass between two trips.
func (in *Instance) Stopovers() []int { return in.stopovers }
