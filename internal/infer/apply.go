package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// trust says what follows from breaking a clause of a callee's contract.
type trust struct {
	partial  bool          // the callee is not proved, so a run may fail in it for another reason
	clause   func() string // words the clause, if it is a range
	overruns bool          // it may even write where its ranges do not say
	loose    bool          // the clause is a range that may be more than any run uses
}

// An instance is a contract at one call. Its bases and variables are worked out when first used.
type instance struct {
	*analysis
	c      *contract.Contract
	sig    *ir.Signature
	args   []value
	before *event
	bases  []value
	terms  []*pb.Term
}

func (a *analysis) instantiate(sig *ir.Signature, c *contract.Contract, args []value) *instance {
	return &instance{analysis: a, c: c, sig: sig, args: args, before: a.memory, bases: make([]value, len(c.Bases)), terms: make([]*pb.Term, len(c.Vars))}
}

// apply is the frame rule: the call must supply the precondition, and then the
// postcondition takes the place of what was written, while the frame carries on.
func (a *analysis) apply(sig *ir.Signature, c *contract.Contract, operands []operand, proved bool) value {
	call := a.instr
	in := a.instantiate(sig, c, a.arguments(sig, operands))
	a.trust = trust{partial: !proved, overruns: c.Overruns != nil}
	in.checkPrecondition()
	a.trust = trust{}
	sparing := in.isSparing()
	if sparing {
		in.hand(operands)
	} else if c.Keeps || c.Clobbers {
		a.escapeAll(operands)
	}
	if in.forget(); sparing {
		a.memory.callback = true
	}
	return a.convert(in.assumePostcondition(), a.resultOf(sig), call.Type)
}

func (in *instance) checkPrecondition() {
	for _, f := range in.c.Requires {
		in.countCall()
		if goal := in.simplify(in.formula(f)); goal != pb.True {
			in.demand(obligation{goal: goal, kind: in.kindOf(f), spell: func() string {
				return "what " + in.sig.Name + " requires, `" + in.names(in.c, in.sig).Formula(f).String() + "`"
			}})
		}
	}
	for _, r := range in.c.Ranges {
		in.trust.clause = func() string {
			verb := [...]string{contract.Read: "reads", contract.Write: "writes", contract.Free: "frees"}[r.Access]
			return "where " + in.sig.Name + " " + verb + " `" + in.names(in.c, in.sig).Base(r.Base).String() + "`"
		}
		switch s, needed := in.stretch(r); {
		case !needed:
		case r.Access == contract.Free:
			in.checkFree(s.pointer, s.when)
		default:
			in.trust.loose = r.Loose
			in.accessAs(in.overrunOf(r), s, r.Access)
			in.trust.loose = false
		}
	}
	in.trust.clause = nil
	for _, limit := range in.c.Limits {
		in.checkLimit(in.formula(limit))
	}
	for _, pair := range in.c.Separate {
		x, neededX := in.stretch(pair[0])
		y, neededY := in.stretch(pair[1])
		switch {
		case !neededX || !neededY:
		case pair[0].Access == contract.Free:
			in.checkDistinct(x, y)
		case pair[1].Access == contract.Free:
			in.checkDistinct(y, x)
		default:
			in.checkApart(x, y)
		}
	}
	for _, id := range in.c.Calls {
		for _, t := range in.cases(in.base(id)) {
			if t.block.isNull != pb.True && !in.isDefault(id, t.block) { // which Requires rules out where it matters
				in.countCall()
				in.passCall(t)
			}
		}
	}
}

func (in *instance) checkLimit(limit pb.Formula) {
	if limit = in.simplify(limit); limit == pb.True {
		return
	}
	if in.options.AssumeNoOverflow {
		in.assume(limit)
		return
	}
	in.demand(obligation{goal: limit, kind: Unsupported, limit: true, claim: "that no signed arithmetic overflows in " + in.sig.Name})
}

// kindOf guesses how a call fails that breaks a requirement.
func (in *instance) kindOf(f pb.Formula) Kind {
	cases := symbolic.Conjuncts(nil, pb.Not(f)) // the premises come first
	switch {
	case len(cases) > 0 && !in.c.Mentions(cases[len(cases)-1], func(v contract.Var) bool { return v.Kind != contract.IsNull }):
		return NullDereference
	case slices.ContainsFunc(in.c.Ranges, func(r contract.Range) bool { return r.Access == contract.Write }):
		return OutOfBoundsWrite
	}
	return OutOfBoundsRead
}

func (in *instance) overrunOf(r contract.Range) Kind {
	for _, v := range symbolic.VarsOf(r.To) {
		if meaning := in.c.Vars[v]; r.Access == contract.Read && meaning.Kind == contract.Strlen && meaning.Base == r.Base {
			return UnterminatedString
		}
	}
	return overrun(r.Access)
}

func (in *instance) stretch(r contract.Range) (s stretch, needed bool) {
	if s.when = in.simplify(in.formula(r.When)); s.when == pb.False {
		return s, false
	}
	from := in.term(r.From)
	s.pointer, s.length = in.base(r.Base).moved(from), in.term(r.To).Sub(from)
	return s, true
}

// forget makes arbitrary all that the call may write.
func (in *instance) forget() {
	cause := "is set by " + in.sig.Name + " in a way that its contract does not give"
	for _, r := range in.c.Ranges {
		if r.Access == contract.Write && !r.Fatal {
			if s, needed := in.stretch(r); needed {
				in.write(s.pointer, s.length, s.when, event{kind: havocEvent, cause: cause})
			}
		}
	}
	for _, id := range in.c.Overruns {
		for _, t := range in.cases(in.base(id)) {
			in.noteOverrun(t.block)
			from, length := in.space.Fresh(symbolic.Everything), in.space.Fresh(symbolic.NonNegative)
			in.write(pointerTo(t.block, pb.Variable(from)), pb.Variable(length), t.when, event{kind: havocEvent, cause: cause})
		}
	}
	if in.c.Clobbers {
		in.clobber(in.sig.Name, false)
	}
}

func (a *analysis) noteOverrun(b *block) {
	if b.shared() && !slices.Contains(a.traits.overruns, b) {
		a.traits.overruns = append(a.traits.overruns, b)
	}
}

func (in *instance) base(id contract.BaseID) value {
	switch id {
	case contract.NullBase:
		return pointerTo(in.world.null, zero)
	case contract.FailedBase:
		return pointerTo(in.world.failed, zero)
	case contract.UnknownBase:
		return in.unknownPointer(in.unsaid())
	}
	if in.bases[id].targets == nil {
		in.bases[id] = in.newBase(id)
	}
	return in.bases[id]
}

// unsaid is the cause of an unknown pointer that the call gives.
func (in *instance) unsaid() string {
	call := in.sig.Name
	if in.instr != nil && in.instr.Site != nil {
		call = "`" + in.instr.Site.Text + "`"
	}
	if in.resultOf(in.sig).Kind != ir.Pointer {
		return "is set by " + call + ", whose contract does not say where it points"
	}
	return "comes from " + call + ", whose contract does not say where it points"
}

func (in *instance) newBase(id contract.BaseID) value {
	switch b := in.c.Bases[id]; b.Kind {
	case contract.ParamBase:
		if b.Param < len(in.args) && in.args[b.Param].targets != nil {
			return in.args[b.Param]
		}
	case contract.GlobalBase:
		return pointerTo(in.globalBlock(b.Key), zero)
	case contract.FunctionBase:
		return pointerTo(in.functionBlock(b.Key), zero)
	case contract.CellBase:
		u := steering
		if slices.Contains(in.c.Calls, id) {
			u = called
		}
		return in.load(in.before, in.base(b.Parent).moved(in.term(b.Offset)), in.pointerType(), u)
	case contract.FreshBase:
		size := slices.IndexFunc(in.c.Vars, func(v contract.Var) bool { return v.Kind == contract.Size && v.Base == id })
		var bytes pb.Term
		if size >= 0 {
			bytes = in.variable(pb.Var(size))
		} else {
			bytes = pb.Variable(in.unknownLength())
		}
		p := pointerTo(in.newBlock(heapBlock, "the block from "+in.sig.Name, bytes, false), zero)
		in.memory.cause = "is set by " + in.sig.Name + " in a way that its contract does not give"
		if in.c.Keeps {
			in.escape(p)
		}
		return p
	}
	return in.unknownPointer("is an argument that does not match the declaration of " + in.sig.Name)
}

func (in *instance) term(t pb.Term) pb.Term {
	t, _ = t.SubstituteAll(func(v pb.Var) (pb.Term, bool) { return in.variable(v), true })
	return t
}

func (in *instance) formula(f pb.Formula) pb.Formula {
	return f.MapAtoms(func(atom pb.Formula) pb.Formula {
		switch atom.Op() {
		case pb.OpBool:
			return in.proposition(atom.Var())
		case pb.OpDivides:
			return pb.Divides(atom.Modulus(), in.term(atom.Term()))
		case pb.OpEq:
			return in.relation(ir.Eq, in.term(atom.Term()))
		}
		return in.relation(ir.Le, in.term(atom.Term()).Neg())
	})
}

func (in *instance) proposition(v pb.Var) pb.Formula {
	if meaning := in.c.Vars[v]; meaning.Kind == contract.IsNull {
		return in.isNull(in.base(meaning.Base))
	}
	return pb.Ne(in.variable(v), zero)
}

func (in *instance) variable(v pb.Var) pb.Term {
	if in.terms[v] == nil {
		t := in.evaluate(in.c.Vars[v])
		in.terms[v] = &t
	}
	return *in.terms[v]
}

func (in *instance) at(v contract.Var) value { return in.base(v.Base).moved(in.term(v.Offset)) }

func (in *instance) evaluate(v contract.Var) pb.Term {
	switch v.Kind {
	case contract.Param:
		if typ := in.scalarOf(in.sig.Params[v.Param].Type); typ.Kind == ir.Int {
			return in.exact(in.args[v.Param], typ)
		}
	case contract.Cell:
		return in.exact(in.load(in.before, in.at(v), v.Type, steering), v.Type)
	case contract.Strlen:
		return in.stringLength(in.before, in.at(v), v.Type.Size())
	case contract.Address:
		return in.overCases(ir.Int, in.cases(in.base(v.Base)), func(t target) value {
			tame := in.tame(t.offset)
			return in.choose(ir.Int, tame, integer(in.addressOf(t.block).Add(t.offset)), integer(pb.Variable(in.unknownLength())))
		}).num
	case contract.Product:
		return in.space.Product(in.term(v.A), in.term(v.B))
	case contract.Quotient:
		if k := in.term(v.B); k.IsConst() && k.Constant().Sign() > 0 {
			return in.space.Quotient(in.term(v.A), k.Constant())
		}
	case contract.Min:
		return in.lesser(in.term(v.A), in.term(v.B))
	case contract.Max:
		return in.space.Max(in.term(v.A), in.term(v.B))
	default:
		return in.output(v)
	}
	return in.some(symbolic.Everything)
}
