package summary

import (
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/today"
)

// Operation is what it takes to run a day's blocks, the agency's or the plan's.
type Operation struct {
	Buses         int     `json:"buses"`
	MostOut       int     `json:"most_out"`
	Hours         float64 `json:"hours"`
	IdleHours     float64 `json:"idle_hours"`
	DeadheadKm    float64 `json:"deadhead_km"`
	LineChanges   int     `json:"line_changes"`
	ShortLayovers int     `json:"short_layovers"`
	ChargingStops int     `json:"charging_stops"`
	LateStarts    float64 `json:"late_starts,omitempty"` // to expect, by the observed times
	Cost          float64 `json:"cost"`
	Unblocked     int     `json:"trips_without_block,omitempty"`

	Measures today.Measures `json:"-"`
}

func operationOf(m today.Measures) Operation {
	return Operation{Buses: m.Buses, MostOut: m.MostOut, Hours: table.Round(m.Away.Hours()),
		IdleHours: table.Round(m.Idle.Hours()), DeadheadKm: m.Deadhead.Km(), LineChanges: m.LineChanges,
		ShortLayovers: m.ShortLayovers, ChargingStops: m.Charges, LateStarts: table.Round(m.LateStarts),
		Cost: table.Round(m.Cost), Measures: m}
}
