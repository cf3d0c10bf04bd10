package contract

import (
	"slices"

	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// FromAttributes returns the contract of a function that has no body: what its
// attributes and its [static n] parameters say. Unless it is pure, it may
// change and keep all that it can reach.
func FromAttributes(sig *ir.Signature, target *ir.Target) *Contract {
	a := &attributes{sig: sig}
	a.Clobbers, a.Keeps = !sig.Attrs.Pure, !sig.Attrs.Pure
	for i, p := range sig.Params {
		if p.Type.Kind != ir.Pointer {
			continue
		}
		if p.AtLeast > 0 || slices.Contains(sig.Attrs.NonNull, i) {
			a.Requires = append(a.Requires, presburger.Not(a.isNull(a.pointer(i))))
		}
		if p.AtLeast > 0 {
			a.need(i, presburger.Num(p.AtLeast), presburger.True, !pointee(p.Type).Const)
		}
	}
	for _, access := range sig.Attrs.Access {
		a.access(access)
	}
	if sig.Attrs.NoReturn {
		a.Ensures = append(a.Ensures, presburger.False)
	} else if len(sig.Attrs.AllocSize) > 0 && sig.Result.Kind == ir.Pointer {
		a.allocation(presburger.Const(presburger.Pow2(target.PointerBits - 1)))
	}
	return &a.Contract
}

type attributes struct {
	tables
	sig *ir.Signature
}

// has reports whether an attribute's parameter exists and is of that kind.
func (a *attributes) has(param int, kind ir.Kind) bool {
	return param >= 0 && param < len(a.sig.Params) && a.sig.Params[param].Type.Kind == kind
}

func (a *attributes) pointer(param int) BaseID { return a.base(Base{Kind: ParamBase, Param: param}) }

// need asks for count elements behind a parameter. Behind void * they are bytes.
func (a *attributes) need(param int, count presburger.Term, when presburger.Formula, written bool) {
	size := max(stride(pointee(a.sig.Params[param].Type)), 1)
	r := Range{Base: a.pointer(param), To: count.Scale(presburger.N(size)), When: when}
	if written && !a.sig.Attrs.Pure {
		r.Access = Write
	}
	a.Ranges = append(a.Ranges, r)
}

func (a *attributes) access(attr ir.AccessAttribute) {
	switch {
	case !a.has(attr.Pointer, ir.Pointer):
	case attr.Count < 0 && (attr.Read || attr.Write):
		// Without a count, the attribute allows a null pointer.
		a.need(attr.Pointer, presburger.Num(1), presburger.Not(a.isNull(a.pointer(attr.Pointer))), attr.Write)
	case a.has(attr.Count, ir.Int):
		a.need(attr.Pointer, a.term(Var{Kind: Param, Param: attr.Count}), presburger.True, attr.Write)
	}
}

// allocation says that the result is null or a fresh block of the promised
// size, which is less than tooLarge.
func (a *attributes) allocation(tooLarge presburger.Term) {
	size := presburger.Num(1)
	for _, param := range a.sig.Attrs.AllocSize {
		if !a.has(param, ir.Int) {
			return
		}
		size = a.product(size, a.term(Var{Kind: Param, Param: param}))
	}
	block, succeeds := a.base(Base{Kind: FreshBase}), a.choice()
	a.Ensures = append(a.Ensures, presburger.Implies(succeeds, presburger.And(
		presburger.Eq(a.term(Var{Kind: Size, Base: block}), size),
		presburger.Ge(size, presburger.Term{}), presburger.Lt(size, tooLarge))))
	a.Pointers = []Pointer{{Result: true, Targets: []Target{
		{When: succeeds, Base: block}, {When: presburger.Not(succeeds), Base: FailedBase},
	}}}
}
