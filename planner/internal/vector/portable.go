package vector

import "math"

// Conversions of products to float32 keep a compiler from fusing them with a sum.

func portableFill(dst []int32, value int32) {
	for k := range dst {
		dst[k] = value
	}
}

func portableMax(dst, src []int32, add int32) {
	for k := range dst {
		dst[k] = max(dst[k], src[k]+add)
	}
}

func portableImprove(dst, src []int32, add int32) int32 {
	most := int32(Low)
	for k := range dst {
		most = max(most, min(src[k]+add-dst[k], src[k]-Low/2))
		dst[k] = max(dst[k], src[k]+add)
	}
	return most
}

func portableMove(dst, src []float32, factor float32) {
	for k := range dst {
		dst[k] += float32(src[k] * factor)
		src[k] = 0
	}
}

// headLane is where a chunk lands at an arc's head, or the padding if that is out of range.
func (a *Arc) headLane(chunk, lanes int) int {
	if lane := chunk - int(a.Drop); lane >= 0 && lane < lanes {
		return lane
	}
	return 0
}

func (a *Arc) headValues(values []int32, chunk, lanes int) *[Chunk]int32 {
	return (*[Chunk]int32)(values[int(a.Head)*lanes+a.headLane(chunk, lanes):])
}

func power(exponent int32) float32 {
	return math.Float32frombits(uint32(min(max(exponent+floatOne, leastPower), floatOne) << toFloat))
}

func portableGather(own, values []int32, arcs []Arc, ceiling []int32) {
	for chunk := Chunk; chunk < len(own); chunk += Chunk {
		var sums [Chunk]float32
		most := (*[Chunk]int32)(own[chunk:])
		portableFill(most[:], Low)
		for k := range arcs {
			portableMax(most[:], arcs[k].headValues(values, chunk, len(own))[:], arcs[k].Weight)
		}
		for k := range arcs {
			for lane, value := range arcs[k].headValues(values, chunk, len(own)) {
				sums[lane] += power(value + arcs[k].Weight - most[lane])
			}
		}
		for lane, sum := range sums {
			most[lane] = min(most[lane]+int32(math.Float32bits(sum))>>toFloat-floatOne, ceiling[chunk+lane])
		}
	}
}

func portableSplit(own, values []int32, arcs []Arc, flow, flows, scratch []float32) {
	totals, powers := scratch[:len(arcs)*Width], scratch[len(arcs)*Width:]
	clear(totals)
	for chunk := Chunk; chunk < len(own); chunk += Chunk {
		var shares, sums [Chunk]float32
		for lane := range shares {
			if x := flow[chunk+lane]; int32(math.Float32bits(x)) > leastFlow {
				shares[lane] = x
			}
			flow[chunk+lane] = 0
		}
		if shares == sums {
			continue
		}
		for k := range arcs {
			for lane, value := range arcs[k].headValues(values, chunk, len(own)) {
				powers[k*Chunk+lane] = power(value + arcs[k].Weight - own[chunk+lane])
				sums[lane] += powers[k*Chunk+lane]
			}
		}
		for lane := range shares {
			shares[lane] /= sums[lane]
		}
		for k := range arcs {
			to := flows[int(arcs[k].To)+arcs[k].headLane(chunk, len(own)):]
			for lane, share := range shares {
				part := float32(share * powers[k*Chunk+lane])
				to[lane] += part
				totals[k*Width+lane%Width] += part
			}
		}
	}
	for k := range arcs {
		s := totals[k*Width:]
		arcs[k].Flow = ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
	}
}
