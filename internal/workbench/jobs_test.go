package workbench

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

func TestJobsQueueAndCanBeCancelled(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	c.expect(404, "GET "+first+"/plan", "")
	long, dropped, next := c.start("plan", endlessly), c.start("audit", ""), c.start("stress", `"days": ["5"]`)
	long = c.await(long, hasPlan)
	same(t, call[job](c, fmt.Sprint("GET /api/jobs/", next.ID), "", "").State, queued)
	c.expect(409, "GET "+first+"/outputs.zip", "")
	c.expect(409, "GET /api/files/out/plan.sqlite", "")
	same(t, call[job](c, fmt.Sprint("DELETE /api/jobs/", dropped.ID), "", "").State, cancelled)
	c.expect(200, fmt.Sprint("DELETE /api/jobs/", long.ID), "")
	long, next = c.await(long, (*job).ended), c.await(next, (*job).ended)
	same(t, []jobState{long.State, next.State}, []jobState{done, done})
	contains(t, c.read("out/summary.json"), `"stopped": "interrupted"`)
	same(t, next.CommandLine, "turnus stress scenario.toml --days 5")
	same(t, exists(c.dir+"/out/audit"), false)

	hopeless := c.await(c.start("plan", `"battery-kwh": ["5"]`), (*job).ended)
	same(t, hopeless.State, failed)
	contains(t, hopeless.Error, "kWh")
	contains(t, c.expect(422, "POST /api/jobs", `{"scenario": "scenario", "command": "plan", "flags": {"seeed": []}}`),
		"did you mean seed?")
	contains(t, c.run("compare", `"season": ["spring", "summer"]`).Folder, "out/compare")
	contains(t, c.read("out/compare/compare.csv"), "summer")
}

func TestAJobGoesOnAfterARestart(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	long, waiting := c.await(c.start("plan", endlessly), hasPlan), c.start("audit", "")
	c = c.restart()
	long = c.await(long, func(j *job) bool { return j.Resumed && hasPlan(j) })
	same(t, long.State, running)
	same(t, strings.Contains(fmt.Sprint(long.Notices), "nothing_to_resume"), false)
	same(t, len(c.plan().Blocks) > 0, true) // the plan that it goes on from
	c.expect(200, fmt.Sprint("DELETE /api/jobs/", long.ID), "")
	same(t, c.await(waiting, (*job).ended).State, done)
}

func TestTwentyClientsAtOnce(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	c.run("plan", "")
	c.set(`"plugs": ["1"]`)
	plan := c.plan()
	var clients sync.WaitGroup
	var moved atomic.Int64
	names, jobs := make([]string, 20), make([]job, 20)
	for k := range names {
		clients.Go(func() {
			names[k] = call[uploaded](c, "POST /api/files?name=same.csv", fmt.Sprint(k), "").Name
			for _, path := range []string{"/feed", "/tables", "/streets", "/plan", "/outputs"} {
				c.expect(200, "GET "+first+path, "")
			}
			for status := 412; status == 412; { // each adds one to a figure, and none of that may be lost
				seen, n := c.scenario(), 0
				must(fmt.Sscan(seen.Settings["plugs"][0], &n))
				response, _ := c.raw("PATCH "+first,
					strings.NewReader(fmt.Sprintf(`{"settings": {"plugs": ["%d"]}}`, n+1)),
					"If-Match", seen.Revision)
				status = response.StatusCode
			}
			trip := tripsByBlock(plan)[plan.Blocks[k%len(plan.Blocks)]][1]
			if response, _ := c.raw("POST "+first+"/plan/moves", strings.NewReader(moveOf(trip, "", "trip")),
				"If-Match", plan.Revision); response.StatusCode == 200 {
				moved.Add(1)
			}
			jobs[k] = c.start("stress", `"days": ["1"]`)
		})
	}
	clients.Wait()
	same(t, c.scenario().Settings["plugs"], []string{"21"})
	same(t, moved.Load(), 1)
	for k, name := range names {
		same(t, c.read(name), fmt.Sprint(k))
		same(t, c.await(jobs[k], (*job).ended).State, done)
	}
	same(t, len(call[[]job](c, "GET /api/jobs", "", "")), 21)
}

// conforms holds a value against a schema, and names the first place at which it differs.
func conforms(d *description, s *schema, value json.RawMessage, at string) error {
	if s.Ref != "" {
		s = d.Components.Schemas[strings.TrimPrefix(s.Ref, "#/components/schemas/")]
	}
	kind := map[byte]string{'{': "object", '[': "array", '"': "string", 't': "boolean", 'f': "boolean",
		'n': "null"}[value[0]]
	if kind == "" && regexp.MustCompile(`^-?\d+$`).Match(value) && slices.Contains(s.Type, "integer") {
		return nil
	} else if !slices.Contains(s.Type, cmp.Or(kind, "number")) {
		return fmt.Errorf("%s is %.40s, and not %v", at, value, s.Type)
	}
	var fields map[string]json.RawMessage
	var items []json.RawMessage
	_, _ = json.Unmarshal(value, &fields), json.Unmarshal(value, &items) // it is one of them at most
	var err error
	for name, field := range fields {
		if cmp.Or(s.Properties[name], s.Values) == nil {
			return fmt.Errorf("%s.%s is not described", at, name)
		}
		err = cmp.Or(err, conforms(d, cmp.Or(s.Properties[name], s.Values), field, at+"."+name))
	}
	for _, item := range items[:min(len(items), 3)] {
		err = cmp.Or(err, conforms(d, s.Items, item, at+"[]"))
	}
	return err
}

func TestAnswersAreAsTheAPIDescribesThem(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	c.run("plan", "")
	d, checked := call[*description](c, "GET /api/openapi.json", "", ""), 0
	for path, operations := range d.Paths {
		if s := operations["get"].Responses["200"].Content["application/json"]["schema"]; s != nil {
			answer := c.expect(200, "GET "+strings.NewReplacer("{scenario}", "scenario", "{id}", "1").Replace(path), "")
			same(t, conforms(d, s, []byte(answer), path), nil)
			checked++
		}
	}
	same(t, checked, 10)
}
