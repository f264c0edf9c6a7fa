package model

// Timetable is the bus service of a feed on the days that are to be planned.
type Timetable struct {
	Agency   string // the agencies' names, for titles
	Timezone string // of the agencies, such as "Europe/Bratislava"; may be empty
	Encoding string // the code page of the feed's text that is not UTF-8; empty if there is none
	Stops    []Stop // every stop and station that has a position, served or not
	Routes   []Route
	Patterns []Pattern
	Days     []Day
	LeftOut  []LeftOut
	// BlockPrefix, followed by any number, gives a block_id that the feed does not use.
	BlockPrefix string
}

// Stop is a platform or a station.
type Stop struct {
	ID, Name string
	Parent   string // the station it belongs to, if any
	Point    Point
}

// Route is a GTFS route: the trips that passengers know by one name.
type Route struct {
	ID, ShortName, LongName string
	Type                    int    // the GTFS route_type
	Color                   string // RRGGBB, or empty
	Agency, AgencyName      string // its operator
}

// Pattern is a sequence of stops, with its polyline, that trips have in common.
type Pattern struct {
	Stops  []int   // indices into Timetable.Stops, in calling order
	Line   []Point // the polyline from the first stop to the last
	Shaped bool    // Line follows the streets; otherwise it joins the stops directly
	Length Metres
	Source LengthSource
	Hills  Hills
}

// LengthSource says how a pattern's length was found.
type LengthSource string

// The sources of a length, best first.
const (
	LengthStated   LengthSource = "stated"
	LengthShape    LengthSource = "shape"
	LengthRoads    LengthSource = "roads"
	LengthStraight LengthSource = "straight"
)

// Day is one kind of service day: a set of trips, and the dates on which exactly those run.
type Day struct {
	Date  Date   // the date that stands for the others
	Dates []Date // every date asked for that is of this kind, in order
	Trips []Trip
	Links []Link
}

// Trip is one run of a bus in service.
type Trip struct {
	ID         string // unique in its day; a run made from frequencies.txt has an id of its own
	Route      string
	From, To   string // ids of the first and last stop
	Start, End Seconds
	Length     Metres
	Hills      Hills
	// Energy replaces that for the length and the hills when HasEnergy is set.
	Energy    WattHours
	HasEnergy bool
	Overruns  *Overruns // nil for a trip that runs to time
	// Dwell is how long the feed keeps the bus at the last stop after End. It is a least layover.
	Dwell Seconds
	// NextDay marks a trip of the following service day that is planned with this one, because it
	// is linked to one of its trips. Its times are counted from the start of this day.
	NextDay bool

	Pattern  int    // index into the patterns, where there are any
	Template string // the feed's trip_id, on a run made from frequencies.txt
	Service  string // the feed's service_id
	Block    string // the feed's own block_id, unchecked
	Headsign string
}

// Link forces trip To to be the next trip of the bus that runs trip From, with no need
// for a layover and whatever their routes. It binds if the deadhead is in time. One that is
// only estimated takes the time that there is, unless no bus could be that fast.
type Link struct {
	From, To string
	Seated   bool `json:",omitempty"` // riders stay on board, so the bus makes no detour
}

// LeftOut is a bus trip of the feed that could not be read well enough to plan.
type LeftOut struct {
	Trip   string
	Route  string
	Code   Code
	Reason string
}
