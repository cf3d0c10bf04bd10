package presburger

import (
	"context"

	"github.com/antiframe/antiframe/internal/presburger/work"
)

// Result is a solver's answer.
type Result uint8

// The answers. After Unknown, [Solver.Err] gives the reason.
const (
	Unknown Result = iota
	Sat
	Unsat
)

// String returns the answer as SMT-LIB spells it.
func (r Result) String() string { return [...]string{"unknown", "sat", "unsat"}[r] }

// ErrLimit is the reason for Unknown when a check used up its steps.
var ErrLimit = work.ErrLimit

// Solver decides a growing conjunction of formulas. It is not safe to share
// between goroutines. The same calls in the same order get the same answers.
type Solver interface {
	// Assert adds f to the conjunction.
	Assert(f Formula)
	// Push opens a scope.
	Push()
	// Pop takes back everything asserted since the matching Push.
	Pop()
	// Check decides the conjunction together with the assumptions, which are
	// then forgotten. It answers Unknown soon after ctx ends.
	Check(ctx context.Context, assumptions ...Formula) Result
	// Model returns a model, straight after Check answered Sat. The caller owns it.
	Model() Model
	// Core returns, straight after Check answered Unsat, the ascending indices
	// of assumptions that suffice for that answer. It need not be minimal.
	Core() []int
	// Limit sets the number of steps that each Check may take; 0 is no limit.
	Limit(steps int64)
	// Steps returns the work done since the solver was made, roughly in
	// proportion to processor time. Reset does not clear it.
	Steps() int64
	// Reset takes back all assertions and scopes. It keeps the limit, and
	// memory for the next problem.
	Reset()
	// Err returns why the last Check answered Unknown, and otherwise nil.
	Err() error
	// Close releases the solver, which must not be used again.
	Close() error
}
