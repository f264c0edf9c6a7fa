//go:build !amd64

package vector

func fill(dst []int32, value int32) {
	portableFill(dst, value)
}

func maxInto(dst, src []int32, add int32) {
	portableMax(dst, src, add)
}

func improve(dst, src []int32, add int32) int32 {
	return portableImprove(dst, src, add)
}

func move(dst, src []float32, factor float32) {
	portableMove(dst, src, factor)
}

func gather(own, values []int32, arcs []Arc, ceiling []int32) {
	portableGather(own, values, arcs, ceiling)
}

func split(own, values []int32, arcs []Arc, flow, flows, scratch []float32) {
	portableSplit(own, values, arcs, flow, flows, scratch)
}
