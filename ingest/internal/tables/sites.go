package tables

import (
	"cmp"
	"fmt"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

func siteColumns() []sheet.Column {
	return append(positionColumns(),
		sheet.Column{Name: "at",
			Synonyms: "stop stopid stopname location place site terminal zastavka haltestelle standort"},
		sheet.Column{Name: "name", Synonyms: "title label nazov nazev bezeichnung"},
		sheet.Column{Name: "max_plugs", Synonyms: "plugs mostplugs", Quantity: count()},
		sheet.Column{Name: "max_grid_kw", Synonyms: "gridkw grid gridlimit maxgrid", Quantity: power()},
		sheet.Column{Name: "power_kw", Synonyms: "power", Quantity: power()},
		sheet.Column{Name: "site_cost", Synonyms: "cost price", Quantity: money("site")},
		sheet.Column{Name: "open", Synonyms: "hours openhours openinghours"},
	)
}

// ReadSites reads the places at which a design may build. One with no room has a MaxPlugs of -1. The chargers
// have no ids yet.
func ReadSites(
	path string, tt *model.Timetable, depots []model.Depot, origin sheet.Origin,
) ([]model.Site, []model.Notice, error) {
	r := &reader{timetable: tt, places: newPlaces(tt)}
	for _, depot := range depots {
		r.places.add(place{id: depot.ID, name: depot.Name, point: depot.Point, kind: model.PlaceDepot})
	}
	s := sheet.Open(path, "sites", siteColumns(), origin, &r.notices)
	if s == nil {
		return nil, r.notices.List(), r.notices.Err()
	}
	var sites []model.Site
	lines := map[model.Point]int{}
	for line := range s.Rows() {
		if tooMany(s, len(sites)+1) {
			break
		}
		site := model.Site{Charger: model.Charger{Name: s.Text("name"), Open: readHours(s, "open")}}
		site.ID = cmp.Or(site.Name, fmt.Sprint("site-", len(sites)+1))
		r.locateCharger(s, &site.Charger)
		if plugs, ok := s.Number("max_plugs"); ok {
			site.MaxPlugs = cmp.Or(int(plugs), -1)
		}
		grid, limited := readKiloUnit(s, "max_grid_kw", "kW", plausibleSiteKW)
		kW, _ := readKiloUnit(s, "power_kw", "kW", maxPlugKW)
		if site.MaxGrid, site.Power = model.FromKW(grid), model.FromKW(kW); limited && grid == 0 {
			site.MaxPlugs = -1
		}
		site.SiteCost, site.HasSiteCost = s.Number("site_cost")
		if first := lines[site.Point]; first > 0 && !s.Failed() {
			s.Fail(codes.DuplicateID, "at", fmt.Sprintf("line %d is for the same place", first),
				"keep one row for each")
		}
		if at := r.places.byID[site.At]; at != nil {
			site.Name = cmp.Or(site.Name, at.name)
		}
		sites, lines[site.Point] = append(sites, site), line
	}
	return sites, r.notices.List(), r.notices.Err()
}
