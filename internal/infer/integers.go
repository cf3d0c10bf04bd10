package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// rangeOf returns the values of an integer type.
func rangeOf(typ ir.Scalar) symbolic.Interval {
	if typ.Signed {
		half := pb.Pow2(int(typ.Bits) - 1)
		return symbolic.Between(half.Neg(), half.Sub(pb.N(1)))
	}
	return symbolic.Between(pb.N(0), pb.Pow2(int(typ.Bits)).Sub(pb.N(1)))
}

// exact returns the number that an integer value really is.
func (a *analysis) exact(v value, typ ir.Scalar) pb.Term {
	span := rangeOf(typ)
	if v.num.IsConst() {
		return a.space.Wrap(v.num, span)
	}
	known := a.bounds(v.num)
	if known.Within(span) {
		return v.num
	}
	modulus := pb.Pow2(int(typ.Bits))
	if known.Finite() {
		if turns := known.Lo.Sub(span.Lo).Div(modulus); turns.Equal(known.Hi.Sub(span.Lo).Div(modulus)) {
			return v.num.Sub(pb.Const(turns.Mul(modulus)))
		}
	}
	fits := a.simplify(span.Holds(v.num))
	if a.provable(fits, v.num) {
		a.assume(fits)
		return v.num
	}
	overflow := typ.Signed && (v.signed || a.space.OverInputs(v.num) && a.hasLength(v.num) && !a.options.AssumeNoOverflow)
	if overflow && a.options.AssumeNoOverflow {
		a.assume(fits)
		return v.num
	}
	const short, tiny = 16, 8 // a counter of such a width is not meant to wrap either, unless it is a byte
	counter := a.loops.closing != hopeKey{}
	if counter && typ.Signed && typ.Bits == tiny && !a.isData(fits) && a.hopeFor(fits, a.tryRequire) {
		a.assume(fits)
		return v.num
	}
	if a.ruleOut(fits, overflow || counter && typ.Bits == short) {
		return v.num
	}
	natural := pb.Ge(v.num, pb.Const(span.Lo))
	if a.isSize(v.num, typ) && known.AtMost(span.Hi) {
		if a.traits.wrapped = true; a.effort.wary && a.tryRequire(a.here(), natural) {
			a.assume(natural)
			return v.num
		}
	}
	a.wish(natural)
	const narrow = 16
	if typ.Bits <= narrow && a.space.OverInputs(v.num) {
		return a.space.Remainder(v.num.Sub(pb.Const(span.Lo)), modulus).Add(pb.Const(span.Lo))
	}
	return a.space.Wrap(v.num, span)
}

// isSize reports whether an unsigned t is one input, widened to a size or counted down, and so is not meant to wrap.
func (a *analysis) isSize(t pb.Term, typ ir.Scalar) bool {
	return !typ.Signed && len(t.Monomials()) == 1 && a.isCondition(t.Monomials()[0].Var) &&
		(int(typ.Bits) == a.fn.Target.PointerBits || !t.Constant().IsZero())
}

// provable asks the solver for a goal about t, unless t changes in a loop whose invariants are not known yet.
func (a *analysis) provable(goal pb.Formula, t pb.Term) bool {
	if a.loops.depth > 0 && a.space.StampOf(t) >= a.loops.outermost {
		return false
	}
	return a.space.Follows(a.here(), goal)
}

// nearZero returns a term that is congruent to t at the given width, with numbers as small as can be.
func nearZero(t pb.Term, bits uint8) pb.Term {
	reduce := func(n pb.Int) pb.Int {
		if n.BitLen() < int(bits) {
			return n
		}
		half := pb.Pow2(int(bits) - 1)
		return n.Add(half).Mod(half.Add(half)).Sub(half)
	}
	for _, m := range t.Monomials() {
		if small := reduce(m.Coef); !small.Equal(m.Coef) {
			t = t.AddScaled(small.Sub(m.Coef), pb.Variable(m.Var))
		}
	}
	if t.IsConst() {
		return t
	}
	return t.WithConstant(reduce(t.Constant()))
}

func (a *analysis) arithmetic(in *ir.Instr) value {
	x, y, typ := a.arg(0), a.arg(1), in.Type
	var t pb.Term
	switch in.Op {
	case ir.Add, ir.Sub, ir.Mul:
		t = a.ring(in.Op, x, y, typ)
		if t.IsConst() {
			return integer(a.space.Wrap(t, rangeOf(typ)))
		}
		return value{num: nearZero(t, typ.Bits), signed: typ.Signed && a.onlyOverflows(x, typ) && a.onlyOverflows(y, typ)}
	case ir.Div, ir.Rem:
		quotient, remainder := a.divide(a.exact(x, typ), a.exact(y, typ), typ, in.Op == ir.Div)
		if t = remainder; in.Op == ir.Div {
			t = quotient
		}
	case ir.Shl, ir.Shr:
		count := a.exactArg(1)
		t = a.shift(in.Op, x, count, typ)
		return value{num: t, signed: in.Op == ir.Shl && typ.Signed && count.IsConst() && a.onlyOverflows(x, typ) && !slices.ContainsFunc(symbolic.VarsOf(t), a.isContent)}
	default:
		t = a.bitwise(in.Op, x, y, typ)
	}
	return integer(t)
}

// onlyOverflows reports whether nothing but signed overflow can put v out of range.
func (a *analysis) onlyOverflows(v value, typ ir.Scalar) bool {
	return v.signed || a.bounds(v.num).Within(rangeOf(typ))
}

func (a *analysis) ring(op ir.Op, x, y value, typ ir.Scalar) pb.Term {
	switch {
	case op == ir.Add:
		return x.num.Add(y.num)
	case op == ir.Sub:
		return x.num.Sub(y.num)
	case x.num.IsConst():
		return y.num.Scale(x.num.Constant())
	case y.num.IsConst():
		return x.num.Scale(y.num.Constant())
	}
	return a.multiply(x.num, y.num, typ)
}

// multiply returns the product of two terms, or any number of the type if that would be unwieldy.
func (a *analysis) multiply(x, y pb.Term, typ ir.Scalar) pb.Term {
	const mostMonomials, mostBits = 6, 200
	for _, pair := range [2][2]pb.Term{{x, y}, {y, x}} {
		if span := a.bounds(pair[0]); span.IsPoint() {
			return pair[1].Scale(span.Lo)
		}
	}
	for _, factor := range []pb.Term{x, y} {
		if natural := pb.Ge(factor, zero); a.effort.wary && a.loops.depth > 0 && a.space.OverInputs(factor) && a.frame.flow.uses[a.instr.ID] == steering && a.tryRequire(a.here(), natural) {
			a.assume(natural)
		}
	}
	sx, sy := a.space.Always(x), a.space.Always(y)
	if len(x.Monomials())*len(y.Monomials()) > mostMonomials || sx.Hi.BitLen()+sy.Hi.BitLen() > mostBits {
		return a.approximate(ir.Mul, x, y, rangeOf(typ), nil)
	}
	return a.space.Product(x, y)
}

// An approximation is an operation that is described, not defined.
type approximation struct {
	op     ir.Op
	x, y   uint64
	lo, hi uint64
}

// approximated is the operation that a variable stands for.
type approximated struct {
	op   ir.Op
	x, y pb.Term
}

// approximate returns a number in span, of which describe holds where the operands are in span too. The same operation gives the same number.
func (a *analysis) approximate(op ir.Op, x, y pb.Term, span symbolic.Interval, describe func(r pb.Term) pb.Formula) pb.Term {
	key := approximation{op, x.Hash(), y.Hash(), span.Lo.Hash(), span.Hi.Hash()}
	if r, ok := a.world.approximations[key]; ok {
		return r
	}
	var v pb.Var
	if op == ir.Rem && a.space.OverInputs(x, y) { // whose description has all that bounds an index
		v = a.space.FreshSince(a.space.StampOf(x, y), span)
		a.world.described[v] = true
	} else {
		v = a.within(span, x, y)
	}
	r := pb.Variable(v)
	if describe != nil {
		inRange := a.space.Simplify(a.space.Root(), pb.And(span.Holds(x), span.Holds(y)))
		a.space.Constrain(v, pb.Implies(inRange, describe(r)))
	}
	a.world.approximations[key], a.world.approximated[v] = r, approximated{op, x, y}
	return r
}

// divide returns x / y and x % y as C rounds them. Only the wanted one need be meaningful.
func (a *analysis) divide(x, y pb.Term, typ ir.Scalar, wantQuotient bool) (quotient, remainder pb.Term) {
	a.assume(pb.Ne(y, zero))
	if span := a.bounds(y); span.IsPoint() && !span.Lo.IsZero() {
		return a.divideByConstant(x, span.Lo)
	}
	natural := pb.And(pb.Ge(x, zero), pb.Gt(y, zero))
	if wantQuotient {
		quotient = a.approximate(ir.Div, x, y, rangeOf(typ), func(q pb.Term) pb.Formula {
			exact := pb.True
			if len(y.Monomials()) == 1 && !symbolic.Vast(x) {
				left := x.Sub(a.space.Product(q, y))
				exact = pb.And(pb.Ge(left, zero), pb.Lt(left, y))
			}
			least := num.Max(a.bounds(y).Lo, pb.N(2))
			shrinks := pb.Implies(pb.Ge(y, pb.Const(least)), pb.Le(q.Scale(least), x))
			return pb.Implies(natural, pb.And(pb.Ge(q, zero), pb.Le(q, x), shrinks, exact))
		})
		if a.simplify(natural) == pb.True {
			a.assume(symbolic.NonNegative.Meet(symbolic.Interval{Hi: a.bounds(x).Hi, NoLo: true}).Holds(quotient))
		}
		return quotient, zero
	}
	remainder = a.approximate(ir.Rem, x, y, rangeOf(typ), func(r pb.Term) pb.Formula {
		return pb.And(
			pb.Implies(pb.Ge(x, zero), pb.And(pb.Ge(r, zero), pb.Le(r, x))),
			pb.Implies(pb.Lt(x, zero), pb.And(pb.Le(r, zero), pb.Ge(r, x))),
			pb.Implies(pb.Gt(y, zero), pb.And(pb.Lt(r, y), pb.Gt(r, y.Neg()))),
			pb.Implies(pb.Lt(y, zero), pb.And(pb.Gt(r, y), pb.Lt(r, y.Neg()))),
			pb.Implies(pb.And(natural, pb.Lt(x, y)), pb.Eq(r, x)))
	})
	return zero, remainder
}

func (a *analysis) divideByConstant(x pb.Term, k pb.Int) (quotient, remainder pb.Term) {
	m, nonNegative := k.Abs(), pb.Ge(x, zero)
	if nonNegative = a.simplify(nonNegative); nonNegative != pb.False {
		if nonNegative == pb.True || pb.GCD(symbolic.Factor(x), m).Equal(m) || a.provable(nonNegative, x) {
			return a.space.Quotient(x, m).Scale(pb.N(int64(k.Sign()))), a.space.Remainder(x, m)
		}
	}
	quotient = a.space.Choose(nonNegative, a.space.Quotient(x, m), a.space.Quotient(x.Neg(), m).Neg())
	remainder = a.space.Choose(nonNegative, a.space.Remainder(x, m), a.space.Remainder(x.Neg(), m).Neg())
	return quotient.Scale(pb.N(int64(k.Sign()))), remainder
}

func (a *analysis) compareIntegers(op ir.Op, x, y value, typ ir.Scalar) pb.Formula {
	if op == ir.Eq || op == ir.Ne {
		// Congruent numbers less than a whole turn apart are equal.
		turn := pb.Pow2(int(typ.Bits)).Sub(pb.N(1))
		if d := x.num.Sub(y.num); a.bounds(d).Within(symbolic.Between(turn.Neg(), turn)) {
			return a.relation(op, d)
		}
	}
	return a.relation(op, a.exact(x, typ).Sub(a.exact(y, typ)))
}

// relation compares a difference with zero.
func (a *analysis) relation(op ir.Op, difference pb.Term) pb.Formula {
	return a.space.Test(difference, func(d pb.Term) pb.Formula {
		switch op {
		case ir.Eq:
			return pb.Eq(d, zero)
		case ir.Ne:
			return pb.Ne(d, zero)
		case ir.Lt:
			return pb.Lt(d, zero)
		}
		return pb.Le(d, zero)
	})
}

func (a *analysis) convert(v value, from, to ir.Scalar) value {
	switch {
	case from == to || from.Kind == ir.Pointer && to.Kind == ir.Pointer:
		return v
	case from.Kind == ir.Bool && to.Kind == ir.Int:
		return integer(a.space.Choose(v.cond, pb.Num(1), zero))
	case from.Kind == ir.Int && to.Kind == ir.Int && to.Bits > from.Bits:
		return integer(a.exact(v, from))
	case from.Kind == ir.Int && to.Kind == ir.Int && v.num.IsConst():
		return integer(a.space.Wrap(v.num, rangeOf(to)))
	case from.Kind == ir.Int && to.Kind == ir.Int:
		return integer(v.num)
	case from.Kind == ir.Pointer && to.Kind == ir.Int:
		return a.convert(a.toInteger(v), ir.Scalar{Kind: ir.Int, Bits: from.Bits}, to)
	case from.Kind == ir.Int && to.Kind == ir.Pointer:
		return a.fromInteger(a.convert(v, from, ir.Scalar{Kind: ir.Int, Bits: to.Bits}).num)
	}
	if from.Kind == ir.Float {
		return a.arbitrary(to, "comes from floating point")
	}
	return a.arbitrary(to, "is converted from another type")
}
