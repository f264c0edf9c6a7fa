package model

// AnyCharger, among Disturbances.ChargersOut, stands for one that is drawn anew each day.
const AnyCharger = "any"

// Disturbances say how the days of a stress test differ from the plan. The zero value changes nothing.
type Disturbances struct {
	// Days is how many are drawn. With observed times, 0 replays each observed date once, as it was.
	Days int
	Seed uint64

	Delay Seconds // that every trip loses on the way, on top of what is observed or drawn
	// DelaySpread is the standard deviation of a trip's running time, in percent. Observed times take its place.
	DelaySpread float64

	ExtraEnergy  float64 // percent; it may be below zero
	EnergySpread float64 // the standard deviation of a bus's consumption from day to day, in percent

	ChargersOut []string
}

// Stress is what came of replaying plans under disturbances. Its counts are over all the days.
type Stress struct {
	Days       int
	Seed       uint64
	Conditions []string // a plain sentence each

	Starts, LateStarts int
	Delay              Seconds // of all starts together
	FlatDays           int     // on which some bus fell below its reserve

	Blocks      []BlockRisk
	Connections []ConnectionRisk // those that made a start late, the worst first
	Chargers    []ChargerRisk
}

// BlockRisk is how one block fared.
type BlockRisk struct {
	Date  Date // of its kind of day
	Block string
	Days  int
	// Flat counts the days on which it fell below its reserve, Empty those on which its battery ran out, and
	// NotFull those after which the night left it with less than planned.
	Flat, Empty, NotFull int
	Shortfall            WattHours // the furthest that it fell below its reserve
	LateStarts           int
}

// ConnectionRisk is how the bus got from one trip to the next.
type ConnectionRisk struct {
	Date              Date
	Block, Trip, Next string
	Slack             Seconds // that the plan leaves
	Days, Late        int     // of Next
	// Caused counts the late starts in chains that began with Next, its own included.
	Caused  int
	Longest Seconds // of Next's delays
}

// ChargerRisk is how the sessions at one charger fared.
type ChargerRisk struct {
	Charger string
	// Queued counts the sessions that waited for a plug or for power, and Short those that ended below the planned
	// level.
	Sessions, Queued, Short int
	Waited                  Seconds
	Lacking                 WattHours // to the planned levels
}

// LatePercent is the share of late starts.
func (s *Stress) LatePercent() float64 {
	return 100 * float64(s.LateStarts) / float64(max(s.Starts, 1))
}
