package model

// Temperatures are those of the air in each hour of the clock, in degrees Celsius.
type Temperatures [24]float64

// Climate is what a bus draws for heating and cooling, in trips, in deadheads and while it stands away
// from a depot. It counts only where the temperature is known.
type Climate struct {
	HeatBelow, CoolAbove float64 // degrees Celsius
	// Heating and Cooling are in kW for each degree beyond those.
	Heating, Cooling float64
}

// KW is the power at a temperature.
func (c Climate) KW(celsius float64) float64 {
	return c.Heating*max(c.HeatBelow-celsius, 0) + c.Cooling*max(celsius-c.CoolAbove, 0)
}
