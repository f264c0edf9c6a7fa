// Package calibrate fits the energy model to measured trips. The trips go in. Out come the figures of each vehicle
// type, how well they predict routes that they were not fitted to, and the margin that covers their errors.
package calibrate

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
	"gonum.org/v1/gonum/mat"
)

// The terms of the model. None may be negative, so a descent gives back no more than a climb takes.
const (
	perKm   = iota // kWh
	perHour        // kW
	perRise        // kWh for each metre by which the end lies above the start: the recovery
	perHill        // kWh for each metre of climb, beyond that
	heating        // kW for each degree
	cooling
	termCount
)

type terms [termCount]float64

func (t *terms) dot(other *terms) (sum float64) {
	for k, x := range t {
		sum += x * other[k]
	}
	return sum
}

// fit is a model of one vehicle type.
type fit struct {
	terms
	heatBelow      float64
	hills, weather bool
	outliers       int
	residuals      []float64 // without their signs
	deviation      float64   // of those, a robust estimate
}

// loss is the sum of the squared residuals, none counting as more than a limit.
func (f *fit) loss(limit float64) (sum float64) {
	for _, r := range f.residuals {
		sum += min(r, limit) * min(r, limit)
	}
	return sum
}

// How the fit weighs its evidence.
const (
	huber         = 1.345 // the residual, in robust standard deviations, from which a trip counts less and less
	outlier       = 5     // and that from which it does not count
	routeShare    = 0.3   // of a trip's error, what its whole route is taken to share
	priorWidth    = 0.5   // of a starting value, by which it is expected to be off
	onsetEvidence = 3     // the logarithm of the likelihood ratio that moves the onset of heating
	rounds        = 12
)

// heatingOnsets are the temperatures below which heating is tried.
var heatingOnsets = []float64{18, 15, 12}

func (f *fit) termsOf(t *model.MeasuredTrip) (x terms) {
	hours := t.Minutes / 60
	x[perKm], x[perHour] = t.Km, hours
	if f.hills && !math.IsNaN(t.Climb+t.Descent) {
		x[perRise], x[perHill] = t.Climb-t.Descent, t.Climb
	}
	if f.weather && !math.IsNaN(t.Celsius) {
		x[heating] = hours * max(f.heatBelow-t.Celsius, 0)
		x[cooling] = hours * max(t.Celsius-energy.Typical("").Climate.CoolAbove, 0)
	}
	return x
}

// sample is a trip with the route that it counts as being of.
type sample struct {
	*model.MeasuredTrip
	route int
}

// fitTo fits a model to the trips of one vehicle type.
func fitTo(samples []sample, hills, weather bool) (best fit) {
	for k, onset := range heatingOnsets {
		f := fit{heatBelow: onset, hills: hills, weather: weather}
		f.solve(samples)
		// Another onset than the usual must fit better than by chance.
		limit := outlier * f.deviation / 2
		if k == 0 || float64(len(samples))/2*math.Log(best.loss(limit)/f.loss(limit)) > onsetEvidence {
			best = f
		}
		if !weather {
			break
		}
	}
	return best
}

// prior is the starting values, scaled to a bus that uses so much for each kilometre.
func prior(kWhPerKm float64) (p terms) {
	v := energy.Typical(energy.Standard)
	p = terms{perKm: 0.6 * v.KWhPerKm, perHour: 4, perRise: v.RecoveryWhPerM / 1000,
		perHill: (v.ClimbWhPerM - v.RecoveryWhPerM) / 1000, heating: v.Climate.Heating, cooling: v.Climate.Cooling}
	for k := range p {
		p[k] *= kWhPerKm / v.KWhPerKm
	}
	return p
}

// solve runs iteratively reweighted least squares. A trip's error is taken to grow with the root of its usual energy.
func (f *fit) solve(samples []sample) {
	n := len(samples)
	xs, sizes, weights, residuals := make([]terms, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for k, s := range samples {
		residuals[k] = s.KWh / max(s.Km, 0.1)
	}
	rate := max(median(residuals), 0.1)
	for k, s := range samples {
		xs[k], sizes[k] = f.termsOf(s.MeasuredTrip), math.Sqrt(rate*max(s.Km, 1))
	}
	start := prior(rate)
	f.terms = terms{perKm: rate}
	for round := 0; ; round++ {
		f.residuals, f.outliers = residuals, 0
		for k, s := range samples {
			residuals[k] = math.Abs(s.KWh-f.dot(&xs[k])) / sizes[k]
		}
		const deviationsPerMedian, leastDeviation = 1.4826, 1e-3
		deviation := max(deviationsPerMedian*median(residuals), leastDeviation)
		f.deviation = deviation
		for k, r := range residuals {
			weights[k] = min(huber*deviation/r, 1)
			if r > outlier*deviation && round >= rounds/2 { // by when the model is near enough to tell
				weights[k], f.outliers = 0, f.outliers+1
			}
		}
		if round == rounds {
			break
		}
		var eq equations
		eq.addPrior(&start)
		eq.addRoutes(samples, xs, func(k int) (scale, weight float64) { return 1 / (sizes[k] * deviation), weights[k] })
		f.terms = eq.solveNonNegative()
	}
	// Errors lean upwards, so a robust fit says too little in all. A plan must not.
	var measured, predicted float64
	for k, s := range samples {
		if weights[k] > 0 {
			measured, predicted = measured+s.KWh, predicted+f.dot(&xs[k])
		}
	}
	for k := 0; k < termCount && measured > 0 && predicted > 0; k++ {
		f.terms[k] *= measured / predicted
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// equations are the normal equations of a least-squares problem.
type equations struct {
	left  [termCount]terms
	right terms
}

func (e *equations) add(x *terms, y, weight float64) {
	for i := range x {
		for j := range x {
			e.left[i][j] += weight * x[i] * x[j]
		}
		e.right[i] += weight * x[i] * y
	}
}

// addPrior holds each term near its starting value, as far as the trips say nothing else.
func (e *equations) addPrior(start *terms) {
	for k, value := range start {
		var x terms
		x[k] = 1
		e.add(&x, value, 1/math.Pow(priorWidth*value, 2))
	}
}

// addRoutes adds the trips with a random effect for each route, so that a busy route does not outweigh the others.
func (e *equations) addRoutes(samples []sample, xs []terms, weigh func(k int) (scale, weight float64)) {
	type sums struct {
		x         terms
		y, weight float64
	}
	var routes []sums
	for k, s := range samples {
		for s.route >= len(routes) {
			routes = append(routes, sums{})
		}
		scale, weight := weigh(k)
		x, r := xs[k], &routes[s.route]
		for i := range x {
			x[i] *= scale
			r.x[i] += weight * x[i]
		}
		r.y, r.weight = r.y+weight*scale*s.KWh, r.weight+weight
		e.add(&x, scale*s.KWh, weight)
	}
	for _, r := range routes {
		const variance = routeShare * routeShare
		e.add(&r.x, r.y, -variance/(1+variance*r.weight))
	}
}

// solveNonNegative tries each set of terms with the others at zero. There are few, so that is quick, and exact.
func (e *equations) solveNonNegative() (best terms) {
	bestGain := 0.0
	for set := 1; set < 1<<termCount; set++ {
		var free []int
		for k := range termCount {
			if set>>k&1 == 1 {
				free = append(free, k)
			}
		}
		left, right := mat.NewSymDense(len(free), nil), mat.NewVecDense(len(free), nil)
		for i, a := range free {
			for j, b := range free {
				left.SetSym(i, j, e.left[a][b])
			}
			right.SetVec(i, e.right[a])
		}
		var factors mat.Cholesky
		var solution mat.VecDense
		if !factors.Factorize(left) || factors.SolveVecTo(&solution, right) != nil || mat.Min(&solution) < 0 {
			continue
		}
		if gain := mat.Dot(&solution, right); gain > bestGain {
			best, bestGain = terms{}, gain
			for i, k := range free {
				best[k] = solution.AtVec(i)
			}
		}
	}
	return best
}

// vehicle gives the figures of a fit, to three digits or so. Those that the trips say nothing of are 0.
func (f *fit) vehicle(id string) model.Vehicle {
	round := func(x, unit float64) float64 { return math.Round(x*unit) / unit }
	v := model.Vehicle{ID: id, KWhPerKm: round(f.terms[perKm], 1000),
		Auxiliary: model.FromKW(round(f.terms[perHour], 100))}
	if f.hills {
		v.ClimbWhPerM = round(1000*(f.terms[perRise]+f.terms[perHill]), 10)
		v.RecoveryWhPerM = round(1000*f.terms[perRise], 10)
	}
	if f.weather {
		v.Climate = model.Climate{HeatBelow: f.heatBelow, Heating: round(f.terms[heating], 1000),
			CoolAbove: energy.Typical("").Climate.CoolAbove, Cooling: round(f.terms[cooling], 1000)}
	}
	return v
}

// Predict is the kWh of a trip under a vehicle type's figures. What is not known of the trip counts for nothing.
func Predict(v model.Vehicle, t model.MeasuredTrip) float64 {
	kWh, kW := v.KWhPerKm*t.Km, v.Auxiliary.KW()
	if !math.IsNaN(t.Climb + t.Descent) {
		kWh += (v.ClimbWhPerM*t.Climb - v.RecoveryWhPerM*t.Descent) / 1000
	}
	if !math.IsNaN(t.Celsius) {
		kW += v.Climate.KW(t.Celsius)
	}
	return kWh + kW*t.Minutes/60
}
