// Package witness searches for runs that fail.
package witness

import (
	"context"

	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
)

// A Bug is a run that failed in the interpreter. It is plain data.
type Bug struct {
	// Site indexes the function's own Sites. It is that of Failure.Stack[0].
	Site    int
	Failure interp.Failure
	Witness Witness
}

// A Witness is all that a run took from outside.
type Witness struct {
	// Arguments are the scalar parameters, and the pointers that are null, in order.
	Arguments []Argument
	// Inputs are the results of the scalar input calls, in call order.
	Inputs []Input
	// Memory is what the run read behind arguments and globals.
	Memory []Memory
	// Stream is what read, fgets and their kin delivered.
	Stream []byte
	// FailedAllocations are the allocations that gave null, counting from 1.
	FailedAllocations []int
	// Unwritten says that the run rests on what never-written memory held.
	Unwritten bool
}

// An Argument is the value of a parameter: a decimal number, or NULL.
type Argument struct {
	Name, Value string
}

// An Input is the result of one call of Function, in decimal.
type Input struct {
	Function, Value string
}

// A Memory is a block as it was at the start. Bytes holds its first bytes, and the rest are zero.
type Memory struct {
	Base  string // a parameter, a global or a path from one
	Size  int64
	Bytes []byte
}

// Search looks for runs of fn that turn the doubts of its result into bugs. It
// returns at most one for each site, in the order of the sites. options.Entry
// says whether fn starts the program.
func Search(ctx context.Context, env infer.Env, fn *ir.Function, options infer.Options, result *infer.Result) []Bug {
	return nil
}
