package store

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T, path string) *Store {
	t.Helper()
	s, err := Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

// newPath has the characters that mean something in a URI.
func newPath(t *testing.T) string { return filepath.Join(t.TempDir(), "a plan #1 100%.sqlite") }

// filled gives a value in which every field, however deep, is set. A field that is added
// to the model and not to the store therefore fails the round trip.
func filled[T any](random *rand.Rand) (value T) {
	var fill func(reflect.Value)
	fill = func(v reflect.Value) {
		if h, ok := v.Addr().Interface().(*model.Hills); ok { // the store refuses impossible ones
			n := model.Height(1 + random.IntN(100))
			*h = model.Hills{Climb: 5 * n, Descent: 6 * n, Waypoints: [2]model.Waypoint{
				{Permille: 100, Climb: n, Descent: 2 * n}, {Permille: 700, Climb: 3 * n, Descent: 4 * n}}}
			return
		}
		switch v.Kind() {
		case reflect.Bool:
			v.SetBool(true)
		case reflect.String:
			v.SetString(fmt.Sprintf("0%d'); \"Žilina\" <%%s>", random.Uint32()))
		case reflect.Float64:
			v.SetFloat(random.NormFloat64())
		case reflect.Pointer:
			v.Set(reflect.New(v.Type().Elem()))
			fill(v.Elem())
		case reflect.Slice:
			size := 2 + random.IntN(3)
			v.Set(reflect.MakeSlice(v.Type(), size, size))
			for i := range size {
				fill(v.Index(i))
			}
		case reflect.Array:
			for i := range v.Len() {
				fill(v.Index(i))
			}
		case reflect.Struct:
			for i := range v.NumField() {
				fill(v.Field(i))
			}
		case reflect.Uint8:
			v.SetUint(1 + random.Uint64N(5))
		default:
			v.SetInt(random.Int64N(100_000) - 20_000)
		}
	}
	fill(reflect.ValueOf(&value).Elem())
	return value
}

func filledFeed(random *rand.Rand) Feed {
	f := filled[Feed](random)
	for i := range f.Timetable.Patterns {
		f.Timetable.Patterns[i].Stops = []int{1, 0, 1}
	}
	for _, day := range f.Timetable.Days {
		for i := range day.Trips {
			day.Trips[i].Pattern = i % 2
			day.Trips[i].Hills, day.Trips[i].Overruns = model.Hills{}, nil // only a problem's trips have these
		}
	}
	return f
}

func filledNetwork(random *rand.Rand, tt *model.Timetable) Network {
	n := Network{model.NewMatrix(filled[[]model.Place](random)), append([]model.Pattern{}, tt.Patterns...),
		filled[[]byte](random), filled[[]model.Notice](random)}
	n.Patterns[1] = filled[model.Pattern](random)
	for from := range n.Deadheads.Places() {
		for to := range n.Deadheads.Places() {
			d := filled[model.Deadhead](random)
			if from == to {
				d.Energy, d.HasEnergy = 0, false
			}
			n.Deadheads.Set(from, to, d)
		}
	}
	return n
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func sameNetwork(t *testing.T, got, want Network) {
	t.Helper()
	same(t, got.Deadheads.Places(), want.Deadheads.Places())
	for from := range want.Deadheads.Places() {
		for to := range want.Deadheads.Places() {
			same(t, got.Deadheads.At(from, to), want.Deadheads.At(from, to))
		}
	}
	got.Deadheads, want.Deadheads = nil, nil
	same(t, got, want)
}

func TestEveryFieldSurvivesTheStore(t *testing.T) {
	for seed := range uint64(5) {
		random, path, ctx := rand.New(rand.NewPCG(seed, 1)), newPath(t), t.Context()
		feed, tables, solution := filledFeed(random), filled[Tables](random), filled[Solution](random)
		network := filledNetwork(random, feed.Timetable)
		s := open(t, path)
		solution.Feed, solution.Tables = must(s.PutFeed(ctx, "f", feed)), must(s.PutTables(ctx, "t", tables))
		solution.Network = must(s.PutNetwork(ctx, "n", feed.Timetable, network))
		plan := must(s.PutPlan(ctx, "p", solution))
		s.Close()

		s = open(t, path)
		same(t, must(s.Feed(solution.Feed)), feed)
		same(t, must(s.Tables(solution.Tables)), tables)
		sameNetwork(t, must(s.Network(solution.Network, feed.Timetable)), network)
		same(t, must(s.Solution(plan)), solution)
	}
}

func TestLargeValuesAreStoredInPieces(t *testing.T) {
	s, feed := open(t, newPath(t)), filledFeed(rand.New(rand.NewPCG(1, 1)))
	feed.Source = []byte(strings.Repeat("0123456", attachmentPart/7+2))
	tables := Tables{Tables: &model.Tables{}}
	for i := range deadheadPieceRows + 1 {
		tables.Tables.Deadheads = append(tables.Tables.Deadheads,
			model.DeadheadRow{From: "a", To: fmt.Sprint(i), Time: model.Seconds(i)})
	}
	if got := must(s.Feed(must(s.PutFeed(t.Context(), "f", feed)))); string(got.Source) != string(feed.Source) {
		t.Error("the source feed changed")
	}
	if got := must(s.Tables(must(s.PutTables(t.Context(), "t", tables)))); !reflect.DeepEqual(got, tables) {
		t.Error("the deadhead table changed")
	}
}

func TestThePlansInputsOutliveNewerOnes(t *testing.T) {
	s, random, ctx := open(t, newPath(t)), rand.New(rand.NewPCG(2, 1)), t.Context()
	planned := filledFeed(random)
	first := must(s.PutFeed(ctx, "first", planned))
	must(s.PutPlan(ctx, "plan", Solution{Feed: first}))
	must(s.PutFeed(ctx, "second", filledFeed(random)))
	third := must(s.PutFeed(ctx, "third", filledFeed(random)))
	same(t, s.Prune(ctx), nil)

	same(t, must(s.Current(StageFeed)), third)
	same(t, must(s.Feed(first)), planned)
	same(t, must(s.Reuse(ctx, StageFeed, "second")), 0)
	same(t, must(s.Reuse(ctx, StageTables, "first")), 0)
	same(t, must(s.Reuse(ctx, StageFeed, "first")), first)
	same(t, must(s.Current(StageFeed)), first)
	same(t, s.Prune(ctx), nil)
	same(t, query(t, s, "SELECT DISTINCT result FROM trip"), []string{fmt.Sprint(first)})
}

func TestACheckpointLeavesThePlanAndGoesWithTheNext(t *testing.T) {
	s, ctx := open(t, newPath(t)), t.Context()
	plan := must(s.PutPlan(ctx, "old", Solution{}))
	must(s.PutCheckpoint(ctx, "new", Solution{}))
	checkpoint := must(s.PutCheckpoint(ctx, "new", Solution{}))
	same(t, []Result{must(s.Current(StagePlan)), must(s.Current(StageCheckpoint))}, []Result{plan, checkpoint})
	must(s.PutPlan(ctx, "new", Solution{}))
	same(t, query(t, s, "SELECT stage || ' ' || fingerprint FROM result"), []string{"plan new"})
}

// query gives the one column of a query as text.
func query(t *testing.T, s *Store, sql string) (values []string) {
	t.Helper()
	rows, err := s.db.Query(sql)
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	for rows.Next() {
		var value string
		if err := rows.Scan(&value); err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	same(t, rows.Err(), nil)
	return values
}

func TestViewsSpeakInTheUnitsOfTheOutputs(t *testing.T) {
	s, ctx := open(t, newPath(t)), t.Context()
	tt := &model.Timetable{Days: []model.Day{{Date: 20887,
		Trips: []model.Trip{{ID: "t", Start: 300, End: 25*3600 + 61, Length: 8250}}}}}
	matrix := model.NewMatrix([]model.Place{{ID: "a"}, {ID: "b"}})
	matrix.Set(0, 1, model.Deadhead{Time: 90, Length: 1500, Source: model.SourceRoads})
	matrix.Set(1, 0, model.Deadhead{Time: 60, Length: 500, Energy: 750, HasEnergy: true, Source: model.SourceTable})
	plan := &model.Plan{
		Blocks: []model.Block{{ID: "T1", Steps: []model.Step{
			{Kind: model.StepPullOut, Start: -125, End: 0, Length: 1500},
			{Kind: model.StepCharge, Charger: "c", Plug: 2, End: 300,
				LevelStart: 1000, LevelEnd: 13_500, Power: 150_000},
		}}},
		Reduction: &model.Reduction{Terminals: []string{"b"}, Merges: [][]string{{"t", "u"}}},
	}
	feed := must(s.PutFeed(ctx, "f", Feed{Timetable: tt}))
	must(s.PutNetwork(ctx, "n", tt, Network{Deadheads: matrix}))
	must(s.PutPlan(ctx, "p", Solution{Feed: feed, Plans: []*model.Plan{plan}}))
	must(s.PutCheckpoint(ctx, "p", Solution{Feed: feed, Plans: []*model.Plan{plan}}))

	for columns, want := range map[string][]string{
		"date, start, end, km) FROM trips": {"2027-03-10 00:05:00 25:01:01 8.25"},
		"from_id, to_id, minutes, km, kwh, source) FROM deadheads WHERE km > 0": {
			"a b 1.5 1.5 roads", "b a 1.0 0.5 0.75 table",
		},
		"date, block_id, seq, kind, start, km) FROM blocks": {
			"2027-03-10 T1 1 pull-out -00:02:05 1.5", "2027-03-10 T1 2 charge 00:00:00 0.0",
		},
		"block_id, charger_id, plug, kwh, kw) FROM charging": {"T1 c 2 12.5 150.0"},
		"buses) FROM plans":                   {"1"},
		"place_id) FROM peripheral_terminals": {"b"},
		"merge, seq, trip_id) FROM merges":    {"1 1 t", "1 2 u"},
	} {
		same(t, query(t, s, "SELECT concat_ws(' ', "+columns), want)
	}
	plan.Reduction = nil
	must(s.PutPlan(ctx, "p", Solution{Feed: feed, Plans: []*model.Plan{plan}}))
	same(t, query(t, s, "SELECT date FROM merges UNION SELECT date FROM peripheral_terminals"), nil)
}

func BenchmarkMillionDeadheads(b *testing.B) {
	places := make([]model.Place, 1000)
	for i := range places {
		places[i].ID = fmt.Sprint(i)
	}
	n, tt := Network{Deadheads: model.NewMatrix(places)}, &model.Timetable{}
	for i := range len(places) * len(places) {
		n.Deadheads.Set(i/1000, i%1000,
			model.Deadhead{Time: model.Seconds(i % 3600), Length: model.Metres(i % 25_000), Source: model.SourceRoads})
	}
	s := must(Open(b.Context(), filepath.Join(b.TempDir(), "plan.sqlite")))
	defer s.Close()
	for b.Loop() {
		must(s.Network(must(s.PutNetwork(b.Context(), "n", tt, n)), tt))
	}
}
