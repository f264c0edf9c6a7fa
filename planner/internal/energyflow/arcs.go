package energyflow

import (
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// arc is a leg as one class drives it, between nodes. A node is an event times the classes, plus a class.
type arc struct {
	vector.Arc
	arcFacts
}

type arcFacts struct {
	energy int32 // Wh; on a plug, below zero
	cost   float32
	use    float32 // of its event's row: 1 for a trip, or minutes of a plug
	excess float32 // on a trip: the levels that it drops beyond the true energy, from -1 to 1
	flow   float32 // the most that it has lately carried
	kind   legKind
}

// optional tells whether such an arc is only kept while it has flow.
func (k legKind) optional() bool { return k == directLeg || k == shortLeg || k == stayLeg }

// arcList keeps what the inner loops read apart from the rest.
type arcList struct {
	hot   []vector.Arc
	facts []arcFacts
}

func (l *arcList) add(a arc) { l.hot, l.facts = append(l.hot, a.Arc), append(l.facts, a.arcFacts) }

func (p *Programme) arcsOf(node int) ([]vector.Arc, []arcFacts) {
	from, until := p.lastArc[node+1], p.lastArc[node]
	return p.arcs.hot[from:until], p.arcs.facts[from:until]
}

// drop is how many levels a class loses by using this much.
func (p *Programme) drop(energy int32, kind legKind, class int) int32 {
	switch {
	case !p.diving:
	case kind == tripLeg && p.cautious:
		energy += int32(cautiousTripRounding * float64(p.unit))
	case kind == tripLeg:
		energy += int32(tripRounding * float64(p.unit))
	default:
		energy += int32(deadheadRounding * float64(p.unit))
	}
	return min(energy/int32(p.unit), int32(p.full()-p.empty[class]))
}

func (p *Programme) node(e int32, class int) int32 { return e*int32(len(p.classes)) + int32(class) }

// arcFor gives the arc of a leg that is not on a plug, if the class has the battery for it.
func (p *Programme) arcFor(l *leg, class int) (a arc, ok bool) {
	energy, cost := p.measure(l, p.classes[class])
	if energy > p.in.Vehicles[p.classes[class].vehicle].Usable {
		return a, false
	}
	a = arc{vector.Arc{Head: p.node(l.head, class), Drop: p.drop(int32(energy), l.kind, class)},
		arcFacts{energy: int32(energy), cost: cost, kind: l.kind}}
	return a, true
}

// tripArcs gives a trip's arc with its energy rounded down, and unless that loses next to nothing one with it
// rounded up. Their flows must mix so as to use the true energy on average.
func (p *Programme) tripArcs(a arc, class int) []arc {
	a.use = 1
	dropped := float64(a.energy)/float64(p.unit) - float64(a.Drop)
	if p.diving || dropped < leastRounding || p.in.Vehicles[p.classes[class].vehicle].Diesel {
		return []arc{a}
	}
	up := a
	a.excess, up.excess, up.Drop = -roundedDown(dropped), -roundedDown(dropped-1), a.Drop+1
	return []arc{a, up}
}

// plugArc is the arc on which a class gains so many levels.
func (p *Programme) plugArc(l *leg, class, levels int) arc {
	rate := p.in.Vehicles[p.classes[class].vehicle].Rates[l.from][0]
	gain := model.WattHours(levels) * p.unit
	use := float64(gain) / rate.PerSecond() / 60
	if _, byGrid := p.plugsOf(int(l.from)); byGrid {
		use *= float64(rate.Draw) / float64(p.in.Chargers[l.from].Plugs[0])
	}
	return arc{vector.Arc{Head: p.node(l.head, class), Drop: -int32(levels)},
		arcFacts{energy: -int32(gain), cost: l.cost, use: roundedDown(use), kind: l.kind}}
}

// mostGain is the levels that a class can gain on a leg.
func (p *Programme) mostGain(l *leg, class int) int {
	rates := p.in.Vehicles[p.classes[class].vehicle].Rates[l.from]
	if rates == nil {
		return 0
	}
	return min(unitsUp(rates[0].PerSecond()*float64(l.to), p.unit), p.full()-p.empty[class])
}

// span gives the lanes of its tail that an arc's loop covers. They are a multiple of vector.Width.
func (p *Programme) span(a *arc, empty int) (from, until int) {
	if a.Drop >= 0 {
		return (empty + int(a.Drop)) &^ (vector.Width - 1), p.Lanes
	}
	return empty, empty + vector.RoundUp(p.Lanes+int(a.Drop)-empty)
}
