package energyflow

import (
	"math"
	"slices"

	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// Programme is the linear programme on a network, with entropy added to its objective: each path then carries
// a flow of 2 to the power of its profit times a sharpness. Sweeps scale the prices until the flows meet the
// rows (Sinkhorn's method), and as the sharpness grows they approach the optimum.
type Programme struct {
	*Network
	grid
	vector.Nodes // Values are the logarithm of the sum over all ways from a node to the end
	flowPool
	ceilings [][]int32 // by class and lane: Low below an empty battery

	// fleet is the number of buses for which the second objective is minimised, or 0 if the fleet itself is.
	fleet     int
	knownCost float64 // of a plan with that fleet
	expected  float64 // roughly, the buses
	sharpness float64 // in bits for each bus, or else for each unit of core.Weights
	busPrice  float64
	rows      []row
	noRow     row
	limits    []limit
	used      []float64 // by event: what it last used of its plugs' row, over that row's scale

	arcs, spareArcs arcList
	lastArc         []int32 // by node, which lie in arcs from the last to the first
	starts          []arc   // the pull-outs
	stale           bool    // the arcs have yet to be chosen for this grid
	keepsArcs       bool    // even those without flow
	diving          bool    // energies are rounded for blocks that work, and not for a proof
	cautious        bool    // and nearly always up

	gain            float64
	sweeps          int
	run             float64 // sweeps in which the momentum has built up
	buses, residual float64 // of the last sweep
	mostRise        float64 // of a trip's price in this sweep
}

// row is a trip, or a stretch of a charger's day.
type row struct {
	price    dual // a plug's is for a minute, and not above 0
	rounding dual // of a trip: for each level by which its energy is rounded down; not above 0
	capacity float64
	// used is its events' latest use, all of which has been scaled by scale since the sweep began.
	used, scale float64
	closed      bool // its trip is in a block that has been fixed
}

func (r *row) earnings(a *arcFacts) float64 {
	return r.price.value*float64(a.use) - r.rounding.value*float64(a.excess)
}

// rowOf gives an event's row, or one without prices.
func (p *Programme) rowOf(e int) *row {
	if row := p.events[e].row; row != none {
		return &p.rows[row]
	}
	return &p.noRow
}

// limit is a count of vehicles or the capacity of a depot.
type limit struct {
	price, capacity float64
	classes         []bool
}

// newProgramme minimises the fleet, or if that is above 0 the second objective with so many buses.
func newProgramme(n *Network, fleet int, expected float64, levels int) *Programme {
	p := newPrices(n, fleet, expected)
	p.grid = n.newGrid(levels)
	p.allocate()
	return p
}

// newPrices is a programme that has no grid yet.
func newPrices(n *Network, fleet int, expected float64) *Programme {
	p := &Programme{Network: n, fleet: fleet, expected: expected, busPrice: 1, gain: firstGain,
		rows: make([]row, len(n.capacity)), lastArc: make([]int32, len(n.events)*len(n.classes)+1),
		used: make([]float64, len(n.events))}
	for k := range p.rows {
		p.rows[k] = row{capacity: n.capacity[k], scale: 1}
	}
	addLimit := func(capacity int, counts func(class) bool) {
		l := limit{capacity: float64(capacity)}
		for _, c := range n.classes {
			l.classes = append(l.classes, counts(c))
		}
		if capacity < len(n.in.Trips) {
			p.limits = append(p.limits, l)
		}
	}
	for k, v := range n.in.Vehicles {
		addLimit(v.Count, func(c class) bool { return c.vehicle == k })
	}
	for k, d := range n.in.Depots {
		addLimit(d.Capacity, func(c class) bool { return c.depots == 1<<k })
	}
	return p
}

// allocate makes room for the values and flows on the grid. A pricing pass must follow.
func (p *Programme) allocate() {
	p.stale = true
	nodes := len(p.lastArc) - 1
	p.Nodes = vector.Nodes{Lanes: p.lanes, Flows: make([]float32, p.lanes+vector.Chunk)} // offset 0 is no slot
	p.Values = make([]int32, nodes*p.lanes+vector.Chunk)
	vector.Fill(p.Values, vector.Low)
	p.flowPool, p.ceilings = flowPool{offsetOf: make([]int32, nodes)}, nil
	for _, empty := range p.empty {
		p.ceilings = append(p.ceilings,
			slices.Concat(slices.Repeat([]int32{vector.Low}, empty), slices.Repeat([]int32{largest}, p.lanes-empty)))
	}
	p.starts = nil
	for k := range p.pullOuts {
		for class := range p.classes {
			if a, ok := p.arcFor(&p.pullOuts[k], class); ok {
				p.starts = append(p.starts, a)
			}
		}
	}
}

// valuesOf gives a node's lanes, and the Low ones that follow.
func (p *Programme) valuesOf(node int) []int32 {
	return p.Values[node*p.lanes : (node+1)*p.lanes+vector.Width]
}

// fillEnd lets a block end at any level.
func (p *Programme) fillEnd() {
	for class := len(p.classes) - 1; class >= 0; class-- {
		values := p.valuesOf(int(p.end())*len(p.classes) + class)
		vector.Fill(values, vector.Low)
		clear(values[p.empty[class]:p.lanes])
	}
}

// costWeight is the price of a unit of the second objective. Where the fleet is minimised it fades as the
// sharpness grows, and only breaks ties.
func (p *Programme) costWeight() float64 {
	if p.fleet > 0 {
		return 1
	}
	return tieBreak / p.sharpness
}

// classPrice is what the limits add to a pull-out, which is not above 0.
func (p *Programme) classPrice(class int) (price float64) {
	for _, l := range p.limits {
		if l.classes[class] {
			price += l.price
		}
	}
	return price
}

// dual is the worth of all rows and limits at their prices.
func (p *Programme) dual() (sum float64) {
	for k := range p.rows {
		if r := &p.rows[k]; !r.closed {
			sum += r.price.value * r.capacity
		}
	}
	for _, l := range p.limits {
		sum += l.price * l.capacity
	}
	return sum
}

// longestPath is the most that a block earns, after a pricing pass at this scale and weight.
func (p *Programme) longestPath(scale, costWeight float64) float64 {
	most := math.Inf(-1)
	for _, a := range p.starts {
		value := float64(p.valuesOf(int(a.Head))[p.full()-int(a.Drop)]) / scale
		most = max(most, value-costWeight*float64(a.cost)+p.classPrice(int(a.Head)%len(p.classes)))
	}
	return most
}
