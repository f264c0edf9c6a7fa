package core

// Run is what Solve tells a method. The time limit is the deadline of its context.
type Run struct {
	Seed       uint64
	Threads    int   // at least 1
	Iterations int64 // 0 for no limit
	// LowerBound is proven, so a method may stop once its fleet is this small.
	LowerBound int
	// Found takes each better valid schedule as it is found, from any goroutine.
	// The method must not change it afterwards.
	Found func(Schedule)
}
