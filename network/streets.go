package network

import (
	"context"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network/internal/graph"
)

// Streets gives the roads of the options' map that are open to buses, around a timetable's stops, to be drawn. The main
// roads come apart from the others. Both are nil if the options name no map.
func Streets(ctx context.Context, tt *model.Timetable, opts Options) (main, others [][]model.Point, err error) {
	if opts.Roads == "" || opts.Roads == Shapes || opts.Roads == Straight {
		return nil, nil, nil
	}
	if opts, err = opts.withDefaults(tt); err != nil {
		return nil, nil, err
	}
	roads, err := readMap(ctx, opts.Roads, busOf(tt, opts), serviceArea(tt, nil))
	if err != nil {
		return nil, nil, mapRefusal(opts.Roads, err)
	}
	for _, way := range roads.Ways {
		var polyline []model.Point
		for k := 0; k <= len(way.Nodes) && way.Rank != graph.Yard; k++ {
			if k < len(way.Nodes) && way.Nodes[k] != graph.MissingNode {
				polyline = append(polyline, roads.Points[way.Nodes[k]])
				continue
			}
			if len(polyline) > 1 && way.Rank == graph.Main {
				main = append(main, polyline)
			} else if len(polyline) > 1 {
				others = append(others, polyline)
			}
			polyline = nil
		}
	}
	return main, others, nil
}
