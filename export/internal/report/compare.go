package report

import (
	"fmt"
	"io"
	"net/url"
	"path"
	"path/filepath"
	"slices"

	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/internal/text/words"
)

// Scenario is one row of a comparison.
type Scenario struct {
	Name    string
	Folder  string       // of its own report, relative to the page; may be empty
	Day     *summary.Day // nil if there is no plan
	Failure string
	// FullCost is the bill with a price for the UnchargedKWh.
	UnchargedKWh, FullCost float64
}

// Link is the address of the scenario's own report.
func (s Scenario) Link() string {
	return (&url.URL{Path: path.Join(filepath.ToSlash(s.Folder), FileName)}).String()
}

// CountsLate tells whether it has a plan, and observed times by which to expect late starts.
func (s Scenario) CountsLate() bool { return s.Day != nil && s.Day.LatePercent != nil }

// comparison fills compare.html.
type comparison struct {
	Agency, Headline string
	Scenarios        []Scenario
	Charts           []chart
	Priced, Late     bool
	Units            words.Units
	Warning          string
}

// chart has a bar for each scenario.
type chart struct {
	Title string
	Bars  []bar
}

// bar is drawn in percent of the chart's longest.
type bar struct {
	Name, Value   string
	NightFails    bool
	Width         float64
	Bound, Diesel float64 // marks on a bar of buses; 0 for none
}

// Comparison writes the page that sets scenarios side by side.
func Comparison(w io.Writer, agency string, scenarios []Scenario, u words.Units) error {
	c := comparison{Agency: agency, Scenarios: scenarios, Units: u}
	var fleets []int
	var failed []string
	for _, s := range scenarios {
		if s.Day != nil && s.Day.Night.Fails() {
			failed = append(failed, s.Name)
		} else if s.Day != nil {
			fleets = append(fleets, s.Day.Buses)
		}
		c.Priced = c.Priced || s.Day != nil && s.Day.Bill != nil
	}
	c.Headline = comparisonHeadline(fleets, len(failed))
	if failed != nil {
		c.Warning = "These scenarios leave buses short by morning, so they cannot be run day after day: " +
			listFirst(failed) + "."
	}
	buses, most := chartOf("Buses", scenarios, func(s Scenario) (float64, bool) { return float64(s.Day.Buses), true })
	for i, s := range scenarios {
		if s.Day != nil {
			buses.Bars[i].Bound = 100 * float64(s.Day.LowerBound) / most
			buses.Bars[i].Diesel = 100 * float64(s.Day.DieselBound) / most
		}
	}
	deadhead, _ := chartOf("Empty running, "+u.LengthUnit(), scenarios,
		func(s Scenario) (float64, bool) { return u.Length(s.Day.DeadheadKm), true })
	peak, _ := chartOf("Highest draw, kW", scenarios, func(s Scenario) (float64, bool) { return s.Day.PeakKW, true })
	last, _ := chartOf("Energy used, kWh", scenarios, func(s Scenario) (float64, bool) { return s.Day.UsedKWh, true })
	if c.Priced {
		last, _ = chartOf(u.CostLabel("Cost of all the energy"), scenarios,
			func(s Scenario) (float64, bool) { return s.FullCost, s.Day.Bill != nil })
	}
	c.Charts = []chart{buses, deadhead, peak, last}
	if c.Late = slices.ContainsFunc(scenarios, Scenario.CountsLate); c.Late {
		late, _ := chartOf("Late starts to expect, a day", scenarios,
			func(s Scenario) (float64, bool) { return s.Day.Proposed.Measures.LateStarts, s.CountsLate() })
		c.Charts = slices.Insert(c.Charts, 1, late)
	}
	return render(w, "compare.html", c)
}

func comparisonHeadline(fleets []int, failedNights int) string {
	switch {
	case len(fleets) == 0 && failedNights > 0:
		return "The night fails in every scenario with a plan"
	case failedNights > 0 && slices.Min(fleets) == slices.Max(fleets):
		return "Every scenario whose night works needs " + words.Count(fleets[0], "bus")
	case len(fleets) == 0:
		return "No scenario has a plan"
	case slices.Min(fleets) == slices.Max(fleets):
		return "Every scenario with a plan needs " + words.Count(fleets[0], "bus")
	}
	return fmt.Sprintf("The timetable needs %s to %s buses, depending on the scenario",
		summary.Whole(slices.Min(fleets)), summary.Whole(slices.Max(fleets)))
}

// chartOf also gives the value that fills a bar.
func chartOf(title string, scenarios []Scenario, figure func(Scenario) (float64, bool)) (chart, float64) {
	c, most := chart{Title: title}, 1.0
	for _, s := range scenarios {
		b := bar{Name: s.Name, Value: "–"}
		if s.Day == nil {
			b.Value = "no plan"
		} else if value, ok := figure(s); ok {
			b.Value, b.Width, most = number(value, 0), value, max(most, value)
			b.NightFails = s.Day.Night.Fails()
		}
		c.Bars = append(c.Bars, b)
	}
	for i := range c.Bars {
		c.Bars[i].Width *= 100 / most
	}
	return c, most
}
