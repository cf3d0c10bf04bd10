package infer

// Abduction of the pure part of a precondition: the weakest condition on the
// inputs, as far as projection finds it, under which a goal holds.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A precondition is the clauses that have been abduced.
type precondition struct{ requires, limits []pb.Formula }

// isContent reports whether v rests on what an array holds. Such a cell makes a poor condition.
func (a *analysis) isContent(v pb.Var) bool {
	return a.space.Depends([]pb.Var{v}, func(v pb.Var) bool {
		in, ok := a.world.inputs[v]
		return ok && in.kind == contract.Cell &&
			(!in.offset.IsConst() || in.block.indexed && in.block.record == "" && !in.offset.Constant().IsNeg())
	})
}

// isCondition reports whether a contract's conditions may mention v.
func (a *analysis) isCondition(v pb.Var) bool {
	if !a.space.IsInput(v) {
		return false
	}
	if in, ok := a.world.inputs[v]; ok && in.kind != contract.Cell {
		return true
	}
	return !a.isContent(v)
}

// keeper returns the variables that a projection keeps: the conditions, and the
// inputs among named. That a pointer is not null is noise unless the code tests it.
func (a *analysis) keeper(named []pb.Var) func(pb.Var) bool {
	return func(v pb.Var) bool {
		if in := a.world.inputs[v]; in.kind == contract.IsNull {
			return in.block.nullTest
		}
		return a.isCondition(v) && !a.world.incidental[v] || a.space.IsInput(v) && slices.Contains(named, v)
	}
}

func (a *analysis) isNullTest(f pb.Formula) bool {
	return !slices.ContainsFunc(f.Vars(), func(v pb.Var) bool { return a.world.inputs[v].kind != contract.IsNull })
}

// guardOf returns conditions on the inputs that hold on a path. Of many, it
// keeps the tests for null, those that bear on subject, and the latest.
func (a *analysis) guardOf(path *symbolic.Path, subject pb.Formula, most int) []pb.Formula {
	const mostRelated = 8
	all := a.space.Guard(path, a.isCondition)
	if len(all) <= most {
		return all
	}
	var guard []pb.Formula
	related := 0
	for _, f := range slices.Backward(all) {
		switch {
		case a.isNullTest(f):
		case related < mostRelated && a.space.Related(f, subject):
			related++
		case most > 0:
			most--
		default:
			continue
		}
		guard = append(guard, f)
	}
	slices.Reverse(guard)
	return guard
}

// abduce returns clauses over the inputs under which goal holds on path.
func (a *analysis) abduce(path *symbolic.Path, goal pb.Formula, vast bool) (clauses []pb.Formula, ok bool) {
	const mostClauses, mostGuards, mostGuessed = 4, 4, 2
	guard := a.guardOf(path, goal, mostGuards)
	if a.space.AboutInputs(goal) {
		for _, clause := range symbolic.Clauses(goal) {
			if !a.space.Follows(path, clause) {
				if conclusion := symbolic.Conjuncts(nil, pb.Not(clause)); len(conclusion) > 0 && a.isBitField(conclusion[len(conclusion)-1]) {
					return nil, false
				}
				clauses = append(clauses, symbolic.Either(pb.Not(pb.And(guard...)), clause))
			}
		}
		return clauses, true
	}
	if a.isData(goal) {
		return nil, false
	}
	q := a.space.Ask()
	defer q.Close()
	failure := q.Focus(path, nil, pb.Not(goal))
	q.AssertRelated(path)
	keep := a.keeper(goal.Vars())
	for range mostClauses + 1 {
		if result := q.Check(clauses...); result != pb.Sat {
			return clauses, result == pb.Unsat
		}
		literals := failure.Cube(q.Model(), keep)
		if vast && q.HasProduct() && len(clauses) == 0 {
			if limit, ok := a.limitOnProduct(q.Common(failure), keep); ok {
				clauses = append(clauses, limit)
				continue
			}
		}
		extreme := vast || slices.ContainsFunc(literals, func(f pb.Formula) bool { return f.Op() == pb.OpGe && a.isExtreme(f) })
		cube := a.space.Shadow(literals, keep, extreme)
		if slices.ContainsFunc(cube, a.isExtreme) {
			cube = slices.DeleteFunc(cube, func(f pb.Formula) bool {
				return !a.isExtreme(f) && f.Op() == pb.OpGe && (!vast || symbolic.Vast(f.Term()))
			})
		} else {
			cube = slices.DeleteFunc(cube, func(f pb.Formula) bool { return f.Op() == pb.OpGe && symbolic.Vast(f.Term()) })
		}
		// A long clause that rests on what is not known is more likely to hide a weak proof than to say what the code needs.
		// So is one that only keeps the run away.
		avoids := !slices.ContainsFunc(cube, func(f pb.Formula) bool { return !impliedByOneOf(literals, f) })
		if len(cube) == 0 || (len(cube) > mostGuessed || avoids) && !slices.ContainsFunc(cube, a.isExtreme) && a.space.IsObscure(pb.And(literals...)) {
			break
		}
		if !vast && len(cube) <= mostGuards {
			cube = a.widen(cube, path, goal)
		}
		clauses = append(clauses, pb.Not(pb.And(a.essential(slices.Concat(guard, cube))...)))
	}
	return nil, false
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

// widen drops from a cube of inputs the literals without which the goal still certainly fails.
func (a *analysis) widen(cube symbolic.Cube, path *symbolic.Path, goal pb.Formula) symbolic.Cube {
	for i := len(cube) - 1; i >= 0 && len(cube) > 1; i-- {
		if rest := slices.Delete(slices.Clone(cube), i, i+1); a.space.Follows(path, pb.Not(pb.And(append(rest, goal)...))) {
			cube = rest
		}
	}
	return cube
}

// isBitField reports whether f is about some bits of a word in memory: a tag or an opcode, which is data to callers.
func (a *analysis) isBitField(f pb.Formula) bool {
	return slices.ContainsFunc(f.Vars(), func(v pb.Var) bool {
		return a.space.OperationOf(v).Op == symbolic.Remainder &&
			a.space.Depends([]pb.Var{v}, func(w pb.Var) bool { return a.world.inputs[w].kind == contract.Cell })
	})
}

// isExtreme reports whether a literal holds only for vast inputs.
func (a *analysis) isExtreme(f pb.Formula) bool {
	return (f.Op() == pb.OpGe && f.Term().Constant().IsNeg() || f.Op() == pb.OpEq) && symbolic.Vast(pb.Const(f.Term().Constant()))
}

// essential drops from a conjunction what follows from the rest and the precondition.
func (a *analysis) essential(conjuncts []pb.Formula, premises ...pb.Formula) []pb.Formula {
	conjuncts = symbolic.Tightest(conjuncts)
	for i := len(conjuncts) - 1; i >= 0; i-- {
		f, rest := conjuncts[i], slices.Delete(slices.Clone(conjuncts), i, i+1)
		others := slices.DeleteFunc(slices.Concat(rest, premises), func(g pb.Formula) bool { return !a.space.Related(f, g) })
		if !a.isNullTest(f) && !a.space.Possible(append(others, pb.Not(f))...) {
			conjuncts = rest
		}
	}
	return conjuncts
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

func (a *analysis) adopt(list *[]pb.Formula, clauses []pb.Formula) {
	for _, f := range clauses {
		list := list
		if a.isExtreme(pb.Not(f)) || slices.ContainsFunc(symbolic.Conjuncts(nil, pb.Not(f)), a.isExtreme) {
			list = &a.pre.limits
		}
		if !slices.ContainsFunc(*list, func(g pb.Formula) bool { return symbolic.Subsumes(g, f) }) {
			*list = append(*list, f)
			a.space.Give(f)
		}
	}
}

// tryRequire makes goal hold on path by a precondition, if there is a reasonable one.
func (a *analysis) tryRequire(path *symbolic.Path, goal pb.Formula) bool {
	if a.options.Entry {
		return false
	}
	clauses, ok := a.abduce(path, goal, false)
	if ok = ok && !a.shutsOut(path, clauses); ok {
		a.adopt(&a.pre.requires, clauses)
	}
	return ok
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
	a.debug("limit %v: %v %v", goal, clauses, ok) //DEBUG
	for _, clause := range clauses {
		ok = ok && slices.ContainsFunc(symbolic.Atoms(nil, clause, mostAtoms), func(f pb.Formula) bool {
			return f.Term().Constant().BitLen() > 14
		})
	}
	if ok = ok && !a.space.Follows(path, pb.Not(pb.And(clauses...))); ok {
		a.adopt(&a.pre.limits, clauses)
	}
	return ok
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
		if !a.hopeFor(fits, limited || a.effort.wary) {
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

// boundsItself reports whether the function limits an index to near a block of
// known size, and so means to keep it inside: the inputs that the clauses rule
// out are then not the ones at the far ends of their types.
func (a *analysis) boundsItself(o obligation, clause pb.Formula) bool {
	if !o.size.IsConst() || o.size.Constant().IsZero() || a.fn.Static && !a.fn.AddressTaken {
		return false
	}
	var extremes []pb.Formula
	steers := func(v pb.Var) bool {
		return a.space.Depends(symbolic.VarsOf(o.index), func(w pb.Var) bool { return w == v })
	}
	vars := slices.DeleteFunc(slices.Clone(clause.Vars()), func(v pb.Var) bool { return !steers(v) })
	if len(vars) == 0 {
		vars = clause.Vars()
	}
	for _, v := range vars {
		switch span := a.space.Span(v); {
		case a.space.OperationOf(v).Op == symbolic.Remainder:
			if n := span.Hi.Add(pb.N(1)); n.Equal(pb.Pow2(n.BitLen() - 1)) {
				return false // a mask more often takes a field out of a word than keeps an index in bounds
			}
		case span.Finite():
			quarter := span.Hi.Sub(span.Lo).Div(pb.N(4))
			extremes = append(extremes, pb.Ge(pb.Variable(v), pb.Const(span.Hi.Sub(quarter))))
			if span.Lo.IsNeg() {
				extremes = append(extremes, pb.Le(pb.Variable(v), pb.Const(span.Lo.Add(quarter))))
			} else if !a.space.Possible(pb.Not(clause), pb.Ge(o.index, pb.Num(1))) {
				return false // below the block, for a small unsigned input
			}
		}
	}
	far := pb.Or(pb.Gt(o.index, o.size.Plus(1<<16)), pb.Lt(o.index, pb.Num(-1<<16)))
	side := pb.Gt(o.index, o.size)
	if a.space.Follows(o.path, pb.Or(o.goal, clause, pb.Not(side))) {
		side = pb.Not(side)
	}
	// Only the function's own tests count, not what earlier accesses have required.
	q := a.space.Ask()
	defer q.Close()
	return q.Check(append(o.path.BranchesSince(a.space.Root()), pb.Not(o.goal), side, pb.Or(append(extremes, far)...))...) == pb.Unsat
}
