package core

import (
	"cmp"
	"iter"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Clock is a set of times of day, which repeats daily: windows between 00:00 and 24:00 that are
// in order and do not touch.
type Clock []model.Window

// NewClock folds windows onto the clock.
func NewClock(windows []model.Window) Clock {
	var parts []model.Window
	for _, w := range windows {
		start := w.Start.OnClock()
		end := start + min(w.End-w.Start, model.FullDay)
		parts = append(parts, model.Window{Start: start, End: min(end, model.FullDay)},
			model.Window{End: end - model.FullDay})
	}
	slices.SortFunc(parts, func(a, b model.Window) int { return cmp.Compare(a.Start, b.Start) })
	var c Clock
	for _, w := range parts {
		switch last := len(c) - 1; {
		case w.End <= w.Start:
		case last >= 0 && w.Start <= c[last].End:
			c[last].End = max(c[last].End, w.End)
		default:
			c = append(c, w)
		}
	}
	return c
}

// Complement is the other times of day.
func (c Clock) Complement() Clock { return slices.Collect(c.Outside(model.Window{End: model.FullDay})) }

// Outside gives the parts of a window that are not in the set, in order.
func (c Clock) Outside(w model.Window) iter.Seq[model.Window] {
	return func(yield func(model.Window) bool) {
		from := w.Start
		for day := from - from.OnClock(); len(c) > 0 && day < w.End; day += model.FullDay {
			first, _ := slices.BinarySearchFunc(c, from-day, func(in model.Window, at model.Seconds) int {
				return int(in.End - at)
			})
			for _, in := range c[first:] {
				until := min(day+in.Start, w.End)
				if from < until && !yield(model.Window{Start: from, End: until}) {
					return
				}
				if from = max(from, day+in.End); from >= w.End {
					return
				}
			}
		}
		if from < w.End {
			yield(model.Window{Start: from, End: w.End})
		}
	}
}

// SecondsOutside gives the longest part of a window that is not in the set, and all such parts together.
func (c Clock) SecondsOutside(w model.Window) (longest, total model.Seconds) {
	for part := range c.Outside(w) {
		longest, total = max(longest, part.End-part.Start), total+part.End-part.Start
	}
	return longest, total
}

// MeetOnClock tells whether two windows overlap on some day, if both repeat daily.
func MeetOnClock(a, b model.Window) bool {
	return (b.Start-a.Start).OnClock() < a.End-a.Start || (a.Start-b.Start).OnClock() < b.End-b.Start
}
