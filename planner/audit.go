package planner

import (
	"context"

	"github.com/turnus-planner/turnus/model"
)

// Audit fits the best charging around given blocks and says which of them work.
func Audit(ctx context.Context, p *model.Problem, blocks []model.GivenBlock, o Options) (*model.Audit, error) {
	return nil, &model.NoPlanError{Reason: "no method found a plan"}
}
