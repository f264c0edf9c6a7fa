package core

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// Given is the user's blocks in dense form.
type Given struct {
	// Schedule has a block for each given one, with its known trips in time order. They need
	// not connect. A depot or vehicle type that is not given or not known is None.
	Schedule Schedule
	// Unknown and Repeated hold, by block, the ids that name no trip of the instance, and
	// those of trips that an earlier block or row has already.
	Unknown, Repeated [][]string
}

// ReadGiven reads blocks that the user brings, trusting nothing about them.
func (in *Instance) ReadGiven(blocks []model.GivenBlock) Given {
	g := Given{Unknown: make([][]string, len(blocks)), Repeated: make([][]string, len(blocks))}
	index, taken := in.TripIndex(), make([]bool, len(in.Trips))
	for n, given := range blocks {
		var trips []int
		for _, id := range given.Trips {
			switch i, ok := index[id]; {
			case !ok:
				g.Unknown[n] = append(g.Unknown[n], id)
			case taken[i]:
				g.Repeated[n] = append(g.Repeated[n], id)
			default:
				trips, taken[i] = append(trips, i), true
			}
		}
		slices.Sort(trips)
		b := NewBlock(slices.IndexFunc(in.Problem.Depots, func(d model.Depot) bool { return d.ID == given.Depot }),
			slices.IndexFunc(in.Problem.Vehicles, func(v model.Vehicle) bool { return v.ID == given.Vehicle }), trips)
		for _, step := range given.Sessions {
			in.addSession(&b, step)
		}
		g.Schedule = append(g.Schedule, b)
	}
	return g
}

// addSession puts a charging step into the gap in which it starts. Of several in one gap,
// those that continue on one plug are joined, and otherwise the longest is kept.
func (in *Instance) addSession(b *Block, step model.Step) {
	c := slices.IndexFunc(in.Problem.Chargers, func(c model.Charger) bool { return c.ID == step.Charger })
	if c == None || step.Night && !in.EndsFull {
		return
	}
	k := 0
	for k < len(b.Trips) && in.Trips[b.Trips[k]].Start <= step.Start {
		k++
	}
	s := Session{Charger: c, Plug: step.Plug - 1, Window: model.Window{Start: step.Start, End: step.End}, Via: None}
	if s.Plug < 0 || s.Plug >= len(in.Chargers[c].Plugs) {
		s.Plug = None
	}
	switch old := &b.Sessions[k]; {
	case old.Charger == c && old.Plug == s.Plug && old.End == s.Start:
		old.End = s.End
	case old.Charger == None || s.End-s.Start > old.End-old.Start:
		*old = s
	}
}

// Schedule reads the blocks of a plan back. It fails if they name a trip, depot, vehicle
// type or charger in a way that Blocks could not have; Verify has to judge the rest.
func (in *Instance) Schedule(blocks []model.Block) (Schedule, bool) {
	g := in.ReadGiven(AsGiven(blocks))
	for n, b := range g.Schedule {
		if b.Depot == None || b.Vehicle == None || len(g.Unknown[n])+len(g.Repeated[n]) > 0 {
			return nil, false
		}
		for _, s := range b.Sessions {
			if s.Charger != None && (s.Plug == None || in.Vehicles[b.Vehicle].Rates[s.Charger] == nil) {
				return nil, false
			}
		}
	}
	for n := range blocks {
		in.readStopovers(&g.Schedule[n], blocks[n].Steps)
	}
	return g.Schedule, true
}

// readStopovers notes where a block leaves the default way through a gap without charging.
func (in *Instance) readStopovers(b *Block, steps []model.Step) {
	if len(b.Trips) == 0 {
		return
	}
	driven, k := slices.Repeat([]int{None}, len(b.Sessions)), 0
	for n, s := range steps {
		if s.Kind == model.StepTrip {
			k++
		} else if n > 0 && s.IsEmptyRun() && steps[n-1].IsEmptyRun() {
			if at := slices.IndexFunc(in.stopovers,
				func(via int) bool { return in.PlaceID(via) == s.From }); at != None {
				driven[k] = in.stopovers[at]
			}
		}
		if s.Kind == model.StepPullIn {
			break
		}
	}
	for k, via := range driven {
		if i, j := b.Gap(k); b.Sessions[k].Charger == None && via != in.DefaultVia(b.Depot, i, j) {
			b.Sessions[k].Via = via
			if via == None {
				b.Sessions[k].Via = Direct
			}
		}
	}
}

// Keep makes the connections of given blocks ones to be kept.
// Those that no bus can make are left out.
func (in *Instance) Keep(given Schedule) {
	in.Kept = slices.Repeat([]int{None}, len(in.Trips))
	for _, b := range given {
		for k := 1; k < len(b.Trips); k++ {
			if _, ok := in.CanFollow(b.Gap(k)); ok {
				in.Kept[b.Trips[k-1]] = b.Trips[k]
			}
		}
	}
}

// BreaksKept tells whether going on from trip i with j, or None, breaks a connection to be kept.
func (in *Instance) BreaksKept(i, j int) bool {
	return in.Kept != nil && i != None && in.Kept[i] != None && in.Kept[i] != j
}

// AsGiven is the blocks of a plan as a user would bring them.
func AsGiven(blocks []model.Block) []model.GivenBlock {
	given := make([]model.GivenBlock, len(blocks))
	for n, b := range blocks {
		given[n] = model.GivenBlock{ID: b.ID, Depot: b.Depot, Vehicle: b.Vehicle}
		for _, s := range b.Steps {
			switch s.Kind {
			case model.StepTrip:
				given[n].Trips = append(given[n].Trips, s.Trip)
			case model.StepCharge:
				given[n].Sessions = append(given[n].Sessions, s)
			}
		}
	}
	return given
}
