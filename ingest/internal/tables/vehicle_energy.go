package tables

import (
	"fmt"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	energymodel "github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/suggest"
	"github.com/turnus-planner/turnus/model"
)

// energyModelColumns are those of the vehicles table that count with --elevation or --temperature.
func energyModelColumns() []sheet.Column {
	perMetre := &sheet.Quantity{Unit: "Wh/m", Max: ranges.Climb.Most,
		Units: units{"whm": 1, "whperm": 1, "kwhm": 1000, "kwhperm": 1000, "kwh100m": 10, "kwhper100m": 10}}
	perDegree := &sheet.Quantity{Unit: "kW for each degree", Max: 10,
		Units: units{"kwc": 1, "kwperc": 1, "kwk": 1, "kwperk": 1, "kwf": 1.8, "kwperf": 1.8}}
	return []sheet.Column{
		{Name: "bus_size"},
		{Name: "climb_wh_per_m", Synonyms: "climb uphill", Quantity: perMetre},
		{Name: "recovery_wh_per_m", Synonyms: "recovery recuperation regeneration downhill", Quantity: perMetre},
		{Name: "heating_kw_per_c", Synonyms: "heatingkwc", Quantity: perDegree},
		{Name: "heat_below_c", Synonyms: "heatbelow", Quantity: celsius()},
		{Name: "cooling_kw_per_c", Synonyms: "coolingkwc", Quantity: perDegree},
		{Name: "cool_above_c", Synonyms: "coolabove", Quantity: celsius()},
	}
}

// readSize gives a row the starting values of its size, if it states one.
func readSize(s *sheet.Sheet, v *model.Vehicle) {
	size := energymodel.Standard
	switch suggest.Fold(s.Text("bus_size")) {
	case "":
		return
	case "12", "12m", "40ft", "40foot", "standard", "solo":
	case "18", "18m", "60ft", "60foot", "articulated":
		size = energymodel.Articulated
	default:
		s.Note(model.Warning, codes.AssumedValue, "bus_size",
			fmt.Sprintf("there are no starting values for the size %q, so it is not used", s.Text("bus_size")),
			"write "+ranges.BusSizes.String())
		return
	}
	typical := energymodel.Typical(size)
	v.Battery, v.KWhPerKm, v.Climate = typical.Battery, typical.KWhPerKm, typical.Climate
	v.ClimbWhPerM, v.RecoveryWhPerM = typical.ClimbWhPerM, typical.RecoveryWhPerM
}

func readEnergyModel(s *sheet.Sheet, v *model.Vehicle) {
	if climb, ok := s.Number("climb_wh_per_m"); ok && v.ClimbWhPerM > 0 {
		v.RecoveryWhPerM *= climb / v.ClimbWhPerM // a heavier bus recovers more too
	}
	for _, f := range []struct {
		column string
		figure *float64
	}{
		{"climb_wh_per_m", &v.ClimbWhPerM}, {"recovery_wh_per_m", &v.RecoveryWhPerM},
		{"heating_kw_per_c", &v.Climate.Heating}, {"heat_below_c", &v.Climate.HeatBelow},
		{"cooling_kw_per_c", &v.Climate.Cooling}, {"cool_above_c", &v.Climate.CoolAbove},
	} {
		if x, ok := s.Number(f.column); ok {
			*f.figure = x
		}
	}
	if v.RecoveryWhPerM > v.ClimbWhPerM {
		s.Reject("recovery_wh_per_m", fmt.Sprintf("is more than the %g Wh that a metre of climb takes", v.ClimbWhPerM),
			"lower it, or raise climb_wh_per_m")
	}
}
