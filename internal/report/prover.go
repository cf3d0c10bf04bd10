package report

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A prover answers questions about one contract at a time. Its budgets count
// steps, so a report is the same on every machine.
type prover struct {
	presburger.Solver
	declared contract.Declared
	contract *contract.Contract // that of declared
	lastStep int64
}

const (
	stepsPerQuestion = 100_000
	stepsPerContract = 1_000_000
)

func newProver() *prover {
	p := &prover{Solver: presburger.NewSolver()}
	p.Limit(stepsPerQuestion)
	return p
}

// start forgets the last contract, and learns what the variables of d stand for.
func (p *prover) start(d contract.Declared) {
	p.Reset()
	p.declared, p.contract, p.lastStep = d, d.Contract, p.Steps()+stepsPerContract
	for i, v := range d.Contract.Vars {
		p.Assert(meaning(d, presburger.Variable(presburger.Var(i)), v))
	}
}

// define adds a minimum or maximum to the contract, which must be a copy.
func (p *prover) define(v contract.Var) presburger.Term {
	same := func(w contract.Var) bool { return w.Kind == v.Kind && w.A.Equal(v.A) && w.B.Equal(v.B) }
	if i := slices.IndexFunc(p.contract.Vars, same); i >= 0 {
		return presburger.Variable(presburger.Var(i))
	}
	x := presburger.Variable(presburger.Var(len(p.contract.Vars)))
	p.contract.Vars = append(slices.Clip(p.contract.Vars), v)
	p.Assert(meaning(p.declared, x, v))
	return x
}

// excludes reports whether the formulas are known not to hold together.
func (p *prover) excludes(fs ...presburger.Formula) bool {
	if presburger.And(fs...) == presburger.False {
		return true
	}
	return p.Steps() < p.lastStep && p.Check(context.Background(), fs...) == presburger.Unsat
}

// example returns a model of f, or nil if it finds none.
func (p *prover) example(f presburger.Formula) presburger.Model {
	if p.Steps() >= p.lastStep || p.Check(context.Background(), f) != presburger.Sat {
		return nil
	}
	return p.Model()
}

// proves reports whether the premise is known to imply the conclusion.
func (p *prover) proves(premise, conclusion presburger.Formula) bool {
	return conclusion != presburger.False && p.excludes(premise, presburger.Not(conclusion))
}

// meaning returns what is linear and always true of the variable v, which is x.
func meaning(d contract.Declared, x presburger.Term, v contract.Var) presburger.Formula {
	var zero presburger.Term
	switch v.Kind {
	case contract.Param:
		if v.Param < len(d.Signature.Params) {
			return inRange(x, d.Signature.Params[v.Param].Type.Scalar)
		}
	case contract.Result:
		return inRange(x, d.Signature.Result.Scalar)
	case contract.Cell, contract.After:
		return inRange(x, v.Type)
	case contract.Strlen, contract.StrlenAfter, contract.Address:
		return presburger.Ge(x, zero)
	case contract.Min:
		return presburger.And(presburger.Le(x, v.A), presburger.Le(x, v.B), presburger.Or(presburger.Eq(x, v.A), presburger.Eq(x, v.B)))
	case contract.Max:
		return presburger.And(presburger.Ge(x, v.A), presburger.Ge(x, v.B), presburger.Or(presburger.Eq(x, v.A), presburger.Eq(x, v.B)))
	case contract.Quotient:
		if k := v.B.Constant(); v.IsDivisionByConstant() {
			return presburger.And(presburger.Le(x.Scale(k), v.A), presburger.Lt(v.A, x.Plus(1).Scale(k)))
		}
	}
	return presburger.True
}

func inRange(x presburger.Term, t ir.Scalar) presburger.Formula {
	if t.Kind != ir.Int {
		return presburger.True
	}
	low, high := presburger.Term{}, presburger.Const(presburger.Pow2(int(t.Bits)))
	if t.Signed {
		high = presburger.Const(presburger.Pow2(int(t.Bits) - 1))
		low = high.Neg()
	}
	return presburger.And(presburger.Le(low, x), presburger.Lt(x, high))
}
