package store

import (
	"context"

	"github.com/turnus-planner/turnus/model"
)

// Solution is the plans for the days of a timetable, with what they were made from.
type Solution struct {
	Feed, Tables, Network Result
	Scenario              string // the settings, as JSON
	// Plans go with the timetable's days. A checkpoint may hold those of the first few only.
	Plans []*model.Plan
}

// PutPlan stores a finished solution in place of the earlier one and of any checkpoint.
func (s *Store) PutPlan(ctx context.Context, fingerprint string, sol Solution) (Result, error) {
	return s.put(ctx, StagePlan, fingerprint, func(w *writer) {
		w.exec("DELETE FROM result WHERE stage IN (?, ?) AND is_current", StagePlan, StageCheckpoint)
		w.solution(sol)
	})
}

// PutCheckpoint stores the best solution of a run in progress in place of the earlier
// checkpoint. The last finished plan stays.
func (s *Store) PutCheckpoint(ctx context.Context, fingerprint string, sol Solution) (Result, error) {
	return s.put(ctx, StageCheckpoint, fingerprint, func(w *writer) {
		w.exec("DELETE FROM result WHERE stage = ? AND is_current", StageCheckpoint)
		w.solution(sol)
	})
}

func (w *writer) solution(sol Solution) {
	w.exec("INSERT INTO solution VALUES (?, ?, ?, ?, ?)", w.result, sol.Feed, sol.Tables, sol.Network, sol.Scenario)
	heads := make([]model.Plan, len(sol.Plans))
	for w.day = range sol.Plans {
		plan := sol.Plans[w.day]
		heads[w.day] = *plan
		var rows []numberedStep
		for b, block := range plan.Blocks {
			for i := range block.Steps {
				rows = append(rows, numberedStep{b, i + 1, &block.Steps[i]})
			}
		}
		blocks.write(w, plan.Blocks)
		steps.write(w, rows)
		unserved.write(w, plan.Unserved)
		notices.write(w, plan.Notices)
	}
	dayPlans.write(w, heads)
}

// Solution reads a stored plan or checkpoint.
func (s *Store) Solution(id Result) (Solution, error) {
	var sol Solution
	err := s.db.QueryRow("SELECT feed, tables, network, scenario FROM solution WHERE result = ?", id).
		Scan(&sol.Feed, &sol.Tables, &sol.Network, &sol.Scenario)
	if err != nil {
		return sol, s.Damaged(err)
	}
	r := &reader{db: s.db, result: id}
	for day, plan := range dayPlans.read(r) {
		r.day = day
		plan.Blocks, plan.Unserved, plan.Notices = blocks.read(r), unserved.read(r), notices.read(r)
		for _, row := range steps.read(r) {
			r.require(0 <= row.block && row.block < len(plan.Blocks), "a step has no block")
			if r.err == nil {
				plan.Blocks[row.block].Steps = append(plan.Blocks[row.block].Steps, *row.step)
			}
		}
		sol.Plans = append(sol.Plans, &plan)
	}
	return sol, s.explain(r.err)
}

var dayPlans = table[model.Plan]{
	name: "day_plan",
	columns: "diesel_bound, lower_bound, bound_source, deadhead_bound_metres, method, elapsed_ns, time_to_fleet_ns, " +
		"stopped, method_bound, limits, reduction, night, bill, cost_bound, changes, as_published, found_by, " +
		"method_stats",
	fields: func(p *model.Plan) []any {
		b, s := &p.Bounds, &p.Solving
		return []any{&b.Diesel, &b.Lower, &b.Source, &b.Deadhead, &s.Method, &s.Elapsed, &s.TimeToFleet,
			&s.Stopped, &s.MethodBound, asJSON(&p.Limits), asJSON(&p.Reduction), asJSON(&p.Night), asJSON(&p.Bill),
			&b.Cost, asJSON(&p.Changes), &s.AsPublished, &s.FoundBy, asJSON(&s.Stats)}
	},
}

var blocks = table[model.Block]{
	name: "block", daily: true, columns: "block_id, depot_id, vehicle_id",
	fields: func(b *model.Block) []any { return []any{&b.ID, &b.Depot, &b.Vehicle} },
}

type numberedStep struct {
	block, seq int
	step       *model.Step
}

var steps = table[numberedStep]{
	name: "step", daily: true,
	columns: "block, seq, kind, trip_id, from_id, to_id, start_s, end_s, metres, wh_start, wh_end, " +
		"charger_id, plug, watts, night",
	fields: func(row *numberedStep) []any {
		if row.step == nil {
			row.step = new(model.Step)
		}
		s := row.step
		return []any{&row.block, &row.seq, &s.Kind, &s.Trip, &s.From, &s.To, &s.Start, &s.End, &s.Length,
			&s.LevelStart, &s.LevelEnd, &s.Charger, &s.Plug, &s.Power, &s.Night}
	},
}

var unserved = table[model.Unserved]{
	name: "unserved_trip", daily: true, columns: "trip_id, needs_wh, has_wh, reason, remedy",
	fields: func(u *model.Unserved) []any { return []any{&u.Trip, &u.Needs, &u.Has, &u.Reason, &u.Remedy} },
}
