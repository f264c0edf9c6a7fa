package workbench

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/internal/settings"
)

func TestOtherHostsAndSitesAreRefused(t *testing.T) {
	c := serve(t, Options{})
	for _, headers := range [][]string{
		{"Host", "evil.example"}, {"Host", "localhost.evil.example:80"}, {"Host", "192.0.2.1"},
		{"Origin", "http://evil.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"},
		{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "script"}, {"Sec-Fetch-Site", "same-site"},
	} {
		contains(t, c.expect(403, "GET /api/project", "", headers...), "not_allowed")
		c.expect(403, "POST /api/scenarios", `{"demo": true}`, headers...)
	}
	c.expect(415, "POST /api/scenarios", `{"demo": true}`, "Content-Type", "text/plain") // as a form could send it
	same(t, call[projectState](c, "GET /api/project", "", "").Scenarios, []string{})
	c.expect(200, "GET /api/project", "", "Host", "localhost:9", "Origin", "http://localhost:9")
	c.expect(200, "GET /", "", "Host", "[::1]:9", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document")
}

func TestWithATokenEveryRequestNeedsIt(t *testing.T) {
	const token = "a secret; of+some length"
	c := serve(t, Options{Token: token, Hosts: []string{"plan.example"}})
	for _, r := range append(new(Server).routes(), route{method: "GET", path: "/"}) {
		path := strings.NewReplacer("{", "", "}", "", "...", "").Replace(r.path)
		c.expect(401, r.method+" "+path, "{}")
		c.expect(401, r.method+" "+path+"?token=wrong", "{}", "Authorization", "Bearer wrong")
	}
	c.expect(200, "GET /api/project", "", "Authorization", "Bearer "+token, "Host", "192.0.2.1:80")
	c.expect(200, "GET /api/project", "", "Authorization", "Bearer "+token, "Host", "Plan.example")
	c.expect(403, "GET /api/project", "", "Authorization", "Bearer "+token, "Host", "evil.example")
	response, _ := c.raw("GET /?token="+url.QueryEscape(token), nil)
	cookie := response.Cookies()[0]
	same(t, response.Header.Get("Location") == "/" && cookie.HttpOnly, true)
	c.expect(200, "GET /api/project", "", "Cookie", cookie.Name+"="+cookie.Value)
}

func TestNoRequestLeavesTheProject(t *testing.T) {
	c := withDemo(t)
	outside := filepath.Dir(c.dir)
	const secret = "not for the workbench"
	c.write("../secret.csv", secret)
	c.write(".hidden.csv", secret)
	same(t, os.Symlink(filepath.Join(outside, "secret.csv"), filepath.Join(c.dir, "link.csv")), nil)
	same(t, os.Symlink(outside, filepath.Join(c.dir, "up")), nil)
	same(t, os.Symlink(filepath.Join(outside, "new"), filepath.Join(c.dir, "dangling")), nil)
	same(t, os.Mkdir(filepath.Join(c.dir, "folder"), 0o777), nil)
	same(t, os.Symlink(filepath.Join(outside, "secret.csv"), filepath.Join(c.dir, "folder", "stops.txt")), nil)
	paths := []string{"../secret.csv", filepath.Join(outside, "secret.csv"), "town/../../secret.csv", "link.csv",
		"up/secret.csv", "up/new/deep", "dangling", "folder", ".hidden.csv", ".turnus/jobs.json"}
	revision := c.scenario().Revision
	for _, path := range paths {
		for _, g := range settings.Groups {
			for _, s := range g.Settings {
				if setting := fmt.Sprintf(`{%q: [%q]}`, s.Name, path); s.Path {
					c.expect(403, "PATCH "+first, `{"settings": `+setting+`}`, "If-Match", revision)
					c.expect(403, "POST /api/jobs", `{"scenario": "scenario", "command": "plan", "flags": `+setting+`}`)
				}
			}
		}
		c.expect(403, "POST /api/scenarios", fmt.Sprintf(`{"feed": %q}`, strings.Replace(path, outside, "..", 1)))
		if _, text := c.raw("GET /api/files/"+url.PathEscape(path), nil); strings.Contains(text, secret) ||
			strings.Contains(text, "command_line") {
			t.Errorf("%s was served", path)
		}
	}
	for _, value := range []string{`~/x.tif`, `..\\secret.csv`, `a.tif,` + outside, `a.tif,../secret.csv`} {
		c.expect(403, "PATCH "+first, `{"settings": {"elevation": ["`+value+`"]}}`, "If-Match", revision)
	}
	for _, name := range []string{"../x.csv", "a/b.csv", `a\b.csv`, ".x.csv", "x.html", "plan.sqlite", ""} {
		c.expect(422, "POST /api/files?name="+url.QueryEscape(name), "x")
		c.expect(404, "POST /api/scenarios", fmt.Sprintf(`{"copy": %q}`, name+"."))
	}
	c.expect(422, "POST /api/scenarios", `{"demo": true, "name": "../x"}`)
	same(t, call[uploaded](c, "POST /api/files?name=link.csv", "x", "").Name, "link-2.csv")

	// A file that was uploaded or written by hand is held to the same.
	c.expect(200, "POST /api/files?name=own.toml", "feed = 'town/gtfs'\nout = '..'\nprices = '../secret.csv'")
	contains(t, c.expect(200, "GET /api/scenarios/own", ""), "outside_project")
	contains(t, c.expect(200, "GET /api/scenarios/own/feed", ""), "outside_project")
	for _, line := range []string{"GET /api/scenarios/own/outputs.zip", "GET /api/scenarios/own/plan"} {
		c.expect(403, line, "")
	}
	c.expect(403, "POST /api/jobs", `{"scenario": "own", "command": "plan"}`)
	same(t, len(must(os.ReadDir(outside))), 2)
	same(t, c.read("../secret.csv"), secret)
}

func TestAnUploadPastTheLimitIsRefusedAtOnce(t *testing.T) {
	c := serve(t, Options{MaxUploadMB: 1})
	connection := must(net.Dial("tcp", strings.TrimPrefix(c.url, "http://")))
	defer connection.Close()
	fmt.Fprint(connection,
		"POST /api/files?name=big.zip HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000000000\r\n\r\n")
	response := must(http.ReadResponse(bufio.NewReader(connection), nil)) // with none of the body sent
	same(t, response.StatusCode, 413)
	contains(t, string(must(io.ReadAll(response.Body))), "limit of 1 MB", "--max-upload")

	unannounced := io.MultiReader(bytes.NewReader(make([]byte, 1<<20+1)))
	response, _ = c.raw("POST /api/files?name=big.zip", unannounced)
	same(t, response.StatusCode, 413)
	same(t, len(must(os.ReadDir(c.dir))), 1) // its own folder
	c.expect(200, "POST /api/files?name=big.zip", strings.Repeat("x", 1<<20))
	contains(t, c.expect(422, "POST /api/scenarios", `{"feed": "big.zip"}`), "big.zip")

	c.write("."+rand.Text()+".part", "half an upload, when the server was killed")
	same(t, len(must(os.ReadDir(c.restart().dir))), 2)
}

func TestPagesHaveAStrictPolicy(t *testing.T) {
	c := serve(t, Options{})
	policy := func(c *client, path string) string {
		response, _ := c.raw("GET "+path, nil)
		return response.Header.Get("Content-Security-Policy")
	}
	contains(t, policy(c, "/"), "default-src 'none'", "script-src 'self';", "img-src 'self';", "frame-ancestors 'none'")
	same(t, strings.Contains(policy(c, "/"), "unsafe"), false)
	c.write("page.html", markup)
	contains(t, policy(c, "/api/files/page.html"), "sandbox", "default-src 'none'")
	same(t, strings.Contains(policy(c, "/api/files/page.html"), "allow-same-origin"), false)
	tiled := serve(t, Options{Tiles: "https://tiles.example/{z}/{x}/{y}.png"})
	contains(t, policy(tiled, "/"), "img-src 'self' https://tiles.example;")
	_, err := New(Options{Folder: t.TempDir(), Tiles: "https://x; script-src */{z}/{x}/{y}"})
	contains(t, fmt.Sprint(err), "is not the address of a tile")
}

func TestTwoTabsCannotOverwriteEachOther(t *testing.T) {
	c := withDemo(t)
	c.run("plan", "")
	seen, plan := c.scenario().Revision, c.plan()
	tariff := `{"columns": ["start", "end", "price_per_kwh"], "rows": [["", "", "0.2"]]}`
	c.expect(428, "PATCH "+first, `{"settings": {"layover": ["4m"]}}`)
	c.write("town/depots.csv", c.read("town/depots.csv")+"\n") // as an editor would
	contains(t, c.expect(412, "PUT "+first+"/tables/tariff", tariff, "If-Match", seen), "changed_meanwhile")
	seen = c.scenario().Revision
	c.set(`"layover": ["5m"]`)
	c.expect(412, "PATCH "+first, `{"settings": {"layover": ["4m"]}}`, "If-Match", seen)
	c.expect(412, "DELETE "+first, "", "If-Match", seen)
	same(t, c.scenario().Settings["layover"], []string{"5m"})

	trip := tripsByBlock(plan)[plan.Blocks[0]][2]
	c.move(trip, "", "trip", plan.Revision)
	c.expect(412, "POST "+first+"/plan/moves", moveOf(trip, plan.Blocks[1], "trip"), "If-Match", plan.Revision)
	c.expect(412, "POST "+first+"/plan/undo", "", "If-Match", plan.Revision)

	_, err := New(Options{Folder: c.dir})
	contains(t, fmt.Sprint(err), "another workbench")
}
