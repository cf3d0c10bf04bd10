package asl

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// TwoVariableForm reports whether h is in the two-variable form of Definition
// 3.5, in which the paper states its lower bounds.
//
// The definition is read as the paper's own constructions need it: a number may
// stand where it has a variable, so x <= 3 and array(a, 1, 5) are in the form.
func (h Heap) TwoVariableForm() bool {
	return !slices.ContainsFunc(h.scoped.Pure, func(f symheap.Fact) bool { return !isDifference(f) }) &&
		!slices.ContainsFunc(h.scoped.Atoms, func(a symheap.Atom) bool { return !isTwoVariableAtom(a) })
}

// isDifference reports whether f bounds one variable, or the difference of two.
func isDifference(f symheap.Fact) bool {
	if f.Relation == symheap.Unequal {
		return false
	}
	switch m := f.Left.Sub(f.Right).Monomials(); len(m) {
	case 0:
		return true
	case 1:
		return m[0].Coef.IsUnit()
	case 2:
		return m[0].Coef.IsUnit() && m[0].Coef.Add(m[1].Coef).IsZero()
	}
	return false
}

// isTwoVariableAtom accepts k |-> v, array(a, 0, j), array(a, 1, j) and array(k, j, j).
func isTwoVariableAtom(a symheap.Atom) bool {
	if a.IsPointer() {
		return a.From.IsConst() && isOperand(a.From) && isOperand(*a.Value)
	}
	for _, base := range []pb.Term{a.From, a.From.Plus(-1)} {
		if isOperand(base) && isOperand(a.Last().Sub(base)) {
			return true
		}
	}
	return a.From.Equal(a.Last()) && !a.From.Constant().IsNeg() && isOperand(a.From.WithConstant(pb.Int{}))
}

// isOperand reports whether t is a variable or a natural number.
func isOperand(t pb.Term) bool {
	_, variable := symheap.AsVariable(t)
	return variable || t.IsConst() && !t.Constant().IsNeg()
}
