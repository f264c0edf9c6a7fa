package tables

import (
	"fmt"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// Terminals is the format of the table that says how many buses may stand at a stop, and whether it is peripheral.
var Terminals = Format{"terminals", terminalColumns, (*reader).readTerminals}

func terminalColumns() []sheet.Column {
	// The columns after the first three are those of the starter table and the map layer, which
	// are there to be looked at.
	return append([]sheet.Column{
		{Name: "stop_id", Synonyms: "stop at id terminal terminalid place zastavka haltestelle", Required: true},
		{Name: "buses", Synonyms: "capacity maxbuses stands bays berths room kapacita stellplatze",
			Quantity: count()},
		{Name: "peripheral", Synonyms: "merge outlying okrajova"},
		{Name: "name"}, {Name: "arrivals"}, {Name: "departures"},
		{Name: "routes"}, {Name: "standing_hours"}, {Name: "plugs"}, {Name: "merges"},
	}, positionColumns()...)
}

func (r *reader) readTerminals(s *sheet.Sheet) {
	if !s.Has("buses") && !s.Has("peripheral") {
		s.FailColumns("buses or peripheral", "add one")
		return
	}
	seen, said := firstRows[string, model.Terminal]{}, firstRows[string, model.PeripheralStop]{}
	for line := range s.Rows() {
		buses, limited := s.Number("buses")
		peripheral, given := readYesOrNo(s, "peripheral", "leave it empty for the rule to decide")
		if !limited && !given || !s.Need("stop_id") {
			continue
		}
		found := r.places.resolve(s, "stop_id", "")
		if found == nil {
			continue
		}
		at := found[0]
		if at.ends == 0 && at.platforms != nil {
			at = at.platforms[0]
		}
		limit := model.Terminal{Stop: at.id, Buses: int(buses)}
		word := model.PeripheralStop{Stop: at.id, Peripheral: peripheral}
		switch {
		case at.kind == model.PlaceDepot:
			s.Reject("stop_id", "is a depot", "limit it by its capacity in the depots table")
		case at.kind == model.PlaceStop && at.ends == 0:
			s.Note(model.Warning, codes.UnusedLimit, "stop_id",
				fmt.Sprintf("no planned trip starts or ends at %q, so the row is not used", at.id),
				"give a terminal, as `turnus init` lists them")
		default:
			if limited && seen.isNew(s, line, at.id, limit) {
				r.out.Terminals = append(r.out.Terminals, limit)
			}
			if given && said.isNew(s, line, at.id, word) {
				r.out.Peripheral = append(r.out.Peripheral, word)
			}
		}
	}
}
