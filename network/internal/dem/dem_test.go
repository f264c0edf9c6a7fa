package dem

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/internal/shareddata"
	"github.com/turnus-planner/turnus/internal/testtool"
	"github.com/turnus-planner/turnus/model"
	"github.com/wroge/wgs84"
)

func gdal(t *testing.T, input, program string, args ...string) []string {
	t.Helper()
	command := exec.Command(testtool.Path(t, program), args...)
	command.Stdin, command.Env = strings.NewReader(input), append(os.Environ(), "GDAL_PAM_ENABLED=NO")
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s %v: %v", program, args, err)
	}
	return strings.Fields(string(out))
}

func number(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

// agreesWithGDAL compares heights at the centres of random pixels, which GDAL locates too. There, interpolation
// makes no difference, so an error in the projection shows as one in height.
func agreesWithGDAL(t *testing.T, file, asGDALOpensIt string, tolerance float64) {
	t.Helper()
	rasters, err := openAll([]string{file})
	if err != nil {
		t.Fatal(err)
	}
	r, pixels, places := rand.New(rand.NewPCG(1, 2)), "", ""
	for range 200 {
		pixels += fmt.Sprintf("%d.5 %d.5\n", r.IntN(rasters[0].width), r.IntN(rasters[0].height))
	}
	var points []model.Point
	for pair := range slices.Chunk(gdal(t, pixels, "gdaltransform", "-output_xy", "-t_srs", "EPSG:4326", asGDALOpensIt),
		2) {
		points, places = append(points, model.Point{Lon: number(pair[0]), Lat: number(pair[1])}),
			places+pair[0]+" "+pair[1]+"\n"
	}
	got, err := Heights(t.Context(), []string{file}, points)
	if err != nil {
		t.Fatal(err)
	}
	want, known := gdal(t, places, "gdallocationinfo", "-valonly", "-wgs84", asGDALOpensIt), 0
	for k, text := range want {
		h := number(text)
		if void := !(h > lowestLand && h < highestLand); void != math.IsNaN(float64(got[k])) ||
			math.Abs(h-float64(got[k])) > tolerance {
			t.Fatalf("at %v the height is %v, and GDAL gives %s", points[k], got[k], text)
		} else if !void {
			known++
		}
	}
	if len(want) != len(points) || known < len(points)/4 {
		t.Fatalf("GDAL gives %d heights, of which %d are no voids", len(want), known)
	}
}

func TestRealFilesAgreeWithGDAL(t *testing.T) {
	for _, name := range []string{"pt-porto-laea.tif", "pt-porto-wgs84.tif", "N43E007.hgt.zip"} {
		file := shareddata.Path(t, "elevation/"+name)
		agreesWithGDAL(t, file, file, 0.01)
		tiled := filepath.Join(t.TempDir(), "tiled.tif")
		gdal(t, "", "gdal_translate", "-q", "-co", "TILED=YES", "-co", "COMPRESS=DEFLATE", file, tiled)
		agreesWithGDAL(t, tiled, tiled, 0.01)
	}
	_, err := Heights(t.Context(), []string{shareddata.Path(t, "elevation/pt-lisbon-no-crs.tif")}, nil)
	if fault, ok := errors.AsType[*Error](err); !ok || !fault.NoCRS {
		t.Errorf("got %v for a file without a coordinate system", err)
	}
}

// tileHeight is that of a made-up landscape, in which neighbouring pixels differ by a few metres.
func tileHeight(column, row int) int16 {
	return int16(120 + 60*math.Sin(float64(column)/23) + 50*math.Cos(float64(row)/17))
}

// tile is that landscape as an SRTM file, with a void at its centre.
func tile() (data []byte) {
	for row := range 1201 {
		for column := range 1201 {
			h := tileHeight(column, row)
			if row == 600 && column == 600 {
				h = math.MinInt16
			}
			data = binary.BigEndian.AppendUint16(data, uint16(h))
		}
	}
	return data
}

func write(t *testing.T, name string, data []byte) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, data, 0o666)); err != nil {
		t.Fatal(err)
	}
	return name
}

func TestLayoutsAgreeWithGDAL(t *testing.T) {
	dir := t.TempDir()
	original := write(t, filepath.Join(dir, "N49E018.hgt"), tile())
	for k, options := range []string{
		"-ot Byte -a_nodata none -co COMPRESS=PACKBITS",
		"-ot UInt16 -a_nodata none -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG",
		"-ot Int16 -scale 0 200 -300 -100 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co BLOCKYSIZE=1000",
		"-ot Int32 -co COMPRESS=ZSTD -co PREDICTOR=2 -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=48",
		"-ot Float32 -co COMPRESS=LZW -co PREDICTOR=3 -co TILED=YES -co BIGTIFF=YES",
		"-ot Float32 -b 1 -b 1 -co COMPRESS=DEFLATE -co PREDICTOR=3",
		"-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3 -mo AREA_OR_POINT=Area",
		"-ot Float64 -co ENDIANNESS=BIG -co BIGTIFF=YES",
		"-b 1 -b 1 -co INTERLEAVE=BAND -co TILED=YES",
		"-of COG -co BLOCKSIZE=128",
	} {
		file := filepath.Join(dir, fmt.Sprint(k, ".tif"))
		gdal(t, "", "gdal_translate", append(strings.Fields("-q -srcwin 0 0 300 200 "+options), original, file)...)
		firstBand := "vrt://" + file + "?bands=1"
		t.Run(options, func(t *testing.T) { agreesWithGDAL(t, file, firstBand, 0.01) })
	}
	for k, system := range []string{
		"EPSG:32634", "EPSG:3857", "EPSG:3035", "EPSG:3046", "EPSG:2180",
		"+proj=tmerc +lon_0=18 +lat_0=45 +k=0.9999 +x_0=30000 +y_0=1000 +datum=WGS84 +units=us-ft",
		"+proj=lcc +lon_0=17 +lat_0=48 +lat_1=47 +lat_2=51 +x_0=30000 +y_0=1000 +ellps=GRS80 +units=ft",
		"+proj=aea +lon_0=17 +lat_0=48 +lat_1=47 +lat_2=51 +x_0=30000 +y_0=1000 +datum=WGS84",
	} {
		file := filepath.Join(dir, fmt.Sprint("warped", k, ".tif"))
		gdal(t, "", "gdalwarp", "-q", "-t_srs", system, filepath.Join(dir, "6.tif"), file)
		t.Run(system, func(t *testing.T) { agreesWithGDAL(t, file, file, 0.1) })
	}
}

func TestProjectionsAgreeWithGDAL(t *testing.T) {
	codes := slices.Collect(maps.Keys(nationalSystems()))
	for _, s := range utmSystems {
		codes = append(codes, s.firstCode, s.firstCode+s.lastZone-s.firstZone)
	}
	for _, code := range codes {
		system := projectedSystem(code).(wgs84.ProjectedReferenceSystem)
		// A point 1 degree east of the origin's meridian, at a latitude that any of them can show.
		lon, _ := system.Projection.ToLonLat(500_000, 5_000_000, system.Datum)
		lat := 45.0
		if code == 2193 || code >= 28348 && code <= 28358 || code >= 7846 && code <= 7859 || code >= 31977 {
			lat = -30
		}
		lon = cmp.Or(map[int]float64{3763: -9, 2157: -9, 2193: 173}[code], lon)
		want := gdal(t, fmt.Sprintln(lon+1, lat), "gdaltransform", "-output_xy", "-s_srs", "EPSG:4326", "-t_srs",
			fmt.Sprint("EPSG:", code))
		if x, y, _ := wgs84.LonLat().To(system)(lon+1, lat, 0); math.Hypot(x-number(want[0]), y-number(want[1])) > 3 {
			t.Errorf("EPSG:%d gives %.1f %.1f, and GDAL %v", code, x, y, want)
		}
	}
}

func TestTilesAreFoundInFoldersAndArchives(t *testing.T) {
	var zipped, gzipped bytes.Buffer
	archive, compressor := zip.NewWriter(&zipped), gzip.NewWriter(&gzipped)
	member, _ := archive.Create("tiles/S01W001.hgt")
	member.Write(tile())
	compressor.Write(tile())
	dir := t.TempDir()
	if err := errors.Join(archive.Close(), compressor.Close()); err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(dir, "a.zip"), zipped.Bytes())
	write(t, filepath.Join(dir, "north", "n10e020.hgt.gz"), gzipped.Bytes())
	write(t, filepath.Join(dir, "README.txt"), nil)
	const pixel = 1.0 / 1200
	got, err := Heights(t.Context(), []string{dir}, []model.Point{
		{Lat: -7 * pixel, Lon: -1 + 5*pixel}, {Lat: 11 - 7*pixel, Lon: 20 + 5.25*pixel}, {Lat: 10.5, Lon: 20.5},
		{Lat: 5},
	})
	between := 0.75*float64(tileHeight(5, 7)) + 0.25*float64(tileHeight(6, 7))
	if err != nil || math.Abs(float64(got[0])-float64(tileHeight(5, 7)))+math.Abs(float64(got[1])-between) > 1e-3 ||
		!math.IsNaN(float64(got[2])) || !math.IsNaN(float64(got[3])) {
		t.Errorf("got %v and %v, want %d, %.2f and two voids", got, err, tileHeight(5, 7), between)
	}
}

func TestFeetAndScalesBecomeMetres(t *testing.T) {
	dir := t.TempDir()
	original, file := write(t, filepath.Join(dir, "N49E018.hgt"), tile()), filepath.Join(dir, "feet.tif")
	gdal(t, "", "gdal_translate", "-q", "-a_srs", "EPSG:4269+6360", "-a_scale", "2", "-a_offset", "10", original, file)
	got, err := Heights(t.Context(), []string{file}, []model.Point{{Lat: 50, Lon: 18}})
	if want := (2*float64(tileHeight(0, 0)) + 10) * 0.3048; err != nil || math.Abs(float64(got[0])-want) > 0.01 {
		t.Errorf("got %v and %v, want %.2f", got, err, want)
	}
}

func TestDamagedFilesGetAnErrorOrHeights(t *testing.T) {
	dir := t.TempDir()
	original, file := write(t, filepath.Join(dir, "N49E018.hgt"), tile()), filepath.Join(dir, "small.tif")
	gdal(t, "", "gdal_translate", "-q", "-srcwin", "0", "0", "20", "20", "-co", "COMPRESS=LZW", original, file)
	sound, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	r, refused := rand.New(rand.NewPCG(3, 4)), 0
	for range 3000 {
		data := slices.Clone(sound)
		for range 1 + r.IntN(3) {
			data[r.IntN(min(len(data), 500))] = byte(r.IntN(256))
		}
		if r.IntN(10) == 0 {
			data = data[:r.IntN(len(data))]
		}
		_, err := Heights(t.Context(), []string{write(t, file, data)}, []model.Point{{Lat: 49.99, Lon: 18.01}})
		if fault, ok := errors.AsType[*Error](err); err != nil && (!ok || fault.Remedy == "") {
			t.Fatalf("got %v, which has no remedy", err)
		} else if ok {
			refused++
		}
	}
	if refused < 500 {
		t.Errorf("only %d damaged files were refused", refused)
	}
	if _, err := Heights(t.Context(), []string{write(t, original, tile()[:1001])}, nil); err == nil {
		t.Error("an SRTM file that is cut short was taken")
	}
}
