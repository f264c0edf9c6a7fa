// Package vector holds the inner loops of the energy-flow programme, on AVX2 where the processor has it.
// The portable loops give the same bits. It is written by hand because Go's own simd package needs a
// build setting, which a plain go install does not have.
//
// Logarithms are to base 2, in fixed point. They and their inverse are linear between whole powers of 2.
package vector

// Width is how many lanes are handled at once, and Chunk how many in one turn of a loop over arcs.
const Width, Chunk = 8, 32

// One is the logarithm of 2.
const One = 1 << fractionBits

// Low is the logarithm that stands for nothing. Whatever is below half of it does too.
const Low = -1 << 30

const (
	fractionBits = 8
	toFloat      = 23 - fractionBits // a shift that puts a logarithm's whole part in a float's exponent
	floatOne     = 127 * One         // which is then that of 1
	// No power is below 2 to the -60, and flows below 2 to the -30 are dropped, so that no product is a
	// slow denormal number.
	leastPower = floatOne - 60*One
	leastFlow  = (127 - 30) << 23
)

// RoundUp gives the least multiple of Width that is at least n.
func RoundUp(n int) int { return (n + Width - 1) &^ (Width - 1) }

// The next four take their length from dst, which must be a multiple of Width.

// Fill sets each element to a value.
func Fill(dst []int32, value int32) { fill(dst, value) }

// Max raises each element of dst to that of src plus add. The two may overlap if src begins later.
func Max(dst, src []int32, add int32) { maxInto(dst, src[:len(dst)], add) }

// Improve is Max, and gives the most by which src plus add exceeded dst. That is far below 0 where src is Low.
func Improve(dst, src []int32, add int32) int32 { return improve(dst, src[:len(dst)], add) }

// Move adds src times a factor to dst, and clears src.
func Move(dst, src []float32, factor float32) { move(dst, src[:len(dst)], factor) }

// Arc leads from each lane of a node to the lane that is Drop lower at Head.
type Arc struct {
	Head, Drop int32
	Weight     int32 // a logarithm
	Flow       float32
	To         int32 // for Split: where the lanes of Head's flow begin
}

// Nodes holds a logarithm and a flow for the lanes of many nodes. Each has Lanes of them, a multiple of Chunk.
// The first Chunk, and one more after the last node, only pad: there Values must be Low, and Flows mean nothing.
// Heads and offsets are not checked.
type Nodes struct {
	Lanes   int
	Values  []int32
	Flows   []float32
	scratch []float32
}

// Gather sets a node's values to the logarithm of the sum, over its arcs, of the power of the weight plus the
// head's value. None ends above that of ceiling.
func (n *Nodes) Gather(node int, arcs []Arc, ceiling []int32) {
	gather(n.Values[node*n.Lanes:][:n.Lanes], n.Values, arcs, ceiling[:n.Lanes])
}

// Split divides the flow that begins at an offset among a node's arcs, in the ratio of the powers that Gather
// added up. It clears that flow, and sets each arc's Flow.
func (n *Nodes) Split(node, offset int, arcs []Arc) {
	if size := len(arcs) * (Chunk + Width); len(n.scratch) < size {
		n.scratch = make([]float32, 2*size)
	}
	split(n.Values[node*n.Lanes:][:n.Lanes], n.Values, arcs, n.Flows[offset:][:n.Lanes], n.Flows, n.scratch)
}
