package editing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// Extent says what goes with a trip to another bus.
type Extent string

// The extents.
const (
	Trip Extent = "trip" // nothing
	Rest Extent = "rest" // the later trips of its block
	Swap Extent = "swap" // those, in exchange for the other bus's trips from then on
)

// Move gives a trip to the block To, or if that is empty to a new bus.
type Move struct {
	Trip, To string
	Extent   Extent
}

// Locked tells whether a block may not be changed.
type Locked func(*Day, model.GivenBlock) bool

// Outcome is a move that has been judged, and may be made.
type Outcome struct {
	Audit    *model.Audit
	From, To string // the two blocks
	day      *Day
	step     step
}

func refuse(message, remedy string) error {
	return model.Refuse(model.Notice{Code: codes.BadMove, Message: message, Remedy: remedy})
}

func refuseLocked(b model.GivenBlock) error {
	return refuse("block "+b.ID+" is locked", "unlock it first")
}

// Try judges a move without making it. New blocks are named with a prefix.
func (s *Session) Try(d *Day, m Move, prefix string, locked Locked) (*Outcome, error) {
	var blocks []model.GivenBlock
	for _, b := range s.Audit(d).Plan.Blocks {
		blocks = append(blocks, Given(b))
	}
	from := slices.IndexFunc(blocks, func(b model.GivenBlock) bool { return slices.Contains(b.Trips, m.Trip) })
	to := slices.IndexFunc(blocks, func(b model.GivenBlock) bool { return b.ID == m.To })
	if m.To == "" {
		to, blocks = len(blocks), append(blocks, model.GivenBlock{ID: s.freeID(prefix)})
	}
	switch {
	case !slices.Contains([]Extent{Trip, Rest, Swap}, m.Extent):
		return nil, refuse(fmt.Sprintf("%q cannot be moved", m.Extent), "give trip, rest or swap")
	case from < 0:
		return nil, refuse(fmt.Sprintf("no block has trip %q", m.Trip), "give a trip of this day")
	case to < 0:
		return nil, refuse(fmt.Sprintf("there is no block %q", m.To), "give one of this day, or none for a new bus")
	case from == to:
		return nil, refuse("the trip is in that block already", "choose another")
	case locked(d, blocks[from]):
		return nil, refuseLocked(blocks[from])
	case locked(d, blocks[to]):
		return nil, refuseLocked(blocks[to])
	}
	source, target := blocks[from], blocks[to]
	label := d.exchange(&source, &target, m)
	o := &Outcome{From: source.ID, To: target.ID, day: d, step: step{Label: label}}
	o.Audit = d.judge(overlay(slices.Clone(blocks), []model.GivenBlock{source, target}))
	onRecord, _ := s.history.blocks(d.Day.Date, s.history.At)
	recorded := map[string]model.GivenBlock{}
	for _, b := range onRecord {
		recorded[b.ID] = b
	}
	var changed []model.GivenBlock
	if len(source.Trips) == 0 {
		changed = append(changed, model.GivenBlock{ID: source.ID})
	}
	for _, b := range o.Audit.Plan.Blocks {
		if !isAsGiven(b, recorded[b.ID]) {
			changed = append(changed, Given(b))
		}
	}
	o.step.Blocks = map[model.Date][]model.GivenBlock{d.Day.Date: changed}
	return o, nil
}

// exchange makes a move between two blocks, and names it. The sessions after a trip go with the rest of its block.
func (d *Day) exchange(source, target *model.GivenBlock, m Move) (label string) {
	trip, k := d.trips[m.Trip], slices.Index(source.Trips, m.Trip)
	label = fmt.Sprintf("the %s trip of %s", strings.TrimSuffix(trip.Start.String(), ":00"), source.ID)
	if m.Extent == Trip {
		source.Trips = slices.Delete(slices.Clone(source.Trips), k, k+1)
		target.Trips = append(slices.Clone(target.Trips), m.Trip)
		return label + " to " + target.ID
	}
	cut := func(b *model.GivenBlock, k int) (rest model.GivenBlock) {
		n := len(b.Sessions)
		for n > 0 && b.Sessions[n-1].Start >= trip.Start {
			n--
		}
		rest.Trips, rest.Sessions, b.Trips, b.Sessions = b.Trips[k:], b.Sessions[n:], b.Trips[:k], b.Sessions[:n]
		return rest
	}
	join := func(b *model.GivenBlock, rest model.GivenBlock) {
		b.Trips, b.Sessions = slices.Concat(b.Trips, rest.Trips), slices.Concat(b.Sessions, rest.Sessions)
	}
	rest := cut(source, k)
	if label += " and all after it to " + target.ID; m.Extent == Swap {
		// The other bus keeps what it has finished by then.
		n := len(target.Trips)
		for n > 0 && d.trips[target.Trips[n-1]].End > trip.Start {
			n--
		}
		join(source, cut(target, n))
		label += ", in exchange"
	}
	join(target, rest)
	return label
}

// freeID names a block as no step has.
func (s *Session) freeID(prefix string) string {
	highest := 0
	for _, step := range s.history.steps {
		for _, blocks := range step.Blocks {
			for _, b := range blocks {
				n, _ := strconv.Atoi(strings.TrimPrefix(b.ID, prefix))
				highest = max(highest, n)
			}
		}
	}
	return fmt.Sprint(prefix, highest+1)
}

// Make puts a move in force. Nothing else may have happened since it was tried.
func (s *Session) Make(o *Outcome) error {
	if err := s.history.add(o.step); err != nil {
		return err
	}
	o.day.audits[s.history.Names[s.history.At]] = o.Audit
	return nil
}

// Verdict says in words whether the two blocks work.
func (o *Outcome) Verdict() (text string, works bool) {
	var said, working []string
	for _, id := range []string{o.To, o.From} {
		k := slices.IndexFunc(o.Audit.Blocks, func(b model.BlockAudit) bool { return b.ID == id })
		if k < 0 {
			said = append(said, "Block "+id+" is empty, which saves a bus.")
		} else if faults := o.Audit.Blocks[k].Faults; faults != nil {
			said = append(said, fmt.Sprintf("Block %s does not work: %s.", id, faults[0].Message))
		} else {
			working = append(working, id)
		}
	}
	if working != nil {
		said = append(said, fmt.Sprintf("On %s every trip connects, and the battery lasts.", words.List(working)))
	}
	return strings.Join(said, " "), !slices.ContainsFunc(o.Audit.Blocks, func(b model.BlockAudit) bool {
		return b.Faults != nil && (b.ID == o.From || b.ID == o.To)
	})
}
