package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus"
)

func TestTheDemoRunsInAnEmptyFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	var stderr strings.Builder
	demo := process(t, "demo"+quick)
	demo.Stderr = &stderr
	stdout := string(must(demo.Output()))
	f := figuresOf(t, "out/summary.json")
	contains(t, stdout, fmt.Sprintf("%d buses for %d trips", f.Buses, f.Trips), "Diesel fleet", "What limits it",
		"Empty running", "charged by day", filepath.Join("out", "report.html"))
	contains(t, stderr.String(), "made-up", "network ", " buses, bound ")
	if strings.ContainsAny(stderr.String(), "\r\x1b") {
		t.Errorf("a log got a progress bar:\n%s", stderr.String())
	}
}

// reused lists the steps of a run that came from the store.
func reused(printed string) string {
	var steps []string
	for _, match := range regexp.MustCompile(`(?m)^(\w+) .*from the store\)$`).FindAllStringSubmatch(printed, -1) {
		steps = append(steps, match[1])
	}
	return strings.Join(steps, " ")
}

func TestOnlyStagesWhoseInputsChangedAreRunAgain(t *testing.T) {
	inTown(t)
	plan := func(flags string) string { return reused(expect(t, 0, "plan scenario.toml"+quick+" "+flags)) }
	same(t, plan(""), "")
	same(t, plan(""), "feed tables network solve")
	contains(t, expect(t, 0, "plan scenario.toml"+quick), "plan_reused", "--force")
	same(t, plan("--time-limit 1h"), "feed tables network")
	same(t, plan("--battery-kwh 350"), "feed tables network")

	// A copy, or a file that was saved again, has not changed.
	write(t, "gtfs/stops.txt", read("gtfs/stops.txt"))
	write(t, "roads.osm", read("roads.osm"))
	same(t, plan("--battery-kwh 350"), "feed tables network solve")

	write(t, "chargers.csv", regexp.MustCompile(`(?m),\d$`).ReplaceAllString(read("chargers.csv"), ",9"))
	same(t, plan(""), "feed network")
	same(t, plan("--deadhead-speed 20"), "feed tables")
	write(t, "gtfs/notes.txt", "new")
	same(t, plan("--deadhead-speed 20"), "")
	same(t, plan("--deadhead-speed 20 --force"), "")
}

func TestRulesThatWereNotGivenAreNamed(t *testing.T) {
	inTown(t)
	plan := "plan --feed gtfs --depots depots.csv --chargers chargers.csv" + quick
	contains(t, expect(t, 0, plan), "assuming no layover between trips and no shortest charging stop")
	contains(t, read("out/report.html"), "A charging stop may be of any length")
	if printed := expect(t, 0, plan+" --layover 3m --min-charge 4m"); strings.Contains(printed, "assumed_rules") {
		t.Error(printed)
	}
}

func TestStagesRunAloneAndGiveThePlanOfPlan(t *testing.T) {
	inTown(t)
	inputs, bus := " --feed gtfs --depots depots.csv --chargers chargers.csv", " --battery-kwh 300 --seed 7"+quick
	expect(t, 0, "plan --out whole --roads roads.osm"+inputs+bus)

	same(t, os.Remove("scenario.toml"), nil)
	expect(t, 2, "ingest --feed mistyped")
	contains(t, expect(t, 2, "solve"), "no_store")
	expect(t, 0, "ingest"+inputs)
	contains(t, expect(t, 2, "export"), "no_stored_plan")
	same(t, os.RemoveAll("gtfs"), nil)
	expect(t, 0, "network --roads roads.osm")
	same(t, os.Remove("roads.osm"), nil)
	same(t, reused(expect(t, 0, "solve"+bus)), "feed tables network")

	// The store alone is enough, wherever it is taken.
	write(t, "elsewhere/plan.sqlite", read("out/plan.sqlite"))
	for _, name := range []string{"depots.csv", "chargers.csv"} {
		same(t, os.Remove(name), nil)
	}
	if printed := expect(t, 0, "export --out elsewhere"); strings.Contains(printed, "stale_plan") {
		t.Error(printed)
	}
	for _, name := range []string{"blocks.csv", "charging.csv", "gtfs.zip", "blocks.geojson"} {
		if read("elsewhere/"+name) != read("whole/"+name) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestASeedAndIterationsGiveTheSamePlan(t *testing.T) {
	inTown(t)
	for _, out := range []string{"a", "b"} {
		expect(t, 0, "plan scenario.toml --seed 3 --iterations 50000 --out "+out)
	}
	if read("a/blocks.csv") != read("b/blocks.csv") {
		t.Error("the two runs differ")
	}
}

func TestAFailedRunLeavesTheEarlierPlan(t *testing.T) {
	inTown(t)
	expect(t, 0, "plan scenario.toml"+quick)
	before := outputsIn("out")
	contains(t, expect(t, 3, "plan scenario.toml --routes 1 --roads straight --battery-kwh 2"),
		"No plan", "trip wk1-", "kWh", "wk1-80")
	contains(t, expect(t, 2, "plan scenario.toml --routes 2 --chargers missing.csv"), "missing.csv")
	if !reflect.DeepEqual(outputsIn("out"), before) {
		t.Error("the outputs changed")
	}
	same(t, os.Remove("out/blocks.csv"), nil)
	contains(t, expect(t, 0, "export"), "stale_plan")
	same(t, read("out/blocks.csv"), before[filepath.Join("out", "blocks.csv")])
}

func TestNoInputIsOverwritten(t *testing.T) {
	inTown(t)
	expect(t, 0, "plan scenario.toml"+quick)
	same(t, os.Link("out/gtfs.zip", "linked.zip"), nil)
	write(t, "out/suggested-chargers.csv", read("chargers.csv"))
	before := outputsIn(".")
	for _, line := range []string{
		"plan --feed out/gtfs.zip", "plan --feed linked.zip",
		"plan --feed out/plan.sqlite", "plan --feed gtfs --out gtfs",
		"plan scenario.toml --keep-blocks --blocks out/blocks.csv",
		"audit scenario.toml --blocks out/blocks.csv --out out",
		"plan scenario.toml --write-model depots.csv", "plan scenario.toml --write-model ./scenario.toml",
		"plan scenario.toml --write-model gtfs/stops.txt", "plan scenario.toml --write-model out/plan.sqlite",
		"suggest scenario.toml --chargers out/suggested-chargers.csv --out out",
	} {
		printed := expect(t, 2, line+quick)
		if !strings.Contains(printed, "_in_the_way") && !strings.Contains(printed, "output_is_input") {
			t.Errorf("%s was refused for another reason: %s", line, printed)
		}
	}
	contains(t, expect(t, 2, "init gtfs"), "exists already")
	if !reflect.DeepEqual(outputsIn("."), before) {
		t.Error("a file changed")
	}
}

func TestBadUsageIsExplained(t *testing.T) {
	inTown(t)
	write(t, "damaged/plan.sqlite", strings.Repeat("damaged ", 100))
	for line, want := range map[string]string{
		"plna":                                   "plan",
		"plan --batery-kwh 1":                    "did you mean --battery-kwh?",
		"plan a.toml b.toml":                     "turnus plan --help",
		"plan gtfs":                              "write --feed before it",
		"plan missing.toml":                      "missing.toml",
		"plan --feed missing.zip":                "missing.zip",
		"plan --feed=":                           "no feed is given",
		"plan --min-soc 90 --max-soc 80":         "is not below max-soc",
		"plan --date 2027-03-10 --all-days":      "give one or the other",
		"plan --from 2027-03-10 --to 2027-03-01": "swap them",
		"plan --route-layover 99=5m":             "unknown_rule_route",
		"plan --out damaged":                     "store_damaged",
		"plan --out depots.csv/out":              "output_unwritable",
		"init":                                   "needs the feed",
		"compare":                                "no setting has several values",
		"audit --all-days":                       "needs_one_day",
	} {
		contains(t, expect(t, 2, line), want)
	}
}

func TestPlanWithAFeedAlonePrintsItsAssumptions(t *testing.T) {
	inTown(t)
	assumptions := []string{"date_chosen", "assumed_depot", "assumed_vehicle", "no_chargers"}
	contains(t, expect(t, 0, "plan --feed gtfs"+quick), assumptions...)
	contains(t, expect(t, 0, "export"), assumptions...)
	contains(t, read("out/summary.json"), assumptions...)
}

func TestInitWritesAScenarioThatPlans(t *testing.T) {
	inTown(t)
	expect(t, 0, "init gtfs --out mine")
	contains(t, read("mine/scenario.toml"), `feed = "../gtfs"`, "# overnight = true")
	t.Chdir("mine")
	rest := " --season spring --overnight --deadhead-speed 25 --detour 1.3 --same-place 200"
	if printed := expect(t, 0, "plan"+quick+rest); strings.Contains(printed, "assum") {
		t.Errorf("something was still assumed:\n%s", printed)
	}
	same(t, len(rowsOf("out/blocks.csv")) > 300, true)
}

func TestHelpVersionAndCompletion(t *testing.T) {
	contains(t, expect(t, 0, "--version"), "turnus 0.")
	for _, command := range newRoot().Commands() {
		contains(t, expect(t, 0, command.Name()+" --help"), "Examples:\n  turnus "+command.Name())
	}
	contains(t, expect(t, 0, "completion bash"), "__start_turnus")
	contains(t, expect(t, 0, "__complete plan --season w"), "winter")
}

func TestAFlagEndsWhereItsStageDoes(t *testing.T) {
	inTown(t)
	expect(t, 0, "network scenario.toml --roads straight --deadhead-speed 130")
	contains(t, expect(t, 2, "network scenario.toml --deadhead-speed 131"), "bad_setting", "1 to 130 km/h")
}

func TestOfARepeatedFlagTheLastCountsUnlessItsValuesAddUp(t *testing.T) {
	command := newPlan()
	same(t, command.ParseFlags(strings.Fields("--battery-kwh 1 --battery-kwh 200 --routes 7 --routes 8,9")), nil)
	c := must(must(invoke(command, nil)).Config(turnus.Scenario{}))
	same(t, *c.Bus.BatteryKWh, 200)
	same(t, c.Service.Routes, []string{"7", "8", "9"})
}
