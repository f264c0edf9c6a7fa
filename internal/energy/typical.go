package energy

import "github.com/turnus-planner/turnus/model"

// Size is the length of a bus, which decides its starting values. The empty one is Standard.
type Size string

// The sizes.
const (
	Standard    Size = "12m"
	Articulated Size = "18m"
)

// Typical is a bus of a size, with starting values for its battery and its energy. docs/energy.md has their sources.
func Typical(size Size) model.Vehicle {
	if size == Articulated {
		return model.Vehicle{Battery: 550_000, KWhPerKm: 1.8, ClimbWhPerM: 70, RecoveryWhPerM: 50,
			Climate: model.Climate{HeatBelow: 18, Heating: 1.15, CoolAbove: 22, Cooling: 0.2}}
	}
	return model.Vehicle{Battery: 400_000, KWhPerKm: 1.3, ClimbWhPerM: 50, RecoveryWhPerM: 35,
		Climate: model.Climate{HeatBelow: 18, Heating: 0.8, CoolAbove: 22, Cooling: 0.2}}
}
