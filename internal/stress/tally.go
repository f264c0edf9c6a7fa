package stress

import (
	"slices"

	"github.com/turnus-planner/turnus/model"
)

// tally counts what happens on the days of one kind. All its figures are whole, so the order of adding is no matter.
type tally struct {
	days, flatDays int
	delay          model.Seconds
	starts         []startTally // by step
	blocks         []model.BlockRisk
	chargers       []model.ChargerRisk
}

type startTally struct {
	late, caused int
	longest      model.Seconds
}

func newTally(kind *kindOfDay) *tally {
	return &tally{starts: make([]startTally, kind.steps), blocks: make([]model.BlockRisk, len(kind.blocks)),
		chargers: make([]model.ChargerRisk, len(kind.Problem.Chargers))}
}

// start records the delay with which a bus starts its next step, a trip.
func (t *tally) start(b *bus, delay model.Seconds) {
	own := &t.starts[b.first+b.next]
	t.delay, own.longest = t.delay+delay, max(own.longest, delay)
	if delay <= model.LateAfter {
		b.cause = -1
		return
	}
	if b.cause < 0 {
		b.cause = b.first + b.next
	}
	own.late++
	t.starts[b.cause].caused++
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}

func (t *tally) session(charger int, waited model.Seconds, lacking model.WattHours) {
	addCharger(&t.chargers[charger],
		model.ChargerRisk{Sessions: 1, Queued: count(waited > 0), Short: count(lacking > 0),
			Waited: waited, Lacking: lacking})
}

func (t *tally) endDay(buses []bus) {
	flat := false
	for k := range buses {
		b := &buses[k]
		last, reserve := &b.steps[len(b.steps)-1], b.vehicle.Reserve()
		if last.Kind != model.StepCharge { // it may have to move within the depot
			last = &b.steps[len(b.steps)-2]
		}
		addBlock(&t.blocks[k], model.BlockRisk{Flat: count(b.lowest < reserve), Empty: count(b.lowest < 0),
			NotFull: count(last.Night && b.level < min(reserve+last.target, b.full)), Shortfall: reserve - b.lowest})
		flat = flat || b.lowest < reserve
	}
	t.days, t.flatDays = t.days+1, t.flatDays+count(flat)
}

func addBlock(sum *model.BlockRisk, more model.BlockRisk) {
	sum.Flat, sum.Empty, sum.NotFull = sum.Flat+more.Flat, sum.Empty+more.Empty, sum.NotFull+more.NotFull
	sum.Shortfall = max(sum.Shortfall, more.Shortfall)
}

func addCharger(sum *model.ChargerRisk, more model.ChargerRisk) {
	sum.Sessions, sum.Queued, sum.Short = sum.Sessions+more.Sessions, sum.Queued+more.Queued, sum.Short+more.Short
	sum.Waited, sum.Lacking = sum.Waited+more.Waited, sum.Lacking+more.Lacking
}

func (t *tally) add(other *tally) {
	t.days, t.flatDays, t.delay = t.days+other.days, t.flatDays+other.flatDays, t.delay+other.delay
	for k, more := range other.starts {
		own := &t.starts[k]
		*own = startTally{own.late + more.late, own.caused + more.caused, max(own.longest, more.longest)}
	}
	for k, more := range other.blocks {
		addBlock(&t.blocks[k], more)
	}
	for k, more := range other.chargers {
		addCharger(&t.chargers[k], more)
	}
}

// report adds a kind of day to the result, if any of its days was run.
func (t *tally) report(kind *kindOfDay, s *model.Stress) {
	if t.days == 0 {
		return
	}
	s.FlatDays, s.Delay = s.FlatDays+t.flatDays, s.Delay+t.delay
	for k, b := range kind.blocks {
		risk := t.blocks[k]
		risk.Date, risk.Block, risk.Days = kind.Day.Date, b.id, t.days
		var last *step
		var driving model.Seconds
		for n := range b.steps {
			this, own := &b.steps[n], t.starts[b.first+n]
			if this.IsEmptyRun() {
				driving += this.End - this.Start
			}
			if own.late > 0 {
				s.Connections = append(s.Connections,
					model.ConnectionRisk{Date: risk.Date, Block: b.id, Trip: last.Trip,
						Next: this.Trip, Slack: this.Start - last.End - driving, Days: t.days, Late: own.late,
						Caused: own.caused, Longest: own.longest})
			}
			if this.trip != nil {
				s.Starts, risk.LateStarts, last, driving = s.Starts+t.days, risk.LateStarts+own.late, this, 0
			}
		}
		s.Blocks, s.LateStarts = append(s.Blocks, risk), s.LateStarts+risk.LateStarts
	}
	for k, c := range kind.Problem.Chargers {
		n := slices.IndexFunc(s.Chargers, func(known model.ChargerRisk) bool { return known.Charger == c.ID })
		if n < 0 {
			n, s.Chargers = len(s.Chargers), append(s.Chargers, model.ChargerRisk{Charger: c.ID})
		}
		addCharger(&s.Chargers[n], t.chargers[k])
	}
}
