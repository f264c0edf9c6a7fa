package codes

import "github.com/turnus-planner/turnus/model"

// Prices and designs.
const (
	// info: A design takes the given chargers or buses to exist, or is for winter, because nothing else was said.
	AssumedDesign model.Code = "assumed_design"
	// error: The prices file is missing, is not TOML, or has an unknown key or a figure that is out of range.
	BadPrices model.Code = "bad_prices"
	// warning: A roadmap misses a target, or a year's budget buys no further bus.
	RoadmapShort model.Code = "roadmap_short"
)
