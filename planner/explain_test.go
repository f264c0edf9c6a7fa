package planner

import (
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

func TestTheExplanationNamesRoutesAsPassengersDo(t *testing.T) {
	p := testproblem.RandomRules(1, 5)
	in := core.Compile(p, nil)
	p.Routes = []model.Route{{ID: p.Trips[in.Trips[0].Source].Route, ShortName: "8A"}}
	limits := explain(in, &model.Plan{Blocks: make([]model.Block, 2)}, []model.WattHours{1000})
	if !strings.Contains(limits.Summary, "on route 8A.") {
		t.Errorf("the explanation is %q", limits.Summary)
	}
}
