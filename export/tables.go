package export

import (
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/export/internal/writeback"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// stepRow is a step with the block and the day that it belongs to.
type stepRow struct {
	*model.Step
	day *view.Day
	bus *view.Bus
	seq int
}

func stepRows(r *view.Run, keep func(*model.Step) bool) []stepRow {
	var rows []stepRow
	for _, d := range r.Days {
		for _, b := range d.Buses {
			for i := range b.Steps {
				if keep(&b.Steps[i]) {
					rows = append(rows, stepRow{&b.Steps[i], d, b, i + 1})
				}
			}
		}
	}
	return rows
}

func (s stepRow) trip() model.Trip { return s.day.Trip(s.Trip) }

func blocksTable(r *view.Run) table.Table {
	s := stepRows(r, func(*model.Step) bool { return true })
	charging := func(i int) bool { return s[i].Kind == model.StepCharge }
	t := withMiles(r.Units, table.Table{Name: "Blocks", Rows: len(s), Columns: []table.Column{
		table.ID("block_id", func(i int) string { return s[i].bus.ID }),
		table.Int("seq", func(i int) int { return s[i].seq }),
		table.Text("kind", func(i int) string { return string(s[i].Kind) }),
		table.ID("trip_id", func(i int) string { return s[i].day.FeedID(s[i].Trip) }),
		table.ID("from_id", func(i int) string { return s[i].From }),
		table.ID("to_id", func(i int) string { return s[i].To }),
		table.Time("start", func(i int) model.Seconds { return s[i].Start }),
		table.Time("end", func(i int) model.Seconds { return s[i].End }),
		table.Decimal("km", func(i int) float64 { return s[i].Length.Km() }),
		table.Decimal("kwh_start", func(i int) float64 { return s[i].LevelStart.KWh() }),
		table.Decimal("kwh_end", func(i int) float64 { return s[i].LevelEnd.KWh() }),
		table.Decimal("soc_end", func(i int) float64 { return s[i].bus.SoC(s[i].LevelEnd) }).
			Where(func(i int) bool { return s[i].bus.Electric() }),
		table.ID("route_id", func(i int) string { return s[i].trip().Route }),
		table.Text("route_name", func(i int) string { return r.RouteName(s[i].trip().Route) }),
		table.Text("from_name", func(i int) string { return s[i].day.Place(s[i].From).Name }),
		table.Text("to_name", func(i int) string { return s[i].day.Place(s[i].To).Name }),
		table.ID("charger_id", func(i int) string { return s[i].Charger }),
		table.Int("plug", func(i int) int { return s[i].Plug }).Where(charging),
		table.Flag("night", func(i int) bool { return s[i].Night }).Where(charging),
		table.ID("depot_id", func(i int) string { return s[i].bus.Depot }),
		table.ID("vehicle_id", func(i int) string { return s[i].bus.Vehicle }),
		table.Text("date", func(i int) string { return s[i].day.Date.String() }),
		table.ID("split_from", func(i int) string {
			if s[i].day.FeedID(s[i].Trip) == s[i].Trip {
				return ""
			}
			return s[i].Trip
		}),
	}})
	if slices.ContainsFunc(r.Days, (*view.Day).HasHills) {
		t.Columns = append(t.Columns,
			table.Int("climb_m", func(i int) int { return int(s[i].day.Energy.Hills(*s[i].Step).Climb) }),
			table.Int("descent_m", func(i int) int { return int(s[i].day.Energy.Hills(*s[i].Step).Descent) }),
			table.Decimal("kwh_lowest",
				func(i int) float64 { return s[i].day.Energy.Lowest(s[i].bus.Vehicle, *s[i].Step).KWh() }))
	}
	if r.Days[0].Problem.Temperatures != nil {
		t.Columns = append(t.Columns, table.Decimal("standing_kwh", func(i int) float64 {
			return (s[i].bus.Steps[s[i].seq-2].LevelEnd - s[i].LevelStart).KWh()
		}).Where(func(i int) bool { return s[i].seq > 1 }))
	}
	return t
}

// withMiles adds, if miles are asked for, a last column in those for each one in kilometres.
func withMiles(u words.Units, t table.Table) table.Table {
	for _, c := range t.Columns {
		if name, isLength := strings.CutSuffix(c.Name, "km"); isLength && u.Miles {
			inMiles := func(i int) float64 { return u.Length(c.Number(i)) }
			t.Columns = append(t.Columns, table.Decimal(name+"miles", inMiles))
		}
	}
	return t
}

func chargingTable(r *view.Run) table.Table {
	s := stepRows(r, func(s *model.Step) bool { return s.Kind == model.StepCharge })
	return table.Table{Name: "Charging", Rows: len(s), Columns: []table.Column{
		table.ID("block_id", func(i int) string { return s[i].bus.ID }),
		table.ID("charger_id", func(i int) string { return s[i].Charger }),
		table.Int("plug", func(i int) int { return s[i].Plug }),
		table.Time("start", func(i int) model.Seconds { return s[i].Start }),
		table.Time("end", func(i int) model.Seconds { return s[i].End }),
		table.Decimal("kwh", func(i int) float64 { return (s[i].LevelEnd - s[i].LevelStart).KWh() }),
		table.Decimal("kw", func(i int) float64 { return s[i].Power.KW() }),
		table.Decimal("grid_kwh", func(i int) float64 {
			return (s[i].LevelEnd - s[i].LevelStart).KWh() / (1 - s[i].bus.Type.ChargeLoss)
		}),
		table.Decimal("soc_start", func(i int) float64 { return s[i].bus.SoC(s[i].LevelStart) }),
		table.Decimal("soc_end", func(i int) float64 { return s[i].bus.SoC(s[i].LevelEnd) }),
		table.Flag("night", func(i int) bool { return s[i].Night }),
		table.Text("charger_name", func(i int) string { return s[i].day.Charger(s[i].Charger).Name }),
		table.ID("place_id", func(i int) string { return s[i].From }),
		table.ID("vehicle_id", func(i int) string { return s[i].bus.Vehicle }),
		table.Text("date", func(i int) string { return s[i].day.Date.String() }),
	}}
}

// powerRow is a period in which a charger has one load and one price.
type powerRow struct {
	model.LoadSpan
	day     *view.Day
	charger *view.Charger
	price   float64
}

func powerTable(r *view.Run) table.Table {
	var p []powerRow
	for _, d := range r.Days {
		periods := []model.TariffPeriod{{Window: model.Window{End: model.FullDay}, Price: table.Blank()}}
		if t := d.Problem.Tariff; t != nil && len(t.Periods) > 0 {
			periods = t.Periods
		}
		for _, charger := range d.Chargers {
			for _, span := range charger.Load.Spans {
				for _, period := range periods {
					w := model.Window{Start: max(span.Start, period.Start), End: min(span.End, period.End)}
					if w.Start < w.End {
						p = append(p, powerRow{model.LoadSpan{Window: w, KW: span.KW}, d, charger, period.Price})
					}
				}
			}
		}
	}
	kwh := func(i int) float64 { return p[i].KW * (p[i].End - p[i].Start).Hours() }
	return table.Table{Name: "Power", Rows: len(p), Columns: []table.Column{
		table.ID("charger_id", func(i int) string { return p[i].charger.ID }),
		table.Time("start", func(i int) model.Seconds { return p[i].Start }),
		table.Time("end", func(i int) model.Seconds { return p[i].End }),
		table.Decimal("kw", func(i int) float64 { return p[i].KW }),
		table.Decimal("kwh", kwh),
		table.Decimal("cost", func(i int) float64 { return kwh(i) * p[i].price }),
		table.Decimal("grid_kw", func(i int) float64 { return p[i].charger.Grid.KW() }).
			Where(func(i int) bool { return p[i].charger.Grid > 0 }),
		table.Text("date", func(i int) string { return p[i].day.Date.String() }),
	}}
}

// busesTable has one row for each block of each day, in order.
func busesTable(r *view.Run) table.Table {
	var b []*view.Bus
	var dates []model.Date
	for _, d := range r.Days {
		for _, bus := range d.Buses {
			b, dates = append(b, bus), append(dates, d.Date)
		}
	}
	return withMiles(r.Units, table.Table{Name: "Buses", Rows: len(b), Columns: []table.Column{
		table.ID("block_id", func(i int) string { return b[i].ID }),
		table.ID("depot_id", func(i int) string { return b[i].Depot }),
		table.ID("vehicle_id", func(i int) string { return b[i].Vehicle }),
		table.Text("routes", func(i int) string { return routeNames(r, b[i].Routes) }),
		table.Time("start", func(i int) model.Seconds { return b[i].Start }),
		table.Time("end", func(i int) model.Seconds { return b[i].End }),
		table.Int("trips", func(i int) int { return b[i].Totals.Trips }),
		table.Decimal("service_km", func(i int) float64 { return b[i].Totals.Service.Km() }),
		table.Decimal("deadhead_km", func(i int) float64 { return b[i].Totals.Deadhead.Km() }),
		table.Decimal("used_kwh", func(i int) float64 { return b[i].Totals.Used.KWh() }),
		table.Int("sessions", func(i int) int { return b[i].Totals.Sessions }),
		table.Decimal("charged_kwh", func(i int) float64 { return b[i].Totals.Charged.KWh() }),
		table.Decimal("lowest_soc", func(i int) float64 { return b[i].SoC(b[i].Lowest) }).
			Where(func(i int) bool { return b[i].Electric() }),
		table.Flag("feasible", func(i int) bool { return len(b[i].Faults) == 0 }),
		table.Text("date", func(i int) string { return dates[i].String() }),
	}})
}

// rotationTable has a row for each run of consecutive dates on which one bus has one block.
func rotationTable(r *view.Run) table.Table {
	a := r.Calendar.Assign()
	block := func(i int) *view.Bus { return r.Days[a[i].Day].Buses[a[i].Block] }
	return table.Table{Name: "Rotation", Rows: len(a), Columns: []table.Column{
		table.Text("first_date", func(i int) string { return a[i].First.String() }),
		table.Text("last_date", func(i int) string { return a[i].Last.String() }),
		table.Int("bus", func(i int) int { return a[i].Bus }),
		table.ID("block_id", func(i int) string { return block(i).ID }),
		table.Time("start", func(i int) model.Seconds { return block(i).Start }),
		table.Time("end", func(i int) model.Seconds { return block(i).End }),
		table.Time("ready", func(i int) model.Seconds { return block(i).Ready }),
		table.ID("depot_id", func(i int) string { return block(i).Depot }),
		table.ID("vehicle_id", func(i int) string { return block(i).Vehicle }),
		table.Text("date", func(i int) string { return r.Days[a[i].Day].Date.String() }),
	}}
}

func routeNames(r *view.Run, ids []string) string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = r.RouteName(id)
	}
	return strings.Join(names, ", ")
}

func newIDsTable(ids []writeback.NewID) table.Table {
	return table.Table{Name: "New ids", Rows: len(ids), Columns: []table.Column{
		table.Text("kind", func(i int) string { return ids[i].Kind }),
		table.ID("id", func(i int) string { return ids[i].ID }),
		table.ID("source_id", func(i int) string { return ids[i].Source }),
		table.Text("dates", func(i int) string {
			dates := make([]string, len(ids[i].Dates))
			for k, d := range ids[i].Dates {
				dates[k] = d.String()
			}
			return strings.Join(dates, " ")
		}),
	}}
}
