package ingest

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/testfeed"
	"github.com/turnus-planner/turnus/model"
)

func TestObservedTimesAreReadHoweverTheyWereSaved(t *testing.T) {
	const plain = "date,trip_id,start,end\n2021-03-10,01,00:05:00,00:41:30\n"
	want := []model.ObservedTrip{{Date: testfeed.March(10), Trip: "01", Start: 300, End: 2490}}
	for name, text := range map[string]string{
		"plain":          plain,
		"UTF-16":         encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain),
		"German Excel":   "Datum;Fahrt;Abfahrt;Ankunft\r\n10.03.2021;1;0:05;0:41:30\r\n;;;\r\n",
		"twelve hours":   "date,trip,start,end\n20210310,01,12:05 AM,12:41:30 AM\n",
		"the day before": "date,trip_id,start,end\n2021-03-10,01,24:05:00,24:41:30\n",
		"TIDES": "service_date,trip_id_performed,vehicle_id,trip_id_scheduled,schedule_trip_start,actual_trip_start," +
			"actual_trip_end,trip_type,schedule_relationship\n" +
			"2021-03-10,x1,7,01,2021-03-10T00:00:00,2021-03-10T00:05:00,2021-03-10T00:41:30,In service,Scheduled\n" +
			"2021-03-10,x2,7,t2,,2021-03-10T00:05:00,2021-03-10T00:41:30,In service,Canceled\n" +
			"2021-03-10,x3,7,,,2021-03-10T00:45:00,2021-03-10T00:50:00,Deadhead,Added\n",
	} {
		t.Run(name, func(t *testing.T) {
			if got, _ := readTables(t, files{"observed": text}); !reflect.DeepEqual(got.Observed, want) {
				t.Errorf("got %+v", got.Observed)
			}
		})
	}
}

func TestObservedRowsOfNoTripAreCountedAndNamed(t *testing.T) {
	got, notices := readTables(t, files{"observed": "date,trip_id,start,end\n2021-03-10,f,0:05,0:40\n" +
		"2021-03-10,ghost,0:05,0:40\n2021-03-11,ghost,0:05,0:40\n2021-03-11,other,0:05,0:40\n"})
	k := slices.IndexFunc(notices, func(n model.Notice) bool { return n.Code == codes.UnknownTrip })
	if len(got.Observed) != 1 || got.Observed[0].Trip != "f_060000" || k < 0 || notices[k].Line != 3 ||
		!strings.HasPrefix(notices[k].Message, "3 rows") ||
		!strings.Contains(notices[k].Message, `"ghost" and "other"`) {
		t.Errorf("got %+v and %v", got.Observed, notices)
	}
}

func TestHoursWithoutATemperatureLieBetweenTheirNeighbours(t *testing.T) {
	for _, text := range []string{"hour,temperature_c\n4,-10\n16,2\n", "Time;Temp (°C)\n04:00;-10,0\n16:00;2\n",
		"hour,temperature_f\n4,14\n16,35.6\n"} {
		got, _ := readTables(t, files{"temperature": text})
		for hour, want := range map[int]float64{4: -10, 10: -4, 16: 2, 0: -6} {
			if off := got.Temperatures[hour] - want; off*off > 1e-12 {
				t.Errorf("%q: got %v °C at hour %d, want %v", text, got.Temperatures[hour], hour, want)
			}
		}
	}
}

func TestFaultsInObservedTablesNameTheLine(t *testing.T) {
	for _, c := range []struct{ table, text, want string }{
		{"observed", "date,trip_id,start,end\n2021-03-10,01,soon,0:40\n", "observed:2"},
		{"observed", "date,trip_id,start,end\n2021-13-40,01,0:05,0:40\n", "observed:2"},
		{"observed", "date,trip_id,start,end\n2021-03-10,ghost,0:05,0:40\n", "no row is of a trip"},
		{"temperature", "hour,temperature_c\n4,-10\n4,3\n", "temperature:3"},
		{"temperature", "hour,temperature_c\n4:30,-10\n", "temperature:2"},
		{"temperature", "hour,temperature_c\n4,270\n", "temperature:2"},
	} {
		if _, _, err := tryTables(t, files{c.table: c.text}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
}
