package dem

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// The TIFF container is read here because golang.org/x/image/tiff knows neither signed nor floating-point samples,
// nor BigTIFF, and decodes only whole images.

// The tags of TIFF 6.0, GeoTIFF and GDAL that matter.
const (
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagStripOffsets    = 273
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripBytes      = 279
	tagPlanar          = 284
	tagPredictor       = 317
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileBytes       = 325
	tagSampleFormat    = 339
	tagPixelScale      = 33550
	tagTiepoint        = 33922
	tagTransformation  = 34264
	tagGeoKeys         = 34735
	tagGeoDoubles      = 34736
	tagGDALMetadata    = 42112
	tagGDALNoData      = 42113
)

// field is a tag's values, which are read when they are asked for.
type field struct {
	kind          uint16
	count, offset int64
}

// The types of a field: ASCII, DOUBLE, and by their size in bytes the unsigned ones.
const kindText, kindDouble = 2, 12

var kindSizes = map[uint16]int64{1: 1, kindText: 1, 3: 2, 4: 4, kindDouble: 8, 16: 8}

// directory is the tags of a file's first image. The others are overviews and masks.
type directory struct {
	file   *io.SectionReader
	order  binary.ByteOrder
	fields map[uint16]field
	err    error // the first
}

var errNotTIFF = errors.New("it is not a TIFF file")

func readDirectory(file *io.SectionReader) (*directory, error) {
	d := &directory{file: file, order: binary.LittleEndian, fields: map[uint16]field{}}
	head := d.bytes(0, 16)
	if string(head[:2]) == "MM" {
		d.order = binary.BigEndian
	}
	// In BigTIFF, offsets and counts have eight bytes.
	word, countSize, at := int64(4), int64(2), int64(d.order.Uint32(head[4:]))
	switch version := d.order.Uint16(head[2:]); {
	case string(head[:2]) != "MM" && string(head[:2]) != "II" || version != 42 && version != 43:
		return nil, errNotTIFF
	case version == 43:
		word, countSize, at = 8, 8, int64(d.order.Uint64(head[8:]))
	}
	entrySize, entries := 4+2*word, min(d.unsigned(d.bytes(at, countSize)), math.MaxUint16)
	for k := int64(0); k < entries && d.err == nil; k++ {
		start := at + countSize + k*entrySize
		entry := d.bytes(start, entrySize)
		f := field{d.order.Uint16(entry[2:]), d.unsigned(entry[4 : 4+word]), start + 4 + word}
		if f.count*kindSizes[f.kind] > word {
			f.offset = d.unsigned(entry[4+word:])
		}
		if kindSizes[f.kind] > 0 && f.count > 0 {
			d.fields[d.order.Uint16(entry)] = f
		}
	}
	return d, d.err
}

// bytes gives zeros after an error.
func (d *directory) bytes(at, size int64) []byte {
	data := make([]byte, size)
	if n, _ := d.file.ReadAt(data, at); n < len(data) && d.err == nil {
		d.err = errors.New("it is cut short")
	}
	return data
}

func (d *directory) unsigned(data []byte) int64 {
	switch len(data) {
	case 1:
		return int64(data[0])
	case 2:
		return int64(d.order.Uint16(data))
	case 4:
		return int64(d.order.Uint32(data))
	}
	return int64(min(d.order.Uint64(data), 1<<56))
}

// number is one of a tag's values.
func (d *directory) number(tag uint16, k int64) float64 {
	f := d.fields[tag]
	if k >= f.count {
		if d.err == nil {
			d.err = fmt.Errorf("tag %d lacks a value", tag)
		}
		return 0
	}
	data := d.bytes(f.offset+k*kindSizes[f.kind], kindSizes[f.kind])
	if f.kind == kindDouble {
		return math.Float64frombits(d.order.Uint64(data))
	}
	return float64(d.unsigned(data))
}

func (d *directory) has(tag uint16) bool { return d.fields[tag].count > 0 }

// whole is a tag's first value, or a default.
func (d *directory) whole(tag uint16, otherwise int) int {
	if !d.has(tag) {
		return otherwise
	}
	return int(min(d.number(tag, 0), math.MaxInt32))
}

func (d *directory) text(tag uint16) string {
	const longest = 1 << 20
	f := d.fields[tag]
	return strings.Trim(string(d.bytes(f.offset, min(f.count, longest))), "\x00 ")
}
