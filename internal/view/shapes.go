package view

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
)

const (
	// A shape is simplified until it strays at most this many metres from its source. The
	// tolerance doubles from the finest, which is the precision of the coordinates, to the
	// coarsest, about the width of a main road, until the blocks layer fits vertexBudget.
	finestTolerance, coarsestTolerance = 1.0, 32.0
	// vertexBudget holds a layer of a large city to about 10 MB, at 20 bytes of GeoJSON a vertex.
	vertexBudget = 500_000

	osmCredit = "Roads © OpenStreetMap contributors, ODbL."

	// StepsPerDegree is the precision of the coordinates: about a metre.
	StepsPerDegree = 1e5
)

// Shapes holds the geometry of every trip and deadhead that the plans drive, each once.
type Shapes struct {
	Geometries []orb.LineString
	Credit     string // set if some shape follows OpenStreetMap's roads
	index      map[shapeKey]int
}

// shapeKey tells shapes apart. Deadheads, and trips without a pattern, have the pattern -1.
type shapeKey struct {
	pattern  int
	from, to string
	trip     bool
}

// Of is the index in Geometries of the shape that a step drives, or -1 if the bus stays put.
func (shapes *Shapes) Of(d *Day, s model.Step) int {
	if i, ok := shapes.index[shapeKeyOf(d, s)]; ok && s.Kind != model.StepCharge {
		return i
	}
	return -1
}

func shapeKeyOf(d *Day, s model.Step) shapeKey {
	if s.Kind == model.StepTrip {
		return shapeKey{d.Trip(s.Trip).Pattern, s.From, s.To, true}
	}
	return shapeKey{-1, s.From, s.To, false}
}

// Trace works out the run's shapes. deadheadShape may be nil.
func (r *Run) Trace(deadheadShape func(from, to string) []model.Point) {
	shapes := &Shapes{index: map[shapeKey]int{}}
	var sources [][]model.Point
	var blocks []int // how many blocks drive each shape
	for _, d := range r.Days {
		for _, bus := range d.Buses {
			var driven []int
			for _, s := range bus.Steps {
				if s.Kind == model.StepCharge || s.IsEmptyRun() && s.Length == 0 {
					continue
				}
				key := shapeKeyOf(d, s)
				i, known := shapes.index[key]
				if !known {
					i, shapes.index[key] = len(sources), len(sources)
					sources, blocks = append(sources, sourcePoints(r, d, key, deadheadShape)), append(blocks, 0)
					if r.LengthSource(d, s) == model.SourceRoads.String() {
						shapes.Credit = osmCredit
					}
				}
				if !slices.Contains(driven, i) {
					driven = append(driven, i)
					blocks[i]++
				}
			}
		}
	}
	shapes.Geometries = make([]orb.LineString, len(sources))
	for tolerance := finestTolerance; tolerance <= coarsestTolerance; tolerance *= 2 {
		vertices := 0
		for i, source := range sources {
			shapes.Geometries[i] = Simplified(source, tolerance)
			vertices += blocks[i] * len(shapes.Geometries[i])
		}
		if vertices <= vertexBudget {
			break
		}
	}
	r.Shapes = shapes
}

// LengthSource says where the length of a trip or a deadhead comes from.
func (r *Run) LengthSource(d *Day, s model.Step) string {
	if s.Kind == model.StepTrip {
		return string(r.pattern(d, d.Trip(s.Trip).Pattern).Source)
	}
	deadhead, _ := d.Problem.Deadheads.Between(s.From, s.To)
	return deadhead.Source.String()
}

// pattern prefers the problem's patterns, whose shapes may have been routed on the roads.
func (r *Run) pattern(d *Day, i int) model.Pattern {
	for _, patterns := range [][]model.Pattern{d.Problem.Patterns, r.Timetable.Patterns} {
		if i >= 0 && i < len(patterns) {
			return patterns[i]
		}
	}
	return model.Pattern{}
}

func sourcePoints(r *Run, d *Day, key shapeKey, deadheadShape func(from, to string) []model.Point) []model.Point {
	shape := r.pattern(d, key.pattern).Line
	if !key.trip && deadheadShape != nil {
		shape = deadheadShape(key.from, key.to)
	}
	if len(shape) < 2 {
		return []model.Point{d.Place(key.from).Point, d.Place(key.to).Point}
	}
	return shape
}

// Simplified applies Douglas-Peucker with a tolerance in metres, and rounds the coordinates.
func Simplified(points []model.Point, metres float64) orb.LineString {
	// Longitudes are scaled meanwhile, so that the tolerance is the same in every direction.
	// They also run on past 180°, where they would jump.
	lonScale := geo.LonScale(points[0].Lat)
	shape := make(orb.LineString, len(points))
	for i, p := range points {
		turns := math.Round((points[0].Lon - p.Lon) / 360)
		shape[i] = orb.Point{(p.Lon + 360*turns) * lonScale, p.Lat}
	}
	shape = simplify.DouglasPeucker(metres / geo.MetresPerDegree).LineString(shape)
	round := func(degrees float64) float64 { return math.Round(degrees*StepsPerDegree) / StepsPerDegree }
	rounded := make(orb.LineString, len(shape))
	for i, p := range shape {
		rounded[i] = orb.Point{round(math.Remainder(p[0]/lonScale, 360)), round(p[1])}
	}
	return rounded
}
