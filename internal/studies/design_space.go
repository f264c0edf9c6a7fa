package studies

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/design"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/siting"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// The choices that a design has unless it is given others.
var (
	usualBatteryKWh = []float64{150, 200, 250, 300, 350, 400, 450, 500, 550, 600}
	usualDepotKW    = []float64{50, 100, 150}
	usualTerminalKW = []float64{150, 300, 450}
)

const busyTerminals, usualTerminalPlugs = 40, 4

func checkDesign(s pipeline.Scenario, c Choices) error {
	for _, f := range []struct {
		name    string
		figures []float64
		allowed ranges.Range
	}{
		{"a battery size", c.BatteryKWh, ranges.Battery}, {"a depot's power", c.DepotKW, ranges.SuggestedPower},
		{"a terminal's power", c.TerminalKW, ranges.SuggestedPower}, {"a budget", c.Budgets, ranges.Money},
		{"a target", c.Targets, ranges.Percent},
		{"the number of years", []float64{float64(cmp.Or(c.Years, len(c.Budgets)+len(c.Targets), 1))},
			ranges.RoadmapYears},
	} {
		if slices.ContainsFunc(f.figures, func(x float64) bool { return !f.allowed.Contains(x) }) {
			return pipeline.RefuseScenario(f.name+" is out of range", "give "+f.allowed.String())
		}
	}
	switch {
	case c.Budgets != nil && c.Targets != nil:
		return pipeline.RefuseScenario("a roadmap goes by budgets or by targets",
			"leave out --budget or --electric-share")
	case !slices.IsSorted(c.Targets):
		return pipeline.RefuseScenario("the electric share falls from one year to the next",
			"give each year's share of the whole service, such as 20,50,100")
	case c.Years > 0 && c.Years < len(c.Budgets)+len(c.Targets):
		return pipeline.RefuseScenario("there are more budgets or shares than years", "leave out --years")
	case s.Rules.FreeFleet() || s.KeepBlocks || s.AsGiven || s.Resume || s.WriteModel != "" || s.Solver.Reduce != "" ||
		!slices.Contains([]planner.Method{"", planner.Auto, planner.Search}, s.Solver.Method):
		return pipeline.RefuseScenario("a design chooses its own fleet and blocks, with the default method",
			"leave out --buses, --cost-bus, --keep-blocks, --as-given, --resume, --write-model, --reduce and --method")
	}
	return nil
}

// layOut works out the designs that there are to choose from.
func (d *designing) layOut() (err error) {
	given := d.GivenTables()
	d.offered = slices.DeleteFunc(slices.Clone(given.Vehicles), func(v model.Vehicle) bool {
		return !slices.ContainsFunc(given.Depots, func(at model.Depot) bool {
			return slices.Contains(at.Vehicles,
				v.ID)
		})
	})
	var listed []model.Site
	if d.Sites != "" {
		var notices []model.Notice
		listed, notices, err = ingest.ReadSites(d.Sites, d.Timetable(), given.Depots, d.Service.Encoding)
		if d.note(notices...); err != nil {
			return err
		}
	}
	existing := d.existingChargers(given.Chargers)
	// The network must know the places of all that may be built.
	places := slices.Clone(given.Chargers)
	for k := range listed {
		site := &listed[k]
		site.ID = siting.NewCharger(model.Place{ID: cmp.Or(site.At, site.ID)}, places).ID
		places = append(places, site.Charger)
	}
	fleets, err := d.fleets(given)
	if err != nil {
		return err
	}
	if err := d.Suppose(places, slices.Concat(fleets...)); err != nil {
		return err
	}
	d.space = &design.Space{Prices: economics.OrExamples(d.Prices), ChargersOut: d.ChargersOut}
	d.chooseDay()
	p := d.Days[d.day].Problem
	seasoned := p.Vehicles
	for _, bought := range fleets {
		d.space.Fleets, seasoned = append(d.space.Fleets,
			design.Fleet{Bought: bought, Seasoned: seasoned[:len(bought)]}),
			seasoned[len(bought):]
	}
	d.space.Problem = new(*p)
	d.space.Problem.Chargers = existing
	d.addSites(listed, given.Chargers)
	return checkDisturbances(model.Disturbances{ChargersOut: d.ChargersOut}, existing)
}

func (d *designing) existingChargers(given []model.Charger) (existing []model.Charger) {
	var unsure []string
	for _, c := range given {
		if c.Status == "" {
			unsure = append(unsure, c.ID)
		}
		if c.Status != model.Proposed {
			c.Status = model.Existing
			existing = append(existing, c)
		}
	}
	if unsure != nil {
		d.assume("assuming that these chargers exist, and so cost nothing to build: "+words.Some(unsure, 5),
			`write no in their column exists, or give --chargers ""`)
	}
	return existing
}

// chooseDay takes the kind of day with most service, and lets it stand for the year's.
func (d *designing) chooseDay() {
	km := func(day export.DayPlan) (sum float64) {
		for _, t := range day.Problem.Trips {
			sum += t.Length.Km() + 1e-3
		}
		return sum
	}
	weights, _ := economics.Weights(d.Timetable().Days, d.space.Prices)
	for k, day := range d.Days {
		if d.space.Days += weights[k] * km(day); km(day) > km(d.Days[d.day]) {
			d.day = k
		}
	}
	d.space.Days /= km(d.Days[d.day])
}

// fleets are the sets of vehicle types to choose from, by the size of their batteries. Each has the types that
// exist. The others come alone, if they can run all the service, and together.
func (d *designing) fleets(given model.Tables) (fleets [][]model.Vehicle, err error) {
	var owned, onOffer []model.Vehicle
	for _, v := range given.Vehicles {
		if v.Status == "" && v.Count > 0 && !v.Diesel {
			v.Status = model.Existing
			d.assume(fmt.Sprintf("assuming that the %s of type %q exist, and so cost nothing to buy",
				words.Count(v.Count, "bus"), v.ID), "write no in the column exists, or leave count empty")
		}
		if v.Diesel {
			continue
		} else if v.Status == model.Existing {
			owned = append(owned, v)
		} else {
			onOffer = append(onOffer, v)
		}
	}
	if onOffer == nil && owned == nil {
		return nil, model.Refuse(model.Notice{Code: codes.BadScenario, File: d.Tables.Vehicles,
			Message: "the table has no electric type to design for", Remedy: "add one, or leave out --vehicles"})
	}
	if onOffer == nil && !slices.ContainsFunc(owned, func(v model.Vehicle) bool { return v.Count == 0 }) {
		more := owned[0]
		more.ID, more.Name, more.Count, more.Status = "new-"+more.ID, "New "+cmp.Or(more.Name, more.ID), 0, ""
		onOffer = []model.Vehicle{more}
		if len(d.BatteryKWh) == 0 {
			d.BatteryKWh = usualBatteryKWh
		}
	}
	if len(d.BatteryKWh) == 0 && d.Tables.Vehicles == "" {
		d.BatteryKWh = append(slices.Clone(usualBatteryKWh), given.Vehicles[0].Battery.KWh())
	}
	sets := [][]model.Vehicle{onOffer}
	for _, v := range onOffer {
		keptOut := func(depot model.Depot) bool {
			return depot.Vehicles != nil &&
				!slices.Contains(depot.Vehicles, v.ID)
		}
		if len(onOffer) > 1 && v.Routes == nil && v.Count == 0 && !slices.ContainsFunc(given.Depots, keptOut) {
			sets = slices.Insert(sets, len(sets)-1, []model.Vehicle{v})
		}
	}
	for _, set := range sets {
		if len(d.BatteryKWh) == 0 || set == nil {
			fleets = append(fleets, slices.Concat(d.ranked(set, owned), owned))
			continue
		}
		for _, kWh := range slices.Compact(slices.Sorted(slices.Values(d.BatteryKWh))) {
			fleets = append(fleets, slices.Concat(d.ranked(d.resized(set, kWh), owned), owned))
		}
	}
	largest := func(fleet []model.Vehicle) (most model.WattHours) {
		for _, v := range fleet[:max(len(fleet)-len(owned), 1)] {
			most = max(most, v.Battery)
		}
		return most
	}
	slices.SortStableFunc(fleets, func(a, b []model.Vehicle) int { return cmp.Compare(largest(a), largest(b)) })
	return fleets, nil
}

// ranked gives costs to the types of a mixed fleet, by which the solver prefers the cheaper, and those that are owned.
// If none has a cost, their batteries rank them, and the prices file goes on pricing them.
func (d *designing) ranked(types, owned []model.Vehicle) []model.Vehicle {
	types = slices.Clone(types)
	stated := slices.ContainsFunc(types, func(v model.Vehicle) bool { return v.Cost > 0 })
	for k := 0; k < len(types) && len(types)+len(owned) > 1; k++ {
		if stated {
			types[k].Cost = economics.PerBus(types[k], economics.OrExamples(d.Prices)).Investment
		} else {
			types[k].Cost = types[k].Battery.KWh()
		}
	}
	return types
}

func (d *designing) resized(types []model.Vehicle, kWh float64) []model.Vehicle {
	types = slices.Clone(types)
	for k, v := range types {
		if types[k].Battery = model.FromKWh(kWh); v.Cost > 0 {
			types[k].Cost = max(v.Cost+(kWh-v.Battery.KWh())*economics.OrExamples(d.Prices).Battery, 0)
		}
	}
	return types
}

// addSites takes the depots, and the listed sites or else the busy terminals and the places of the given chargers.
func (d *designing) addSites(sites []model.Site, given []model.Charger) {
	p := d.space.Problem
	taken := slices.Clone(given)
	add := func(at model.Place) {
		if !slices.ContainsFunc(sites, func(s model.Site) bool { return economics.SamePlace(p, s.Place(), at.ID) }) {
			sites = append(sites, model.Site{Charger: siting.NewCharger(at, taken)})
			taken = append(taken, sites[len(sites)-1].Charger)
		}
	}
	for _, depot := range p.Depots {
		add(model.Place{ID: depot.ID, Name: depot.Name, Point: depot.Point})
	}
	if d.Sites == "" {
		departures := map[string]model.Seconds{}
		for _, t := range p.Trips {
			departures[t.From]++
		}
		terminals := siting.Terminals(p, departures)
		for _, t := range terminals[:min(len(terminals), busyTerminals)] {
			add(t.Place)
		}
		for _, c := range given {
			if c.At != "" {
				add(model.Place{ID: c.At, Name: c.Name, Point: c.Point})
			}
		}
	}
	for _, site := range sites {
		own := design.Site{Site: site, AtDepot: p.IsDepot(site.Place())}
		kW, plugs := orUsual(d.TerminalKW, usualTerminalKW), usualTerminalPlugs
		if own.AtDepot {
			kW, plugs = orUsual(d.DepotKW, usualDepotKW), len(p.Trips)
		}
		if site.Power > 0 {
			kW = []float64{site.Power.KW()}
		}
		for _, power := range slices.Compact(slices.Sorted(slices.Values(kW))) {
			own.Powers = append(own.Powers, model.FromKW(power))
		}
		if own.MaxPlugs = cmp.Or(site.MaxPlugs, plugs); own.MaxPlugs > 0 {
			d.space.Sites = append(d.space.Sites, own)
		}
	}
}

func orUsual(given, usual []float64) []float64 {
	if len(given) == 0 {
		return usual
	}
	return given
}
