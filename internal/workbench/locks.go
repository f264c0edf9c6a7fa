package workbench

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"slices"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/editing"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/model"
)

// locks is a scenario's table of that name.
type locks struct {
	grid
	plain    bool // the grid is the file's own cells
	fault    error
	revision string
	trips    map[string][]model.Date // the locked ones, with 0 for every date
}

func readLocks(sc *scenario, tt *model.Timetable) *locks {
	l := &locks{trips: map[string][]model.Date{}}
	if l.grid, l.plain = sc.plainGrid("locks", "block_id", "trip_id"); !l.plain {
		l.grid, l.fault = convertLocks(sc, tt)
	}
	l.revision = fmt.Sprintf("%.4x", sha256.Sum256(l.csv()))
	for _, row := range l.Rows {
		if trip := l.cell(row, "trip_id"); trip != "" && l.cell(row, "block_id") != "" {
			l.trips[trip] = append(l.trips[trip], l.date(row))
		}
	}
	return l
}

func (l *locks) date(row []string) (date model.Date) {
	if text := l.cell(row, "date"); text != "" {
		date, _ = ingest.ParseDate(text)
	}
	return date
}

func convertLocks(sc *scenario, tt *model.Timetable) (g grid, err error) {
	if sc.value("locks") == "" {
		return g, nil
	}
	c, err := sc.config()
	if err != nil {
		return g, err
	}
	tables, _, err := turnus.ReadTables(c.Scenario, tt)
	if err != nil {
		return g, err
	}
	for _, lock := range tables.Locks {
		date, connect := "", ""
		if lock.Date != 0 {
			date = lock.Date.String()
		}
		if lock.Next != "" {
			connect = map[bool]string{false: "must", true: "never"}[lock.Never]
		}
		g.add("block_id", lock.Block, "trip_id", lock.Trip, "depot_id", lock.Depot, "vehicle_id", lock.Vehicle,
			"date", date, "next_trip_id", lock.Next, "connect", connect)
	}
	return g, nil
}

// holds tells whether a block has a trip that is locked on its day.
func (l *locks) holds(d *editing.Day, b model.GivenBlock) bool {
	return slices.ContainsFunc(b.Trips, func(trip string) bool {
		return slices.ContainsFunc(l.trips[trip], func(date model.Date) bool {
			return model.Lock{Date: date}.HoldsOn(d.Day)
		})
	})
}

// release drops the locked blocks that have any of these trips on a day.
func (l *locks) release(day model.Day, trips map[string]bool) {
	blocks := map[string]bool{}
	onDay := func(row []string) bool { return model.Lock{Date: l.date(row)}.HoldsOn(day) }
	for _, row := range l.Rows {
		if id := l.cell(row, "block_id"); id != "" && trips[l.cell(row, "trip_id")] && onDay(row) {
			blocks[id] = true
		}
	}
	l.Rows = slices.DeleteFunc(l.Rows, func(row []string) bool { return blocks[l.cell(row, "block_id")] && onDay(row) })
}

type lockChange struct {
	Blocks []string `json:"blocks"`
	Locked bool     `json:"locked"`
}

func (s *Server) postLocks(r *http.Request, in lockChange) (*planState, error) {
	s.changing.Lock()
	defer s.changing.Unlock()
	return s.withPlan(r, func(e *edit) (_ *planState, err error) {
		if e.locks.fault != nil {
			return nil, e.locks.fault
		}
		audit, trips := e.session.Audit(e.day), map[string]bool{}
		var blocks []model.GivenBlock
		for _, id := range slices.Compact(slices.Sorted(slices.Values(in.Blocks))) {
			k := slices.IndexFunc(audit.Blocks, func(b model.BlockAudit) bool { return b.ID == id })
			if k < 0 {
				return nil, notFound("block", id)
			} else if in.Locked && audit.Blocks[k].Faults != nil {
				return nil, settings.Refuse("block "+id+" does not work, so no plan could keep it", "mend it first")
			}
			blocks = append(blocks, editing.Given(audit.Plan.Blocks[k]))
			for _, trip := range blocks[len(blocks)-1].Trips {
				trips[trip] = true
			}
		}
		e.locks.release(e.day.Day, trips)
		for k := 0; in.Locked && k < len(blocks); k++ {
			for _, trip := range blocks[k].Trips {
				e.locks.add("block_id", blocks[k].ID, "trip_id", trip, "depot_id", blocks[k].Depot,
					"vehicle_id", blocks[k].Vehicle, "date", e.day.Day.Date.String())
			}
		}
		sc := e.scenario
		if sc.value("locks") == "" && e.locks.Rows == nil {
			return e.state(audit), nil
		}
		if e.scenario, err = sc.saveFile("locks", sc.ownFile("locks", ".csv", e.locks.plain),
			e.locks.csv()); err != nil {
			return nil, err
		}
		e.locks = readLocks(e.scenario, e.stored.Timetable)
		return e.state(audit), nil
	})
}
