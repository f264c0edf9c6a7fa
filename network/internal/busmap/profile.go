package busmap

import (
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/network/internal/graph"
	"github.com/turnus-planner/turnus/network/internal/osm"
)

// Bus is what the rules on a road are held against.
type Bus struct {
	Length, Width, Height float64 // metres
	Weight, AxleLoad      float64 // tonnes
	FirstYear, LastYear   int     // of the dates on which it runs; 0 if they are not known
}

// A class describes one value of highway=*. Its speeds, in km/h, are averages that allow for
// signals and traffic: assumptions, not measurements.
type class struct {
	usual float64 // without a speed limit on the map
	top   float64 // however high the limit
	// snapPenalty is added to a place's distance from the road, in metres: a stop beside a
	// motorway is more likely on the street a little further off.
	snapPenalty float32
	rank        graph.Rank
}

var classes = map[string]class{
	"motorway": {80, 85, 80, graph.Main}, "motorway_link": {45, 55, 40, graph.Main},
	"trunk": {60, 75, 5, graph.Main}, "trunk_link": {40, 50, 5, graph.Main},
	"primary": {45, 65, 0, graph.Main}, "primary_link": {35, 40, 0, graph.Main},
	"secondary": {40, 60, 0, graph.Main}, "secondary_link": {30, 40, 0, graph.Main},
	"tertiary": {35, 55, 0, graph.Main}, "tertiary_link": {30, 35, 0, graph.Main},
	"unclassified": {28, 45, 0, graph.Street}, "road": {22, 30, 0, graph.Street},
	"residential": {22, 25, 0, graph.Street}, "living_street": {8, 12, 5, graph.Street},
	"service": {12, 15, 10, graph.Yard}, "busway": {35, 60, 0, graph.Street},
}

// busOnlyClasses are the classes that a bus may use only where the tags let buses in.
var busOnlyClasses = map[string]class{
	"pedestrian": {10, 15, 0, graph.Yard}, "track": {12, 15, 0, graph.Yard},
	"bus_guideway": {35, 60, 0, graph.Street},
	"cycleway":     {15, 25, 0, graph.Yard}, "footway": {8, 10, 0, graph.Yard}, "path": {8, 10, 0, graph.Yard},
}

// roughKmh is the highest speed on a surface, or at a smoothness, that slows a bus down.
var roughKmh = map[string]float64{
	"compacted": 45, "fine_gravel": 45, "gravel": 35, "unpaved": 35, "pebblestone": 30, "sett": 30,
	"cobblestone": 25, "unhewn_cobblestone": 20, "dirt": 25, "earth": 25, "ground": 25,
	"grass": 10, "sand": 10, "mud": 10, "bad": 30, "very_bad": 15,
}

const (
	fractionOfLimit = 0.8 // a bus averages this much of the speed limit
	minKmh          = 3   // however low the limit
	tunnelPenalty   = 25  // metres: a stop above a tunnel is not in it
)

var directions = [2]string{":forward", ":backward"}

// way gives the speeds at which the bus drives a way, or false if it may not.
func (b Bus) way(tags osm.Tags) (graph.Way, bool) {
	highway := tags.First("highway")
	c, forAll := classes[highway]
	if !forAll {
		c = busOnlyClasses[highway]
	}
	if c.usual == 0 || unfit(tags) {
		return graph.Way{}, false
	}
	w := graph.Way{SnapPenalty: c.snapPenalty, Rank: c.rank}
	w.Enclosed = strings.HasPrefix(highway, "motorway") || has(tags, "motorroad", "tunnel", "bridge")
	w.OffGround = has(tags, "tunnel", "bridge", "covered")
	if has(tags, "tunnel") {
		w.SnapPenalty += tunnelPenalty
	}
	for i, direction := range directions {
		p := passage{Bus: b, tags: tags, direction: direction}
		access := p.judge(passage.onWay)
		if access != graph.Closed && (forAll || p.forBuses() || p.namesBuses() != graph.Closed) {
			w.Speed[i], w.Access[i] = p.speed(c), access
		}
	}
	return w, w.Speed != [2]float64{}
}

// has tells whether one of these keys has a value other than no.
func has(tags osm.Tags, keys ...string) bool {
	return slices.ContainsFunc(tags, func(t osm.Tag) bool { return t.Value != "no" && slices.Contains(keys, t.Key) })
}

// unfit tells whether a way is in no state to carry a bus all year, whoever may use it.
func unfit(tags osm.Tags) bool {
	for _, t := range tags {
		var bad bool
		switch t.Key {
		case "area", "impassable", "disused", "abandoned", "4wd_only", "ice_road", "winter_road":
			bad = t.Value == "yes"
		case "status", "smoothness":
			bad = t.Value == "impassable" || strings.HasSuffix(t.Value, "horrible")
		case "seasonal":
			bad = t.Value != "no"
		case "construction":
			bad = t.Value != "no" && t.Value != "minor" && t.Value != "widening"
		}
		if bad {
			return true
		}
	}
	return false
}

func (p passage) speed(c class) float64 {
	kmh := c.top
	for _, value := range p.values("maxspeed:bus", "maxspeed:psv", "maxspeed") {
		if limit, ok := measure(value, speedUnits); ok {
			kmh = min(kmh, max(limit*fractionOfLimit, minKmh))
		} else if value == "walk" {
			kmh = min(kmh, 2*minKmh)
		} else {
			kmh = min(kmh, c.usual)
		}
	}
	for _, key := range []string{"surface", "smoothness"} {
		if most, ok := roughKmh[p.tags.First(key)]; ok {
			kmh = min(kmh, most)
		}
	}
	return kmh
}

// passable lists the barriers that let a bus through unless their tags say otherwise.
var passable = []string{
	"no", "gate", "lift_gate", "swing_gate", "sliding_gate", "toll_booth", "border_control", "checkpoint",
	"cattle_grid", "entrance", "sally_port", "arch", "kerb", "bus_trap", "sump_buster", "height_restrictor",
}

// node says who may pass a node, in the direction that is the more restricted.
func (b Bus) node(tags osm.Tags) (access graph.Access) {
	matters := func(t osm.Tag) bool { return t.Key == "barrier" || strings.HasPrefix(t.Key, "max") }
	if !slices.ContainsFunc(tags, matters) {
		return graph.Public
	}
	for _, direction := range directions {
		access = max(access, passage{Bus: b, tags: tags, direction: direction}.judge(passage.atNode))
	}
	return access
}

func (p passage) atNode() graph.Access {
	barrier := p.tags.First("barrier")
	clearanceUnknown := barrier == "height_restrictor" && p.tags.First("maxheight", "maxheight:physical") == ""
	switch {
	case !p.fits(), clearanceUnknown && p.namesBuses() == graph.Closed:
		return graph.Closed
	case barrier == "": // bus=no on another node marks, say, a tram stop
		return graph.Public
	case barrier == "bus_trap" || barrier == "sump_buster": // built to stop the other motor vehicles
		return p.access(graph.Public, busModes)
	case !slices.Contains(passable, barrier) && p.tags.First("bollard") != "rising":
		return p.access(graph.Closed, allModes)
	case p.tags.First("locked") == "yes":
		return p.access(graph.Private, allModes)
	}
	return p.access(graph.Public, allModes)
}

// restrictionKind is the kind of turn restriction that a relation puts on buses at any time, such as
// "no_left_turn", or "".
func (b Bus) restrictionKind(tags osm.Tags) string {
	if !strings.HasPrefix(tags.First("type"), "restriction") {
		return ""
	}
	for mode := range strings.FieldsFuncSeq(tags.First("except"), isSeparator) {
		if slices.Contains(busModes, normal(mode)) {
			return ""
		}
	}
	keys := []string{"restriction:bus", "restriction:psv", "restriction:motor_vehicle", "restriction:vehicle"}
	if slices.Contains(keys, tags.First("type")) || tags.First("type") == "restriction" {
		keys = append(keys, "restriction")
	}
	for _, kind := range (passage{Bus: b, tags: tags, direction: directions[0]}).values(keys...) {
		if !strings.HasSuffix(kind, "_on_red") && (strings.HasPrefix(kind, "no_") || strings.HasPrefix(kind, "only_")) {
			return kind
		}
	}
	return ""
}
