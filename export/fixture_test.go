package export

import (
	"encoding/csv"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/model"
)

// Names that would do harm if they were taken for markup or for a formula.
const (
	markupName  = "</script><b>x"
	formulaName = "=1+1"
)

// fixture is a plan small enough to work out by hand. A bus holds 100 kWh and uses 1 kWh a
// km. T1 leaves before midnight and tops up at the stop -7; T2 ends after midnight and is
// refilled at the depot.
func fixture() Input {
	date := model.DateOf(time.Date(2027, 3, 10, 0, 0, 0, 0, time.UTC))
	depot := model.Place{ID: "D", Name: "Yard", Point: model.Point{Lat: 49.19, Lon: -18.70}, Kind: model.PlaceDepot}
	a := model.Place{ID: "A", Name: markupName, Point: model.Point{Lat: 49.20, Lon: -18.70}, Kind: model.PlaceStop}
	b := model.Place{ID: "-7", Name: formulaName, Point: model.Point{Lat: 49.25, Lon: -18.60}, Kind: model.PlaceStop}
	bend := model.Point{Lat: 49.25, Lon: -18.70}
	at := func(hours, minutes model.Seconds) model.Seconds { return hours*model.Hour + minutes*model.Minute }
	trips := []model.Trip{
		{ID: "t1", Route: "r", From: a.ID, To: b.ID, Start: at(0, 0), End: at(0, 30), Length: 20000},
		{ID: "t2", Route: "r", From: b.ID, To: a.ID, Start: at(1, 0), End: at(1, 30), Length: 20000, Pattern: 1},
		{ID: "t3", Route: "r", From: a.ID, To: b.ID, Start: at(24, 30), End: at(25, 0), Length: 20000},
	}
	problem := &model.Problem{
		Trips:  trips,
		Depots: []model.Depot{{ID: depot.ID, Name: depot.Name, Point: depot.Point}},
		Chargers: []model.Charger{
			{ID: "fast", Name: formulaName, At: b.ID, Power: 150000, Plugs: 2, Grid: 200000},
			{ID: "slow", Name: markupName, At: depot.ID, Power: 50000, Plugs: 1},
		},
		Vehicles:  []model.Vehicle{{ID: "e", Battery: 100000, MaxSoC: 1, MinSoC: 0.1, KWhPerKm: 1, ChargeLoss: 0.2}},
		Deadheads: model.NewMatrix([]model.Place{depot, a, b}),
		Tariff: &model.Tariff{Periods: []model.TariffPeriod{
			{Window: model.Window{End: at(2, 30)}, Price: 0.1},
			{Window: model.Window{Start: at(2, 30), End: model.FullDay}, Price: 0.2},
		}},
	}
	drive := func(kind model.StepKind, from, to string, start, end model.Seconds, km int64) model.Step {
		return model.Step{Kind: kind, From: from, To: to, Start: start, End: end,
			Length: model.Metres(1000 * km), LevelEnd: model.WattHours(-1000 * km)}
	}
	serve := func(t model.Trip) model.Step {
		s := drive(model.StepTrip, t.From, t.To, t.Start, t.End, 20)
		s.Trip = t.ID
		return s
	}
	charge := func(c model.Charger, start, end model.Seconds, gain model.WattHours) model.Step {
		return model.Step{Kind: model.StepCharge, From: c.At, To: c.At, Start: start, End: end, LevelEnd: gain,
			Charger: c.ID, Plug: 1, Power: c.Power, Night: c.At == depot.ID}
	}
	// block turns each step's change of level into levels.
	block := func(id string, steps ...model.Step) model.Block {
		level := model.WattHours(100000)
		for i := range steps {
			steps[i].LevelStart, level = level, level+steps[i].LevelEnd
			steps[i].LevelEnd = level
		}
		return model.Block{ID: id, Depot: depot.ID, Vehicle: "e", Steps: steps}
	}
	plan := &model.Plan{
		Blocks: []model.Block{
			block("T1", drive(model.StepPullOut, "D", a.ID, at(0, -10), 0, 2), serve(trips[0]),
				charge(problem.Chargers[0], at(0, 30), at(0, 50), 16000),
				serve(trips[1]), drive(model.StepPullIn, a.ID, "D", at(1, 30), at(1, 40), 2)),
			block("T2", drive(model.StepPullOut, "D", a.ID, at(24, 20), at(24, 30), 2), serve(trips[2]),
				drive(model.StepPullIn, b.ID, "D", at(25, 0), at(25, 20), 10),
				charge(problem.Chargers[1], at(26, 0), at(27, 0), 32000)),
		},
		Bounds: model.Bounds{Diesel: 1, Lower: 1, Source: model.BoundDiesel, Deadhead: 12500},
		Solving: model.Solving{Method: "search", Elapsed: 1500 * time.Millisecond,
			TimeToFleet: 250 * time.Millisecond, Stopped: model.StopFinished},
		Limits: model.Limits{Summary: "Range limits the fleet.", FullChargers: []model.FullCharger{
			{Charger: "slow", Windows: []model.Window{{Start: at(26, 0), End: at(27, 0)}}},
		}},
		Reduction: &model.Reduction{Rule: "auto", Terminals: []string{b.ID},
			Merges: [][]string{{"t1", "t2"}}, Trips: 2},
		Bill:    &model.Bill{Energy: 8, OnArrival: 9},
		Notices: []model.Notice{{Code: "example", Severity: model.Warning, Message: markupName}},
	}
	day := model.Day{Date: date, Dates: []model.Date{date}, Trips: trips}
	return Input{
		Timetable: &model.Timetable{Agency: markupName, Days: []model.Day{day},
			Routes: []model.Route{{ID: "r", ShortName: "@1", LongName: markupName}},
			Patterns: []model.Pattern{
				{Line: []model.Point{a.Point, {Lat: 49.22, Lon: -18.70}, bend, b.Point}},
				{Line: []model.Point{b.Point, bend, a.Point}},
			}},
		Days:        []DayPlan{{day, problem, plan}},
		Assumptions: []string{formulaName, markupName},
	}
}

// twoDays adds a Thursday on which only T2 runs.
func twoDays() Input {
	in, thursday := fixture(), fixture().Days[0]
	thursday.Day.Date++
	thursday.Day.Dates = []model.Date{thursday.Day.Date, thursday.Day.Date + 7}
	thursday.Plan.Blocks, thursday.Problem.Trips = thursday.Plan.Blocks[1:], thursday.Problem.Trips[2:]
	in.Days = append([]DayPlan{thursday}, in.Days...)
	return in
}

// audited finds T1 sound, T2 flat, and a third block made of an unknown trip.
func audited() Input {
	in := fixture()
	plan := in.Days[0].Plan
	plan.Blocks = append(plan.Blocks, model.Block{ID: markupName})
	in.Days[0].Plan = nil
	in.Audit = &model.Audit{Plan: plan, Unblocked: []string{"t9"}, Summary: "One block works."}
	in.Audit.Blocks = []model.BlockAudit{
		{ID: "T1"},
		{ID: "T2", Faults: []model.Fault{{Kind: model.FaultFlat, Trip: "t3", Place: "-7", Time: 25 * model.Hour,
			Shortfall: 1500, Message: "runs flat at " + formulaName}}},
		{ID: markupName, Faults: []model.Fault{{Kind: model.FaultUnknownTrip, Trip: "t8", Message: "no trip t8"}}},
	}
	return in
}

// written exports into a new folder.
func written(t testing.TB, in Input) string {
	t.Helper()
	dir := t.TempDir()
	if _, err := Write(t.Context(), dir, in); err != nil {
		t.Fatal(err)
	}
	return dir
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func readJSON[T any](t *testing.T, dir, name string) (v T) {
	t.Helper()
	if err := json.Unmarshal([]byte(read(t, dir, name)), &v); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return v
}

// column gives the cells of a CSV file's column, joined by bars.
func column(t *testing.T, dir, name, header string) string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(read(t, dir, name))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var cells []string
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], header)])
	}
	return strings.Join(cells, "|")
}

// snapshot gives the content of every file below dir.
func snapshot(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() {
			files[name] = read(t, dir, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func same[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\n got %v\nwant %v", what, got, want)
	}
}
