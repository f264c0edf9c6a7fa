package summary

import (
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/model"
)

// Calibration is calibration.json.
type Calibration struct {
	Accuracy
	Confidence float64        `json:"confidence_percent"`
	ByRoute    bool           `json:"left_out_by_route"`
	Types      []FittedType   `json:"vehicles"`
	Notices    []model.Notice `json:"notices"`
	Version    string         `json:"version"`
}

// FittedType is one vehicle type's part of it. Its figures are in vehicles.csv.
type FittedType struct {
	ID       string `json:"vehicle_id"`
	Outliers int    `json:"outliers"`
	Accuracy
}

// Accuracy is that on routes which were left out. Without any, the errors and the margin are null.
type Accuracy struct {
	Trips      int      `json:"trips"`
	Routes     int      `json:"routes"`
	Tested     int      `json:"trips_tested"`
	MeanError  *float64 `json:"mean_error_percent"`
	TotalError *float64 `json:"total_error_percent"`
	FlatError  *float64 `json:"flat_rate_error_percent"`
	Margin     *float64 `json:"margin_percent"`
	Runs       int      `json:"runs_behind_margin"`
}

func accuracyOf(a model.Accuracy) Accuracy {
	ifTested := func(x float64) *float64 {
		if a.Tested == 0 {
			return nil
		}
		return new(table.Round(x))
	}
	return Accuracy{a.Trips, a.Routes, a.Tested, ifTested(a.MeanError), ifTested(a.TotalError), ifTested(a.FlatError),
		ifTested(a.Margin), a.Runs}
}

// OfCalibration sums up a calibration.
func OfCalibration(c *model.Calibration, notices []model.Notice, version string) Calibration {
	out := Calibration{Accuracy: accuracyOf(c.Overall), Confidence: c.Confidence, ByRoute: c.ByRoute,
		Notices: orEmpty(notices), Version: version}
	for _, f := range c.Types {
		out.Types = append(out.Types, FittedType{f.Vehicle.ID, f.Outliers, accuracyOf(f.Accuracy)})
	}
	return out
}
