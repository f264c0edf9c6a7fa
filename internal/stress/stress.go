// Package stress replays plans over many days that differ from the one planned. Plans, the problems that hold on
// those days and the disturbances go in; the late starts, flat batteries and queues come out.
//
// Nobody knows what is coming. A bus keeps to its block and does nothing before its time. A late one gives up its
// rest and its charging to catch up. At a charger it takes any free plug or joins the queue, and stays until it
// has the planned level or must leave for its next trip. Every day starts with full batteries.
package stress

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/model"
)

// Run replays the plans of some kinds of day. Their problems may have other weather than they were made for.
// planned are the vehicle types as the plans had them. The result does not depend on the number of threads.
func Run(
	ctx context.Context, days []export.DayPlan, planned []model.Vehicle, observed []model.ObservedTrip,
	d model.Disturbances,
) (*model.Stress, error) {
	kinds := make([]*kindOfDay, len(days))
	for k, day := range days {
		kinds[k] = prepare(day, planned)
	}
	replays := drawnDays(kinds, d.Days)
	if d.Days == 0 {
		replays = observedDays(kinds, observed)
	}
	var next atomic.Int64
	var workers sync.WaitGroup
	tallies := make([][]*tally, min(runtime.GOMAXPROCS(0), len(replays)))
	for w := range tallies {
		for _, kind := range kinds {
			tallies[w] = append(tallies[w], newTally(kind))
		}
		workers.Go(func() {
			for n := int(next.Add(1)) - 1; n < len(replays) && ctx.Err() == nil; n = int(next.Add(1)) - 1 {
				r := replays[n]
				today := day{kindOfDay: kinds[r.kind], Disturbances: &d, seen: r.seen, tally: tallies[w][r.kind],
					random: rand.New(rand.NewPCG(d.Seed, uint64(n)))}
				today.run()
			}
		})
	}
	workers.Wait()
	s := &model.Stress{Days: len(replays), Seed: d.Seed}
	for k, kind := range kinds {
		sum := newTally(kind)
		for _, own := range tallies {
			sum.add(own[k])
		}
		sum.report(kind, s)
	}
	slices.SortStableFunc(s.Connections, func(a, b model.ConnectionRisk) int {
		return cmp.Or(b.Caused-a.Caused, b.Late-a.Late)
	})
	return s, ctx.Err()
}

// replay is one day to run.
type replay struct {
	kind int
	seen map[string]model.ObservedTrip // by trip; nil if running times are drawn
}

// drawnDays divides the days among the kinds as their dates are, with at least one for each if there are enough.
func drawnDays(kinds []*kindOfDay, days int) (replays []replay) {
	given := make([]int, len(kinds))
	for range days {
		claim := func(k int) float64 { return float64(max(len(kinds[k].Day.Dates), 1)) / (float64(given[k]) + 1e-6) }
		best := 0
		for k := range kinds {
			if claim(k) > claim(best) {
				best = k
			}
		}
		replays, given[best] = append(replays, replay{kind: best}), given[best]+1
	}
	return replays
}

// observedDays gives each observed date to its kind of day, or else to the kind that has most of its trips.
func observedDays(kinds []*kindOfDay, observed []model.ObservedTrip) (replays []replay) {
	byDate := map[model.Date]map[string]model.ObservedTrip{}
	var dates []model.Date
	for _, o := range observed {
		if byDate[o.Date] == nil {
			byDate[o.Date], dates = map[string]model.ObservedTrip{}, append(dates, o.Date)
		}
		byDate[o.Date][o.Trip] = o
	}
	slices.Sort(dates)
	for _, date := range dates {
		r, most := replay{seen: byDate[date]}, -1
		for k, kind := range kinds {
			matches := 0
			for id := range r.seen {
				if kind.energy.Trip(id) != nil {
					matches++
				}
			}
			if slices.Contains(kind.Day.Dates, date) {
				matches = len(r.seen) + 1
			}
			if matches > most {
				r.kind, most = k, matches
			}
		}
		replays = append(replays, r)
	}
	return replays
}
