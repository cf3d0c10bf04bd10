package contract

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// This file turns what a hand-written "ensures" says of a pointer at return
// into a [Pointer]. Each claim (it is null, it equals p, it points to memory)
// gets a condition of its own, which the clause then constrains. The first
// claim that holds is the target, and with none the pointer is unknown. So two
// claims at once never contradict each other, and no more is promised than was written.

// An output is the result, or a pointer in memory at return.
type output struct {
	Pointer
	to *ir.Type
	// known is where it points unless it is null, if the contract settles that.
	known *address
	// described says that Targets are complete. Until then they are the claims.
	described bool
	fresh     *Target // the claim that it points to a block of its own
}

func (r *resolver) outputAt(at Pointer, to *ir.Type) *output {
	i := slices.IndexFunc(r.outputs, func(o *output) bool {
		return o.Result == at.Result && o.Base == at.Base && o.Offset.Equal(at.Offset)
	})
	if i < 0 {
		i, r.outputs = len(r.outputs), append(r.outputs, &output{Pointer: at})
	}
	r.outputs[i].to = to
	return r.outputs[i]
}

func (r *resolver) output(e *Expr) *output {
	out, ok := r.rvalue(e).(*output)
	if !ok {
		reject("%s is neither the result nor a pointer at return", e)
	}
	return out
}

// follow returns where an output points, for an expression that uses its memory.
func (r *resolver) follow(out *output) address {
	switch {
	case out.known != nil:
		return address{out.known.base, out.known.offset, out.to}
	case out.described:
		reject(`a pointer that is in "pointers" must be in "blocks" for its memory to be named`)
	case out.fresh == nil:
		out.fresh = &Target{When: r.choice(), Base: r.base(Base{Kind: FreshBase})}
	}
	r.supposed = append(r.supposed, out.fresh.When)
	return address{base: out.fresh.Base, to: out.to}
}

// equate settles an output if e says that it is another pointer, and reports whether it did.
func (r *resolver) equate(e *Expr) bool {
	if !e.is(Infix, "==") || e.Args[0].binding() < bindsPrefix {
		return false
	}
	// Only a name, or after(...) of something at entry, is tried: evaluating more could make claims.
	var out *output
	if left := e.Args[0]; left.Form == Leaf || left.is(Call, "after") {
		out, _ = r.rvalue(left).(*output)
	}
	if out == nil || out.known != nil || out.described {
		return false
	}
	r.usedReturn = false
	p, ok := r.rvalue(e.Args[1]).(address)
	if r.supposed = nil; !ok || r.usedReturn {
		return false
	}
	out.known, out.described = &p, true
	out.Targets = []Target{{When: presburger.True, Base: p.base, Offset: p.offset}}
	return true
}

// mayEqual returns the condition under which an output is null, or is the pointer v.
func (r *resolver) mayEqual(out *output, left, right *Expr, v value) presburger.Formula {
	if out.described || out.known != nil {
		reject(`%s is described already, so it cannot be compared`, left)
	}
	claim := Target{Base: NullBase}
	if !isNullConstant(v) {
		p := r.asAddress(right, v)
		claim.Base, claim.Offset = p.base, p.offset
	}
	for _, t := range out.Targets {
		if t.Base == claim.Base && t.Offset.Equal(claim.Offset) {
			return t.When
		}
	}
	claim.When = r.choice()
	out.Targets = append(out.Targets, claim)
	return claim.When
}

// settleOutputs makes the Pointers of the contract.
func (r *resolver) settleOutputs() {
	for _, out := range r.outputs {
		if out.fresh != nil {
			out.Targets = append(out.Targets, *out.fresh)
		}
		if !out.described {
			out.Targets = r.exclusive(out.Targets)
		}
		r.Pointers = append(r.Pointers, out.Pointer)
	}
}

// exclusive turns claims into targets of which exactly one holds.
func (r *resolver) exclusive(claims []Target) []Target {
	withoutClaims := presburger.And(r.Ensures...).MapAtoms(func(atom presburger.Formula) presburger.Formula {
		for _, c := range claims {
			if atom.Equal(c.When) || atom.Equal(presburger.Not(c.When)) {
				return presburger.Truth(!atom.Equal(c.When))
			}
		}
		return atom
	})
	if withoutClaims != presburger.False || len(claims) == 0 {
		claims = append(claims, Target{Base: UnknownBase})
	}
	claims[len(claims)-1].When = presburger.True
	noneBefore := presburger.True
	for i, c := range claims {
		claims[i].When = presburger.And(noneBefore, c.When)
		noneBefore = presburger.And(noneBefore, presburger.Not(c.When))
	}
	return claims
}
