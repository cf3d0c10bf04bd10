package infer

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// An Env is all that an analysis sees outside the functions that it is given.
// A result depends on nothing but those functions, the options and the answers
// of the Env, so whoever records the questions knows when it is out of date.
type Env interface {
	// Scope gives bodies and globals.
	ir.Scope
	// Signature returns how the function with that key is declared, or nil,
	// and whether the program defines it.
	Signature(key string) (sig *ir.Signature, defined bool)
	// Summary returns the summary of a function that is analysed already or
	// whose contract the user gave, and otherwise nil.
	Summary(key string) *Summary
	// Refutes reports whether some run of fn is known to fail at one of the
	// doubts of result. A harder attempt at a proof would then be wasted.
	Refutes(fn *ir.Function, result *Result) bool
}

// Options are the user's choices that bear on results.
type Options struct {
	// Entry says that the function starts the program, and may require nothing.
	Entry            bool
	AllocMayFail     bool
	AssumeNoOverflow bool
}

// A Summary is what callers use of an analysed function.
type Summary struct {
	Contract *contract.Contract
	// Proved says that the contract suffices for every access, in callees too.
	Proved bool
	// Cost is the number of instructions that analysing the body afresh visits.
	Cost int
	// Assumptions name the functions without body, model or contract that it relies on.
	Assumptions []string
}

// A Result is the outcome for one function. It is safe if it has no doubts.
type Result struct {
	Summary
	Accesses, ProvedAccesses int
	// Doubts has at most one entry for each site and kind, in the order of the sites.
	Doubts []Doubt
}

// A Kind is what a doubt is about.
type Kind = ir.Fault

// The kinds. Unsupported is for code that is not understood, and never a bug.
const (
	OutOfBoundsRead    = ir.OutOfBoundsRead
	OutOfBoundsWrite   = ir.OutOfBoundsWrite
	UnterminatedString = ir.UnterminatedString
	Overlap            = ir.Overlap
	UseAfterFree       = ir.UseAfterFree
	InvalidFree        = ir.InvalidFree
	NullDereference    = ir.NullDereference
	Unsupported        = Kind("unsupported")
)

// A Reason is the class of cause for which something could not be proved.
type Reason string

// The reasons.
const (
	MayFail        Reason = "may-fail"        // the facts at hand allow a failure
	UnknownPointer Reason = "unknown-pointer" // the block behind a pointer is not known
	NoContract     Reason = "no-contract"     // the need cannot be put in terms of the inputs
	CalleeUnproved Reason = "callee-unproved" // the call meets the contract of a function that is not proved
	NotModelled    Reason = "not-modelled"
	OutOfBudget    Reason = "out-of-budget"
)

// A Doubt is something that could not be proved.
type Doubt struct {
	// Site indexes the function's own Sites, or is -1 for the function as a whole.
	Site    int
	Kind    Kind
	Reason  Reason
	Message string
	// Trace leads from the site through the calls to the access, if that is in a callee.
	Trace []Step
	// Blame says that a run which meets the contract and fails at this site is
	// the function's own fault, and so a bug. It is set on every doubt of an entry.
	Blame bool
	// Inevitable says that the blame rests on the caller's having no way round the
	// failure, for all outside input, but to keep some statement from running. The
	// analysis only has reason to think so, and clean runs can show otherwise. ShutOut
	// has the Index of each block that it suspects, besides those of the failing run itself.
	Inevitable bool
	ShutOut    []int
	// BlockSize, unless it is 0, is the size of the one block in which such a failure counts.
	BlockSize int64
	// Hints are inputs that may make it fail.
	Hints []Hint
}

// A Step is a site inside a callee.
type Step struct {
	Function string // its key
	Site     int
}

// A Hint is the part of a countermodel that a run can be started from. Loops
// are summarised in the model, so the run need not follow it.
type Hint struct {
	// Bases and Vars describe the state at entry as a contract does, with
	// constant offsets. Values[i] is the value of Vars[i], which is a Param,
	// Cell, Strlen or IsNull.
	Bases  []contract.Base
	Vars   []contract.Var
	Values []presburger.Int
	// Inputs are the results of the Input instructions on the model's path, in order.
	Inputs []InputHint
}

// An InputHint is the result of one input call, whose site is given: in a loop
// it stands for every iteration.
type InputHint struct {
	Call  Step
	Value presburger.Int
}

// GiveUp returns the result for a function of which nothing is known.
func GiveUp(fn *ir.Function, reason Reason, message string) *Result {
	result := &Result{Summary: Summary{Contract: &contract.Contract{Clobbers: true, Keeps: true}, Cost: hugeCost}}
	for _, site := range fn.Sites {
		if site.Counted {
			result.Accesses++
		}
	}
	result.Doubts = []Doubt{{Site: -1, Kind: Unsupported, Reason: reason, Message: message}}
	return result
}
