// Package core turns a model.Problem into dense arrays, and holds the two rules that
// every method shares: CanFollow, whether one trip may come after another, and Rate.After,
// what a charge gives. A method takes an Instance and returns a Schedule, which
// Instance.Blocks spells out step by step.
//
// Levels here are counted above the vehicle's reserve, from 0 to Vehicle.Usable.
package core

import (
	"cmp"
	"math"
	"strconv"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// None stands for no trip, place, charger or plug. As a trip it also means the depot.
const None = -1

// Direct stands for passing no stopover, where the default way would.
const Direct = -2

// Never is later than any time of a plan, yet safe to add to.
const Never model.Seconds = math.MaxInt32 / 2

// LongestBlock is the most time from a pull-out to the end of the pull-in. A longer block would
// still be out when its bus is due again.
const LongestBlock = model.FullDay

// Set holds depots or vehicle types, one bit for each.
type Set uint64

// MaxSet is how many depots, and how many vehicle types, a problem may have.
const MaxSet = 64

// Has tells whether k is in the set.
func (s Set) Has(k int) bool { return s>>uint(k)&1 != 0 }

// Instance is a problem in dense form. It is read-only, so threads may share it.
type Instance struct {
	Problem *model.Problem
	Rules   model.Rules
	Weights Weights

	Trips    []Trip // in order of departure; a trip can only follow one with a lower index
	Depots   []Depot
	Chargers []Charger
	Vehicles []Vehicle
	Places   []int // each place's index in Problem.Deadheads

	// Restricted is set when rules other than time can forbid a connection.
	Restricted bool
	// MaxBlock is the most time from a pull-out to the end of the pull-in under the rules.
	MaxBlock model.Seconds
	// Capacity is that of each shared resource: first the buses that may stand at each terminal
	// with a limit, and then the watts of each site's grid connection.
	Capacity []int
	// EndsFull makes the session of each pull-in that of the night, which must fill the battery.
	// The bus then cannot charge on its way home, so no proof may use such an instance.
	EndsFull bool
	// FreeFleet ranks schedules without regard to their number of buses, but for their price.
	FreeFleet bool
	// Kept is each trip's successor in blocks that should change little, or None. It is
	// nil when there are no such blocks.
	Kept []int
	// LateLinks are the links that bind nothing, because no bus could get there in time.
	LateLinks []model.Link
	// Reversible lists pairs of trips of no duration, at one moment, that a bus could run against
	// the order of Trips. The methods keep to that order, but a proof may not rely on it.
	Reversible [][2]int

	ends       []tripEnds // by trip
	terminalOf []int      // by place: an index into Capacity, or None
	forbidden  map[[2]int]bool
	routes     []model.Route // by Trip.Route
	stopovers  []int         // places through which a bus may pass between two trips
	atDepot    []bool        // by place: a depot, or no distance from one
}

// Trip is a trip in dense form.
type Trip struct {
	Start, End model.Seconds
	Ready      model.Seconds // End plus the layover
	From, To   int           // places
	Length     model.Metres
	Route      int
	Group      int // trips of different groups never share a block
	Prev, Next int // the trips that links force before and after it, or None
	// RunsOn is the trip with which its bus may go on without a layover, and in the time that
	// there is, or None: Next, or else a trusted connection.
	RunsOn int
	// ForbiddenUntil is just after the last departure with which its bus may not go on, or -Never.
	ForbiddenUntil model.Seconds
	Seated         bool // riders stay on board into Next
	Depots         Set  // that may serve it
	Vehicles       Set  // that may run it
	Source         int  // index in Problem.Trips

	Overruns  *model.Overruns // nil unless late starts have a price
	lateRisks []float64
}

// tripEnds is what most connections are decided by, packed so that a large timetable stays in the cache.
type tripEnds struct{ start, ready, from, to int32 }

// EarliestReady is the first moment at which its bus may leave for any trip.
func (t *Trip) EarliestReady() model.Seconds {
	if t.RunsOn != None {
		return t.End
	}
	return t.Ready
}

// Depot is a depot in dense form.
type Depot struct {
	Place    int
	Capacity int // math.MaxInt32 for no limit
	Vehicles Set
}

// Charger is a charger in dense form.
type Charger struct {
	Place int
	// Plugs gives the power of each plug that the methods use, highest first. Under a grid
	// cap it is a fixed split of that cap, so any sessions on them may overlap.
	Plugs []model.Watts
	// Closed is outside its opening hours.
	Closed Clock
	// Unavailable gives for each plug when it is closed or reserved.
	Unavailable []Clock
	Reserved    bool // some plug is
	Site        int  // an index into Instance.Capacity, or None
}

// Vehicle is a vehicle type in dense form.
type Vehicle struct {
	Diesel bool
	Usable model.WattHours   // between the reserve and the highest level
	Count  int               // math.MaxInt32 for no limit
	Energy []model.WattHours // by trip
	// Meter is set if the bus recovers energy, or uses some while it stands. Energy and that of a Deadhead are then
	// only estimates, which may be below zero: TripDrain and GapDrains are exact, and proofs use Relaxed.
	Meter *energy.Meter
	// Rates is indexed by charger and plug, and is nil for a charger that it may not use.
	Rates [][]*Rate

	drains    []energy.Drain // by trip, with a Meter
	drives    []packedDrive  // as deadheads, with a Meter
	deadheads []packedDeadhead
	places    int
}

// packedDeadhead is a deadhead, packed so that four fit a cache line.
type packedDeadhead struct {
	time, length, energy int32
	fastest              int32 // least time between the two places, directly or by a stopover
}

// Deadhead is a deadhead as one vehicle type drives it.
type Deadhead struct {
	Time   model.Seconds
	Length model.Metres
	Energy model.WattHours
}

// Deadhead is the deadhead between two places. From a place to itself it is the turn-round.
func (v *Vehicle) Deadhead(from, to int) Deadhead {
	l := &v.deadheads[from*v.places+to]
	return Deadhead{model.Seconds(l.time), model.Metres(l.length), model.WattHours(l.energy)}
}

// DeadheadVia is the one or two deadheads between two places, added up. via may be None or Direct.
func (v *Vehicle) DeadheadVia(from, via, to int) Deadhead {
	if via < 0 {
		return v.Deadhead(from, to)
	}
	a, b := v.Deadhead(from, via), v.Deadhead(via, to)
	return Deadhead{a.Time + b.Time, a.Length + b.Length, a.Energy + b.Energy}
}

// Ends gives the places at the two ends of the gap between trips i and j of a block
// based at depot. Either trip may be None, for the pull-out or the pull-in.
func (in *Instance) Ends(depot, i, j int) (from, to int) {
	from, to = in.Depots[depot].Place, in.Depots[depot].Place
	if i != None {
		from = int(in.ends[i].to)
	}
	if j != None {
		to = int(in.ends[j].from)
	}
	return from, to
}

// PlaceID is the id of a place.
func (in *Instance) PlaceID(place int) string {
	return in.Problem.Deadheads.Places()[in.Places[place]].ID
}

// PlaceName is a place as people know it, with its id.
func (in *Instance) PlaceName(place int) string {
	p := in.Problem.Deadheads.Places()[in.Places[place]]
	if p.Name == "" || p.Name == p.ID {
		return strconv.Quote(p.ID)
	}
	return p.Name + " (" + p.ID + ")"
}

// TripID is the id of a trip.
func (in *Instance) TripID(trip int) string { return in.Problem.Trips[in.Trips[trip].Source].ID }

// Route is the route of a trip.
func (in *Instance) Route(trip int) model.Route { return in.routes[in.Trips[trip].Route] }

// Departure names a trip by its route, time and first stop.
func (in *Instance) Departure(trip int) string {
	t := &in.Trips[trip]
	stop := in.Problem.Deadheads.Places()[in.Places[t.From]]
	return words.Departure(in.Route(trip).Name(), t.Start, cmp.Or(stop.Name, stop.ID))
}

// TripName names a trip by its id and its Departure.
func (in *Instance) TripName(trip int) string { return words.Trip(in.TripID(trip), in.Departure(trip)) }

// HomeLevel is the least level with which a bus of this type must end its block.
func (in *Instance) HomeLevel(vehicle int) model.WattHours {
	if in.EndsFull {
		return in.Vehicles[vehicle].Usable
	}
	return 0
}

// InYard tells whether a charger stands in a depot, so that its buses can use it at night.
func (in *Instance) InYard(depot, charger int) bool {
	yard, at, v := in.Depots[depot].Place, in.Chargers[charger].Place, &in.Vehicles[0]
	return v.Deadhead(yard, at) == Deadhead{} && v.Deadhead(at, yard) == Deadhead{}
}

// Allows tells whether a bus of this depot and type may run the trip.
func (in *Instance) Allows(depot, vehicle, trip int) bool {
	t := &in.Trips[trip]
	return t.Depots.Has(depot) && t.Vehicles.Has(vehicle) && in.Depots[depot].Vehicles.Has(vehicle)
}

// MaxFleet is the largest fleet that the vehicle counts, the depot capacities and the rules allow.
func (in *Instance) MaxFleet() int {
	var exist, fit int
	var kept Set
	for _, d := range in.Depots {
		kept |= d.Vehicles
		if d.Vehicles != 0 {
			fit += min(d.Capacity, len(in.Trips))
		}
	}
	for k, v := range in.Vehicles {
		if kept.Has(k) {
			exist += min(v.Count, len(in.Trips))
		}
	}
	return min(exist, fit, len(in.Trips), orNoLimit(in.Rules.MaxBuses))
}
