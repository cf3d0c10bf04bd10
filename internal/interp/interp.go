// Package interp runs IR concretely.
package interp

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
)

// Options say how runs start and what they may assume.
type Options struct {
	// Entry starts the program: globals have their initial values. Otherwise
	// those that can change, and all memory behind pointers, are inputs.
	Entry bool
	// AllocMayFail makes the use of a failed allocation a failure.
	AllocMayFail bool
	// AssumeNoOverflow ends a run, harmlessly, at a signed overflow.
	AssumeNoOverflow bool
	// Contract, if set, gives the contract of a function that has no body, or nil.
	Contract func(key string) *contract.Contract
}

// An End is the way in which a run ended.
type End uint8

// The ends.
const (
	Returned     End = iota
	Exited           // by exit, abort, a false assumption or a division by zero
	Failed           // at an access, whatever unknown functions did
	Inconclusive     // what comes next rests on something unknown
	OutOfBudget
)

// An Outcome is the result of one run.
type Outcome struct {
	End     End
	Failure *Failure // if it Failed
	// Result is the integer that the function returned, extended as its type says.
	Result int64
	Steps  int64
}

// A Script is a [Source] that gives values in order, and 0 when it has no more.
type Script struct {
	Arguments []int64 // by parameter
	Inputs    []int64 // the results of nondet_int, getchar and their kin
}

// A Source supplies all that a run takes from outside.
type Source interface{}

// A Machine runs one function, as often as wanted. It is not safe to share between goroutines.
type Machine struct{}

// New returns a machine that runs fn, with callees and globals from scope.
func New(scope ir.Scope, fn *ir.Function, options Options) *Machine { return &Machine{} }

// Run runs the function from its start, for at most that many steps.
func (m *Machine) Run(source Source, steps int64) *Outcome { return &Outcome{End: Inconclusive} }
