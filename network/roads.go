package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/geo"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network/internal/busmap"
	"github.com/turnus-planner/turnus/network/internal/graph"
	"github.com/turnus-planner/turnus/network/internal/osm"
)

// marginDegrees, about 20 km, is how much of the map is kept around the bus network.
const marginDegrees = 0.18

// A stop's position does not tell its carriageway, so roads up to 15 m further off count too.
var onRoads = graph.Snapping{Radius: snapRadiusMetres, Tolerance: 15, Connected: true}

// routeOnMap routes the deadheads, and the patterns that have no shape, on the roads of a map.
// It gives what finds those roads again.
func (n *Network) routeOnMap(
	ctx context.Context, tt *model.Timetable, opts Options, notices *model.Notices,
) (*graph.Snapper, error) {
	name, places := filepath.Base(opts.Roads), n.Deadheads.Places()
	roads, err := readMap(ctx, opts.Roads, busOf(tt, opts), serviceArea(tt, places))
	if err != nil {
		return nil, mapRefusal(opts.Roads, err)
	}
	g := graph.New(roads)
	snapper := g.Snapper(onRoads)
	on := n.placeOn(g, snapper)
	if len(places) > 0 && !slices.ContainsFunc(on.locations, func(l graph.Location) bool { return l != nil }) {
		return nil, model.Refuse(model.Notice{
			Code: codes.MapElsewhere, File: name,
			Message: fmt.Sprintf("the map has no road for buses near any terminal or depot, such as %s at %.4f, %.4f",
				label(places[0]), places[0].Point.Lat, places[0].Point.Lon),
			Remedy: "use an extract that covers the bus network, or --roads shapes or --roads straight",
		})
	}
	if off := n.estimatedOff(on); off != nil {
		notices.Add(model.Notice{
			Code: codes.OffMap, Severity: model.Warning, File: name, Value: off[0].ID,
			Message: fmt.Sprintf("deadheads are straight-line estimates for places that have no road for buses "+
				"within %d m, on their side of any water: %s", snapRadiusMetres, listSome(off, label)),
			Remedy: "use a larger extract, or move the place to its entrance, or state its deadheads with --deadheads",
		})
	}
	n.separate(ctx, tt, on, opts, func(metres float64, found bool) bool { return !found || metres > turningLoop })
	n.route(ctx, on, model.SourceRoads, func(int, int, model.Deadhead) bool { return true })
	n.doubtUnrouted(on)
	n.routePatterns(ctx, g, snapper, tt, notices)
	return snapper, nil
}

// doubtUnrouted records the estimates between places that are on the map, but have no road between them.
func (n *Network) doubtUnrouted(on placed) {
	n.Paths.doubts = make([][]doubt, len(on.locations))
	for from, source := range on.locations {
		for to, target := range on.locations {
			if source == nil || target == nil || !n.isEstimate(from, to) {
				continue
			}
			d := doubt{to: to, cause: noRoad}
			if on.graph.HasFerry(source) && on.graph.HasFerry(target) {
				d.cause = onlyFerry
			}
			n.Paths.doubts[from] = append(n.Paths.doubts[from], d)
		}
	}
}

func busOf(tt *model.Timetable, opts Options) busmap.Bus {
	bus := busmap.Bus{
		Length: opts.BusLength, Width: opts.BusWidth, Height: opts.BusHeight,
		Weight: opts.BusWeight, AxleLoad: opts.BusAxleLoad,
	}
	for _, day := range tt.Days {
		for _, date := range day.Dates {
			year := date.Time().Year()
			bus.FirstYear, bus.LastYear = min(cmp.Or(bus.FirstYear, year), year), max(bus.LastYear, year)
		}
	}
	return bus
}

func readMap(ctx context.Context, path string, bus busmap.Bus, area busmap.Area) (*graph.Roads, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return busmap.Read(ctx, io.NewSectionReader(file, 0, info.Size()), bus, area)
}

func mapRefusal(path string, err error) error {
	n := model.Notice{
		Code: codes.UnreadableMap, File: filepath.Base(path), Value: path,
		Remedy: "give --roads a complete .osm.pbf, .osm or .osm.gz file, or the word shapes or straight",
	}
	if _, ok := errors.AsType[*osm.LimitError](err); ok {
		n.Code = codes.MapTooLarge
		n.Remedy = "cut out the area of the bus network, for example with osmium extract, and save it as .osm.pbf"
	} else if syntax, ok := errors.AsType[*osm.SyntaxError](err); ok {
		n.Line = syntax.Line
	} else if access, ok := errors.AsType[*fs.PathError](err); ok {
		n.File, err = path, access.Err
	}
	n.Message = fmt.Sprintf("the map cannot be read: %v", err)
	return model.Refuse(n)
}

// serviceArea is the box around the places and the stops that trips call at, with a margin.
func serviceArea(tt *model.Timetable, places []model.Place) busmap.Area {
	low, high := model.Point{Lat: 90, Lon: 180}, model.Point{Lat: -90, Lon: -180}
	include := func(p model.Point) {
		east := marginDegrees / geo.LonScale(p.Lat)
		low = model.Point{Lat: min(low.Lat, p.Lat-marginDegrees), Lon: min(low.Lon, p.Lon-east)}
		high = model.Point{Lat: max(high.Lat, p.Lat+marginDegrees), Lon: max(high.Lon, p.Lon+east)}
	}
	for _, p := range places {
		include(p.Point)
	}
	for _, pattern := range tt.Patterns {
		for _, s := range pattern.Stops {
			include(tt.Stops[s].Point)
		}
	}
	return busmap.Area{SouthWest: low, NorthEast: high}
}
