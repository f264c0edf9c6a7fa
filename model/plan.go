package model

import "time"

// Plan says which bus runs which trip and when it charges, and how good that is.
type Plan struct {
	Blocks   []Block
	Unserved []Unserved // trips left out because no bus can run them
	Bounds   Bounds
	Solving  Solving
	Limits   Limits
	Notices  []Notice

	Reduction *Reduction // set when trips were merged before solving
	Night     *Night     // set under Rules.Overnight
	Bill      *Bill      // set when the problem has a tariff
	Changes   []Change   // not nil when given blocks were to be kept
}

// Block is the day of one bus.
type Block struct {
	ID      string
	Depot   string
	Vehicle string
	// Each step starts at the place at which the last one ended, and with its level, less what heating or
	// cooling has taken since. Away from a depot that includes the time of a session.
	Steps []Step
}

// StepKind says what a bus does in a step.
type StepKind string

// The kinds of step.
const (
	StepPullOut  StepKind = "pull-out"
	StepTrip     StepKind = "trip"
	StepDeadhead StepKind = "deadhead"
	StepCharge   StepKind = "charge"
	StepPullIn   StepKind = "pull-in"
)

// Step is one activity of a bus. Waiting is the time between steps.
type Step struct {
	Kind                 StepKind
	Trip                 string // the trip's id, for StepTrip
	From, To             string // place ids
	Start, End           Seconds
	Length               Metres
	LevelStart, LevelEnd WattHours // in the battery; 0 on a diesel bus

	// The rest describes a StepCharge, which is also called a session.
	Charger string
	Plug    int   // counted from 1
	Power   Watts // most that the session may draw
	Night   bool  // it comes after the pull-in, and prepares the next day
}

// IsEmptyRun tells whether the step is a deadhead of any kind, pull-outs and pull-ins included.
func (s Step) IsEmptyRun() bool { return s.Kind != StepTrip && s.Kind != StepCharge }

// Unserved is a trip that no bus can run.
type Unserved struct {
	Trip   string
	Needs  WattHours // from the last chance to charge before it to the first after it
	Has    WattHours // between the limits of the best battery that may run it
	Reason string
	Remedy string
}

// Bounds are proven limits on any plan for the served trips.
type Bounds struct {
	Diesel int         // fewest buses if batteries were no limit
	Lower  int         // no plan has fewer buses
	Source BoundSource // the argument that gives Lower
	// Deadhead is the least deadhead length of any plan with as many buses as this one.
	Deadhead Metres
	// Cost is the least cost of any such plan, if cost is the objective. Deadhead is then 0.
	Cost float64
}

// BoundSource names the proof of a bound on the fleet.
type BoundSource string

// The proofs of a bound, cheapest first.
const (
	BoundDiesel        BoundSource = "diesel"
	BoundEnergyBalance BoundSource = "energy-balance"
	BoundEnergyFlow    BoundSource = "energy-flow"
	BoundPricing       BoundSource = "pricing"
)

// Solving describes the run that made a plan.
type Solving struct {
	Method      string
	Elapsed     time.Duration
	TimeToFleet time.Duration // until the first plan with this many buses
	Stopped     StopReason
	// MethodBound is a bound within the method's own model, such as the MILP's event grid.
	// It says nothing about plans outside that model. 0 if there is none.
	MethodBound float64

	AsPublished bool    // the method ran as the dissertation gives it
	FoundBy     FoundBy // empty in plans that were stored without it
	Stats       MethodStats
}

// StopReason says why solving ended.
type StopReason string

// The reasons for which solving ends.
const (
	StopFinished    StopReason = "finished"
	StopTimeLimit   StopReason = "time-limit"
	StopIterations  StopReason = "iterations"
	StopInterrupted StopReason = "interrupted"
)

// Limits explains what decides the size of the fleet.
type Limits struct {
	Summary      string // a sentence or two in plain words
	FullChargers []FullCharger
	ShortRoutes  []ShortRoute
}

// FullCharger is a charger that has no free plug for long stretches of the plan.
type FullCharger struct {
	Charger string
	Windows []Window
}

// ShortRoute is a route whose buses ran short of energy in the best try with fewer buses.
type ShortRoute struct {
	Route     string
	Shortfall WattHours
}

// Reduction records the trips that were merged before solving.
type Reduction struct {
	Rule      string
	Terminals []string   // ids of the peripheral places
	Merges    [][]string // chains of trip ids, each solved as one trip
	Trips     int        // how many were left to solve
}

// Night is the outcome of overnight charging.
type Night struct {
	Needed  WattHours // to refill every bus
	Missing WattHours // the part of that for which there is no plug, power or time
	Short   []ShortBus
}

// ShortBus is a bus that is not full by its next pull-out.
type ShortBus struct {
	Block   string
	Missing WattHours
}

// Bill is the cost of one day's charging.
type Bill struct {
	Energy, Demand float64 // the two parts of the plan's cost
	OnArrival      float64 // the cost if each bus took the same energy as early as it could
	// Optimum is the least cost of any charging within the same stays at the same chargers.
	// 0 if it was not worked out.
	Optimum float64
}

// Totals are the sums over a plan.
type Totals struct {
	Trips, Sessions    int // sessions by day only
	Service, Deadhead  Metres
	ElectricService    Metres // the part of Service that is run on batteries
	Used               WattHours
	Charged, Overnight WattHours // into batteries by day, and after the pull-in
}

// Totals adds up the plan's steps.
func (p *Plan) Totals() Totals {
	var t Totals
	for _, b := range p.Blocks {
		electric := len(b.Steps) > 0 && b.Steps[0].LevelStart > 0
		for k, s := range b.Steps {
			if k > 0 {
				t.Used += b.Steps[k-1].LevelEnd - s.LevelStart
			}
			switch {
			case s.Kind == StepCharge && s.Night:
				t.Overnight += s.LevelEnd - s.LevelStart
			case s.Kind == StepCharge:
				t.Sessions++
				t.Charged += s.LevelEnd - s.LevelStart
			case s.Kind == StepTrip:
				t.Trips++
				t.Service += s.Length
				t.Used += s.LevelStart - s.LevelEnd
				if electric {
					t.ElectricService += s.Length
				}
			default:
				t.Deadhead += s.Length
				t.Used += s.LevelStart - s.LevelEnd
			}
		}
	}
	return t
}

// Optimal tells whether the fleet is proven to be the smallest possible.
func (p *Plan) Optimal() bool { return len(p.Blocks) == p.Bounds.Lower }
