// Package testbrowser drives headless Chromium for the tests of pages.
package testbrowser

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/turnus-planner/turnus/internal/testtool"
)

// Tab is a tab of headless Chromium that records what a page must never do.
type Tab struct {
	T   testing.TB
	Ctx context.Context

	mu         sync.Mutex
	requests   []string
	complaints []string
}

// Start opens a tab, which closes with the test.
func Start(t testing.TB) *Tab {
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
	b := &Tab{T: t, Ctx: ctx}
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

// Do runs actions.
func (b *Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	b.T.Helper()
	if err := chromedp.Do(b.Ctx, actions...); err != nil {
		b.T.Fatal(err)
	}
}

// Eval gives the value of a script as text.
func (b *Tab) Eval(expression string) string {
	b.T.Helper()
	value, err := chromedp.Run(b.Ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.T.Fatalf("%s: %v", expression, err)
	}
	return value
}

// Is checks the value of a script.
func (b *Tab) Is(expression, want string) {
	b.T.Helper()
	if got := b.Eval(expression); got != want {
		b.T.Errorf("%s: got %q, want %q", expression, got, want)
	}
}

// Shows checks that an element has some text.
func (b *Tab) Shows(selector, text string) {
	b.T.Helper()
	if got := b.Eval(fmt.Sprintf("document.querySelector(%q).innerText", selector)); !strings.Contains(got, text) {
		b.T.Errorf("%s lacks %q:\n%s", selector, text, got)
	}
}

// Click uses the mouse. It first brings the element out from under the toolbar.
func (b *Tab) Click(selector string) {
	b.T.Helper()
	b.Eval(fmt.Sprintf("document.querySelector(%q).scrollIntoView({block: 'center'})", selector))
	b.Do(chromedp.Click(chromedp.CSS(selector)))
}

// Changes checks that an action redraws each of the named parts of the page.
func (b *Tab) Changes(action func(), selectors ...string) {
	b.T.Helper()
	markup := func(selector string) string {
		return b.Eval(fmt.Sprintf("document.querySelector(%q).innerHTML", selector))
	}
	before := map[string]string{}
	for _, s := range selectors {
		before[s] = markup(s)
	}
	action()
	for _, s := range selectors {
		if markup(s) == before[s] {
			b.T.Errorf("%s has not changed", s)
		}
	}
}

// IsSound checks that the page fits its width, and shows no broken figure, and no name such as "<b>x" as markup.
func (b *Tab) IsSound() {
	b.T.Helper()
	b.Is(`document.documentElement.scrollWidth <= innerWidth`, "true")
	b.Is(`[...document.querySelectorAll('b')].some(b => b.textContent.startsWith('x'))`, "false")
	b.Is(`/NaN|undefined|Infinity|\[object/.test(
		[...document.body.children].filter(e => e.tagName != 'SCRIPT').map(e => e.outerHTML).join())`, "false")
}

// Requests gives the addresses that were asked for since the last call. It fails the test for any error in the console.
func (b *Tab) Requests() []string {
	b.T.Helper()
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.complaints != nil {
		b.T.Errorf("the console has:\n%s", strings.Join(b.complaints, "\n"))
	}
	requests := b.requests
	b.requests, b.complaints = nil, nil
	return requests
}
