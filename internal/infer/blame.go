package infer

// A need that only the caller can meet is a precondition. This file tells those
// from the failures that are the function's own fault.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// passToCaller tries to meet an obligation by a precondition. If it cannot, it says whether that is the function's own fault.
func (a *analysis) passToCaller(o obligation) (settled, blame bool) {
	if o.rough || o.kind == NullDereference && o.tested == nil && len(a.world.inputs) > 0 && a.space.IsObscure(o.goal) {
		return false, false
	}
	clauses, ok := a.abduce(o.path, o.goal, false)
	own := o.outermost().path
	if !ok && o.tested == nil && a.tryModestInputs(o.path, o.goal) {
		return true, false
	}
	if o.tested != nil {
		if !a.shutsOut(own, []pb.Formula{pb.Implies(pb.And(a.guardOf(o.path, pb.True, mostRangeGuards)...), symbolic.Weaken(o.goal, a.isCondition, mostRangeGuards))}) {
			return true, false
		}
		o.tested.optional = true
		return false, a.space.AboutInputs(pb.And(o.goal, pb.And(o.path.BranchesSince(a.space.Root())...))) && a.shutsOut(own, clauses)
	}
	if ok && !a.shutsOut(own, a.forRealBlocks(o, clauses)) {
		fair := slices.DeleteFunc(slices.Clone(clauses), func(clause pb.Formula) bool {
			return len(o.steps()) <= 1 && len(o.path.BranchesSince(own)) == 0 && a.boundsItself(o, clause)
		})
		a.adopt(&a.pre.requires, fair)
		return len(fair) == len(clauses), true
	}
	if len(a.world.inputs) == 0 || o.goal == pb.False || a.space.Follows(o.path, pb.Not(o.goal)) {
		return false, true
	}
	ok = ok && (o.kind != NullDereference || a.space.AboutInputs(o.goal))
	q := a.space.Ask()
	defer q.Close()
	q.Focus(o.path, nil, o.goal)
	outside := slices.ContainsFunc(a.journal.inputs, func(in inputCall) bool { return q.Has(symbolic.VarsOf(in.value)[0]) })
	return false, !q.IsObscure() && !a.space.Exhausted() && (ok && len(o.steps()) <= 1 || outside || !q.HasInput() && o.kind != NullDereference)
}

// forRealBlocks drops the escape that a clause about a lifetime has in there being no block at all.
func (a *analysis) forRealBlocks(o obligation, clauses []pb.Formula) []pb.Formula {
	if o.kind != UseAfterFree && o.kind != InvalidFree {
		return clauses
	}
	return []pb.Formula{pb.And(clauses...).SubstituteAll(func(v pb.Var) (pb.Term, bool) {
		in := a.world.inputs[v]
		return zero, in.kind == contract.IsNull && in.block.mayEnd
	})}
}

// shutsOut reports whether clauses can only be met by never running some statement, or never following path.
func (a *analysis) shutsOut(path *symbolic.Path, clauses []pb.Formula) bool {
	demanded := pb.And(clauses...)
	if demanded == pb.True {
		return false
	}
	if a.space.Refute(path, pb.Not(demanded)) != pb.Sat {
		return true
	}
	q := a.space.Ask()
	defer q.Close()
	q.Define(demanded.Vars())
	q.AssertGiven()
	for _, statement := range a.journal.statements {
		branches := statement.BranchesSince(a.space.Root())
		if a.space.Related(branches[len(branches)-1], demanded) &&
			q.Check(append(branches, demanded)...) != pb.Sat && q.Check(branches...) != pb.Unsat {
			return true
		}
	}
	return false
}

// boundsItself reports whether the function's own tests keep an index near a
// block of known size, and so mean to keep it inside, where a clause says that they fail to.
func (a *analysis) boundsItself(o obligation, clause pb.Formula) bool {
	if !o.size.IsConst() || o.size.Constant().IsZero() || a.fn.Static && !a.fn.AddressTaken {
		return false
	}
	side := pb.Gt(o.index, o.size)
	if a.space.Follows(o.path, pb.Or(o.goal, clause, pb.Not(side))) {
		side = pb.Not(side)
	}
	const margin = 1 << 16
	far := pb.Or(pb.Gt(o.index, o.size.Plus(margin)), pb.Lt(o.index, pb.Num(-margin)))
	extreme, ok := a.extremes(o, clause)
	if !ok {
		return false
	}
	// Only the function's own tests count, not what earlier accesses have required.
	q := a.space.Ask()
	defer q.Close()
	if q.Check(append(o.path.BranchesSince(a.space.Root()), pb.Not(o.goal), side, pb.Or(extreme, far))...) == pb.Unsat {
		return true
	}
	// In a loop it is the accesses of earlier iterations that keep the index near.
	return !o.inLoop && a.space.Follows(o.path, pb.Or(o.goal, pb.Not(side), pb.Not(far))) && a.space.Refute(o.path, pb.Or(o.goal, pb.Not(a.vastInputs(o, clause)))) == pb.Sat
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
