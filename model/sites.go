package model

import "cmp"

// Tables holds what the user says about the network beside the feed.
type Tables struct {
	Depots     []Depot
	Chargers   []Charger
	Deadheads  []DeadheadRow
	TripEnergy []EnergyRow
	Vehicles   []Vehicle
	Tariff     *Tariff
	Terminals  []Terminal
	Locks      []Lock
	Peripheral []PeripheralStop

	Temperatures *Temperatures
	Observed     []ObservedTrip
}

// Depot is where blocks start and end. Its ID is also the id of its place.
type Depot struct {
	ID, Name string
	Point    Point
	Capacity int      // most buses based here; 0 for no limit
	Routes   []string // the routes it serves; empty for all
	Vehicles []string // the vehicle types it keeps; empty for all
}

// Charger is a group of equal plugs at one place.
type Charger struct {
	ID, Name string
	At       string // the stop or depot where it stands; empty if it is a place of its own
	Point    Point
	Power    Watts // of each plug
	Plugs    int
	Grid     Watts // most that the plugs may draw together; 0 for no limit
	// Chargers with the same Site share one grid connection, of which each states the limit as
	// SiteGrid. Both are empty for a charger with a connection of its own.
	Site     string
	SiteGrid Watts
	// Open lists the opening hours, which repeat daily; empty for always. A window starts
	// before 24:00 and may end after it. Windows neither touch nor overlap.
	Open []Window

	Status Status
	// SiteCost replaces the usual price of opening its site, when HasSiteCost is set.
	SiteCost    float64
	HasSiteCost bool
}

// Place is the id of the place where a bus stands while it charges here.
func (c Charger) Place() string {
	if c.At != "" {
		return c.At
	}
	return c.ID
}

// MostDraw is the most that its plugs can draw together, with the site's other chargers idle.
func (c Charger) MostDraw() Watts {
	all := c.Power * Watts(c.Plugs)
	return min(all, cmp.Or(c.Grid, all), cmp.Or(c.SiteGrid, all))
}

// DeadheadRow is a deadhead that the user states. From a place to itself it is a turn-round.
type DeadheadRow struct {
	From, To  string
	Time      Seconds
	Length    Metres
	Energy    WattHours
	HasEnergy bool
}

// EnergyRow states the energy of one trip, or of each trip of one route.
type EnergyRow struct {
	Trip, Route string // one of the two; a trip's row wins over its route's
	KWh         float64
	PerKm       bool // KWh is for each kilometre
}

// Tariff is the price of electricity.
type Tariff struct {
	Periods []TariffPeriod // in order, covering 00:00 to 24:00
	// DemandCharge is the price, for one day, of each kW of a site's highest draw.
	DemandCharge float64
}

// TariffPeriod is a time of day with one price.
type TariffPeriod struct {
	Window
	Price float64 // of a kWh drawn from the grid
}
