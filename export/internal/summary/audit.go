package summary

import (
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Audit is audit.json.
type Audit struct {
	Date        model.Date              `json:"date"`
	Blocks      int                     `json:"blocks"`
	Feasible    int                     `json:"feasible"`
	OnBatteries int                     `json:"on_batteries"` // the feasible blocks that have no diesel bus
	Infeasible  int                     `json:"infeasible"`
	Summary     string                  `json:"summary"`
	Faults      map[model.FaultKind]int `json:"faults"` // how many blocks have each kind
	Unblocked   []string                `json:"unblocked"`
	Usage
	Details []Verdict `json:"details"`
	Context
}

// Verdict is the audit of one block.
type Verdict struct {
	Block     string   `json:"block_id"`
	Feasible  bool     `json:"feasible"`
	Depot     string   `json:"depot_id,omitempty"`
	Vehicle   string   `json:"vehicle_id,omitempty"`
	Trips     int      `json:"trips"`
	LowestKWh *float64 `json:"lowest_kwh,omitempty"`
	Faults    []Fault  `json:"faults"`
}

// Fault is one reason why a block does not work.
type Fault struct {
	Kind         model.FaultKind `json:"kind"`
	Trip         string          `json:"trip_id,omitempty"`
	OtherTrip    string          `json:"other_trip_id,omitempty"`
	Place        string          `json:"place_id,omitempty"`
	PlaceName    string          `json:"place_name,omitempty"`
	Time         string          `json:"time,omitempty"`
	ShortfallKWh float64         `json:"shortfall_kwh,omitempty"`
	LateSeconds  model.Seconds   `json:"late_seconds,omitempty"`
	Message      string          `json:"message"`
}

// OfAudit sums up a run that audited blocks.
func OfAudit(r *view.Run) Audit {
	d := r.Days[0]
	a := Audit{Date: d.Date, Blocks: len(r.Audit.Blocks), Summary: r.Audit.Summary, Faults: map[model.FaultKind]int{},
		Unblocked: orEmpty(r.Audit.Unblocked), Usage: usageOf(d), Details: []Verdict{}, Context: contextOf(r)}
	buses := map[string]*view.Bus{}
	for _, b := range d.Buses {
		buses[b.ID] = b
	}
	for _, b := range r.Audit.Blocks {
		v := Verdict{Block: b.ID, Feasible: len(b.Faults) == 0, Faults: []Fault{}}
		if bus := buses[b.ID]; bus != nil {
			v.Depot, v.Vehicle, v.Trips = bus.Depot, bus.Vehicle, bus.Totals.Trips
			if bus.Electric() && len(bus.Steps) > 0 {
				v.LowestKWh = new(bus.Lowest.KWh())
			}
		}
		counted := map[model.FaultKind]bool{}
		for _, f := range b.Faults {
			v.Faults = append(v.Faults, faultOf(d, f))
			if !counted[f.Kind] {
				counted[f.Kind] = true
				a.Faults[f.Kind]++
			}
		}
		if v.Feasible {
			a.Feasible++
		}
		if v.Feasible && !b.Diesel {
			a.OnBatteries++
		}
		a.Details = append(a.Details, v)
	}
	a.Infeasible = a.Blocks - a.Feasible
	return a
}

func faultOf(d *view.Day, f model.Fault) Fault {
	fault := Fault{Kind: f.Kind, Trip: f.Trip, OtherTrip: f.OtherTrip, Place: f.Place, PlaceName: d.Place(f.Place).Name,
		ShortfallKWh: f.Shortfall.KWh(), LateSeconds: f.Late, Message: f.Message}
	if view.HasTime(f) {
		fault.Time = f.Time.String()
	}
	return fault
}
