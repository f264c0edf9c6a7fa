package dem

import (
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
)

// An SRTM file covers one degree, and only its name says which: that of its south-west corner. It holds
// big-endian 16-bit metres, row by row from the north, with samples on all four edges.
var srtmName = regexp.MustCompile(`([NS])(\d\d)([EW])(\d\d\d)`)

func openSRTM(s source) (*raster, error) {
	m := srtmName.FindStringSubmatch(strings.ToUpper(filepath.Base(s.name)))
	if m == nil {
		return nil, &Error{File: s.name, NoCRS: true, Cause: "its name does not say where it lies",
			Remedy: "give it the name that it came with, such as N43E007.hgt"}
	}
	degrees := func(digits string, negative bool) float64 {
		n, _ := strconv.Atoi(digits)
		if negative {
			n = -n
		}
		return float64(n)
	}
	south, west := degrees(m[2], m[1] == "S"), degrees(m[4], m[3] == "W")
	if s.size < 0 {
		c, err := s.open()
		if err != nil {
			return nil, err
		}
		s.size = c.Size()
		c.Close()
	}
	width, height := int(math.Sqrt(float64(s.size/2))), int(math.Sqrt(float64(s.size/2)))
	if s.size == 2*1801*3601 { // one-second tiles north of 50 degrees may have half as many columns
		width, height = 1801, 3601
	}
	if width < 2 || s.size != 2*int64(width)*int64(height) {
		return nil, fmt.Errorf("%d bytes are no square of heights, so it may be cut short", s.size)
	}
	return &raster{name: s.name, width: width, height: height, blockWidth: width, blockHeight: height,
		pixelMetres: geo.MetresPerDegree / float64(height-1),
		locate: func(p model.Point) (x, y float64) {
			return (p.Lon-west)*float64(width-1) + 0.5, (south+1-p.Lat)*float64(height-1) + 0.5
		},
		open: func() (blockReader, error) {
			c, err := s.open()
			return &srtmReader{c, make([]byte, 2*width)}, err
		}}, nil
}

type srtmReader struct {
	content
	bytes []byte
}

func (r *srtmReader) row(_, row int) (func(int) float64, error) {
	_, err := r.ReadAt(r.bytes, int64(row)*int64(len(r.bytes)))
	return func(column int) float64 { return float64(int16(binary.BigEndian.Uint16(r.bytes[2*column:]))) }, err
}
