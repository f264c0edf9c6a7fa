package dem

import "github.com/wroge/wgs84"

// likeWGS84 are the EPSG codes of geographic systems that need no shift.
var likeWGS84 = map[int]bool{
	4326: true, 4979: true, // WGS 84
	4258: true, 4937: true, 4171: true, 4619: true, 4669: true, 6706: true, // Europe
	4269: true, 4152: true, 4617: true, 6318: true, 6365: true, 4674: true, // the Americas
	4283: true, 7844: true, 4167: true, 4612: true, 6668: true, 4490: true, // Oceania and Asia
}

var shiftedDatums = map[int]func() wgs84.Datum{4277: wgs84.OSGB36, 4312: wgs84.MGI, 4314: wgs84.DHDN2001}

// utmSeries is a run of EPSG codes for neighbouring UTM zones, on a datum like WGS 84.
type utmSeries struct {
	firstCode, firstZone, lastZone int
	south                          bool
}

var utmSystems = []utmSeries{
	{3040, 28, 37, false},                       // ETRS89, northing first
	{26901, 1, 23, false}, {6330, 1, 19, false}, // NAD83 and NAD83(2011)
	{3154, 7, 10, false}, {2955, 11, 13, false}, // NAD83(CSRS)
	{3158, 14, 16, false}, {2958, 17, 21, false}, // likewise
	{28348, 48, 58, true}, {7846, 46, 59, true}, // GDA94 and GDA2020
	{31965, 11, 22, false}, {31977, 17, 25, true}, // SIRGAS 2000
	{6707, 32, 34, false}, {7791, 32, 34, false}, // RDN2008, Italy
}

// nationalSystems are those in which surveys often come, beyond what the library has.
func nationalSystems() map[int]wgs84.ProjectedReferenceSystem {
	d := wgs84.WGS84()
	return map[int]wgs84.ProjectedReferenceSystem{
		2157: d.TransverseMercator(-8, 53.5, 0.99982, 600_000, 750_000),        // Ireland
		2180: d.TransverseMercator(19, 0, 0.9993, 500_000, -5_300_000),         // Poland
		2193: d.TransverseMercator(173, 0, 0.9996, 1_600_000, 10_000_000),      // New Zealand
		3006: d.TransverseMercator(15, 0, 0.9996, 500_000, 0),                  // Sweden
		3059: d.TransverseMercator(24, 0, 0.9996, 500_000, -6_000_000),         // Latvia
		3067: d.TransverseMercator(27, 0, 0.9996, 500_000, 0),                  // Finland
		3346: d.TransverseMercator(24, 0, 0.9998, 500_000, 0),                  // Lithuania
		3763: d.TransverseMercator(-8.13310833333, 39.6682583333, 1, 0, 0),     // Portugal
		3765: d.TransverseMercator(16.5, 0, 0.9999, 500_000, 0),                // Croatia
		3794: d.TransverseMercator(15, 0, 0.9999, 500_000, -5_000_000),         // Slovenia
		3034: d.LambertConformalConic2SP(10, 52, 35, 65, 4_000_000, 2_800_000), // Europe
		3978: d.LambertConformalConic2SP(-95, 49, 49, 77, 0, 0),                // Canada
		3979: d.LambertConformalConic2SP(-95, 49, 49, 77, 0, 0),
		5070: d.AlbersEqualAreaConic(-96, 23, 29.5, 45.5, 0, 0), // the United States
		6350: d.AlbersEqualAreaConic(-96, 23, 29.5, 45.5, 0, 0),
	}
}

// projectedSystem is the one with an EPSG code, or nil. All of them are in metres.
func projectedSystem(code int) wgs84.CoordinateReferenceSystem {
	for _, s := range utmSystems {
		if zone := s.firstZone + code - s.firstCode; zone >= s.firstZone && zone <= s.lastZone {
			return wgs84.UTM(float64(zone), !s.south)
		}
	}
	if system, ok := nationalSystems()[code]; ok {
		return system
	}
	if system, ok := wgs84.EPSG().Code(code).(wgs84.ProjectedReferenceSystem); ok {
		return system
	}
	return nil
}
