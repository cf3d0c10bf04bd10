package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// pointerAdd moves a pointer. An index as wide as a pointer is not brought into
// range: addresses wrap with it, so an offset that is in bounds is the real one.
func (a *analysis) pointerAdd(in *ir.Instr) value {
	p, index := a.arg(0), a.arg(1).num
	bits := a.pointerType().Bits
	if in.Args[1].Type.Bits < bits {
		index = a.exactArg(1)
	} else if slices.ContainsFunc(symbolic.VarsOf(index), func(v pb.Var) bool { return a.world.startsVast[v] }) {
		index = a.space.Wrap(index, rangeOf(ir.Scalar{Kind: ir.Int, Bits: bits, Signed: true}))
	}
	if in.Decl != nil {
		for _, t := range p.targets {
			if t.block.record == "" {
				t.block.record = in.Decl.Spelling
			}
		}
	}
	bytes := nearZero(index.Scale(pb.N(in.Int)), bits)
	if bytes.IsConst() {
		bytes = a.space.Wrap(bytes, rangeOf(ir.Scalar{Kind: ir.Int, Bits: bits, Signed: true}))
	}
	return p.moved(bytes)
}

// nullness says that the pointer which a block is counted from is null.
func (a *analysis) nullness(b *block) pb.Formula {
	if b.kind == unassignedBlock {
		return a.space.Proposition()
	}
	if b.isNull == nil {
		b.isNull = a.arbitrary(ir.Scalar{Kind: ir.Bool}, "").cond
	}
	return b.isNull
}

func (a *analysis) isNull(v value) pb.Formula {
	return a.overCases(ir.Bool, a.cases(v), func(t target) value {
		return value{cond: pb.And(a.nullness(t.block), pb.Eq(t.offset, zero))}
	}).cond
}

// addressOf returns the address of a block, counted from a point that is not
// known, so that only differences have a meaning.
func (a *analysis) addressOf(b *block) pb.Term {
	if b.isNull == pb.True {
		return zero
	}
	if b.address == nil || b.kind == unassignedBlock {
		var v pb.Var
		if b.kind == callersBlock || b.kind == globalBlock {
			v = a.input(variable{kind: contract.Address, block: b}, a.sizes())
		} else {
			v = a.space.FreshSince(b.stamp, a.sizes())
			a.space.Obscure(v)
		}
		address := pb.Variable(v)
		a.space.Constrain(v, pb.Iff(a.nullness(b), pb.Eq(address, zero)))
		b.address = &address
	}
	return *b.address
}

// overPairs returns the value that is of(s, t) for the targets that hold.
func (a *analysis) overPairs(kind ir.Kind, x, y value, of func(s, t target) value) value {
	ys := a.cases(y)
	return a.overCases(kind, a.cases(x), func(s target) value {
		return a.overCases(kind, ys, func(t target) value { return of(s, t) })
	})
}

func (a *analysis) difference(s, t target) pb.Term {
	d := s.offset.Sub(t.offset)
	if s.block == t.block && s.block.kind != unassignedBlock {
		return d
	}
	a.world.separations.compared(s.block, t.block)
	return d.Add(a.addressOf(s.block)).Sub(a.addressOf(t.block))
}

func (a *analysis) distance(x, y value) value {
	d := a.overPairs(ir.Int, x, y, func(s, t target) value {
		if s.block != t.block { // which tells where each of them is
			a.escape(value{targets: []target{s, t}})
		}
		return integer(a.difference(s, t))
	})
	d.signed = true
	return d
}

func (a *analysis) comparePointers(op ir.Op, x, y value) pb.Formula {
	if op == ir.Ne {
		return pb.Not(a.comparePointers(ir.Eq, x, y))
	}
	return a.overPairs(ir.Bool, x, y, func(s, t target) value {
		if op == ir.Eq {
			if equal, evident := a.evidentEquality(s, t); evident {
				return value{cond: equal}
			}
		}
		holds := a.relation(op, a.difference(s, t))
		if tame := pb.And(a.tame(s.offset), a.tame(t.offset)); tame != pb.True {
			holds = symbolic.IfElse(tame, holds, a.arbitrary(ir.Scalar{Kind: ir.Bool}, "").cond)
		}
		return value{cond: holds}
	}).cond
}

// evidentEquality compares pointers without their addresses, where that is possible.
func (a *analysis) evidentEquality(s, t target) (equal pb.Formula, evident bool) {
	if s.block.isNull == pb.True {
		s, t = t, s
	}
	switch {
	case s.block == t.block:
		return nil, false
	case t.block.isNull == pb.True:
		s.block.nullTest = s.block.nullTest || a.frame.caller == nil
		return pb.And(a.nullness(s.block), pb.Eq(s.offset, t.offset)), true
	}
	for _, pair := range [2][2]target{{s, t}, {t, s}} {
		own, other := pair[0], pair[1]
		older := other.block.kind == callersBlock && own.block.born > 0 && !other.block.mayEnd
		// The library may give out one block many times, and so may have given it to the caller.
		if own.block.kind != libraryBlock && a.strictlyInside(own) && (older || a.strictlyInside(other)) {
			return pb.False, true
		}
	}
	return nil, false
}

// strictlyInside reports whether t points at a byte of a live block, which no other block can have.
func (a *analysis) strictlyInside(t target) bool {
	b := t.block
	if b.kind == functionBlock {
		return true
	}
	if !b.sized || b.mayEnd || b.global != nil && b.global.Literal {
		return false
	}
	return t.offset.Equal(zero) || a.simplify(pb.And(pb.Ge(t.offset, zero), pb.Lt(t.offset, b.size))) == pb.True
}

// tame says that an offset does not take its address round the end of memory,
// so that pointers compare as their offsets do.
func (a *analysis) tame(offset pb.Term) pb.Formula {
	const lowestAddress = 40 // in bits, on a 64-bit machine
	span := a.sizes()
	span.Lo, span.Hi = pb.Pow2(min(lowestAddress, span.Hi.BitLen())).Neg(), span.Hi.Add(pb.N(1))
	tame := a.simplify(span.Holds(offset))
	if tame == pb.True || a.provable(tame, offset) || a.ruleOut(tame, true) {
		a.assume(tame)
		return pb.True
	}
	return tame
}

// toInteger converts a pointer. All addresses but null are shifted by one unknown amount.
func (a *analysis) toInteger(v value) value {
	a.escape(v)
	return a.overCases(ir.Int, a.cases(v), func(t target) value {
		if t.block.isNull != pb.True && !slices.Contains(a.world.exposed, t.block) {
			a.world.exposed = append(a.world.exposed, t.block)
		}
		return integer(a.numericAddress(t.block).Add(t.offset))
	})
}

func (a *analysis) numericAddress(b *block) pb.Term {
	if a.world.shift == nil {
		shift := pb.Variable(a.within(a.sizes()))
		a.world.shift = &shift
	}
	return a.addressOf(b).Add(a.space.Choose(a.simplify(a.nullness(b)), zero, *a.world.shift))
}

// fromInteger recovers a pointer from an address that only had numbers added to it.
func (a *analysis) fromInteger(n pb.Term) value {
	if n.Equal(zero) {
		return pointerTo(a.world.null, zero)
	}
	for _, b := range a.world.exposed {
		if b.holdsMemory() && n.Coef(b.address.Monomials()[0].Var).IsOne() {
			return pointerTo(b, n.Sub(a.numericAddress(b)))
		}
	}
	if !n.IsConst() {
		return a.unknownPointer("is made from an integer")
	}
	p := a.unknownPointer("is a fixed address, such as a device has")
	p.targets[0].block.isNull, p.targets[0].block.device = pb.False, true
	return p
}
