package core

import (
	"context"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Neighbours lists for each trip its likely successors and predecessors, best first.
type Neighbours struct{ Successors, Predecessors [][]int32 }

// Neighbours ranks connections by the time that they leave unused, in which driving counts
// drivingWeight times, and keeps the best count on either side of each trip. If the context
// ends, the remaining lists stay empty.
func (in *Instance) Neighbours(ctx context.Context, count int, drivingWeight model.Seconds) Neighbours {
	n, places := len(in.Trips), len(in.Places)
	// Both lists are scanned in order of time, from packed copies.
	type end struct{ time, place, trip int32 }
	departures, arrivals := make([]end, n), make([]end, n)
	for i := range in.Trips {
		t := &in.Trips[i]
		departures[i] = end{int32(t.Start), int32(t.From), int32(i)}
		arrivals[i] = end{int32(min(t.EarliestReady(), Never)), int32(t.To), int32(i)}
	}
	ready := slices.Clone(arrivals)
	slices.SortStableFunc(arrivals, func(a, b end) int { return int(a.time - b.time) })
	extraFrom, extraTo := make([]int32, places*places), make([]int32, places*places)
	for from := range places {
		for to := range places {
			extra := int32(min((drivingWeight-1)*in.Fastest(from, to), Never))
			extraFrom[from*places+to], extraTo[to*places+from] = extra, extra
		}
	}
	// mayMake rules out a bus that would be late, unless a link may excuse that.
	mayMake := func(wait, extra model.Seconds) bool { return extra <= (drivingWeight-1)*wait || in.Restricted }
	atOrAfter := func(e end, at int32) int { return int(e.time - at) }
	out, list := Neighbours{make([][]int32, n), make([][]int32, n)}, shortlist{count: count}
	for i := 0; i < n && ctx.Err() == nil; i++ {
		at, extra := ready[i].time, extraFrom[int(ready[i].place)*places:]
		first, _ := slices.BinarySearchFunc(departures, at, atOrAfter)
		list.reset()
		for _, e := range departures[first:] {
			wait := model.Seconds(e.time - at)
			if wait >= list.worst {
				break
			}
			if drive := model.Seconds(extra[e.place]); wait+drive < list.worst && mayMake(wait, drive) {
				if _, ok := in.CanFollow(i, int(e.trip)); ok {
					list.add(wait+drive, e.trip)
				}
			}
		}
		out.Successors[i] = list.best()

		at, extra = departures[i].time, extraTo[int(departures[i].place)*places:]
		last, _ := slices.BinarySearchFunc(arrivals, at+1, atOrAfter)
		list.reset()
		for _, e := range slices.Backward(arrivals[:last]) {
			wait := model.Seconds(at - e.time)
			if wait >= list.worst {
				break
			}
			if drive := model.Seconds(extra[e.place]); wait+drive < list.worst && mayMake(wait, drive) {
				if _, ok := in.CanFollow(int(e.trip), i); ok {
					list.add(wait+drive, e.trip)
				}
			}
		}
		out.Predecessors[i] = list.best()
	}
	return out
}

// shortlist keeps the trips with the lowest scores.
type shortlist struct {
	entries []int64 // the score above the trip
	count   int
	worst   model.Seconds
}

func (l *shortlist) reset() { l.entries, l.worst = l.entries[:0], Never }

func (l *shortlist) add(score model.Seconds, trip int32) {
	l.entries = append(l.entries, int64(score)<<32|int64(trip))
	if len(l.entries) == 2*l.count {
		slices.Sort(l.entries)
		l.entries = l.entries[:l.count]
		l.worst = model.Seconds(l.entries[l.count-1] >> 32)
	}
}

func (l *shortlist) best() []int32 {
	slices.Sort(l.entries)
	trips := make([]int32, min(len(l.entries), l.count))
	for k := range trips {
		trips[k] = int32(l.entries[k])
	}
	return trips
}
