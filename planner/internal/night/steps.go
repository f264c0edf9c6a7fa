package night

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// blocks writes the buses' steps again, with these sessions.
func (f *fleet) blocks(s schedule) []model.Block {
	out := make([]model.Block, len(f.buses))
	for i, b := range f.buses {
		w := stepWriter{fleet: f, bus: b}
		next, sessions := 0, s[i]
		for _, st := range b.stays {
			if st == b.night {
				break
			}
			w.keep(b.Steps[next:st.first])
			for ; len(sessions) > 0 && sessions[0].stay == st; sessions = sessions[1:] {
				w.charge(sessions[0])
			}
			next = st.last + 1
		}
		w.keep(b.Steps[next:])
		w.trimEnds()
		for _, night := range sessions {
			if place := f.Chargers[night.charger].Place(); place != w.last().To {
				w.moveWithinDepot(b.Depot)
				w.moveWithinDepot(place)
			}
			w.charge(night)
		}
		w.moveWithinDepot(b.Depot)
		if b.varies {
			w.measureAgain()
		}
		out[i] = b.Block
		out[i].Steps = w.steps
	}
	return out
}

type stepWriter struct {
	*fleet
	bus   *bus
	steps []model.Step
}

func (w *stepWriter) last() model.Step { return w.steps[len(w.steps)-1] }

// add carries the level on, and puts a deadhead off until the session before it is over.
func (w *stepWriter) add(s model.Step, change model.WattHours) {
	if len(w.steps) > 0 {
		late := max(0, w.last().End-s.Start)
		s.Start, s.End, s.LevelStart = s.Start+late, s.End+late, w.last().LevelEnd
	}
	s.LevelEnd = s.LevelStart + change
	w.steps = append(w.steps, s)
}

func (w *stepWriter) keep(steps []model.Step) {
	for _, s := range steps {
		w.add(s, s.LevelEnd-s.LevelStart)
	}
}

// trimEnds has a bus that charges on its way out leave no earlier than its first session needs, and
// one that charges on its way home go on as soon as its last session and its layover are over.
func (w *stepWriter) trimEnds() {
	move := func(s *model.Step, by model.Seconds) { s.Start, s.End = s.Start+by, s.End+by }
	if len(w.bus.stays) == 0 {
		return
	}
	if w.bus.stays[0].first == 1 {
		move(&w.steps[0], w.steps[1].Start-w.steps[0].End)
	}
	home := len(w.steps) - 1
	if w.bus.Steps[len(w.bus.Steps)-2].Kind != model.StepCharge {
		return
	}
	ready := w.steps[home-1].End
	for _, s := range slices.Backward(w.steps) {
		if s.Kind == model.StepTrip {
			trip := slices.IndexFunc(w.Trips, func(t model.Trip) bool { return t.ID == s.Trip })
			ready = max(ready, s.End+w.Rules.LayoverAfter(w.Trips[trip]))
			break
		}
	}
	move(&w.steps[home], min(0, ready-w.steps[home].Start))
}

// measureAgain gives the steps their true levels, which are no lower than those that the sessions were planned for.
func (w *stepWriter) measureAgain() {
	b, level := w.bus, w.bus.full
	for k := range w.steps {
		s := &w.steps[k]
		if k > 0 {
			level -= w.energy.Standing(b.Vehicle, w.steps[k-1], *s)
		}
		gain := s.LevelEnd - s.LevelStart
		if s.LevelStart = level; s.Kind == model.StepCharge {
			level = min(level+gain, b.after(level, s.Power, s.End-s.Start))
		} else {
			_, level = w.energy.Drive(b.Vehicle, *s).From(level, b.full)
		}
		s.LevelEnd = level
	}
}

func (w *stepWriter) charge(s session) {
	c := w.Chargers[s.charger]
	w.add(model.Step{
		Kind: model.StepCharge, From: c.Place(), To: c.Place(), Start: s.Start, End: s.End,
		Charger: c.ID, Plug: s.plug + 1, Power: s.power, Night: s.stay == w.bus.night,
	}, s.gain)
}

// moveWithinDepot moves between places that are no distance apart.
func (w *stepWriter) moveWithinDepot(to string) {
	if last := w.last(); last.To != to {
		w.add(model.Step{Kind: model.StepDeadhead, From: last.To, To: to, Start: last.End, End: last.End}, 0)
	}
}
