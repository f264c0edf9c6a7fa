package bound

import (
	"cmp"
	"context"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/labels"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// Pricing bounds the fleet by column generation over whole blocks, with a plug always free.
//
// Under any prices of the trips, all blocks together earn the sum of the prices and none
// earns more than the best that labelling finds, so the ratio of the two is a bound
// (Farley's). The master programme only proposes prices; the proof does not trust it.
func Pricing(ctx context.Context, in *core.Instance, incumbent *core.Incumbent, start core.Schedule) error {
	master, err := lp.Start()
	if err != nil {
		return err
	}
	defer master.Close()
	add := func(trips []int) {
		column := lp.Column{Cost: 1, Upper: lp.Inf}
		for _, i := range trips {
			column.Terms = append(column.Terms, lp.Term{Index: i, Value: 1})
		}
		master.AddColumn(column)
	}
	for range in.Trips {
		master.AddRow(lp.Row{Lower: 1, Upper: lp.Inf})
	}
	for _, b := range start {
		add(b.Trips)
	}
	var graphs []*labels.Graph
	for vehicle := range in.Vehicles {
		graphs = append(graphs, labels.NewGraph(in, vehicle, nil))
	}
	for !incumbent.GapClosed() {
		// Prices from the middle of the optimal face swing far less than a vertex's.
		result, err := master.Solve(ctx, lp.Options{Algorithm: lp.InteriorPoint, NoPresolve: true, Tolerance: 1e-6})
		if err != nil || result.Status != lp.Optimal ||
			core.WholeBuses(result.Objective-1e-4) <= incumbent.LowerBound() {
			return err
		}
		var total float64
		for i, price := range result.Duals {
			result.Duals[i] = max(price, 0)
			total += result.Duals[i]
		}
		var types []typeValue
		added := 0
		for vehicle, g := range graphs {
			best := typeValue{count: in.Vehicles[vehicle].Count}
			for _, b := range g.Best(ctx, core.None, result.Duals) {
				best.bestBlock = max(best.bestBlock, b.Profit)
				if b.Profit > 1+1e-5 {
					add(b.Trips)
					added++
				}
			}
			types = append(types, best)
		}
		if ctx.Err() != nil {
			return nil
		}
		incumbent.RaiseBound(core.WholeBuses(farleyBound(total, types)), model.BoundPricing)
		if added == 0 {
			break
		}
	}
	return nil
}

// typeValue is a vehicle type under some prices: the most that one of its blocks can earn,
// and how many there may be.
type typeValue struct {
	bestBlock float64
	count     int
}

// farleyBound is the fewest buses, in fractions, that can earn a total.
func farleyBound(total float64, types []typeValue) (buses float64) {
	slices.SortFunc(types, func(a, b typeValue) int { return cmp.Compare(b.bestBlock, a.bestBlock) })
	for _, t := range types {
		if total <= 0 || t.bestBlock <= 0 {
			break
		}
		// Prices so near to nothing that rounding decides their ratio prove nothing.
		best := t.bestBlock + 1e-10
		used := min(total/best, float64(t.count))
		buses, total = buses+used, total-used*best
	}
	return buses
}
