package network

import (
	"math"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network/internal/profile"
)

// survey is the points whose height is wanted. They are all read at once, so that a file is gone through only once.
type survey struct {
	points  []model.Point
	heights []float32 // NaN where no file has one
}

// trace is a line with a point of the survey at each of its samples.
type trace struct {
	first     int       // in the survey
	along     []float32 // metres, by sample; the last is the line's length
	offGround []bool    // by sample; nil for none
}

func (t *trace) length() float32 { return t.along[len(t.along)-1] }

// addCorners samples a line only at its points, as for one that does not follow the streets.
func (s *survey) addCorners(line []model.Point) trace {
	t, metres := trace{first: len(s.points)}, 0.0
	for k, p := range line {
		metres += line[max(k-1, 0)].MetresTo(p)
		s.points, t.along = append(s.points, p), append(t.along, float32(metres))
	}
	return t
}

// addLine samples a line at even steps, with both its ends.
func (s *survey) addLine(line []model.Point) trace {
	ends := make([]float64, len(line)) // of the stretch up to each point
	for k := 1; k < len(line); k++ {
		ends[k] = ends[k-1] + line[k-1].MetresTo(line[k])
	}
	t, length := trace{first: len(s.points)}, ends[len(ends)-1]
	steps, k := max(int(math.Ceil(length/profile.Spacing)), 1), 0
	for step := range steps + 1 {
		along, p := length*float64(step)/float64(steps), line[0]
		for k < len(line)-1 && ends[k] < along {
			k++
		}
		if k > 0 && ends[k] > ends[k-1] {
			p = geo.Interpolate(line[k-1], line[k], (along-ends[k-1])/(ends[k]-ends[k-1]))
		}
		s.points, t.along = append(s.points, p), append(t.along, float32(along))
	}
	return t
}

// addSurroundings samples a point and four around it, so that a single roof does not decide its height.
func (s *survey) addSurroundings(p model.Point) trace {
	north := profile.Spacing / geo.MetresPerDegree
	east := north / geo.LonScale(p.Lat)
	return s.addCorners([]model.Point{p, {Lat: p.Lat + north, Lon: p.Lon}, {Lat: p.Lat - north, Lon: p.Lon},
		{Lat: p.Lat, Lon: p.Lon + east}, {Lat: p.Lat, Lon: p.Lon - east}})
}

func isVoid(height float32) bool { return math.IsNaN(float64(height)) }

// appendSamples adds the samples of a trace from one fraction of its length to another, for a drive that has come
// so far. It also gives how far the drive has come then.
func (s *survey) appendSamples(
	samples []profile.Sample, driven float32, t *trace, from, to float32,
) ([]profile.Sample, float32) {
	start, end, last := from*t.length(), to*t.length(), len(t.along)-1
	for n := range t.along {
		k, onward := n, t.along[n]-start
		if to < from {
			k, onward = last-n, start-t.along[last-n]
		}
		if t.along[k] < min(start, end) || t.along[k] > max(start, end) {
			continue
		}
		height := s.heights[t.first+k]
		if t.offGround != nil && t.offGround[k] {
			height = float32(math.NaN())
		}
		samples = append(samples, profile.Sample{Along: driven + onward, Height: height})
	}
	return samples, driven + max(end-start, start-end)
}

// voidShare is the part of a trace's samples that have no height.
func (s *survey) voidShare(t *trace) float64 {
	voids := 0
	for _, h := range s.heights[t.first:][:len(t.along)] {
		if isVoid(h) {
			voids++
		}
	}
	return float64(voids) / float64(len(t.along))
}

// heightAround is the mean of a trace's heights or, if it has none, the nearest of any that the survey has.
func (s *survey) heightAround(t trace) (height float64, found bool) {
	known := 0
	for _, h := range s.heights[t.first:][:len(t.along)] {
		if !isVoid(h) {
			height, known = height+float64(h), known+1
		}
	}
	if known > 0 {
		return height / float64(known), true
	}
	const mostTried = 50_000
	here, nearest := s.points[t.first], math.Inf(1)
	scale := geo.LonScale(here.Lat)
	for k := 0; k < len(s.points); k++ {
		if isVoid(s.heights[k]) {
			continue
		}
		east, north := (s.points[k].Lon-here.Lon)*scale, s.points[k].Lat-here.Lat
		if d := east*east + north*north; d < nearest {
			height, nearest = float64(s.heights[k]), d
		}
		k += len(s.points) / mostTried
	}
	return height, !math.IsInf(nearest, 1)
}
