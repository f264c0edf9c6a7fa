package economics

import (
	"cmp"
	"math"

	"github.com/turnus-planner/turnus/model"
)

// Part is a group of costs.
type Part string

// The parts.
const (
	PartBuses     Part = "buses"
	PartBatteries Part = "batteries"
	PartPlugs     Part = "plugs"
	PartSites     Part = "sites"
	PartGrid      Part = "grid"
	PartEnergy    Part = "energy"
	PartUpkeep    Part = "upkeep"
	PartDrivers   Part = "drivers"
	PartCO2       Part = "co2"
)

// Parts lists them in the order in which they are shown.
func Parts() []Part {
	return []Part{PartBuses, PartBatteries, PartPlugs, PartSites, PartGrid, PartEnergy, PartUpkeep, PartDrivers,
		PartCO2}
}

// Line is a quantity at a price.
type Line struct {
	Part       Part
	Item, Unit string
	Quantity   float64
	// Price has a key unless a table states it. Years is the life of an investment, and 0 for what is paid yearly.
	Price, Years       float64
	PriceKey, YearsKey string
	Investment, Annual float64
}

// Costs are those of a usage.
type Costs struct {
	Lines              []Line
	Annual, Investment float64
	CO2Tonnes          float64 // a year
	Spares             int
}

// Of is the yearly cost and the investment of one part.
func (c Costs) Of(part Part) (annual, investment float64) {
	for _, l := range c.Lines {
		if l.Part == part {
			annual, investment = annual+l.Annual, investment+l.Investment
		}
	}
	return annual, investment
}

// Annuity is the yearly payment that repays 1 over so many years, at so many percent.
func Annuity(interest, years float64) float64 {
	if interest == 0 {
		return 1 / years
	}
	return interest / 100 / (1 - math.Pow(1+interest/100, -years))
}

// Spares is how many buses stand by for so many in use.
func Spares(inUse int, p model.Prices) int { return int(math.Ceil(float64(inUse)*p.Spares/100 - 1e-9)) }

// Price works out the costs.
func (u Usage) Price(p model.Prices) (c Costs) {
	add := func(l Line) {
		if l.Annual = l.Quantity * l.Price; l.Years > 0 {
			l.Investment, l.Annual = l.Annual, l.Annual*Annuity(p.Interest, l.Years)
		}
		if l.Quantity != 0 {
			c.Lines, c.Annual, c.Investment = append(c.Lines, l), c.Annual+l.Annual, c.Investment+l.Investment
		}
	}
	for _, b := range u.Fleet {
		spares := bought(b.Status) * Spares(b.InUse, p)
		c.Spares += spares
		for _, l := range busLines(b.Vehicle, float64(bought(b.Status)*b.InUse+spares), p) {
			add(l)
		}
	}
	var connected model.Watts
	for _, charger := range u.Chargers {
		for _, l := range chargerLines(charger, p) {
			add(l)
		}
		connected += charger.Connection
	}
	kWh := u.MildKWh + (u.KWh-u.MildKWh)*p.HardWeather/100
	litres := u.DieselKm * p.LitresPer100Km / 100
	c.CO2Tonnes = (kWh*p.CO2PerKWh + litres*p.CO2PerLitre) / 1000
	yearly := func(part Part, item string, quantity float64, unit, key string, price float64) {
		add(Line{Part: part, Item: item, Quantity: quantity, Unit: unit, PriceKey: key, Price: price})
	}
	yearly(PartGrid, "Fee for all connections", connected.KW(), "kW", "grid-kw-year", p.GridKWYear)
	yearly(PartEnergy, "Electricity", kWh, "kWh", "kwh", p.KWh)
	yearly(PartEnergy, "Diesel", litres, "litres", "diesel-litre", p.Litre)
	yearly(PartUpkeep, "Electric buses", u.ElectricKm, "km", "upkeep-km", p.Upkeep)
	yearly(PartUpkeep, "Diesel buses", u.DieselKm, "km", "diesel-upkeep-km", p.DieselUpkeep)
	yearly(PartDrivers, "Time away from a depot", u.Hours, "hours", "driver-hour", p.Hour)
	yearly(PartDrivers, "Changes of plug at night", u.Nights*float64(u.PlugChanges()), "changes", "plug-change",
		p.PlugChange)
	yearly(PartCO2, "Emissions", c.CO2Tonnes, "t", "co2-tonne", p.CO2Tonne)
	return c
}

func busLines(v model.Vehicle, count float64, p model.Prices) []Line {
	name := cmp.Or(v.Name, v.ID)
	body := Line{Part: PartBuses, Item: name, Unit: "buses", Quantity: count, Price: p.Bus, PriceKey: "bus",
		Years: p.BusYears, YearsKey: "bus-years"}
	battery := Line{Part: PartBatteries, Item: name, Unit: "kWh", Quantity: count * v.Battery.KWh(), Price: p.Battery,
		PriceKey: "battery-kwh", Years: p.BatteryYears, YearsKey: "battery-years"}
	if v.Diesel {
		body.Price, body.PriceKey, battery.Quantity, v.Battery = p.DieselBus, "diesel-bus", 0, 0
	}
	// A stated cost includes the battery. A small one only ranks the types.
	if rest := v.Cost - v.Battery.KWh()*p.Battery; rest > body.Price/10 {
		body.Price, body.PriceKey = rest, ""
	}
	return []Line{body, battery}
}

func chargerLines(c Charger, p model.Prices) []Line {
	if c.Status == model.Existing {
		return nil
	}
	where, plug, kW, site := "terminal", p.TerminalPlug, p.TerminalKW, p.TerminalSite
	if c.AtDepot {
		where, plug, kW, site = "depot", p.DepotPlug, p.DepotKW, p.DepotSite
	}
	line := func(part Part, quantity float64, unit, key string, price float64) Line {
		return Line{Part: part, Item: cmp.Or(c.Name, c.ID), Quantity: quantity, Unit: unit, PriceKey: key, Price: price,
			Years: p.ChargerYears, YearsKey: "charger-years"}
	}
	lines := []Line{
		line(PartPlugs, float64(c.Plugs), "plugs", where+"-plug", plug),
		line(PartPlugs, float64(c.Plugs)*c.Power.KW(), "kW", where+"-kw", kW),
		line(PartGrid, c.Connection.KW(), "kW", "grid-kw", p.GridKW),
	}
	if c.HasSiteCost {
		return append(lines, line(PartSites, 1, "sites", "", c.SiteCost))
	} else if c.NewSite {
		return append(lines, line(PartSites, 1, "sites", where+"-site", site))
	}
	return lines
}

// PerBus is the cost of one more bus of a type, without spares.
func PerBus(v model.Vehicle, p model.Prices) Costs {
	p.Spares, v.Status = 0, model.Proposed
	return Usage{Fleet: []Buses{{v, 1}}}.Price(p)
}
