package witness

import (
	"math/bits"
	"slices"

	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/presburger"
)

// The methods of interp.Tracer. Every quantity has exactly the value of the
// integer that it stands for in this run; what is not linear is approximated
// in a way that keeps that true.

func (s *shadow) name(q quantity) interp.Node {
	if q.form == nil {
		return 0
	}
	if len(s.nodes) == cap(s.nodes) {
		s.nodes = slices.Grow(s.nodes, len(s.nodes)) // append grows a long slice too slowly
	}
	s.nodes = append(s.nodes, q)
	return interp.Node(len(s.nodes) - 1)
}

func (s *shadow) quantity(o interp.Operand) quantity {
	if o.Node == 0 {
		return constant(o.Value)
	}
	return s.nodes[o.Node]
}

func (s *shadow) Input(a interp.Answer) interp.Node {
	if _, pinned := s.pins[a.Place]; pinned {
		return 0
	}
	return s.name(s.fresh(a.Place, a.Value, a.Low, a.High))
}

func (s *shadow) Byte(of interp.Node, k int) interp.Node {
	return s.name(s.bitField(s.nodes[of], 8*k, 8))
}

func (s *shadow) Compute(at interp.Point, op ir.Op, t ir.Scalar, x, y interp.Operand, result presburger.Int) interp.Node {
	a, b := s.quantity(x), s.quantity(y)
	var q quantity
	switch op {
	case ir.Convert:
		q = a
	case ir.Add:
		q = s.sum(a, b)
	case ir.Sub:
		q = s.difference(a, b)
	case ir.Mul:
		// The tangent is exact as long as only one factor changes.
		if q = a.times(y.Value); b.form != nil {
			q = s.sum(q, b.plus(y.Value.Neg()).times(x.Value))
		}
	case ir.Div, ir.Rem:
		q = s.divide(at, op, a, b)
	case ir.Shl:
		q = a.times(presburger.Pow2(int(y.Value.Low64())))
	case ir.Shr:
		q = s.quotient(a, presburger.Pow2(int(y.Value.Low64())))
	default:
		q = s.bitwise(op, t, a, b)
	}
	if q.scale.BitLen() > widestCoefficient {
		return 0 // a hash, most likely
	}
	if q = s.wrapped(at, q, t, result); q == a {
		return x.Node
	}
	return s.name(q)
}

// wrapped brings q into the range of its type, where it has that result. It is
// taken to wrap as often as it did in this run, which is a fact of the path.
// Only for a narrow type, where that would pin it down, is wrapping exact.
func (s *shadow) wrapped(at interp.Point, q quantity, t ir.Scalar, result presburger.Int) quantity {
	least, greatest := interp.Range(t)
	low, high := q.limits()
	if !low.Less(least) && !greatest.Less(high) {
		return q
	}
	if t.Bits < 32 {
		return s.bitField(q.plus(least.Neg()), 0, int(t.Bits)).plus(least)
	}
	q = q.plus(result.Sub(q.value()))
	p := s.pass(at)
	s.learn(p, noUnderflow, q.plus(least.Neg()))
	s.learn(p, noOverflow, q.negated().plus(greatest))
	return q
}

// A division is of a quantity by a positive constant.
type division struct {
	quantity
	by presburger.Int
}

// quotient returns a / by, rounded down.
func (s *shadow) quotient(a quantity, by presburger.Int) quantity {
	low, high := a.limits()
	if low, high = low.Div(by), high.Div(by); low.Equal(high) {
		return constant(low)
	}
	if a.scale.Mod(by).IsZero() {
		return quantity{a.form, a.scale.Div(by), a.offset.Div(by)}
	}
	// Whole multiples are taken out, so that a counter needs few variables.
	whole, rest := a.offset.DivMod(by)
	a.offset = rest
	q, ok := s.quotients[division{a, by}]
	if !ok {
		// The path's bounds on a must not become the variable's for good.
		far := presburger.Pow2(66)
		q = s.fresh(interp.Place{}, a.value().Div(by), far.Neg(), far)
		q.plus(whole.Sub(low)).tighten(s.now())
		q.negated().plus(high.Sub(whole)).tighten(s.now())
		if remainder := s.difference(a, q.times(by)); q.form != nil {
			remainder.tighten(0)
			remainder.negated().plus(by.Sub(one)).tighten(0)
		}
		s.quotients[division{a, by}] = q
	}
	return q.plus(whole)
}

// bitField returns width bits of a, from bit first up.
func (s *shadow) bitField(a quantity, first, width int) quantity {
	size := presburger.Pow2(width)
	a = s.quotient(a, presburger.Pow2(first))
	return s.difference(a, s.quotient(a, size).times(size))
}

// divide rounds towards zero, with the signs of this run. A divisor that is not
// constant is followed for as long as the quotient stays the same.
func (s *shadow) divide(at interp.Point, op ir.Op, a, b quantity) quantity {
	p, aSign, bSign := s.pass(at), one, one
	if a.value().IsNeg() {
		aSign, a = one.Neg(), a.negated()
		s.learn(p, less, a.plus(one.Neg()))
	} else {
		s.learn(p, notLess, a)
	}
	if b.value().IsNeg() {
		bSign, b = one.Neg(), b.negated()
	}
	var quotient, remainder quantity
	if b.form == nil {
		quotient = s.quotient(a, b.offset)
		remainder = s.difference(a, quotient.times(b.offset))
	} else {
		quotient = constant(a.value().Div(b.value()))
		remainder = s.difference(a, b.times(quotient.offset))
		s.learn(p, noUnderflow, remainder)
		s.learn(p, noOverflow, s.difference(b, remainder).plus(one.Neg()))
	}
	if op == ir.Rem {
		return remainder.times(aSign)
	}
	return quotient.times(aSign.Mul(bSign))
}

// bitwise follows And, Or and Xor through the bits that their operands have in common.
func (s *shadow) bitwise(op ir.Op, t ir.Scalar, a, b quantity) quantity {
	if a.form == nil {
		a, b = b, a
	}
	common := constant(presburger.Unsigned(a.value().Low64() & b.value().Low64() << (64 - t.Bits) >> (64 - t.Bits)))
	if b.form == nil || op == ir.And {
		common = s.masked(a, b.value().Low64(), int(t.Bits))
	}
	switch op {
	case ir.And:
		return common
	case ir.Or:
		return s.difference(s.sum(a, b), common)
	}
	return s.difference(s.sum(a, b), common.times(presburger.N(2)))
}

// masked returns the bits of a that a mask of that width has, as an unsigned number.
func (s *shadow) masked(a quantity, mask uint64, width int) quantity {
	const mostRuns = 4
	mask = mask << (64 - width) >> (64 - width)
	if bits.OnesCount64(mask&^(mask<<1)) > mostRuns {
		return constant(presburger.Unsigned(a.value().Low64() & mask))
	}
	var sum quantity
	for mask != 0 {
		first := bits.TrailingZeros64(mask)
		length := bits.TrailingZeros64(^(mask >> first))
		sum = s.sum(sum, s.bitField(a, first, length).times(presburger.Pow2(first)))
		mask &^= (1<<length - 1) << first
	}
	return sum
}

func (s *shadow) Compare(at interp.Point, op ir.Op, x, y interp.Operand, held bool) {
	d := s.difference(s.quantity(y), s.quantity(x))
	if d.form == nil {
		return
	}
	p := s.pass(at)
	if !p.mayLeave || p.streak.form == d.form && p.streak.held == held {
		s.learnComparison(p, op, d, held)
		return
	}
	next := streak{d, held, d.form.low, d.form.high}
	s.learnComparison(p, op, d, held)
	s.changeStreak(p, next)
}

// learnComparison notes how 0 compared with d.
func (s *shadow) learnComparison(p *point, op ir.Op, d quantity, held bool) {
	if op == ir.Lt {
		d = d.plus(one.Neg())
	}
	switch {
	case op >= ir.Lt && held:
		s.learn(p, less, d)
	case op >= ir.Lt:
		s.learn(p, notLess, d.negated().plus(one.Neg()))
	case held == (op == ir.Eq):
		s.learn(p, equalFromBelow, d)
		s.learn(p, equalFromAbove, d.negated())
	default:
		s.exclude(p, d)
	}
}

// exclude notes that the path needs d to differ from 0.
func (s *shadow) exclude(p *point, d quantity) {
	switch low, high := d.limits(); {
	case low.IsZero():
		s.learn(p, unequal, d.plus(one.Neg()))
	case high.IsZero():
		s.learn(p, unequal, d.negated().plus(one.Neg()))
	case d.offset.Mod(d.scale).IsZero():
		s.aim(p, unequal, d, atZero)
		if low.IsNeg() && !high.IsNeg() {
			d.form.exclude(bound{s.now(), d.offset.Neg().Div(d.scale)})
		}
	}
}

func (s *shadow) Access(at interp.Point, offset, length, size interp.Operand) {
	start, p := s.quantity(offset), s.pass(at)
	s.broken = nil
	s.keepInside(p, afterStart, start, offset.Value)
	room := s.difference(s.quantity(size), s.sum(start, s.quantity(length)))
	s.keepInside(p, beforeEnd, room, size.Value.Sub(offset.Value).Sub(length.Value))
}

// keepInside notes one margin of an access, which has that value.
func (s *shadow) keepInside(p *point, side way, margin quantity, value presburger.Int) {
	switch {
	case margin.form == nil:
	case value.IsNeg():
		s.broken = &goal{turn: turn{p.at, side, 0}, shadow: s, time: s.now(), quantity: margin, aim: nearer}
	default:
		s.learn(p, side, margin)
	}
}

func (s *shadow) Require(clause presburger.Formula, vars []interp.Operand) {
	s.required = append(s.required, clause.SubstituteAll(func(v presburger.Var) (presburger.Term, bool) {
		return s.quantity(vars[v]).term(), true
	}))
}
