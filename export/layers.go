package export

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/turnus-planner/turnus/export/internal/gis"
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// layers adds each layer as GeoJSON, and all of them as a GeoPackage.
func (w *writer) layers() error {
	layers := []gis.Layer{
		blocksLayer(w.run).CutAtAntimeridian(), legsLayer(w.run).CutAtAntimeridian(),
		chargersLayer(w.run), depotsLayer(w.run), terminalsLayer(w.run),
	}
	if w.chosen != nil {
		layers = append(layers, sitesLayer(w.chosen.Sites))
	}
	for _, l := range layers {
		if err := w.file(l.Name+".geojson", l.WriteGeoJSON)(); err != nil {
			return err
		}
	}
	return w.batch.Make(fileGeoPackage, func(path string) error { return gis.WriteGeoPackage(w.ctx, path, layers) })
}

func blocksLayer(r *view.Run) gis.Layer {
	l := gis.Layer{Table: busesTable(r), Type: "MultiLineString",
		Description: "All that each bus drives.", Credit: r.Shapes.Credit}
	l.Name = layerBlocks
	for _, d := range r.Days {
		for _, b := range d.Buses {
			var drawn []int
			var geometry orb.MultiLineString
			for _, s := range b.Steps {
				shape := r.Shapes.Of(d, s)
				if shape >= 0 && !slices.Contains(drawn, shape) {
					drawn, geometry = append(drawn, shape), append(geometry, r.Shapes.Geometries[shape])
				}
			}
			if geometry == nil {
				l.Geometries = append(l.Geometries, nil) // an untyped nil, which is written as no geometry
			} else {
				l.Geometries = append(l.Geometries, geometry)
			}
		}
	}
	return l
}

// leg is a feature of the legs layer: the steps of one block that have the same shape, kind
// and route. Drawing each step would stack equal geometries and multiply the size of the layer.
type leg struct {
	stepRow // the first
	runs    int
	last    model.Seconds
	length  model.Metres
	used    model.WattHours
}

func legsLayer(r *view.Run) gis.Layer {
	type key struct {
		bus   *view.Bus
		shape int
		kind  model.StepKind
		route string
	}
	l := gis.Layer{Type: "LineString", Credit: r.Shapes.Credit,
		Description: "Each way that a bus drives, in service or empty."}
	var legs []*leg
	seen := map[key]*leg{}
	for _, s := range stepRows(r, func(s *model.Step) bool { return s.Kind != model.StepCharge }) {
		k := key{s.bus, r.Shapes.Of(s.day, *s.Step), s.Kind, s.trip().Route}
		if k.shape < 0 {
			continue
		}
		if seen[k] == nil {
			seen[k] = &leg{stepRow: s}
			legs, l.Geometries = append(legs, seen[k]), append(l.Geometries, r.Shapes.Geometries[k.shape])
		}
		g := seen[k]
		g.runs++
		g.last = s.End
		g.length += s.Length
		g.used += s.LevelStart - s.LevelEnd
	}
	l.Table = table.Table{Name: layerLegs, Rows: len(legs), Columns: []table.Column{
		table.ID("block_id", func(i int) string { return legs[i].bus.ID }),
		table.Text("kind", func(i int) string { return string(legs[i].Kind) }),
		table.ID("route_id", func(i int) string { return legs[i].trip().Route }),
		table.Text("route_name", func(i int) string { return r.RouteName(legs[i].trip().Route) }),
		table.ID("from_id", func(i int) string { return legs[i].From }),
		table.ID("to_id", func(i int) string { return legs[i].To }),
		table.Text("from_name", func(i int) string { return legs[i].day.Place(legs[i].From).Name }),
		table.Text("to_name", func(i int) string { return legs[i].day.Place(legs[i].To).Name }),
		table.Int("runs", func(i int) int { return legs[i].runs }),
		table.Time("start", func(i int) model.Seconds { return legs[i].Start }),
		table.Time("end", func(i int) model.Seconds { return legs[i].last }),
		table.Decimal("km", func(i int) float64 { return legs[i].length.Km() }),
		table.Decimal("kwh", func(i int) float64 { return legs[i].used.KWh() }),
		table.Text("source", func(i int) string { return r.LengthSource(legs[i].day, *legs[i].Step) }),
		table.ID("vehicle_id", func(i int) string { return legs[i].bus.Vehicle }),
		table.Text("date", func(i int) string { return legs[i].day.Date.String() }),
	}}
	return l
}

// pointLayer gathers a layer with a feature for each place and kind of day.
type pointLayer struct {
	geometries []orb.Geometry
	dates      []model.Date
}

func (p *pointLayer) add(at model.Point, d *view.Day) {
	p.geometries, p.dates = append(p.geometries, orb.Point{at.Lon, at.Lat}), append(p.dates, d.Date)
}

func (p *pointLayer) layer(name, description string, columns ...table.Column) gis.Layer {
	columns = append(columns, table.Text("date", func(i int) string { return p.dates[i].String() }))
	return gis.Layer{Table: table.Table{Name: name, Rows: len(p.dates), Columns: columns},
		Type: "Point", Geometries: p.geometries, Description: description}
}

func chargersLayer(r *view.Run) gis.Layer {
	var p pointLayer
	var c []*view.Charger
	for _, d := range r.Days {
		for _, charger := range d.Chargers {
			c = append(c, charger)
			p.add(d.Position(charger.Charger), d)
		}
	}
	return p.layer(layerChargers, "The chargers and their use.",
		table.ID("charger_id", func(i int) string { return c[i].ID }),
		table.Text("name", func(i int) string { return c[i].Name }),
		table.ID("at", func(i int) string { return c[i].At }),
		table.Decimal("power_kw", func(i int) float64 { return c[i].Power.KW() }),
		table.Int("plugs", func(i int) int { return c[i].Plugs }),
		table.Decimal("grid_kw", func(i int) float64 { return c[i].Grid.KW() }).
			Where(func(i int) bool { return c[i].Grid > 0 }),
		table.Int("sessions", func(i int) int { return c[i].Sessions }),
		table.Decimal("charged_kwh", func(i int) float64 { return c[i].Energy.KWh() }),
		table.Decimal("busy_hours", func(i int) float64 { return c[i].Busy.Hours() }),
		table.Decimal("peak_kw", func(i int) float64 { return c[i].Load.PeakKW() }),
	)
}

func depotsLayer(r *view.Run) gis.Layer {
	var p pointLayer
	var depots []model.Depot
	var buses []int
	for _, d := range r.Days {
		for _, depot := range d.Problem.Depots {
			depots, buses = append(depots, depot), append(buses, d.BusesAt(depot.ID))
			p.add(depot.Point, d)
		}
	}
	return p.layer(layerDepots, "The depots and their fleets.",
		table.ID("depot_id", func(i int) string { return depots[i].ID }),
		table.Text("name", func(i int) string { return depots[i].Name }),
		table.Int("capacity", func(i int) int { return depots[i].Capacity }).
			Where(func(i int) bool { return depots[i].Capacity > 0 }),
		table.Int("buses", func(i int) int { return buses[i] }),
	)
}

func terminalsLayer(r *view.Run) gis.Layer {
	var p pointLayer
	var t []*view.Terminal
	for _, d := range r.Days {
		for _, terminal := range d.Terminals() {
			t = append(t, terminal)
			p.add(terminal.Point, d)
		}
	}
	return p.layer(layerTerminals, "The stops at which trips start or end.",
		table.ID("stop_id", func(i int) string { return t[i].ID }),
		table.Text("name", func(i int) string { return t[i].Name }),
		table.Text("routes", func(i int) string { return routeNames(r, t[i].Routes) }),
		table.Int("departures", func(i int) int { return t[i].Departures }),
		table.Int("arrivals", func(i int) int { return t[i].Arrivals }),
		table.Decimal("standing_hours", func(i int) float64 { return t[i].Standing.Hours() }),
		table.Int("plugs", func(i int) int { return t[i].Plugs }),
		table.Flag("peripheral", func(i int) bool { return t[i].Peripheral }),
		table.Int("merges", func(i int) int { return len(t[i].Merged) }),
	)
}
