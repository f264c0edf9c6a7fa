package core

import (
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/model"
)

// TripDrain is what a trip does to the battery.
func (v *Vehicle) TripDrain(trip int) energy.Drain {
	if v.Meter == nil {
		return energy.Steady(v.Energy[trip])
	}
	return v.drains[trip]
}

// measureTrips sets what each trip takes from a vehicle type.
func (in *Instance) measureTrips(vehicle int) {
	v, spec := &in.Vehicles[vehicle], in.Problem.Vehicles[vehicle]
	v.Energy = make([]model.WattHours, len(in.Trips))
	for i, t := range in.Trips {
		if v.Meter == nil {
			v.Energy[i] = spec.TripEnergy(in.Problem.Trips[t.Source])
			continue
		}
		v.drains = append(v.drains, v.Meter.Trip(in.Problem.Trips[t.Source]).Drain(v.Usable))
		v.Energy[i] = v.drains[i].Net()
	}
}

// GapDrains is what gap k of a block does to the battery before its session, and after it. Without a session,
// the first is all.
func (in *Instance) GapDrains(b *Block, k int) (there, back energy.Drain) {
	i, j := b.Gap(k)
	_, via, _ := in.GapPlaces(b, k)
	return in.WayDrains(b.Depot, b.Vehicle, i, via, b.Sessions[k], j)
}

// WayDrains is GapDrains for the way by a stopover, or None, between trips i and j. A session that has no time
// yet is taken to begin on arrival.
func (in *Instance) WayDrains(depot, vehicle, i, via int, s Session, j int) (there, back energy.Drain) {
	v, charges := &in.Vehicles[vehicle], s.Charger != None
	from, to := in.Ends(depot, i, j)
	switch {
	case v.Meter == nil && charges:
		return energy.Steady(v.Deadhead(from, via).Energy), energy.Steady(v.Deadhead(via, to).Energy)
	case v.Meter == nil:
		return energy.Steady(v.DeadheadVia(from, via, to).Energy), back
	case s.End <= s.Start:
		s.Charger = None
	}
	var leave, onward model.Seconds
	if v.Meter.Conditioned() { // otherwise times make no difference
		leave, onward = in.wayTimes(depot, i, via, s, j)
	}
	w := wayMeter{in: in, vehicle: v, at: from, now: leave, due: in.dueBy(i, j)}
	if i != None {
		w.now = in.Trips[i].End
	}
	if via != None {
		w.drive(via, leave)
		if s.Charger != None {
			w.stand(s.Start)
		}
		if charges {
			there, w.drain = w.drain, energy.Drain{}
		}
		leave = onward
	}
	w.drive(to, leave)
	if j != None {
		w.stand(in.Trips[j].Start)
	}
	if charges {
		return there, w.drain
	}
	return w.drain, back
}

// DrivingDrain is the least that a deadhead can do to the battery: that without heating or cooling.
func (in *Instance) DrivingDrain(vehicle, from, to int) energy.Drain {
	v := &in.Vehicles[vehicle]
	if v.Meter == nil {
		return energy.Steady(v.Deadhead(from, to).Energy)
	}
	return v.drives[from*v.places+to].Drain
}

// packedDrive is a deadhead without heating or cooling.
type packedDrive struct {
	energy.Drain
	level bool // it only takes energy, so any more is simply added
}

func packDrive(d energy.Drive, h model.Hills, usable model.WattHours) packedDrive {
	return packedDrive{d.Drain(usable), h.Waypoints == [2]model.Waypoint{} && d[2] >= 0}
}

// wayMeter adds up what a bus uses on its way through a gap.
type wayMeter struct {
	in       *Instance
	vehicle  *Vehicle
	at       int
	now, due model.Seconds
	drain    energy.Drain
}

func (w *wayMeter) stand(until model.Seconds) {
	if until > w.now && !w.in.atDepot[w.at] {
		w.drain = w.drain.Then(energy.Steady(w.vehicle.Meter.Climate(w.now, until)), w.vehicle.Usable)
	}
	w.now = until
}

func (w *wayMeter) drive(to int, start model.Seconds) {
	w.stand(start)
	v, d := w.vehicle, w.vehicle.Deadhead(w.at, to)
	if d != (Deadhead{}) || w.at != to {
		w.now = min(start+d.Time, w.due)
		drive := v.drives[w.at*v.places+to]
		if climate := v.Meter.Climate(start, w.now); drive.level {
			drive.Drain = energy.Steady(drive.Net() + climate)
		} else if climate > 0 {
			stated := w.in.Problem.Deadheads.At(w.in.Places[w.at], w.in.Places[to])
			drive.Drain = v.Meter.Deadhead(stated, start, w.now).Drain(v.Usable)
		}
		w.drain = w.drain.Then(drive.Drain, v.Usable)
	}
	w.at = to
}
