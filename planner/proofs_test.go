package planner_test

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
	"github.com/turnus-planner/turnus/planner/internal/testproblem"
)

// proving is the default method with its bounds, counted.
func proving() planner.Options { return planner.Options{Iterations: 20_000} }

func wantProven(t *testing.T, p *model.Problem, buses int) *model.Plan {
	t.Helper()
	plan := solve(t, p, proving())
	if len(plan.Blocks) != buses || !plan.Optimal() || hasNotice(plan, codes.BoundFailed) {
		t.Errorf("got %d buses, %+v and %v, want %d proven", len(plan.Blocks), plan.Bounds, plan.Notices, buses)
	}
	return plan
}

func hasNotice(plan *model.Plan, code model.Code) bool {
	return slices.ContainsFunc(plan.Notices, func(n model.Notice) bool { return n.Code == code })
}

func noPlan(t *testing.T, p *model.Problem) *model.NoPlanError {
	t.Helper()
	_, err := planner.Solve(context.Background(), p, proving())
	none, ok := errors.AsType[*model.NoPlanError](err)
	if !ok {
		t.Fatalf("got %v, want no plan", err)
	}
	return none
}

func TestTheBoundsFollowALinkAcrossRouteGroups(t *testing.T) {
	// The linked pair takes one bus. The three others use 150 kWh, and so take two more.
	p := road(100, loop("x", 360, 10), onRoute("2", loop("y", 420, 10)),
		onRoute("3", loop("u", 360, 50)), onRoute("3", loop("v", 420, 40)), onRoute("3", loop("w", 480, 60)))
	p.Rules.NoInterlining, p.Links = true, []model.Link{{From: "x", To: "y"}}
	if plan := wantProven(t, p, 3); !hasNotice(plan, codes.LinkOverridesRule) {
		t.Errorf("the link overrides the rule without a word: %v", plan.Notices)
	}
}

func TestTripsOfWholeThirdsOfABatteryAreBoundedRightly(t *testing.T) {
	for battery := 30; battery <= 120; battery += 9 {
		// Each of the four trips takes two thirds of a battery, so no two fit one battery.
		p := testproblem.Line(float64(battery), nil, "depot", "a")
		for k := range 4 {
			p.Trips = append(p.Trips, loop(fmt.Sprint(k), 360+60*k, float64(2*battery/3)))
		}
		wantProven(t, p, 4)
	}
}

func TestABusPassesAChargerThatShortensItsWay(t *testing.T) {
	// The direct way from a to b uses 60 kWh, and that by the depot 20, with no time to plug in.
	p := road(100, loop("x", 360, 20), testproblem.Trip("y", "b", "b", 440, 500, 20))
	p.Deadheads.Set(1, 2, model.Deadhead{Time: 10 * minute, Length: 60000})
	p.Chargers = []model.Charger{{ID: "c", At: "depot", Power: 60000, Plugs: 1}}
	if totals := wantProven(t, p, 1).Totals(); totals.Sessions != 0 || totals.Deadhead != 40000 {
		t.Errorf("got %+v, want 40 km empty and no session", totals)
	}
}

func TestAChargerThatNoTypeMayUseIsIgnored(t *testing.T) {
	p := topUp()
	p.Chargers[0].Grid, p.Vehicles[0].Chargers = 50000, []string{"other"}
	wantProven(t, p, 2)
}

func TestAStepInTheCurveIsFollowedExactly(t *testing.T) {
	// From 40 kWh, 10 kWh flow in a minute and the other 20 in 29 minutes, with a second to spare.
	p := topUp()
	p.Chargers[0].Power = 600000
	p.Vehicles[0].Curve = []model.CurvePoint{{SoC: 0.5, Power: 600000}, {SoC: 0.50001, Power: 41400}}
	wantProven(t, p, 1)
	p.Vehicles[0].Curve[1].Power = 41300
	if plan := solve(t, p, proving()); len(plan.Blocks) != 2 {
		t.Errorf("at 41.3 kW got %d buses, want 2", len(plan.Blocks))
	}
}

func TestWholeNumbersThatLeaveNoSlack(t *testing.T) {
	for kw := 1; kw <= 60; kw++ {
		// Half an hour gives exactly what the second trip lacks.
		p := topUp()
		p.Chargers[0].Power, p.Trips[1].Length = model.Watts(1000*kw), model.Metres(40000+500*kw)
		wantProven(t, p, 1)
	}
}

func TestTripsOfNoDurationAreBoundedInEitherOrder(t *testing.T) {
	// One bus could run w, back, out and z. The fixed order of the two at 08:00 may need more.
	p := road(500, testproblem.Trip("w", "b", "b", 420, 480, 1), testproblem.Trip("out", "a", "b", 480, 480, 1),
		testproblem.Trip("back", "b", "a", 480, 480, 1), testproblem.Trip("z", "b", "b", 480, 540, 1))
	if plan := solve(t, p, proving()); plan.Bounds.Lower != 1 {
		t.Errorf("the bound is %d, want 1", plan.Bounds.Lower)
	}
}

// outpost has chargers at b and at c, which is two batteries from the depot.
func outpost(trips ...model.Trip) *model.Problem {
	p := testproblem.Line(100, map[string]float64{"b": 90, "c": 180}, "depot", "a", "b", "c")
	p.Chargers = []model.Charger{{ID: "cb", At: "b", Power: 300000, Plugs: 2},
		{ID: "cc", At: "c", Power: 300000, Plugs: 2}}
	p.Rules.MaxDeadheadLength, p.Trips = 50000, trips
	return p
}

func TestTripsThatCompeteForTheWayHomeAreAllServed(t *testing.T) {
	// The first bus out could take either trip back, and the second only the later one.
	p := outpost(testproblem.Trip("out1", "b", "c", 300, 390, 90), testproblem.Trip("out2", "b", "c", 420, 510, 90),
		testproblem.Trip("back1", "c", "b", 450, 540, 90), testproblem.Trip("back2", "c", "b", 570, 660, 90))
	wantProven(t, p, 2)
}

func TestNoPlanSaysWhetherItIsProven(t *testing.T) {
	out := testproblem.Trip("out1", "b", "c", 300, 390, 90)
	if none := noPlan(t, outpost(out)); strings.Contains(none.Error(), "not proven") || len(none.Unserved) != 1 {
		t.Errorf("a trip with no way home gave: %v", none)
	}
	// Either trip out has a way home, but not both.
	p := outpost(out, testproblem.Trip("out2", "b", "c", 310, 400, 90),
		testproblem.Trip("back", "c", "b", 450, 540, 90))
	if none := noPlan(t, p); !strings.Contains(none.Reason, "not proven") ||
		strings.Contains(none.Reason, "no bus can") {
		t.Errorf("two trips with one way home gave: %v", none)
	}
	o := proving()
	o.SkipUnservable = true
	if plan := solve(t, p, o); len(plan.Unserved) != 1 || !strings.Contains(plan.Unserved[0].Reason, "not proven") {
		t.Errorf("left out %+v, want one trip, without a claim of proof", plan.Unserved)
	}
}

func TestTheBatteryThatIsAdvisedIsTheLeastThatWorks(t *testing.T) {
	withBattery := func(kwh float64) *model.Problem {
		p := road(0.75*kwh, loop("far", 360, 300), loop("farther", 500, 451))
		p.CapacityFactor, p.Vehicles[0].MinSoC, p.Vehicles[0].Ageing = 0.75, 0.1, 0.05
		return p
	}
	none := noPlan(t, withBattery(400))
	advised, _ := strconv.ParseFloat(regexp.MustCompile(`--battery-kwh (\d+)`).FindStringSubmatch(none.Error())[1], 64)
	solve(t, withBattery(advised), proving())
	noPlan(t, withBattery(advised-1))
	if !strings.Contains(none.Error(), "route 1, 08:20 from a") {
		t.Errorf("the trip is not named by route, time and stop: %v", none)
	}
}
