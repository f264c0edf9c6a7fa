package core

import (
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

const minute = model.Minute

// twoTrips ends at stop a (km 5) at 07:00, and leaves stop b (km 15) this many minutes later.
func twoTrips(gap int) *model.Problem {
	p := testproblem.Line(100, map[string]float64{"a": 5, "b": 15}, "depot", "a", "b")
	p.Trips = []model.Trip{
		testproblem.Trip("x", "a", "a", 360, 420, 40), testproblem.Trip("y", "b", "b", 420+gap, 480+gap, 40),
	}
	return p
}

func TestCanFollow(t *testing.T) {
	const direct, cannot = "", "cannot"
	for _, c := range []struct {
		name  string
		gap   int
		rules model.Rules
		via   string
	}{
		{"just in time", 10, model.Rules{}, direct},
		{"a minute late", 9, model.Rules{}, cannot},
		{"late after the layover", 12, model.Rules{Layover: 3 * minute}, cannot},
		{"the longest wait", 15, model.Rules{MaxWait: 5 * minute}, direct},
		{"too long to wait, too short for the depot", 19, model.Rules{MaxWait: 5 * minute}, cannot},
		{"waits at the depot", 60, model.Rules{MaxWait: 5 * minute}, "depot"},
		{"too long a deadhead", 60, model.Rules{MaxDeadheadLength: 9999}, cannot},
	} {
		p := twoTrips(c.gap)
		p.Rules = c.rules
		in, got := Compile(p, nil), cannot
		if via, ok := in.CanFollow(0, 1); ok && via == None {
			got = direct
		} else if ok {
			got = in.PlaceID(via)
		}
		if got != c.via {
			t.Errorf("%s: got %q, want %q", c.name, got, c.via)
		}
	}
}

func TestAChargingWindowLeavesTimeForLayoverAndDeadheads(t *testing.T) {
	p := twoTrips(60)
	p.Rules.Layover = 3 * minute
	p.Chargers = []model.Charger{{ID: "here", At: "a", Power: 1, Plugs: 1},
		{ID: "home", At: "depot", Power: 1, Plugs: 1}}
	in := Compile(p, nil)
	for charger, want := range []model.Window{{Start: 420 * minute, End: 470 * minute},
		{Start: 428 * minute, End: 465 * minute}} {
		if got, ok := in.ChargingWindow(0, 0, charger, 1); !ok || got != want {
			t.Errorf("charger %d: got %v, want %v", charger, got, want)
		}
	}
}

func TestAGridCapIsSplitAmongThePlugs(t *testing.T) {
	p := twoTrips(60)
	p.Chargers = []model.Charger{{ID: "c", At: "a", Power: 100_000, Plugs: 4, Grid: 250_000}}
	if got := Compile(p, nil).Chargers[0].Plugs; !slices.Equal(got, []model.Watts{100_000, 100_000, 50_000}) {
		t.Errorf("got %v", got)
	}
}

func TestReplayAndTidy(t *testing.T) {
	// The block drives 5 + 40 + 10 + 40 + 15 km on 100 kWh.
	p := twoTrips(60)
	p.Chargers = []model.Charger{{ID: "c", At: "a", Power: 60_000, Plugs: 1}}
	in, b := Compile(p, nil), NewBlock(0, 0, []int{0, 1})
	if length, short := in.Replay(&b); length != 30_000 || short != 10_000 {
		t.Errorf("got %d m empty and %d Wh short, want 30000 and 10000", length, short)
	}
	b.Sessions[0] = Session{Charger: 0, Plug: None, Window: model.Window{Start: 355 * minute, End: 360 * minute}}
	b.Sessions[1] = Session{Charger: 0, Plug: None, Window: model.Window{Start: 420 * minute, End: 470 * minute}}
	tidy := in.Tidy(Schedule{b})[0]
	full := Session{Charger: 0, Plug: 0, Window: model.Window{Start: 420 * minute, End: 465 * minute}}
	if !slices.Equal(tidy.Sessions, []Session{NoSession(), full, NoSession()}) {
		t.Errorf("got %v, want only the 45 minutes that fill the battery", tidy.Sessions)
	}
}

func TestTheIncumbentKeepsTheBestScheduleAndBound(t *testing.T) {
	p := twoTrips(60)
	p.Vehicles[0].Battery = 200_000
	gains := 0
	incumbent := NewIncumbent(Compile(p, nil), func() { gains++ })
	one := Schedule{NewBlock(0, 0, []int{0, 1})}
	two := Schedule{NewBlock(0, 0, []int{0}), NewBlock(0, 0, []int{1})}
	incumbent.RaiseBound(1, model.BoundPricing)
	incumbent.RaiseBound(1, model.BoundEnergyFlow)
	if !incumbent.Update(model.FoundByStart, two) || incumbent.GapClosed() ||
		!incumbent.Update(model.FoundByStart, one) || incumbent.Update(model.FoundByStart, two) {
		t.Error("fewer buses must win, and only they")
	}
	if _, source := incumbent.BoundWithSource(); !incumbent.GapClosed() || source != model.BoundPricing || gains != 3 {
		t.Errorf("got bound by %s after %d gains", source, gains)
	}
}

func TestBlocksReadBackAsTheSameSchedule(t *testing.T) {
	for seed := range uint64(100) {
		in := Compile(testproblem.RandomRules(seed, 12), nil)
		next := make([]int, len(in.Trips))
		for i := range next {
			next[i] = None
			for j := i + 1; j < len(next) && next[i] == None; j++ {
				if _, ok := in.CanFollow(i, j); ok && !slices.Contains(next[:i], j) {
					next[i] = j
				}
			}
		}
		var want Schedule
		for _, trips := range Chains(next) {
			want = append(want, NewBlock(0, 0, trips))
		}
		if got, ok := in.Schedule(in.Blocks(want)); !ok || got.Compare(want) != 0 {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
