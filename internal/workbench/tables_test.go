package workbench

import (
	"encoding/json"
	"strings"
	"testing"
)

func (c *client) tables(scenario string) tablesState {
	return call[tablesState](c, "GET /api/scenarios/"+scenario+"/tables", "", "")
}

func (c *client) put(status int, scenario, table string, g grid) string {
	c.t.Helper()
	return c.expect(status, "PUT /api/scenarios/"+scenario+"/tables/"+table, string(must(json.Marshal(g))),
		"If-Match", c.tables(scenario).Scenario.Revision)
}

func TestEditingATableLosesNothing(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	c.write("own.csv", "charger_id,at,power_kw,plugs,remark\nyard,depot,100,8,ask the landlord\nold,central,50,0,\n")
	c.set(`"chargers": ["own.csv"]`)
	g := c.tables("scenario").Grids["chargers"]
	g.add("charger_id", "new", "name", "=1+1", "lat", "-0.5", "lon", "x", "power_kw", "300", "plugs", "1")
	before := c.read("own.csv")
	contains(t, c.put(422, "scenario", "chargers", g), `"file":"own.csv","line":4`)
	same(t, c.read("own.csv"), before)
	g.Rows = g.Rows[:2]
	g.add("charger_id", "new", "name", "=1+1", "at", "hospital", "power_kw", "300", "plugs", "1")
	c.put(200, "scenario", "chargers", g)
	contains(t, c.read("own.csv"), "ask the landlord", "old,central,50,0", "'=1+1")
	same(t, c.tables("scenario").Grids["chargers"], g)

	// A table in another form is kept as it is, and the edited one gets a file of its own.
	const saved = "Name;Stop;Power (kW);Plugs\r\nYard;depot;87,5;8\r\n"
	c.write("excel.csv", saved)
	c.set(`"chargers": ["excel.csv"]`)
	c.put(200, "scenario", "chargers", c.tables("scenario").Grids["chargers"])
	same(t, c.read("excel.csv"), saved)
	contains(t, c.read(c.scenario().Settings["chargers"][0]), "Yard,depot,,,87.5,8")
}

func TestACopyChangesWithoutItsSource(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	source := c.tables("scenario")
	copied := call[scenarioState](c, "POST /api/scenarios", `{"copy": "scenario", "name": "Zima 2"}`, "")
	c.write("by-hand.toml", c.read("scenario.toml")) // it shares the tables
	same(t, copied.Out, "out-Zima-2")
	for _, name := range []string{"Zima%202", "by-hand"} {
		g := c.tables(name).Grids["chargers"]
		c.put(200, name, "chargers", grid{g.Columns, g.Rows[:1]})
		changed := call[scenarioState](c, "PATCH /api/scenarios/"+name, `{"prices": {"bus": "500000"}}`,
			c.tables(name).Scenario.Revision)
		same(t, changed.Prices["bus"], "500000")
	}
	same(t, c.tables("scenario"), source)
	c.expect(409, "POST /api/scenarios", `{"copy": "scenario", "name": "by-hand"}`)

	revision, text := source.Scenario.Revision, c.read("scenario.toml")
	contains(t, c.expect(422, "PATCH "+first, `{"settings": {"min-soc": ["0.2"]}}`, "If-Match", revision), "give 20")
	contains(t, c.expect(422, "PATCH "+first, `{"prices": {"bus": "-1"}}`, "If-Match", revision), "out of range")
	same(t, c.read("scenario.toml"), text)
	same(t, strings.Contains(text, "# Larchford is made up"), true)
}

func TestADesignBecomesAScenarioThatNeedsNoFileOfIt(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	const adopt = `{"copy": "scenario", "name": "bought", "design": true}`
	contains(t, c.expect(422, "POST /api/scenarios", adopt), "run design first")
	c.run("design", `"time-limit": ["4s"], "battery-sizes": ["350"]`)
	adopted := call[scenarioState](c, "POST /api/scenarios", adopt, "")
	for key, file := range map[string]string{
		"chargers": "chargers.csv", "vehicles": "vehicles.csv", "start-blocks": "blocks.csv",
	} {
		same(t, c.read(adopted.Settings[key][0]), c.read("out/design/"+file))
	}
	same(t, strings.Contains(c.read("bought.toml"), "out/design"), false)
}
