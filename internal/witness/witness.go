// Package witness searches for runs that fail.
//
// Every candidate is a plan: a few chosen inputs over a style that gives all
// the others. Plans come from three places. The first are the analysis's hints
// and a handful of plain styles. Each run is followed by a symbolic shadow,
// which keeps linear bounds on the inputs; solving for an access to leave its
// block, or a comparison to go the other way, gives more. The rest are earlier
// plans with one input changed to a boundary value or a constant of the code.
//
// The shadow may be inexact, because it only makes suggestions: a bug is a
// failure in the interpreter. Of the failing runs, the one that a sanitizer is
// most likely to confirm is kept, and its numbers are made small. It is dropped
// if clean runs show that a caller could fairly have avoided it. Budgets count
// steps, so the result is the same on every machine.
package witness

import (
	"context"
	"maps"
	"slices"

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
	// Obscurity is 0 if a sanitizer is sure to confirm the run, and grows as that becomes less likely.
	Obscurity int
}

// A Witness is all that a run took from outside.
type Witness struct {
	// Arguments are the scalar parameters, and the pointers that are null, in order.
	Arguments []Argument
	// Inputs are the results of the scalar input calls, in call order.
	Inputs []Input
	// Memory is what the run used behind arguments and globals.
	Memory []Memory
	// Stream is what read, fgets and their kin delivered.
	Stream []byte
	// FailedAllocations are the allocations that gave null, counting from 1.
	FailedAllocations []int
	// FailedCalls name the other functions of the library that failed, such as getenv.
	FailedCalls []string
	// Unwritten says that the run rests on what never-written memory held.
	Unwritten bool
}

// An Argument is the value of a parameter: a decimal number, or NULL.
type Argument = interp.Argument

// An Input is the result of one call of Function, in decimal.
type Input struct {
	Function, Value string
}

// A Memory is a block as it was at the start. Bytes holds its first bytes, and
// the rest are zero, except for pointers to other blocks that are listed.
type Memory struct {
	Base  string // a parameter, a global or a path from one
	Size  int64
	Bytes []byte
}

// Search looks for runs of fn that turn the doubts of its result into bugs. It
// returns at most one for each site, in the order of the sites. options.Entry
// says whether fn starts the program.
func Search(ctx context.Context, env infer.Env, fn *ir.Function, options infer.Options, result *infer.Result) []Bug {
	s := newSubject(ctx, env, fn, options, result).search(nil)
	if len(s.doubts) == 0 {
		return nil
	}
	s.explore()
	var bugs []Bug
	for _, site := range slices.Sorted(maps.Keys(s.found)) {
		if f := s.shrink(s.found[site]); !s.acquits(f) {
			bugs = append(bugs, f.Bug)
		}
	}
	return bugs
}

// Plainest returns the first of the least obscure bugs, whose witness best stands for their function.
func Plainest(bugs []Bug) Bug {
	return slices.MinFunc(bugs, func(a, b Bug) int { return a.Obscurity - b.Obscurity })
}
