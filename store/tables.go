package store

import (
	"context"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Tables is the result of reading the user's tables.
type Tables struct {
	Tables  *model.Tables
	Notices []model.Notice
}

// PutTables stores the tables and makes them the current ones.
func (s *Store) PutTables(ctx context.Context, fingerprint string, t Tables) (Result, error) {
	return s.put(ctx, StageTables, fingerprint, func(w *writer) {
		notices.write(w, t.Notices)
		depots.write(w, t.Tables.Depots)
		chargers.write(w, t.Tables.Chargers)
		givenDeadheads.write(w, cutDeadheads(t.Tables.Deadheads))
		tripEnergy.write(w, t.Tables.TripEnergy)
		vehicles.write(w, t.Tables.Vehicles)
		terminals.write(w, t.Tables.Terminals)
		peripheralStops.write(w, t.Tables.Peripheral)
		locks.write(w, t.Tables.Locks)
		observedTrips.write(w, t.Tables.Observed)
		if t.Tables.Temperatures != nil {
			temperatures.write(w, []model.Temperatures{*t.Tables.Temperatures})
		}
		if t.Tables.Tariff != nil {
			tariffs.write(w, []model.Tariff{*t.Tables.Tariff})
		}
	})
}

// Tables reads stored tables.
func (s *Store) Tables(id Result) (Tables, error) {
	r := &reader{db: s.db, result: id}
	t := &model.Tables{Depots: depots.read(r), Chargers: chargers.read(r),
		TripEnergy: tripEnergy.read(r), Vehicles: vehicles.read(r), Terminals: terminals.read(r), Locks: locks.read(r),
		Peripheral: peripheralStops.read(r), Observed: observedTrips.read(r)}
	for _, air := range temperatures.read(r) {
		t.Temperatures = &air
	}
	for _, tariff := range tariffs.read(r) {
		t.Tariff = &tariff
	}
	for _, piece := range givenDeadheads.read(r) {
		r.require(len(piece.from) == len(piece.rows) && len(piece.to) == len(piece.rows),
			"the deadhead table is ragged")
		if r.err != nil {
			break
		}
		for i, row := range piece.rows {
			row.From, row.To = piece.from[i], piece.to[i]
			t.Deadheads = append(t.Deadheads, row)
		}
	}
	tables := Tables{t, notices.read(r)}
	return tables, s.explain(r.err)
}

// deadheadPiece is a run of rows of the user's deadhead table, which may have a million.
type deadheadPiece struct {
	from, to []string
	rows     []model.DeadheadRow
}

const deadheadPieceRows = 10_000

func cutDeadheads(rows []model.DeadheadRow) (pieces []deadheadPiece) {
	for run := range slices.Chunk(rows, deadheadPieceRows) {
		piece := deadheadPiece{make([]string, len(run)), make([]string, len(run)), run}
		for i, row := range run {
			piece.from[i], piece.to[i] = row.From, row.To
		}
		pieces = append(pieces, piece)
	}
	return pieces
}

var givenDeadheads = table[deadheadPiece]{
	name: "given_deadhead", columns: "from_ids, to_ids, cells",
	fields: func(p *deadheadPiece) []any {
		get := func(i int) model.Deadhead {
			row := p.rows[i]
			return model.Deadhead{Time: row.Time, Length: row.Length,
				Energy: row.Energy, HasEnergy: row.HasEnergy, Source: model.SourceTable}
		}
		add := func(d model.Deadhead) {
			p.rows = append(p.rows,
				model.DeadheadRow{Time: d.Time, Length: d.Length, Energy: d.Energy, HasEnergy: d.HasEnergy})
		}
		return []any{asJSON(&p.from), asJSON(&p.to), cellsColumn{len(p.rows), get, add}}
	},
}

var depots = table[model.Depot]{
	name: "depot", columns: "depot_id, name, lat, lon, capacity, routes, vehicles",
	fields: func(d *model.Depot) []any {
		return []any{&d.ID, &d.Name, &d.Point.Lat, &d.Point.Lon, &d.Capacity, asJSON(&d.Routes), asJSON(&d.Vehicles)}
	},
}

var chargers = table[model.Charger]{
	name: "charger",
	columns: "charger_id, name, at, lat, lon, watts, plugs, grid_watts, open, site, site_grid_watts, " +
		"status, site_cost, has_site_cost",
	fields: func(c *model.Charger) []any {
		return []any{&c.ID, &c.Name, &c.At, &c.Point.Lat, &c.Point.Lon, &c.Power, &c.Plugs, &c.Grid, asJSON(&c.Open),
			&c.Site, &c.SiteGrid, &c.Status, &c.SiteCost, &c.HasSiteCost}
	},
}

var tripEnergy = table[model.EnergyRow]{
	name: "trip_energy", columns: "trip_id, route_id, kwh, per_km",
	fields: func(e *model.EnergyRow) []any { return []any{&e.Trip, &e.Route, &e.KWh, &e.PerKm} },
}

var vehicles = table[model.Vehicle]{
	name: "vehicle",
	columns: "vehicle_id, name, diesel, battery_wh, ageing, min_soc, max_soc, kwh_per_km, auxiliary_watts, " +
		"max_watts, curve, charge_loss, count, cost, routes, chargers, climb_wh_per_m, recovery_wh_per_m, climate, status",
	fields: func(v *model.Vehicle) []any {
		return []any{&v.ID, &v.Name, &v.Diesel, &v.Battery, &v.Ageing, &v.MinSoC, &v.MaxSoC, &v.KWhPerKm, &v.Auxiliary,
			&v.MaxPower, asJSON(&v.Curve), &v.ChargeLoss, &v.Count, &v.Cost, asJSON(&v.Routes), asJSON(&v.Chargers),
			&v.ClimbWhPerM, &v.RecoveryWhPerM, asJSON(&v.Climate), &v.Status}
	},
}

var tariffs = table[model.Tariff]{
	name: "tariff", columns: "periods, demand_charge",
	fields: func(t *model.Tariff) []any { return []any{asJSON(&t.Periods), &t.DemandCharge} },
}

var terminals = table[model.Terminal]{
	name: "terminal", columns: "stop_id, buses",
	fields: func(t *model.Terminal) []any { return []any{&t.Stop, &t.Buses} },
}

var peripheralStops = table[model.PeripheralStop]{
	name: "peripheral_stop", columns: "stop_id, peripheral",
	fields: func(p *model.PeripheralStop) []any { return []any{&p.Stop, &p.Peripheral} },
}

var locks = table[model.Lock]{
	name: "lock", columns: "date, trip_id, block_id, depot_id, vehicle_id, next_trip_id, never",
	fields: func(l *model.Lock) []any {
		return []any{(*int32)(&l.Date), &l.Trip, &l.Block, &l.Depot, &l.Vehicle, &l.Next, &l.Never}
	},
}

var temperatures = table[model.Temperatures]{
	name: "temperature", columns: "by_hour", fields: func(t *model.Temperatures) []any { return []any{asJSON(t)} },
}

var observedTrips = table[model.ObservedTrip]{
	name: "observed_trip", columns: "date, trip_id, start_s, end_s",
	fields: func(o *model.ObservedTrip) []any { return []any{dateColumn{&o.Date}, &o.Trip, &o.Start, &o.End} },
}
