package model

// Prices turn a plan into money and emissions. Sums are in Currency, and without inflation.
type Prices struct {
	File     string // that they were read from, if any
	Currency string

	Interest    float64 // percent a year
	Spares      float64 // percent of buses beyond those in use
	Days        float64 // of a year, for which a plan of under a week stands
	HardWeather float64 // percent of the year that has the plan's weather; the rest is mild

	Bus, DieselBus, BusYears float64 // an electric bus without its battery
	Battery, BatteryYears    float64 // for a kWh

	DepotPlug, DepotKW, DepotSite          float64
	TerminalPlug, TerminalKW, TerminalSite float64
	GridKW, ChargerYears                   float64
	GridKWYear                             float64

	Upkeep, DieselUpkeep float64 // for a kilometre
	KWh, Litre           float64
	LitresPer100Km       float64
	Hour                 float64 // away from a depot
	PlugChange           float64 // putting another bus on a shared depot plug at night

	CO2PerKWh, CO2PerLitre float64 // kg
	CO2Tonne               float64
}

// Status says whether a charger or a vehicle type has been bought. If it is empty, a plan's cost includes the
// thing, and a design takes a charger or a type with a count to exist.
type Status string

// The statuses.
const (
	Existing Status = "existing" // it costs no investment
	Proposed Status = "proposed" // a design is free to do without it
)
