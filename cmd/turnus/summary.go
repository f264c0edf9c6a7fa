package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/overnight"
	"github.com/turnus-planner/turnus/internal/rotation"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// printer prints the closing lines of a run.
type printer struct {
	out   io.Writer
	units words.Units
}

const (
	labelWidth = 17
	printWidth = 100
	mostListed = 10 // of trips or blocks; the files have the rest
)

func (s printer) say(text string) { s.wrap("", text) }

func (s printer) item(label, text string) {
	if text != "" {
		s.wrap(fmt.Sprintf("  %-*s", labelWidth-2, printable(label)+" "), text)
	}
}

// wrap prints text after a margin, and its further lines under the first.
func (s printer) wrap(margin, text string) {
	width := fitWidth(s.out, printWidth)
	fmt.Fprintln(s.out, wrapWords(margin, printable(text), min(len(margin), labelWidth), width))
}

func (s printer) table(rows [][]string) {
	w := tabwriter.NewWriter(s.out, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		for i := range row {
			row[i] = printable(row[i])
		}
		fmt.Fprintln(w, "  "+strings.Join(row, "\t"))
	}
	w.Flush()
}

// files points to the page to open first, and names the main files beside it.
func (s printer) files(out string, files []string) {
	out = cmp.Or(out, turnus.DefaultOut)
	var main []string
	for _, name := range files {
		switch filepath.Ext(name) {
		case ".html":
			fmt.Fprintf(s.out, "  %-*s%s\n", labelWidth-2, "Report", filepath.Join(out, name))
		case ".csv", ".zip", ".json":
			main = append(main, name)
		}
	}
	slices.Sort(main)
	if more := len(files) - len(main) - 1; more > 0 {
		main = append(main, fmt.Sprint(more, " more"))
	}
	if len(files) > 0 {
		s.item("Files", words.List(main)+" in "+out)
	}
}

func printResult(w io.Writer, c settings.Config, hint string, result *turnus.Result) {
	s, out := printer{w, c.Units()}, c.Out
	if len(result.Days) > 0 && result.Days[0].Problem.Rules.Costs != nil {
		s.units.Currency = c.Currency // a stored plan may have prices that this command did not name
	}
	if len(result.Days) == 0 {
		s.say("Stored in " + filepath.Join(cmp.Or(out, turnus.DefaultOut), turnus.StoreFile))
		return
	}
	calendar := rotation.New(result.Timetable.Timezone, result.Days)
	if calendar.Dates() > 1 {
		s.calendar(calendar)
	} else {
		s.day(result.Days[0])
	}
	s.year(calendar, economics.OrExamples(c.Prices))
	busiest := slices.MaxFunc(result.Days, func(a, b export.DayPlan) int {
		return len(a.Plan.Blocks) - len(b.Plan.Blocks)
	})
	s.today(busiest, busiest.Day.Date.Time().Format("Mon 2006-01-02"))
	if hint != "" && !c.Quiet {
		s.tip(hint)
	}
	if left := result.Timetable.LeftOut; len(left) > 0 {
		s.item("Left out", words.Count(len(left), "trip")+" of the feed that could not be read; the notices say why")
	}
	interrupted := func(d export.DayPlan) bool { return d.Plan.Solving.Stopped == model.StopInterrupted }
	if slices.ContainsFunc(result.Days, interrupted) {
		s.item("Interrupted", "this is the best plan so far; the same command with --resume goes on from it")
	}
	s.files(out, result.Files)
	if len(result.Files) == 0 {
		s.item("Next", "`turnus export` writes the outputs")
	}
}

// tip stays on one line in a log.
func (s printer) tip(text string) {
	if terminalWidth(s.out) > 0 {
		s.item("Tip", text)
	} else {
		fmt.Fprintf(s.out, "  %-*s%s\n", labelWidth-2, "Tip", text)
	}
}

func verdict(buses, bound int, nightFails bool) string {
	if buses == bound && nightFails {
		return "No plan has fewer, but this one cannot be run day after day."
	}
	if buses == bound {
		return "That is optimal: no plan has fewer."
	}
	return fmt.Sprintf("The proven lower bound is %d, so a better plan could save at most %s.",
		bound, words.Count(buses-bound, "bus"))
}

func (s printer) day(d export.DayPlan) {
	p, totals := d.Plan, d.Plan.Totals()
	failed := s.failedNight(d, "The night fails")
	s.say(fmt.Sprintf("%s for %s on %s %s. %s", words.Count(len(p.Blocks), "bus"), words.Count(totals.Trips, "trip"),
		d.Day.Date.Weekday(), d.Day.Date, verdict(len(p.Blocks), p.Bounds.Lower, failed)))
	s.details(d)
}

// failedNight leads with a night that leaves buses short, and tells whether it is one.
func (s printer) failedNight(d export.DayPlan, lead string) bool {
	n := d.Plan.Night
	if n == nil || n.Missing == 0 {
		return false
	}
	s.say(fmt.Sprintf("%s: %s of the %s needed is missing, which leaves %s not full.",
		lead, kWh(n.Missing), kWh(n.Needed), words.Count(len(n.Short), "bus")))
	if warning := overnight.Warning(d.Plan); warning != nil {
		s.item("To mend it", warning.Remedy)
	}
	return true
}

func (s printer) details(d export.DayPlan) {
	p, totals := d.Plan, d.Plan.Totals()
	s.item("What limits it", p.Limits.Summary)
	s.item("Diesel fleet", words.Count(p.Bounds.Diesel, "bus")+", the fewest if range were no limit")
	s.fleet(d, totals)
	s.running(d)
	s.item("Empty running", fmt.Sprintf("%s, %.1f%% of all driving", s.units.Distance(totals.Deadhead.Km()),
		100*float64(totals.Deadhead)/float64(max(1, totals.Deadhead+totals.Service))))
	charged := "no charging by day"
	if totals.Sessions > 0 {
		charged = fmt.Sprintf("%s charged by day in %s", kWh(totals.Charged), words.Count(totals.Sessions, "stop"))
	}
	s.item("Energy", kWh(totals.Used)+" used, "+charged)
	if n := p.Night; n != nil && n.Missing == 0 {
		s.item("Night", "every bus is full by its pull-out, with "+kWh(n.Needed))
	}
	if b := p.Bill; b != nil {
		cost := fmt.Sprintf("%s, against %s for charging on arrival",
			s.units.DailyCost(b.Energy+b.Demand), words.Money(b.OnArrival))
		if p.Night == nil {
			cost += "; that is daytime charging only, and --overnight adds the night"
		} else if p.Night.Missing > 0 {
			cost += "; the missing energy is not included"
		}
		s.item("Cost of power", cost)
	}
	s.unserved(p.Unserved)
}

// fleet describes the buses of one day.
func (s printer) fleet(d export.DayPlan, totals model.Totals) {
	byType, byDepot := map[string]int{}, map[string]int{}
	for _, b := range d.Plan.Blocks {
		byType[b.Vehicle]++
		byDepot[b.Depot]++
	}
	s.split(d.Problem, func(id string) int { return byType[id] }, func(id string) int { return byDepot[id] })
	if totals.ElectricService < totals.Service {
		s.item("Electric", fmt.Sprintf("%s of %s in service",
			words.Whole(s.units.Length(totals.ElectricService.Km())), s.units.Distance(totals.Service.Km())))
	}
}

// split counts the buses by type and by depot, where there is a choice.
func (s printer) split(p *model.Problem, ofType, atDepot func(id string) int) {
	var types, depots []string
	for _, v := range p.Vehicles {
		types = append(types, fmt.Sprintf("%d of %s", ofType(v.ID), v.ID))
	}
	for _, depot := range p.Depots {
		depots = append(depots, fmt.Sprintf("%d at %s", atDepot(depot.ID), depot.ID))
	}
	if len(types) > 1 {
		s.item("Vehicle types", words.List(types))
	}
	if len(depots) > 1 {
		s.item("Depots", words.List(depots))
	}
}

func (s printer) unserved(trips []model.Unserved) {
	var ids []string
	for _, u := range trips {
		ids = append(ids, u.Trip)
	}
	slices.Sort(ids)
	if ids != nil {
		ids = slices.Compact(ids)
		s.item("Not served", words.Count(len(ids), "trip")+" that no bus can run: "+someOf(ids))
	}
}

// printNoPlan names every trip that is in the way. Trips of one pattern mostly have the
// same reason, which is then given once.
func printNoPlan(w io.Writer, when string, none *model.NoPlanError) {
	printLine(w, "No plan: "+when+none.Reason)
	var reasons []string
	trips := map[string][]string{}
	for _, u := range none.Unserved {
		reason := u.Reason + "; " + u.Remedy
		if trips[reason] == nil {
			reasons = append(reasons, reason)
		}
		trips[reason] = append(trips[reason], u.Trip)
	}
	for _, reason := range reasons {
		ids := trips[reason]
		printLine(w, "  trip "+ids[0]+": "+reason)
		if len(ids) > 1 {
			printer{out: w}.wrap("    the same for ", strings.Join(ids[1:], ", "))
		}
	}
}

func someOf(items []string) string {
	if more := len(items) - mostListed; more > 0 {
		items = append(items[:mostListed:mostListed], fmt.Sprint(more, " more"))
	}
	return words.List(items)
}

func kWh(e model.WattHours) string {
	if e < 10_000 {
		return words.Figure(e.KWh()) + " kWh"
	}
	return words.Whole(e.KWh()) + " kWh"
}
