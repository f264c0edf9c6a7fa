package model

// Site is a place at which a design may build a charger.
type Site struct {
	Charger        // what would be built, but for its plugs and its grid connection; a Power is the only one allowed
	MaxPlugs int   // 0 for the usual limit
	MaxGrid  Watts // 0 for no limit
}

// Design is what to buy.
type Design struct {
	// Alternatives begins with the cheapest. One design may be several of the kinds.
	Alternatives []Alternative
	// Missing lists the kinds of which none was found.
	Missing []AlternativeKind
	// LowerBound is a yearly cost that no design from the same choices can beat, or 0 if none was proven.
	LowerBound  float64
	Switches    []Switch
	Roadmap     []RoadmapYear
	ChargersOut []string // that each design can do without, one at a time
	Tried       int      // how many designs were planned
	Stopped     StopReason
}

// AlternativeKind is a question that a design is the best answer to.
type AlternativeKind string

// The kinds.
const (
	Cheapest         AlternativeKind = "cheapest"
	DepotCharging    AlternativeKind = "depot-charging"
	TerminalCharging AlternativeKind = "terminal-charging"
	FewestBuses      AlternativeKind = "fewest-buses"
)

// Equipped is some buses and chargers, with a verified plan for the day that the design is made for.
type Equipped struct {
	Vehicles []Vehicle // as they are bought; those of the problem have the season applied
	Problem  *Problem
	Plan     *Plan
	Folder   string // of its outputs, within the design's
}

// Alternative is one design.
type Alternative struct {
	Kinds []AlternativeKind
	Equipped
	Buses                  int // in use; with a charger out of service that may be more than the plan has
	AnnualCost, Investment float64
}

// Switch is the change of one price from which another of the designs tried is the cheapest.
type Switch struct {
	Price  string  // in words
	Factor float64 // by which it is multiplied
	Design string  // in words
}

// RoadmapYear is one year of the way from diesel to the cheapest design.
type RoadmapYear struct {
	Equipped
	Budget, Target float64 // whichever was given; the target is in percent
	Spent          float64
	Buses          int       // bought this year, spares included
	Chargers       []Charger // likewise: each has the plugs and the grid connection that are added
	Blocks         []string  // of the cheapest design, that turn electric this year
	Routes         []string  // that are wholly electric from this year on
	Share          float64   // percent of the kilometres in service that are electric
}
