package search

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// position is where a trip stands: its bus, and its slot there.
type position struct{ bus, slot int32 }

// state is one thread's schedule, with a fixed number of buses.
type state struct {
	*searchData
	random
	plugCalendar
	profile resourceProfile

	buses        []bus
	positionOf   []position // by trip
	penalties    []float64  // by trip plus one: the penalty of a watt-hour of shortfall in its block
	short        model.WattHours
	cost         float64
	infeasible   []int32 // the buses with a shortfall
	busesAtDepot []int   // buses by depot, empty ones too
	busesOfType  []int   // buses by vehicle type

	pinned            []class // by bus, when the user's blocks are fitted; either part may be none
	onBatteries       bool    // a pinned bus may not become a diesel one
	replanProbability float64 // the fraction of exchanges that plan all charging anew

	proposal proposal
	dp       chargingDP
	cyclic   cyclicExchange
	knockOns []knockOn // by trip; nil unless late starts have a price
}

func newState(t *searchData, seed uint64) *state {
	return &state{searchData: t, random: random{seed}, positionOf: make([]position, len(t.Trips))}
}

// owner names gap k of a bus: by the trip after it, or for a pull-in by the bus.
func (s *state) owner(bus int, trip int32) int {
	if trip == none {
		return len(s.Trips) + bus
	}
	return int(trip)
}

func (s *state) gapOf(owner int32) (bus, k int) {
	bus = int(owner) - len(s.Trips)
	if bus >= 0 {
		return bus, s.buses[bus].trips()
	}
	return int(s.positionOf[owner].bus), int(s.positionOf[owner].slot)
}

// load replaces the schedule. Blocks may be empty, and their trips must connect. A session
// that does not fit its gap, or finds no free plug, is cut down or dropped.
// Buses may be added later, up to room in all.
func (s *state) load(schedule core.Schedule, penalty float64, room int) {
	s.reload(schedule, slices.Repeat([]float64{penalty}, len(s.Trips)+1), room)
}

// reload is load with a penalty for each trip.
func (s *state) reload(schedule core.Schedule, penalties []float64, room int) {
	s.plugCalendar = newPlugCalendar(s.searchData, max(room, len(schedule)))
	s.buses, s.penalties = make([]bus, len(schedule)), penalties
	if s.Weights.Late > 0 && len(s.knockOns) < len(s.Trips) {
		s.knockOns = make([]knockOn, len(s.Trips))
	}
	perBus := float64(len(s.Trips)) / float64(max(len(schedule), room, 1))
	s.replanProbability = min(replanScale/(perBus*perBus), maxReplanProbability)
	var sessions []position
	for n, block := range schedule {
		b := &s.buses[n]
		b.class = class{block.Depot, block.Vehicle}
		b.slots = make([]slot, 0, len(block.Trips)+8)
		for k, session := range block.Sessions {
			i, j := block.Gap(k)
			b.slots = append(b.slots,
				slot{gap: s.directGap(b.class, i, j), trip: int32(j), energy: s.energyFor(b.class, j)})
			switch {
			case len(block.Trips) == 0:
			case session.Charger != none:
				sessions = append(sessions, position{int32(n), int32(k)})
			case session.Via != none && s.MayPass(b.depot, i, session.Via, j):
				b.slots[k].gap = s.passingGap(b.class, i, session.Via, j)
			}
		}
	}
	at := func(p position) core.Session { return schedule[p.bus].Sessions[p.slot] }
	slices.SortStableFunc(sessions, func(a, b position) int { return cmp.Compare(at(a).Start, at(b).Start) })
	for _, p := range sessions {
		s.loadSession(int(p.bus), int(p.slot), at(p))
	}
	s.busesAtDepot, s.busesOfType = make([]int, len(s.Depots)), make([]int, len(s.Vehicles))
	s.short, s.cost, s.infeasible = 0, 0, s.infeasible[:0]
	s.profile.reset(s.Instance)
	for n := range s.buses {
		s.enterUses(&s.buses[n])
		s.forward(&s.buses[n])
		s.enter(n)
	}
}

func (s *state) loadSession(bus, k int, session core.Session) {
	b := &s.buses[bus]
	i, j := b.tripBefore(k), b.tripAfter(k)
	stay, ok := s.Stay(b.depot, i, session.Charger, j)
	if !ok || s.Vehicles[b.vehicle].Rates[session.Charger] == nil {
		return
	}
	within := model.Window{Start: max(stay.Start, session.Start), End: min(stay.End, session.End)}
	within.End = min(within.End, within.Start+stay.Longest)
	g, plugs := s.chargingGap(b.class, i, session.Charger, j), len(s.reservations[session.Charger])
	for try := 0; try < plugs && g.End-g.Start < within.End-within.Start; try++ {
		plug := (max(session.Plug, 0) + try) % plugs
		if w := s.free(session.Charger, plug, within, within.End-within.Start, false); w.End-w.Start > g.End-g.Start {
			g.plug = s.plugName(session.Charger, plug)
			s.setWindow(&g, b.class, i, j, w)
		}
	}
	if g.End-g.Start >= s.ShortestSession() {
		b.slots[k].gap = g
		s.book(s.owner(bus, int32(j)), &g)
	}
}

// plugName is how a session refers to a plug.
func (s *state) plugName(charger, plug int) int32 {
	if s.uncontended[charger] {
		return none
	}
	return int32(plug)
}

// enter adds a bus that has been replayed forward to the indices and totals.
func (s *state) enter(n int) {
	b := &s.buses[n]
	s.backward(b)
	if s.knockOns != nil {
		s.summariseKnockOn(b)
	}
	for k := range b.trips() {
		s.positionOf[b.slots[k].trip] = position{int32(n), int32(k)}
	}
	s.short += b.short
	s.cost += b.cost
	s.busesAtDepot[b.depot]++
	s.busesOfType[b.vehicle]++
	if b.short > 0 {
		s.infeasible = append(s.infeasible, int32(n))
	}
}

// leave undoes enter.
func (s *state) leave(n int) {
	b := &s.buses[n]
	s.short -= b.short
	s.cost -= b.cost
	s.busesAtDepot[b.depot]--
	s.busesOfType[b.vehicle]--
	if b.short > 0 {
		last := len(s.infeasible) - 1
		s.infeasible[slices.Index(s.infeasible, int32(n))] = s.infeasible[last]
		s.infeasible = s.infeasible[:last]
	}
}

// hasRoom tells whether one more bus of a class fits the counts and capacities, if one
// of class instead goes. instead may name none.
func (s *state) hasRoom(c, instead class) bool {
	return s.Depots[c.depot].Vehicles.Has(c.vehicle) &&
		(c.depot == instead.depot || s.busesAtDepot[c.depot] < s.Depots[c.depot].Capacity) &&
		(c.vehicle == instead.vehicle || s.busesOfType[c.vehicle] < s.Vehicles[c.vehicle].Count)
}

func (g *gap) session() core.Session {
	return core.Session{Charger: int(g.charger), Plug: int(g.plug), Window: g.Window, Via: int(g.via)}
}

func (b *bus) block() core.Block {
	out := core.Block{Depot: b.depot, Vehicle: b.vehicle, Trips: make([]int, b.trips()),
		Sessions: make([]core.Session, len(b.slots))}
	for k := range b.slots {
		s := &b.slots[k]
		out.Sessions[k] = s.session()
		if s.trip != none {
			out.Trips[k] = int(s.trip)
		}
	}
	return out
}

// schedule copies out the buses that have trips.
func (s *state) schedule() core.Schedule {
	out := make(core.Schedule, 0, len(s.buses))
	for n := range s.buses {
		if s.buses[n].trips() > 0 {
			out = append(out, s.buses[n].block())
		}
	}
	return out
}
