// Package contract holds what a function needs from its callers and what it
// gives back, and reads and writes that as text and JSON.
//
// A contract is plain data: formulas of linear arithmetic over two tables. A
// [Base] is a pointer that ranges are measured from. A [Var] is a number, such
// as a parameter, a field or the length of a string. Both are described by
// structure (parameter 0, then the pointer at byte 8); names such as b->data
// come from the declared types when a contract is printed or parsed.
//
// [Names] turns structure into an [Expr]: phrase writes the arithmetic, place
// names one object, and extent a run of them. A [Document] is those expressions
// with the declarations that they need. [Entry.Open] goes back: syntax parses,
// and resolve evaluates as C would. [Append] and [Decode] are for the cache.
package contract

import (
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A Contract is immutable once it is made.
type Contract struct {
	// Bases and Vars refer to each other without cycles. presburger.Var(i) is Vars[i].
	Bases []Base
	Vars  []Var

	// The precondition, over the values at entry.
	Requires []presburger.Formula
	Limits   []presburger.Formula // rule out overflow
	Ranges   []Range
	// Separate are pairs that must not overlap. A side whose Access is Free
	// stands for its whole block.
	Separate [][2]Range

	// The postcondition. Bytes in a Write range that Ensures and Pointers do
	// not describe are arbitrary. A function that never returns ensures False.
	Ensures  []presburger.Formula
	Pointers []Pointer

	// Calls are the caller's function pointers that the function may call.
	Calls []BaseID
	// Overruns are the bases in whose blocks a function that is not proved may write anywhere.
	Overruns []BaseID
	// Clobbers says that it may also change any memory that is shared: globals,
	// and all that can be reached from them or from its arguments.
	Clobbers bool
	// Handed, unless it is nil, says that only Calls do that clobbering, and lists
	// the bases that they may be handed. They are taken to change nothing else of the caller's.
	Handed []BaseID
	// Keeps says that it may store its callers' pointers where Pointers does not say.
	Keeps bool
}

// A BaseID is an index into Contract.Bases.
type BaseID int

// Bases that are not in the table, for a [Target].
const (
	NullBase    BaseID = -1 // the null pointer
	FailedBase  BaseID = -2 // the null pointer that a failed allocation gave
	UnknownBase BaseID = -3 // a pointer that nothing is known about
)

// A BaseKind says where a base pointer comes from.
type BaseKind uint8

// The kinds of base.
const (
	ParamBase    BaseKind = iota // the parameter with index Param
	GlobalBase                   // the address of the global Key
	CellBase                     // the pointer that lay at byte Offset from Parent at entry
	FreshBase                    // the start of a heap block that the function allocated
	FunctionBase                 // the address of the function Key
)

// A Base is a pointer.
type Base struct {
	Kind   BaseKind
	Param  int
	Key    string
	Parent BaseID
	Offset presburger.Term
}

// A VarKind says what a variable stands for.
type VarKind uint8

// The kinds of variable. Those up to Address are values at entry; Product to
// Max are functions of other variables; the rest occur only in postconditions.
const (
	Param   VarKind = iota // the integer parameter with index Param
	Cell                   // the integer of Type at byte Offset from Base
	Strlen                 // the elements of Type before the first zero, from byte Offset of Base
	IsNull                 // the proposition that Base is null
	Address                // the address in Base, in bytes; only differences of addresses have a meaning

	Product  // A * B
	Quotient // A / B, rounded down
	Min      // min(A, B)
	Max      // max(A, B)

	Result      // the integer result
	After       // as Cell, at return
	StrlenAfter // as Strlen, at return
	Size        // the bytes from Base to the end of its block
	Some        // a number that exists, of which only Ensures says more
)

// A Var is an integer or a proposition.
type Var struct {
	Kind   VarKind
	Param  int
	Base   BaseID
	Offset presburger.Term
	Type   ir.Scalar
	A, B   presburger.Term
}

// IsDivisionByConstant reports whether v is a quotient by a positive number, and so is linear.
func (v Var) IsDivisionByConstant() bool {
	return v.Kind == Quotient && v.B.IsConst() && v.B.Constant().Sign() > 0
}

// An Access is a way of using memory.
type Access uint8

// The accesses.
const (
	Read Access = iota
	Write
	// Free needs a pointer that is null or the start of a live heap block, at
	// byte From. To is From + 1.
	Free
)

// A Range is the bytes from From up to but not including To, counted from
// Base. It is needed only when When holds, and is empty when To <= From.
type Range struct {
	Base     BaseID
	From, To presburger.Term
	When     presburger.Formula // never nil
	Access   Access
	// Loose says that it may be more than a run uses, as when offsets rest on what memory holds,
	// so that a call which breaks it need not fail.
	Loose bool
	// Fatal says of a Write that no run which returns makes it, as on the way to longjmp or exit.
	Fatal bool
	// Ends, for Free, says when the block has ended at return. It implies When,
	// and may use the variables of the postcondition. Nil stands for When.
	Ends presburger.Formula
}

// A Pointer says where the result, or a pointer in memory, points at return.
type Pointer struct {
	Result bool // or else the cell at byte Offset from Base
	Base   BaseID
	Offset presburger.Term
	// Targets are the cases. At return the When of exactly one of them holds.
	Targets []Target
}

// A Target is one case of a [Pointer]: Offset bytes from Base.
type Target struct {
	When   presburger.Formula
	Base   BaseID
	Offset presburger.Term
}
