package export

import (
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/turnus-planner/turnus/internal/testbrowser"
)

func fileURL(path string) string {
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
}

// visit opens a page and runs checks on it. The page may request nothing but itself.
func visit(t *testing.T, b *testbrowser.Tab, dir, name string, width int64, checks func()) {
	b.T = t
	address := fileURL(filepath.Join(dir, name))
	b.Do(chromedp.EmulateViewport(width, 800), chromedp.Navigate(address))
	checks()
	b.IsSound()
	same(t, "requests", strings.Join(b.Requests(), " "), address)
}

func TestReportInChromium(t *testing.T) {
	b := testbrowser.Start(t)
	views := []string{"#blocks .chart", "#block-sheet", "#battery .chart", "#fleet .chart",
		"#plugs .chart", "#power .chart", "#map .chart"}
	press := func(key string) func() { return func() { b.Do(chromedp.KeyEvent(key)) } }

	t.Run("plan", func(t *testing.T) {
		visit(t, b, written(t, fixture()), fileReport, 1366, func() {
			b.Shows("h1", "2 electric buses can run the day’s 3 trips")
			b.Shows(".lead", "no plan has fewer than 1")
			b.Shows("#notices", markupName)
			b.Is(`document.querySelectorAll('#map circle.peripheral').length`, "1")
			b.Click("#map summary")
			b.Shows("#map details", formulaName+"\tperipheral, 1 of 2 arrivals merged")
			b.Changes(func() { b.Click("#block-0") }, views...)
			b.Shows("#block-sheet", markupName+" → "+formulaName)
			b.Shows("#block-sheet", "Charge 16.0 kWh")
			b.Changes(press(kb.ArrowDown), views...)
			b.Shows("#block-sheet", "Block T2")
			b.Changes(func() { b.Click("#zoom-in") },
				"#blocks .chart", "#battery .chart", "#fleet .chart", "#plugs .chart")
			b.Changes(press(kb.Escape), "#block-sheet", "#map .chart")
			b.Do(chromedp.Focus(chromedp.CSS("#map .chart")))
			b.Changes(press("+"), "#map .chart")
			b.Changes(press(kb.ArrowLeft), "#map .chart")
			pdf, err := chromedp.Run(b.Ctx, chromedp.PrintToPDF())
			same(t, "printed", err == nil && strings.HasPrefix(string(pdf), "%PDF"), true)
			b.Is(`document.documentElement.className`, "")
		})
	})
	t.Run("several days on a phone", func(t *testing.T) {
		visit(t, b, written(t, twoDays()), fileReport, 375, func() {
			b.Is(`document.querySelectorAll('#blocks .row').length`, "2")
			b.Click(`[data-choose-day="0"]`)
			b.Is(`document.querySelectorAll('#blocks .row').length`, "1")
			b.Shows("header:not([hidden])", "Thursday 11 March 2027")
			b.Shows("header:not([hidden])", "proven to be the smallest")
		})
	})
	t.Run("audit", func(t *testing.T) {
		visit(t, b, written(t, audited()), fileReport, 1366, func() {
			b.Shows("h1", "1 of 3 blocks works")
			b.Click("#faults tr:last-child button")
			b.Shows("#block-sheet", "trip t8")
			b.Click("#faults tr:first-child button")
			b.Shows("#block-sheet", "flat at =1+1")
		})
	})
	t.Run("audit of nothing", func(t *testing.T) {
		in := audited()
		in.Audit.Blocks, in.Audit.Plan, in.Days[0].Problem.Chargers = nil, nil, nil
		visit(t, b, written(t, in), fileReport, 1366, func() {
			b.Is(`document.body.dataset.ready`, "true")
			b.Shows("#plugs", "No bus charges")
		})
	})
	t.Run("comparison", func(t *testing.T) {
		dir := t.TempDir()
		if _, err := WriteComparison(t.Context(), dir, markupName, scenarios(), nil); err != nil {
			t.Fatal(err)
		}
		visit(t, b, dir, "compare.html", 375, func() { b.Shows("table", markupName) })
	})
}
