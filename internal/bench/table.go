package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func header(figures []figure) string {
	titles := "| Case | Method | Trips | Published | Best | Worst | Runs at best | Bound " +
		"| Empty km | To best fleet, s | Total, s | Peak MB | Found by |"
	rule := "|---|---|" + strings.Repeat("--:|", 10) + "---|"
	for _, f := range figures {
		titles, rule = titles+" "+f.title+" |", rule+"--:|"
	}
	return titles + "\n" + rule + "\n"
}

// none fills a cell that has no figure.
const none = "-"

// row sums up the runs of one case and variant, of which only those with a plan have a
// result. Empty running and the time to the fleet are the medians of the runs
// at the best fleet. Total time is the median of all, and bound and memory their highest.
func row(c Case, v Variant, s series, figures []figure) string {
	results, runs, escape := s.results, s.runs, strings.NewReplacer("|", `\|`).Replace
	cells := []string{escape(c.Name), escape(v.String()), none, cmp.Or(c.Published, none),
		none, none, fmt.Sprint("0/", runs), none, none, none, none, none, s.without}
	if len(results) > 0 {
		slices.SortStableFunc(results, func(a, b result) int { return a.Buses - b.Buses })
		best, bound, megabytes := results[0], 0, 0.0
		var deadheadKm, toFleet, total []float64
		for _, r := range results {
			if r.Buses == best.Buses {
				deadheadKm, toFleet = append(deadheadKm, r.DeadheadKm), append(toFleet, r.SecondsToFleet)
			}
			total, bound, megabytes = append(total, r.seconds), max(bound, r.LowerBound), max(megabytes, r.megabytes)
		}
		worst, memory := none, none
		if len(results) == runs {
			worst = strconv.Itoa(results[runs-1].Buses)
		}
		if megabytes > 0 {
			memory = fmt.Sprintf("%.0f", megabytes)
		}
		cells = append(cells[:2], strconv.Itoa(best.Trips), cells[3], strconv.Itoa(best.Buses), worst,
			fmt.Sprintf("%d/%d", len(toFleet), runs), strconv.Itoa(bound), fmt.Sprintf("%.0f", median(deadheadKm)),
			fmt.Sprintf("%.2f", median(toFleet)), fmt.Sprintf("%.1f", median(total)), memory, best.FoundBy)
	}
	for _, f := range figures {
		cells = append(cells, f.cell(v, results))
	}
	return "| " + strings.Join(cells, " | ") + " |\n"
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
