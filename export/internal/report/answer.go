package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/model"
)

// listed is the most names that a sentence spells out.
const listed = 6

// answer is the top of the page for one kind of day.
type answer struct {
	Date           model.Date
	OtherDates     int // that share its plan
	Headline, Lead string
	Tiles          []tile
	Warnings       []string
	Limit          string // what limits the fleet, or what the audit found
	Method         string
	Usage          summary.Usage
	Unserved       []summary.Unserved
}

// tile is a headline figure.
type tile struct {
	Label, Value, Unit, Note string
}

func planAnswer(d summary.Day, leftOut int) answer {
	gap := "proven optimal"
	if !d.Optimal {
		gap = whole(d.Buses-d.LowerBound) + " above the bound"
	}
	a := answer{Date: d.Date, OtherDates: len(d.Dates) - 1, Headline: d.Headline(), Lead: d.Proof(), Limit: d.Limits.Summary,
		Usage: d.Usage, Unserved: d.Unserved, Method: method(d), Warnings: nightWarning(d.Night)}
	a.Tiles = append([]tile{
		{"Buses", whole(d.Buses), "", gap},
		{"Lower bound", whole(d.LowerBound), "", "no plan has fewer"},
		{"Diesel fleet", whole(d.DieselBound), "", "with no battery limit"},
	}, usageTiles(d.Usage)...)
	if n := len(d.Unserved); n > 0 {
		a.Warnings = append(a.Warnings, summary.Count(n, "trip is", "trips are")+" out of every bus’s reach and not in this plan. See Notices below.")
	}
	if leftOut > 0 {
		a.Warnings = append(a.Warnings, summary.Count(leftOut, "trip", "trips")+" of the feed could not be planned. See Notices below.")
	}
	if d.Stopped == model.StopInterrupted {
		a.Warnings = append(a.Warnings, "Solving was interrupted. The plan is valid, but a full run may find a better one.")
	}
	return a
}

func auditAnswer(s summary.Audit) answer {
	a := answer{Date: s.Date, Headline: s.Headline(), Limit: s.Summary, Usage: s.Usage, Warnings: nightWarning(s.Night),
		Lead: "No trip was moved: the charging was fitted around the blocks as they were given."}
	a.Tiles = append([]tile{
		{"Blocks that work", whole(s.Feasible), "", "of " + whole(s.Blocks) + " audited"},
		{"Blocks that fail", whole(s.Infeasible), "", "with the best charging found"},
		{"Trips without a block", whole(len(s.Unblocked)), "", "no bus runs them"},
	}, usageTiles(s.Usage)...)
	return a
}

func usageTiles(u summary.Usage) []tile {
	share := 100 * u.DeadheadKm / cmp.Or(u.DeadheadKm+u.ServiceKm, 1)
	drawn, paid := "all chargers, day and night", "Cost of charging"
	if u.Night == nil {
		drawn, paid = "all chargers, by day only", "Cost of daytime charging"
	}
	tiles := []tile{
		{"Empty running", summary.Number(u.DeadheadKm, 0), "km", fmt.Sprintf("%.1f%% of all driving", share)},
		{"Energy used", summary.Number(u.UsedKWh, 0), "kWh", summary.Number(u.ChargedKWh, 0) + " kWh charged by day"},
		{"Highest draw", summary.Number(u.PeakKW, 0), "kW", drawn},
	}
	if u.ElectricKm < u.ServiceKm {
		tiles = append(tiles, tile{"On batteries", summary.Number(math.Floor(100*u.ElectricKm/u.ServiceKm), 0), "%", "of the distance in service"})
	}
	if b := u.Bill; b != nil {
		tiles = append(tiles, tile{paid, summary.Number(b.Total, 0), "a day", summary.Number(b.OnArrival, 0) + " if charged on arrival"})
	}
	return tiles
}

func nightWarning(n *summary.Night) []string {
	if n == nil || n.MissingKWh == 0 {
		return nil
	}
	var blocks []string
	for _, s := range n.Short {
		blocks = append(blocks, s.Block)
	}
	return []string{fmt.Sprintf("The night’s charging falls short by %s of %s kWh. Not full by the morning: %s.",
		summary.Number(n.MissingKWh, 1), summary.Number(n.NeededKWh, 0), some(blocks))}
}

func method(d summary.Day) string {
	text := fmt.Sprintf("Solved by the method “%s” in %.1f s. The lower bound is the %s bound.", d.Method, d.Seconds, d.BoundSource)
	if d.DeadheadBoundKm > 0 {
		text += fmt.Sprintf(" No plan with this many buses runs less than %s km empty.", summary.Number(math.Floor(d.DeadheadBoundKm), 0))
	}
	return text
}

// some lists the first few items and counts the others.
func some(items []string) string {
	if len(items) > listed {
		items = append(slices.Clone(items[:listed]), "and "+whole(len(items)-listed)+" more")
	}
	return strings.Join(items, ", ")
}

func whole(n int) string { return summary.Number(float64(n), 0) }
