package summary

import (
	"math"

	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/model"
)

// MethodWork says what the method did.
type MethodWork struct {
	AsPublished bool          `json:"as_published"`
	FoundBy     model.FoundBy `json:"found_by,omitempty"`
	MILP        *MILP         `json:"milp,omitempty"`
	ColGen      *ColGen       `json:"colgen,omitempty"`
	GGA         *GGA          `json:"gga,omitempty"`
}

// MILP is the work on the mixed-integer model.
type MILP struct {
	Rows       int     `json:"rows"`
	Columns    int     `json:"columns"`
	Nodes      int64   `json:"nodes"`
	Dives      int     `json:"dives"`
	GapPercent float64 `json:"gap_percent"`
}

// ColGen is the work of column generation.
type ColGen struct {
	Rounds         int64   `json:"rounds"`
	Columns        int     `json:"columns"`
	Fallbacks      int     `json:"fallbacks"`
	LPValue        float64 `json:"lp_value,omitempty"`
	Converged      bool    `json:"converged"`
	MasterSeconds  float64 `json:"master_seconds"`
	PricingSeconds float64 `json:"pricing_seconds"`
	IntegerSeconds float64 `json:"integer_seconds"`
}

// GGA is the work of the genetic algorithm.
type GGA struct {
	Runs        int   `json:"runs"`
	Generations int64 `json:"generations"`
}

func methodWorkOf(p *model.Plan) MethodWork {
	w := MethodWork{AsPublished: p.Solving.AsPublished, FoundBy: p.Solving.FoundBy}
	if s := p.Solving.Stats.MILP; s != nil {
		bound := p.Solving.MethodBound
		if !p.Solving.AsPublished {
			bound = max(bound, float64(p.Bounds.Lower))
		}
		buses := math.Max(float64(len(p.Blocks)), 1)
		w.MILP = &MILP{s.Rows, s.Columns, s.Nodes, s.Dives, table.Round(100 * max(1-bound/buses, 0))}
	}
	if s := p.Solving.Stats.ColGen; s != nil {
		w.ColGen = &ColGen{s.Rounds, s.Columns, s.Fallbacks, table.Round(s.LPValue), s.Converged,
			table.Round(s.MasterTime.Seconds()), table.Round(s.PricingTime.Seconds()),
			table.Round(s.IntegerTime.Seconds())}
	}
	if s := p.Solving.Stats.GGA; s != nil {
		w.GGA = &GGA{s.Runs, s.Generations}
	}
	return w
}
