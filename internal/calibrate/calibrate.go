package calibrate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// mostFolds limits how many models are fitted to test one. Beyond it, several routes are left out together.
const mostFolds = 20

// Run fits each vehicle type and tests the fit. Every trip must have its length, minutes and energy.
// confidence is in percent.
func Run(ctx context.Context, trips []model.MeasuredTrip, confidence float64) (*model.Calibration, error) {
	c := &model.Calibration{Trips: trips, Confidence: confidence,
		HeldOut: slices.Repeat([]float64{math.NaN()}, len(trips))}
	c.ByRoute = slices.ContainsFunc(trips, func(t model.MeasuredTrip) bool { return t.Route != "" })
	routes, flat := numberRoutes(trips, c.ByRoute), slices.Clone(c.HeldOut)
	byType := map[string][]int{}
	var ids []string
	for k, t := range trips {
		if byType[t.Vehicle] == nil {
			ids = append(ids, t.Vehicle)
		}
		byType[t.Vehicle] = append(byType[t.Vehicle], k)
	}
	var all []int
	for _, id := range ids {
		own := byType[id]
		fitted := fitType(id, trips, own, routes)
		for _, fold := range foldsOf(own, routes) {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			var kWh, km float64
			for _, k := range fold.kept {
				kWh, km = kWh+trips[k].KWh, km+trips[k].Km
			}
			without := fitType(id, trips, fold.kept, routes)
			for _, k := range fold.left {
				c.HeldOut[k], flat[k] = Predict(without.Vehicle, trips[k]), trips[k].Km*kWh/max(km, 1e-9)
			}
		}
		fitted.Accuracy = accuracy(c, own, routes, flat)
		c.Types, all = append(c.Types, fitted), append(all, own...)
	}
	c.Overall = accuracy(c, all, routes, flat)
	return c, nil
}

// Pooled is one model for the trips of all types.
func Pooled(c *model.Calibration) model.FittedType {
	all := make([]int, len(c.Trips))
	for k := range all {
		all[k] = k
	}
	return fitType("", c.Trips, all, numberRoutes(c.Trips, c.ByRoute))
}

// fitType fits one model to the trips with these indices. routes numbers the route of every trip.
func fitType(id string, trips []model.MeasuredTrip, indices, routes []int) model.FittedType {
	var samples []sample
	var hills, weather bool
	for _, k := range indices {
		s := sample{&trips[k], routes[k]}
		samples, hills, weather = append(samples, s), hills || s.Climb+s.Descent > 0, weather || !math.IsNaN(s.Celsius)
	}
	f := fitTo(samples, hills, weather)
	return model.FittedType{Vehicle: f.vehicle(id), Hills: hills, Weather: weather, Outliers: f.outliers}
}

// numberRoutes numbers the route of each trip. Without routes, lengths within about a quarter stand in for them.
func numberRoutes(trips []model.MeasuredTrip, byRoute bool) (routes []int) {
	numbers := map[string]int{}
	for _, t := range trips {
		if !byRoute {
			t.Route = fmt.Sprint(math.Floor(math.Log(max(t.Km, 1)) / math.Log(1.25)))
		}
		if _, ok := numbers[t.Route]; !ok {
			numbers[t.Route] = len(numbers)
		}
		routes = append(routes, numbers[t.Route])
	}
	return routes
}

// fold divides some trips into those to fit to, and those of the routes that are left out.
type fold struct{ kept, left []int }

func foldsOf(indices, routes []int) []fold {
	foldOf := map[int]int{}
	for _, k := range indices {
		if _, ok := foldOf[routes[k]]; !ok {
			foldOf[routes[k]] = len(foldOf) % mostFolds
		}
	}
	if len(foldOf) < 2 {
		return nil
	}
	folds := make([]fold, min(len(foldOf), mostFolds))
	for n := range folds {
		for _, k := range indices {
			if foldOf[routes[k]] == n {
				folds[n].left = append(folds[n].left, k)
			} else {
				folds[n].kept = append(folds[n].kept, k)
			}
		}
	}
	return folds
}

// leastKWh stands in for a smaller measurement when an error is set against it, as on a trip downhill.
const leastKWh = 1

func accuracy(c *model.Calibration, indices, routes []int, flat []float64) model.Accuracy {
	a, seen := model.Accuracy{Trips: len(indices)}, map[int]bool{}
	var tested []int
	var measured, predicted float64
	for _, k := range indices {
		if seen[routes[k]] = true; math.IsNaN(c.HeldOut[k]) {
			continue
		}
		kWh := c.Trips[k].KWh
		a.MeanError += math.Abs(c.HeldOut[k]-kWh) / max(math.Abs(kWh), leastKWh)
		a.FlatError += math.Abs(flat[k]-kWh) / max(math.Abs(kWh), leastKWh)
		tested, measured, predicted = append(tested, k), measured+kWh, predicted+c.HeldOut[k]
	}
	if a.Routes, a.Tested = len(seen), len(tested); a.Tested == 0 {
		return a
	}
	a.MeanError, a.FlatError = 100*a.MeanError/float64(a.Tested), 100*a.FlatError/float64(a.Tested)
	a.TotalError = 100 * (predicted - measured) / max(measured, leastKWh)
	a.Margin, a.Runs = margin(c, tested, routes)
	return a
}

// runKWh is the energy of a run of trips between two charges. Errors cancel over a longer one, so it needs no more.
const runKWh = 100

// margin cuts the trips of each type, route and date into runs, and takes a quantile of what those used beyond
// their prediction. It is in whole percent, rounded up.
func margin(c *model.Calibration, tested, routes []int) (percent float64, runs int) {
	group := func(a, b int) int {
		x, y := &c.Trips[a], &c.Trips[b]
		return cmp.Or(cmp.Compare(x.Vehicle, y.Vehicle), routes[a]-routes[b], int(x.Date-y.Date))
	}
	slices.SortStableFunc(tested, group)
	var ratios []float64
	var measured, predicted float64
	for n, k := range tested {
		measured, predicted = measured+c.Trips[k].KWh, predicted+c.HeldOut[k]
		groupEnds := n+1 == len(tested) || group(k, tested[n+1]) != 0
		if predicted >= runKWh || groupEnds && predicted >= runKWh/2 || n+1 == len(tested) && ratios == nil {
			ratios, measured, predicted = append(ratios, measured/max(predicted, leastKWh)), 0, 0
		}
	}
	slices.Sort(ratios)
	// The rank is that of split conformal prediction, which holds the confidence for a new run.
	rank := min(int(math.Ceil(float64(len(ratios)+1)*c.Confidence/100)), len(ratios))
	return max(math.Ceil(100*(ratios[max(rank, 1)-1]-1)-1e-9), 0), len(ratios)
}
