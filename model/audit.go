package model

// GivenBlock is a block that the user brings: the feed's own, or one from a blocks.csv.
type GivenBlock struct {
	ID             string
	Depot, Vehicle string   // empty to let the planner choose
	Trips          []string // trip ids, in any order
	// Sessions are the block's charging steps, if it came with any. They are a starting
	// point and need not be valid. Only Charger, Plug, Start, End and Night are read.
	Sessions []Step
}

// Audit says whether given blocks work on batteries.
type Audit struct {
	Blocks    []BlockAudit
	Unblocked []string // ids of the trips that are in no block
	Summary   string   // a sentence or two in plain words
	// Plan shows the blocks with the best charging found, in the same order. It need not
	// pass verification: levels may fall below the reserve and steps may overlap.
	Plan *Plan
}

// BlockAudit is the verdict on one block. It works if it has no faults.
type BlockAudit struct {
	ID     string
	Faults []Fault
	Diesel bool // it has a diesel bus, so it does not work on batteries even without a fault
}

// FaultKind says why a block does not work.
type FaultKind string

// The kinds of fault.
const (
	FaultFlat          FaultKind = "runs-flat"
	FaultNotFull       FaultKind = "not-full"
	FaultOverlap       FaultKind = "overlap"
	FaultNoConnection  FaultKind = "cannot-connect"
	FaultUnknownTrip   FaultKind = "unknown-trip"
	FaultDuplicateTrip FaultKind = "duplicate-trip"
	FaultRule          FaultKind = "breaks-rule"
)

// Fault is one reason why a block does not work.
type Fault struct {
	Kind      FaultKind
	Trip      string // the trip at or after which it happens
	OtherTrip string // the following trip, where two are involved
	Place     string
	Time      Seconds
	Shortfall WattHours // for FaultFlat: how far the level falls below the reserve; for FaultNotFull, below full
	Late      Seconds   // for FaultOverlap and FaultNoConnection: the time that is missing
	Message   string
}
