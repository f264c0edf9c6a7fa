package flow

import (
	"math"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/core"
)

// An arc costs no more than any plan pays for the same connection, by whatever stopover, so the
// cost of a flow is a bound with any table. Costs are whole numbers, rounded down: metres, or
// under the cost objective this many for each unit of core.Weights.
const costScale = 64

func (n *Network) scale() float64 {
	if n.in.ByCost() {
		return costScale
	}
	return 1
}

// ways sums up all ways between two places, whether or not they are in time.
type ways struct {
	length int32 // of the shortest
	// The cheapest on which a bus may wait for as long as it likes at no cost, and its driving
	// time. That is core.Never if there is none.
	waitTime int32
	waitCost float64
}

func (n *Network) between(from, to int) *ways { return &n.ways[from*len(n.in.Places)+to] }

func (n *Network) findWays() {
	in, v, places := n.in, &n.in.Vehicles[0], len(n.in.Places)
	vias := append([]int{core.None}, in.Stopovers()...)
	n.ways = make([]ways, places*places)
	for a := range places {
		for b := range places {
			length, w := model.Metres(math.MaxInt32), ways{waitTime: int32(core.Never), waitCost: math.Inf(1)}
			for _, via := range vias {
				d := v.DeadheadVia(a, via, b)
				length = min(length, d.Length)
				if !in.ByCost() || !in.AtDepot(a) && !in.AtDepot(b) && (via == core.None || !in.AtDepot(via)) {
					continue
				}
				cost := in.Weights.Metre*float64(d.Length) + in.Weights.Second*float64(d.Time)
				if cost < w.waitCost && in.DeadheadsAllowed(a, via, b) {
					w.waitCost, w.waitTime = cost, int32(min(d.Time, core.Never))
				}
			}
			if !in.ByCost() {
				w.waitCost, w.waitTime = float64(length), int32(in.FastestUnlimitedWait(a, b))
			}
			w.length, n.longest = int32(length), max(n.longest, int64(length))
			*n.between(a, b) = w
			n.dearest = max(n.dearest, int64(n.scale()*w.waitCost))
		}
	}
	if in.ByCost() {
		w := in.Weights
		n.dearest += int64(costScale * (w.Metre*float64(n.longest) + w.Second*float64(model.FullDay) +
			w.LineChange + w.Late))
	}
}

// unlimitedWait gives the cost of going on from a trip by the way on which waiting is free, and
// the time from which every departure can be reached that way, and by none that is cheaper.
func (n *Network) unlimitedWait(a *core.Trip, w *ways) (cost int64, from model.Seconds) {
	exact, from := w.waitCost, max(max(a.Ready, a.End+a.SafeSlack())+model.Seconds(w.waitTime), a.ForbiddenUntil)
	if weights := &n.in.Weights; n.in.ByCost() && !n.in.AtDepot(a.To) {
		exact += weights.Second * float64(a.Ready-a.End)
		if saving := exact - weights.Metre*float64(w.length); saving > 0 {
			from = max(from, a.End+model.Seconds(min(math.Ceil(saving/weights.Second), float64(core.Never))))
		}
	}
	return int64(n.scale() * exact), from
}

// costAtLeast is a quick lower bound on connectionCost, for two trips with a layover between them.
func (n *Network) costAtLeast(a, b *core.Trip, w *ways, waitCost int64) int64 {
	if !n.in.ByCost() {
		return int64(w.length)
	}
	weights := &n.in.Weights
	atKerb := weights.Metre*float64(w.length) + weights.Second*float64(b.Start-a.End)
	if a.Route != b.Route {
		atKerb += weights.LineChange
	}
	return min(int64(costScale*atKerb), waitCost) - 1 // which allows for rounding
}

func (n *Network) connectionCost(i, j int) int64 {
	a, b := &n.in.Trips[i], &n.in.Trips[j]
	if !n.in.ByCost() {
		return int64(n.between(a.To, b.From).length)
	}
	if cost := n.in.LeastCost(i, j); !math.IsInf(cost, 1) {
		return int64(costScale * cost)
	}
	return 0 // a link that no bus can keep, which only an audit gets this far with
}

func (n *Network) pullOutCost(place int) int64 {
	return n.cheapestDepot(func(depot int) *ways { return n.between(depot, place) })
}

func (n *Network) pullInCost(place int) int64 {
	return n.cheapestDepot(func(depot int) *ways { return n.between(place, depot) })
}

func (n *Network) cheapestDepot(waysOf func(depot int) *ways) int64 {
	least := math.Inf(1)
	for _, d := range n.in.Depots {
		least = min(least, waysOf(d.Place).waitCost)
	}
	return int64(n.scale() * least)
}
