package energyflow

import (
	"math"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/vector"
)

// grid counts energy in whole units. Use is rounded down, and batteries and what a plug can give are rounded
// up. A session's gain is rounded at random, so that on average the block pays for its real plug time; the
// level then stays less than one unit below the real one, and so not below zero.
//
// A node has a lane for each level. The last is a full battery, and at least vector.Chunk below the
// empty one stay Low, for loops to run over into.
type grid struct {
	unit   model.WattHours
	loss   float64 // about the part of all energy that rounding gives away
	levels int     // that were asked for
	lanes  int
	empty  []int // by class: the lane of an empty battery
}

func (g *grid) full() int { return g.lanes - 1 }

// newGrid has about so many levels in the largest battery. It takes the unit that loses least by rounding.
func (n *Network) newGrid(levels int) grid {
	var usable model.WattHours
	for _, c := range n.classes {
		if v := &n.in.Vehicles[c.vehicle]; !v.Diesel {
			usable = max(usable, v.Usable)
		}
	}
	finest := max((usable+model.WattHours(levels)-2)/model.WattHours(levels-1), 1)
	g, least := grid{unit: finest, levels: levels}, math.Inf(1)
	uses, gains := n.energies()
	for unit := finest; unit <= finest+finest/3; unit += 1 + finest/3000 {
		if loss := roundingLoss(uses, gains, usable, unit); loss < least {
			g.unit, least = unit, loss
		}
	}
	g.loss = least
	top := func(usable model.WattHours) int { return int((usable + g.unit - 1) / g.unit) }
	g.lanes = (top(usable)/vector.Chunk + 2) * vector.Chunk
	for _, c := range n.classes {
		g.empty = append(g.empty, g.full()-top(min(n.in.Vehicles[c.vehicle].Usable, usable)))
	}
	return g
}

// energies samples what trips use and what plugs give in one leg.
func (n *Network) energies() (uses []model.WattHours, gains []float64) {
	const samples = 500
	var allUses []model.WattHours
	var allGains []float64
	for _, l := range n.legs {
		for _, c := range n.classes {
			switch v := &n.in.Vehicles[c.vehicle]; {
			case l.kind == tripLeg && !v.Diesel:
				allUses = append(allUses, v.Energy[l.from])
			case l.kind == plugLeg && v.Rates[l.from] != nil:
				allGains = append(allGains, v.Rates[l.from][0].PerSecond()*float64(l.to))
			}
		}
	}
	for k := range min(samples, len(allUses)) {
		uses = append(uses, allUses[k*len(allUses)/min(samples, len(allUses))])
	}
	for k := range min(samples, len(allGains)) {
		gains = append(gains, allGains[k*len(allGains)/min(samples, len(allGains))])
	}
	return uses, gains
}

// roundingLoss counts little for trips, whose rounding is right on average.
func roundingLoss(uses []model.WattHours, gains []float64, usable, unit model.WattHours) float64 {
	var used, dropped model.WattHours
	for _, energy := range uses {
		used, dropped = used+energy, dropped+energy%unit
	}
	var given, added float64
	for _, gain := range gains {
		given, added = given+gain, added+float64(unitsUp(gain, unit))*float64(unit)-gain
	}
	// The end of a battery, and some deadheads, are rounded in each block.
	perBlock := float64((unit-usable%unit)%unit+2*unit) / float64(max(usable, 1))
	return float64(dropped)/float64(max(used, 1))/4 + added/max(given, 1)/3 + perBlock
}

// unitsUp rounds a gain up. What a session gives is rounded down to whole watt-hours, which outweighs the slack.
func unitsUp(gain float64, unit model.WattHours) int {
	return int(math.Ceil(min(gain/float64(unit), math.MaxInt16) - 1e-12))
}
