package settings

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/wholefile"
	"github.com/turnus-planner/turnus/model"
	"golang.org/x/text/encoding/unicode"
)

const cleanScenario = `# Žilina
feed = "data/new.zip"
date = "2021-03-10"
routes = ["1", "4"]
battery-kwh = 140
min-soc = 15
layover = "3m"
route-layover = ["4=5m"]
route-group = [["1", "4"]]
overnight = true
`

func savedScenarios() map[string]string {
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanScenario) }
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		return must(unicode.UTF16(order, mark).NewEncoder().String(edit("\n", "\r\n")))
	}
	return map[string]string{
		"byte-order mark":       "\ufeff" + cleanScenario,
		"CRLF":                  edit("\n", "\r\n"),
		"CR":                    edit("\n", "\r"),
		"UTF-16LE":              utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":              utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 without mark":   utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"code page in comment":  edit("Ž", "\x8e"),
		"Windows path":          edit("data/", `data\`),
		"escaped Windows path":  edit("data/", `.\\data\\`),
		"literal Windows path":  edit(`"data/new.zip"`, `'data\new.zip'`),
		"typographic quotes":    edit(`"3m"`, "“3m”", " = ", "\u00a0= "),
		"other spelling of key": edit("battery-kwh", "Battery_kWh"),
		"TOML date":             edit(`"2021-03-10"`, "2021-03-10"),
		"packed date":           edit(`"2021-03-10"`, "20210310"),
		"units":                 edit("140", `"140 kWh"`, "15", `"15%"`, `"3m"`, `"3 minutes"`),
		"clock time":            edit(`"3m"`, "00:03:00"),
		"routes as numbers":     edit(`["1", "4"]`, "[1, 4]"),
		"routes as text":        edit(`[["1", "4"]]`, `["1", "4"]`, `routes = ["1", "4"]`, `routes = "1, 4"`),
		"layovers as a table":   edit(`["4=5m"]`, `{ 4 = "5m" }`),
		"lists for compare":     cleanScenario + "[compare]\nbattery-kwh = [100, 200]\n",
	}
}

func TestAScenarioIsReadHoweverItWasSaved(t *testing.T) {
	want := Config{Plugs: 1, Scenario: turnus.Scenario{
		Feed: filepath.Join("town", "data", "new.zip"), Bus: turnus.Bus{BatteryKWh: new(140.0), MinSoC: new(15.0)},
		Rules: model.Rules{Layover: 180, RouteLayover: map[string]model.Seconds{"4": 300},
			RouteGroups: [][]string{{"1", "4"}}, Overnight: true},
	}}
	want.Service.Date = model.DateOf(time.Date(2021, 3, 10, 0, 0, 0, 0, time.UTC))
	want.Stress.DelaySpread, want.Stress.EnergySpread = 10, 10
	want.Service.Routes = []string{"1", "4"}
	same(t, must(configOf(cleanScenario, "")), want)
	for name, content := range savedScenarios() {
		t.Run(name, func(t *testing.T) {
			got, err := configOf(content, "")
			same(t, err, nil)
			same(t, got, want)
		})
	}
}

func TestFaultsNameTheLineAndARemedy(t *testing.T) {
	for content, want := range map[string]string{
		"\nbatery-kwh = 1": `s.toml:2: unknown_key: there is no key "batery-kwh"; ` +
			`did you mean battery-kwh?`,
		"battery = 1":              "did you mean battery-kwh?",
		"[compare]\nseasons = []":  "s.toml:2: unknown_key",
		"\n[bus]\nbattery-kwh = 1": "s.toml:2: unknown_key: there is no section [bus]",
		"min-soc = 1\nmin_soc = 2": "s.toml:2: bad_scenario_file: min-soc is given twice",
		"\nlayover = 3m":           "s.toml:2: bad_scenario_file",
		"layover = 3": `s.toml:1: bad_setting: layover "3" has no unit; ` +
			`write 3s for seconds or 3m for minutes`,
		`kwh-per-km = "1,300"`:              "has a comma",
		"min-soc = 0.2":                     "give 20, or write 0.2% if you mean that",
		"battery-kwh = nan":                 "is not a number",
		"battery-kwh = -5":                  "is out of range",
		"threads = 1.5":                     "is not a whole number",
		`season = "autumn"`:                 "give one of spring, summer, winter",
		`season = ["spring", "winter"]`:     "lists are for `turnus compare`",
		`date = "03/10/2021"`:               "write 2021-03-10 or 2021-10-03",
		`max-deadhead = "500m"`:             "write 500min or 0.5km",
		`route-layover = "5m"`:              "ROUTE=DURATION",
		"feed = \"\x8eilina.zip\"":          "s.toml:1: bad_scenario_file: this line is in a legacy code page",
		"a = " + strings.Repeat("[", 2_000): "too many lists",
	} {
		_, err := configOf(content, "")
		if _, ok := errors.AsType[*model.InputError](err); !ok {
			t.Errorf("%q: got %v, want an input error", content, err)
			continue
		}
		contains(t, err.Error(), want)
	}
}

func TestNamesAreFoundInAnotherCaseOrFormOfAccent(t *testing.T) {
	t.Chdir(t.TempDir())
	must(wholefile.WriteNew("town/nab\u00edja\u010dky.csv", nil))
	c := must(configOf("roads = 'Straight'\nchargers = 'nabi\u0301jac\u030cky.csv'", ""))
	same(t, []string{c.Network.Roads, c.Tables.Chargers},
		[]string{"straight", filepath.Join("town", "nab\u00edja\u010dky.csv")})
}

func TestAFlagWinsOverTheFileAndItsRivalsThere(t *testing.T) {
	c := must(configOf(cleanScenario+`time-limit = "9s"`+"\nseason = [1, 2]",
		"--battery-kwh 200 --routes 7 --routes 8,9 --all-days --iterations 5 "+
			"--overnight=false --season winter --feed f.zip"))
	same(t, *c.Bus.BatteryKWh, 200)
	same(t, c.Service.Routes, []string{"7", "8", "9"})
	same(t, c.Service.Date, 0)
	same(t, c.Solver, turnus.Solver{Iterations: 5})
	same(t, c.Rules.Overnight, false)
	same(t, c.Rules.Layover, 180)
	same(t, c.Feed, "f.zip")
	same(t, must(configOf(cleanScenario, "--all-days=false")).Service.Date.String(), "2021-03-10")
	same(t, must(configOf("", "--iterations 5 --time-limit 1m30s")).Solver,
		turnus.Solver{Iterations: 5, TimeLimit: 90 * time.Second})
}

func TestValuesReachTheRulesInTheirUnits(t *testing.T) {
	c := must(configOf("", "--layover 90.2s --layover-share 12.5 --min-charge 5m --connect-time 30s "+
		"--plug-buffer 1m --max-wait 1h --max-deadhead 20m --max-deadhead 5mi "+
		"--route-layover a=b=2m --route-group 1,2 --route-group 3,4 --no-interlining"))
	same(t, c.Rules,
		model.Rules{Layover: 91, LayoverShare: 0.125, MinCharge: 300, ConnectTime: 30, PlugBuffer: 60, MaxWait: 3600,
			MaxDeadheadTime: 1200, MaxDeadheadLength: 8047, RouteLayover: map[string]model.Seconds{"a=b": 120},
			RouteGroups: [][]string{{"1", "2"}, {"3", "4"}}, NoInterlining: true})
}

// leaves lists the fields of a config that are not zero, or all of them. A price counts as zero
// while it has its default.
func leaves(v reflect.Value, name string, all bool) (names []string) {
	if v.Type() == reflect.TypeFor[*model.Costs]() {
		usual := reflect.ValueOf(model.DefaultCosts())
		for field, price := range usual.Fields() {
			if all || !v.IsNil() && !v.Elem().FieldByIndex(field.Index).Equal(price) {
				names = append(names, name+"."+field.Name)
			}
		}
		return names
	}
	if v.Kind() != reflect.Struct {
		if all || !v.IsZero() {
			return []string{name}
		}
		return nil
	}
	for i := range v.NumField() {
		names = append(names, leaves(v.Field(i), name+"."+v.Type().Field(i).Name, all)...)
	}
	return names
}

func TestEachKeySetsFieldsOfItsOwnAndEachFieldHasAKey(t *testing.T) {
	t.Chdir(t.TempDir())
	setBy := map[string]string{".Scenario.File": "the argument", ".Scenario.Network.SpeedFromFeed": "the word feed",
		".Scenario.NightIfChargers": "practical, once all keys are read",
		".Choices.ChargersOut":      "charger-out, in the command", ".Stress.Seed": "seed, in the command",
		".Scenario.Tables.Temperature": "temperature, if that is a path"}
	for _, g := range Groups {
		for _, s := range g.Settings {
			var c Config
			if s.Name == "prices" {
				must(wholefile.WriteNew("prices.toml", economics.Template()))
			}
			same(t, must(Parse("s.toml", []byte(s.Name+" = "+s.Example))).settings.ApplyTo(&c), nil)
			fields := leaves(reflect.ValueOf(c), "", false)
			if len(fields) == 0 {
				t.Errorf("%s sets nothing", s.Name)
			}
			for _, field := range fields {
				if other, ok := setBy[field]; ok {
					t.Errorf("%s and %s both set %s", other, s.Name, field)
				}
				setBy[field] = s.Name
			}
		}
	}
	for _, field := range leaves(reflect.ValueOf(Config{}), "", true) {
		if setBy[field] == "" && !strings.Contains(field, ".Watch.") {
			t.Errorf("no key sets %s", field)
		}
	}
}

func FuzzScenario(f *testing.F) {
	f.Add(scenarioTemplate("gtfs.zip", 20000, Config{}.Service))
	for _, content := range savedScenarios() {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse("s.toml", data)
		if err == nil {
			in := Given{File: file}
			_, err = in.Config(turnus.Scenario{})
			if _, _, err2 := in.Variants(); err == nil {
				err = err2
			}
		}
		if input, ok := errors.AsType[*model.InputError](err); err != nil && (!ok || input.Notices[0].Remedy == "") {
			t.Errorf("%v is no input error with a remedy", err)
		}
	})
}

func TestPracticalChangesOnlyDefaults(t *testing.T) {
	all := must(configOf("", "--practical"))
	same(t, all.Rules, model.Rules{Objective: model.ObjectiveCost, TrustBlocks: true, Layover: 180, MinCharge: 300,
		SeparateOperators: true, SeparateKinds: true})
	same(t, all.Network.SpeedFromFeed && all.NightIfChargers, true)

	own := must(configOf("practical = true\nlayover = \"0s\"\nobjective = \"distance\"\ndeadhead-speed = 30",
		"--trust-blocks=false --min-charge 1m --separate-kinds=false --require-night=false"))
	same(t, own.Rules, model.Rules{Objective: model.ObjectiveDistance, MinCharge: 60, SeparateOperators: true})
	same(t, own.Network.SpeedFromFeed || own.NightIfChargers, false)
	same(t, must(configOf("", "--practical --overnight=false")).NightIfChargers, false)

	off := must(configOf("practical = true", "--practical=false --layover 1m"))
	same(t, off.Rules, model.Rules{Layover: 60})
	hint := Given{}.PracticalHint(off)
	contains(t, hint, "--practical would add the cost objective", "5-minute")
	same(t, strings.Contains(hint, "layover") || Given{}.PracticalHint(all) != "", false)
}

func TestEverySettingIsDocumented(t *testing.T) {
	text := string(must(os.ReadFile("../../docs/scenario.md")))
	for _, g := range Groups {
		for _, s := range g.Settings {
			if !strings.Contains(text, "`"+s.Name+"`") {
				t.Errorf("docs/scenario.md lacks %s", s.Name)
			}
		}
	}
	example := regexp.MustCompile("(?s)```toml\n(.*?)```").FindStringSubmatch(text)[1]
	same(t, *must(configOf(example, "")).Bus.BatteryKWh, 350)
}
