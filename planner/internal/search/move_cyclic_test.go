package search

import (
	"math"
	"testing"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// cheapestByEnumeration tries every way to give the rows from one on a column that is not taken.
func cheapestByEnumeration(costs [][]float64, row int, taken uint) float64 {
	if row == len(costs) {
		return 0
	}
	least := math.Inf(1)
	for column, cost := range costs[row] {
		if taken&(1<<column) == 0 {
			least = min(least, cost+cheapestByEnumeration(costs, row+1, taken|1<<column))
		}
	}
	return least
}

func TestAssignmentEqualsEnumeration(t *testing.T) {
	var a assignment
	for seed := range uint64(500) {
		r := random{seed}
		costs := make([][]float64, 1+r.below(7))
		a.reset()
		for row := range costs {
			for column := range costs {
				cost := math.Inf(1)
				if row == column || r.chance(0.6) {
					cost = float64(r.below(12) - 3) // with many ties
					a.allow(column, cost)
				}
				costs[row] = append(costs[row], cost)
			}
			a.endRow()
		}
		var total float64
		var taken uint
		for row, column := range a.solve() {
			total, taken = total+costs[row][column], taken|1<<column
		}
		if want := cheapestByEnumeration(costs, 0, 0); total != want || taken != 1<<len(costs)-1 {
			t.Fatalf("seed %d: columns %b cost %g, and the cheapest assignment %g", seed, taken, total, want)
		}
	}
}

func TestCyclicExchangesLoseNothingAndKeepTheScheduleSound(t *testing.T) {
	changes := 0
	for seed := range uint64(150) {
		p := testproblem.RandomRules(seed, 40)
		if seed%2 == 0 {
			p.Rules.Objective = model.ObjectiveCost
		}
		s := afterRandomMoves(t, p, seed)
		value := func() (sum float64) {
			for n := range s.buses {
				sum += s.buses[n].value()
			}
			return sum
		}
		for range 30 {
			before := value()
			if changed, _ := s.exchangeCyclically(); changed {
				changes++
			}
			if after := value(); after > before+1e-3 {
				t.Fatalf("seed %d: the value rose from %.3f to %.3f", seed, before, after)
			}
		}
		checkIndicesAndTotals(t, s, seed)
		checkSessionsLieInTheirStays(t, s, seed)
	}
	if changes < 100 {
		t.Errorf("only %d exchanges changed anything", changes)
	}
}

func checkSessionsLieInTheirStays(t *testing.T, s *state, seed uint64) {
	t.Helper()
	for _, b := range s.schedule() {
		for k, session := range b.Sessions {
			if i, j := b.Gap(k); session.Charger != none {
				stay, ok := s.Stay(b.Depot, i, session.Charger, j)
				if !ok || session.Start < stay.Start || session.End > stay.End {
					t.Fatalf("seed %d: a session %v lies outside its stay %v", seed, session.Window, stay.Window)
				}
			}
		}
	}
}

// Each of four buses ends its first trip where the next bus's second trip starts, a kilometre from its own.
func TestCyclicExchangePassesTailsRoundFourBuses(t *testing.T) {
	stops := []string{"a", "b", "c", "d"}
	p := testproblem.Line(1000, map[string]float64{"a": 1, "b": 2, "c": 3, "d": 4}, "depot", "a", "b", "c", "d")
	for k, stop := range stops {
		p.Trips = append(p.Trips, testproblem.Trip("to "+stop, "a", stop, 300+k, 330, 10))
	}
	for k, stop := range stops {
		p.Trips = append(p.Trips, testproblem.Trip("from "+stop, stop, "a", 400+k, 430, 10))
	}
	s := newState(newSearchData(core.Compile(p, nil)), 1)
	if !s.loadTrips([][]int{{0, 5}, {1, 6}, {2, 7}, {3, 4}}, s.basePenalty()) {
		t.Fatal("no room for four buses")
	}
	for range 50 {
		s.exchangeCyclically()
	}
	for _, b := range s.schedule() {
		if len(b.Trips) != 2 || b.Trips[1] != b.Trips[0]+4 {
			t.Errorf("a bus runs trips %v, and so still drives empty between them", b.Trips)
		}
	}
}
