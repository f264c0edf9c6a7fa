package flow

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Peak is the most trips that hold a bus at one moment: a weaker bound that takes no time.
func Peak(in *core.Instance) int {
	ready := make([]model.Seconds, len(in.Trips))
	for i, t := range in.Trips {
		ready[i] = t.Ready
	}
	slices.Sort(ready)
	peak, over := min(len(in.Trips), 1), 0
	for i, t := range in.Trips {
		for over < len(ready) && ready[over] <= t.Start {
			over++
		}
		peak = max(peak, i+1-over)
	}
	return peak
}
