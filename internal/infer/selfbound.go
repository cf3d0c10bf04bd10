package infer

// Whether a function means to keep an index inside its block is judged by what
// its own tests do to the index when the inputs go to extremes.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// boundsItself reports whether the function's own tests keep an index near a
// block of known size, and so mean to keep it inside, where a clause says that they fail to.
func (a *analysis) boundsItself(o obligation, clause pb.Formula) bool {
	if !o.size.IsConst() || o.size.Constant().IsZero() || a.fn.Static && !a.fn.AddressTaken {
		return false
	}
	if a.effort.unroll > 0 { // every index is near in a loop that is short, and the earlier attempts have judged the tests
		return false
	}
	side := pb.Gt(o.index, o.size)
	if a.space.Follows(o.path, pb.Or(o.goal, clause, pb.Not(side))) {
		side = pb.Not(side)
	}
	const margin = 1 << 16
	far := pb.Or(pb.Gt(o.index, o.size.Plus(margin)), pb.Lt(o.index, pb.Num(-margin)))
	// Only the function's own tests count, not what earlier accesses have required.
	q := a.space.Ask()
	defer q.Close()
	failure := append(o.path.BranchesSince(a.space.Root()), pb.Not(o.goal), side)
	if o.inLoop && a.isCountedOff(o.goal) && a.space.Possible(side, far) && q.Check(append(failure, far)...) == pb.Unsat {
		return true
	}
	extreme, ok := a.extremes(o, clause)
	if !ok {
		return false
	}
	if q.Check(append(failure, pb.Or(extreme, far))...) == pb.Unsat {
		return true
	}
	// In a loop it is the accesses of earlier iterations that keep the index near,
	// and for outside input or an inexact operation it is its own range.
	isInexact := func(v pb.Var) bool { _, ok := a.world.approximated[v]; return ok }
	if o.inLoop || a.paceOf(symbolic.VarsOf(o.index)) != nil || a.space.Depends(symbolic.VarsOf(o.index), isInexact) {
		return false
	}
	sources := a.space.Ask()
	defer sources.Close()
	if sources.Focus(o.path, nil, o.goal); a.hasOutsideInput(sources) {
		return false
	}
	return a.space.Follows(o.path, pb.Or(o.goal, pb.Not(side), pb.Not(far))) && a.space.Refute(o.path, pb.Or(o.goal, pb.Not(a.vastInputs(o, clause)))) == pb.Sat
}

// extremes says that one of the inputs behind an index is near an end of its type.
// It reports false for inputs of which that says nothing.
func (a *analysis) extremes(o obligation, clause pb.Formula) (pb.Formula, bool) {
	vars := slices.DeleteFunc(slices.Clone(clause.Vars()), func(v pb.Var) bool { return !a.steers(v, o) })
	if len(vars) == 0 {
		vars = clause.Vars()
	}
	var extremes []pb.Formula
	for _, v := range vars {
		switch span := a.space.Span(v); {
		case a.space.OperationOf(v).Op == symbolic.Remainder:
			if n := span.Hi.Add(pb.N(1)); n.Equal(pb.Pow2(n.BitLen() - 1)) {
				return nil, false // a mask more often takes a field out of a word than keeps an index in bounds
			}
		case span.Finite() && a.world.inputs[v].kind != contract.Address:
			quarter := span.Hi.Sub(span.Lo).Div(pb.N(4))
			extremes = append(extremes, pb.Ge(pb.Variable(v), pb.Const(span.Hi.Sub(quarter))))
			if span.Lo.IsNeg() {
				extremes = append(extremes, pb.Le(pb.Variable(v), pb.Const(span.Lo.Add(quarter))))
			} else if !a.space.Possible(pb.Not(clause), pb.Ge(o.index, pb.Num(1))) {
				return nil, false // below the block, for a small unsigned input
			}
		}
	}
	return pb.Or(extremes...), true
}

func (a *analysis) steers(v pb.Var, o obligation) bool {
	return a.space.Depends(symbolic.VarsOf(o.index), func(w pb.Var) bool { return w == v })
}

// vastInputs says that a length which a clause bounds, and which no branch has tested, is vast.
// If that is possible while the index stays near its block, the function clamps the index.
func (a *analysis) vastInputs(o obligation, clause pb.Formula) pb.Formula {
	const mostAtoms, vast = 8, 1 << 24
	tested := pb.And(a.space.Guard(o.path, a.isCondition)...).Vars()
	var cases []pb.Formula
	for _, atom := range symbolic.Atoms(nil, clause, mostAtoms) {
		if atom.Op() == pb.OpNot {
			atom = atom.Args()[0]
		}
		if atom.Op() != pb.OpGe && atom.Op() != pb.OpEq || slices.ContainsFunc(atom.Vars(), func(v pb.Var) bool { return slices.Contains(tested, v) || a.steers(v, o) }) {
			continue
		}
		if cases = append(cases, pb.Le(atom.Term(), pb.Num(-vast))); atom.Op() == pb.OpEq {
			cases = append(cases, pb.Ge(atom.Term(), pb.Num(vast)))
		}
	}
	return pb.Or(cases...)
}
