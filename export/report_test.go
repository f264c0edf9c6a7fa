package export

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/turnus-planner/turnus/internal/testtool"
)

// browser is a tab of headless Chromium that records what a page must never do.
type browser struct {
	t   testing.TB
	ctx context.Context

	mu         sync.Mutex
	requests   []string
	complaints []string
}

func startBrowser(t testing.TB) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU,
		chromedp.ExecPath(testtool.Path(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.WSURLReadTimeout(5*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium refuses to run as root with one
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	b := &browser{t: t, ctx: ctx}
	err := chromedp.Listen(ctx, func(event any) {
		b.mu.Lock()
		defer b.mu.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			b.requests = append(b.requests, e.Request.URL)
		case *runtime.EventExceptionThrown:
			b.complaints = append(b.complaints, e.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			b.complaints = append(b.complaints, fmt.Sprint("console.", e.Type))
		case *log.EventEntryAdded:
			b.complaints = append(b.complaints, e.Entry.Text)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func fileURL(path string) string {
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
}

// visit opens a page and runs checks on it. The page may request nothing but itself.
func (b *browser) visit(t testing.TB, dir, name string, width int64, checks func()) {
	b.t = t
	address := fileURL(filepath.Join(dir, name))
	b.do(chromedp.EmulateViewport(width, 800), chromedp.Navigate(address))
	checks()
	b.is(`document.documentElement.scrollWidth <= innerWidth`, "true")
	b.is(`[...document.querySelectorAll('b')].some(b => b.textContent.startsWith('x'))`, "false")
	b.is(`/NaN|undefined|Infinity/.test(
		[...document.body.children].filter(e => e.tagName != 'SCRIPT').map(e => e.outerHTML).join())`, "false")
	b.mu.Lock()
	defer b.mu.Unlock()
	same(t, "requests", strings.Join(b.requests, " "), address)
	same(t, "errors", strings.Join(b.complaints, "\n"), "")
	b.requests, b.complaints = nil, nil
}

func (b *browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

func (b *browser) eval(expression string) string {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

func (b *browser) is(expression, want string) {
	b.t.Helper()
	same(b.t, expression, b.eval(expression), want)
}

func (b *browser) shows(selector, text string) {
	b.t.Helper()
	if got := b.eval(fmt.Sprintf("document.querySelector(%q).innerText", selector)); !strings.Contains(got, text) {
		b.t.Errorf("%s lacks %q:\n%s", selector, text, got)
	}
}

// click uses the mouse. It first brings the element out from under the toolbar.
func (b *browser) click(selector string) {
	b.t.Helper()
	b.eval(fmt.Sprintf("document.querySelector(%q).scrollIntoView({block: 'center'})", selector))
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// changes checks that an action redraws each of the named parts of the page.
func (b *browser) changes(action func(), selectors ...string) {
	b.t.Helper()
	markup := func(selector string) string {
		return b.eval(fmt.Sprintf("document.querySelector(%q).innerHTML", selector))
	}
	before := map[string]string{}
	for _, s := range selectors {
		before[s] = markup(s)
	}
	action()
	for _, s := range selectors {
		same(b.t, s+" changed", markup(s) != before[s], true)
	}
}

func TestReportInChromium(t *testing.T) {
	b := startBrowser(t)
	views := []string{"#blocks .chart", "#block-sheet", "#battery .chart", "#fleet .chart",
		"#plugs .chart", "#power .chart", "#map .chart"}
	press := func(key string) func() { return func() { b.do(chromedp.KeyEvent(key)) } }

	t.Run("plan", func(t *testing.T) {
		b.visit(t, written(t, fixture()), fileReport, 1366, func() {
			b.shows("h1", "2 electric buses can run the day’s 3 trips")
			b.shows(".lead", "no plan has fewer than 1")
			b.shows("#notices", markupName)
			b.is(`document.querySelectorAll('#map circle.peripheral').length`, "1")
			b.click("#map summary")
			b.shows("#map details", formulaName+"\tperipheral, 1 of 2 arrivals merged")
			b.changes(func() { b.click("#block-0") }, views...)
			b.shows("#block-sheet", markupName+" → "+formulaName)
			b.shows("#block-sheet", "Charge 16.0 kWh")
			b.changes(press(kb.ArrowDown), views...)
			b.shows("#block-sheet", "Block T2")
			b.changes(func() { b.click("#zoom-in") },
				"#blocks .chart", "#battery .chart", "#fleet .chart", "#plugs .chart")
			b.changes(press(kb.Escape), "#block-sheet", "#map .chart")
			b.do(chromedp.Focus(chromedp.CSS("#map .chart")))
			b.changes(press("+"), "#map .chart")
			b.changes(press(kb.ArrowLeft), "#map .chart")
			pdf, err := chromedp.Run(b.ctx, chromedp.PrintToPDF())
			same(t, "printed", err == nil && strings.HasPrefix(string(pdf), "%PDF"), true)
			b.is(`document.documentElement.className`, "")
		})
	})
	t.Run("several days on a phone", func(t *testing.T) {
		b.visit(t, written(t, twoDays()), fileReport, 375, func() {
			b.is(`document.querySelectorAll('#blocks .row').length`, "2")
			b.click(`[data-choose-day="0"]`)
			b.is(`document.querySelectorAll('#blocks .row').length`, "1")
			b.shows("header:not([hidden])", "Thursday 11 March 2027")
			b.shows("header:not([hidden])", "proven to be the smallest")
		})
	})
	t.Run("audit", func(t *testing.T) {
		b.visit(t, written(t, audited()), fileReport, 1366, func() {
			b.shows("h1", "1 of 3 blocks works")
			b.click("#faults tr:last-child button")
			b.shows("#block-sheet", "trip t8")
			b.click("#faults tr:first-child button")
			b.shows("#block-sheet", "flat at =1+1")
		})
	})
	t.Run("audit of nothing", func(t *testing.T) {
		in := audited()
		in.Audit.Blocks, in.Audit.Plan, in.Days[0].Problem.Chargers = nil, nil, nil
		b.visit(t, written(t, in), fileReport, 1366, func() {
			b.is(`document.body.dataset.ready`, "true")
			b.shows("#plugs", "No bus charges")
		})
	})
	t.Run("comparison", func(t *testing.T) {
		dir := t.TempDir()
		if _, err := WriteComparison(t.Context(), dir, markupName, scenarios(), nil); err != nil {
			t.Fatal(err)
		}
		b.visit(t, dir, "compare.html", 375, func() { b.shows("table", markupName) })
	})
}
