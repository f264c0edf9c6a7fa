package lp

import "io"

// request is one solve, with the edits made since the last. It travels to the worker as gob.
type request struct {
	Edits   []edit
	Options Options
	// Gob drops a pointer to zero, so the optional numbers travel apart.
	HasTarget, HasCutoff bool
	Target, Cutoff       float64
}

type editKind int

const (
	clearModel editKind = iota
	addColumns
	addRows
	deleteColumns
	columnBounds
	rowBounds
	columnCosts
	makeInteger
)

// edit is a batch of changes of one kind. Those to existing rows or columns name them in Index.
type edit struct {
	Kind editKind
	Data *vectors
}

// reply is a better solution or bound while a solve runs, or its end.
type reply struct {
	Result Result
	Final  bool
	Fault  string // why the worker cannot go on
}

// greeting opens the worker's output. A program that embeds turnus may print from an
// init function that runs before ours, and that is no part of the conversation.
const greeting = "\x00turnus-highs\n"

// afterGreeting reads what follows the greeting.
type afterGreeting struct {
	from    io.Reader
	matched int
}

func (g *afterGreeting) Read(p []byte) (int, error) {
	for g.matched < len(greeting) {
		var b [1]byte
		if _, err := io.ReadFull(g.from, b[:]); err != nil {
			return 0, err
		}
		if b[0] != greeting[g.matched] {
			g.matched = 0
		}
		if b[0] == greeting[g.matched] {
			g.matched++
		}
	}
	return g.from.Read(p)
}
