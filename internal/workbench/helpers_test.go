package workbench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/internal/demo"
	"github.com/turnus-planner/turnus/internal/testfeed"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func same[T any](t testing.TB, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %.2000s\nwant %.2000s", fmt.Sprintf("%+v", got), fmt.Sprintf("%+v", want))
	}
}

func contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.2000s", part, text)
		}
	}
}

// client talks to a workbench of its own.
type client struct {
	t        testing.TB
	url, dir string
	stop     func()
}

func serve(t testing.TB, o Options) *client {
	t.Helper()
	if o.Folder == "" {
		o.Folder = filepath.Join(t.TempDir(), "project")
	}
	bench := must(New(o))
	server := httptest.NewServer(bench)
	c := &client{t, server.URL, o.Folder, sync.OnceFunc(func() {
		server.Close()
		same(t, bench.Close(), nil)
	})}
	t.Cleanup(c.stop)
	return c
}

// restart gives a new server for the same folder.
func (c *client) restart() *client {
	c.stop()
	return serve(c.t, Options{Folder: c.dir})
}

// raw sends "METHOD /path", with the names and values of headers in turn.
func (c *client) raw(line string, body io.Reader, headers ...string) (*http.Response, string) {
	method, path, _ := strings.Cut(line, " ")
	r := must(http.NewRequest(method, c.url+path, body))
	r.Header.Set("Content-Type", "application/json")
	for k := 0; k < len(headers); k += 2 {
		r.Header.Set(headers[k], headers[k+1])
	}
	r.Host = r.Header.Get("Host")
	response := must(http.DefaultTransport.RoundTrip(r))
	defer response.Body.Close()
	return response, string(must(io.ReadAll(response.Body)))
}

func (c *client) expect(status int, line, body string, headers ...string) string {
	c.t.Helper()
	response, text := c.raw(line, strings.NewReader(body), headers...)
	if response.StatusCode != status {
		c.t.Fatalf("%s %.200s: status %d, want %d: %.1000s", line, body, response.StatusCode, status, text)
	}
	return text
}

// call makes a request that must succeed. The revision may be empty.
func call[Out any](c *client, line, body, revision string) (out Out) {
	c.t.Helper()
	same(c.t, json.Unmarshal([]byte(c.expect(200, line, body, "If-Match", revision)), &out), nil)
	return out
}

const first = "/api/scenarios/scenario"

func (c *client) scenario() scenarioState { return call[scenarioState](c, "GET "+first, "", "") }
func (c *client) plan() planState         { return call[planState](c, "GET "+first+"/plan", "", "") }

func (c *client) set(settings string) scenarioState {
	c.t.Helper()
	return call[scenarioState](c, "PATCH "+first, `{"settings": {`+settings+`}}`, c.scenario().Revision)
}

// quickly ends a search by count, after little work.
const quickly = `"method": ["search"], "iterations": ["30000"], "threads": ["1"], "time-limit": []`

// endlessly goes on until it is stopped.
const endlessly = `"method": ["search"], "iterations": ["1e12"], "threads": ["1"], "gap": ["0"]`

func withDemo(t testing.TB) *client {
	c := serve(t, Options{})
	call[scenarioState](c, "POST /api/scenarios", `{"demo": true}`, "")
	c.set(quickly)
	return c
}

func (c *client) start(command, flags string) job {
	c.t.Helper()
	return call[job](c, "POST /api/jobs", `{"scenario": "scenario", "command": "`+command+`", "flags": {`+flags+`}}`,
		"")
}

func (c *client) await(j job, until func(*job) bool) job {
	c.t.Helper()
	for ; !until(&j) && !j.ended(); time.Sleep(20 * time.Millisecond) {
		j = call[job](c, fmt.Sprint("GET /api/jobs/", j.ID), "", "")
	}
	return j
}

func hasPlan(j *job) bool { return len(j.Progress) > 0 && j.Progress[len(j.Progress)-1].Buses > 0 }

// run does a job, which must succeed.
func (c *client) run(command, flags string) job {
	c.t.Helper()
	j := c.await(c.start(command, flags), (*job).ended)
	if j.State != done {
		c.t.Fatalf("%s: %s: %s", j.CommandLine, j.State, j.Error)
	}
	return j
}

func (c *client) read(name string) string {
	return string(must(os.ReadFile(filepath.Join(c.dir, name))))
}

func (c *client) write(name, text string) {
	same(c.t, os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o666), nil)
}

// markup is a name that must stay text.
const markup = "</script><b>x"

// demoFeed is the demo's as a zip, with markup in its names.
func demoFeed(t testing.TB) []byte {
	files := testfeed.Files{}
	for _, entry := range must(fs.ReadDir(demo.Files(), "gtfs")) {
		files[entry.Name()] = string(bytes.ReplaceAll(must(fs.ReadFile(demo.Files(), "gtfs/"+entry.Name())),
			[]byte("Hospital"), []byte(markup)))
	}
	return files.Zip(t)
}

func tripsByBlock(plan planState) map[string][]string {
	trips := map[string][]string{}
	for _, block := range plan.Chart.Days[0].Blocks {
		trips[block.ID] = block.Trips
	}
	return trips
}

var extents = []string{"trip", "rest", "swap"}

func moveOf(trip, to, extent string) string {
	return fmt.Sprintf(`{"trip_id": %q, "to": %q, "extent": %q}`, trip, to, extent)
}

func (c *client) move(trip, to, extent, revision string) planState {
	c.t.Helper()
	return call[planState](c, "POST "+first+"/plan/moves", moveOf(trip, to, extent), revision)
}
