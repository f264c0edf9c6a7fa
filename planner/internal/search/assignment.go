package search

import "math"

// assignment is a sparse linear assignment problem, with as many columns as rows. Its slices are reused.
type assignment struct {
	first   []int32 // by row, and one more: where its options begin
	options []rowOption

	columnOf, rowOf []int32
	price           []float64 // by column
	distance        []float64 // by column, in the search for an augmenting path
	reachedFrom     []int32   // by column: the row before it on that path
	open, closed    []int32   // columns
}

// rowOption is a column that a row may take.
type rowOption struct {
	column int32
	cost   float64
}

func (a *assignment) reset() { a.first, a.options = append(a.first[:0], 0), a.options[:0] }

// allow adds an option to the row that is being written.
func (a *assignment) allow(column int, cost float64) {
	a.options = append(a.options, rowOption{int32(column), cost})
}

func (a *assignment) endRow() { a.first = append(a.first, int32(len(a.options))) }

func (a *assignment) optionsOf(row int32) []rowOption {
	return a.options[a.first[row]:a.first[row+1]]
}

// refill gives n copies of a value, in the space of s.
func refill[T int32 | float64](s []T, n int, value T) []T {
	s = s[:0]
	for range n {
		s = append(s, value)
	}
	return s
}

// solve gives each row's column in the cheapest assignment, by shortest augmenting paths. There must be one.
func (a *assignment) solve() []int32 {
	n := len(a.first) - 1
	a.columnOf, a.rowOf = refill(a.columnOf, n, none), refill(a.rowOf, n, none)
	a.reachedFrom = refill(a.reachedFrom, n, none)
	a.price, a.distance = refill(a.price, n, math.Inf(1)), refill(a.distance, n, math.Inf(1))
	for _, o := range a.options {
		a.price[o.column] = min(a.price[o.column], o.cost)
	}
	for row := range int32(n) {
		for column := a.findPath(row); column != none; {
			from := a.reachedFrom[column]
			a.rowOf[column], a.columnOf[from], column = from, column, a.columnOf[from]
		}
	}
	return a.columnOf
}

// findPath is Dijkstra's method on reduced costs, from a row to the nearest free column, which it gives.
// It lowers the prices so that the path's reduced costs are zero.
func (a *assignment) findPath(row int32) (column int32) {
	a.open, a.closed = a.open[:0], a.closed[:0]
	offset, reach := 0.0, math.Inf(-1)
	for {
		for _, o := range a.optionsOf(row) {
			// The second test keeps rounding from reopening a column.
			if d, old := offset+o.cost-a.price[o.column], a.distance[o.column]; d < old && old > reach {
				if math.IsInf(old, 1) {
					a.open = append(a.open, o.column)
				}
				a.distance[o.column], a.reachedFrom[o.column] = max(d, reach), row
			}
		}
		column = a.closeNearest()
		reach = a.distance[column]
		if row = a.rowOf[column]; row == none {
			break
		}
		for _, o := range a.optionsOf(row) {
			if o.column == column {
				offset = reach - o.cost + a.price[column]
				break
			}
		}
	}
	for _, c := range a.closed {
		a.price[c] += a.distance[c] - reach
		a.distance[c] = math.Inf(1)
	}
	for _, c := range a.open {
		a.distance[c] = math.Inf(1)
	}
	return column
}

func (a *assignment) closeNearest() int32 {
	nearest, last := 0, len(a.open)-1
	for k, c := range a.open {
		if a.distance[c] < a.distance[a.open[nearest]] {
			nearest = k
		}
	}
	column := a.open[nearest]
	a.open[nearest] = a.open[last]
	a.open, a.closed = a.open[:last], append(a.closed, column)
	return column
}
