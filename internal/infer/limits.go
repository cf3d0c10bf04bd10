package infer

// Limits are the clauses of a precondition that only rule out overflow.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// ruleOut tries to make fits hold from here on: by a limit on the inputs, if
// only overflow can break it, and in a loop by leaving it to the invariant.
func (a *analysis) ruleOut(fits pb.Formula, overflow bool) bool {
	if a.path == nil || fits == pb.False || a.isData(fits) {
		return false
	}
	limited := overflow && !a.options.Entry && a.flowOf(a.fn).computes
	switch {
	case limited && a.space.AboutInputs(fits):
		guard := pb.And(a.guardOf(a.path, fits, 0)...)
		for _, f := range symbolic.Conjuncts(nil, fits) {
			a.adopt(&a.pre.limits, []pb.Formula{pb.Implies(guard, f)})
		}
	case a.loops.depth > 0:
		secure := a.tryLimit
		if !limited && !a.effort.wary {
			secure = nil
		}
		if !a.hopeFor(fits, secure) {
			return false
		}
	case !limited || !a.tryLimit(a.path, fits):
		return false
	}
	a.assume(fits)
	return true
}

// isData reports whether f rests on a value that nothing but its type is likely to bound.
func (a *analysis) isData(f pb.Formula) bool {
	return slices.ContainsFunc(f.Vars(), func(v pb.Var) bool {
		span := a.bounds(pb.Variable(v))
		return (!span.Finite() || symbolic.Vast(pb.Const(span.Hi.Sub(span.Lo)))) && !a.world.described[v] &&
			(a.space.IsObscure(pb.Ge(pb.Variable(v), zero)) && a.space.OperationOf(v).Op != symbolic.Choice || a.space.IsInput(v) && a.isContent(v))
	})
}

// tryLimit is tryRequire for the absence of overflow. Each clause has to be about vast numbers.
func (a *analysis) tryLimit(path *symbolic.Path, goal pb.Formula) bool {
	const mostAtoms = 64
	if a.options.Entry {
		return false
	}
	if sides := symbolic.Conjuncts(nil, goal); len(sides) == 2 {
		return a.tryLimit(path, sides[0]) && a.tryLimit(path, sides[1])
	}
	clauses, ok := a.abduce(path, goal, true)
	for _, clause := range clauses {
		ok = ok && slices.ContainsFunc(symbolic.Atoms(nil, clause, mostAtoms), func(f pb.Formula) bool {
			return f.Term().Constant().BitLen() > 12
		})
	}
	if ok = ok && !a.space.Follows(path, pb.Not(pb.And(clauses...))); ok {
		a.adopt(&a.pre.limits, clauses)
	}
	return ok
}

// limitOnProduct returns the weakest bound on a product of inputs that rules out a cube.
func (a *analysis) limitOnProduct(cube symbolic.Cube, keep func(pb.Var) bool) (pb.Formula, bool) {
	extremes := slices.DeleteFunc(a.space.Shadow(cube, keep, true), func(f pb.Formula) bool {
		return f.Op() != pb.OpGe || !a.isExtreme(f) || !a.hasProduct(f.Term())
	})
	if len(extremes) == 0 {
		return nil, false
	}
	return pb.Not(slices.MinFunc(extremes, func(f, g pb.Formula) int { return a.typical(f.Term()).Constant().Cmp(a.typical(g.Term()).Constant()) })), true
}

// tryModestInputs makes goal hold by limiting the widest inputs that it depends
// on, so that no sum of a few of them wraps. No real size comes near that limit.
func (a *analysis) tryModestInputs(path *symbolic.Path, goal pb.Formula) bool {
	const spareBits = 6
	most := pb.Pow2(a.fn.Target.PointerBits - spareBits)
	var limits []pb.Formula
	a.space.Depends(goal.Vars(), func(v pb.Var) bool {
		if in, ok := a.world.inputs[v]; ok && in.kind != contract.Address && !a.space.Span(v).NoHi && most.Less(a.space.Span(v).Hi) && a.isCondition(v) {
			limits = append(limits, pb.Le(pb.Variable(v), pb.Const(most)))
		}
		return false
	})
	if a.options.Entry || len(limits) == 0 || a.fn.Target.PointerBits < 64 || !a.space.Follows(path, pb.Implies(pb.And(limits...), goal)) || a.shutsOut(path, limits) {
		return false
	}
	a.adopt(&a.pre.limits, limits)
	return true
}

// isExtreme reports whether a literal holds only for vast inputs.
func (a *analysis) isExtreme(f pb.Formula) bool {
	return (f.Op() == pb.OpGe && f.Term().Constant().IsNeg() || f.Op() == pb.OpEq) && symbolic.Vast(pb.Const(f.Term().Constant()))
}
