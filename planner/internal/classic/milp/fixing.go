package milp

import (
	"cmp"
	"iter"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// fixings is reduced-cost fixing: a solution that costs less than d more than the relaxation uses no arc whose reduced
// cost is d or more. It yields ever larger sets of the arcs with the lowest reduced costs, each with its d. The last
// is nil, for all arcs. Each set lets any trip have a bus of its own.
//
// Given a whole model at once, HiGHS spends minutes on cuts at its root.
func (p *program) fixings(reducedCosts []float64) iter.Seq2[map[arcKey]bool, float64] {
	arcs := slices.Clone(p.arcs)
	slices.SortStableFunc(arcs, func(a, b arc) int {
		return cmp.Compare(reducedCosts[a.column], reducedCosts[b.column])
	})
	return func(yield func(map[arcKey]bool, float64) bool) {
		for free := firstFreeArcs * len(p.In.Trips); free < len(arcs); free = free * 3 / 2 {
			only := map[arcKey]bool{}
			for k, a := range arcs {
				if k < free || !a.charges && (a.i == core.None || a.j == core.None) {
					only[a.key()] = true
				}
			}
			if !yield(only, max(reducedCosts[arcs[free].column], 0)) {
				return
			}
		}
		yield(nil, lp.Inf)
	}
}
