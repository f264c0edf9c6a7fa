package export

import (
	"cmp"
	"context"
	"io"

	"github.com/turnus-planner/turnus/export/internal/outdir"
	"github.com/turnus-planner/turnus/export/internal/report"
	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/model"
)

// CalibrationInput is all that the outputs of a calibration are made from.
type CalibrationInput struct {
	Calibration *model.Calibration
	Predictions *Predictions // may be nil
	Notices     []model.Notice
	Version     string
	Protect     []string // the run's input files, which are never replaced
}

// Predictions are the rows of a user's table, with an energy for each.
type Predictions struct {
	Header []string
	Rows   [][]string
	KWh    []float64 // NaN for none
	// EnergyColumn is the index of the table's own kwh in the header, or -1. It is kept as measured_kwh.
	EnergyColumn int
}

// WriteCalibration puts vehicles.csv, calibration.json, calibration.html and any predictions.csv into dir.
func WriteCalibration(ctx context.Context, dir string, in CalibrationInput) (Result, error) {
	batch, err := outdir.Begin(dir, "calibrate", in.Protect)
	if err != nil {
		return Result{}, err
	}
	defer batch.Close()
	c, stale := summary.OfCalibration(in.Calibration, in.Notices, in.Version), []string{filePredictions}
	if in.Predictions != nil {
		err, stale = batch.Write(filePredictions, predictionsTable(in.Predictions).WriteCSV), nil
	}
	err = cmp.Or(err,
		batch.Write(fileVehicles, fittedTable(in.Calibration.Types).WriteCSV),
		batch.Write(fileCalibrationPage, func(w io.Writer) error { return report.Calibration(w, in.Calibration, c) }),
		batch.Write(fileCalibration, func(w io.Writer) error { return indentedJSON(w).Encode(c) }),
		ctx.Err())
	if err != nil {
		return Result{}, err
	}
	if !hasFile(dir, fileCalibration) { // then no predictions there are ours
		stale = nil
	}
	return Result{Files: batch.Names()}, batch.Commit(stale)
}

// fittedTable is a vehicles table. The cells that the trips say nothing of are left blank.
func fittedTable(f []model.FittedType) table.Table {
	figure := func(name string, of func(f *model.FittedType) (float64, bool)) table.Column {
		return table.Exact(name, func(i int) (float64, bool) { return of(&f[i]) })
	}
	type fitted = *model.FittedType
	return table.Table{Rows: len(f), Columns: []table.Column{
		table.ID("vehicle_id", func(i int) string { return f[i].Vehicle.ID }),
		table.Text("kind", func(int) string { return "electric" }),
		table.Text("battery_kwh", func(int) string { return "" }),
		figure("kwh_per_km", func(f fitted) (float64, bool) { return f.Vehicle.KWhPerKm, true }),
		figure("kwh_per_hour", func(f fitted) (float64, bool) { return f.Vehicle.Auxiliary.KW(), true }),
		figure("climb_wh_per_m", func(f fitted) (float64, bool) { return f.Vehicle.ClimbWhPerM, f.Hills }),
		figure("recovery_wh_per_m", func(f fitted) (float64, bool) { return f.Vehicle.RecoveryWhPerM, f.Hills }),
		figure("heating_kw_per_c", func(f fitted) (float64, bool) { return f.Vehicle.Climate.Heating, f.Weather }),
		figure("heat_below_c", func(f fitted) (float64, bool) { return f.Vehicle.Climate.HeatBelow, f.Weather }),
		figure("cooling_kw_per_c", func(f fitted) (float64, bool) { return f.Vehicle.Climate.Cooling, f.Weather }),
		figure("cool_above_c", func(f fitted) (float64, bool) { return f.Vehicle.Climate.CoolAbove, f.Weather }),
	}}
}

func predictionsTable(p *Predictions) table.Table {
	t := table.Table{Rows: len(p.Rows)}
	for k, name := range p.Header {
		if k == p.EnergyColumn {
			name = "measured_kwh"
		}
		// As ids, figures pass the guard against formulas with their minus sign.
		t.Columns = append(t.Columns, table.ID(name, func(i int) string { return p.Rows[i][k] }))
	}
	t.Columns = append(t.Columns, table.Decimal("kwh", func(i int) float64 { return p.KWh[i] }))
	return t
}
