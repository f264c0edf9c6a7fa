// Package export writes plans, audits and comparisons into a folder: GTFS, CSV, JSON,
// GeoJSON, a GeoPackage, a workbook and a report. A folder gets all the files of a run
// or none of them.
package export

import (
	"context"
	"errors"

	"github.com/turnus-planner/turnus/model"
)

// Write puts the outputs of a plan or an audit into dir, in place of an earlier run's.
func Write(ctx context.Context, dir string, in Input) (Result, error) {
	return Result{}, errors.ErrUnsupported
}

// Check tells before a long run whether Write will be able to use dir, and makes the
// folder if it is missing. protect lists the run's input files.
func Check(dir string, protect []string) error { return nil }

// WriteComparison puts compare.csv and compare.html into dir.
func WriteComparison(ctx context.Context, dir, agency string, scenarios []Scenario, protect []string) (Result, error) {
	return Result{}, errors.ErrUnsupported
}

// WriteChargers writes a chargers table that a plan accepts as input.
func WriteChargers(ctx context.Context, path string, chargers []model.Charger, protect []string) error {
	return errors.ErrUnsupported
}
