package tables

import (
	"fmt"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

func chargerColumns() []sheet.Column {
	return append(positionColumns(),
		sheet.Column{Name: "charger_id", Synonyms: "id charger code nabijacka ladestation"},
		sheet.Column{Name: "name", Synonyms: "chargername title label nazov nazev bezeichnung"},
		sheet.Column{Name: "at",
			Synonyms: "stop stopid stopname atstop location place site terminal zastavka haltestelle standort"},
		sheet.Column{Name: "power_kw",
			Synonyms: "* power chargingpower chargerpower maxpower powerperplug kwperplug vykon leistung ladeleistung",
			Quantity: power(), Required: true},
		sheet.Column{Name: "plugs", Quantity: count(),
			Synonyms: "plug plugcount numplugs nplugs numberofplugs noofplugs count connectors ports points " +
				"chargepoints sockets outlets dispensers pocet anzahl ladepunkte stecker"},
		sheet.Column{Name: "grid_kw",
			Synonyms: "grid gridlimit gridpower gridconnection sitelimit netzanschluss", Quantity: power()},
		sheet.Column{Name: "site_id", Synonyms: "gridid connectionid meter meterid"},
		sheet.Column{Name: "site_grid_kw", Synonyms: "sitegrid sharedgrid", Quantity: power()},
		sheet.Column{Name: "open", Synonyms: "hours openhours openinghours offnungszeiten"},
		sheet.Column{Name: "exists"},
		sheet.Column{Name: "site_cost", Quantity: money("site")},
	)
}

func (r *reader) readChargers(s *sheet.Sheet) {
	seen, rows := firstRows[string, model.Charger]{}, 0
	siteGrids := firstRows[string, model.Watts]{}
	for line := range s.Rows() {
		rows++
		if tooMany(s, rows) {
			return
		}
		charger := model.Charger{ID: rowID(s, "charger_id", "charger", rows), Name: s.Text("name"), Plugs: 1,
			Open: readHours(s, "open"), Status: readStatus(s)}
		charger.SiteCost, charger.HasSiteCost = s.Number("site_cost")
		if s.Need("power_kw") {
			kw, _ := readKiloUnit(s, "power_kw", "kW", maxPlugKW)
			charger.Power = model.FromKW(kw)
		}
		if plugs, ok := s.Number("plugs"); ok {
			charger.Plugs = int(plugs)
		} else if !s.Failed() {
			which := fmt.Sprintf("charger %q", charger.ID)
			if !s.Has("plugs") {
				which = "each charger"
			}
			s.Note(model.Warning, codes.AssumedValue, "plugs", which+" is taken to have one plug",
				"give the number in the column plugs")
		}
		maxGridKW := max(maxGridOfPlugs*charger.Power.KW()*float64(charger.Plugs), plausibleGridKW)
		kw, _ := readKiloUnit(s, "grid_kw", "kW", maxGridKW)
		charger.Grid = model.FromKW(kw)
		readSite(s, line, &charger, siteGrids)
		placed := r.locateCharger(s, &charger)
		if s.Failed() || !seen.isNew(s, line, charger.ID, charger) {
			continue
		}
		if placed && charger.At == "" {
			site := place{id: charger.ID, name: charger.Name, point: charger.Point, kind: model.PlaceCharger}
			charger.ID = r.places.addSite(s, site, farChargerMetres)
			if charger.ID != site.id {
				seen[charger.ID] = seen[site.id]
			}
		} else {
			r.places.standsAt[charger.ID] = charger.At
		}
		r.chargers.add(charger.ID, charger.Name)
		if charger.Plugs == 0 {
			s.Note(model.Info, codes.NotThere, "plugs",
				fmt.Sprintf("charger %q has no plugs and is left out", charger.ID), "")
			continue
		}
		r.out.Chargers = append(r.out.Chargers, charger)
	}
	for k := range r.out.Chargers {
		c := &r.out.Chargers[k]
		c.SiteGrid = siteGrids[c.Site].value
		if c.SiteGrid == 0 {
			c.Site = "" // without a limit it is only a label
		}
	}
	if rows == 0 {
		s.Note(model.Info, codes.EmptyTable, "", "the table lists no charger, so no bus charges during the day", "")
	}
}

// readSite notes the grid connection that a charger shares. One of a site's rows is enough to give its limit.
func readSite(s *sheet.Sheet, line int, charger *model.Charger, limits firstRows[string, model.Watts]) {
	charger.Site = s.Text("site_id")
	kw, _ := readKiloUnit(s, "site_grid_kw", "kW", plausibleSiteKW)
	if kw == 0 || !s.Need("site_id") {
		return
	}
	if first, ok := limits[charger.Site]; !ok {
		limits[charger.Site] = firstRow[model.Watts]{line, model.FromKW(kw)}
	} else if first.value != model.FromKW(kw) {
		s.Reject("site_grid_kw", fmt.Sprintf("differs from the %g kW that line %d gives site %q",
			first.value.KW(), first.line, charger.Site), "give each site one limit")
	}
}

// plausibleSiteKW is the largest connection of a site; a figure above it is taken to be in watts.
const plausibleSiteKW = 50_000

// locateCharger fills in At and Point, and tells whether the row has coordinates.
func (r *reader) locateCharger(s *sheet.Sheet, charger *model.Charger) bool {
	point, placed := r.places.position(s)
	at := r.places.sameAs(charger.ID, point, placed)
	if !s.Blank("at") || r.places.ids[s.Text("at")] {
		instead := ""
		if placed {
			instead = "the coordinates are used"
		}
		if found := r.places.resolve(s, "at", instead); found != nil {
			at = found[0]
		}
	}
	switch {
	case at == nil && placed:
		charger.Point = point
	case at == nil && !s.Failed():
		s.Fail(codes.NoPosition, "at",
			fmt.Sprintf("charger %q has no place", charger.ID),
			"give a stop or depot in the column at, or else lat and lon")
	case at != nil && at.kind == model.PlaceCharger:
		charger.Point = at.point
		return true
	case at != nil:
		charger.At, charger.Point = at.id, at.point
		if away := point.MetresTo(at.point); placed && away > farFromPlaceMetres {
			s.Note(model.Warning, codes.FarFromStops, "lat",
				fmt.Sprintf("the coordinates of charger %q are %.1f km from %q, where it is taken to stand",
					charger.ID, away/1000, at.id),
				"give either at or the coordinates")
		}
	}
	return placed
}
