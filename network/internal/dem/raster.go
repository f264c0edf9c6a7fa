package dem

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// raster is a grid of heights, stored in blocks.
type raster struct {
	name                    string
	width, height           int
	blockWidth, blockHeight int
	// locate gives a point's position in pixels, in which the first pixel reaches from 0 to 1.
	locate      func(model.Point) (x, y float64)
	pixelMetres float64 // roughly
	open        func() (blockReader, error)
}

// blockReader reads a raster's pixels. Within a block, rows are asked for in rising order.
type blockReader interface {
	io.Closer
	// row gives the heights of one row of a block, by their column in it. A void is NaN.
	row(block, row int) (func(column int) float64, error)
}

// No land lies outside these heights, so other figures are voids that a file does not declare.
const lowestLand, highestLand = -500, 9000

// pixelUse is a pixel's part in the height of one point.
type pixelUse struct {
	block, row, column int32
	point              int32
	weight             float32
}

// fill gives a height to each point that has none yet, if the pixel that it lies in has one.
func (r *raster) fill(ctx context.Context, points []model.Point, heights []float32) error {
	var uses []pixelUse
	for k, p := range points {
		if math.IsNaN(float64(heights[k])) {
			uses = r.appendUses(uses, k, p)
		}
	}
	if uses == nil {
		return nil
	}
	slices.SortFunc(uses, func(a, b pixelUse) int { return cmp.Or(int(a.block-b.block), int(a.row-b.row)) })
	reader, err := r.open()
	if err != nil {
		return err
	}
	defer reader.Close()
	sums, weights := make([]float64, len(points)), make([]float32, len(points))
	var heightAt func(column int) float64
	for k, u := range uses {
		if k == 0 || u.block != uses[k-1].block || u.row != uses[k-1].row {
			if heightAt, err = reader.row(int(u.block), int(u.row)); err != nil || ctx.Err() != nil {
				return cmp.Or(err, ctx.Err())
			}
		}
		if h := heightAt(int(u.column)); h > lowestLand && h < highestLand {
			sums[u.point], weights[u.point] = sums[u.point]+h*float64(u.weight), weights[u.point]+u.weight
		}
	}
	for k, weight := range weights {
		if weight >= leastWeight {
			heights[k] = float32(sums[k] / float64(weight))
		}
	}
	return nil
}

// leastWeight is that of a pixel at its own corner, less rounding.
const leastWeight = 0.2499

// appendUses adds the pixels whose centres surround a point. Beyond the outermost centres, the edge goes on level.
func (r *raster) appendUses(uses []pixelUse, point int, p model.Point) []pixelUse {
	x, y := r.locate(p)
	if !(x >= 0 && x <= float64(r.width) && y >= 0 && y <= float64(r.height)) {
		return uses
	}
	left, top := math.Floor(x-0.5), math.Floor(y-0.5)
	east, south := x-0.5-left, y-0.5-top
	across := (r.width + r.blockWidth - 1) / r.blockWidth
	for dy, rowWeight := range [...]float64{1 - south, south} {
		for dx, weight := range [...]float64{rowWeight * (1 - east), rowWeight * east} {
			column, row := min(max(int(left)+dx, 0), r.width-1), min(max(int(top)+dy, 0), r.height-1)
			uses = append(uses, pixelUse{int32(row/r.blockHeight*across + column/r.blockWidth),
				int32(row % r.blockHeight), int32(column % r.blockWidth), int32(point), float32(weight)})
		}
	}
	return uses
}
