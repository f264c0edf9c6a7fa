package bound

import (
	"cmp"
	"math"
	"slices"
)

// prove turns the present prices into a bound on the fleet.
//
// Add up every row but the flows of buses, each times its price. In any valid plan the
// blocks' shares of that sum reach the prices of the limits, and no block's share exceeds
// that of the longest path. So there must be at least as many blocks as their ratio.
func (p *pdhg) prove(n *relaxation) (bound, dual float64) {
	price := func(row int32) float64 { return max(float64(p.rows[row].next), 0) }
	for k, least := range n.limits {
		dual += least * price(p.limits+int32(k))
	}
	longest := make([]float64, n.nodes)
	var types []earner
	for _, l := range n.layers {
		for k := range longest {
			longest[k] = math.Inf(-1)
		}
		best := 0.0
		longest[0] = 0
		for _, r := range n.rays[l.from:l.until] {
			worth := longest[r.from] + r.share*price(p.limits+r.limit) + levelScale*(r.in*price(2*r.to+1)-r.out*price(2*r.from+1))
			if r.to == 0 {
				best = max(best, worth)
			} else if worth > longest[r.to] {
				longest[r.to] = worth
			}
		}
		types = append(types, earner{best, l.count})
	}
	return fleetToEarn(dual, types), dual
}

// earner is a vehicle type under some prices: the most that one of its blocks can earn,
// and how many there may be.
type earner struct {
	most  float64
	count int
}

// fleetToEarn is the fewest buses, in fractions, that can earn a total.
func fleetToEarn(total float64, types []earner) (buses float64) {
	slices.SortFunc(types, func(a, b earner) int { return cmp.Compare(b.most, a.most) })
	for _, t := range types {
		if total <= 0 || t.most <= 0 {
			break
		}
		used := min(total/t.most, float64(t.count))
		buses, total = buses+used, total-used*t.most
	}
	return buses
}
