package dem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus/internal/geo"
)

// layout is how a TIFF file stores its first band.
type layout struct {
	offsets, sizes         uint16 // the tags that list the blocks
	compression, predictor int
	format, size           int // of a sample, in bytes
	stride                 int // samples from one pixel to the next
	rowBytes               int

	noData        float64 // NaN for none
	scale, offset float64 // from a sample to metres
}

// The values of tagSampleFormat.
const unsigned, signed, floating = 1, 2, 3

// maxRowBytes is far more than any real raster has, and keeps a damaged one from filling the memory.
const maxRowBytes = 64 << 20

func openTIFF(s source) (*raster, error) {
	c, err := s.open()
	if err != nil {
		return nil, err
	}
	defer c.Close()
	d, err := readDirectory(c.SectionReader)
	if errors.Is(err, errNotTIFF) {
		return nil, &Error{File: s.name, Cause: "it is neither a GeoTIFF nor named as an SRTM file",
			Remedy: wantedFiles + "; gdal_translate converts other formats"}
	} else if err != nil {
		return nil, err
	}
	r := &raster{name: s.name, width: d.whole(tagWidth, 0), height: d.whole(tagHeight, 0)}
	l := layout{offsets: tagTileOffsets, sizes: tagTileBytes, compression: d.whole(tagCompression, uncompressed),
		predictor: d.whole(tagPredictor, 1), format: d.whole(tagSampleFormat, unsigned),
		size: d.whole(tagBitsPerSample, 1) / 8, stride: d.whole(tagSamplesPerPixel, 1)}
	r.blockWidth, r.blockHeight = d.whole(tagTileWidth, 0), d.whole(tagTileHeight, 0)
	if !d.has(tagTileOffsets) {
		l.offsets, l.sizes = tagStripOffsets, tagStripBytes
		r.blockWidth, r.blockHeight = r.width, min(d.whole(tagRowsPerStrip, r.height), r.height)
	}
	if d.whole(tagPlanar, 1) == 2 { // the first band has the first blocks to itself
		l.stride = 1
	}
	if err := l.check(d, r); err != nil {
		return nil, err
	}
	l.rowBytes = r.blockWidth * l.stride * l.size
	keys := readGeoKeys(d)
	l.readUnits(d, keys)
	r.open = func() (blockReader, error) { return openBlocks(s, l) }
	if err := r.georeference(d, keys); d.err == nil {
		return r, err
	}
	return nil, d.err
}

func (l *layout) check(d *directory, r *raster) error {
	const rgb, palette = 2, 3
	unfit := func(cause, remedy string) error { return &Error{File: r.name, Cause: cause, Remedy: remedy} }
	bits, colours := d.whole(tagBitsPerSample, 1), d.whole(tagPhotometric, 1)
	knownType := (bits == 8 || bits == 16) && l.format < floating || (bits == 32 || bits == 64) && l.format <= floating
	switch {
	case d.err != nil:
		return d.err
	case min(r.width, r.height, r.blockWidth, r.blockHeight, l.stride) < 1 ||
		float64(r.blockWidth)*float64(l.stride)*float64(l.size) > maxRowBytes ||
		math.Ceil(float64(r.width)/float64(r.blockWidth))*math.Ceil(float64(r.height)/float64(r.blockHeight)) >
			float64(min(d.fields[l.offsets].count, math.MaxInt32)):
		return errors.New("its size makes no sense")
	case colours == rgb || colours == palette:
		return unfit("it is a picture in colour, and holds no heights",
			"give the elevation model that it was drawn from")
	case !knownType:
		return unfit(fmt.Sprintf("its samples have %d bits and format %d, which turnus cannot read", bits, l.format),
			"convert it with gdal_translate -ot Float32")
	case decoders[l.compression] == nil || l.predictor > floatingPredictor:
		return unfit(fmt.Sprintf("its compression has the number %d, which turnus cannot read", l.compression),
			"convert it with gdal_translate -co COMPRESS=DEFLATE")
	}
	return nil
}

var gdalItem = regexp.MustCompile(`sample="0" role="(scale|offset|unittype)"[^>]*>([^<]*)<`)

// readUnits takes the mark of a void, and what turns a sample into metres, from GDAL's tags and the GeoTIFF keys.
func (l *layout) readUnits(d *directory, keys geoKeys) {
	var err error
	if l.noData, err = strconv.ParseFloat(d.text(tagGDALNoData), 64); err != nil {
		l.noData = math.NaN()
	}
	l.scale = 1
	if keys[keyVerticalSystem] != 0 && d.has(tagTiepoint) && d.has(tagPixelScale) { // then these have a third axis
		l.scale = cmp.Or(d.number(tagPixelScale, 2), 1)
		l.offset = d.number(tagTiepoint, 5) - l.scale*d.number(tagTiepoint, 2)
	}
	metres := linearUnits[int(keys[keyVerticalUnits])]
	if verticalSystemsInFeet[int(keys[keyVerticalSystem])] {
		metres = geo.MetresPerFoot
	}
	for _, item := range gdalItem.FindAllStringSubmatch(d.text(tagGDALMetadata), -1) {
		value, err := strconv.ParseFloat(item[2], 64)
		switch unit := strings.ToLower(item[2]); {
		case item[1] == "scale" && err == nil:
			l.scale = value
		case item[1] == "offset" && err == nil:
			l.offset = value
		case strings.Contains(unit, "ft") || strings.Contains(unit, "foot") || strings.Contains(unit, "feet"):
			metres = geo.MetresPerFoot
		}
	}
	if metres > 0 {
		l.scale, l.offset = l.scale*metres, l.offset*metres
	}
}
