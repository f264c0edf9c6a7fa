package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Design is design.json.
type Design struct {
	Economics
	Equipment    string                  `json:"equipment"`
	LowerBound   float64                 `json:"annual_cost_bound,omitempty"`
	Vehicles     []Bought                `json:"vehicles"`
	Sites        []Site                  `json:"sites"`
	Alternatives []Alternative           `json:"alternatives"`
	Missing      []model.AlternativeKind `json:"not_found"`
	Switches     []Switch                `json:"price_changes"`
	Roadmap      []Year                  `json:"roadmap"`
	ChargersOut  []string                `json:"chargers_out"`
	Tried        int                     `json:"designs_tried"`
	Stopped      model.StopReason        `json:"stopped"`
	Version      string                  `json:"version"`
}

// Bought is the buses of one type.
type Bought struct {
	ID         string  `json:"vehicle_id"`
	BatteryKWh float64 `json:"battery_kwh"`
	Buses      int     `json:"buses"`
	Exists     bool    `json:"exists"`
}

// Site is a charger of the design.
type Site struct {
	Plugging
	At         string  `json:"at"`
	Lat        float64 `json:"lat"`
	Lon        float64 `json:"lon"`
	Depot      bool    `json:"depot"`
	Exists     bool    `json:"exists"`
	Investment float64 `json:"investment"`
	FirstYear  int     `json:"first_year,omitempty"`
}

// Plugging is some plugs with their grid connection.
type Plugging struct {
	ID      string  `json:"charger_id"`
	Name    string  `json:"name"`
	Plugs   int     `json:"plugs"`
	PowerKW float64 `json:"power_kw"`
	GridKW  float64 `json:"grid_kw"`
}

// Alternative is the best design found of some kinds. Its figures are those of the day that it is made for.
type Alternative struct {
	Kinds      []model.AlternativeKind `json:"kinds"`
	Equipment  string                  `json:"equipment"`
	Buses      int                     `json:"buses"`
	Annual     float64                 `json:"annual_cost"`
	Extra      float64                 `json:"above_cheapest"`
	Investment float64                 `json:"investment"`
	Folder     string                  `json:"folder"`
}

// Title names its kinds.
func (a Alternative) Title() string { return words.Alternative(a.Kinds) }

// Switch is a change of price that would change the choice.
type Switch struct {
	Price    string  `json:"price"`
	Percent  float64 `json:"change_percent"`
	Design   string  `json:"design"`
	Sentence string  `json:"-"`
}

// Year is one of a roadmap.
type Year struct {
	Year       int        `json:"year"`
	Budget     float64    `json:"budget,omitempty"`
	Target     float64    `json:"target_percent,omitempty"`
	Spent      float64    `json:"spent"`
	Share      float64    `json:"electric_percent"`
	Bought     int        `json:"buses_bought"`
	Electric   int        `json:"electric_buses"`
	Diesel     int        `json:"diesel_buses"`
	Chargers   []Plugging `json:"plugs_built"`
	Blocks     []string   `json:"blocks"`
	Routes     []string   `json:"routes_completed"`
	RouteNames []string   `json:"-"`
	Folder     string     `json:"folder"`
}

// Built names the year's new plugs.
func (y Year) Built() string {
	var parts []string
	for _, c := range y.Chargers {
		parts = append(parts, fmt.Sprintf("%d × %s kW at %s", c.Plugs, words.Figure(c.PowerKW), c.Name))
	}
	return strings.Join(parts, ", ")
}

// Folders are those of the alternatives and the years.
func (d *Design) Folders() (folders []string) {
	for _, a := range d.Alternatives {
		folders = append(folders, a.Folder)
	}
	for _, y := range d.Roadmap {
		folders = append(folders, y.Folder)
	}
	return folders
}

func plugging(c model.Charger, grid model.Watts) Plugging {
	return Plugging{c.ID, cmp.Or(c.Name, c.Place()), c.Plugs, c.Power.KW(), grid.KW()}
}

// OfDesign sums up the design of a run, or gives nil.
func OfDesign(r *view.Run) *Design {
	found := r.Design
	if found == nil {
		return nil
	}
	u := r.Calendar.Year(r.Prices).WithBuses(found.Alternatives[0].Buses)
	d := &Design{Economics: economicsOf(r), Equipment: economics.Describe(u), Missing: orEmpty(found.Missing),
		Switches: []Switch{}, Roadmap: []Year{}, ChargersOut: orEmpty(found.ChargersOut), Tried: found.Tried,
		Stopped: found.Stopped, Version: r.Version}
	if len(r.Days) == 1 { // the other kinds of day were only estimated in it
		d.LowerBound = math.Floor(found.LowerBound)
	}
	for _, b := range u.Fleet {
		d.Vehicles = append(d.Vehicles, Bought{b.ID, b.Battery.KWh(), b.InUse, b.Status == model.Existing})
	}
	for _, c := range u.Chargers {
		at := r.Days[0].Position(c.Charger)
		built := func(y model.RoadmapYear) bool {
			return slices.ContainsFunc(y.Chargers, func(added model.Charger) bool { return added.ID == c.ID })
		}
		d.Sites = append(d.Sites, Site{plugging(c.Charger, c.Connection), c.At, at.Lat, at.Lon, c.AtDepot,
			c.Status == model.Existing,
			math.Round(economics.Usage{Chargers: []economics.Charger{c}}.Price(r.Prices).Investment),
			1 + slices.IndexFunc(found.Roadmap, built)})
	}
	for _, a := range found.Alternatives {
		d.Alternatives = append(d.Alternatives, Alternative{a.Kinds,
			economics.Describe(economics.OfPlan(a.Problem, a.Plan, 0).WithBuses(a.Buses)), a.Buses,
			math.Round(a.AnnualCost),
			math.Round(a.AnnualCost - found.Alternatives[0].AnnualCost), math.Round(a.Investment), a.Folder})
	}
	for _, s := range found.Switches {
		d.Switches = append(d.Switches, Switch{s.Price, math.Round(100 * (s.Factor - 1)), s.Design, words.Switch(s)})
	}
	for k, y := range found.Roadmap {
		own := Year{Year: k + 1, Budget: y.Budget, Target: table.Round(y.Target), Spent: math.Floor(y.Spent + 1e-3),
			Share: table.Round(y.Share), Bought: y.Buses, Chargers: []Plugging{}, Blocks: orEmpty(y.Blocks),
			Routes: orEmpty(y.Routes), Folder: y.Folder}
		for _, b := range economics.OfPlan(y.Problem, y.Plan, 0).Fleet {
			if b.Diesel {
				own.Diesel += b.InUse
			} else {
				own.Electric += b.InUse
			}
		}
		for _, c := range y.Chargers {
			own.Chargers = append(own.Chargers, plugging(c, c.Grid))
		}
		for _, id := range y.Routes {
			own.RouteNames = append(own.RouteNames, r.RouteName(id))
		}
		d.Roadmap = append(d.Roadmap, own)
	}
	return d
}
