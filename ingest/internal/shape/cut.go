package shape

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// The costs of a match, in metres of offset.
const (
	skipCost   = reach // for a stop that is left unmatched
	detourCost = 0.01  // for each metre by which the shape and the straight lines differ
	lookBack   = 96    // earlier passes that one may follow
)

// Cut gives the part of the shape from the first of two or more stops to the last, or false
// if the shape does not fit them. Where the shape stops short, straight lines finish it.
func (s *Shape) Cut(stops []model.Point) ([]model.Point, bool) {
	matched := s.match(stops)
	if len(matched) < 2 || 3*len(matched) < 2*len(stops) {
		return nil, false
	}
	first, last := matched[0], matched[len(matched)-1]
	start, from := s.pointAt(first.along)
	end, to := s.pointAt(last.along)
	if first.offset > reach {
		first.stop++
	}
	if last.offset > reach {
		last.stop--
	}
	line := slices.Concat(stops[:first.stop], []model.Point{start}, s.points[from:to], []model.Point{end}, stops[last.stop+1:])
	line = slices.Compact(line)
	return line, len(line) > 1
}

// match assigns stops to passes of the shape, in order and at the least total cost. Taking
// the nearest pass for each stop alone would cut a loop short.
func (s *Shape) match(stops []model.Point) []pass {
	var passes []pass
	straight := make([]float64, len(stops)) // from the first stop, by way of the others
	final := len(stops) - 1
	length := s.along[len(s.along)-1]
	for i, stop := range stops {
		p := s.project(stop)
		if i > 0 {
			straight[i] = straight[i-1] + p.to(s.project(stops[i-1]))
		}
		passes = append(passes, s.passes(i, p)...)
		if d := p.to(s.flat[0]); i == 0 && d > reach && d <= endReach {
			passes = append(passes, pass{i, 0, d})
		}
		if d := p.to(s.flat[len(s.flat)-1]); i == final && d > reach && d <= endReach {
			passes = append(passes, pass{i, length, d})
		}
	}
	cost, previous := make([]float64, len(passes)), make([]int, len(passes))
	best, bestCost := -1, math.Inf(1)
	for i, p := range passes {
		cost[i], previous[i] = skipCost*float64(p.stop), -1
		for j := max(0, i-lookBack); j < i && passes[j].stop < p.stop; j++ {
			q := passes[j]
			if q.along > p.along || final == 1 && p.along-q.along < samePass && length > samePass {
				continue // backwards, or a round trip of two stops that goes nowhere
			}
			c := cost[j] + skipCost*float64(p.stop-q.stop-1)
			if final > 1 {
				c += min(skipCost/2, detourCost*math.Abs(p.along-q.along-straight[p.stop]+straight[q.stop]))
			}
			if c < cost[i] {
				cost[i], previous[i] = c, j
			}
		}
		cost[i] += min(p.offset, skipCost-1)
		// Most shapes are drawn for their trip, so the two usually start and end together.
		if p.stop == 0 && p.along <= reach || p.stop == final && p.along >= length-reach {
			cost[i] -= samePass
		}
		if total := cost[i] + skipCost*float64(final-p.stop); total < bestCost {
			best, bestCost = i, total
		}
	}
	var matched []pass
	for i := best; i >= 0; i = previous[i] {
		matched = append(matched, passes[i])
	}
	slices.Reverse(matched)
	return matched
}
