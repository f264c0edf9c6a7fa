package search

import (
	"time"

	"github.com/turnus-planner/turnus/model"
)

// The search's tuning figures. They are empirical, and docs/benchmarks.md measures them as a set:
// judge a change on those cases. Only the mix of moves is known to have been varied figure by
// figure. Those with a unit are scaled by the instance's mean trip, to suit a town and a region alike.

// Costs are in the units of core.Weights, about metres of empty running.
const (
	passingCost    = 40.0 // for leaving the default way, so that a bus only does so for a reason
	dieselCost     = 3.0  // for each metre of service run by a diesel bus
	dearestBusCost = 50000.0
	changeCost     = 3.0 // mean trips, for each connection of the user's that is broken
)

// The mix of moves. Results change little when any of these is halved or doubled.
const (
	focusProbability          = 0.5  // of all moves, those that start at a bus with a shortfall
	repairFocusProbability    = 0.9  // likewise in a repair
	changeClassProbability    = 0.02 // of all moves
	exchangeProbability       = 0.8  // of all moves; the rest change charging
	replanChargingProbability = 0.05 // of the moves that change charging
	rechooseProbability       = 0.1  // likewise; the rest insert a session with ejection

	toDepotProbability = 0.05 // of all moves, where terminals have limits

	rotateProbability       = 0.3 // of the exchanges that connect only one option
	tailSwapProbability     = 0.4 // of the others, those that swap the rest of the day (2-opt*)
	shortSegmentProbability = 0.6 // of ending two swapped segments at each moment that allows it
	keepPlugProbability     = 0.8 // of the insertions in a gap with a session, those that keep its plug
	// Of the new sessions of the night, those long enough for an empty battery, which later moves then leave valid.
	longNightProbability  = 0.5
	fullChargeProbability = 0.7 // of the new sessions, those that aim at a full battery rather than at the need
)

// Where late starts have a price. On Chattanooga, these and cyclic exchanges lower the cost by 2 to 5%; factors from
// 1 to 5 for the temperature do equally well.
const (
	lateTempFactor   = 2
	lateCyclicDetour = 5 // mean trips, beyond cyclicDetour
)

// Cyclic exchanges.
const (
	minCyclicBuses, maxCyclicBuses = 60, 128
	cyclicShareBuses               = 250 // from which they take as long as all other moves; with fewer, less in proportion
	cyclicTailsProbability         = 0.5
	longestCyclicPiece             = 2 * model.Hour
	cyclicDetour                   = 0.05 // mean trips, by which a new connection may cost more than two old ones
	leastCyclicGain                = 0.01 // for each bus
	// The time that one takes, in moves: once, for the blocks that it joins, and for the pairs that it looks at.
	movesPerCut, joinsPerMove, pairsPerMove = 6, 16, 96
)

// Planning a block's charging anew costs time in proportion to its length, and matters most to
// short blocks. An exchange does so with probability replanScale over its squared number of trips.
const replanScale, maxReplanProbability = 18, 0.4

// The sizes of the neighbourhoods.
const (
	neighbours             = 48 // likely successors, and predecessors, kept for each trip
	neighbourDrivingWeight = 3  // a second of driving, against one of waiting, in their ranking
	plugsTried             = 4  // of a large charger, for one session
	maxLabels              = 8  // partial charging plans kept at each gap
	maxExhaustiveLabels    = 64 // the same where every charger and plug is looked at
	maxChanged             = 4  // buses that one move may change
)

// The penalty of a watt-hour of shortfall.
const (
	// The base penalty is the cost of driving empty this many times as far as the energy would take a bus.
	basePenaltyFactor = 3
	// hardPenalty is one that no saving can outweigh.
	hardPenalty = 1e7
	// At each adaptation the infeasible buses divide this rise among them, and all penalties decay.
	penaltyRise, penaltyDecay = 0.2, 0.99
	repairPenaltyRise         = 2 // in a repair, while few buses are short
	adaptationsPerCooling     = 2000
)

// Temperatures, in mean trip lengths, and penalties, in base penalties, of the kinds of cooling.
const (
	feasibilityStartTemp, feasibilityEndTemp = 0.6, 0.04
	feasibilityPenaltyRamp                   = 2
	feasibilityPenaltyRange                  = 100 // from the lowest penalty to the highest
	minKeptTempFactor                        = 0.1

	improvementTempScale    = 0.0016 // times the root of the moves for each trip
	improvementMaxTemp      = 0.3
	improvementTempRange    = 15 // from the first temperature to the last
	improvementPenalty      = 0.12
	improvementPenaltyRamp  = 25.0
	improvementPenaltyRange = 3000
	hotTempFactor           = 2
	hotPenaltyFactor        = 5

	repairStartTemp, repairEndTemp                       = 0.04, 0.02
	strictRepairFactor                                   = 30
	scarceStartTemp, scarceEndTemp                       = 0.07, 0.02
	scarcePenalty, scarcePenaltyRamp                     = 0.5, 100
	guidedPenalty, guidedPenaltyRamp                     = 3, 30
	proposalImproveFactor                                = 0.2 // on an improvement cooling from proposed blocks
	repairPenalty, repairPenaltyRamp, repairPenaltyRange = 3, 3, 3000

	fitStartTemp, fitEndTemp   = 0.5, 0.005
	fitPenalty, fitPenaltyRamp = 10, 100

	greedyTailFrom, earliestRepair = 0.95, 0.5 // of a cooling
)

// Factors on the starting temperature of a feasibility cooling.
const (
	nearDieselTempFactor   = 0.15 // from a diesel optimum that is short in few blocks
	retryTempFactor        = 0.25 // after a near miss
	afterRemovalTempFactor = 0.3
	guidedTempFactor       = 0.2 // from blocks proposed for the fleet, and from then on
	proposalTempFactor     = 0.1 // from blocks proposed for the second objective
	afterAddingTempFactor  = 0.5
)

// The lengths of coolings, in moves.
const (
	movesPerBatch         = 512 // between two looks at the clock
	quickMovesPerTrip     = 100
	electrifyMovesPerTrip = 5000
	maxMovesPerPair       = 2000 // of trips
	maxMovesPerTrip       = 400_000
	coolingGrowth         = 3   // from one cooling of a series to the next
	polishCoolings        = 9   // quick coolings, in the longest after the bounds are met
	proposalCoolings      = 27  // quick coolings, in the longest from proposed blocks
	minHotCooling         = 20  // in quick coolings
	repairMovesDivisor    = 10  // of the cooling that left the shortfall
	repairTriesDivisor    = 3   // likewise, for all quick repairs together
	copyMovesDivisor      = 6   // likewise, for a copy with more buses
	assumedSpeed          = 2e6 // moves a second, until the real speed has been measured
)

// The budget, in fractions of the moves or of the time.
const (
	firstFleetUntil                                       = 0.5
	minFleetUntil, maxFleetUntil                          = 0.65, 0.9
	improveUntil                                          = 0.97 // leaves the end for repairing the last cooling
	recombineFraction                                     = 0.12 // kept for the last one, while they pay
	repairFraction                                        = 0.02 // by which a repair may overrun
	copyFraction                                          = 0.05 // kept likewise for the last copy of a schedule that is short of buses
	electrifyUntil                                        = 0.8
	boundUntil                                            = 0.8
	secondBoundUntil                                      = 0.9
	singleThreadBoundFraction, singleThreadSecondFraction = 0.5, 0.3
	// raiseBoundAfter is the most time that every thread spends on reaching the bound before one tries to raise it.
	raiseBoundAfter  = 1200 * time.Millisecond
	boundSecondAfter = 100 * time.Millisecond // likewise for the second objective
)

// A block that is too long counts as short by this many mean trips, and by as many again for each hour.
const overtimeShortfall = 0.5

// A use of a resource that is full counts as short by this many mean trips, and by more for each hour.
const crowdingShortfall, crowdingShortfallPerHour = 0.1, 4

// Where trips can only be run together with others, a first valid schedule is sought with this
// many spare buses for each block that fails, in this many coolings of growing length.
const sparePerInfeasible, firstValidCoolings = 2, 4

// Where the fleet is free, improvement has one empty bus at hand for this many in use, and two more.
const busesPerSpare = 50

// Fitting given blocks drops some in up to fitRounds rounds. Each that is left out is then tried with
// fitMovesPerTrip, until fitPasses over them all have added none. Where buses are scarce, a try may hand
// on fitEjections of them.
const fitRounds, fitMovesPerTrip, fitPasses, fitEjections = 12, 1000, 30, 3

// retimeRounds limits the passes in which the finished plan's buses take up plug time that others have freed.
const retimeRounds = 4

// The size of the fleet.
const (
	fewInfeasible = 3 // blocks with a shortfall
	// A repair may work where so many are short, but at most a part of the fleet; and one more in each hundred.
	repairableBuses, repairableDivisor, busesPerRepairable = 12, 5, 100
	nearlyDieselDivisor                                    = 20  // the diesel blocks nearly work if at most one in this many is short
	busesPerShortBattery                                   = 0.7 // to add, for each battery's worth of shortfall
	scarcePlugUse                                          = 0.6 // of all plug time while trips leave, from which plugs count as scarce
	batteriesPerBus                                        = 0.9 // of shortfall, which a further bus takes away in a long cooling
	// The next cooling of a series saves so many buses and this part of the fleet, and no more is expected of any
	// that is less than hopelessGrowth times longer.
	longerCoolingSaves, longerCoolingSavesPart, hopelessGrowth = 0.4, 0.003, 20
	farFromDiesel                                              = 0.8 // the diesel fleet over the bound
	firstStepDivisor                                           = 32  // of the buses above the bound, to take out in the first try
	worseProposalDivisor                                       = 10  // a proposal may have this part more buses than the best plan
	greedyBusesTried                                           = 256 // at each place
)

// Annealing in parts.
const (
	minPartBuses, minPartTrips = 25, 400
	idealPartTrips             = 6000
	placesPerBus               = 3 // by which a bus is put in a part
	epochMovesPerTrip          = 34
	leastEpochPart             = 1.0 / 48 // of a cooling that goes by the clock
)

// Improvement ends after maxStalls long coolings in a row that leave the cost above stallRatio of what it was.
const (
	maxStalls            = 2
	stallRatio           = 0.9995
	longCoolingDivisor   = 20   // a cooling is long from maxMoves over this
	smallGap             = 0.02 // with no more than this to gain, shorter coolings count too
	minImproveTempFactor = 0.01
)

// Recombination pays where blocks are few and short enough for a pool to hold many
// alternatives, and is given up after a few tries in vain.
const (
	maxRecombinedTrips      = 1500
	fruitlessRecombinations = 2
	recombineAfter          = 250 * time.Millisecond // HiGHS is not started for shorter coolings
	minRecombineTime        = 3 * time.Second
	poolingsPerCooling      = 400
)

// A greedy pass on one charge is repeated with these multiples of the batteries that it emptied as its fleet.
// All of those buses have started after greedyStartsUntil of the trips.
var greedySpares = [...]float64{1.06, 1.12}

const greedyStartsUntil = 0.6

// An adaptation first tries a cooling of this part of its moves. It gives up at a shortfall of so many batteries for
// each bus that it may add and one more, and of this part of a battery for each bus that it has.
const firstTryDivisor, hopelessBatteries, hopelessPart = 4, 1.5, 0.01

// Packing the plugs.
const (
	manyInfeasible                   = 50 // blocks; spare buses soon mend fewer
	packingStartTemp, packingEndTemp = 1.0, 0.5
	packingPenalty                   = 3   // on that of a guided cooling, at the start
	packingGrowth                    = 1.3 // from one cooling to the next
	packingStall                     = 0.3 // of the shortfall, which a cooling that has gained little leaves
	packingBusesPerBattery           = 1.2 // of shortfall, to add then
)
