package export

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/turnus-planner/turnus/export/internal/gis"
	"github.com/turnus-planner/turnus/export/internal/outdir"
	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// The names of a design's tables and blocks, and of the scenario file that may be put beside them.
const (
	DesignedChargers = "chargers.csv"
	DesignedVehicles = fileVehicles
	DesignedBlocks   = fileBlocks
	DesignedScenario = "scenario.toml"
)

// Equipment is buses and chargers to be written as tables that a plan accepts.
type Equipment struct {
	model.Equipped
	// Offered are types that other tables name. Those not chosen get a count of 0.
	Offered []model.Vehicle
}

// CheckDesign tells before a long run whether a design may write its tables into dir. They may replace only those
// of an earlier design.
func CheckDesign(dir string, protect []string) error {
	batch, err := outdir.Begin(dir, "check", protect)
	if err != nil {
		return err
	}
	defer batch.Close()
	names := []string{DesignedChargers, DesignedVehicles, DesignedScenario}
	if err := batch.MayReplace(append(names, fileDesign)); err != nil {
		return err
	}
	for _, name := range names {
		if hasFile(dir, name) && !hasFile(dir, fileDesign) {
			return model.Refuse(model.Notice{Code: codes.InputInTheWay, File: filepath.Join(dir, name),
				Message: "a design would replace this file, which no design has written",
				Remedy:  "move it, or give another --out"})
		}
	}
	return nil
}

// WriteEquipment writes the two tables alone.
func WriteEquipment(ctx context.Context, dir string, e Equipment) error {
	batch, err := outdir.Begin(dir, "equipment", nil)
	if err != nil {
		return err
	}
	defer batch.Close()
	if err := cmp.Or(e.write(batch), ctx.Err()); err != nil {
		return err
	}
	return batch.Commit(nil)
}

func (e Equipment) write(batch *outdir.Batch) error {
	return cmp.Or(batch.Write(DesignedChargers, chargersTable(e.Problem.Chargers).WriteCSV),
		batch.Write(DesignedVehicles, e.vehiclesTable().WriteCSV))
}

func (e Equipment) vehiclesTable() table.Table {
	v := slices.Clone(e.Vehicles)
	for _, other := range e.Offered {
		if !slices.ContainsFunc(v, func(chosen model.Vehicle) bool { return chosen.ID == other.ID }) {
			other.Chargers = nil
			v = append(v, other)
		}
	}
	// Twelve digits undo what multiplying a share by 100 adds.
	plain := func(x float64) float64 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
		return x
	}
	figure := func(name string, of func(v *model.Vehicle) float64) table.Column {
		return table.Exact(name, func(i int) (float64, bool) { return plain(of(&v[i])), !v[i].Diesel })
	}
	percent := func(name string, of func(v *model.Vehicle) float64) table.Column {
		c := figure(name, func(v *model.Vehicle) float64 { return 100 * of(v) })
		return table.ID(name, func(i int) string {
			if share := of(&v[i]); share > 0 && share <= 0.01 { // without its sign it would be taken for a share
				return c.Text(i) + "%"
			}
			return c.Text(i)
		})
	}
	type bus = *model.Vehicle
	return table.Table{Rows: len(v), Columns: []table.Column{
		table.ID("vehicle_id", func(i int) string { return v[i].ID }),
		table.Text("name", func(i int) string { return v[i].Name }),
		table.Text("kind", func(i int) string {
			return map[bool]string{false: "electric",
				true: "diesel"}[v[i].Diesel]
		}),
		figure("battery_kwh", func(v bus) float64 { return v.Battery.KWh() }),
		percent("min_soc", func(v bus) float64 { return v.MinSoC }),
		percent("max_soc", func(v bus) float64 { return v.MaxSoC }),
		figure("kwh_per_km", func(v bus) float64 { return v.KWhPerKm }),
		figure("kwh_per_hour", func(v bus) float64 { return v.Auxiliary.KW() }),
		table.Exact("max_power_kw", func(i int) (float64, bool) { return v[i].MaxPower.KW(), v[i].MaxPower > 0 }),
		table.Text("curve", func(i int) string {
			var points []string
			for _, p := range v[i].Curve {
				points = append(points, fmt.Sprintf("%v:%v", plain(100*p.SoC), p.Power.KW()))
			}
			return strings.Join(points, " ")
		}),
		percent("charge_loss", func(v bus) float64 { return v.ChargeLoss }),
		percent("ageing", func(v bus) float64 { return v.Ageing }),
		table.Exact("count", func(i int) (float64, bool) {
			if i >= len(e.Vehicles) {
				return 0, true
			}
			return float64(v[i].Count), v[i].Count > 0
		}),
		table.Exact("cost", func(i int) (float64, bool) { return v[i].Cost, v[i].Cost > 0 }),
		table.Text("routes", func(i int) string { return strings.Join(v[i].Routes, ";") }),
		table.Text("chargers", func(i int) string { return strings.Join(v[i].Chargers, ";") }),
		table.Text("exists", func(i int) string { return yesOrNo(v[i].Status) }),
		figure("climb_wh_per_m", func(v bus) float64 { return v.ClimbWhPerM }),
		figure("recovery_wh_per_m", func(v bus) float64 { return v.RecoveryWhPerM }),
		figure("heating_kw_per_c", func(v bus) float64 { return v.Climate.Heating }),
		figure("heat_below_c", func(v bus) float64 { return v.Climate.HeatBelow }),
		figure("cooling_kw_per_c", func(v bus) float64 { return v.Climate.Cooling }),
		figure("cool_above_c", func(v bus) float64 { return v.Climate.CoolAbove }),
	}}
}

func yesOrNo(s model.Status) string {
	return map[model.Status]string{model.Existing: "yes", model.Proposed: "no"}[s]
}

// design adds the tables of some equipment, and design.json.
func (w *writer) design() error {
	if w.in.Equipment != nil {
		if err := w.in.Equipment.write(w.batch); err != nil {
			return err
		}
	}
	if w.chosen == nil {
		return nil
	}
	return w.batch.Write(fileDesign, func(out io.Writer) error { return indentedJSON(out).Encode(w.chosen) })
}

var designFolder = regexp.MustCompile(`^(year-\d+|depot-charging|terminal-charging|fewest-buses)$`)

// droppedDesigns lists the outputs in the folders of the last design in dir that this one does not have.
func droppedDesigns(dir string, now *summary.Design) (names []string) {
	var last summary.Design
	if text, err := os.ReadFile(filepath.Join(dir, fileDesign)); err != nil || json.Unmarshal(text, &last) != nil {
		return nil
	}
	for _, folder := range last.Folders() {
		if designFolder.MatchString(folder) && !slices.Contains(now.Folders(), folder) {
			for _, name := range append(earlierOutputs(filepath.Join(dir, folder)), DesignedChargers,
				DesignedVehicles) {
				names = append(names, path.Join(folder, name))
			}
		}
	}
	return names
}

func sitesTable(s []summary.Site) table.Table {
	return table.Table{Name: "Sites", Rows: len(s), Columns: []table.Column{
		table.ID("charger_id", func(i int) string { return s[i].ID }),
		table.Text("name", func(i int) string { return s[i].Name }),
		table.ID("at", func(i int) string { return s[i].At }),
		table.Flag("depot", func(i int) bool { return s[i].Depot }),
		table.Flag("exists", func(i int) bool { return s[i].Exists }),
		table.Int("plugs", func(i int) int { return s[i].Plugs }),
		table.Decimal("power_kw", func(i int) float64 { return s[i].PowerKW }),
		table.Decimal("grid_kw", func(i int) float64 { return s[i].GridKW }),
		table.Decimal("investment", func(i int) float64 { return s[i].Investment }),
		table.Int("first_year", func(i int) int { return s[i].FirstYear }).
			Where(func(i int) bool { return s[i].FirstYear > 0 }),
	}}
}

func sitesLayer(sites []summary.Site) gis.Layer {
	l := gis.Layer{Table: sitesTable(sites), Type: "Point", Description: "The chargers of the design."}
	l.Name = layerSites
	for _, s := range sites {
		l.Geometries = append(l.Geometries, orb.Point{s.Lon, s.Lat})
	}
	return l
}

func designSheets(d *summary.Design) []table.Table {
	a, y := d.Alternatives, d.Roadmap
	money := func(name string, cell func(i int) float64) table.Column {
		c := table.Decimal(name, cell)
		c.Money, c.Unrounded = true, true
		return c
	}
	sheets := []table.Table{{Name: "Designs", Rows: len(a), Columns: []table.Column{
		table.Text("design", func(i int) string { return a[i].Title() }),
		table.Int("buses", func(i int) int { return a[i].Buses }),
		money("annual_cost", func(i int) float64 { return a[i].Annual }),
		money("investment", func(i int) float64 { return a[i].Investment }),
		table.Text("equipment", func(i int) string { return a[i].Equipment }),
		table.Text("prices", func(int) string { return d.Examples }),
	}}, sitesTable(d.Sites)}
	if len(y) == 0 {
		return sheets
	}
	return append(sheets, table.Table{Name: "Years", Rows: len(y), Columns: []table.Column{
		table.Int("year", func(i int) int { return y[i].Year }),
		money("budget", func(i int) float64 { return y[i].Budget }).Where(func(i int) bool { return y[i].Budget > 0 }),
		money("spent", func(i int) float64 { return y[i].Spent }),
		table.Decimal("electric_percent", func(i int) float64 { return y[i].Share }),
		table.Int("buses_bought", func(i int) int { return y[i].Bought }),
		table.Int("electric_buses", func(i int) int { return y[i].Electric }),
		table.Int("diesel_buses", func(i int) int { return y[i].Diesel }),
		table.Text("plugs_built", func(i int) string { return y[i].Built() }),
		table.Text("blocks", func(i int) string { return strings.Join(y[i].Blocks, " ") }),
		table.Text("routes_completed", func(i int) string { return strings.Join(y[i].RouteNames, ", ") }),
	}})
}
