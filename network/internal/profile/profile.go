// Package profile turns the heights of the land along a drive into the hills of its road. Samples go in, and a
// model.Hills comes out. It bridges what has no height, and takes out what an elevation model shows but a road
// does not follow: houses, trees, and the slopes beside it.
package profile

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Spacing is the distance between samples, in metres: about a pixel of the finest world-wide models.
const Spacing = 25

const (
	// smoothRadius, in samples, is that of a moving average that is taken twice. A wave of 400 m keeps half its height.
	smoothRadius = 3
	// play is how far the land must rise or fall, in metres, for the road to follow. A bus at 30 km/h rolls over
	// a hump of twice that on its momentum.
	play = 1.75
)

// Sample is the height of the land at some distance along a drive. It is NaN where that is not known, or where the
// road is in a tunnel or on a bridge.
type Sample struct{ Along, Height float32 }

// Builder holds scratch space, for the use of one goroutine.
type Builder struct{ heights, sums []float32 }

// Hills gives those of a drive of some length between two heights. Climb less descent is exactly their difference.
// The samples must be in order.
func (b *Builder) Hills(samples []Sample, length float32, from, to model.Height) model.Hills {
	step := b.resample(samples, length, float32(from), float32(to))
	bridgeSteepHills(b.heights, step)
	b.smooth()
	b.smooth()
	return summarise(b.heights, step, from, to)
}

// resample sets heights at even steps, and gives the step. Across what has no height it draws a straight line.
func (b *Builder) resample(samples []Sample, length, from, to float32) (step float32) {
	steps := max(int(length/Spacing+0.5), 1)
	step, b.heights = length/float32(steps), append(b.heights[:0], from)
	last := Sample{0, from}
	reach := func(next Sample) {
		slope := (next.Height - last.Height) / (next.Along - last.Along)
		for k := len(b.heights); k < steps && float32(k)*step <= next.Along; k++ {
			b.heights = append(b.heights, last.Height+slope*(float32(k)*step-last.Along))
		}
		last = next
	}
	for _, s := range samples {
		if !math.IsNaN(float64(s.Height)) && s.Along > last.Along && s.Along < length {
			reach(s)
		}
	}
	if length > 0 {
		reach(Sample{length, to})
	}
	b.heights = append(b.heights, to)
	return step
}

// No bus road is as steep as tooSteep over steepSpan samples. Land that rises so and then falls so, within
// longestTunnel metres, is a hill that the road goes through, and the reverse a gorge that it crosses.
const tooSteep, steepSpan, longestTunnel = 0.2, 4, 3000

// bridgeSteepHills finds tunnels and bridges that no map has told of, and draws a straight line through each.
func bridgeSteepHills(h []float32, step float32) {
	steep := func(k int) int {
		switch rise := h[k+steepSpan] - h[k]; {
		case rise > tooSteep*steepSpan*step:
			return 1
		case rise < -tooSteep*steepSpan*step:
			return -1
		}
		return 0
	}
	for start := 0; start+steepSpan < len(h); start++ {
		side := steep(start)
		if side == 0 {
			continue
		}
		// The far portal is the last steep place on the other side before the land comes back to this height.
		end := start
		for k := start + 1; k+steepSpan < len(h) && float32(k-start)*step < longestTunnel; k++ {
			if steep(k) == -side {
				end = k + steepSpan
			} else if float32(side)*(h[k]-h[start]) <= play*2 && k > start+steepSpan {
				break
			}
		}
		for k := start + 1; k < end; k++ {
			line := h[start] + (h[end]-h[start])*float32(k-start)/float32(end-start)
			if float32(side)*(h[k]-line) > 0 {
				h[k] = line
			}
		}
		start = max(start, end-1)
	}
}

// smooth takes a moving average, which narrows towards the ends so that those and an even slope stay as they are.
func (b *Builder) smooth() {
	h := b.heights
	b.sums = append(slices.Grow(b.sums[:0], len(h)+1), 0)
	for k, height := range h {
		b.sums = append(b.sums, b.sums[k]+(height-h[0]))
	}
	for k, first := 1, h[0]; k < len(h)-1; k++ {
		radius := min(smoothRadius, k, len(h)-1-k)
		h[k] = first + (b.sums[k+radius+1]-b.sums[k-radius])/float32(2*radius+1)
	}
}
