package reduce

import (
	"context"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/flow"
)

// mergeAuto merges into chains at peripheral terminals, and between the rounds of a circular
// route. It keeps a best diesel plan that runs every chain, which proves that the diesel
// bound stays what it was.
func (m *merger) mergeAuto(ctx context.Context, peripheral []bool, maxTime model.Seconds) {
	network, err := flow.Solve(ctx, m.in)
	if err != nil {
		return
	}
	diesel := newDieselPlan(m.in, network.Blocks)
	pairs := m.candidates(maxTime, func(i, j int) bool {
		return (peripheral[m.in.Trips[i].To] || m.circular(i, j)) && !m.couldCharge(i, j)
	})
	for _, p := range pairs {
		if m.next[p.i] == core.None && m.prev[p.j] == core.None &&
			m.fits(slices.Concat(m.chain(p.i), m.chain(p.j)), chainShare) && diesel.join(p.i, p.j) {
			m.next[p.i], m.prev[p.j] = p.j, p.i
		}
	}
}

// circular tells whether two trips are rounds of one circular route, at a terminal that is not struck out.
func (m *merger) circular(i, j int) bool {
	a, b, at := &m.in.Trips[i], &m.in.Trips[j], m.graph.terminal
	if is, said := m.graph.said[at[a.To]]; said && !is {
		return false
	}
	return a.Route == b.Route && at[a.From] == at[a.To] && at[b.From] == at[b.To]
}

// couldCharge tells whether a bus could gain a useful amount between two trips. At the
// terminal's own charger any amount is useful.
func (m *merger) couldCharge(i, j int) bool {
	from, to := m.in.Trips[i].To, m.in.Trips[j].From
	for c, charger := range m.in.Chargers {
		stay, ok := m.in.ChargingWindow(0, i, c, j)
		for k := 0; ok && k < len(m.in.Vehicles); k++ {
			v := &m.in.Vehicles[k]
			if len(v.Rates[c]) == 0 {
				continue
			}
			detour := v.DeadheadVia(from, charger.Place, to).Energy - v.Deadhead(from, to).Energy
			gain := v.Rates[c][0].Gain(0, stay.End-stay.Start) - detour
			atTerminal := m.graph.terminal[charger.Place] == m.graph.terminal[from]
			if float64(gain) > usefulShare*float64(v.Usable) || gain > 0 && atTerminal {
				return true
			}
		}
	}
	return false
}

// dieselPlan is a diesel plan with the fewest buses, as each trip's neighbours.
type dieselPlan struct {
	in         *core.Instance
	next, prev []int
}

func newDieselPlan(in *core.Instance, blocks [][]int) *dieselPlan {
	d := &dieselPlan{in, make([]int, len(in.Trips)), make([]int, len(in.Trips))}
	for _, trips := range blocks {
		b := core.Block{Trips: trips}
		for k := range len(trips) + 1 {
			d.link(b.Gap(k))
		}
	}
	return d
}

func (d *dieselPlan) link(i, j int) {
	if i != core.None {
		d.next[i] = j
	}
	if j != core.None {
		d.prev[j] = i
	}
}

// join makes trip j follow trip i, if the buses concerned can exchange the rest of their
// days (2-opt*) without more empty running. Neither trip may be merged on that side already.
func (d *dieselPlan) join(i, j int) bool {
	h, k := d.prev[j], d.next[i]
	if k == j {
		return true
	}
	if h != core.None && k != core.None {
		if _, ok := d.in.CanFollow(h, k); !ok {
			return false
		}
	}
	before, after := d.deadheadLength(i, k)+d.deadheadLength(h, j), d.deadheadLength(i, j)+d.deadheadLength(h, k)
	if after > before+platformChange {
		return false
	}
	d.link(i, j)
	d.link(h, k)
	return true
}

func (d *dieselPlan) deadheadLength(i, j int) model.Metres {
	return d.in.Vehicles[0].Deadhead(d.in.Ends(0, i, j)).Length
}
