package view

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"github.com/turnus-planner/turnus/model"
)

const (
	// A line strays at most this many metres from its source. The tolerance doubles from the
	// finest to the coarsest until a layer that draws each block's ways fits the budget.
	finestTolerance, coarsestTolerance = 1.0, 32.0
	vertexBudget                       = 500_000

	osmCredit = "Roads © OpenStreetMap contributors, ODbL."

	metresPerDegree = 111_320
	// Scale is the number of steps into which a degree is divided: about a metre each.
	Scale = 1e5
)

// Ways holds the line of every trip and deadhead that the plans drive, each once.
type Ways struct {
	Lines  []orb.LineString
	Credit string // set if some line follows OpenStreetMap's roads
	index  map[wayKey]int
}

// wayKey tells ways apart. Deadheads, and trips without a pattern, have the pattern -1.
type wayKey struct {
	pattern  int
	from, to string
	trip     bool
}

// Of is the index in Lines of the way that a step drives, or -1 if the bus stays put.
func (w *Ways) Of(d *Day, s model.Step) int {
	if i, ok := w.index[keyOf(d, s)]; ok && s.Kind != model.StepCharge {
		return i
	}
	return -1
}

func keyOf(d *Day, s model.Step) wayKey {
	if s.Kind == model.StepTrip {
		return wayKey{d.Trip(s.Trip).Pattern, s.From, s.To, true}
	}
	return wayKey{-1, s.From, s.To, false}
}

func newWays(r *Run, deadhead func(from, to string) []model.Point) *Ways {
	w := &Ways{index: map[wayKey]int{}}
	var sources [][]model.Point
	var blocks []int // how many blocks drive each way
	for _, d := range r.Days {
		for _, bus := range d.Buses {
			var driven []int
			for _, s := range bus.Steps {
				if s.Kind == model.StepCharge || s.IsEmptyRun() && s.Length == 0 {
					continue
				}
				key := keyOf(d, s)
				i, known := w.index[key]
				if !known {
					i, w.index[key] = len(sources), len(sources)
					sources, blocks = append(sources, sourceLine(r, d, key, deadhead)), append(blocks, 0)
					if r.LengthSource(d, s) == model.SourceRoads.String() {
						w.Credit = osmCredit
					}
				}
				if !slices.Contains(driven, i) {
					driven = append(driven, i)
					blocks[i]++
				}
			}
		}
	}
	w.Lines = make([]orb.LineString, len(sources))
	for tolerance := finestTolerance; tolerance <= coarsestTolerance; tolerance *= 2 {
		vertices := 0
		for i, source := range sources {
			w.Lines[i] = thin(source, tolerance)
			vertices += blocks[i] * len(w.Lines[i])
		}
		if vertices <= vertexBudget {
			break
		}
	}
	return w
}

// LengthSource says where the length of a trip or a deadhead comes from.
func (r *Run) LengthSource(d *Day, s model.Step) string {
	if s.Kind == model.StepTrip {
		return string(r.pattern(d, d.Trip(s.Trip).Pattern).Source)
	}
	run, _ := d.Problem.Deadheads.Between(s.From, s.To)
	return run.Source.String()
}

// pattern prefers the problem's patterns, whose lines may have been routed on the roads.
func (r *Run) pattern(d *Day, i int) model.Pattern {
	for _, patterns := range [][]model.Pattern{d.Problem.Patterns, r.Timetable.Patterns} {
		if i >= 0 && i < len(patterns) {
			return patterns[i]
		}
	}
	return model.Pattern{}
}

func sourceLine(r *Run, d *Day, key wayKey, deadhead func(from, to string) []model.Point) []model.Point {
	line := r.pattern(d, key.pattern).Line
	if !key.trip && deadhead != nil {
		line = deadhead(key.from, key.to)
	}
	if len(line) < 2 {
		return []model.Point{d.Place(key.from).Point, d.Place(key.to).Point}
	}
	return line
}

// thin drops the points that lie within so many metres of the line without them.
func thin(points []model.Point, metres float64) orb.LineString {
	// Longitudes are shrunk for the while, so that the tolerance is the same in every direction.
	shrink := max(math.Cos(points[0].Lat*math.Pi/180), 0.01)
	line := make(orb.LineString, len(points))
	for i, p := range points {
		line[i] = orb.Point{p.Lon * shrink, p.Lat}
	}
	line = simplify.DouglasPeucker(metres / metresPerDegree).LineString(line)
	thinned := make(orb.LineString, len(line))
	for i, p := range line {
		thinned[i] = orb.Point{math.Round(p[0]/shrink*Scale) / Scale, math.Round(p[1]*Scale) / Scale}
	}
	return thinned
}
