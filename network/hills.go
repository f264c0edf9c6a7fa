package network

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network/internal/dem"
	"github.com/turnus-planner/turnus/network/internal/graph"
	"github.com/turnus-planner/turnus/network/internal/profile"
)

// terrain is the heights of a network's places and roads.
type terrain struct {
	survey
	patterns, segments []trace
	places             []model.Height
}

// addHills gives each pattern and deadhead its climb and descent. roads is nil without a map.
func (n *Network) addHills(
	ctx context.Context, tt *model.Timetable, files []string, roads *graph.Snapper, notices *model.Notices,
) (err error) {
	t := new(terrain)
	var around []trace
	for _, p := range n.Deadheads.Places() {
		around = append(around, t.addSurroundings(p.Point))
	}
	t.tracePatterns(tt, n.Patterns, roads)
	t.traceSegments(n.Paths.subgraph)
	if t.heights, err = dem.Heights(ctx, files, t.points); err != nil {
		return elevationRefusal(err)
	}
	if !t.settlePlaces(n.Deadheads, around) {
		first := n.Deadheads.Places()[0]
		return model.Refuse(model.Notice{Code: codes.ElevationElsewhere, File: files[0],
			Message: fmt.Sprintf("there is no height for any part of the network, such as %s at %.4f, %.4f",
				label(first), first.Point.Lat, first.Point.Lon),
			Remedy: "give --elevation a file that covers it"})
	}
	n.Patterns = slices.Clone(n.Patterns)
	t.measurePatterns(tt, n)
	t.measureDeadheads(ctx, n)
	notices.Add(t.coverage(tt, files, around))
	return ctx.Err()
}

func elevationRefusal(err error) error {
	fault, ok := errors.AsType[*dem.Error](err)
	if !ok {
		return err
	}
	n := model.Notice{Code: codes.UnreadableElevation, File: fault.File, Message: fault.Cause, Remedy: fault.Remedy}
	if fault.NoCRS {
		n.Code = codes.NoCoordinateSystem
	}
	return model.Refuse(n)
}

func (t *terrain) tracePatterns(tt *model.Timetable, patterns []model.Pattern, roads *graph.Snapper) {
	var structures *graph.Structures
	if roads != nil {
		structures = roads.Structures()
	}
	for _, p := range patterns {
		if !p.Shaped || len(p.Line) < 2 {
			stops := make([]model.Point, max(len(p.Stops), 1))
			for k, s := range p.Stops {
				stops[k] = tt.Stops[s].Point
			}
			t.patterns = append(t.patterns, t.addCorners(stops))
			continue
		}
		line := t.addLine(p.Line)
		if structures != nil {
			line.offGround = make([]bool, len(line.along))
			for k, points := 0, t.points[line.first:]; k+1 < len(points); k++ {
				// The land beside a portal is already that of the hill, so a neighbour on each side goes too.
				if structures.OffGround(points[k], points[k+1]) {
					line.offGround[max(k-1, 0)], line.offGround[k], line.offGround[k+1] = true, true, true
				}
			}
		}
		t.patterns = append(t.patterns, line)
	}
}

func (t *terrain) traceSegments(roads *graph.RouteSubgraph) {
	for k := 0; roads != nil && k < roads.Segments(); k++ {
		polyline, offGround := roads.Segment(k)
		line := t.addLine(polyline)
		if offGround {
			line.offGround = slices.Repeat([]bool{true}, len(line.along))
		}
		t.segments = append(t.segments, line)
	}
}

// settlePlaces gives each place a height, so that climb and descent cancel over any round. Places between which
// a bus need not drive get the same. It fails if the survey has no height at all.
func (t *terrain) settlePlaces(m *model.Matrix, around []trace) bool {
	t.places = make([]model.Height, len(around))
	seen := make([]bool, len(around))
	for first := range around {
		if seen[first] {
			continue
		}
		group, sum := []int{first}, 0.0
		seen[first] = true
		for k := 0; k < len(group); k++ {
			height, found := t.heightAround(around[group[k]])
			if !found {
				return false
			}
			sum += height
			for other := range around {
				if !seen[other] && (m.At(group[k], other).Length == 0 || m.At(other, group[k]).Length == 0) {
					group, seen[other] = append(group, other), true
				}
			}
		}
		for _, place := range group {
			t.places[place] = model.Height(math.Round(sum / float64(len(group))))
		}
	}
	return true
}

func (t *terrain) measurePatterns(tt *model.Timetable, n *Network) {
	var b profile.Builder
	done := make([]bool, len(n.Patterns))
	for _, day := range tt.Days {
		for _, trip := range day.Trips {
			if k := trip.Pattern; k >= 0 && k < len(done) && !done[k] {
				from, _ := n.Deadheads.Index(trip.From)
				to, _ := n.Deadheads.Index(trip.To)
				samples, length := t.appendSamples(nil, 0, &t.patterns[k], 0, 1)
				n.Patterns[k].Hills, done[k] = b.Hills(samples, length, t.places[from], t.places[to]), true
			}
		}
	}
}

// measureDeadheads follows those that were routed. Of the others only the two ends are known.
func (t *terrain) measureDeadheads(ctx context.Context, n *Network) {
	m := n.Deadheads
	set := func(from, to int, h model.Hills) {
		d := m.At(from, to)
		d.Hills = h
		m.Set(from, to, d)
	}
	for from, start := range t.places {
		for to, end := range t.places {
			set(from, to, model.Hills{Climb: max(end-start, 0), Descent: max(start-end, 0)})
		}
	}
	roads := n.Paths.subgraph
	if roads == nil {
		return
	}
	inParallel(ctx, roads.Graph(), len(t.places), func(router *graph.Router, from int) {
		var b profile.Builder
		var samples []profile.Sample
		routed := func(to int) bool { return isRouted(m.At(from, to).Source) && m.At(from, to).Length > 0 }
		roads.Courses(router, from, routed, func(to int, course []graph.Piece) {
			var driven float32
			samples = samples[:0]
			for _, piece := range course {
				samples, driven = t.appendSamples(samples, driven, &t.segments[piece.Segment], piece.From, piece.To)
			}
			set(from, to, b.Hills(samples, driven, t.places[from], t.places[to]))
		})
	})
}

// coverage says what share of the network had no height.
func (t *terrain) coverage(tt *model.Timetable, files []string, around []trace) model.Notice {
	var service, serviceVoid, roads, roadsVoid float64
	for _, day := range tt.Days {
		for _, trip := range day.Trips {
			if k := trip.Pattern; k >= 0 && k < len(t.patterns) {
				service += float64(trip.Length)
				serviceVoid += float64(trip.Length) * t.voidShare(&t.patterns[k])
			}
		}
	}
	for k := range t.segments {
		length := float64(t.segments[k].length())
		roads, roadsVoid = roads+length, roadsVoid+length*t.voidShare(&t.segments[k])
	}
	places := len(slices.DeleteFunc(around, func(a trace) bool { return t.voidShare(&a) < 1 }))
	parts := []string{fmt.Sprintf("%.1f%% of the trips' length", 100*serviceVoid/max(service, 1))}
	if roads > 0 {
		parts = append(parts, fmt.Sprintf("%.1f%% of the deadheads' roads", 100*roadsVoid/roads))
	}
	parts = append(parts, fmt.Sprintf("%d of %s", places, words.Count(len(t.places), "place")))
	n := model.Notice{Code: codes.NoHeight, Severity: model.Info, Message: words.List(parts) + " had no height",
		Value: fmt.Sprintf("%.1f", 100*serviceVoid/max(service, 1))}
	if len(files) == 1 {
		n.File = filepath.Base(files[0])
	}
	if serviceVoid+roadsVoid > 0 || places > 0 {
		n.Message += ", and are bridged from the nearest that have one"
	}
	if serviceVoid > worthAWarning*service || roadsVoid > worthAWarning*roads {
		n.Severity, n.Remedy = model.Warning, "their hills are missed: give --elevation again with files for the rest"
	}
	return n
}

// worthAWarning is the share without a height that is more than a model's usual voids.
const worthAWarning = 0.02
