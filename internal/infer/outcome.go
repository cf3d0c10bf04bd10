package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// assumePostcondition puts a callee's postcondition into the state, and returns its result.
func (in *instance) assumePostcondition() value {
	c := in.c
	if slices.Contains(c.Ensures, pb.False) {
		in.path, in.traits.mayStop = nil, true
		return in.arbitrary(in.resultOf(in.sig), "")
	}
	in.solveEquations()
	for id, b := range c.Bases {
		if b.Kind == contract.FreshBase {
			in.base(contract.BaseID(id))
		}
	}
	for i, v := range c.Vars {
		if v.Kind == contract.After {
			in.store(in.surely(in.at(v)), integer(in.variable(pb.Var(i))), v.Type)
		}
	}
	result := in.scalarResult()
	for _, p := range c.Pointers {
		if v := in.pointer(p); p.Result {
			result = v
		} else {
			in.store(in.surely(in.base(p.Base).moved(in.term(p.Offset))), v, in.pointerType())
		}
	}
	for _, f := range c.Ensures {
		in.assume(in.formula(f))
	}
	for _, r := range c.Ranges {
		if r.Access != contract.Free {
			continue
		}
		if s, needed := in.stretch(r); needed && r.Ends != nil {
			in.release(s.pointer, pb.And(s.when, in.formula(r.Ends)))
		} else if needed {
			in.release(s.pointer, s.when)
		}
	}
	return result
}

// assumeClauses is assumePostcondition for a contract that has only Ensures.
func (in *instance) assumeClauses() value {
	result := in.scalarResult()
	for _, f := range in.c.Ensures {
		in.assume(in.formula(f))
	}
	return result
}

// surely returns p without its unknown targets: their effect on memory is in the log already.
func (in *instance) surely(p value) value {
	targets := slices.Clone(p.targets)
	for i, t := range targets {
		if t.block.kind == unknownBlock {
			targets[i].block = in.world.unassigned
		}
	}
	return value{targets: targets}
}

func isOutput(v contract.Var) bool { return v.Kind >= contract.Result }

// solveEquations gives an output the term that the postcondition says it equals, in place of a new variable.
func (in *instance) solveEquations() {
	for _, f := range in.c.Ensures {
		if f.Op() != pb.OpEq {
			continue
		}
		for _, m := range f.Term().Monomials() {
			v, rest := in.c.Vars[m.Var], f.Term().Without(m.Var)
			if isOutput(v) && v.Kind != contract.StrlenAfter && m.Coef.IsUnit() && in.terms[m.Var] == nil && !in.c.Mentions(pb.Eq(rest, zero), isOutput) {
				if v.Kind != contract.Size || in.c.Bases[v.Base].Kind == contract.FreshBase {
					t := in.term(rest).Scale(m.Coef.Neg())
					in.terms[m.Var] = &t
				}
			}
		}
	}
}

func (in *instance) output(v contract.Var) pb.Term {
	switch v.Kind {
	case contract.Result:
		if typ := in.resultOf(in.sig); typ.Kind == ir.Int {
			return in.some(rangeOf(typ))
		}
	case contract.After:
		return in.cheaplyExact(in.load(in.memory, in.at(v), v.Type, steering).num, v.Type)
	case contract.StrlenAfter:
		return in.stringLength(in.memory, in.at(v), v.Type.Size())
	}
	return in.some(symbolic.Everything)
}

// some returns a number that the callee chooses.
func (in *instance) some(span symbolic.Interval) pb.Term {
	v := in.space.Fresh(span)
	in.space.Obscure(v)
	in.world.described[v] = true
	return pb.Variable(v)
}

func (in *instance) scalarResult() value {
	typ := in.resultOf(in.sig)
	if i := slices.IndexFunc(in.c.Vars, func(v contract.Var) bool { return v.Kind == contract.Result }); i >= 0 && typ.Kind == ir.Int {
		return integer(in.variable(pb.Var(i)))
	}
	return in.arbitrary(typ, in.unsaid())
}

func (in *instance) pointer(p contract.Pointer) value {
	var v value
	for _, t := range slices.Backward(p.Targets) {
		when := in.simplify(in.formula(t.When))
		if when == pb.False {
			continue
		}
		to := in.base(t.Base).moved(in.term(t.Offset))
		if t.Base >= 0 && in.c.Bases[t.Base].Kind == contract.FreshBase {
			in.assume(pb.Implies(when, in.sizes().Holds(to.targets[0].block.size)))
		}
		if t.Base == contract.FailedBase {
			in.journal.failures = append(in.journal.failures, when)
		}
		if v.targets != nil {
			to = in.choose(ir.Pointer, when, to, v)
		}
		v = to
	}
	if v.targets == nil {
		return in.base(contract.UnknownBase)
	}
	return v
}
