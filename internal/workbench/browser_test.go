package workbench

import (
	"archive/zip"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/turnus-planner/turnus/internal/testbrowser"
)

// page is the workbench in a tab.
type page struct {
	*testbrowser.Tab
	server *client
}

func open(t *testing.T, c *client) page {
	p := page{testbrowser.Start(t), c}
	p.Do(chromedp.EmulateViewport(1366, 900), chromedp.Navigate(c.url))
	p.until("document.body.dataset.ready")
	return p
}

// until waits for a script to be true, and for the page to have done all that it was asked.
func (p page) until(expression string) {
	p.T.Helper()
	const patience = 3 * time.Minute // only so that a failure is named
	for began := time.Now(); p.Eval("!!("+expression+") && !document.body.matches('.busy')") != "true"; {
		if time.Sleep(20 * time.Millisecond); time.Since(began) > patience {
			p.T.Fatalf("never %s, with the message %q", expression, p.Eval("find('#message').innerText"))
		}
	}
}

func (p page) press(selector string) {
	p.T.Helper()
	p.Click(selector)
	p.until("true")
}

func (p page) goTo(screen string) {
	p.T.Helper()
	p.IsSound()
	p.Click("#screens [data-screen=" + screen + "]")
	p.until("!find('#" + screen + "').hidden")
}

func (p page) fill(selector, text string) {
	p.T.Helper()
	p.Click(selector)
	p.Eval(fmt.Sprintf("find(%q).select()", selector))
	p.keys(text + kb.Tab)
}

func (p page) keys(keys string) {
	p.T.Helper()
	p.Do(chromedp.KeyEvent(keys))
	p.until("true")
}

// runs presses a button that starts a job, and waits for the page to show its result.
func (p page) runs(selector string) {
	p.T.Helper()
	p.press(selector)
	p.until("find('#activity').hidden")
	p.Is("app.jobs.list.at(-1).error ?? app.jobs.list.at(-1).state", "done")
}

// middle is that of an element, given as a script.
func (p page) middle(element string) (x, y float64) {
	of := func(side, size string) float64 {
		return must(strconv.ParseFloat(p.Eval(fmt.Sprintf("(r => r.%s + r.%s / 2)(%s.getBoundingClientRect())", side,
			size, element)), 64))
	}
	return of("left", "width"), of("top", "height")
}

func (p page) drag(x, y, toY float64) {
	left := chromedp.ButtonType(input.MouseButtonLeft)
	p.Do(chromedp.MouseEvent("mousePressed", x, y, left), chromedp.MouseEvent("mouseMoved", x, toY, left),
		chromedp.MouseEvent("mouseReleased", x, toY, left))
	p.until("true")
}

func (p page) staysOn(servers ...string) {
	for _, address := range p.Requests() {
		if !slices.ContainsFunc(servers, func(url string) bool { return strings.HasPrefix(address, url+"/") }) {
			p.T.Errorf("the page asked for %s", address)
		}
	}
}

func TestFromAFeedToADecisionInChromium(t *testing.T) {
	t.Parallel()
	c, home := serve(t, Options{}), t.TempDir()
	p, feed := open(t, c), filepath.Join(home, "my town.zip")
	same(t, os.WriteFile(feed, demoFeed(t), 0o666), nil)
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("#feed-file"), []string{feed}))
	p.until("!find('#feed').hidden")
	p.Shows("#feed-tiles", "312")
	p.Is("find('#map .chart').textContent.includes('"+markup+"')", "true")

	p.goTo("setup")
	p.press("[data-tool=chargers]")
	x, y := p.middle(`[...document.querySelectorAll('#map circle.terminal')].find(m => m.textContent.includes('<b>'))`)
	p.Do(chromedp.MouseClickXY(x, y))
	p.until("document.querySelectorAll('#map circle.charger').length == 5")
	contains(t, c.read("chargers.csv"), "charger-4,"+markup)
	p.fill("#main-form [name=battery-kwh]", "300")
	p.Click("#forms details:nth-of-type(7) summary")
	p.fill("#forms [name=iterations]", "60000")
	contains(t, c.read("scenario.toml"), "\nbattery-kwh = 300 ", "\niterations = 60000 ")

	p.goTo("solve")
	p.runs("#run")
	p.Shows("#headline", "electric buses can run the day’s 312 trips")
	p.Is("document.querySelectorAll('#progress-chart .closing').length", "2")

	// By mouse, into a fault and back.
	p.goTo("edit")
	before := tripsByBlock(c.plan())
	p.Click("#block-0")
	p.keys(kb.ArrowRight + kb.ArrowRight + kb.ArrowRight)
	x, y = p.middle("find('#blocks .held')")
	_, below := p.middle("find('#block-1')")
	p.drag(x, y, below)
	p.Shows("#verdict", "does not work")
	p.Shows("#validity", "Not valid")
	p.Is("find('#adopt').disabled && !!find('#block-1 .fault')", "true")
	p.Do(chromedp.Reload())
	p.until("document.body.dataset.ready")
	p.Shows("#validity", "Not valid")
	p.press("#undo")
	p.Is("find('#validity').innerText", "Valid")
	same(t, tripsByBlock(c.plan()), before)

	// By keyboard, to a new bus, which is then locked.
	p.Do(chromedp.Focus(chromedp.CSS("#blocks .rows")))
	p.keys(kb.Home + kb.ArrowRight + kb.Enter + kb.ArrowDown)
	p.until("find('#verdict').innerText.startsWith('If you move it')")
	p.keys(kb.Escape + "n")
	p.Shows("#verdict", "the battery lasts")
	p.keys("l")
	edited := c.plan()
	same(t, len(edited.Locked), 1)
	p.runs("#resolve")
	same(t, tripsByBlock(c.plan())[edited.Locked[0]], tripsByBlock(edited)[edited.Locked[0]])

	p.goTo("decide")
	p.fill("#copy-name", "winter")
	p.press("#copy")
	p.Do(chromedp.Focus(chromedp.CSS("#main-form [name=season]")))
	p.keys("w")
	p.goTo("decide")
	p.runs("#comparison button")
	p.Shows("#comparison", "Today’s blocks")
	p.Shows("#comparison", "Season: winter")
	p.Is("document.querySelectorAll('#comparison a[target]').length", "2")
	p.runs("#stress .actions button")
	p.Shows("#stress", "of trips start late")

	must(chromedp.Call(p.Ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow",
		DownloadPath: home}))
	p.press("#download-all")
	for !exists(filepath.Join(home, "winter.zip")) {
		time.Sleep(20 * time.Millisecond)
	}
	archive := must(zip.OpenReader(filepath.Join(home, "winter.zip")))
	defer archive.Close()
	same(t, os.CopyFS(filepath.Join(c.dir, "downloaded"), archive), nil)
	for _, flags := range []string{`"blocks": ["downloaded/blocks.csv"]`,
		`"feed": ["downloaded/gtfs.zip"], "locks": [""]`} {
		audit := call[job](c, "POST /api/jobs", `{"scenario": "winter", "command": "audit", "flags": {`+flags+`}}`, "")
		same(t, c.await(audit, (*job).ended).Error, "")
		contains(t, c.read("out-winter/audit/audit.json"), `"infeasible": 0`, `"unblocked": []`)
	}
	p.IsSound()
	p.Do(chromedp.Navigate(c.url + "/api/files/out-winter/report.html"))
	p.until("document.body.dataset.ready")
	p.IsSound()
	p.staysOn(c.url)
}

func TestTheDemoOnATabletWithTiles(t *testing.T) {
	t.Parallel()
	var asked atomic.Value
	tiles := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Store(r.URL.Path)
		w.Header().Set("Content-Type", "image/svg+xml")
		fmt.Fprint(w, `<svg xmlns="http://www.w3.org/2000/svg"/>`)
	}))
	defer tiles.Close()
	c := serve(t, Options{Tiles: tiles.URL + "/{z}/{x}/{y}.png", TilesCredit: markup})
	p := open(t, c)
	p.Do(chromedp.EmulateViewport(768, 1024))
	p.press("#open-demo")
	p.until("app.map.hasStreets && performance.getEntriesByType('resource').some(r => r.name.endsWith('.png'))")
	p.Shows("#map .legend", markup)
	var z, x, y float64
	must(fmt.Sscanf(strings.TrimSuffix(asked.Load().(string), ".png"), "/%g/%g/%g", &z, &x, &y))
	at, count := call[feedState](c, "GET "+first+"/feed", "", "").Terminals[0], math.Exp2(z)
	if math.Abs(x-count*(at.Lon+180)/360) > 4 ||
		math.Abs(y-count*(1-math.Asinh(math.Tan(at.Lat*math.Pi/180))/math.Pi)/2) > 4 {
		t.Errorf("tile %s is far from %v", asked.Load(), at)
	}
	p.press(`#calendar [aria-label^="Saturday"]:enabled`)
	p.Shows("#feed-tiles", "Saturday")
	for _, screen := range []string{"setup", "solve", "edit", "decide", "setup"} {
		p.goTo(screen)
	}
	p.staysOn(c.url, tiles.URL)

	// Another tab has been quicker.
	c.set(`"battery-kwh": ["333"]`)
	p.fill("#main-form [name=battery-kwh]", "444")
	p.Shows("#message", "changed meanwhile")
	p.Is("find('#main-form [name=battery-kwh]').value", "333")
	p.fill("#main-form [name=battery-kwh]", "lots")
	p.Shows("#main-form", "is not a number")
}
