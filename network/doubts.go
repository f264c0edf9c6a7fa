package network

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// A doubt is what the map or the shapes say against an estimated deadhead.
type doubt struct {
	to    int
	cause cause
	// The way round, for longWay.
	time   model.Seconds
	length model.Metres
}

type cause uint8

const (
	noRoad cause = iota
	onlyFerry
	longWay // the last that is stored
	// longWayTooLong is longWay where a bus has not the time or the energy to take it.
	longWayTooLong
	// skipped is a deadhead between stops of one station that an earlier release took for none.
	skipped
)

func (p *Paths) doubt(from, to int) (doubt, bool) {
	if p == nil || from >= len(p.doubts) {
		return doubt{}, false
	}
	i, ok := slices.BinarySearchFunc(p.doubts[from], to, func(d doubt, to int) int { return cmp.Compare(d.to, to) })
	if !ok {
		return doubt{}, false
	}
	return p.doubts[from][i], true
}

// drivenDoubt is a doubt about a deadhead of a plan.
type drivenDoubt struct {
	doubt
	ends [2]model.Place
	step model.Step // the first that drives it
}

// Contradictions names the estimated deadheads that plans drive and that the map or the shapes
// contradict, in one notice for each cause. The options are those that the network was built with, and
// the vehicles those of the plans' problems.
func (n *Network) Contradictions(opts Options, vehicles []model.Vehicle, plans ...*model.Plan) []model.Notice {
	var notices []model.Notice
	var driven []drivenDoubt
	index := map[[2]string]int{}
	for _, plan := range plans {
		for _, b := range plan.Blocks {
			for _, d := range n.blockDoubts(b, opts, vehicles) {
				pair := [2]string{d.step.From, d.step.To}
				if i, ok := index[pair]; !ok {
					index[pair], driven = len(driven), append(driven, d)
				} else if d.cause > driven[i].cause {
					driven[i] = d
				}
			}
		}
	}
	for _, c := range []cause{noRoad, onlyFerry, longWayTooLong, longWay, skipped} {
		list := slices.DeleteFunc(slices.Clone(driven), func(d drivenDoubt) bool { return d.cause != c })
		if len(list) > 0 {
			notices = append(notices, c.notice(list))
		}
	}
	return notices
}

func (n *Network) blockDoubts(b model.Block, opts Options, vehicles []model.Vehicle) (found []drivenDoubt) {
	var vehicle model.Vehicle
	if i := slices.IndexFunc(vehicles, func(v model.Vehicle) bool { return v.ID == b.Vehicle }); i >= 0 {
		vehicle = vehicles[i]
	}
	places := n.Deadheads.Places()
	var extra model.WattHours // what the long ways have taken so far
	for k, s := range b.Steps {
		from, ok := n.Deadheads.Index(s.From)
		to, ok2 := n.Deadheads.Index(s.To)
		if !s.IsEmptyRun() || !ok || !ok2 {
			continue
		}
		d, doubted := n.Paths.doubt(from, to)
		estimate := n.Deadheads.At(from, to)
		if estimate.Source == model.SourceSamePlace {
			d = doubt{cause: skipped, length: model.Metres(places[from].Point.MetresTo(places[to].Point))}
			doubted = float64(d.length) > stationFactor*opts.samePlace()
		}
		if !doubted || d.cause == longWay && d.length <= estimate.Length {
			continue
		}
		if d.cause == longWay {
			extra += vehicle.DeadheadEnergy(model.Deadhead{Time: d.time, Length: d.length, Hills: estimate.Hills}) -
				vehicle.DeadheadEnergy(estimate)
			if !hasTime(b.Steps, k, d.time) || !vehicle.Diesel && lowestLevel(b.Steps[k:])-extra < vehicle.Reserve() {
				d.cause = longWayTooLong
			} else if d.length <= shapeDetour*estimate.Length { // reconcile has closed most of the gap
				continue
			}
		}
		found = append(found, drivenDoubt{d, [2]model.Place{places[from], places[to]}, s})
	}
	return found
}

// hasTime tells whether step k could take so long, and move no other. A bus can always pull out
// earlier, and pull in later.
func hasTime(steps []model.Step, k int, needed model.Seconds) bool {
	return k == 0 || k+1 == len(steps) || steps[k].Kind == model.StepPullIn ||
		steps[k+1].Start-steps[k-1].End >= needed
}

func lowestLevel(steps []model.Step) model.WattHours {
	return slices.MinFunc(steps, func(a, b model.Step) int { return cmp.Compare(a.LevelEnd, b.LevelEnd) }).LevelEnd
}

// notice names a few of the deadheads in its message, and all of them in its value.
func (c cause) notice(list []drivenDoubt) model.Notice {
	const table = "state the real minutes and km with --deadheads"
	n := model.Notice{Severity: model.Warning}
	var says string
	switch c {
	case noRoad:
		n.Code, says = codes.DeadheadNoRoad, "for which the map has no road that a bus may use"
		n.Remedy = "use a larger extract if the road lies outside it, or " + table
	case onlyFerry:
		n.Code, says = codes.DeadheadNoRoad, "for which the map has only a ferry"
		n.Remedy = table + ", for the crossing in each direction, the wait included"
	case longWayTooLong:
		n.Code = codes.DeadheadLongWay
		says = "that the shapes know only as a long way round, for which the bus has not the time or the energy"
		n.Remedy = "give --roads an OpenStreetMap extract, or " + table
	case longWay:
		n.Code, n.Severity = codes.DeadheadLongWay, model.Info
		says = "that the shapes know only as a long way round, which the bus could still take"
		n.Remedy = "give --roads an OpenStreetMap extract, or " + table
	case skipped:
		n.Code, says = codes.DeadheadSkipped, "in no time, between stops of one station that are far apart"
		n.Remedy = "plan again with `turnus plan`"
	}
	var pairs []string
	for _, d := range list {
		pairs = append(pairs, d.step.From+" > "+d.step.To)
	}
	n.Value = strings.Join(pairs, "; ")
	n.Message = fmt.Sprintf("the plan drives %s %s: %s",
		words.Count(len(list), "estimated deadhead"), says, listSome(list, drivenDoubt.String))
	return n
}

func (d drivenDoubt) String() string {
	text := fmt.Sprintf("%s to %s at %v", label(d.ends[0]), label(d.ends[1]), d.step.Start)
	if d.length > 0 {
		text += fmt.Sprintf(" (%.1f km against %.1f km)", d.step.Length.Km(), d.length.Km())
	}
	return text
}
