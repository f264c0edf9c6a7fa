package dem

import (
	"cmp"
	"fmt"
	"math"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
	"github.com/wroge/wgs84"
)

// The keys of GeoTIFF 1.1 that matter.
const (
	keyModelType      = 1024
	keyRasterType     = 1025
	keyGeographic     = 2048
	keyDatum          = 2050
	keyProjected      = 3072
	keyProjection     = 3074
	keyMethod         = 3075
	keyLinearUnits    = 3076
	keyParallel1      = 3078
	keyParallel2      = 3079
	keyOriginLon      = 3080
	keyOriginLat      = 3081
	keyEasting        = 3082
	keyNorthing       = 3083
	keyFalseOriginLon = 3084
	keyFalseOriginLat = 3085
	keyFalseEasting   = 3086
	keyFalseNorthing  = 3087
	keyCentreLon      = 3088
	keyCentreLat      = 3089
	keyScale          = 3092
	keyVerticalSystem = 4096
	keyVerticalUnits  = 4099
	keySemiMajorAxis  = 2057
)

// Values of those keys.
const geographicModel, pixelIsPoint, userDefined = 2, 2, 32767

// linearUnits are in metres, by EPSG code: the metre, the foot and the US survey foot.
var linearUnits = map[int]float64{9001: 1, 9002: geo.MetresPerFoot, 9003: 1200.0 / 3937}

// verticalSystemsInFeet are NAVD88 and NGVD29 in those two feet.
var verticalSystemsInFeet = map[int]bool{5702: true, 6360: true, 8228: true}

// geoKeys holds the keys that are one number.
type geoKeys map[int]float64

func readGeoKeys(d *directory) geoKeys {
	keys := geoKeys{}
	for at := int64(4); at+3 < min(d.fields[tagGeoKeys].count, math.MaxUint16) && d.err == nil; at += 4 {
		key, value := int(d.number(tagGeoKeys, at)), d.number(tagGeoKeys, at+3)
		switch d.number(tagGeoKeys, at+1) {
		case 0:
			keys[key] = value
		case tagGeoDoubles:
			keys[key] = d.number(tagGeoDoubles, int64(value))
		}
	}
	return keys
}

// georeference sets where a raster lies.
func (r *raster) georeference(d *directory, keys geoKeys) error {
	// x = a·column + b·row + c and y = d·column + e·row + f, at the corner of a pixel.
	var a, b, c, dd, e, f float64
	switch {
	case d.has(tagTransformation):
		m := func(k int64) float64 { return d.number(tagTransformation, k) }
		a, b, c, dd, e, f = m(0), m(1), m(3), m(4), m(5), m(7)
	case d.has(tagPixelScale) && d.has(tagTiepoint):
		a, e = d.number(tagPixelScale, 0), -d.number(tagPixelScale, 1)
		c, f = d.number(tagTiepoint, 3)-a*d.number(tagTiepoint, 0), d.number(tagTiepoint, 4)-e*d.number(tagTiepoint, 1)
	}
	determinant := a*e - b*dd
	if determinant == 0 || keys[keyGeographic]+keys[keyProjected]+keys[keyMethod] == 0 {
		return &Error{File: r.name, NoCRS: true,
			Cause:  "it states no coordinate system, so there is no telling where its heights lie",
			Remedy: "find out which it has, and write that into it with gdal_translate -a_srs EPSG:CODE"}
	}
	if keys[keyRasterType] == pixelIsPoint {
		c, f = c-(a+b)/2, f-(dd+e)/2
	}
	project, unitMetres, err := keys.system()
	if err != nil {
		return &Error{File: r.name, Cause: err.Error(), Remedy: "convert it with gdalwarp -r bilinear -t_srs EPSG:4326"}
	}
	r.pixelMetres = math.Sqrt(math.Abs(determinant)) * unitMetres
	r.locate = func(p model.Point) (column, row float64) {
		x, y := project(p)
		if unitMetres == geo.MetresPerDegree && x < c-1 { // its longitudes go on past 180
			x += 360
		}
		return (e*(x-c) - b*(y-f)) / determinant, (a*(y-f) - dd*(x-c)) / determinant
	}
	return nil
}

// system gives the way from WGS 84 to a file's coordinates, and the size of their unit.
func (keys geoKeys) system() (project func(model.Point) (x, y float64), unitMetres float64, err error) {
	datum, known := keys.datum()
	var system wgs84.CoordinateReferenceSystem = datum.LonLat()
	code, unit, unitMetres := int(keys[keyProjected]), 1.0, geo.MetresPerDegree
	switch {
	case code != 0 && code != userDefined:
		if system, unitMetres = projectedSystem(code), 1; system == nil {
			return nil, 0, fmt.Errorf("its coordinate system is EPSG:%d, which turnus does not know", code)
		}
	case !known:
		return nil, 0, fmt.Errorf("its datum is that of EPSG:%.0f, which turnus does not know", keys[keyGeographic])
	case keys[keyModelType] == geographicModel || code == 0 && keys[keyMethod] == 0:
		if datum.Transformation == nil {
			return func(p model.Point) (x, y float64) { return p.Lon, p.Lat }, unitMetres, nil
		}
	default:
		unit = linearUnits[int(cmp.Or(keys[keyLinearUnits], 9001))]
		if system, unitMetres = keys.projection(datum, unit), unit; system == nil || unit == 0 {
			return nil, 0, fmt.Errorf(
				"it has a projection or a unit of its own (method %.0f), which turnus does not know",
				keys[keyMethod])
		}
	}
	transform := wgs84.LonLat().To(system)
	return func(p model.Point) (x, y float64) {
		x, y, _ = transform(p.Lon, p.Lat, 0)
		return x / unit, y / unit
	}, unitMetres, nil
}

func (keys geoKeys) datum() (datum wgs84.Datum, known bool) {
	code := int(keys[keyGeographic])
	if shifted, ok := shiftedDatums[code]; ok {
		return shifted(), true
	}
	// All systems on the ellipsoids of WGS 84 and GRS 80 in use today agree to about two metres.
	const fromDatumToSystem = 2000
	return wgs84.WGS84(), likeWGS84[code] || likeWGS84[int(keys[keyDatum])-fromDatumToSystem] ||
		keys[keySemiMajorAxis] == wgs84.A
}

// projection is the one that a file spells out, or nil. Its false easting and northing are in its own unit.
func (keys geoKeys) projection(datum wgs84.Datum, unit float64) wgs84.CoordinateReferenceSystem {
	lon := cmp.Or(keys[keyFalseOriginLon], keys[keyOriginLon], keys[keyCentreLon])
	lat := cmp.Or(keys[keyFalseOriginLat], keys[keyOriginLat], keys[keyCentreLat])
	east := unit * cmp.Or(keys[keyFalseEasting], keys[keyEasting])
	north := unit * cmp.Or(keys[keyFalseNorthing], keys[keyNorthing])
	const utmNorth, utmSouth = 16000, 16100
	switch zone := int(keys[keyProjection]); {
	case zone > utmNorth && zone <= utmNorth+60:
		return wgs84.UTM(float64(zone-utmNorth), true)
	case zone > utmSouth && zone <= utmSouth+60:
		return wgs84.UTM(float64(zone-utmSouth), false)
	}
	const transverseMercator, lambertConic, lambertAzimuthal, albers = 1, 8, 10, 11
	switch keys[keyMethod] {
	case transverseMercator:
		return datum.TransverseMercator(lon, lat, cmp.Or(keys[keyScale], 1), east, north)
	case lambertConic:
		return datum.LambertConformalConic2SP(lon, lat, keys[keyParallel1], keys[keyParallel2], east, north)
	case lambertAzimuthal:
		return datum.LambertAzimuthalEqualArea(lon, lat, east, north)
	case albers:
		return datum.AlbersEqualAreaConic(lon, lat, keys[keyParallel1], keys[keyParallel2], east, north)
	}
	return nil
}
