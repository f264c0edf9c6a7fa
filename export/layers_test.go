package export

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb/geojson"

	"github.com/turnus-planner/turnus/internal/testtool"
	"github.com/turnus-planner/turnus/model"
)

func features(t *testing.T, dir, layer string) []*geojson.Feature {
	t.Helper()
	return readJSON[geojson.FeatureCollection](t, dir, layer+".geojson").Features
}

func TestGeometriesFollowShapesAndRoads(t *testing.T) {
	in := fixture()
	in.Days[0].Problem.Deadheads.Set(2, 0, model.Deadhead{Source: model.SourceRoads})
	in.Line = func(from, to string) []model.Point {
		if from != "-7" {
			return nil
		}
		return []model.Point{{Lat: 49.25, Lon: -18.6}, {Lat: 49.19, Lon: -18.6}, {Lat: 49.19, Lon: -18.7}}
	}
	dir := written(t, in)
	// T2's pull-out has no shape and is straight. Its trip loses a point that lay on the line.
	same(t, "T2", fmt.Sprint(features(t, dir, layerBlocks)[1].Geometry),
		"[[[-18.7 49.19] [-18.7 49.2]] [[-18.7 49.2] [-18.7 49.25] [-18.6 49.25]] "+
			"[[-18.6 49.25] [-18.6 49.19] [-18.7 49.19]]]")
	for _, name := range []string{"blocks.geojson", fileReport} {
		same(t, name+" credits the map", strings.Contains(read(t, dir, name), "OpenStreetMap contributors"), true)
	}
}

func TestLinesAreCutAtTheAntimeridian(t *testing.T) {
	in := fixture()
	in.Line = func(string, string) []model.Point {
		return []model.Point{{Lat: -16, Lon: 179.5}, {Lat: -16.25, Lon: 179.75}, {Lat: -17, Lon: -179.5}}
	}
	dir := written(t, in)
	const parts = "[[[179.5 -16] [180 -16.5]] [[-180 -16.5] [-179.5 -17]]"
	same(t, "a pull-out", fmt.Sprint(features(t, dir, layerLegs)[0].Geometry), parts+"]")
	same(t, "its block", strings.HasPrefix(fmt.Sprint(features(t, dir, layerBlocks)[0].Geometry), parts), true)
}

// The properties are promised to users, like the columns of the CSV files.
func TestProperties(t *testing.T) {
	dir := written(t, fixture())
	for layer, want := range map[string]string{
		layerBlocks: "block_id:T1 charged_kwh:16 date:2027-03-10 deadhead_km:4 depot_id:D end:01:40:00 " +
			"feasible:true lowest_soc:72 routes:@1 service_km:40 sessions:1 " +
			"start:-00:10:00 trips:2 used_kwh:44 vehicle_id:e",
		layerLegs: "block_id:T1 date:2027-03-10 end:00:00:00 from_id:D from_name:Yard kind:pull-out km:2 kwh:2 " +
			"route_id:<nil> route_name:<nil> runs:1 source:unset start:-00:10:00 " +
			"to_id:A to_name:</script><b>x vehicle_id:e",
		layerChargers: "at:-7 busy_hours:0.333 charged_kwh:16 charger_id:fast date:2027-03-10 grid_kw:200 name:=1+1 " +
			"peak_kw:60 plugs:2 power_kw:150 sessions:1",
		layerDepots: "buses:2 capacity:<nil> date:2027-03-10 depot_id:D name:Yard",
		layerTerminals: "arrivals:2 date:2027-03-10 departures:1 merges:1 name:=1+1 peripheral:true plugs:2 " +
			"routes:@1 standing_hours:0.5 stop_id:-7",
	} {
		same(t, layer, fmt.Sprint(features(t, dir, layer)[0].Properties), "map["+want+"]")
	}
}

func ogrinfo(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), testtool.Path(t, "ogrinfo"), args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil || stderr.Len() > 0 {
		t.Fatalf("ogrinfo %v: %v\n%s", args, err, &stderr)
	}
	return string(out)
}

func TestGDALOpensEveryLayer(t *testing.T) {
	// The audit has a block that drives nowhere, and so a feature without geometry.
	dir := written(t, audited())
	gpkg := filepath.Join(dir, fileGeoPackage)
	_, packaged, _ := strings.Cut(ogrinfo(t, "-ro", "-so", "-al", gpkg), "Layer name: ")
	for _, l := range []struct {
		name, geometry string
		count          int
	}{
		{layerBlocks, "Multi Line String", 3}, {layerLegs, "Line String", 7},
		{layerChargers, "Point", 2}, {layerDepots, "Point", 1}, {layerTerminals, "Point", 2},
	} {
		var layer string
		layer, packaged, _ = strings.Cut(packaged, "Layer name: ")
		for _, info := range []string{layer, ogrinfo(t, "-ro", "-so", filepath.Join(dir, l.name+".geojson"), l.name)} {
			count := fmt.Sprintf("Feature Count: %d\n", l.count)
			for _, want := range []string{l.name + "\n", "Geometry: " + l.geometry + "\n", count, `ID["EPSG",4326]`} {
				if !strings.Contains(info, want) {
					t.Errorf("%s lacks %q:\n%s", l.name, want, info)
				}
			}
		}
	}
	// Moving a point in a GIS must move it in the index too, through the triggers.
	ogrinfo(t, gpkg, "-sql", "UPDATE terminals SET geom = (SELECT geom FROM depots) WHERE stop_id = '-7'")
	found := ogrinfo(t, "-ro", gpkg, "-sql", "SELECT name, HasSpatialIndex('terminals', 'geom') AS indexed_ "+
		"FROM terminals JOIN rtree_terminals_geom ON id = fid WHERE maxy < 49.195")
	same(t, found, strings.Count(found, "name (String) =") == 1 && strings.Contains(found, "= =1+1") &&
		strings.Contains(found, "indexed_ (Integer) = 1"), true)
}
