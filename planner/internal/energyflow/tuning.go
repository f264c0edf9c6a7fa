package energyflow

import (
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// The figures are empirical, from the cases of docs/benchmarks.md where range binds. None can make a bound wrong.
// A bit is a doubling of flow.

// The size of a network.
const (
	maxPairs      = 400_000_000 // of an event and a timeline, over all classes; a scan of them takes seconds
	maxTimelines  = 8000
	maxNodes      = 1_000_000
	maxClassTrips = 12_000     // trips times classes, up to which each depot has its own
	maxLanes      = 32_000_000 // over all nodes, at 4 bytes each; a dive has a second set

	// The stopovers' days are cut at most this often.
	minCuts, cutsPerTrip = 16000, 2
	longestStretch       = 10 * model.Minute
	// Plugs have a price from this long before a bus could leave one for its first trip, and likewise at the end.
	pricedMargin       = 2 * model.Hour
	longestPrivateStay = 8 // steps of the grid

	fewestLevels, leastDiveLevels, firstLevels, mostLevels = 96, 128, 256, 4096
	leastRounding                                          = 0.02 // of a level, for which a trip gets a second arc
)

var gridSteps = [...]model.Seconds{60, 120, 300, 600, 1200, 3600}

// Sweeps. A row's price takes up only a part of its miss, since a path has dozens of rows and they would overshoot
// together. With larger gains, momentum makes the prices of scarce plugs diverge.
const (
	firstGain, leastGain = 0.2, 0.06 // for a trip
	// While the trips miss by more than swinging on average, the gain falls by gainDecay in each sweep. Otherwise
	// it slowly comes back.
	swinging, gainDecay, gainRecovery = 0.14, 0.985, 1.004
	roundingGain, plugGainPerMinute   = 2.5, 0.2 // times that
	roundingMomentum                  = 0.8      // likewise
	foreseen                          = 0.6      // of the change in prices that entropy would explain
	// Beyond linearMiss bits the gain is farGain, and nothing is added to the momentum.
	linearMiss, farGain = 1.0, 0.7
	largestRise         = 12.0 // bits; a row without flow tells nothing of how far off it is
	momentum            = 0.98
	// A price's velocity is halved when it misses the other way by this many bits.
	brakeAbove = 0.9
	// While the trips miss by more than unsettled on average, momentum is as after shortRun sweeps.
	unsettled, shortRun = 0.2, 12
	// The pull-outs may be this many bits above or below the expected fleet, and in a dive far more.
	fleetLeeway, levelGain = 1.0, 0.6
	mostExcess, mostLack   = 20, 10
	leastCapacity          = 1e-3

	// tieBreak is the bits that a metre costs where the fleet is minimised.
	tieBreak = 0.0003
	// Under a fixed fleet all prices change by this part of the miss, and by at most mostRescale, in a sweep.
	rescaleGain, mostRescale = 0.05, 0.02
)

// reluctance lowers the weight of some arcs in the sweeps. A charge can be spread over a stay in countless
// ways, which would otherwise draw all buses to the chargers.
var reluctance = [legKinds]int32{plugInLeg: 7 * vector.One, stillPluggedLeg: vector.One / 7}

// Pricing.
const (
	sweepsPerPricing = 15
	nearBest         = 3.0 // bits
	newArcsPerNode   = 4
	earlySweeps      = 10   // in which twice as many are added
	leastFlow        = 1e-3 // buses, with which an arc is kept
	flowMemory       = 0.8  // of an arc's flow, from one sweep to the next
)

// The sharpness, in bits for a bus, and how many sweeps it takes to reach it.
const (
	firstSharpness, diveSharpness, proofSharpness = 50.0, 3000.0, 100_000.0
	shortProofSharpness                           = 15_000.0
	sweepsToDive, sweepsToProof                   = 250, 150
	sweepsToSettle                                = 150
	// For the second objective it is in bits for what the best plan spends on one bus.
	firstCostSharpness, costStartSharpness = 10.0, 300.0
	costDiveSharpness, lastCostSharpness   = 2000.0, 30_000.0
	fullRescaleUntil                       = 600.0
	sweepsToCostDive, sweepsToCostProof    = 300, 200
)

// Work is counted in about a nanosecond each.
const (
	arcWork, pairWork = 64, 50 // beside their lanes
	arcsPerNode       = 4
	// A dive takes about as long as this many sweeps of the whole network.
	sweepsInDive, mostSweepsInDive = 350, 550
)

// A dive.
const (
	// These parts of a level are added to an energy before it is rounded down. A deadhead's also stands for the
	// time at a charger that the grid gives away.
	tripRounding, deadheadRounding = 0.55, 0.85
	// A cautious dive adds more to a trip's, and counts any shortfall as this much of a battery more. It comes first
	// where the dual is below this part of the cheap bounds.
	cautiousTripRounding, cautiousShortfall, cautiousBelow = 0.9, 0.1, 0.975

	fixedPerRound = 0.14 // of the buses that are left
	shrinkAt      = 0.6  // of a network's trips left

	// A round has so many sweeps, and more until the trips miss by less than settled.
	sweepsPerRound, settled = 12, 0.08
	runAfterFixing          = 30

	// The guard sees this many blocks at first. After so many refusals in a row it aims at one more bus.
	firstBatch, mostRefusals = 8, 8

	// Each block is the best of this many paths, or of fewer if enough of them are valid.
	walksPerBlock, validPerBlock = 120, 8
	mostRegret                   = 3.0         // bits
	tripMerit, shortfallDemerit  = 0.002, 10.0 // in buses: for a trip, and for a battery's worth
	leastOpen                    = 0.3         // minutes of a plug, for a row to stay open

	// A session is moved up to another that is nearer than this. Half of it is of no use to anyone.
	sliver = 5 * model.Minute
)

// Parts of what is left of the budget: for a flow to dive from, for that with its dive and proof, and for a ramp
// after which nothing comes.
const flowPart, passPart, lastPart = 0.7, 0.45, 0.92

// typicalEntropy is the bits by which a block's many like ways keep the dual below the optimum.
const typicalEntropy = 150

// Dives are repeated, at most maxDives times, while they take no more than diveSpread times the best fleet.
const maxDives, diveSpread = 6, 1.015
