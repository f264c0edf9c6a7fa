// Package dem reads heights from digital elevation models: GeoTIFF and SRTM files, zipped or not. Files and
// points go in, and the height of each point comes out. Only the parts of a file that hold a point are decoded,
// one row at a time, so a file may be far larger than the memory.
package dem

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Error is a file that cannot be used.
type Error struct {
	File          string
	Cause, Remedy string
	NoCRS         bool // it does not say where on earth it lies
}

func (e *Error) Error() string { return fmt.Sprintf("%s: %s", e.File, e.Cause) }

// Heights gives the height of each point in metres, by bilinear interpolation, or NaN where no file has one.
// A path may be a file or a folder. Where several files cover a point, the finest wins.
func Heights(ctx context.Context, paths []string, points []model.Point) ([]float32, error) {
	rasters, err := openAll(paths)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(rasters, func(a, b *raster) int { return cmp.Compare(a.pixelMetres, b.pixelMetres) })
	heights := slices.Repeat([]float32{float32(math.NaN())}, len(points))
	for _, r := range rasters {
		if err := r.fill(ctx, points, heights); err != nil {
			return nil, cmp.Or(ctx.Err(), error(damaged(r.name, err)))
		}
	}
	return heights, nil
}

func damaged(file string, cause error) *Error {
	return &Error{File: file, Cause: "the heights cannot be read: " + cause.Error(),
		Remedy: "download it again, or convert it with gdal_translate -co COMPRESS=DEFLATE"}
}
