package vector

import "golang.org/x/sys/cpu"

// Without AVX2, each of these jumps to its portable loop.
//
//lint:ignore U1000 the assembly reads it
var hasAVX2 = cpu.X86.HasAVX2

//go:noescape
func fill(dst []int32, value int32)

//go:noescape
func maxInto(dst, src []int32, add int32)

//go:noescape
func improve(dst, src []int32, add int32) int32

//go:noescape
func move(dst, src []float32, factor float32)

//go:noescape
func gather(own, values []int32, arcs []Arc, ceiling []int32)

//go:noescape
func split(own, values []int32, arcs []Arc, flow, flows, scratch []float32)
