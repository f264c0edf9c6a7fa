package summary

import (
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Usage is what a day's blocks drive and draw, whether planned or audited.
type Usage struct {
	Trips        int       `json:"trips"`
	ServiceKm    float64   `json:"service_km"`
	ElectricKm   float64   `json:"electric_service_km"`
	DeadheadKm   float64   `json:"deadhead_km"`
	UsedKWh      float64   `json:"used_kwh"`
	Sessions     int       `json:"sessions"`
	ChargedKWh   float64   `json:"charged_kwh"`
	OvernightKWh float64   `json:"overnight_kwh"`
	PeakKW       float64   `json:"peak_kw"`
	Vehicles     []Vehicle `json:"vehicles"`
	Depots       []Depot   `json:"depots"`
	Chargers     []Charger `json:"chargers"`
	Night        *Night    `json:"night,omitempty"`
	Bill         *Bill     `json:"bill,omitempty"`
}

// Vehicle is the part of the fleet that is of one type.
type Vehicle struct {
	ID        string  `json:"vehicle_id"`
	Name      string  `json:"name"`
	Diesel    bool    `json:"diesel"`
	Buses     int     `json:"buses"`
	ServiceKm float64 `json:"service_km"`
}

// Depot is the part of the fleet that is based at one depot.
type Depot struct {
	ID    string `json:"depot_id"`
	Name  string `json:"name"`
	Buses int    `json:"buses"`
}

// Charger is the use of one charger, by day and night.
type Charger struct {
	ID       string  `json:"charger_id"`
	Name     string  `json:"name"`
	Plugs    int     `json:"plugs"`
	Sessions int     `json:"sessions"`
	KWh      float64 `json:"kwh"`
	PeakKW   float64 `json:"peak_kw"`
}

// Night is the outcome of overnight charging.
type Night struct {
	NeededKWh  float64    `json:"needed_kwh"`
	MissingKWh float64    `json:"missing_kwh"`
	Short      []ShortBus `json:"short"`
	Remedy     string     `json:"remedy,omitempty"`
}

// Fails tells whether a night was planned, and leaves a bus short.
func (n *Night) Fails() bool { return n != nil && n.MissingKWh > 0 }

// ShortBus is a bus that is not full by its next pull-out.
type ShortBus struct {
	Block      string  `json:"block_id"`
	MissingKWh float64 `json:"missing_kwh"`
}

// Bill is the cost of one day's charging.
type Bill struct {
	Total     float64 `json:"total"`
	Energy    float64 `json:"energy"`
	Demand    float64 `json:"demand"`
	OnArrival float64 `json:"on_arrival"`
	Optimum   float64 `json:"optimum,omitempty"`
}

func usageOf(d *view.Day) Usage {
	t := d.Plan.Totals()
	u := Usage{
		Trips: t.Trips, ServiceKm: t.Service.Km(), ElectricKm: t.ElectricService.Km(), DeadheadKm: t.Deadhead.Km(),
		UsedKWh: t.Used.KWh(), Sessions: t.Sessions, ChargedKWh: t.Charged.KWh(), OvernightKWh: t.Overnight.KWh(),
		PeakKW: table.Round(d.Load.PeakKW()), Vehicles: []Vehicle{}, Depots: []Depot{}, Chargers: []Charger{},
	}
	ofType, service := map[string]int{}, map[string]model.Metres{}
	for _, b := range d.Buses {
		ofType[b.Vehicle]++
		service[b.Vehicle] += b.Totals.Service
	}
	for _, v := range d.Problem.Vehicles {
		u.Vehicles = append(u.Vehicles, Vehicle{v.ID, v.Name, v.Diesel, ofType[v.ID], service[v.ID].Km()})
	}
	for _, depot := range d.Problem.Depots {
		u.Depots = append(u.Depots, Depot{depot.ID, depot.Name, d.BusesAt(depot.ID)})
	}
	for _, c := range d.Chargers {
		u.Chargers = append(u.Chargers,
			Charger{c.ID, c.Name, c.Plugs, c.Sessions, c.Energy.KWh(), table.Round(c.Load.PeakKW())})
	}
	if n := d.Plan.Night; n != nil {
		u.Night = &Night{NeededKWh: n.Needed.KWh(), MissingKWh: n.Missing.KWh(), Short: []ShortBus{}}
		if warning := overnight.Warning(d.Plan); warning != nil {
			u.Night.Remedy = warning.Remedy
		}
		for _, s := range n.Short {
			u.Night.Short = append(u.Night.Short, ShortBus{s.Block, s.Missing.KWh()})
		}
	}
	if b := d.Plan.Bill; b != nil {
		u.Bill = &Bill{Total: table.Round(b.Energy + b.Demand), Energy: table.Round(b.Energy),
			Demand: table.Round(b.Demand), OnArrival: table.Round(b.OnArrival), Optimum: table.Round(b.Optimum)}
	}
	return u
}
