package energyflow

import (
	"math"

	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// flowPool holds the flows. Only nodes that have been given some and have not yet passed it on need any, so they
// share a few slots, which stay in the cache.
type flowPool struct {
	offsetOf []int32 // by node, or 0
	free     []int32
	// held is the flow on the arcs of one event's row, until its price has changed.
	held []heldFlow
}

type heldFlow struct {
	offset, arc int32
}

// newSlot gives the offset of some empty lanes.
func (p *Programme) newSlot() (offset int32) {
	if last := len(p.free) - 1; last >= 0 {
		offset, p.free = p.free[last], p.free[:last]
		return offset
	}
	offset = int32(len(p.Flows) - vector.Chunk)
	p.Flows = append(p.Flows, make([]float32, p.Lanes)...)
	return offset
}

func (p *Programme) flowOffset(node int32) int32 {
	if p.offsetOf[node] == 0 {
		p.offsetOf[node] = p.newSlot()
	}
	return p.offsetOf[node]
}

// backward works out the value of each node and level: the logarithm of the sum over all ways on from it.
func (p *Programme) backward() {
	scale := p.sharpness * vector.One
	costWeight, classes := scale*p.costWeight(), len(p.classes)
	p.fillEnd()
	for e := int(p.end()) - 1; e >= 0; e-- {
		row := p.rowOf(e)
		for class := classes - 1; class >= 0; class-- {
			node := e*classes + class
			arcs, facts := p.arcsOf(node)
			for k := range arcs {
				f := &facts[k]
				if row.closed && f.use > 0 {
					arcs[k].Weight = -largest
					continue
				}
				arcs[k].Weight = whole(scale*row.earnings(f)-costWeight*float64(f.cost)) - reluctance[f.kind]
			}
			p.Gather(node, arcs, p.ceilings[class])
		}
	}
}

// forward sends the buses through the network as the values say. At each row it changes the price so that the
// flow comes nearer to meeting the row, and scales what goes on. It gives by how much the trips' flows missed.
func (p *Programme) forward() (residual float64) {
	p.beginRows()
	p.pullOut()
	classes, open := len(p.classes), 0
	for e := range int(p.end()) {
		var used float64
		p.held = p.held[:0]
		for node := e * classes; node < (e+1)*classes; node++ {
			used += p.passOn(node)
		}
		var change, rounding float64 // of the prices, as logarithms
		if row := int(p.events[e].row); row >= len(p.in.Trips) && !p.rows[row].closed {
			change = p.meetPlugs(e, used)
		} else if row != none && !p.rows[row].closed {
			change, rounding = p.meetTrip(&p.rows[row], used), p.meetRounding(&p.rows[row])
			residual, open = residual+min(math.Abs(used-1), 1), open+1
		}
		for _, h := range p.held {
			factor := float32(1)
			if f := &p.arcs.facts[h.arc]; change != 0 || rounding != 0 {
				factor = float32(math.Exp2(change*float64(f.use) - rounding*float64(f.excess)))
			}
			to := int(p.flowOffset(p.arcs.hot[h.arc].Head))
			vector.Move(p.Flows[to+vector.Chunk:to+p.Lanes], p.Flows[int(h.offset)+vector.Chunk:], factor)
			p.free = append(p.free, h.offset)
		}
	}
	for class := range classes {
		clear(p.Flows[p.flowOffset(p.end()*int32(classes)+int32(class)):][:p.Lanes])
	}
	return residual / float64(max(open, 1))
}

// passOn sends a node's buses along its arcs, and gives what they use of the row. That flow is held back.
func (p *Programme) passOn(node int) (used float64) {
	arcs, facts := p.arcsOf(node)
	offset := p.offsetOf[node]
	if offset == 0 {
		for k := range facts {
			facts[k].flow *= flowMemory
		}
		return 0
	}
	for k := range arcs {
		if facts[k].use > 0 {
			arcs[k].To = p.newSlot()
			p.held = append(p.held, heldFlow{arcs[k].To, p.lastArc[node+1] + int32(k)})
		} else {
			arcs[k].To = p.flowOffset(arcs[k].Head)
		}
	}
	p.Split(node, int(offset), arcs)
	for k := range arcs {
		f, flow := &facts[k], arcs[k].Flow
		used += float64(f.use * flow)
		if f.flow *= flowMemory; flow > f.flow {
			f.flow = flow
		}
	}
	p.offsetOf[node], p.free = 0, append(p.free, offset)
	return used
}

// sweep is one step of the method.
func (p *Programme) sweep() {
	p.sweeps++
	p.extrapolate()
	p.backward()
	p.residual = p.forward()
}
