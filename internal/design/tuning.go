package design

// Shares of the time limit.
const (
	firstPlanShare      = 0.05 // at most, for the generous design; it gets more if it has no plan by then
	finishShare         = 0.2  // for the cheapest design's plan
	finishOthersShare   = 0.02 // for that of each alternative
	generousDoublings   = 3    // of the depots' plugs, while a first design has no plan
	depotHoursAtNight   = 7    // for which a first design expects its depot plugs to be in use
	depotHoursAllDay    = 13
	terminalHoursAllDay = 9
)

// The effort of one try.
const (
	// triesWanted is how many coolings of full length the time limit should allow.
	triesWanted                         = 260
	leastMovesPerTrip, mostMovesPerTrip = 60, 600
	leastMoves                          = 4000
	assumedSpeed                        = 5e5 // moves a second, until it has been measured
	// A niche in which all neighbours or so many in a row have failed starts again with more moves, so many times.
	patience, effortGrowth, effortLevels = 30, 3, 3
)

// What is worth a try.
const (
	// A neighbour is tried if it could win with this part of the present cost of empty running.
	hopedEmptyRunning = 0.85
	mostEnumerated    = 3000 // designs in a space that is tried whole
	leastGain         = 1e-9 // of the cost, that counts as better
)

// Which niche is next.
const (
	// Each failure in a row counts as this part of the cost against a niche, and its recent gain so many times for it.
	failurePenalty, gainOptimism = 0.0008, 5
	outOfReach                   = 0.012 // a niche that is so far behind, and no longer gains, is left alone
	firstGain, gainMemory        = 0.006, 0.6
	// The family with the cheapest design gets so many tries for each of one that is not this close to it.
	leaderTries, closeToLeader = 4, 0.005
	recordMemory               = 0.85 // what is left of a move's wins and tries after each
	// The family of the fewest buses pays so many times their cost for each.
	fewestBusesFactor = 20
)
