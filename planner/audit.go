package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

// Unless Iterations is set, fitting the charging may take auditMoves for each trip, or else leastAuditMoves.
const auditMoves, leastAuditMoves = 5000, 500_000

// Audit fits charging around given blocks, without moving a trip, so that as many as it can manage
// work on batteries, and says which do. Of the options it reads TimeLimit, Iterations and Seed.
func Audit(ctx context.Context, p *model.Problem, blocks []model.GivenBlock, o Options) (*model.Audit, error) {
	o.Method, o.Classic = Search, Classic{}
	o, err := o.complete(p)
	if err != nil {
		return nil, err
	}
	even := withEvenPlugs(p)
	if even == nil {
		return auditOnce(ctx, p, blocks, o), nil
	}
	o.TimeLimit /= 2
	audit := auditOnce(ctx, p, blocks, o)
	if onBatteries(audit) < len(blocks) {
		if other := auditOnce(ctx, even, blocks, o); onBatteries(other) > onBatteries(audit) {
			return other, nil
		}
	}
	return audit, nil
}

// withEvenPlugs is the problem with each grid cap shared evenly among the plugs that it allows, and not given to
// some at full power. It is nil if that makes no difference.
func withEvenPlugs(p *model.Problem) *model.Problem {
	even := *p
	even.Chargers = slices.Clone(p.Chargers)
	differs := false
	for k, c := range p.Chargers {
		if c.Grid > c.Power && c.Grid < c.Power*model.Watts(c.Plugs) && c.Grid%c.Power != 0 {
			even.Chargers[k].Power, differs = c.Grid/(c.Grid/c.Power+1), true
		}
	}
	if !differs {
		return nil
	}
	return &even
}

func onBatteries(a *model.Audit) (blocks int) {
	for _, b := range a.Blocks {
		if b.Faults == nil && !b.Diesel {
			blocks++
		}
	}
	return blocks
}

func auditOnce(ctx context.Context, p *model.Problem, blocks []model.GivenBlock, o Options) *model.Audit {
	r := &solving{problem: p, options: o, began: time.Now(), in: core.Compile(p, nil)}
	limited, cancel := r.within(ctx, o.TimeLimit)
	defer cancel()
	r.incumbent = core.NewIncumbent(r.in, func() {})
	r.solveDiesel(limited)
	r.noteLinks()

	in := r.in
	in.EndsFull = p.Rules.RequireNight
	given := in.ReadGiven(blocks)
	audit, sound := beginAudit(in, blocks, given)
	moves := cmp.Or(o.Iterations, max(auditMoves*int64(len(in.Trips)), leastAuditMoves))
	var short []bool
	given.Schedule, short = search.Fit(limited, in, given.Schedule, sound, o.Seed, moves)

	audit.Plan = r.plan(given.Schedule)
	// Given blocks may be too few for the timetable, which refutes no bound.
	audit.Plan.Bounds.Lower, audit.Plan.Bounds.Source = r.incumbent.BoundWithSource()
	audit.Plan.Bounds.Diesel = r.dieselBound
	audit.Plan.Notices = r.notices.List()
	audit.Plan.Solving.Method, audit.Plan.Solving.Stopped = "audit", stopReason(ctx, limited)
	endAudit(in, energy.NewDay(p), audit, given.Schedule, short)
	audit.Plan.Limits = model.Limits{Summary: audit.Summary, FullChargers: fullChargers(in, audit.Plan)}
	return audit
}

// beginAudit finds the faults that no charging can mend. It also tells which blocks have none.
func beginAudit(in *core.Instance, blocks []model.GivenBlock, given core.Given) (*model.Audit, []bool) {
	audit, sound := &model.Audit{Blocks: make([]model.BlockAudit, len(blocks))}, make([]bool, len(blocks))
	for n := range given.Schedule {
		b := &given.Schedule[n]
		faults := slices.Concat(namingFaults(blocks[n], given, n), connectionFaults(in, b), linkFaults(in, b))
		audit.Blocks[n], sound[n] = model.BlockAudit{ID: blocks[n].ID, Faults: faults}, faults == nil
	}
	return audit, sound
}

// endAudit adds the faults of the blocks with their charging, which the audit's plan spells out.
func endAudit(in *core.Instance, day *energy.Day, audit *model.Audit, s core.Schedule, short []bool) {
	for n, b := range s {
		verdict := &audit.Blocks[n]
		audit.Plan.Blocks[n].ID, verdict.Diesel = verdict.ID, in.Vehicles[b.Vehicle].Diesel
		if len(b.Trips) > 0 {
			verdict.Faults = slices.Concat(verdict.Faults, ruleFaults(in, &b),
				energyFaults(in.Problem, day, in.Problem.Vehicles[b.Vehicle], audit.Plan.Blocks[n]))
		}
	}
	noteScarceBuses(in, s, short, audit)
	for n := range s {
		if verdict := &audit.Blocks[n]; short[n] && verdict.Faults == nil {
			verdict.Faults = []model.Fault{{Kind: model.FaultRule,
				Message: "the other buses leave it no room at a terminal, or on a site's grid connection"}}
		}
	}
	audit.Unblocked = unblocked(in, s)
	audit.Summary = auditSummary(audit)
}

func stopReason(caller, limited context.Context) model.StopReason {
	switch {
	case caller.Err() != nil:
		return model.StopInterrupted
	case limited.Err() != nil:
		return model.StopTimeLimit
	}
	return model.StopFinished
}

func unblocked(in *core.Instance, s core.Schedule) []string {
	blocked := make([]bool, len(in.Trips))
	for _, b := range s {
		for _, i := range b.Trips {
			blocked[i] = true
		}
	}
	var ids []string
	for i := range in.Trips {
		if !blocked[i] {
			ids = append(ids, in.TripID(i))
		}
	}
	return ids
}

func auditSummary(a *model.Audit) string {
	if len(a.Blocks) == 0 {
		return fmt.Sprintf("There are no blocks to audit: none of the %d trips has one.", len(a.Unblocked))
	}
	working, with := 0, map[model.FaultKind]int{}
	for _, b := range a.Blocks {
		kinds := map[model.FaultKind]bool{}
		for _, f := range b.Faults {
			if !kinds[f.Kind] {
				with[f.Kind]++
			}
			kinds[f.Kind] = true
		}
		if len(b.Faults) == 0 {
			working++
		}
	}
	summary := fmt.Sprintf("%d of %s %s as planned.", working, words.Count(len(a.Blocks), "block"),
		words.Form(working, "works", "work"))
	if diesel := working - onBatteries(a); diesel > 0 {
		summary = strings.TrimSuffix(summary, ".") +
			fmt.Sprintf(": %d on batteries, and %d only with a diesel bus.", working-diesel, diesel)
	}
	for _, k := range []struct {
		kind      model.FaultKind
		one, many string
	}{
		{model.FaultFlat, "runs flat with the best charging found", "run flat with the best charging found"},
		{model.FaultNotFull, "is not full again by morning", "are not full again by morning"},
		{model.FaultOverlap, "has trips that run at the same time, so no one bus can drive it",
			"have trips that run at the same time, so no one bus can drive them"},
		{model.FaultNoConnection, "leaves too little time to get from one trip to the next",
			"leave too little time to get from one trip to the next"},
		{model.FaultRule, "breaks an operating rule", "break an operating rule"},
		{model.FaultUnknownTrip, "names a trip that does not run that day", "name trips that do not run that day"},
		{model.FaultDuplicateTrip, "repeats a trip", "repeat a trip"},
	} {
		if n := with[k.kind]; n > 0 {
			summary += fmt.Sprintf(" %d %s.", n, words.Form(n, k.one, k.many))
		}
	}
	if n := len(a.Unblocked); n > 0 {
		summary += fmt.Sprintf(" %d %s no block.", n, words.Form(n, "trip has", "trips have"))
	}
	return summary
}
