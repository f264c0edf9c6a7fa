package bound

import (
	"math"
	"slices"
)

// pdhg solves the network's linear programme by the primal-dual hybrid gradient method,
// with Halpern's averaging and restarts. It needs no factorisation, can be stopped at any
// moment, and only its prices are used: prove turns any prices into a sound bound.
//
// The rows are, for each node, the buses (equal to 0) and the energy (at least 0) that
// come in less those that go out, and then the limits.
type pdhg struct {
	columns []column // at work
	resting []column
	rows    []row
	limits  int32 // the row of limit 0

	weight   float64 // of the dual step against the primal one
	steps    int     // since the last restart
	all      int
	opening  float64 // the residual after the last restart
	previous float64
}

type column struct {
	from, to, limit int32
	out, in, share  float32
	step            float32
	flow, anchor    float32
}

type row struct {
	price, sum           float32
	anchor, next         float32
	step, least, floorAt float32
}

// Levels are counted from half full, which keeps a node's two rows nearly orthogonal.
const halfFull, levelScale = 0.5, 2.0

// Reduced costs, in buses, at which a column is taken up and set aside.
const wakeBelow, restAbove = 0.002, 0.005

// refinedWeight suits a start at which the prices are nearly right and the flows are not.
const refinedWeight = 0.04

// newPDHG starts from the prices of the same network with one band, if coarse is not nil.
func newPDHG(n *relaxation, coarse *pdhg) *pdhg {
	p := &pdhg{limits: 2 * n.nodes, rows: make([]row, 2*int(n.nodes)+len(n.limits)), weight: 1}
	for _, r := range n.rays {
		p.resting = append(p.resting, column{from: 2 * r.from, to: 2 * r.to, limit: p.limits + r.limit, share: float32(r.share),
			out: float32((r.out - halfFull) * levelScale), in: float32((r.in - halfFull) * levelScale)})
	}
	for k := range p.rows {
		if int32(k) >= p.limits {
			p.rows[k].least = float32(n.limits[int32(k)-p.limits])
		} else if k%2 == 0 {
			p.rows[k].floorAt = -math.MaxFloat32
		}
	}
	if coarse != nil {
		p.refine(coarse, n.bands)
	}
	p.wake()
	return p
}

// refine copies prices so that each level is worth in its band what it was worth without bands.
func (p *pdhg) refine(coarse *pdhg, bands int32) {
	set := func(row int32, price float32) { p.rows[row].price, p.rows[row].anchor = price, price }
	for node := bands; 2*node < p.limits; node++ {
		flow, energy := coarse.rows[node/bands*2].next, coarse.rows[node/bands*2+1].next
		middle := (float32(node%bands) + halfFull) / float32(bands)
		set(2*node, flow+energy*(middle-halfFull)*levelScale)
		set(2*node+1, energy/float32(bands))
	}
	for k, r := range coarse.rows[coarse.limits:] {
		set(p.limits+int32(k), r.next)
	}
	p.weight = refinedWeight
}

// wake brings back the resting columns that have come close to being worth a flow, and
// sizes the steps for the columns at work (Pock and Chambolle's diagonal scaling).
func (p *pdhg) wake() {
	p.resting = slices.DeleteFunc(p.resting, func(c column) bool {
		if c.from != 0 && p.reduced(&c) > wakeBelow {
			return false
		}
		p.columns = append(p.columns, c)
		return true
	})
	size := func(x float32) float32 { return max(x, -x) }
	for k := range p.columns {
		c := &p.columns[k]
		c.step = 1 / (2 + size(c.out) + size(c.in) + size(c.share))
		p.rows[c.from].sum++
		p.rows[c.from+1].sum += size(c.out)
		p.rows[c.to].sum++
		p.rows[c.to+1].sum += size(c.in)
		p.rows[c.limit].sum += size(c.share)
	}
	for k := range p.rows {
		r := &p.rows[k]
		r.step, r.sum = 1/max(r.sum, 1), 0
	}
	p.rows[0].step, p.rows[1].step, p.rows[p.limits].step = 0, 0, 0 // the depots and limit 0 are no rows
}

// rest sets aside the columns that have no flow and are far from deserving one.
func (p *pdhg) rest() {
	p.columns = slices.DeleteFunc(p.columns, func(c column) bool {
		if c.from == 0 || c.flow > 0 || c.anchor > 0 || p.reduced(&c) < restAbove {
			return false
		}
		c.flow = 0
		p.resting = append(p.resting, c)
		return true
	})
}

// iterate takes a number of steps and then considers a restart.
func (p *pdhg) iterate(steps int) {
	for range steps {
		p.step()
	}
	p.check()
	p.rest()
	p.wake()
}

func (p *pdhg) reduced(c *column) float32 {
	rows := p.rows
	cost := rows[c.from].price + c.out*rows[c.from+1].price - rows[c.to].price - c.in*rows[c.to+1].price - c.share*rows[c.limit].price
	if c.from == 0 {
		cost++
	}
	return cost
}

func (p *pdhg) scatter(c *column, flow float32) {
	rows := p.rows
	rows[c.from].sum -= flow
	rows[c.from+1].sum -= c.out * flow
	rows[c.to].sum += flow
	rows[c.to+1].sum += c.in * flow
	rows[c.limit].sum += c.share * flow
}

func (p *pdhg) step() {
	p.steps++
	p.all++
	pull := 1 / float32(p.steps+1)
	primal, dual := float32(1/p.weight), float32(p.weight)
	for k := range p.columns {
		c := &p.columns[k]
		next := c.flow - primal*c.step*p.reduced(c)
		if next < 0 {
			if next = 0; c.flow == 0 && c.anchor == 0 {
				continue
			}
		}
		reflected := 2*next - c.flow
		p.scatter(c, reflected)
		c.flow = reflected + pull*(c.anchor-reflected)
	}
	for k := range p.rows {
		r := &p.rows[k]
		if r.next = r.price + dual*r.step*(r.least-r.sum); r.next < r.floorAt {
			r.next = r.floorAt
		}
		reflected := 2*r.next - r.price
		r.price, r.sum = reflected+pull*(r.anchor-reflected), 0
	}
}

// check measures how far a plain step would move, and restarts from its end if that has
// shrunk enough or the run has been long.
func (p *pdhg) check() {
	var primalMove, dualMove, primalWay, dualWay float64
	square := func(x float32) float64 { return float64(x) * float64(x) }
	nexts := make([]float32, len(p.columns))
	for k := range p.columns {
		c := &p.columns[k]
		nexts[k] = max(c.flow-float32(1/p.weight)*c.step*p.reduced(c), 0)
		p.scatter(c, 2*nexts[k]-c.flow)
		primalMove += square(nexts[k]-c.flow) / float64(c.step)
		primalWay += square(nexts[k]-c.anchor) / float64(c.step)
	}
	for k := range p.rows {
		r := &p.rows[k]
		r.next, r.sum = max(r.price+float32(p.weight)*r.step*(r.least-r.sum), r.floorAt), 0
		if r.step > 0 {
			dualMove += square(r.next-r.price) / float64(r.step)
			dualWay += square(r.next-r.anchor) / float64(r.step)
		}
	}
	residual := math.Sqrt(p.weight*primalMove + dualMove/p.weight)
	if p.opening == 0 {
		p.opening = residual
	}
	restart := residual < 0.2*p.opening || residual < 0.8*p.opening && residual > p.previous || float64(p.steps) > 0.36*float64(p.all)
	if p.previous = residual; !restart {
		return
	}
	for k := range p.columns {
		p.columns[k].flow, p.columns[k].anchor = nexts[k], nexts[k]
	}
	for k := range p.rows {
		r := &p.rows[k]
		r.price, r.anchor = r.next, r.next
	}
	if primalWay > 0 && dualWay > 0 {
		p.weight = math.Sqrt(p.weight * math.Sqrt(dualWay/primalWay))
	}
	p.steps, p.opening = 0, 0
}

// buses is the objective of the present flows, which are not quite feasible.
func (p *pdhg) buses() (sum float64) {
	for k := range p.columns {
		if p.columns[k].from == 0 {
			sum += float64(p.columns[k].flow)
		}
	}
	return sum
}
