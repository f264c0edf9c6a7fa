package workbench

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/internal/charts"
	"github.com/turnus-planner/turnus/internal/filestamp"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/starter"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
)

// A map is drawn to within so many metres, and with at most so many points in each layer.
const mapTolerance, mapPoints = 3.0, 120_000

// cachedFeeds is enough for the scenarios that are being compared.
const cachedFeeds = 3

// feedCache holds the latest feeds as they were read. The store is not used for that, since a job may have it.
type feedCache struct {
	sync.Mutex
	latest []*readFeed
}

type readFeed struct {
	key       string
	timetable *model.Timetable // nil if there is a fault
	fault     error
	notices   []model.Notice
	calendar  map[model.Date]int
}

func (cache *feedCache) read(ctx context.Context, c settings.Config) *readFeed {
	cache.Lock()
	defer cache.Unlock()
	stamp, _ := filestamp.Of(c.Feed, c.Out)
	f := &readFeed{key: fmt.Sprintf("%q %s %#v", c.Feed, stamp, c.Service)}
	if k := slices.IndexFunc(cache.latest, func(old *readFeed) bool { return old.key == f.key }); k >= 0 {
		return cache.latest[k]
	}
	feed, err := gtfs.Open(c.Feed)
	if f.fault = err; err == nil {
		f.calendar, _ = ingest.TripsByDate(ctx, feed, c.Service) // the next has the same fault
		f.timetable, f.notices, f.fault = ingest.ReadFeed(ctx, feed, c.Service)
	}
	if stamp != "" && ctx.Err() == nil {
		cache.latest = append([]*readFeed{f}, cache.latest[:min(len(cache.latest), cachedFeeds-1)]...)
	}
	return f
}

func (s *Server) feedOf(r *http.Request) (*scenario, settings.Config, *readFeed, error) {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return nil, settings.Config{}, nil, err
	}
	c, err := sc.config()
	if err != nil {
		return sc, c, &readFeed{fault: err}, nil
	}
	return sc, c, s.feeds.read(r.Context(), c), nil
}

type feedState struct {
	Agency    string             `json:"agency"`
	Dates     []model.Date       `json:"dates" doc:"those that are to be planned"`
	Trips     int                `json:"trips" doc:"of the commonest kind of day among them"`
	Km        float64            `json:"service_km" doc:"likewise"`
	Blocks    int                `json:"blocks" doc:"the feed's own, likewise"`
	Calendar  map[model.Date]int `json:"calendar" doc:"the trips of every date"`
	Routes    []feedRoute        `json:"routes"`
	Terminals []point            `json:"terminals" doc:"the busiest first"`
	Scale     float64            `json:"scale" doc:"shapes are in degrees times this"`
	Notices   []model.Notice     `json:"notices"`
}

type feedRoute struct {
	Name   string  `json:"name"`
	Long   string  `json:"long"`
	Trips  int     `json:"trips"`
	Shapes [][]int `json:"shapes" doc:"longitude and latitude in turn, each less the one before"`
}

type point struct {
	ID   string  `json:"id"`
	Name string  `json:"name"`
	Lat  float64 `json:"lat"`
	Lon  float64 `json:"lon"`
}

func pointOf(id, name string, at model.Point) point {
	return point{id, cmp.Or(name, id), at.Lat, at.Lon}
}

func (s *Server) getFeed(r *http.Request, _ nothing) (*feedState, error) {
	sc, _, f, err := s.feedOf(r)
	if err != nil {
		return nil, err
	}
	state := &feedState{Calendar: f.calendar, Scale: view.StepsPerDegree,
		Notices: sc.withFaults(f.notices, f.fault)}
	tt := f.timetable
	if tt == nil {
		return state, nil
	}
	state.Agency, state.Trips = tt.Agency, len(tt.Days[0].Trips)
	trips, blocks, routeOf := map[string]int{}, map[string]bool{"": true}, map[int][]string{}
	for k, day := range tt.Days {
		state.Dates = append(state.Dates, day.Dates...)
		for _, t := range day.Trips {
			if k == 0 {
				trips[t.Route], blocks[t.Block], state.Km = trips[t.Route]+1, true, state.Km+t.Length.Km()
			}
			if !slices.Contains(routeOf[t.Pattern], t.Route) {
				routeOf[t.Pattern] = append(routeOf[t.Pattern], t.Route)
			}
		}
	}
	state.Blocks = len(blocks) - 1
	var polylines [][]model.Point
	for _, p := range tt.Patterns {
		polylines = append(polylines, p.Line)
	}
	shapes := map[string][][]int{}
	for k, shape := range packShapes(polylines) {
		for _, route := range routeOf[k] {
			shapes[route] = append(shapes[route], shape)
		}
	}
	for _, route := range tt.Routes {
		if shapes[route.ID] != nil {
			state.Routes = append(state.Routes, feedRoute{route.Name(), route.LongName, trips[route.ID],
				shapes[route.ID]})
		}
	}
	for _, t := range starter.Terminals(tt) {
		state.Terminals = append(state.Terminals, pointOf(t.ID, t.Name, t.Point))
	}
	return state, nil
}

// withFaults gives an error's notices, and then those of a list that are no errors.
func (p *project) withFaults(notices []model.Notice, err error) []model.Notice {
	isError := func(n model.Notice) bool { return n.Severity == model.Error }
	return append(p.faultsOf(err), slices.DeleteFunc(p.shortened(notices), isError)...)
}

// packShapes simplifies polylines until they are few enough points to be drawn quickly.
func packShapes(polylines [][]model.Point) [][]int {
	shapes := make([][]int, len(polylines))
	for tolerance, points := mapTolerance, mapPoints+1; points > mapPoints && tolerance < 100; tolerance *= 3 {
		points = 0
		for k, polyline := range polylines {
			if shapes[k] = []int{}; len(polyline) > 0 {
				shapes[k] = charts.Pack(view.Simplified(polyline, tolerance))
			}
			points += len(shapes[k]) / 2
		}
	}
	return shapes
}

type streets struct {
	Main   [][]int `json:"main" doc:"packed as the feed's shapes are"`
	Others [][]int `json:"others" doc:"left out if they are too many to draw"`
}

func (s *Server) getStreets(r *http.Request, _ nothing) (streets, error) {
	_, c, f, err := s.feedOf(r)
	if err != nil || f.timetable == nil {
		return streets{}, err
	}
	s.mapping.Lock() // a large map takes much memory
	defer s.mapping.Unlock()
	stamp, _ := filestamp.Of(c.Network.Roads, "")
	if key := f.key + c.Network.Roads + stamp; key != s.mapping.key || stamp == "" {
		main, others, err := network.Streets(r.Context(), f.timetable, c.Network)
		if err != nil {
			return streets{}, err
		}
		if 2*len(others) > mapPoints {
			others = nil
		}
		s.mapping.key, s.mapping.streets = key, streets{packShapes(main), packShapes(others)}
	}
	return s.mapping.streets, nil
}

// streetCache holds the latest map.
type streetCache struct {
	sync.Mutex
	key string
	streets
}
