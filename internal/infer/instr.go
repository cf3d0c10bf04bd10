package infer

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// execute carries out one instruction, and returns its value.
func (a *analysis) execute(in *ir.Instr) value {
	switch {
	case in.Op <= ir.FuncAddr:
		return a.constant(in)
	case in.Op <= ir.PtrDiff:
		return a.compute(in)
	case in.Op >= ir.Jump:
		a.transfer(in)
		return value{}
	}
	switch in.Op {
	case ir.Call:
		return a.callNamed(in.Name, a.operands(in.Args))
	case ir.CallPointer:
		return a.callPointer(a.arg(0), a.operands(in.Args[1:]))
	case ir.Local:
		return a.local(in)
	case ir.EndLocal:
		for _, t := range a.cases(a.arg(0)) {
			if t.block.kind == stackBlock {
				a.end(t.block, t.when)
			}
		}
	case ir.Alloc:
		return a.allocate(a.exactArg(0), in.Int)
	case ir.Realloc:
		return a.reallocate(a.arg(0), a.exactArg(1))
	case ir.Free:
		a.checkFree(a.arg(0), pb.True)
		a.release(a.arg(0), pb.True)
	case ir.Input, ir.Arbitrary:
		return a.nondeterministic(in)
	case ir.Assume:
		a.assume(a.arg(0).cond)
	case ir.Concrete:
		return value{cond: pb.False}
	case ir.VaArg:
		return a.nextArgument(a.arg(0), in.Type)
	case ir.Unmodelled, ir.Native:
		a.unsupported(in.Name + " is not modelled")
		a.clobber(in.Name, true)
		return a.arbitrary(in.Type, "comes from "+in.Name)
	default:
		return a.useMemory(in)
	}
	return value{}
}

func (a *analysis) arg(i int) value { return a.frame.values[a.instr.Args[i].ID] }

func (a *analysis) exactArg(i int) pb.Term { return a.exact(a.arg(i), a.instr.Args[i].Type) }

func (a *analysis) constant(in *ir.Instr) value {
	switch in.Op {
	case ir.Const:
		switch {
		case in.Type.Kind == ir.Bool:
			return value{cond: pb.Truth(in.Int != 0)}
		case in.Type.Signed:
			return integer(pb.Num(in.Int))
		}
		return integer(pb.Const(pb.Unsigned(uint64(in.Int))))
	case ir.Null:
		return pointerTo(a.world.null, zero)
	case ir.Param:
		return a.frame.args[in.Int]
	case ir.GlobalAddr:
		return pointerTo(a.globalBlock(in.Name), zero)
	case ir.FuncAddr:
		return pointerTo(a.functionBlock(in.Name), zero)
	}
	if in.Type.Kind == ir.Pointer {
		return pointerTo(a.world.unassigned, zero)
	}
	return a.arbitrary(in.Type, "")
}

func (a *analysis) compute(in *ir.Instr) value {
	switch in.Op {
	case ir.Not:
		return value{cond: pb.Not(a.arg(0).cond)}
	case ir.Convert:
		return a.convert(a.arg(0), in.Args[0].Type, in.Type)
	case ir.PtrAdd:
		return a.pointerAdd(in)
	case ir.PtrDiff:
		return a.distance(a.arg(0), a.arg(1))
	}
	compares := in.Op >= ir.Eq
	switch typ := in.Args[0].Type; {
	case typ.Kind == ir.Int && compares:
		return value{cond: a.compareIntegers(in.Op, a.arg(0), a.arg(1), typ)}
	case typ.Kind == ir.Int:
		return a.arithmetic(in)
	case typ.Kind == ir.Pointer && compares:
		return value{cond: a.comparePointers(in.Op, a.arg(0), a.arg(1))}
	}
	return a.arbitrary(in.Type, "is computed in a way that is not followed")
}

func (a *analysis) transfer(in *ir.Instr) {
	switch b := in.Block; in.Op {
	case ir.Jump:
		a.follow(b, b.Succs[0], a.path)
	case ir.Branch:
		a.branch(b, a.arg(0).cond)
	case ir.Return:
		typ := a.resultType(a.frame.fn)
		var result value
		if len(in.Args) > 0 {
			result = a.passOnFailure(a.convert(a.arg(0), in.Args[0].Type, typ))
		} else {
			result = a.arbitrary(typ, "is the result of a function that returns none")
		}
		if a.path != nil {
			a.frame.returns = append(a.frame.returns, edge{a.state, []value{result}})
		}
	default:
		a.traits.mayStop = true
	}
}

// useMemory carries out the instructions that read or write.
func (a *analysis) useMemory(in *ir.Instr) value {
	switch in.Op {
	case ir.Subscript:
		a.checkSubscript(in.Name, a.exactArg(0), a.exactArg(1), contract.Access(in.Int))
	case ir.Load:
		a.access(a.arg(0), pb.Num(in.Type.Size()), contract.Read)
		if in.Volatile {
			return a.arbitrary(in.Type, "is volatile")
		}
		u := a.frame.flow.uses[in.ID]
		if in.Int == ir.LoadsCode && u != unused {
			u = called
		}
		return a.load(a.memory, a.arg(0), in.Type, u)
	case ir.Store:
		typ := in.Args[1].Type
		a.access(a.arg(0), pb.Num(typ.Size()), contract.Write)
		if p := a.arg(0).targets; in.Volatile && len(p) == 1 && p[0].block.device && typ.Kind != ir.Pointer {
			break // a register is none of the program's objects
		}
		a.store(a.arg(0), a.arg(1), typ)
	case ir.Copy:
		length := a.length(2, OutOfBoundsWrite)
		a.access(a.arg(1), length, contract.Read)
		a.access(a.arg(0), length, contract.Write)
		a.copyBytes(a.arg(0), a.arg(1), length)
	case ir.Fill:
		length := a.length(2, OutOfBoundsWrite)
		a.access(a.arg(0), length, contract.Write)
		a.write(a.arg(0), length, pb.True, event{kind: fillEvent, value: integer(a.space.Remainder(a.arg(1).num, pb.N(256)))})
	case ir.Read:
		a.access(a.arg(0), a.length(1, OutOfBoundsRead), contract.Read)
	case ir.Produce:
		length := a.length(1, OutOfBoundsWrite)
		a.access(a.arg(0), length, contract.Write)
		a.write(a.arg(0), length, pb.True, event{
			kind: havocEvent, cause: "was overwritten by " + a.frame.fn.Name,
			nonZero: in.Int&ir.ProduceNonZero != 0, outside: in.Int&ir.ProduceOutside != 0,
		})
	case ir.VaStart:
		a.startList(a.arg(0), pb.Num(in.Int))
	case ir.Apart:
		a.checkApart(stretch{a.arg(0), a.length(1, OutOfBoundsWrite), pb.True}, stretch{a.arg(2), a.length(3, OutOfBoundsRead), pb.True})
	case ir.Strlen:
		return integer(a.scanString(in))
	default:
		a.unsupported("an instruction is not modelled")
		return a.arbitrary(in.Type, "is not modelled")
	}
	return value{}
}

// length returns an operand as a number of bytes. A negative number would wrap
// to more than any block has, so it is ruled out rather than wrapped.
func (a *analysis) length(i int, kind Kind) pb.Term {
	n, typ := a.arg(i).num, a.instr.Args[i].Type
	if int(typ.Bits) < a.fn.Target.PointerBits || n.IsConst() || symbolic.Vast(n) {
		return a.exactArg(i)
	}
	a.demand(obligation{goal: pb.Ge(n, zero), kind: kind, claim: "that the length is not negative", index: n})
	return n
}

func (a *analysis) nondeterministic(in *ir.Instr) value {
	if in.Type.Kind != ir.Int {
		return a.arbitrary(in.Type, "comes from "+a.frame.fn.Name)
	}
	span, between := rangeOf(in.Type), func(pb.Term) pb.Formula { return pb.True }
	if len(in.Args) == 2 {
		lo, hi := a.exactArg(0), a.exactArg(1)
		if known := span.Meet(a.space.Always(lo).Hull(a.space.Always(hi))); !known.IsEmpty() {
			span = known
		}
		between = func(t pb.Term) pb.Formula { return pb.And(pb.Le(lo, t), pb.Le(t, hi)) }
	}
	v := a.space.Fresh(span)
	t := pb.Variable(v)
	if in.Op == ir.Arbitrary {
		a.space.Obscure(v)
	} else if steps := a.place().steps(); len(steps) > 0 {
		a.journal.inputs = append(a.journal.inputs, inputCall{a.path, t, steps[len(steps)-1]})
	}
	a.assume(between(t))
	return integer(t)
}
