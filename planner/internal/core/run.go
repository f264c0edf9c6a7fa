package core

import "github.com/turnus-planner/turnus/model"

// Run is what Solve tells a method. The time limit is the deadline of its context.
type Run struct {
	Seed       uint64
	Threads    int   // at least 1
	Iterations int64 // 0 for no limit
	// LowerBound is proven, so a method may stop once its fleet is this small.
	LowerBound int
	// AsPublished turns off all that the dissertation's method does not have. LowerBound is then 0.
	AsPublished bool
	// Found takes each better valid schedule as it is found, from any goroutine.
	// The method must not change it afterwards.
	Found func(model.FoundBy, Schedule)
}
