package model

import (
	"cmp"
	"math"
)

// Problem is one service day, ready to plan. Seasons and the trip-energy table have
// already been applied to its vehicles, trips and deadheads.
type Problem struct {
	Trips     []Trip
	Links     []Link
	Depots    []Depot
	Chargers  []Charger
	Vehicles  []Vehicle
	Deadheads *Matrix // covers every terminal, depot and charger's place
	Rules     Rules
	Tariff    *Tariff // nil when electricity has no price
	Routes    []Route // for their names, operators and kinds; one that is missing is a bus route that goes by its id

	// Temperatures decide what each vehicle type's Climate takes. nil for none.
	Temperatures *Temperatures

	// Required lists links without which there is no plan, and Forbidden connections that no bus may make.
	Required, Forbidden []Link
	// Locked lists blocks that the plan must have as they are, with their depot and vehicle type
	// where those are given. Their connections are links. Their charging is planned anew.
	Locked []GivenBlock
	// Terminals limits how many buses may stand at some places.
	Terminals []Terminal
	// Trusted lists connections that a bus is known to make. Like a link, each needs no layover
	// and beats an estimated deadhead. Unlike a link, it need not be made.
	Trusted []Link
	// Reserved is plug time that others hold, such as the buses of the day before. Plans keep
	// clear of it by the clock. The bounds take no account of it.
	Reserved []Reservation
	// CapacityFactor is what the season has multiplied each battery by, or 0 for 1. It only
	// serves to name batteries as the user gives them.
	CapacityFactor float64
	// ConsumptionFactor is likewise that of the season and the margin on all energy. It only serves to price a year.
	ConsumptionFactor float64

	// Stops and Patterns are those of the timetable. Only the reduction reads them, to
	// find peripheral terminals; without them it sees each trip's two ends alone.
	Stops    []Stop
	Patterns []Pattern
	// Peripheral overrules what the reduction finds.
	Peripheral []PeripheralStop
}

// PeripheralStop is the user's word on whether trips are to be merged at a terminal.
type PeripheralStop struct {
	Stop       string
	Peripheral bool
}

// Terminal is a stop with room for only so many buses between their trips, charging or not. It
// includes every place that is no distance from the stop, unless that is so of a depot too.
type Terminal struct {
	Stop  string
	Buses int // may be 0
}

// Reservation is a session that is not part of the plan.
type Reservation struct {
	Window
	Charger string
	Plug    int // counted from 1
	Power   Watts
}

// Rules are the operating rules. The zero value imposes none.
type Rules struct {
	// Layover is the least rest after a trip. The bus does not drive during it, but may
	// charge where it stands.
	Layover      Seconds
	RouteLayover map[string]Seconds // replaces Layover for these routes
	LayoverShare float64            // the rest is also at least this fraction of the trip's duration

	MinCharge   Seconds // shortest session
	ConnectTime Seconds // at the start of a session, the plug is held this long before energy flows
	PlugBuffer  Seconds // a plug stays empty this long between two buses

	// MaxWait is the longest that a bus may stand away from a depot, charging included, between
	// two trips or on its way out or home. It never cuts a layover short. 0 for no limit.
	MaxWait Seconds
	// MaxBlock is the longest time from a pull-out to the end of the pull-in. 0 for 24 hours.
	MaxBlock Seconds `json:",omitempty"`
	// DepotService is the time for cleaning and checks after the pull-in, in which a bus can neither
	// charge nor leave again.
	DepotService Seconds `json:",omitempty"`
	// MaxDeadheadTime and MaxDeadheadLength limit each deadhead that neither starts nor
	// ends at a depot. 0 for no limit.
	MaxDeadheadTime   Seconds
	MaxDeadheadLength Metres

	// NoInterlining keeps each block on one route. RouteGroups implies it, but lets the
	// routes of each group share blocks.
	NoInterlining bool
	RouteGroups   [][]string
	// SeparateOperators keeps each block with one agency, and SeparateKinds with one kind of
	// vehicle: bus, trolleybus or coach.
	SeparateOperators, SeparateKinds bool

	// Overnight adds sessions after each pull-in that refill the bus for the same block
	// 24 hours later.
	Overnight bool
	// RequireNight, which needs Overnight, makes it a rule that every bus is full by then.
	RequireNight bool `json:",omitempty"`

	// MaxBuses, if above 0, asks for the best second objective with at most this many buses,
	// rather than for the fewest.
	MaxBuses  int       `json:",omitempty"`
	Objective Objective `json:",omitempty"` // empty for ObjectiveDistance
	Costs     *Costs    `json:",omitempty"` // nil for DefaultCosts
	// TrustBlocks asks that the connections of the feed's own blocks become Problem.Trusted.
	TrustBlocks bool
}

// LongestBlock is the most time for which a bus may be out, and still be back for the next day.
func (r Rules) LongestBlock() Seconds {
	return min(cmp.Or(r.MaxBlock, FullDay), FullDay-r.DepotService)
}

// LayoverAfter is the least rest after a trip.
func (r Rules) LayoverAfter(t Trip) Seconds {
	rest, ok := r.RouteLayover[t.Route]
	if !ok {
		rest = r.Layover
	}
	// The small term keeps 10% of 30 minutes from rounding up to 181 s.
	return max(rest, t.Dwell, Seconds(math.Ceil(r.LayoverShare*float64(t.End-t.Start)-1e-9)))
}
