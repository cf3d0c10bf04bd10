package infer

// The postcondition of a recursive function is found as an invariant is: guess
// clauses, assume them of the recursive calls, and keep those that the return bears out.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// guessPostcondition returns the clauses of the base cases that are about the
// result and the cells written, and comparisons of the result with the arguments.
func guessPostcondition(fn *ir.Function, base *contract.Contract) *contract.Contract {
	gives := &contract.Contract{Bases: slices.Clone(base.Bases), Vars: slices.Clone(base.Vars)}
	for _, f := range base.Ensures {
		if f == pb.False || base.Mentions(f, func(v contract.Var) bool {
			return v.Kind > contract.After || v.Kind == contract.After && base.Bases[v.Base].Kind == contract.FreshBase
		}) {
			continue
		}
		if gives.Ensures = append(gives.Ensures, f); f.Op() == pb.OpEq {
			gives.Ensures = append(gives.Ensures, pb.Ge(f.Term(), zero), pb.Le(f.Term(), zero))
		}
	}
	i := slices.IndexFunc(gives.Vars, func(v contract.Var) bool { return v.Kind == contract.Result })
	if i < 0 {
		return gives
	}
	result := pb.Variable(pb.Var(i))
	failed := pb.Eq(result, pb.Num(-1))
	gives.Ensures = append(gives.Ensures, pb.Ge(result, zero), pb.Ge(result, pb.Num(-1)))
	for _, bound := range argumentsOf(fn, gives) {
		for _, f := range []pb.Formula{pb.Le(result, bound), pb.Lt(result, bound), pb.Ge(result, bound)} {
			gives.Ensures = append(gives.Ensures, f, pb.Or(failed, f), pb.Or(pb.Eq(result, zero), f))
		}
	}
	return gives
}

// argumentsOf adds to c the integer parameters of fn, and the lengths of its strings, and returns them.
func argumentsOf(fn *ir.Function, c *contract.Contract) []pb.Term {
	var terms []pb.Term
	for i, p := range fn.Params {
		v := contract.Var{Kind: contract.Param, Param: i, Type: p.Type.Scalar}
		if p.Type.Kind == ir.Pointer && p.Type.Elem.Kind == ir.Int && p.Type.Elem.Size == 1 && p.Type.Elem.Const {
			v = contract.Var{Kind: contract.Strlen, Base: contract.BaseID(len(c.Bases)), Type: byteType}
			c.Bases = append(c.Bases, contract.Base{Kind: contract.ParamBase, Param: i})
		} else if p.Type.Kind != ir.Int {
			continue
		}
		terms, c.Vars = append(terms, pb.Variable(pb.Var(len(c.Vars)))), append(c.Vars, v)
	}
	return terms
}

// checkGuess finds which of the guessed clauses hold at return, and adds those about the result to the postcondition.
func (p *postcondition) checkGuess(args []value, result value) {
	gives := p.cycle.gives
	proved := *gives
	p.cycle.proved = &proved
	if p.path == nil || slices.Contains(gives.Ensures, pb.False) {
		return
	}
	withResult := func(t pb.Term) *instance {
		in := p.instantiate(&p.fn.Signature, gives, args)
		in.before = p.world.start
		if i := slices.IndexFunc(gives.Vars, func(v contract.Var) bool { return v.Kind == contract.Result }); i >= 0 {
			in.terms[i] = &t
		}
		return in
	}
	var number, named pb.Term
	if typ := p.resultType(p.fn); typ.Kind == ir.Int {
		number = p.cheaplyExact(result.num, typ)
	}
	for v, out := range p.outputs {
		if out.kind == contract.Result {
			named = pb.Variable(v)
		}
	}
	actual, stated := withResult(number), withResult(named)
	goals := make([]pb.Formula, len(gives.Ensures))
	for i, f := range gives.Ensures {
		goals[i] = actual.formula(f)
	}
	q := p.space.Ask()
	defer q.Close()
	q.AssertPath(p.here())
	proved.Ensures = nil
	var clauses []pb.Formula
	for i, believed := range q.Sift(goals, func([]bool) []pb.Formula { return nil }) {
		if f := gives.Ensures[i]; believed {
			if proved.Ensures = append(proved.Ensures, f); !gives.Mentions(f, func(v contract.Var) bool { return v.Kind == contract.After }) {
				clauses = append(clauses, stated.formula(f))
			}
		}
	}
	clauses = slices.DeleteFunc(clauses, func(f pb.Formula) bool {
		return slices.ContainsFunc(f.Vars(), func(v pb.Var) bool { return !p.space.IsInput(v) && !slices.Contains(symbolic.VarsOf(named), v) })
	})
	p.ensures = p.essential(append(clauses, p.ensures...))
}
