package planner

import (
	"cmp"
	"fmt"

	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// namingFaults lists the ids in block n that name nothing, or something taken.
func namingFaults(block model.GivenBlock, given core.Given, n int) []model.Fault {
	var faults []model.Fault
	for _, id := range given.Unknown[n] {
		faults = append(faults, model.Fault{Kind: model.FaultUnknownTrip, Trip: id,
			Message: fmt.Sprintf("trip %q is not a bus trip of this day", id)})
	}
	for _, id := range given.Repeated[n] {
		faults = append(faults, model.Fault{Kind: model.FaultDuplicateTrip, Trip: id,
			Message: fmt.Sprintf("trip %q is already in a block", id)})
	}
	if block.Depot != "" && given.Schedule[n].Depot == core.None {
		faults = append(faults, model.Fault{Kind: model.FaultRule, Place: block.Depot,
			Message: fmt.Sprintf("it starts at %q, which is not a depot", block.Depot)})
	}
	if block.Vehicle != "" && given.Schedule[n].Vehicle == core.None {
		faults = append(faults,
			model.Fault{Kind: model.FaultRule, Message: fmt.Sprintf("there is no vehicle type %q", block.Vehicle)})
	}
	return faults
}

// connectionFaults lists the pairs of consecutive trips that no bus can run.
func connectionFaults(in *core.Instance, b *core.Block) []model.Fault {
	var faults []model.Fault
	for k := 1; k < len(b.Trips); k++ {
		i, j := b.Gap(k)
		if _, ok := in.CanFollow(i, j); ok {
			continue
		}
		first, second := in.Trips[i], in.Trips[j]
		f := model.Fault{Kind: model.FaultRule, Trip: in.TripID(i), OtherTrip: in.TripID(j),
			Place: in.PlaceID(first.To), Time: first.End}
		earlier, later := in.TripName(i), in.TripName(j)
		deadhead := in.Vehicles[0].Deadhead(first.To, second.From)
		switch late := first.Ready + deadhead.Time - second.Start; {
		case first.End > second.Start:
			f.Kind, f.Late = model.FaultOverlap, first.End-second.Start
			f.Message = fmt.Sprintf("%s leaves while %s runs until %v", later, earlier, first.End)
		case late > 0:
			f.Kind, f.Late = model.FaultNoConnection, late
			f.Message = fmt.Sprintf("%s leaves %v after %s ends, "+
				"but the layover takes %v and the %.1f km between them take %v",
				later, second.Start-first.End, earlier, first.Ready-first.End, deadhead.Length.Km(), deadhead.Time)
		case first.Next != j && (first.Next != core.None || second.Prev != core.None):
			f.Message = fmt.Sprintf("%s follows %s, but one of them is linked to another trip", later, earlier)
		case first.Next != j && first.Group != second.Group:
			f.Message = fmt.Sprintf("%s and %s are of routes that may not share a bus", earlier, later)
		default:
			f.Message = fmt.Sprintf("the wait or the deadhead between %s and %s is longer than allowed", earlier, later)
		}
		faults = append(faults, f)
	}
	return faults
}

func tripFault(in *core.Instance, i int, message string) model.Fault {
	return model.Fault{Kind: model.FaultRule, Trip: in.TripID(i), Place: in.PlaceID(in.Trips[i].From),
		Time: in.Trips[i].Start, Message: in.TripName(i) + " " + message}
}

// linkFaults lists the ends of a block that cut a link.
func linkFaults(in *core.Instance, b *core.Block) (faults []model.Fault) {
	for k, i := range b.Trips {
		if t := in.Trips[i]; k == 0 && t.Prev != core.None || k == len(b.Trips)-1 && t.Next != core.None {
			faults = append(faults, tripFault(in, i, "is linked to a trip that is not in this block"))
		}
	}
	return faults
}

// ruleFaults lists what a block may not do with its depot, vehicle type and charging.
func ruleFaults(in *core.Instance, b *core.Block) (faults []model.Fault) {
	add := func(i int, message string) { faults = append(faults, tripFault(in, i, message)) }
	for _, i := range b.Trips {
		if !in.Allows(b.Depot, b.Vehicle, i) {
			add(i, fmt.Sprintf("may not be run by type %q from depot %q", in.Problem.Vehicles[b.Vehicle].ID,
				in.Problem.Depots[b.Depot].ID))
		}
	}
	if span := in.Span(b); in.Overtime(b) > 0 {
		add(b.Trips[len(b.Trips)-1], fmt.Sprintf("ends a block of %v, and the limit is %v",
			span.End-span.Start, in.MaxBlock))
	}
	return faults
}

// energyFaults says where a block first goes below its reserve, and how far at the worst. Under
// RequireNight it must also end full.
func energyFaults(p *model.Problem, day *energy.Day, v model.Vehicle, b model.Block) []model.Fault {
	var fault *model.Fault
	trip := ""
	for _, s := range b.Steps {
		if s.Kind == model.StepTrip {
			trip = s.Trip
		}
		lowest := day.Lowest(v.ID, s)
		if lowest >= v.Reserve() {
			continue
		}
		if fault == nil {
			fraction := float64(max(s.LevelStart-v.Reserve(), 0)) / float64(max(s.LevelStart-lowest, 1))
			fault = &model.Fault{Kind: model.FaultFlat, Trip: trip, Place: s.To,
				Time: s.Start + model.Seconds(fraction*float64(s.End-s.Start))}
			fault.Message = fmt.Sprintf("the battery is down to its minimum at %v, on the %s from %s to %s", fault.Time,
				s.Kind, placeName(p, s.From), placeName(p, s.To))
		}
		fault.Shortfall = max(fault.Shortfall, v.Reserve()-lowest)
	}
	if last := b.Steps[len(b.Steps)-1]; fault == nil && p.Rules.RequireNight && last.LevelEnd < v.Full() {
		lacks := v.Full() - last.LevelEnd
		return []model.Fault{{Kind: model.FaultNotFull, Place: b.Depot, Time: b.Steps[0].Start + model.FullDay,
			Shortfall: lacks, Message: fmt.Sprintf("the battery lacks %.1f kWh at the next pull-out", lacks.KWh())}}
	}
	if fault == nil {
		return nil
	}
	fault.Message += fmt.Sprintf(", and the block lacks %.1f kWh", fault.Shortfall.KWh())
	return []model.Fault{*fault}
}

func placeName(p *model.Problem, id string) string {
	at, _ := p.Deadheads.Index(id)
	return cmp.Or(p.Deadheads.Places()[at].Name, id)
}

// noteScarceBuses faults the blocks for which no bus or no room is left. Those that work otherwise come first.
func noteScarceBuses(in *core.Instance, s core.Schedule, short []bool, audit *model.Audit) {
	fleet := newFleetTally(in)
	var faulty []int
	for n := range s {
		if verdict := &audit.Blocks[n]; verdict.Faults == nil && !short[n] {
			verdict.Faults = fleet.add(&s[n])
		} else if len(s[n].Trips) > 0 {
			faulty = append(faulty, n)
		}
	}
	for _, n := range faulty {
		audit.Blocks[n].Faults = append(audit.Blocks[n].Faults, fleet.add(&s[n])...)
	}
}

// fleetTally counts the buses that blocks take from each depot and type.
type fleetTally struct {
	in           *core.Instance
	based, owned []int
}

func newFleetTally(in *core.Instance) *fleetTally {
	return &fleetTally{in, make([]int, len(in.Depots)), make([]int, len(in.Vehicles))}
}

// add counts a block, and faults it if no bus or no room is left for it.
func (t *fleetTally) add(b *core.Block) (faults []model.Fault) {
	t.based[b.Depot]++
	if t.based[b.Depot] > t.in.Depots[b.Depot].Capacity {
		d := t.in.Problem.Depots[b.Depot]
		faults = append(faults, model.Fault{Kind: model.FaultRule, Place: d.ID,
			Message: fmt.Sprintf("depot %q has room for only %d buses", d.ID, d.Capacity)})
	}
	t.owned[b.Vehicle]++
	if t.owned[b.Vehicle] > t.in.Vehicles[b.Vehicle].Count {
		v := t.in.Problem.Vehicles[b.Vehicle]
		faults = append(faults, model.Fault{Kind: model.FaultRule,
			Message: fmt.Sprintf("there are only %d buses of type %q", v.Count, v.ID)})
	}
	return faults
}
