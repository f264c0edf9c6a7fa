package planner

import "io"

// Classic holds the settings of the dissertation's methods. Zero values are the defaults.
type Classic struct {
	// Reduce merges trips at peripheral terminals first: "auto", or a longest wait and a
	// criterion such as "15m-bcc1". It works with every method.
	Reduce string
	// WriteModel receives the MILP in MPS format.
	WriteModel io.Writer

	Pricing    string // labels, mod, yen, yenm, tyenm, tyenmd1 or tyenmd2
	KMax, DMax int    // most paths tried, and most trips dropped from one

	Genetic Genetic

	// AsPublished runs the method with nothing added to the dissertation's. Pricing is then tyenmd2 unless
	// given, and the genetic operators are the published ones.
	AsPublished bool
}

// Genetic holds the settings of the grouping genetic algorithm.
type Genetic struct {
	Operators        string // "improved" or "published"
	PopSize          int
	MutProb, InvProb *float64
	MutNum, InvNum   *int
	Stall            int // generations without gain after which a run ends
}
