package core

import (
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
)

// Schedule is what a method returns: a block for each bus.
type Schedule []Block

// Block is a bus's trips and its charging.
type Block struct {
	Depot, Vehicle int
	Trips          []int
	// Sessions has an entry for the gap before each trip, and one for the pull-in.
	Sessions []Session
}

// Session is a bus's hold on a plug, in which it takes as much as it can.
type Session struct {
	Charger int // None in a gap without charging
	Plug    int // index into Charger.Plugs, or None for whichever is free
	model.Window
	// Via is, in a gap without charging, a stopover that the bus passes by choice, Direct, or None
	// for the default way.
	Via int
}

// NoSession is a gap without charging.
func NoSession() Session { return Session{Charger: None, Plug: None, Via: None} }

// NewBlock is a block of these trips, without charging.
func NewBlock(depot, vehicle int, trips []int) Block {
	return Block{depot, vehicle, trips, slices.Repeat([]Session{NoSession()}, len(trips)+1)}
}

// Gap gives the trips before and after gap k, with None for the depot.
func (b *Block) Gap(k int) (i, j int) {
	i, j = None, None
	if k > 0 {
		i = b.Trips[k-1]
	}
	if k < len(b.Trips) {
		j = b.Trips[k]
	}
	return i, j
}

// Clone copies a schedule.
func (s Schedule) Clone() Schedule {
	out := slices.Clone(s)
	for k := range out {
		out[k].Trips, out[k].Sessions = slices.Clone(s[k].Trips), slices.Clone(s[k].Sessions)
	}
	return out
}

// GapPlaces gives the places through which a block passes in gap k. via may be None.
func (in *Instance) GapPlaces(b *Block, k int) (from, via, to int) {
	i, j := b.Gap(k)
	return in.gapPlaces(b.Depot, i, b.Sessions[k], j)
}

func (in *Instance) gapPlaces(depot, i int, s Session, j int) (from, via, to int) {
	from, to = in.Ends(depot, i, j)
	switch {
	case s.Charger != None:
		return from, in.SessionPlace(depot, s.Charger, j), to
	case s.Via != None:
		return from, max(s.Via, None), to
	}
	return from, in.DefaultVia(depot, i, j), to
}

// isNight tells whether gap k holds the session of the night.
func (in *Instance) isNight(b *Block, k int) bool {
	return in.EndsFull && k == len(b.Trips) && b.Sessions[k].Charger != None
}

// Rate is how a vehicle type charges in a session.
func (in *Instance) Rate(vehicle int, s Session) *Rate {
	return in.Vehicles[vehicle].Rates[s.Charger][max(s.Plug, 0)]
}

// Replay drives a block. It gives the empty running, and the energy that would have to
// be added along the way to keep the battery from going below the reserve.
func (in *Instance) Replay(b *Block) (length model.Metres, short model.WattHours) {
	v := &in.Vehicles[b.Vehicle]
	level := v.Usable
	use := func(d energy.Drain) { short, level = short+d.Lacks(level), d.Left(level, v.Usable) }
	for k, s := range b.Sessions {
		from, via, to := in.GapPlaces(b, k)
		length += v.DeadheadVia(from, via, to).Length
		i, j := b.Gap(k)
		there, back := in.WayDrains(b.Depot, b.Vehicle, i, via, s, j)
		if use(there); s.Charger != None {
			level = in.Rate(b.Vehicle, s).After(level, s.End-s.Start)
			use(back)
		}
		if j != None {
			use(v.TripDrain(j))
		}
	}
	use(energy.Steady(in.HomeLevel(b.Vehicle)))
	return length, short
}

// DeadheadLength is the empty running of a schedule.
func (in *Instance) DeadheadLength(s Schedule) model.Metres {
	var total model.Metres
	for k := range s {
		length, _ := in.Replay(&s[k])
		total += length
	}
	return total
}

// Chains turns each trip's successor, or None, into the trips of each block.
func Chains(next []int) [][]int {
	follows := make([]bool, len(next))
	for _, j := range next {
		if j != None {
			follows[j] = true
		}
	}
	var chains [][]int
	for first := range next {
		if follows[first] {
			continue
		}
		var chain []int
		for i := first; i != None; i = next[i] {
			chain = append(chain, i)
		}
		chains = append(chains, chain)
	}
	return chains
}
