package main

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/turnus-planner/turnus/internal/workbench"
)

// served starts the program as a server, and gives a function that calls its API.
func served(t *testing.T) (*exec.Cmd, func(method, path, body string) string) {
	server := process(t, "serve --addr 127.0.0.1:0")
	printed := must(server.StdoutPipe())
	same(t, server.Start(), nil)
	t.Cleanup(func() { _, _ = server.Process.Kill(), server.Wait() })
	address := regexp.MustCompile(`http\S+`).FindString(must(bufio.NewReader(printed).ReadString('\n')))
	return server, func(method, path, body string) string {
		request := must(http.NewRequest(method, address+"api/"+path, strings.NewReader(body)))
		request.Header.Set("Content-Type", "application/json")
		response := must(http.DefaultClient.Do(request))
		defer response.Body.Close()
		return string(must(io.ReadAll(response.Body)))
	}
}

func TestAJobOutlivesAKillAndItsCommandLineRepeatsIt(t *testing.T) {
	t.Chdir(t.TempDir())
	server, api := served(t)
	await := func(id, part string) (job string) {
		for ; !strings.Contains(job, part); time.Sleep(20 * time.Millisecond) {
			if job = api("GET", "jobs/"+id, ""); strings.Contains(job, `"error":`) {
				t.Fatal(job)
			}
		}
		return job
	}
	api("POST", "scenarios", `{"demo": true}`)
	const plan = `{"scenario": "scenario", "command": "plan", "flags": {"method": ["search"], "threads": ["1"], `
	api("POST", "jobs", plan+`"iterations": ["1e12"], "gap": ["0"]}}`)
	api("POST", "jobs", plan+`"iterations": ["20000"], "season": ["summer"], "out": ["second"]}}`)
	await("1", "network: ")
	for stored := read("out/plan.sqlite"); read("out/plan.sqlite") == stored ||
		!strings.Contains(read("out/plan.sqlite"), "pull-out"); {
		time.Sleep(100 * time.Millisecond) // for a checkpoint
	}
	time.Sleep(300 * time.Millisecond)
	_, _ = server.Process.Kill(), server.Wait()

	_, api = served(t)
	resumed := await("1", `"buses":1`)
	contains(t, resumed, `"resumed":true`, `"kills":1`)
	same(t, strings.Contains(resumed, "nothing_to_resume"), false)
	api("DELETE", "jobs/1", "")
	second := await("2", `"state":"done"`)
	same(t, figuresOf(t, "out/summary.json").Trips, 312)
	line := regexp.MustCompile(`"command_line":"turnus ([^"]*)"`).FindStringSubmatch(second)[1]
	expect(t, 0, line+" --out again")
	same(t, read("again/blocks.csv"), read("second/blocks.csv"))
	contains(t, expect(t, 2, "serve --addr 127.0.0.1:0"), "another workbench")
}

func TestAnyAddressButLoopbackGetsAToken(t *testing.T) {
	for address, needs := range map[string]bool{"127.0.0.1:80": false, "[::1]:80": false, "0.0.0.0:80": true,
		"[::]:80": true, "192.0.2.1:80": true} {
		var o workbench.Options
		link := admit(address, must(net.ResolveTCPAddr("tcp", address)), &o)
		same(t, []bool{len(o.Token) >= shortestToken, strings.Contains(link, "?token=")}, []bool{needs, needs})
	}
	contains(t, expect(t, 2, "serve --token short"), "at least 12")
	contains(t, expect(t, 2, "serve --addr nonsense"), "cannot_serve")
}
