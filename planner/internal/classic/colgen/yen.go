package colgen

import (
	"container/heap"
	"iter"
	"slices"
)

// dag is a graph whose arcs all lead to higher vertices, from source 0 to the last vertex.
// Costs may be negative.
type dag [][]edge

type edge struct {
	to   int32
	cost float32
}

// candidate is a path from the source to the sink that has not been yielded yet.
type candidate struct {
	vertices []int32
	cost     float64
	// It leaves the path that it was derived from after this position, where these arcs
	// have been taken by it and by shorter paths with the same start.
	spur  int
	taken []int32
}

// shortestPaths is Yen's algorithm. It yields the paths by rising cost, where entering a
// vertex adds its cost, and a cost of infinity removes it.
//
// Without cycles a spur cannot run into its root, so one table of distances to the sink
// answers every spur search. Each path is only left at or after its own spur (Lawler).
func (g dag) shortestPaths(vertexCost []float64) iter.Seq2[[]int32, float64] {
	return func(yield func([]int32, float64) bool) {
		sink := int32(len(g) - 1)
		rest, next := make([]float64, len(g)), make([]int32, len(g))
		cheapest := func(from int32, except []int32) (to int32, cost float64) {
			cost = infinity
			for _, e := range g[from] {
				if vertexCost[e.to] == infinity || rest[e.to] == infinity {
					continue
				}
				if c := float64(e.cost) + vertexCost[e.to] + rest[e.to]; c < cost && !slices.Contains(except, e.to) {
					to, cost = e.to, c
				}
			}
			return to, cost
		}
		for v := sink - 1; v >= 0; v-- {
			rest[v] = infinity
			if vertexCost[v] != infinity {
				next[v], rest[v] = cheapest(v, nil)
			}
		}
		if rest[0] == infinity {
			return
		}
		// A candidate holds only its root; the rest is filled in when it is chosen.
		queue := &candidateHeap{{vertices: []int32{0}, cost: rest[0], taken: []int32{next[0]}}}
		for queue.Len() > 0 {
			r := heap.Pop(queue).(candidate)
			path := slices.Clip(r.vertices)
			for v := r.taken[len(r.taken)-1]; ; v = next[v] {
				path = append(path, v)
				if v == sink {
					break
				}
			}
			if !yield(path, r.cost) {
				return
			}
			for at := r.spur; at < len(path)-1; at++ {
				taken, root := []int32{path[at+1]}, r.cost-rest[path[at]]
				if at == r.spur {
					_, own := cheapest(path[at], r.taken[:len(r.taken)-1])
					taken, root = slices.Clip(r.taken), r.cost-own
				}
				if to, cost := cheapest(path[at], taken); cost != infinity {
					heap.Push(queue, candidate{path[:at+1], root + cost, at, append(taken, to)})
				}
			}
		}
	}
}

// leastVertexCost is the least sum of the vertices' costs on any path. The arcs' own costs do not count.
func (g dag) leastVertexCost(vertexCost []float64) float64 {
	rest := make([]float64, len(g))
	for v := len(g) - 2; v >= 0; v-- {
		rest[v] = infinity
		for _, e := range g[v] {
			rest[v] = min(rest[v], vertexCost[e.to]+rest[e.to])
		}
	}
	return rest[0]
}

// candidateHeap is a heap with the cheapest on top.
type candidateHeap []candidate

func (h candidateHeap) Len() int           { return len(h) }
func (h candidateHeap) Less(a, b int) bool { return h[a].cost < h[b].cost }
func (h candidateHeap) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *candidateHeap) Push(r any)        { *h = append(*h, r.(candidate)) }
func (h *candidateHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
