package milp

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// program is the model of section 4.2 in a tighter form with the same feasible plans.
// Energy is in kWh above the reserve, and time in minutes.
//
// Two things differ. The charge flows along the arcs, in place of the big-M rows 4.9 to
// 4.19. And the three kinds of arc through a charger are one arc from trip to trip, with
// binaries for the first and last event of its session, so equal plugs need no copies.
type program struct {
	lp.Model
	*events.Grid
	variant

	arcs       []arc
	longestArc model.Metres
	sessions   map[sessionKey]*sessionVars
	leastLevel []float64 // by trip: the least charge with which it can start

	fleet         int   // the row that counts the buses
	cover, energy []int // rows, by trip
	balance       []int // rows, by trip and depot
	occupancy     []int // rows, by event
	load          []int // columns, by event; core.None where plugs are never short
}

// variant says which form of the model to build.
type variant struct {
	keep           func(i, j int) bool // the connections to include; nil for all
	longestStay    model.Seconds       // the longest stay at a charger beside the depot; 0 for any
	oneBus         bool                // for pricing: equation 4.36 in place of 4.2
	unlimitedPlugs bool                // leave out the events, as if every bus had a plug of its own
	only           map[arcKey]bool     // the arcs to include; nil for all
	tieBreak       bool                // of equal fleets, less empty running costs less
	named          bool
}

// arc takes a bus from trip i to trip j, either of which may be the depot.
type arc struct {
	depot, i, j int
	deadhead    core.Deadhead // all of it, or from the charger on
	stay        events.Stay
	charges     bool
	column      int
}

// arcKey names an arc in every variant.
type arcKey struct{ depot, i, charger, j int }

func (a arc) key() arcKey {
	if a.charges {
		return arcKey{a.depot, a.i, a.stay.Charger, a.j}
	}
	return arcKey{a.depot, a.i, core.None, a.j}
}

func (a *arc) length() model.Metres { return a.deadhead.Length + a.stay.ToCharger.Length }

// build makes the model. It is incomplete if ctx has ended.
func build(ctx context.Context, g *events.Grid, s variant) *program {
	p := &program{Grid: g, variant: s, sessions: map[sessionKey]*sessionVars{}}
	p.listArcs(ctx)
	for k := range p.arcs {
		p.longestArc = max(p.longestArc, p.arcs[k].length())
	}
	if s.only != nil {
		p.arcs = slices.DeleteFunc(p.arcs, func(a arc) bool { return !s.only[a.key()] })
	}
	p.fleet = p.AddRow(lp.Row{Name: "buses", Upper: lp.Inf})
	for i := range g.In.Trips {
		cover := lp.Row{Name: p.name("cover_%d", i), Lower: 1, Upper: 1} // 4.2
		if s.oneBus {
			cover.Lower = 0
		}
		p.cover = append(p.cover, p.AddRow(cover))
		energy := lp.Row{Name: p.name("energy_%d", i), Lower: -lp.Inf} // 4.7, 4.9, 4.11
		p.energy = append(p.energy, p.AddRow(energy))
		for d := range g.In.Depots {
			p.balance = append(p.balance, p.AddRow(lp.Row{Name: p.name("flow_%d_%d", i, d)})) // 4.4
		}
	}
	p.addOccupancy()
	for k := 0; k < len(p.arcs) && ctx.Err() == nil; k++ {
		p.addArc(&p.arcs[k])
	}
	for k := 0; k < len(p.arcs) && ctx.Err() == nil; k++ {
		if a := &p.arcs[k]; a.charges {
			p.addEvents(p.session(a))
		}
	}
	return p
}

// name spells the name of a row or column, with "depot" for core.None.
func (p *program) name(format string, numbers ...int) string {
	if !p.named {
		return ""
	}
	for _, n := range numbers {
		word := "depot"
		if n != core.None {
			word = strconv.Itoa(n)
		}
		format = strings.Replace(format, "%d", word, 1)
	}
	return format
}

// listArcs finds the arcs that time allows, and each trip's least charge.
func (p *program) listArcs(ctx context.Context) {
	trips := len(p.In.Trips)
	p.leastLevel = make([]float64, trips)
	for i := core.None; i < trips && ctx.Err() == nil; i++ {
		first := len(p.arcs)
		for depot := range p.In.Depots {
			if i != core.None && !p.In.Allows(depot, 0, i) {
				continue
			}
			for j := i + 1; j < trips; j++ {
				if p.In.Allows(depot, 0, j) && (i == core.None || p.keep == nil || p.keep(i, j)) {
					p.connect(depot, i, j)
				}
			}
			if i != core.None {
				p.connect(depot, i, core.None)
			}
		}
		if i != core.None {
			onward := p.Vehicle.Usable
			for _, a := range p.arcs[first:] {
				onward = min(onward, a.firstDeadheadEnergy())
			}
			p.leastLevel[i] = (p.Vehicle.Energy[i] + onward).KWh()
		}
	}
}

func (a *arc) firstDeadheadEnergy() model.WattHours {
	if a.charges {
		return a.stay.ToCharger.Energy
	}
	return a.deadhead.Energy
}

// connect adds the direct arc, and one by each charger that could leave the bus better off.
func (p *program) connect(depot, i, j int) {
	deadhead, ok := p.Direct(depot, i, j)
	if !ok {
		return
	}
	p.arcs = append(p.arcs, arc{depot: depot, i: i, j: j, deadhead: deadhead})
	for c := range p.In.Chargers {
		stay, ok := p.Stay(depot, i, c, j)
		if !ok {
			continue
		}
		a := arc{depot: depot, i: i, j: j, deadhead: stay.FromCharger, stay: stay, charges: true}
		useless := i == core.None && stay.FromCharger.Energy >= deadhead.Energy ||
			j == core.None && stay.ToCharger.Energy >= deadhead.Energy
		if !useless && p.mostGain(&a) > stay.ToCharger.Energy+stay.FromCharger.Energy-deadhead.Energy {
			p.arcs = append(p.arcs, a)
		}
	}
}

func (p *program) mostGain(a *arc) model.WattHours {
	return p.Rate(a.stay.Charger).Gain(0, a.stay.End-p.Events[a.stay.First].Start)
}

// addArc adds an arc's binary, and the charge that it brings to its trip above the least level.
func (p *program) addArc(a *arc) {
	most := p.Vehicle.Usable // the most that the bus can hold at the arc's end
	if a.i != core.None {
		most -= p.Vehicle.Energy[a.i]
	}
	most -= a.firstDeadheadEnergy()
	if a.charges && most >= 0 {
		most = min(most+p.mostGain(a), p.Vehicle.Usable) - a.deadhead.Energy // 4.15
	}
	var least float64
	if a.j != core.None {
		least = p.leastLevel[a.j]
	}
	x := lp.Column{Name: p.name("x_%d_%d_%d", a.depot, a.i, a.j), Upper: 1, Integer: true}
	if a.charges {
		x.Name = p.name("x_%d_%d_%d_by_%d", a.depot, a.i, a.j, a.stay.Charger)
	}
	if most.KWh() < least {
		x.Upper = 0
	}
	if a.i == core.None {
		x.Cost++ // 4.1
	}
	if p.tieBreak {
		// A plan has at most two arcs for each trip.
		share := float64(a.length()) / float64(max(p.longestArc, 1)) / float64(2*len(p.In.Trips))
		x.Cost = tieBreakScale * (x.Cost + mostTieBreak*share)
	}
	a.column = p.AddColumn(x)

	source := core.None // the row that supplies the arc's energy
	if a.i == core.None {
		p.Add(p.fleet, a.column, 1)
	} else {
		source = p.energy[a.i]
		p.Add(p.balance[a.i*len(p.In.Depots)+a.depot], a.column, -1)
	}
	if a.charges {
		source = p.addStay(a)
	}
	if source == core.None {
		least = most.KWh() // 4.6: straight from the depot, the charge is known
	} else {
		p.Add(source, a.column, least+a.deadhead.Energy.KWh())
	}
	if a.j == core.None {
		return
	}
	p.Add(p.cover[a.j], a.column, 1)
	p.Add(p.balance[a.j*len(p.In.Depots)+a.depot], a.column, 1)
	p.Add(p.energy[a.j], a.column, p.Vehicle.Energy[a.j].KWh()-least)
	if room := most.KWh() - least; room > 0 {
		surplus := p.AddColumn(lp.Column{Name: p.name("surplus_%d", a.column), Upper: room,
			Terms: []lp.Term{{Index: source, Value: 1}, {Index: p.energy[a.j], Value: -1}}})
		p.AddRow(lp.Row{Name: p.name("carry_%d", a.column), Lower: -lp.Inf,
			Terms: []lp.Term{{Index: a.column, Value: -room}, {Index: surplus, Value: 1}}})
	}
}

// blocks reads the blocks out of a solution. They need checking: the solver has
// tolerances, and the model does not round each charge down to a watt-hour.
func (p *program) blocks(values []float64) []*events.Block {
	var starts []*arc
	next := make([]*arc, len(p.In.Trips))
	for k := range p.arcs {
		a := &p.arcs[k]
		if values[a.column] < 0.5 {
			continue
		}
		if a.i == core.None {
			starts = append(starts, a)
		} else {
			next[a.i] = a
		}
	}
	blocks := make([]*events.Block, len(starts))
	for k, a := range starts {
		b := &events.Block{Depot: a.depot}
		for {
			if a.charges {
				b.Sessions = append(b.Sessions, p.readSession(a, len(b.Trips), values))
			}
			if a.j == core.None {
				break
			}
			b.Trips = append(b.Trips, a.j)
			a = next[a.j]
		}
		blocks[k] = b
	}
	return blocks
}
