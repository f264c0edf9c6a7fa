package settings

import (
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/codepage"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/model"
)

func noDates(c *Config) {
	c.Service.Date, c.Service.From, c.Service.To, c.Service.AllDays = 0, 0, 0, false
}
func noDate(c *Config) { c.Service.Date = 0 }

var FeedGroup = Group{"Feed", []Setting{
	{"feed", "PATH", `"gtfs.zip"`, "GTFS feed: a zip or a folder",
		path(func(c *Config) *string { return &c.Feed })},
	{"date", "DATE", `"2027-03-10"`, "service day, as YYYY-MM-DD (default: the busiest ordinary weekday)",
		into(ingest.ParseDate, func(c *Config) *model.Date { return &c.Service.Date }).displacing(noDates)},
	{"all-days", "", "true", "plan every kind of day in the feed's calendar",
		into(values.Switch, func(c *Config) *bool { return &c.Service.AllDays }).displacing(noDates)},
	{"from", "DATE", `"2027-03-01"`, "plan every kind of day from this date on",
		into(ingest.ParseDate, func(c *Config) *model.Date { return &c.Service.From }).displacing(noDate)},
	{"to", "DATE", `"2027-03-31"`, "plan every kind of day up to and including this date",
		into(ingest.ParseDate, func(c *Config) *model.Date { return &c.Service.To }).displacing(noDate)},
	{"routes", "LIST", `["1", "4"]`, "plan only these routes, by id or short name",
		list(func(c *Config, route string) error {
			c.Service.Routes = append(c.Service.Routes, route)
			return nil
		}, func(c *Config) { c.Service.Routes = nil })},
	{"agency", "LIST", `["City Transit"]`, "plan only these operators, by agency id or name",
		binding{Many: true, set: addAgencies, reset: func(c *Config) { c.Service.Agencies = nil }}},
	{"route-types", "LIST", `["bus", "800"]`, "plan only these route types: numbers, ranges, bus, trolleybus or coach",
		list(func(c *Config, routeType string) error {
			c.Service.RouteTypes = append(c.Service.RouteTypes, routeType)
			return nil
		}, func(c *Config) { c.Service.RouteTypes = nil })},
	{"leave-out", "LIST", `["garage-runs"]`, "do not plan these trips: on-demand, garage-runs or duplicates",
		list(func(c *Config, text string) error {
			kind, err := values.OneOf[string](ranges.TripKinds)(text)
			c.Service.LeaveOut = append(c.Service.LeaveOut, kind)
			return err
		}, func(c *Config) { c.Service.LeaveOut = nil })},
	{"distance-unit", "UNIT", `"km"`, "unit of shape_dist_traveled: m, km, mi or ft (default: inferred)",
		choice(ranges.DistanceUnits, func(c *Config) *string { return &c.Service.DistanceUnit })},
	{"encoding", "NAME", `"windows-1251"`, "code page of a feed or table that is not UTF-8 (default: guessed)",
		into(encodingName, func(c *Config) *string { return &c.Service.Encoding })},
}}

// addAgencies leaves a list whole for the feed's reader to split, since a name may hold a comma.
func addAgencies(c *Config, text string) error {
	if text != "" {
		c.Service.Agencies = append(c.Service.Agencies, text)
	}
	return nil
}

// encodingName gives one name for all the ways to name a code page.
func encodingName(text string) (string, error) {
	page, ok := codepage.Named(text)
	switch {
	case !ok:
		return "", codepage.Unknown(text)
	case page == nil:
		return "", nil
	}
	return page.Name, nil
}
