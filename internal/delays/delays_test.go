package delays

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/turnus-planner/turnus/model"
)

func trip(id, route, from string, hour model.Seconds) model.Trip {
	return model.Trip{ID: id, Route: route, From: from, To: "z", Start: hour * model.Hour, End: hour*model.Hour + 1800}
}

func seen(t model.Trip, days int, minutes func() model.Seconds) (observed []model.ObservedTrip) {
	for d := range days {
		observed = append(observed,
			model.ObservedTrip{Date: model.Date(d), Trip: t.ID, Start: t.Start, End: t.End + minutes()*model.Minute})
	}
	return observed
}

func mean(o *model.Overruns) (minutes float64) {
	for k, chance := range o.Chances {
		minutes += chance * float64(o.Least+k)
	}
	return minutes
}

func TestATripThatWasNeverSeenBorrowsFromThoseMostLikeIt(t *testing.T) {
	peak, night, back, other := trip("peak", "1", "a", 8), trip("night", "1", "a", 22), trip("back", "1", "b", 8),
		trip("other", "2", "a", 8)
	var observed []model.ObservedTrip
	for like, minutes := range map[*model.Trip]model.Seconds{&peak: 12, &night: 6, &back: 3, &other: -4} {
		observed = append(observed, seen(*like, 300, func() model.Seconds { return minutes })...)
	}
	e := Pool([]model.Day{{Trips: []model.Trip{peak, night, back, other}}}, observed)
	last := math.Inf(1)
	for _, unseen := range []model.Trip{trip("same hour", "1", "a", 8), trip("same direction", "1", "a", 14),
		trip("same route", "1", "c", 8), trip("unlike any", "3", "a", 8), trip("other route", "2", "a", 8)} {
		now := mean(e.Of(&unseen))
		if now >= last {
			t.Errorf("%s: a mean of %.1f minutes, after %.1f", unseen.ID, now, last)
		}
		last = now
	}
}

func TestEveryEstimateIsADistribution(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 1))
		var day model.Day
		var observed []model.ObservedTrip
		for k := range 10 {
			day.Trips = append(day.Trips, trip(fmt.Sprint(k), fmt.Sprint(r.IntN(3)), "a", model.Seconds(r.IntN(30))))
			observed = append(observed,
				seen(day.Trips[k], r.IntN(5), func() model.Seconds { return model.Seconds(r.IntN(200) - 50) })...)
		}
		for _, trip := range day.Trips {
			o, sum := Pool([]model.Day{day}, observed).Of(&trip), 0.0
			for _, chance := range o.Chances {
				sum += math.Abs(chance)
			}
			if math.Abs(sum-1) > 1e-9 || o.Least < least || o.Least+len(o.Chances) > most+1 {
				t.Fatalf("seed %d: got %+v", seed, o)
			}
		}
	}
}

func TestNothingObservedGivesNoEstimate(t *testing.T) {
	if o := Pool(nil, nil).Of(new(trip("a", "1", "a", 8))); o != nil {
		t.Errorf("got %+v", o)
	}
}
