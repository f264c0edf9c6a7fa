package core

import (
	"strconv"

	"github.com/turnus-planner/turnus/model"
)

// Blocks spells out a schedule step by step, numbering its blocks from 1. Levels are not
// kept from going below the reserve, so a schedule that does not work shows it.
func (in *Instance) Blocks(s Schedule) []model.Block {
	out := make([]model.Block, len(s))
	for k := range s {
		b := &s[k]
		spec := in.Problem.Vehicles[b.Vehicle]
		w := stepWriter{in: in, vehicle: &in.Vehicles[b.Vehicle], reserve: spec.Reserve()}
		w.level = w.vehicle.Usable
		for gap := range b.Sessions {
			if len(b.Trips) == 0 {
				break
			}
			w.gap(b, gap)
			if gap < len(b.Trips) {
				w.trip(b.Trips[gap])
			}
		}
		out[k] = model.Block{ID: strconv.Itoa(k + 1), Depot: in.Problem.Depots[b.Depot].ID, Vehicle: spec.ID,
			Steps: w.steps}
	}
	return out
}

type stepWriter struct {
	in             *Instance
	vehicle        *Vehicle
	reserve, level model.WattHours
	steps          []model.Step
}

// stand takes what the bus uses at a place since its last step, or since the start of its last session.
func (w *stepWriter) stand(place int, until model.Seconds) {
	if w.vehicle.Meter == nil || len(w.steps) == 0 || w.in.atDepot[place] {
		return
	}
	last := &w.steps[len(w.steps)-1]
	since := last.End
	if last.Kind == model.StepCharge {
		since = last.Start
	}
	w.level -= w.vehicle.Meter.Climate(since, until)
}

// add adds a step that leaves the bus with so much above its reserve.
func (w *stepWriter) add(s model.Step, level model.WattHours) {
	s.LevelStart, s.LevelEnd = w.reserve+w.level, w.reserve+level
	w.level, w.steps = level, append(w.steps, s)
}

func (w *stepWriter) trip(i int) {
	t := &w.in.Trips[i]
	w.stand(t.From, t.Start)
	w.add(model.Step{Kind: model.StepTrip, Trip: w.in.TripID(i), From: w.in.PlaceID(t.From), To: w.in.PlaceID(t.To),
		Start: t.Start, End: t.End, Length: t.Length}, w.vehicle.TripDrain(i).Unaided(w.level, w.vehicle.Usable))
}

// drive adds a deadhead, unless it goes nowhere and costs nothing. It ends by due at the latest.
func (w *stepWriter) drive(kind model.StepKind, from, to int, start, due model.Seconds) {
	d := w.vehicle.Deadhead(from, to)
	if from == to && d == (Deadhead{}) && kind == model.StepDeadhead {
		return
	}
	w.stand(from, start)
	end, level := min(start+d.Time, due), w.level-d.Energy
	if meter := w.vehicle.Meter; meter != nil {
		stated := w.in.Problem.Deadheads.At(w.in.Places[from], w.in.Places[to])
		_, level = meter.Deadhead(stated, start, end).From(w.level, w.vehicle.Usable)
	}
	w.add(model.Step{Kind: kind, From: w.in.PlaceID(from), To: w.in.PlaceID(to), Start: start, End: end,
		Length: d.Length}, level)
}

// gap adds the steps between two trips.
func (w *stepWriter) gap(b *Block, k int) {
	in, s := w.in, b.Sessions[k]
	i, j := b.Gap(k)
	from, via, to := in.GapPlaces(b, k)
	leave, onward := in.gapTimes(b.Depot, i, s, j)
	first, last, due := model.StepDeadhead, model.StepDeadhead, in.dueBy(i, j)
	switch {
	case i == None:
		first = model.StepPullOut
	case j == None:
		last = model.StepPullIn
	}
	if via == None {
		if i == None {
			last = first
		}
		w.drive(last, from, to, leave, due)
		return
	}
	if in.isNight(b, k) {
		w.night(b, from, leave)
		return
	}
	w.drive(first, from, via, leave, due)
	if s.Charger != None {
		w.charge(b, s, false)
	}
	w.drive(last, via, to, onward, due)
}

// dueBy is when the deadheads between two trips end at the latest, however long they usually take.
func (in *Instance) dueBy(i, j int) model.Seconds {
	if i != None && j != None && in.Trips[i].RunsOn == j {
		return in.Trips[j].Start
	}
	return 4 * Never
}

// night adds the pull-in, and after it the session that fills the battery.
func (w *stepWriter) night(b *Block, from int, leave model.Seconds) {
	s := b.Sessions[len(b.Trips)]
	yard, at := w.in.Depots[b.Depot].Place, w.in.Chargers[s.Charger].Place
	w.drive(model.StepPullIn, from, yard, leave, s.Start)
	w.drive(model.StepDeadhead, yard, at, s.Start, s.Start)
	w.charge(b, s, true)
	w.drive(model.StepDeadhead, at, yard, s.End, s.End)
}

func (w *stepWriter) charge(b *Block, s Session, night bool) {
	in := w.in
	rate, at := in.Rate(b.Vehicle, s), in.PlaceID(in.Chargers[s.Charger].Place)
	w.stand(in.Chargers[s.Charger].Place, s.Start)
	w.add(model.Step{Kind: model.StepCharge, From: at, To: at, Start: s.Start, End: s.End, Night: night,
		Charger: in.Problem.Chargers[s.Charger].ID, Plug: s.Plug + 1, Power: rate.Draw},
		rate.After(w.level, s.End-s.Start))
}

// gapTimes gives when a bus leaves the first place of a gap, and its stopover if it has one.
// It leaves a depot as late as it can, except to go home, and any other place as soon as its
// layover or its session is over.
func (in *Instance) gapTimes(depot, i int, s Session, j int) (leave, onward model.Seconds) {
	_, via, _ := in.gapPlaces(depot, i, s, j)
	return in.wayTimes(depot, i, via, s, j)
}

// wayTimes is gapTimes where the stopover, or None, is known.
func (in *Instance) wayTimes(depot, i, via int, s Session, j int) (leave, onward model.Seconds) {
	v := &in.Vehicles[0]
	from, to := in.Ends(depot, i, j)
	there, back := model.Seconds(0), v.Deadhead(from, to).Time
	if via != None {
		there, back = v.Deadhead(from, via).Time, v.Deadhead(via, to).Time
	}
	latestOnward := 4 * Never
	if j != None {
		latestOnward = in.Trips[j].Start - back
	}
	leave, onward = latestOnward-there, -4*Never
	if s.Charger != None {
		leave, onward = s.Start-there, s.End
	}
	if i != None {
		a := &in.Trips[i]
		ready := a.Ready
		if in.ByCost() && (in.atDepot[to] || via != None && in.atDepot[via]) {
			ready = in.ReadyFor(i, j) // a layover that it need not take would be paid for
		}
		waitsHere := in.atDepot[from] && (j != None || s.Charger != None && !in.EndsFull)
		if _, connects := in.CanFollow(i, max(j, 0)); j != None && !connects {
			leave = a.Ready // a given block that does not work shows where it is late
		} else if !waitsHere {
			leave = min(leave, ready)
		}
		leave, onward = max(leave, a.End), max(onward, min(ready, latestOnward))
	}
	if via != None && j != None && in.atDepot[via] {
		onward = latestOnward
	}
	return leave, max(onward, leave+there)
}

// Span is the time from a block's pull-out to the end of its pull-in.
func (in *Instance) Span(b *Block) model.Window {
	last := len(b.Trips)
	start, _ := in.gapTimes(b.Depot, None, b.Sessions[0], b.Trips[0])
	from, via, to := in.GapPlaces(b, last)
	leave, onward := in.gapTimes(b.Depot, b.Trips[last-1], b.Sessions[last], None)
	if via != None && !in.isNight(b, last) {
		from, leave = via, onward
	}
	return model.Window{Start: start, End: leave + in.Vehicles[b.Vehicle].Deadhead(from, to).Time}
}

// Overtime is by how much a block with trips lasts too long, or its night runs into the next pull-out.
func (in *Instance) Overtime(b *Block) model.Seconds {
	span, last := in.Span(b), len(b.Trips)
	over := max(span.End-span.Start-in.MaxBlock, 0)
	if in.isNight(b, last) {
		over = max(over, b.Sessions[last].End-span.Start-model.FullDay)
	}
	return over
}
