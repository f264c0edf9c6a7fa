package milp

import "github.com/turnus-planner/turnus/model"

// The figures that steer the heuristics. Only costNoise has a recorded trial behind it. The others stand with their
// reasons, and no record shows that they were tuned.
const (
	// A sparse model's width is its connections out of and into each trip. It doubles from narrowestWidth to
	// widestWidth, so that the quickest models come first.
	narrowestWidth, widestWidth = 2, 16
	// pricingWidth is that of a Pricer's sparse model, which is solved once for each column.
	pricingWidth = 6
	// Where the whole model has over MostColumns, branch and bound gets one of fallbackWidth, in which a stay on a
	// pull-out or pull-in lasts about fallbackStay at most.
	fallbackWidth, fallbackStay = widestWidth / 2, model.Hour

	// Reduced-cost fixing first leaves firstFreeArcs for each trip, and half as many more each time. Each such
	// model gets fixingNodes, since the next holds all its plans too.
	firstFreeArcs, fixingNodes = 4, 200
	// Empty running adds at most mostTieBreak buses to a plan's cost. Costs are then multiplied by tieBreakScale, to
	// keep the differences above HiGHS's tolerances.
	mostTieBreak, tieBreakScale = 0.05, 1e4

	dives      = 5  // in each sparse model
	backtracks = 20 // of a dive, before it allows itself another bus

	// A dive's costPerKm of empty running, a bus being 1, saves energy for the trips. Every arc counts baseKm more,
	// so that the noise also reaches those without a deadhead.
	costPerKm, baseKm = 0.01, 0.1
	// costNoise is the share by which each dive varies these costs, up or down. Dives with equal costs kept failing
	// in the same place.
	costNoise = 0.25
)
