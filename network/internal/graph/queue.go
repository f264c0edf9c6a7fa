package graph

// queue is a binary heap of states by cost. An entry is one word with the cost in its upper
// half, which spares the search container/heap's calls and allocations.
type queue []uint64

func (q *queue) push(cost uint32, state int32) {
	entry := uint64(cost)<<32 | uint64(state)
	h := append(*q, entry)
	i := len(h) - 1
	for ; i > 0 && h[(i-1)/2] > entry; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i], *q = entry, h
}

func (q *queue) pop() (cost uint32, state int32) {
	h := *q
	top, entry, n := h[0], h[len(h)-1], len(h)-1
	i := 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h[child+1] < h[child] {
			child++
		}
		if entry <= h[child] {
			break
		}
		h[i] = h[child]
	}
	h[i], *q = entry, h[:n]
	return uint32(top >> 32), int32(uint32(top))
}
