// Package network works out how buses get from place to place. A timetable, the user's
// tables and a source of roads go in; a deadhead for every pair of places comes out, with
// its polyline on the map. Problem then adds vehicles, rules and a season to make one day
// ready to plan.
package network

import (
	"cmp"
	"context"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network/internal/graph"
)

// Network is all that planning and export need to know of the roads.
type Network struct {
	// Deadheads covers the terminals of every day, the depots and the chargers' places.
	Deadheads *model.Matrix
	// Patterns are the timetable's, in the same order. Given a map, those without a shape
	// follow its roads. Given heights, they have their hills, as the deadheads do.
	Patterns []model.Pattern
	// Paths draws the deadheads, and knows which estimates the roads contradict.
	Paths *Paths
}

// Build finds every deadhead. It depends on neither vehicles nor rules, and changes none
// of its inputs. Errors that the user can correct are of type *model.InputError.
func Build(
	ctx context.Context, tt *model.Timetable, tables *model.Tables, opts Options,
) (*Network, []model.Notice, error) {
	opts, err := opts.withDefaults(tt)
	if err != nil {
		return nil, nil, err
	}
	places, err := listPlaces(tt, tables)
	if err != nil {
		return nil, nil, err
	}
	n := &Network{Deadheads: estimate(places, tables.Deadheads, opts), Patterns: tt.Patterns, Paths: &Paths{}}
	var notices model.Notices
	noteScatteredStations(n.Deadheads, opts, &notices)
	var roads *graph.Snapper
	switch opts.Roads {
	case Straight:
	case Shapes, "":
		n.routeOnShapes(ctx, tt, opts, &notices)
	default:
		roads, err = n.routeOnMap(ctx, tt, opts, &notices)
	}
	if err == nil {
		reconcile(ctx, n.Deadheads, tables.Chargers)
		n.useStatedCrossings()
	}
	if files := opts.ElevationFiles(); files != nil && cmp.Or(err, ctx.Err()) == nil {
		err = n.addHills(ctx, tt, files, roads, &notices)
	}
	err = cmp.Or(ctx.Err(), err)
	if err != nil {
		return nil, nil, err
	}
	return n, notices.List(), nil
}

// Line is the polyline of the deadhead between two places: along the roads or shapes where it
// was routed, and otherwise direct. It is nil if either id is unknown. It is safe for
// concurrent use.
func (n *Network) Line(from, to string) []model.Point {
	i, ok := n.Deadheads.Index(from)
	j, ok2 := n.Deadheads.Index(to)
	if !ok || !ok2 {
		return nil
	}
	places := n.Deadheads.Places()
	var road []model.Point
	if source := n.Deadheads.At(i, j).Source; source == model.SourceRoads || source == model.SourceShapes {
		road = n.Paths.polyline(i, j)
	}
	return slices.Concat([]model.Point{places[i].Point}, road, []model.Point{places[j].Point})
}
