package core

// splitGroups also puts routes into different groups when no bus may run both, not even
// by way of other routes, because their depots or vehicle types have nothing in common.
func (in *Instance) splitGroups() {
	type permit struct {
		group            int
		depots, vehicles Set
	}
	var permits []permit
	index := map[permit]int{}
	for _, t := range in.Trips {
		p := permit{t.Group, t.Depots, t.Vehicles}
		if _, ok := index[p]; !ok {
			index[p] = len(permits)
			permits = append(permits, p)
		}
	}
	share := func(a, b permit) bool {
		for k, d := range in.Depots {
			if a.group == b.group && (a.depots & b.depots).Has(k) && d.Vehicles&a.vehicles&b.vehicles != 0 {
				return true
			}
		}
		return false
	}
	group, groups := map[int]int{}, 0
	var spread func(k int)
	spread = func(k int) {
		group[k] = groups
		for other := range permits {
			if _, done := group[other]; !done && share(permits[k], permits[other]) {
				spread(other)
			}
		}
	}
	for k := range permits {
		if _, done := group[k]; !done {
			spread(k)
			groups++
		}
	}
	for i, t := range in.Trips {
		in.Trips[i].Group = group[index[permit{t.Group, t.Depots, t.Vehicles}]]
	}
	in.Restricted = in.Restricted || groups > 1
}
