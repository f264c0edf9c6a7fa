package planner

import (
	"context"
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/search"
)

// refitMoves is the most that Judge spends on the charging of each block that is short. It keeps an answer within
// about a tenth of a second.
const refitMoves = 20_000

// Editor audits a day's blocks again and again as a few of them change. It is not safe for concurrent use.
type Editor struct {
	in       *core.Instance
	refitter *search.Refitter
	day      *energy.Day
	unserved []model.Unserved
	dense    map[*model.Step]core.Block // of each block that Judge has given, by its first step
}

// NewEditor prepares for changes to a plan. The trips that the plan leaves out stay out.
func NewEditor(p *model.Problem, plan *model.Plan) *Editor {
	without := map[string]bool{}
	for _, u := range plan.Unserved {
		without[u.Trip] = true
	}
	in := core.Compile(p, without)
	in.EndsFull = p.Rules.RequireNight
	return &Editor{in, search.NewRefitter(in), energy.NewDay(p), plan.Unserved, map[*model.Step]core.Block{}}
}

// Judge audits some blocks that have worked together, followed by others. The first keep their charging as far as they
// can, and it is quickest if they come from an earlier call. No block that it gives may be changed. The audit's plan
// has
// no bounds, and a night only under Rules.RequireNight.
func (e *Editor) Judge(ctx context.Context, working []model.Block, others []model.GivenBlock) *model.Audit {
	kept, ok := e.read(working)
	given := e.in.ReadGiven(others)
	if !ok || sharesTrip(len(e.in.Trips), slices.Concat(kept, given.Schedule)) {
		return e.Judge(ctx, nil, append(core.AsGiven(working), others...))
	}
	audit, sound := beginAudit(e.in, others, given)
	verdicts := make([]model.BlockAudit, len(working))
	for n, b := range working {
		verdicts[n].ID = b.ID
	}
	audit.Blocks, sound = append(verdicts, audit.Blocks...), append(slices.Repeat([]bool{true}, len(kept)), sound...)
	schedule, short := e.refitter.Refit(ctx, slices.Concat(kept, given.Schedule), sound, len(kept), refitMoves)
	audit.Plan = &model.Plan{Blocks: e.spellOut(schedule, working), Unserved: e.unserved}
	endAudit(e.in, e.day, audit, schedule, short)
	return audit
}

func (e *Editor) known(b model.Block) (dense core.Block, ok bool) {
	if len(b.Steps) > 0 {
		dense, ok = e.dense[&b.Steps[0]]
	}
	return dense, ok
}

// read gives the dense form of blocks, if they have one.
func (e *Editor) read(blocks []model.Block) (s core.Schedule, ok bool) {
	unknown, ok := e.in.Schedule(slices.DeleteFunc(slices.Clone(blocks), func(b model.Block) bool {
		_, known := e.known(b)
		return known
	}))
	for n := 0; ok && n < len(blocks); n++ {
		dense, known := e.known(blocks[n])
		if !known {
			dense, unknown = unknown[0], unknown[1:]
		}
		s = append(s, dense)
	}
	return s.Clone(), ok
}

func sharesTrip(trips int, s core.Schedule) bool {
	taken := make([]bool, trips)
	for _, b := range s {
		for _, i := range b.Trips {
			if taken[i] {
				return true
			}
			taken[i] = true
		}
	}
	return false
}

// spellOut gives the steps of a schedule. A block that is as it was before shares them with that one.
func (e *Editor) spellOut(s core.Schedule, before []model.Block) (blocks []model.Block) {
	for n, dense := range s {
		var old model.Block
		if n < len(before) {
			old = before[n]
		}
		if was, ok := e.known(old); ok && was.Depot == dense.Depot && was.Vehicle == dense.Vehicle &&
			slices.Equal(was.Sessions, dense.Sessions) {
			blocks = append(blocks, old)
			continue
		}
		b := e.in.Blocks(s[n : n+1])[0]
		if slices.Equal(b.Steps, old.Steps) {
			b.Steps = old.Steps
		}
		if blocks = append(blocks, b); len(b.Steps) > 0 {
			e.dense[&b.Steps[0]] = dense
		}
	}
	return blocks
}
