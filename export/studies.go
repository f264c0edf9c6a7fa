package export

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export/internal/outdir"
	"github.com/turnus-planner/turnus/export/internal/report"
	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// WriteComparison puts compare.csv and compare.html into dir. It removes the outputs of the
// scenarios that had a plan in the last comparison there and have none in this one.
func WriteComparison(ctx context.Context, dir, agency string, scenarios []Scenario, protect []string) (Result, error) {
	rows := make([]report.Scenario, len(scenarios))
	for i, s := range scenarios {
		rows[i] = report.Scenario{Name: s.Name, Folder: s.Folder, Failure: s.Failure}
		if s.Plan != nil {
			rows[i].Day = new(summary.OfDay(view.NewDay(model.Day{}, s.Problem, s.Plan, nil)))
			rows[i].UnchargedKWh = overnight.Uncharged(s.Problem, s.Plan)
		}
		if s.Plan != nil && s.Plan.Bill != nil && s.Problem.Tariff != nil {
			rows[i].FullCost = overnight.FullCost(s.Problem, s.Plan)
		}
	}
	var units words.Units
	if len(scenarios) > 0 {
		units = words.Units{Currency: scenarios[0].Currency, Miles: scenarios[0].Miles}
	}
	batch, err := outdir.Begin(dir, "compare", protect)
	if err != nil {
		return Result{}, err
	}
	defer batch.Close()
	err = cmp.Or(
		batch.Write(fileComparePage, func(w io.Writer) error { return report.Comparison(w, agency, rows, units) }),
		batch.Write(fileCompareTable, withMiles(units, comparisonTable(rows)).WriteCSV),
		ctx.Err())
	if err != nil {
		return Result{}, err
	}
	return Result{Files: batch.Names()}, batch.Commit(droppedScenarios(dir, scenarios))
}

func comparisonTable(s []report.Scenario) table.Table {
	planned := func(i int) bool { return s[i].Day != nil }
	t := table.Table{Rows: len(s), Columns: []table.Column{
		table.Text("scenario", func(i int) string { return s[i].Name }),
	}}
	for _, c := range []table.Column{
		table.Int("buses", func(i int) int { return s[i].Day.Buses }),
		table.Int("lower_bound", func(i int) int { return s[i].Day.LowerBound }),
		table.Int("diesel_bound", func(i int) int { return s[i].Day.DieselBound }),
		table.Flag("optimal", func(i int) bool { return s[i].Day.Optimal }),
		table.Int("trips", func(i int) int { return s[i].Day.Trips }),
		table.Int("unserved", func(i int) int { return len(s[i].Day.Unserved) }),
		table.Decimal("deadhead_km", func(i int) float64 { return s[i].Day.DeadheadKm }),
		table.Decimal("used_kwh", func(i int) float64 { return s[i].Day.UsedKWh }),
		table.Int("sessions", func(i int) int { return s[i].Day.Sessions }),
		table.Decimal("peak_kw", func(i int) float64 { return s[i].Day.PeakKW }),
		table.Decimal("cost", func(i int) float64 { return s[i].Day.Bill.Total }).
			Where(func(i int) bool { return s[i].Day.Bill != nil }),
	} {
		t.Columns = append(t.Columns, c.Where(planned))
	}
	t.Columns = append(t.Columns,
		table.Text("folder", func(i int) string { return filepath.ToSlash(s[i].Folder) }),
		table.Text("failure", func(i int) string { return s[i].Failure }))
	hasNight := func(i int) bool { return s[i].Day.Night != nil }
	for _, c := range []table.Column{
		table.Decimal("missing_kwh", func(i int) float64 { return s[i].Day.Night.MissingKWh }).Where(hasNight),
		table.Int("buses_not_full", func(i int) int { return len(s[i].Day.Night.Short) }).Where(hasNight),
		table.Decimal("uncharged_kwh", func(i int) float64 { return s[i].UnchargedKWh }),
		table.Decimal("full_cost", func(i int) float64 { return s[i].FullCost }).
			Where(func(i int) bool { return s[i].Day.Bill != nil }),
		table.Decimal("running_cost", func(i int) float64 { return s[i].Day.Cost }),
		table.Decimal("electric_service_km", func(i int) float64 { return s[i].Day.ElectricKm }),
	} {
		t.Columns = append(t.Columns, c.Where(planned))
	}
	if slices.ContainsFunc(s, report.Scenario.CountsLate) {
		t.Columns = append(t.Columns, table.Decimal("late_starts_percent",
			func(i int) float64 { return *s[i].Day.LatePercent }).Where(func(i int) bool { return s[i].CountsLate() }))
	}
	return t
}

// WriteChargers writes a chargers table that a plan accepts as input.
func WriteChargers(ctx context.Context, path string, chargers []model.Charger, protect []string) error {
	batch, err := outdir.Begin(filepath.Dir(path), "chargers", protect)
	if err != nil {
		return err
	}
	defer batch.Close()
	if err := cmp.Or(batch.Write(filepath.Base(path), chargersTable(chargers).WriteCSV), ctx.Err()); err != nil {
		return err
	}
	return batch.Commit(nil)
}

func chargersTable(c []model.Charger) table.Table {
	exact := func(name string, figure func(c model.Charger) (float64, bool)) table.Column {
		return table.Exact(name, func(i int) (float64, bool) { return figure(c[i]) })
	}
	t := table.Table{Rows: len(c), Columns: []table.Column{
		table.ID("charger_id", func(i int) string { return c[i].ID }),
		table.Text("name", func(i int) string { return c[i].Name }),
		table.ID("at", func(i int) string { return c[i].At }),
		exact("lat", func(c model.Charger) (float64, bool) { return c.Point.Lat, c.At == "" }),
		exact("lon", func(c model.Charger) (float64, bool) { return c.Point.Lon, c.At == "" }),
		exact("power_kw", func(c model.Charger) (float64, bool) { return c.Power.KW(), true }),
		table.Int("plugs", func(i int) int { return c[i].Plugs }),
		exact("grid_kw", func(c model.Charger) (float64, bool) { return c.Grid.KW(), c.Grid > 0 }),
		table.Text("open", func(i int) string {
			var windows []string
			for _, w := range c[i].Open {
				windows = append(windows, w.Start.String()+"-"+w.End.String())
			}
			return strings.Join(windows, " ")
		}),
	}}
	if slices.ContainsFunc(c, func(c model.Charger) bool { return c.Site != "" }) {
		t.Columns = append(t.Columns, table.ID("site_id", func(i int) string { return c[i].Site }),
			exact("site_grid_kw", func(c model.Charger) (float64, bool) { return c.SiteGrid.KW(), c.SiteGrid > 0 }))
	}
	if slices.ContainsFunc(c, func(c model.Charger) bool { return c.Status != "" || c.HasSiteCost }) {
		t.Columns = append(t.Columns, table.Text("exists", func(i int) string { return yesOrNo(c[i].Status) }),
			exact("site_cost", func(c model.Charger) (float64, bool) { return c.SiteCost, c.HasSiteCost }))
	}
	return t
}
