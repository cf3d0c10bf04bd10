package infer

// Which inputs a contract's conditions may speak of, and what the branches of a path say about them.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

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

// isBitField reports whether f is about some bits of a word in memory: a tag or an opcode, which is data to callers.
func (a *analysis) isBitField(f pb.Formula) bool {
	return slices.ContainsFunc(f.Vars(), func(v pb.Var) bool {
		return a.space.OperationOf(v).Op == symbolic.Remainder &&
			a.space.Depends([]pb.Var{v}, func(w pb.Var) bool { return a.world.inputs[w].kind == contract.Cell })
	})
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

// isFunctionOfInputs reports whether the inputs determine vars.
func (a *analysis) isFunctionOfInputs(vars []pb.Var) bool {
	return !a.space.Depends(vars, func(v pb.Var) bool { return !a.space.IsInput(v) && a.space.OperationOf(v).Op == symbolic.Plain })
}

func (a *analysis) hasProduct(t pb.Term) bool {
	return a.space.Depends(symbolic.VarsOf(t), func(v pb.Var) bool { return a.space.OperationOf(v).Op == symbolic.Product })
}

func (a *analysis) isMeaningless(t pb.Term) bool { return symbolic.Vast(t) || a.hasLoneAddress(t) }

// hasLoneAddress reports whether t has addresses other than in differences.
func (a *analysis) hasLoneAddress(t pb.Term) bool {
	var sum pb.Int
	for _, m := range t.Monomials() {
		if o := a.space.OperationOf(m.Var); o.Op == symbolic.Quotient && a.hasLoneAddress(o.A) {
			return true
		} else if a.world.inputs[m.Var].kind == contract.Address {
			sum = sum.Add(m.Coef)
		}
	}
	return !sum.IsZero()
}

// typical returns the value of t when all inputs are moderately large.
func (a *analysis) typical(t pb.Term) pb.Term {
	r := a.space.Rewriter(0)
	a.space.Depends(symbolic.VarsOf(t), func(v pb.Var) bool {
		if a.space.OperationOf(v).Op == symbolic.Plain {
			r.Map(v, pb.Num(100))
		}
		return false
	})
	return r.Term(t)
}

// complexity is about how hard a term is to read.
func (a *analysis) complexity(t pb.Term) int {
	n := 0
	for _, v := range symbolic.VarsOf(t) {
		if n += 2; a.space.OperationOf(v).Op != symbolic.Plain {
			n += 3
		}
	}
	return n
}

func (a *analysis) hasLength(t pb.Term) bool {
	return a.space.Depends(symbolic.VarsOf(t), func(v pb.Var) bool { return a.world.inputs[v].kind == contract.Strlen })
}
