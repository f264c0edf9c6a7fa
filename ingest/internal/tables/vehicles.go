package tables

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/suggest"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

func vehicleColumns() []sheet.Column {
	perHour := power().Within(0, 200)
	perHour.Units["kwh"], perHour.Units["kwhh"] = 1, 1
	return append([]sheet.Column{
		{Name: "vehicle_id", Synonyms: "id vehicle vehicletypeid typeid code"},
		{Name: "name", Synonyms: "vehiclename model title label nazov nazev bezeichnung"},
		{Name: "kind", Synonyms: "fuel propulsion powertrain drive type pohon antrieb"},
		{Name: "battery_kwh",
			Synonyms: "battery batterycapacity batterysize kwh bateria batterie", Quantity: energy().Within(0, 1e7)},
		{Name: "min_soc", Synonyms: "socmin minimumsoc reserve", Quantity: percentage()},
		{Name: "max_soc", Synonyms: "socmax maximumsoc", Quantity: percentage()},
		{Name: "kwh_per_km", Synonyms: "* consumption spotreba verbrauch", Quantity: consumption()},
		{Name: "kwh_per_hour", Synonyms: "kwhh kwhperh auxiliary aux hvac heating", Quantity: perHour},
		{Name: "max_power_kw",
			Synonyms: "maxpower power chargingpower maxchargingpower maxkw", Quantity: power().Within(0, 1e9)},
		{Name: "curve", Synonyms: "chargecurve chargingcurve ladekurve"},
		{Name: "charge_loss", Synonyms: "loss losses chargingloss", Quantity: percentage().Within(0, 90)},
		{Name: "ageing", Synonyms: "aging degradation", Quantity: percentage().Within(0, 90)},
		{Name: "count", Synonyms: "number quantity buses available pocet anzahl", Quantity: count()},
		{Name: "cost", Synonyms: "price cena preis kosten", Quantity: money("bus")},
		routesColumn(),
		{Name: "chargers", Synonyms: "chargerids"},
		{Name: "exists"},
	}, energyModelColumns()...)
}

func (r *reader) readVehicles(s *sheet.Sheet) {
	seen, rows := firstRows[string, model.Vehicle]{}, 0
	for line := range s.Rows() {
		rows++
		if tooMany(s, rows) {
			return
		}
		v := model.Vehicle{Diesel: true}
		id := rowID(s, "vehicle_id", "vehicle", rows)
		if !isDiesel(s, id) {
			v = r.readBattery(s)
		}
		v.ID, v.Name, v.Routes = id, s.Text("name"), r.routes.list(s, "routes")
		v.Cost, v.Status = r.standard.Cost, readStatus(s)
		if !s.Blank("cost") {
			v.Cost, _ = s.Number("cost")
		}
		number, counted := s.Number("count")
		v.Count = int(number)
		if s.Failed() || !seen.isNew(s, line, v.ID, v) {
			continue
		}
		r.vehicles.add(v.ID, v.Name)
		if counted && v.Count == 0 {
			s.Note(model.Info, codes.NotThere, "count",
				fmt.Sprintf("vehicle type %q has a count of 0 and is left out", v.ID), "leave count empty for no limit")
			continue
		}
		r.out.Vehicles = append(r.out.Vehicles, v)
	}
	r.needRows(s, len(r.out.Vehicles), "the table has no vehicle type with a count above 0",
		"add one; an empty count means no limit")
}

func isDiesel(s *sheet.Sheet, id string) bool {
	switch suggest.Fold(s.Text("kind")) {
	case "electric", "battery", "batteryelectric", "bev", "beb", "ebus", "ev", "elektro", "elektrisch", "elektrobus":
		return false
	case "diesel", "cng", "gas", "hybrid", "hydrogen", "nafta":
		return true
	case "":
		if suggest.Fold(id) == "diesel" && s.Blank("battery_kwh") {
			s.Note(model.Info, codes.AssumedValue, "kind", fmt.Sprintf("vehicle type %q is taken to be diesel", id),
				"if it is not, write electric in the column kind")
			return true
		}
	default:
		s.Reject("kind", "is not a kind of bus", "write electric or diesel")
	}
	return false
}

// readBattery reads the cells that only an electric bus has, over the standard vehicle.
func (r *reader) readBattery(s *sheet.Sheet) model.Vehicle {
	v := r.standard
	v.Diesel = false
	readSize(s, &v)
	readEnergyModel(s, &v)
	if kwh, ok := readKiloUnit(s, "battery_kwh", "kWh", maxBatteryKWh); ok {
		v.Battery = model.FromKWh(kwh)
	}
	if kw, ok := readKiloUnit(s, "max_power_kw", "kW", maxPlugKW); ok {
		v.MaxPower = model.FromKW(kw)
	}
	if kw, ok := s.Number("kwh_per_hour"); ok {
		v.Auxiliary = model.FromKW(kw)
	}
	if rate, ok := s.Number("kwh_per_km"); ok {
		v.KWhPerKm = rate
	}
	readFraction(s, "min_soc", &v.MinSoC)
	readFraction(s, "max_soc", &v.MaxSoC)
	readFraction(s, "charge_loss", &v.ChargeLoss)
	readFraction(s, "ageing", &v.Ageing)
	if !s.Blank("curve") {
		v.Curve = readCurve(s)
	}
	allowed := r.chargers.list(s, "chargers")
	v.Chargers = among(allowed, r.out.Chargers, func(c model.Charger) string { return c.ID })
	switch {
	case s.Failed():
	case allowed != nil && v.Chargers == nil:
		s.Reject("chargers", "lists only chargers without plugs", "list another, or leave it empty for all")
	case v.Battery <= 0:
		s.Reject("battery_kwh", "gives an electric bus no battery", "give its size, or write diesel in the column kind")
	case v.MinSoC >= v.MaxSoC:
		s.Reject("min_soc",
			fmt.Sprintf("leaves no charge to use: the limits are %g%% and %g%%", 100*v.MinSoC, 100*v.MaxSoC),
			"put min_soc below max_soc")
	default:
		noteBlanks(s, v)
	}
	return v
}

// noteBlanks names the figures that decide an electric bus's range and that its row does not give.
func noteBlanks(s *sheet.Sheet, v model.Vehicle) {
	var figures, columns, flags []string
	for _, f := range []struct{ column, says string }{
		{"battery_kwh", "a battery of " + words.Figure(v.Battery.KWh()) + " kWh"},
		{"kwh_per_km", words.Figure(v.KWhPerKm) + " kWh/km"},
		{"min_soc", "a reserve of " + words.Figure(100*v.MinSoC) + "%"},
	} {
		if s.Blank(f.column) {
			figures, columns = append(figures, f.says), append(columns, f.column)
			flags = append(flags, "--"+strings.ReplaceAll(f.column, "_", "-"))
		}
	}
	if figures != nil {
		s.Note(model.Info, codes.AssumedValue, columns[0], "the vehicle type is taken to have "+words.List(figures),
			"fill in "+words.List(columns)+", or set what blank cells mean with "+words.List(flags))
	}
}

// readFraction reads a percentage as a fraction, if the cell is filled.
func readFraction(s *sheet.Sheet, column string, fraction *float64) {
	percent, ok := s.Number(column)
	if !ok {
		return
	}
	looksLikeFraction := percent > 0 && percent < 1 || percent == 1 && column == "max_soc"
	if looksLikeFraction && !strings.Contains(s.Text(column), "%") {
		s.Reject(column, "looks like a share, but the column is in percent",
			fmt.Sprintf("write %.4g, or %g%% if that is meant", 100*percent, percent))
	}
	*fraction = percent / 100
}

var (
	curveSigns  = regexp.MustCompile(`(?i)\s*%?\s*[:=]\s*`)
	curveBreaks = regexp.MustCompile(`(?i)\s*kw[\s,;|]*|,?[\s;|]+`)
)

// readCurve reads points such as "0:300 80:300 100:50", in percent and kW.
func readCurve(s *sheet.Sheet) []model.CurvePoint {
	const remedy = "write points of percent:kW, such as 0:300 80:300 100:50"
	var curve []model.CurvePoint
	var points []string
	for _, item := range curveBreaks.Split(curveSigns.ReplaceAllString(s.Text("curve"), ":"), -1) {
		if strings.Count(item, ":") > 1 { // here commas separate points; elsewhere they are decimal
			points = append(points, strings.Split(item, ",")...)
		} else if item != "" {
			points = append(points, item)
		}
	}
	for _, point := range points {
		level, kw, ok := strings.Cut(point, ":")
		if !ok {
			s.Reject("curve", "is not a charge curve", remedy)
			return nil
		}
		percent, okLevel := s.Part("curve", level, percentage())
		most, okPower := s.Part("curve", kw, power().Within(0, maxPlugKW))
		if !okLevel || !okPower {
			return nil
		}
		curve = append(curve, model.CurvePoint{SoC: percent / 100, Power: model.FromKW(most)})
	}
	slices.SortStableFunc(curve, func(a, b model.CurvePoint) int { return cmp.Compare(a.SoC, b.SoC) })
	for i, point := range curve {
		last := i == len(curve)-1
		switch {
		case i > 0 && point.SoC == curve[i-1].SoC:
			s.Reject("curve",
				fmt.Sprintf("has two points at %.4g%%", 100*point.SoC), "for a step, put them a percent apart")
		case point.Power == 0 && (!last || i == 0):
			s.Reject("curve",
				fmt.Sprintf("gives no power at %.4g%%", 100*point.SoC), "only the last of several points may be 0 kW")
		case last && i > 0 && point.SoC <= 0.01:
			s.Reject("curve", "looks like shares, but its levels are in percent", remedy)
		}
	}
	return curve
}
