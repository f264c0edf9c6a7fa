package charts

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Data is what the script draws. assets/js/data.js unpacks it. Things that repeat are
// listed once and named by index, which keeps a large city within a few megabytes.
type Data struct {
	Routes    []route   `json:"routes"`
	Places    []place   `json:"places"`
	Shapes    [][]int   `json:"ways"` // longitude and latitude in turn, delta-encoded, times Scale
	Scale     float64   `json:"scale"`
	Days      []dayData `json:"days"`
	Unit      string    `json:"unit"`  // of lengths
	PerKm     float64   `json:"perKm"` // so many of those make a kilometre
	Currency  string    `json:"currency"`
	Equipment bool      `json:"equipment,omitempty"` // the map names each charger's plugs
	First     int       `json:"first"`               // the day that the page opens on

	routeIndex, placeIndex map[string]int
}

type route struct {
	Name string `json:"name"`
	Long string `json:"long"`
}

type place struct {
	Name  string  `json:"name"`
	Lon   float64 `json:"lon"`
	Lat   float64 `json:"lat"`
	Depot bool    `json:"depot,omitempty"` // or no distance from one
}

type dayData struct {
	Blocks    []block      `json:"blocks"`
	Chargers  []charger    `json:"chargers"`
	Depots    []int        `json:"depots"`
	Terminals []int        `json:"terminals"` // the busiest first
	Merging   []merging    `json:"merging,omitempty"`
	Load      [][2]float64 `json:"load"`   // start and kW of each span
	Prices    [][2]float64 `json:"prices"` // start and price of each period
}

// merging is what the reduction did at a terminal.
type merging struct {
	Place      int      `json:"place"`
	Peripheral bool     `json:"peripheral"`
	Arrivals   int      `json:"arrivals"`
	Routes     [][3]int `json:"routes"` // the route that arrives, the one that leaves, and how often they were merged
}

func (out *Data) merging(r *view.Run, d *view.Day, t *view.Terminal) merging {
	m := merging{out.place(d, t.ID), t.Peripheral, t.Arrivals, [][3]int{}}
	for _, pair := range t.Merged {
		from, to := out.route(r, pair[0].Route), out.route(r, pair[1].Route)
		k := slices.IndexFunc(m.Routes, func(known [3]int) bool { return known[0] == from && known[1] == to })
		if k < 0 {
			k, m.Routes = len(m.Routes), append(m.Routes, [3]int{from, to})
		}
		m.Routes[k][2]++
	}
	return m
}

type block struct {
	ID       string                  `json:"id"`
	Depot    string                  `json:"depot"`
	Vehicle  string                  `json:"vehicle"`
	Capacity model.WattHours         `json:"capacity"`
	Reserve  model.WattHours         `json:"reserve"`
	Level    model.WattHours         `json:"level"` // at the start
	Lowest   model.WattHours         `json:"lowest"`
	Standing map[int]model.WattHours `json:"standing,omitempty"` // what heating or cooling takes before a step
	Steps    []step                  `json:"steps"`
	Trips    []string                `json:"trips"` // the ids of the trip steps, in order
	Faults   []fault                 `json:"faults"`
}

// step is kind, start, end, from, to, metres, level at the end, shape, route or charger, plug.
type step [10]int

// stepKinds numbers the kinds of step. A session at night has the number after them.
var stepKinds = []model.StepKind{
	model.StepTrip, model.StepDeadhead, model.StepPullOut, model.StepPullIn, model.StepCharge,
}

type fault struct {
	Time *model.Seconds `json:"time"`
	Text string         `json:"text"`
}

type charger struct {
	Name  string       `json:"name"`
	Place int          `json:"place"`
	Plugs int          `json:"plugs"`
	KW    float64      `json:"kw"`
	Grid  float64      `json:"grid"`
	Load  [][2]float64 `json:"load"`
}

// Of packs a run.
func Of(r *view.Run) Data {
	out := Data{Scale: view.StepsPerDegree, routeIndex: map[string]int{}, placeIndex: map[string]int{}}
	out.Unit, out.PerKm, out.Currency = r.Units.LengthUnit(), r.Units.Length(1), r.Units.Currency
	for _, shape := range r.Shapes.Geometries {
		out.Shapes = append(out.Shapes, Pack(shape))
	}
	for _, d := range r.Days {
		out.Days = append(out.Days, out.day(r, d))
	}
	return out
}

// Pack gives a shape as Data.Shapes has it.
func Pack(shape orb.LineString) []int {
	deltas, x, y := make([]int, 0, 2*len(shape)), 0, 0
	for _, p := range shape {
		nextX, nextY := int(math.Round(p.Lon()*view.StepsPerDegree)), int(math.Round(p.Lat()*view.StepsPerDegree))
		deltas = append(deltas, nextX-x, nextY-y)
		x, y = nextX, nextY
	}
	return deltas
}

// OfSome packs a run of one day that may have only some of its blocks. Routes and places have the same indices
// whichever
// those are, so that a page can lay them over what it has.
func OfSome(r *view.Run) Data {
	out, d := Of(&view.Run{Units: r.Units, Shapes: r.Shapes}), r.Days[0]
	for _, route := range r.Timetable.Routes {
		out.route(r, route.ID)
	}
	for _, place := range d.Problem.Deadheads.Places() {
		out.place(d, place.ID)
	}
	out.Days = []dayData{out.day(r, d)}
	return out
}

func (out *Data) day(r *view.Run, d *view.Day) dayData {
	day := dayData{Load: loadSpans(d.Load)}
	for _, c := range d.Chargers {
		day.Chargers = append(day.Chargers, charger{cmp.Or(c.Name, c.ID), out.place(d, c.Place()),
			c.Plugs, c.Power.KW(), c.Grid.KW(), loadSpans(c.Load)})
	}
	for _, depot := range d.Problem.Depots {
		day.Depots = append(day.Depots, out.place(d, depot.ID))
	}
	terminals := d.Terminals()
	slices.SortStableFunc(terminals, func(a, b *view.Terminal) int { return b.Departures - a.Departures })
	for _, t := range terminals {
		day.Terminals = append(day.Terminals, out.place(d, t.ID))
		if t.Peripheral || len(t.Merged) > 0 {
			day.Merging = append(day.Merging, out.merging(r, d, t))
		}
	}
	if t := d.Problem.Tariff; t != nil {
		for _, p := range t.Periods {
			day.Prices = append(day.Prices, [2]float64{float64(p.Start), p.Price})
		}
	}
	for _, b := range d.Buses {
		day.Blocks = append(day.Blocks, out.block(r, d, b))
	}
	return day
}

func (out *Data) block(r *view.Run, d *view.Day, b *view.Bus) block {
	bl := block{ID: b.ID, Depot: cmp.Or(d.Place(b.Depot).Name, b.Depot), Vehicle: cmp.Or(b.Type.Name, b.Vehicle),
		Capacity: b.Type.Capacity(), Reserve: b.Type.Reserve(), Lowest: b.Lowest,
		Standing: map[int]model.WattHours{}}
	for i, s := range b.Steps {
		if i == 0 {
			bl.Level = s.LevelStart
		} else if used := b.Steps[i-1].LevelEnd - s.LevelStart; used > 0 {
			bl.Standing[len(bl.Steps)] += used
		}
		if s.IsEmptyRun() && s.Start == s.End && s.Length == 0 && s.LevelStart == s.LevelEnd {
			continue // a change of platform
		}
		kind, routeOrCharger := slices.Index(stepKinds, s.Kind), -1
		switch s.Kind {
		case model.StepTrip:
			routeOrCharger, bl.Trips = out.route(r, d.Trip(s.Trip).Route), append(bl.Trips, d.FeedID(s.Trip))
		case model.StepCharge:
			routeOrCharger = slices.Index(d.Chargers, d.Charger(s.Charger))
			if s.Night {
				kind = len(stepKinds)
			}
		}
		bl.Steps = append(bl.Steps, step{kind, int(s.Start), int(s.End), out.place(d, s.From), out.place(d, s.To),
			int(s.Length), int(s.LevelEnd), r.Shapes.Of(d, s), routeOrCharger, s.Plug})
	}
	for _, f := range b.Faults {
		bl.Faults = append(bl.Faults, fault{Text: f.Message})
		if view.HasTime(f) {
			bl.Faults[len(bl.Faults)-1].Time = &f.Time
		}
	}
	return bl
}

func (out *Data) route(r *view.Run, id string) int {
	if _, known := out.routeIndex[id]; !known {
		out.routeIndex[id] = len(out.Routes)
		out.Routes = append(out.Routes, route{r.RouteName(id), r.Route(id).LongName})
	}
	return out.routeIndex[id]
}

func (out *Data) place(d *view.Day, id string) int {
	if _, known := out.placeIndex[id]; !known {
		p := d.Place(id)
		out.placeIndex[id] = len(out.Places)
		out.Places = append(out.Places, place{cmp.Or(p.Name, id), p.Point.Lon, p.Point.Lat, d.Problem.IsDepot(id)})
	}
	return out.placeIndex[id]
}

func loadSpans(l model.Load) [][2]float64 {
	list := make([][2]float64, len(l.Spans))
	for i, s := range l.Spans {
		list[i] = [2]float64{float64(s.Start), math.Round(1000*s.KW) / 1000}
	}
	return list
}
