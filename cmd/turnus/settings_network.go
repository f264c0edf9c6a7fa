package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/network"
)

var networkGroup = group{"Deadheads and hills", []setting{
	{"roads", "SOURCE", `"city.osm.pbf"`, "an OpenStreetMap file, shapes or straight (default: shapes, if any)",
		path(func(c *config) *string { return &c.Network.Roads }, network.Shapes, network.Straight)},
	{"elevation", "FILE", `"heights.tif"`, "GeoTIFF or SRTM heights, or a folder of them; may be repeated",
		binding{many: true, path: true, set: addElevation, reset: func(c *config) { c.Network.Elevation = "" }}},
	{"detour", "FACTOR", "1.3", orDefault("straight estimate: road length over direct distance", network.DefaultDetour),
		into(values.Number(ranges.Detour), func(c *config) *float64 { return &c.Network.Detour })},
	{"deadhead-speed", "KMH", "25",
		orDefault("speed along shapes and of the straight estimate; feed for that of its buses", network.DefaultSpeed),
		binding{set: setDeadheadSpeed, choices: []string{speedOfFeed}}},
	{"same-place", "METRES", "200", orDefault("stops this near each other need no deadhead", geo.SamePlaceMetres),
		into(values.Pointer(values.Number(ranges.SamePlace)),
			func(c *config) **float64 { return &c.Network.SamePlace })},
	{"bus-length", "METRES", "12", orDefault("held against the map's length limits", network.DefaultBusLength),
		into(values.Number(ranges.BusLength), func(c *config) *float64 { return &c.Network.BusLength })},
	{"bus-width", "METRES", "2.55", orDefault("held against the map's width limits", network.DefaultBusWidth),
		into(values.Number(ranges.BusWidth), func(c *config) *float64 { return &c.Network.BusWidth })},
	{"bus-height", "METRES", "3.4", orDefault("held against the map's height limits", network.DefaultBusHeight),
		into(values.Number(ranges.BusHeight), func(c *config) *float64 { return &c.Network.BusHeight })},
	{"bus-weight", "TONNES", "19", orDefault("held against the map's weight limits", network.DefaultBusWeight),
		into(values.Number(ranges.BusWeight), func(c *config) *float64 { return &c.Network.BusWeight })},
	{"bus-axle-load", "TONNES", "11.5", "held against the map's axle limits (default: 60% of the weight, up to 11.5)",
		into(values.Number(ranges.BusAxleLoad), func(c *config) *float64 { return &c.Network.BusAxleLoad })},
}}

// addElevation takes a file, or several with commas between if no one file has that name.
func addElevation(c *config, text string) error {
	if _, err := os.Stat(text); err != nil {
		text = strings.Join(values.List(text), "\n")
	}
	c.Network.Elevation = strings.TrimSpace(c.Network.Elevation + "\n" + text)
	return nil
}

const speedOfFeed = "feed"

func setDeadheadSpeed(c *config, text string) (err error) {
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
