package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomNodes has five nodes, and arcs from the first to the others.
func randomNodes(seed uint64) (*Nodes, []Arc) {
	r := rand.New(rand.NewPCG(seed, 0))
	n := &Nodes{Lanes: Chunk * (2 + r.IntN(3))}
	for k := range 5*n.Lanes + Chunk {
		value, flow := int32(Low), float32(0)
		if k%n.Lanes >= Chunk {
			value = []int32{Low, r.Int32N(80 * One), r.Int32N(4 * One)}[r.IntN(3)]
		}
		if k%n.Lanes >= Chunk && k/Chunk%3 != 0 {
			flow = []float32{0, 1e-19, r.Float32(), 100 * r.Float32()}[r.IntN(4)]
		}
		n.Values, n.Flows = append(n.Values, value), append(n.Flows, flow)
	}
	arcs := make([]Arc, r.IntN(5))
	for k := range arcs {
		head := 1 + r.Int32N(4)
		arcs[k] = Arc{Head: head, To: head * int32(n.Lanes), Drop: r.Int32N(200) - 80, Weight: -r.Int32N(8 * One)}
	}
	return n, arcs
}

func TestPortableLoopsGiveTheSameBits(t *testing.T) {
	for seed := range uint64(300) {
		n, arcs := randomNodes(seed)
		m, same := randomNodes(seed)
		lanes, ceiling := n.Lanes, slices.Repeat([]int32{math.MaxInt32}, n.Lanes)
		ceiling[Chunk+int(seed)%Chunk] = Low

		n.Gather(0, arcs, ceiling)
		n.Split(0, 0, arcs)
		Move(n.Flows[lanes:2*lanes], n.Flows[2*lanes:], 0.7)
		gain := Improve(n.Values[lanes:2*lanes], n.Values[2*lanes+3:], -5)
		Max(n.Values[3*lanes:4*lanes], n.Values[3*lanes+3:], -7)
		Fill(n.Values[4*lanes:][:Width], 9)

		portableGather(m.Values[:lanes], m.Values, same, ceiling)
		portableSplit(m.Values[:lanes], m.Values, same, m.Flows[:lanes], m.Flows, make([]float32, 1000))
		portableMove(m.Flows[lanes:2*lanes], m.Flows[2*lanes:], 0.7)
		want := portableImprove(m.Values[lanes:2*lanes], m.Values[2*lanes+3:], -5)
		portableMax(m.Values[3*lanes:4*lanes], m.Values[3*lanes+3:], -7)
		portableFill(m.Values[4*lanes:][:Width], 9)

		if gain != want || !slices.Equal(n.Values, m.Values) || !slices.Equal(n.Flows, m.Flows) ||
			!slices.Equal(arcs, same) {
			t.Fatalf("seed %d: the loops differ", seed)
		}
	}
}

func TestTwoArcsByHand(t *testing.T) {
	const lanes, top = 2 * Chunk, 2*Chunk - 1
	n := &Nodes{Lanes: lanes, Values: slices.Repeat([]int32{Low}, 2*lanes+Chunk), Flows: make([]float32, 2*lanes+Chunk)}
	n.Values[lanes+top], n.Values[lanes+top-5], n.Flows[top] = 3*One, 0, 6
	arcs := []Arc{{Head: 1, To: lanes, Weight: -One}, {Head: 1, To: lanes, Drop: 5, Weight: One}}
	n.Gather(0, arcs, slices.Repeat([]int32{math.MaxInt32}, lanes))
	// 4 and 2 make 6, which is halfway from 4 to 8.
	if got := n.Values[top]; got != 2*One+One/2 {
		t.Errorf("the logarithm is %d/%d, want 2.5", got, One)
	}
	n.Split(0, 0, arcs)
	if arcs[0].Flow != 4 || arcs[1].Flow != 2 || n.Flows[lanes+top] != 4 || n.Flows[lanes+top-5] != 2 ||
		n.Flows[top] != 0 {
		t.Errorf("6 buses were split as %v", arcs)
	}
}
