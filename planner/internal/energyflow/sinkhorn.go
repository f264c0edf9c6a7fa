package energyflow

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// dual is a price with its motion, which is in bits for each sweep.
type dual struct {
	value          float64
	velocity, push float64
}

// move answers a miss of so many bits, and gives the change in bits, which is at most most.
func (d *dual) move(miss, gain, most, sharpness float64) float64 {
	near := min(max(miss, -linearMiss), linearMiss)
	change := min(gain*near+farGain*(miss-near), most)
	d.value, d.push = d.value+change/sharpness, d.push+min(gain*near, most)
	return change
}

// coast carries a price on in the direction of its last changes, up to a limit.
func (d *dual) coast(momentum, gain, sharpness, most float64) {
	if d.push*d.velocity < 0 && math.Abs(d.push) > brakeAbove*gain {
		d.velocity /= 2
	}
	d.velocity, d.push = momentum*(d.velocity+d.push), 0
	if d.value += d.velocity / sharpness; d.value >= most {
		d.value, d.velocity = most, 0
	}
}

// extrapolate is Nesterov's step.
func (p *Programme) extrapolate() {
	if p.run++; p.residual > unsettled {
		p.run = min(p.run, shortRun)
	}
	if !p.diving && p.residual > swinging && p.sweeps > 4*earlySweeps {
		p.gain = max(p.gain*gainDecay, leastGain)
	} else {
		p.gain = min(p.gain*gainRecovery, firstGain)
	}
	kept := min(momentum, p.run/(p.run+3))
	for k := range p.rows {
		if r := &p.rows[k]; k < len(p.in.Trips) {
			r.price.coast(kept, p.gain, p.sharpness, math.Inf(1))
			r.rounding.coast(kept*roundingMomentum, roundingGain*p.gain, p.sharpness, 0)
		} else {
			r.price.coast(kept, p.plugGain(k), p.sharpness*float64(p.minutes[k]), 0)
		}
	}
}

// rescale moves all prices by one factor, against the flow's miss at those prices. With a fixed fleet that is the
// slowest way for them to be wrong: they take their size from the first sweeps, in which cost counts for little.
func (p *Programme) rescale(knownCost float64) {
	var worth float64
	for k := range p.rows {
		if r := &p.rows[k]; !r.closed {
			worth += r.price.value * (r.capacity - min(r.used*r.scale, 2*r.capacity))
		}
	}
	// The sharper the flow, the more a change upsets it.
	gentle := min(fullRescaleUntil/(p.sharpness*knownCost/p.expected), 1)
	factor := 1 + gentle*gentle*min(max(rescaleGain*worth/knownCost, -mostRescale), mostRescale)
	for k := range p.rows {
		p.rows[k].price.value *= factor
		p.rows[k].rounding.value *= factor
	}
	for k := range p.limits {
		p.limits[k].price *= factor
	}
}

func (p *Programme) plugGain(row int) float64 {
	return p.gain * min(plugGainPerMinute*float64(p.minutes[row]), 1)
}

func (p *Programme) meetTrip(r *row, used float64) (change float64) {
	r.used = used
	return r.price.move(min(-math.Log2(used), p.mostRise), p.gain, largestRise, p.sharpness)
}

// meetRounding balances the held flows that round a trip's energy down and up.
func (p *Programme) meetRounding(r *row) (change float64) {
	var up, down float64
	for _, h := range p.held {
		excess := float64(p.arcs.facts[h.arc].excess * p.arcs.hot[h.arc].Flow)
		up, down = up+max(excess, 0), down-min(excess, 0)
	}
	if up+down == 0 {
		return 0
	}
	miss := min(max(math.Log2(up/down), -largestRise), largestRise)
	return r.rounding.move(miss, roundingGain*p.gain, -r.rounding.value*p.sharpness, p.sharpness)
}

// meetPlugs takes the row's other events to use what they did when they were last seen.
func (p *Programme) meetPlugs(e int, used float64) (changePerMinute float64) {
	row := int(p.events[e].row)
	r, minutes := &p.rows[row], float64(p.minutes[row])
	r.used += used/r.scale - p.used[e]
	p.used[e] = used / r.scale
	capacity, total := max(r.capacity, leastCapacity), max(r.used*r.scale, used)
	if r.price.value == 0 && total <= capacity {
		return 0
	}
	sharpness := p.sharpness * minutes
	change := r.price.move(min(math.Log2(capacity/total), linearMiss), p.plugGain(row), -r.price.value*sharpness,
		sharpness)
	r.price.value, r.scale = min(r.price.value, 0), min(max(r.scale*math.Exp2(change), 1e-100), 1e100)
	return change / minutes
}

// beginRows folds each plug row's scale into its events' uses.
func (p *Programme) beginRows() {
	for k := range p.rows {
		p.rows[k].used = 0
	}
	for e, used := range p.used {
		if used > 0 {
			r := &p.rows[p.events[e].row]
			p.used[e] = used * r.scale
			r.used += p.used[e]
		}
	}
	for k := range p.rows {
		p.rows[k].scale = 1
	}
}

// pullOut sets the buses going. For each limit, and under a fixed fleet, it first changes the price to meet it.
func (p *Programme) pullOut() {
	classes, costWeight := len(p.classes), p.sharpness*p.costWeight()
	bits := func(a *arc) float64 {
		return float64(p.valuesOf(int(a.Head))[p.full()-int(a.Drop)])/vector.One - costWeight*float64(a.cost)
	}
	free := slices.Repeat([]float64{vector.Low}, classes) // the logarithm of each class's buses if they cost nothing
	for k := range p.starts {
		class := int(p.starts[k].Head) % classes
		free[class] = logSum(free[class], bits(&p.starts[k]))
	}
	total := func(counts []bool) float64 {
		sum := float64(vector.Low)
		for class := range classes {
			if counts == nil || counts[class] {
				sum = logSum(sum, free[class]+p.sharpness*(p.classPrice(class)-p.busPrice))
			}
		}
		return sum
	}
	for k := range p.limits {
		l := &p.limits[k]
		l.price = min(l.price+(math.Log2(max(l.capacity, leastCapacity))-total(l.classes))/p.sharpness, 0)
	}
	if p.fleet > 0 {
		p.busPrice += (total(nil) - math.Log2(float64(p.fleet))) / p.sharpness
	}
	excess := p.levelOff(total(nil) - math.Log2(p.expected))
	p.buses = math.Exp2(total(nil) - excess)
	for k := range p.starts {
		a := &p.starts[k]
		a.flow = float32(math.Exp2(bits(a) + p.sharpness*(p.classPrice(int(a.Head)%classes)-p.busPrice) - excess))
		if a.flow > 1e-9 {
			offset := p.flowOffset(a.Head)
			p.Flows[int(offset-a.Drop)+p.full()] += a.flow
		}
	}
}

// levelOff takes the bits by which the pull-outs are above the expected fleet, and gives by how many they are to be
// scaled down. All trips' prices make up for that alike. Otherwise the first trips of the day would, and would
// pass it on to the others only slowly.
func (p *Programme) levelOff(above float64) (excess float64) {
	p.mostRise = min(max(largestRise+2-above, 0), largestRise) // far above, some trips only seem to lack buses
	if p.diving {
		return above - min(max(above, -mostLack), mostExcess) // the fleet that is left is too uncertain
	}
	excess = above - min(max(above, -fleetLeeway), fleetLeeway)
	perTrip := levelGain * min(max(excess, -1000), 1000) * p.expected / float64(len(p.in.Trips))
	for k := range p.in.Trips {
		p.rows[k].price.value -= perTrip / p.sharpness
	}
	return excess
}

func logSum(a, b float64) float64 {
	if apart := math.Abs(a - b); apart < 40 {
		return max(a, b) + math.Log2(1+math.Exp2(-apart))
	}
	return max(a, b)
}
