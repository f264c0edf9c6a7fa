package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"golang.org/x/term"
)

// display shows how a run goes: with a progress bar on a terminal, and otherwise in plain
// lines that suit a log.
type display struct {
	out             io.Writer
	quiet, terminal bool
	units           words.Units

	mu     sync.Mutex
	latest turnus.Progress // the last one shown
	bar    *progressbar.ProgressBar
}

// newDisplay makes a display and has it watch a config's scenario.
func newDisplay(out io.Writer, c *settings.Config) *display {
	file, ok := out.(*os.File)
	terminal := ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
	d := &display{out: out, quiet: c.Quiet, terminal: terminal, units: c.Units()}
	c.Watch = turnus.Watch{Notice: d.notice}
	if !d.quiet {
		c.Watch.Step, c.Watch.Progress = d.step, d.progress
	}
	return d
}

func (d *display) notice(n model.Notice) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if n.Severity != model.Info || !d.quiet {
		d.println(n.String())
	}
}

func (d *display) step(s turnus.Step) {
	d.close()
	how := fmt.Sprintf("%.1f s", s.Elapsed.Seconds())
	if s.Reused {
		how = "unchanged, from the store"
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.println(fmt.Sprintf("%-8s %s (%s)", s.Name, s.Outcome, how))
}

func (d *display) println(line string) {
	if d.bar != nil {
		_ = d.bar.Clear() // a bar that cannot be drawn is no reason to stop
	}
	printLine(d.out, line)
}

const (
	logEvery     = 10 * time.Second // how often a log hears of a gain in empty running alone
	loggedSaving = 0.005            // the part of a design's cost that a log hears of at once
	redrawEvery  = 100 * time.Millisecond
	barWidth     = 20 // in characters
)

func (d *display) progress(p turnus.Progress) {
	d.mu.Lock()
	defer d.mu.Unlock()
	was := d.latest
	changed := p.Day != was.Day || p.Buses != was.Buses || p.LowerBound != was.LowerBound ||
		p.AnnualCost < was.AnnualCost*(1-loggedSaving)
	switch {
	case d.terminal:
		d.latest = p
		if d.bar == nil {
			d.startBar(p)
		}
	case changed || p.Elapsed-was.Elapsed >= logEvery:
		d.latest = p
		fmt.Fprintf(d.out, "%6.1f s %s\n", p.Elapsed.Seconds(), d.describeProgress(p))
	}
}

// startBar shows a bar that fills with the time limit, or a spinner if there is none.
func (d *display) startBar(p turnus.Progress) {
	size, began := p.Limit.Milliseconds(), time.Now().Add(-p.Elapsed)
	if size == 0 {
		size = -1
	}
	bar := progressbar.NewOptions64(size, progressbar.OptionSetWriter(d.out), progressbar.OptionSetWidth(barWidth),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true),
		progressbar.OptionSetSpinnerChangeInterval(0))
	d.bar = bar
	draw := func() bool {
		d.mu.Lock()
		defer d.mu.Unlock()
		if d.bar == bar {
			bar.Describe(d.describeProgress(d.latest))
			filled := time.Since(began).Milliseconds()
			if size > 0 {
				filled = min(filled, size-1) // a full bar would take itself for finished
			}
			_ = bar.Set64(filled)
		}
		return d.bar == bar
	}
	go func() {
		for draw() {
			time.Sleep(redrawEvery)
		}
	}()
}

// close takes the bar off the screen.
func (d *display) close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.bar != nil {
		_ = d.bar.Clear()
		d.bar = nil
	}
}

func (d *display) describeProgress(p turnus.Progress) string {
	text := fmt.Sprintf("no plan yet, bound %d", p.LowerBound)
	if p.Buses > 0 {
		text = fmt.Sprintf("%s, bound %d, %s empty",
			words.Count(p.Buses, "bus"), p.LowerBound, d.units.Distance(p.Deadhead.Km()))
	}
	if p.AnnualCost > 0 {
		text = fmt.Sprintf("%s a year, with %s", words.Whole(p.AnnualCost), words.Count(p.Buses, "bus"))
	}
	if p.Days > 1 {
		text = fmt.Sprintf("day %d of %d: %s", p.Day, p.Days, text)
	}
	return text
}

// printable keeps control characters in a feed's names from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
