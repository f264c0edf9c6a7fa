package workbench

import (
	"cmp"
	"context"
	"crypto/rand"
	"net/http"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// editableTable is one that the page shows as a grid.
type editableTable struct {
	needed, usual []string // columns
	// convert gives the grid of a table that is a workbook, or has other headings.
	convert func(*project, *model.Tables) (grid, error)
}

var editableTables = map[string]editableTable{
	"depots": {[]string{"depot_id", "lat", "lon"}, []string{"depot_id", "name", "lat", "lon", "capacity"}, depotsGrid},
	"chargers": {[]string{"charger_id", "at", "power_kw", "plugs"},
		[]string{"charger_id", "name", "at", "lat", "lon", "power_kw", "plugs", "grid_kw", "exists"}, chargersGrid},
	"tariff": {[]string{"start", "end", "price_per_kwh"},
		[]string{"start", "end", "price_per_kwh", "demand_charge_per_kw"},
		tariffGrid},
}

func exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func depotsGrid(_ *project, t *model.Tables) (g grid, _ error) {
	for _, d := range t.Depots {
		g.add("depot_id", d.ID, "name", d.Name, "lat", exact(d.Point.Lat), "lon", exact(d.Point.Lon),
			"capacity", strings.TrimLeft(strconv.Itoa(d.Capacity), "0"), "routes", strings.Join(d.Routes, ";"),
			"vehicles", strings.Join(d.Vehicles, ";"))
	}
	return g, nil
}

func chargersGrid(p *project, t *model.Tables) (g grid, err error) {
	if len(t.Chargers) == 0 {
		return g, nil
	}
	scratch := path.Join(ownFolder, rand.Text(), "chargers.csv")
	defer p.root.RemoveAll(path.Dir(scratch))
	if err := export.WriteChargers(context.Background(), p.absolute(scratch), t.Chargers, nil); err != nil {
		return g, err
	}
	data, err := os.ReadFile(p.absolute(scratch))
	g, _ = parseGrid(data)
	return g, err
}

func tariffGrid(_ *project, t *model.Tables) (g grid, _ error) {
	for _, period := range cmp.Or(t.Tariff, new(model.Tariff)).Periods {
		g.add("start", period.Start.String(), "end", period.End.String(), "price_per_kwh", exact(period.Price),
			"demand_charge_per_kw", exact(t.Tariff.DemandCharge))
	}
	return g, nil
}

type tablesState struct {
	Scenario *scenarioState  `json:"scenario"`
	Grids    map[string]grid `json:"grids" doc:"by the name of the table; one that cannot be read is missing"`
	Depots   []point         `json:"depots"`
	Chargers []placedCharger `json:"chargers"`
	Notices  []model.Notice  `json:"notices" doc:"about all the scenario's tables"`
}

type placedCharger struct {
	point
	Plugs string `json:"plugs" doc:"in words"`
}

// plainGrid is a table's own cells, if they can be edited as they are.
func (sc *scenario) plainGrid(key string, needed ...string) (grid, bool) {
	data, err := sc.readSmall(sc.value(key))
	if err != nil || !sc.holds(sc.absolute(sc.value(key))) {
		return grid{}, false
	}
	return parseGrid(data, needed...)
}

func (sc *scenario) tablesState(f *readFeed) (*tablesState, error) {
	state := &tablesState{Scenario: sc.state(), Grids: map[string]grid{}, Notices: []model.Notice{}}
	var tables *model.Tables
	if c, err := sc.config(); err == nil && f.timetable != nil {
		var notices []model.Notice
		tables, notices, err = turnus.ReadTables(c.Scenario, f.timetable)
		if state.Notices = sc.withFaults(notices, err); err != nil {
			tables = nil
		}
	}
	for key, table := range editableTables {
		g, ok := sc.plainGrid(key, table.needed...)
		if !ok && tables != nil {
			var err error
			if g, err = table.convert(sc.project, tables); err != nil {
				return nil, err
			}
		} else if !ok && sc.value(key) != "" {
			continue
		}
		g.widen(table.usual...)
		state.Grids[key] = grid{g.Columns, append([][]string{}, g.Rows...)}
	}
	if tables != nil {
		for _, d := range tables.Depots {
			state.Depots = append(state.Depots, pointOf(d.ID, d.Name, d.Point))
		}
		for _, c := range tables.Chargers {
			state.Chargers = append(state.Chargers, placedCharger{pointOf(c.ID, c.Name, c.Point),
				strconv.Itoa(c.Plugs) + " × " + words.Figure(c.Power.KW()) + " kW"})
		}
	}
	return state, nil
}

func (s *Server) getTables(r *http.Request, _ nothing) (*tablesState, error) {
	sc, _, f, err := s.feedOf(r)
	if err != nil {
		return nil, err
	}
	return sc.tablesState(f)
}

func (s *Server) putTable(r *http.Request, g grid) (*tablesState, error) {
	key := r.PathValue("table")
	table, known := editableTables[key]
	if !known {
		return nil, notFound("table to edit", key)
	}
	_, _, f, err := s.feedOf(r)
	if err != nil || f.timetable == nil {
		return nil, cmp.Or(err, settings.Refuse("a table is checked against the feed, which cannot be read",
			"mend the faults that the first screen lists"))
	}
	return change(s, r, func(sc *scenario) (*tablesState, error) {
		_, plain := sc.plainGrid(key, table.needed...)
		name := sc.ownFile(key, ".csv", plain)
		if err := sc.tryTable(key, name, g.csv(), f.timetable); err != nil {
			return nil, err
		}
		next, err := sc.saveFile(key, name, g.csv())
		if err != nil {
			return nil, err
		}
		return next.tablesState(f)
	})
}

// tryTable reads the tables with new content for one. It passes over faults that another table has without that.
func (sc *scenario) tryTable(key, name string, data []byte, tt *model.Timetable) error {
	c, err := sc.config()
	if err != nil {
		return err
	}
	_, _, before := turnus.ReadTables(c.Scenario, tt)
	files := c.Tables.Files()
	file := files[slices.IndexFunc(files, func(f ingest.TableFile) bool { return f.Name == key })].Path
	folder := path.Join(ownFolder, rand.Text())
	defer sc.root.RemoveAll(folder)
	if *file = ""; data != nil {
		*file = sc.absolute(path.Join(folder, path.Base(name)))
		if err := sc.write(sc.relative(*file), data); err != nil {
			return err
		}
	}
	_, _, err = turnus.ReadTables(c.Scenario, tt)
	var faults []model.Notice
	for _, n := range noticesOf(err) {
		own := path.Base(sc.relative(n.File)) == path.Base(name)
		if own {
			n.File = name
		}
		if own || before == nil {
			faults = append(faults, n)
		}
	}
	if faults != nil {
		return &model.InputError{Notices: faults}
	}
	return nil
}
