package settings

import (
	"fmt"
	"os"
	"strings"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/network"
)

var NetworkGroup = Group{"Deadheads and hills", []Setting{
	{"roads", "SOURCE", `"city.osm.pbf"`, "an OpenStreetMap file, shapes or straight (default: shapes, if any)",
		path(func(c *Config) *string { return &c.Network.Roads }, network.Shapes, network.Straight)},
	{"elevation", "FILE", `"heights.tif"`, "GeoTIFF or SRTM heights, or a folder of them; may be repeated",
		binding{Many: true, Path: true, set: addElevation, reset: func(c *Config) { c.Network.Elevation = "" }}},
	{"detour", "FACTOR", "1.3", orDefault("straight estimate: road length over direct distance", network.DefaultDetour),
		ranged(number(ranges.Detour), func(c *Config) *float64 { return &c.Network.Detour })},
	{"deadhead-speed", "KMH", "25",
		orDefault("speed along shapes and of the straight estimate; feed for that of its buses", network.DefaultSpeed),
		binding{set: setDeadheadSpeed, Choices: []string{speedOfFeed}}},
	{"same-place", "METRES", "200", orDefault("stops this near each other need no deadhead", geo.SamePlaceMetres),
		optional(number(ranges.SamePlace), func(c *Config) **float64 { return &c.Network.SamePlace })},
	{"bus-length", "METRES", "12", orDefault("held against the map's length limits", network.DefaultBusLength),
		ranged(number(ranges.BusLength), func(c *Config) *float64 { return &c.Network.BusLength })},
	{"bus-width", "METRES", "2.55", orDefault("held against the map's width limits", network.DefaultBusWidth),
		ranged(number(ranges.BusWidth), func(c *Config) *float64 { return &c.Network.BusWidth })},
	{"bus-height", "METRES", "3.4", orDefault("held against the map's height limits", network.DefaultBusHeight),
		ranged(number(ranges.BusHeight), func(c *Config) *float64 { return &c.Network.BusHeight })},
	{"bus-weight", "TONNES", "19", orDefault("held against the map's weight limits", network.DefaultBusWeight),
		ranged(number(ranges.BusWeight), func(c *Config) *float64 { return &c.Network.BusWeight })},
	{"bus-axle-load", "TONNES", "11.5", "held against the map's axle limits (default: 60% of the weight, up to 11.5)",
		ranged(number(ranges.BusAxleLoad), func(c *Config) *float64 { return &c.Network.BusAxleLoad })},
}}

// addElevation takes a file, or several with commas between if no one file has that name.
func addElevation(c *Config, text string) error {
	if _, err := os.Stat(text); err != nil {
		text = strings.Join(values.List(text), "\n")
	}
	c.Network.Elevation = strings.TrimSpace(c.Network.Elevation + "\n" + text)
	return nil
}

const speedOfFeed = "feed"

func setDeadheadSpeed(c *Config, text string) (err error) {
	c.Network.Speed, c.Network.SpeedFromFeed = 0, strings.EqualFold(text, speedOfFeed)
	if c.Network.SpeedFromFeed {
		return nil
	}
	c.Network.Speed, err = values.Number(ranges.DeadheadSpeed)(text)
	if err != nil && !strings.Contains(err.Error(), ";") {
		return fmt.Errorf("%w; give %v, or the word %s", err, ranges.DeadheadSpeed, speedOfFeed)
	}
	return err
}
