package codes

import "github.com/turnus-planner/turnus/model"

// Hills, weather and delays.
const (
	// info: A vehicle type has the starting values for hills, or for heating and cooling.
	AssumedEnergyModel model.Code = "assumed_energy_model"
	// error: No part of the network lies within the files of `--elevation`.
	ElevationElsewhere model.Code = "elevation_elsewhere"
	// warning: A vehicle type has figures of its own for hills or the weather, but their flag is not given.
	EnergyModelUnused model.Code = "energy_model_unused"
	// info, warning: `--cost-late` is given without what it needs, or `--observed-times` without it.
	LateCostUnused model.Code = "late_cost_unused"
	// error: A file of heights does not say where on earth it lies.
	NoCoordinateSystem model.Code = "no_coordinate_system"
	// info, warning: The share of the network that had no height. It is a warning above 2%.
	NoHeight model.Code = "no_height"
	// info, warning, error: The measured trips are too few, or too much alike, to settle all of the energy model.
	ThinData model.Code = "thin_data"
	// error: A file of heights is missing, damaged, of another format, or in a projection that turnus does not know.
	UnreadableElevation model.Code = "unreadable_elevation"
)
