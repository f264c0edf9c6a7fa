package codes

import "github.com/turnus-planner/turnus/model"

// Prices and designs.
const (
	// info: A design takes the given chargers or buses to exist, or is for winter, because nothing else was said.
	AssumedDesign model.Code = "assumed_design"
	// error: The prices file is missing, is not TOML, or has an unknown key or a figure that is out of range.
	BadPrices model.Code = "bad_prices"
	// warning: A year's budget in a roadmap buys no further bus.
	RoadmapShort model.Code = "roadmap_short"
	// warning: A design has over three buses for each depot plug, and moving them at night has no price.
	SharedPlugs model.Code = "shared_plugs"
	// warning: A design's plugs at terminals are in use for so much of the day that a late bus may find none free.
	BusyPlugs model.Code = "busy_plugs"
)
