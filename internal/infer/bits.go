package infer

import (
	"math/bits"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

func (a *analysis) shift(op ir.Op, x value, count pb.Term, typ ir.Scalar) pb.Term {
	counts := symbolic.Between(pb.N(0), pb.N(int64(typ.Bits)-1))
	span := a.bounds(count)
	if span.IsPoint() && span.Within(counts) {
		power := pb.Pow2(int(span.Lo.Low64()))
		if op == ir.Shl {
			return x.num.Scale(power)
		}
		return a.space.Quotient(a.exact(x, typ), power)
	}
	if span.Misses(counts) {
		return a.arbitrary(typ, "").num
	}
	valid := a.simplify(counts.Holds(count))
	if valid != pb.True && x.num.IsConst() && a.frame.flow.uses[a.instr.ID] == steering && a.overParameters(count) && a.ruleOut(valid, true) {
		valid = pb.True // a size such as 1 << n
	}
	var shifted pb.Term
	if op == ir.Shl {
		shifted = a.multiply(x.num, a.powerOfTwo(count, counts.Hi), typ)
	} else {
		shifted = a.shiftRight(a.exact(x, typ), count, span.Meet(counts).Lo, typ)
	}
	if valid == pb.True {
		return shifted
	}
	return a.space.Choose(valid, shifted, a.approximate(op, x.num, count, rangeOf(typ), nil))
}

func (a *analysis) overParameters(t pb.Term) bool {
	return !slices.ContainsFunc(symbolic.VarsOf(t), func(v pb.Var) bool {
		in, named := a.world.inputs[v]
		return !named || in.kind != contract.Param
	})
}

// powerOfTwo returns 2 to the power n, where n is from 0 to most.
func (a *analysis) powerOfTwo(n pb.Term, most pb.Int) pb.Term {
	const mostSteps = 16
	power := func(k pb.Int) pb.Int { return pb.Pow2(int(k.Low64())) }
	widest := num.Max(most, pb.N(63)) // so that shifts of all the usual widths share the number
	p := a.approximate(ir.Const, n, zero, symbolic.Between(pb.N(1), power(widest)), nil)
	span := a.bounds(n).Meet(symbolic.Between(pb.N(0), most))
	facts := []pb.Formula{symbolic.Between(power(span.Lo), power(span.Hi)).Holds(p), pb.Gt(p, n)}
	if span.Hi.Sub(span.Lo).Less(pb.N(mostSteps)) {
		for k := span.Lo; k.Less(span.Hi); k = k.Add(pb.N(1)) {
			low := pb.Le(n, pb.Const(k))
			facts = append(facts, symbolic.IfElse(low, pb.Le(p, pb.Const(power(k))), pb.Ge(p, pb.Const(power(k).Mul(pb.N(2))))))
		}
	}
	a.assume(pb.Implies(span.Holds(n), pb.And(facts...)))
	return p
}

// shiftRight returns x >> count, where count is valid and no less than least.
func (a *analysis) shiftRight(x, count pb.Term, least pb.Int, typ ir.Scalar) pb.Term {
	span := rangeOf(typ).Meet(a.space.Always(x).Hull(symbolic.Point(pb.N(0))))
	r := a.approximate(ir.Shr, x, count.Plus(int64(typ.Bits)), span, nil)
	scaled := r.Scale(pb.Pow2(int(least.Low64())))
	a.assume(symbolic.IfElse(pb.Ge(x, zero), pb.And(pb.Ge(r, zero), pb.Le(scaled, x)), pb.And(pb.Lt(r, zero), pb.Ge(r, x))))
	if m := count.Monomials(); len(m) == 1 && m[0].Coef.IsNeg() && !typ.Signed { // the top few bits, as in hash >> (32 - n)
		kept, width := count.Neg().Plus(int64(typ.Bits)), pb.N(int64(typ.Bits))
		a.assume(pb.Implies(pb.And(pb.Gt(count, zero), pb.Gt(kept, zero)), pb.Lt(r, a.powerOfTwo(kept, width.Sub(pb.N(1))))))
	}
	return r
}

func (a *analysis) bitwise(op ir.Op, x, y value, typ ir.Scalar) pb.Term {
	if x.num.IsConst() {
		x, y = y, x
	}
	if y.num.IsConst() && typ.Bits <= 64 {
		if both, ok := a.mask(x.num, y.num.Constant().Low64(), typ); ok {
			switch op {
			case ir.And:
				return both
			case ir.Or:
				return x.num.Add(y.num).Sub(both)
			}
			return x.num.Add(y.num).AddScaled(pb.N(-2), both)
		}
	}
	if a.disjointBits(x.num, y.num) || a.disjointBits(y.num, x.num) {
		if op == ir.And {
			return zero
		}
		return x.num.Add(y.num)
	}
	if x.num.Equal(y.num) {
		if op == ir.Xor {
			return zero
		}
		return x.num
	}
	return a.boundBitwise(op, a.cheaplyExact(x.num, typ), a.cheaplyExact(y.num, typ), typ)
}

// cheaplyExact is exact for mere data, which is not worth a proof or a limit.
func (a *analysis) cheaplyExact(t pb.Term, typ ir.Scalar) pb.Term {
	if a.bounds(t).Within(rangeOf(typ)) {
		return t
	}
	return a.space.Wrap(t, rangeOf(typ))
}

// mask returns x & m, if x is constant or m has at most two runs of ones.
func (a *analysis) mask(x pb.Term, m uint64, typ ir.Scalar) (pb.Term, bool) {
	const mostRuns = 2
	width := int(typ.Bits)
	m &= 1<<width - 1
	if x.IsConst() {
		return a.space.Wrap(pb.Const(pb.Unsigned(x.Constant().Low64()&m)), rangeOf(typ)), true
	}
	if bits.OnesCount64(m&^(m<<1)) > mostRuns {
		return zero, false
	}
	var sum pb.Term
	for m != 0 {
		low := bits.TrailingZeros64(m)
		high := low + bits.TrailingZeros64(^(m >> low))
		field := a.space.Quotient(x, pb.Pow2(low))
		if high < width {
			field = a.lowBits(field, high-low)
		}
		sum = sum.AddScaled(pb.Pow2(low), field)
		m &^= 1<<high - 1
	}
	return sum, true
}

func (a *analysis) lowBits(t pb.Term, n int) pb.Term {
	if a.bounds(t).Within(symbolic.Between(pb.N(0), pb.Pow2(n).Sub(pb.N(1)))) {
		return t
	}
	return a.space.Remainder(t, pb.Pow2(n))
}

// disjointBits reports whether all the ones of low lie below those of high.
func (a *analysis) disjointBits(high, low pb.Term) bool {
	span := a.bounds(low)
	return span.Within(symbolic.NonNegative) && !span.NoHi && symbolic.Factor(high).Mod(pb.Pow2(span.Hi.BitLen())).IsZero()
}

// boundBitwise describes x & y, x | y or x ^ y by comparisons with its operands.
func (a *analysis) boundBitwise(op ir.Op, x, y pb.Term, typ ir.Scalar) pb.Term {
	natural := pb.And(pb.Ge(x, zero), pb.Ge(y, zero))
	r := a.approximate(op, x, y, rangeOf(typ), func(r pb.Term) pb.Formula {
		below := func(t pb.Term) pb.Formula { return pb.Implies(pb.Ge(t, zero), pb.And(pb.Ge(r, zero), pb.Le(r, t))) }
		switch op {
		case ir.And:
			return pb.And(below(x), below(y))
		case ir.Or:
			return symbolic.IfElse(natural, pb.And(pb.Ge(r, x), pb.Ge(r, y), pb.Le(r, x.Add(y))), pb.Lt(r, zero))
		}
		return pb.And(pb.Implies(natural, below(x.Add(y))), pb.Iff(pb.Eq(x, y), pb.Eq(r, zero)))
	})
	sx, sy := a.bounds(x), a.bounds(y)
	switch naturalX, naturalY := sx.Within(symbolic.NonNegative), sy.Within(symbolic.NonNegative); {
	case op != ir.And && naturalX && naturalY:
		a.assume(symbolic.Between(pb.N(0), pb.Pow2(num.Max(sx.Hi, sy.Hi).BitLen()).Sub(pb.N(1))).Holds(r))
	case op == ir.And && naturalX && (!naturalY || sx.Hi.Less(sy.Hi)):
		a.assume(symbolic.Between(pb.N(0), sx.Hi).Holds(r))
	case op == ir.And && naturalY:
		a.assume(symbolic.Between(pb.N(0), sy.Hi).Holds(r))
	}
	return r
}
