// Package inferred carries a function's contract, as formulas, from the
// analyzer to the output formats that need more than its text.
//
// The analyzer's types are public and these are not, so a public type embeds a
// [Holder], which exports nothing, and only [Of] can open it.
package inferred

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
)

// A Function is a contract and all that is needed to name its parts.
type Function struct {
	Contract *contract.Contract
	Function *ir.Function
	Scope    ir.Scope
}

// A Holder hides a Function in the struct that embeds it.
type Holder struct{ function *Function }

// Hold returns a Holder of f.
func Hold(f *Function) Holder { return Holder{f} }

func (h Holder) held() *Function { return h.function }

// Of returns what an analyzer.Function holds. It is nil for one that the
// analyzer did not make.
func Of(holder interface{ held() *Function }) *Function { return holder.held() }
