package interp

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// callByContract calls a function of which only the contract is known. The call
// fails if it certainly breaks a range that is not loose. Afterwards, what the
// postcondition leaves no choice about is known, and all else that may have
// changed is unknown.
func (r *run) callByContract(c *contract.Contract, args []argument, result ir.Scalar) value {
	b := r.bind(c, args)
	for _, clause := range slices.Concat(c.Requires, c.Limits) {
		if holds, known := b.decide(clause); known && !holds {
			r.stop(Inconclusive) // the contract does not say what happens then
		}
	}
	starts, lengths := make([]value, len(c.Ranges)), make([]value, len(c.Ranges))
	for i, s := range c.Ranges {
		starts[i], lengths[i] = b.span(s)
	}
	for v := range c.Vars {
		if c.Vars[v].Kind != contract.Strlen {
			b.known(presburger.Var(v))
		}
	}
	bases := make([]value, len(c.Bases))
	for id := range bases {
		bases[id] = b.base(contract.BaseID(id))
	}
	apart, _ := b.separated()
	for i, s := range c.Ranges {
		switch {
		case b.isLoose(s) && !lengths[i].unknown() && lengths[i].bits > 0 && !b.readable(starts[i], lengths[i].int()):
			r.stop(Inconclusive)
		case s.Access == contract.Read:
			r.access(starts[i], lengths[i], false)
		case s.Access == contract.Write:
			r.fill(starts[i], unknownValue, lengths[i])
		case lengths[i].bits > 0:
			r.freeable(starts[i])
		}
	}
	if !apart {
		r.stop(Inconclusive)
	}
	for _, id := range c.Overruns {
		r.access(bases[id], unknownValue, true)
	}
	r.blurred = r.blurred || c.Keeps || len(c.Calls) > 0
	if c.Clobbers || len(c.Calls) > 0 {
		for _, arg := range args {
			r.share(arg.block)
		}
		r.clobber()
	}
	return b.promise(bases).keep(starts, result)
}

// isLoose reports whether a call may break a range and yet not fail. That holds
// too for reading one string as far as another goes, since a comparison stops at a difference.
func (b *binding) isLoose(s contract.Range) bool {
	return s.Loose || s.Access == contract.Read && slices.ContainsFunc(s.To.Monomials(), func(m presburger.Monomial) bool {
		return b.Vars[m.Var].Kind == contract.Strlen && b.Vars[m.Var].Base != s.Base
	})
}

// A promise is a postcondition with the values at entry put in.
type promise struct {
	*binding
	bases []value
	some  presburger.Model // one way in which it can hold
}

// solverLimit bounds one question about a postcondition, and solverCost is what it counts for.
const solverLimit, solverCost = 20_000, 500

func (b *binding) promise(bases []value) *promise {
	if b.solver == nil {
		b.Machine.solver = presburger.NewSolver()
		b.solver.Limit(solverLimit)
	}
	b.solver.Reset()
	for _, f := range b.Ensures {
		b.solver.Assert(f)
	}
	for i, state := range b.state {
		switch v := presburger.Var(i); {
		case state != valued:
		case b.Vars[i].Kind == contract.IsNull:
			b.solver.Assert(presburger.Iff(presburger.Bool(v), presburger.Truth(!b.vars[i].Value.IsZero())))
		case b.Vars[i].Kind != contract.Address:
			b.solver.Assert(presburger.Eq(presburger.Variable(v), presburger.Const(b.vars[i].Value)))
		}
	}
	p := &promise{binding: b, bases: bases}
	for _, pointer := range b.Pointers {
		for _, target := range pointer.Targets {
			if succeeds := presburger.Not(target.When); target.Base == contract.FailedBase && p.check(succeeds) == presburger.Sat {
				b.solver.Assert(succeeds)
			}
		}
	}
	if p.check(presburger.True) != presburger.Sat {
		b.stop(Inconclusive)
	}
	p.some = b.solver.Model()
	return p
}

func (p *promise) check(f presburger.Formula) presburger.Result {
	p.spend(solverCost)
	return p.solver.Check(context.Background(), f)
}

func (p *promise) certain(f presburger.Formula) bool {
	return p.some.Holds(f) && p.check(presburger.Not(f)) == presburger.Unsat
}

// settled returns the one value that a term can have, or else an unknown one.
func (p *promise) settled(t presburger.Term) value {
	n := p.some.Eval(t)
	if t.IsConst() || p.certain(presburger.Eq(t, presburger.Const(n))) {
		return value{bits: n.Low64()}
	}
	return unknownValue
}

func (p *promise) pointer(id contract.BaseID, offset presburger.Term) value {
	if id < 0 {
		return p.base(id)
	}
	return p.move(p.bases[id], p.settled(offset), offsetType, 1)
}

// keep makes the state what the promise says, and returns the result.
func (p *promise) keep(starts []value, resultType ir.Scalar) value {
	p.allocateFresh()
	result := unknownValue
	for i, v := range p.Vars {
		switch x := presburger.Variable(presburger.Var(i)); {
		case v.Kind == contract.Result && resultType.Kind == ir.Int:
			result = p.convert(p.settled(x), offsetType, resultType)
		case v.Kind == contract.After:
			p.settle(p.pointer(v.Base, v.Offset), p.settled(x), v.Type)
		}
	}
	for _, pointer := range p.Pointers {
		target := unknownValue
		if i := slices.IndexFunc(pointer.Targets, func(t contract.Target) bool { return p.certain(t.When) }); i >= 0 {
			target = p.pointer(pointer.Targets[i].Base, pointer.Targets[i].Offset)
		}
		p.blurred = p.blurred || target.unknown()
		if !pointer.Result {
			p.settle(p.pointer(pointer.Base, pointer.Offset), target, p.pointerType())
		} else if resultType.Kind == ir.Pointer {
			result = target
		}
	}
	for i, s := range p.Ranges {
		ends := s.Ends
		if ends == nil {
			ends = s.When
		}
		if s.Access == contract.Free && p.certain(ends) {
			p.release(starts[i])
		}
	}
	return result
}

// settle stores a value in a cell that the postcondition describes, if there is such a cell in this call.
func (p *promise) settle(at, v value, t ir.Scalar) {
	if p.readable(at, t.Size()) && !v.unknown() {
		p.store(at, v, t)
	}
}

func (p *promise) allocateFresh() {
	for id, base := range p.Bases {
		if base.Kind != contract.FreshBase {
			continue
		}
		size := unknownValue
		if i := slices.IndexFunc(p.Vars, func(v contract.Var) bool { return v.Kind == contract.Size && int(v.Base) == id }); i >= 0 {
			size = p.settled(presburger.Variable(presburger.Var(i)))
		}
		if !p.tooLarge(size) {
			p.bases[id] = p.heapBlock(size, 0)
			p.obscure(p.blocks[p.bases[id].block])
		}
	}
}
