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
}

// NewEditor prepares for changes to a plan. The trips that the plan leaves out stay out.
func NewEditor(p *model.Problem, plan *model.Plan) *Editor {
	without := map[string]bool{}
	for _, u := range plan.Unserved {
		without[u.Trip] = true
	}
	in := core.Compile(p, without)
	in.EndsFull = p.Rules.RequireNight
	return &Editor{in, search.NewRefitter(in), energy.NewDay(p), plan.Unserved}
}

// Judge audits some blocks that have worked together, followed by others. The first keep their charging as far as they
// can. The audit's plan has no bounds, and a night only under Rules.RequireNight. If no block has a fault, the plan has
// passed Verify.
func (e *Editor) Judge(ctx context.Context, working []model.Block, others []model.GivenBlock) *model.Audit {
	kept, known := e.in.Schedule(working)
	blocks := core.AsGiven(working)
	for n, b := range working {
		blocks[n].ID = b.ID
	}
	blocks = append(blocks, others...)
	given := e.in.ReadGiven(blocks)
	if known {
		copy(given.Schedule, kept)
	}
	audit, sound := beginAudit(e.in, blocks, given)
	schedule, short := e.refitter.Refit(ctx, given.Schedule, sound, len(kept), refitMoves)
	audit.Plan = &model.Plan{Blocks: e.in.Blocks(schedule), Unserved: e.unserved}
	endAudit(e.in, e.day, audit, schedule, short)
	faulty := slices.ContainsFunc(audit.Blocks, func(b model.BlockAudit) bool { return b.Faults != nil })
	if !faulty && len(blocks) > 0 {
		if err := Verify(e.in.Problem, audit.Plan); err != nil {
			audit.Blocks[len(blocks)-1].Faults = []model.Fault{{Kind: model.FaultRule, Message: err.Error()}}
			audit.Summary = auditSummary(audit)
		}
	}
	return audit
}
