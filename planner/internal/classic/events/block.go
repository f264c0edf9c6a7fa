package events

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// Session is a time on a plug, on the grid. It starts with event First, and keeps a plug from
// other buses up to, but not including, event Until.
type Session struct {
	Gap          int // the position in its block of the trip that follows
	First, Until int
	End          model.Seconds
}

// Session is the session from the start of an event until a time.
func (g *Grid) Session(gap, first int, end model.Seconds) Session {
	return Session{gap, first, g.Until(first, end), end}
}

// Block is a bus's day on the grid. Plans share blocks, so it must not change once made.
type Block struct {
	Depot          int
	Trips          []int
	Sessions       []Session // in order
	DeadheadLength model.Metres

	feasible bool // this package has made it, so a bus can drive it
}

// Around gives the trips before and after gap k of a sequence, with core.None for the depot.
func Around(trips []int, k int) (i, j int) {
	b := core.Block{Trips: trips}
	return b.Gap(k)
}

// Block makes a block if a bus can drive it: its trips connect, each session lies in a gap
// of its own, and the battery lasts. It is nil otherwise. Other buses are not considered,
// nor is the longest block, which the dissertation's models do not have.
func (g *Grid) Block(depot int, trips []int, sessions []Session) *Block {
	b := &Block{Depot: depot, Trips: trips, Sessions: sessions, feasible: true}
	level, next := g.Vehicle.Usable, 0
	for k := range len(trips) + 1 {
		i, j := Around(trips, k)
		deadhead, ok := g.Direct(depot, i, j)
		if !ok {
			return nil
		}
		if next < len(sessions) && sessions[next].Gap == k {
			v, e := sessions[next], &g.Events[sessions[next].First]
			stay, ok := g.Stay(depot, i, e.Charger, j)
			inStay := ok && v.First >= stay.First && v.End <= stay.End
			if !inStay || v.End-e.Start < g.In.ShortestSession() || level < stay.ToCharger.Energy {
				return nil
			}
			level = g.Rate(e.Charger).After(level-stay.ToCharger.Energy, v.End-e.Start)
			b.DeadheadLength += stay.ToCharger.Length
			deadhead, next = stay.FromCharger, next+1
		}
		b.DeadheadLength += deadhead.Length
		level -= deadhead.Energy
		if j != core.None {
			level -= g.Vehicle.Energy[j]
		}
		if level < 0 || j != core.None && !g.In.Allows(depot, 0, j) {
			return nil
		}
	}
	if next < len(sessions) || len(trips) == 0 {
		return nil
	}
	return b
}

// TooLong tells whether a block lasts longer than core.LongestBlock.
func (g *Grid) TooLong(b *Block) bool {
	first, last := b.Trips[0], b.Trips[len(b.Trips)-1]
	pullOut, _ := g.Direct(b.Depot, core.None, first)
	pullIn, _ := g.Direct(b.Depot, last, core.None)
	n := len(b.Sessions)
	direct := n == 0 || b.Sessions[0].Gap > 0 && b.Sessions[n-1].Gap < len(b.Trips)
	if direct && pullOut.Time+g.In.Trips[last].Ready-g.In.Trips[first].Start+pullIn.Time <= core.LongestBlock {
		return false // without spelling it out
	}
	return g.In.Overtime(&g.Schedule([]*Block{b})[0]) > 0
}

// Without gives the trips of a block that are not gone, and the block that runs them with
// the same sessions, keeping the longer where two fall into one gap. The block is nil if
// no bus can drive it.
func (g *Grid) Without(b *Block, gone []bool) ([]int, *Block) {
	if b.feasible && !slices.ContainsFunc(b.Trips, func(t int) bool { return gone[t] }) {
		return b.Trips, b
	}
	held := func(v Session) model.Seconds { return v.End - g.Events[v.First].Start }
	var trips []int
	var sessions []Session
	rest := b.Sessions
	for k := range len(b.Trips) + 1 {
		if len(rest) > 0 && rest[0].Gap == k {
			v, last := rest[0], len(sessions)-1
			v.Gap, rest = len(trips), rest[1:]
			if last < 0 || sessions[last].Gap != v.Gap {
				sessions = append(sessions, v)
			} else if held(v) > held(sessions[last]) {
				sessions[last] = v
			}
		}
		if k < len(b.Trips) && !gone[b.Trips[k]] {
			trips = append(trips, b.Trips[k])
		}
	}
	return trips, g.Block(b.Depot, trips, sessions)
}

// Schedule turns blocks into the form that every method returns.
func (g *Grid) Schedule(blocks []*Block) core.Schedule {
	s := make(core.Schedule, len(blocks))
	for k, b := range blocks {
		s[k] = core.NewBlock(b.Depot, 0, slices.Clone(b.Trips))
		for _, v := range b.Sessions {
			e := &g.Events[v.First]
			held := model.Window{Start: e.Start, End: v.End}
			s[k].Sessions[v.Gap] = core.Session{Charger: e.Charger, Plug: core.None, Window: held}
		}
	}
	return s
}

// Incumbent keeps the best plan that a method has met, and reports each new one.
type Incumbent struct {
	Grid   *Grid
	Run    core.Run
	Blocks []*Block // nil until there is a plan
}

// Update takes a plan if it has fewer buses than the best, or as many and less empty running.
// It ignores nil.
func (b *Incumbent) Update(by model.FoundBy, blocks []*Block) {
	if blocks == nil {
		return
	}
	if b.Blocks == nil || Compare(blocks, b.Blocks) < 0 {
		b.Blocks = slices.Clone(blocks)
		if b.Run.Found != nil {
			b.Run.Found(by, b.Grid.Schedule(blocks))
		}
	}
}

// GapClosed tells whether no plan can have fewer buses than the best.
func (b *Incumbent) GapClosed() bool { return b.Blocks != nil && len(b.Blocks) <= b.Run.LowerBound }

// Outcome is what a method ends with.
type Outcome struct {
	Schedule  core.Schedule // nil if it found no plan
	Bound     float64       // no plan on the grid has fewer buses; 0 if unknown
	Exhausted bool          // it used up its iterations
	Stats     model.MethodStats
}

// Outcome is the best plan, with what else the method knows.
func (b *Incumbent) Outcome(bound float64, exhausted bool) Outcome {
	o := Outcome{Bound: bound, Exhausted: exhausted && !b.GapClosed()}
	if b.Blocks != nil {
		o.Schedule = b.Grid.Schedule(b.Blocks)
	}
	return o
}

// DeadheadLength is the empty running of a plan.
func DeadheadLength(blocks []*Block) (total model.Metres) {
	for _, b := range blocks {
		total += b.DeadheadLength
	}
	return total
}

// Compare orders plans by their buses, and then by their empty running.
func Compare(a, b []*Block) int {
	return cmp.Or(len(a)-len(b), cmp.Compare(DeadheadLength(a), DeadheadLength(b)))
}

// Prices are the duals of the master problem, both as non-negative numbers.
type Prices struct {
	Trip  []float64 // the dual of its covering row
	Event []float64 // minus the dual of its packing row: the price of holding a plug
}

// DualValue is the prices of a block's trips, less those of its events. One minus that is its
// reduced cost (4.34).
func (p Prices) DualValue(b *Block) (value float64) {
	for _, t := range b.Trips {
		value += p.Trip[t]
	}
	for _, v := range b.Sessions {
		for _, price := range p.Event[v.First:v.Until] {
			value -= price
		}
	}
	return value
}
