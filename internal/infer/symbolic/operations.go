package symbolic

import (
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// An Op is a way to define a variable.
type Op uint8

// The operations.
const (
	Plain     Op = iota // not defined by an operation
	Choice              // A if Cond, else B
	Wrap                // A, brought into the variable's interval by a multiple of B
	Quotient            // A / B rounded down, for a positive constant B
	Remainder           // what Quotient leaves
	Product             // A * B, each a variable
	Min
	Max
)

// An Operation is how a variable is defined.
type Operation struct {
	Op   Op
	A, B pb.Term
	Cond pb.Formula
}

// OperationOf returns how v is defined.
func (s *Space) OperationOf(v pb.Var) Operation { return s.symbols[v].Operation }

func (o Operation) vars() []pb.Var {
	vars := VarsOf(o.A, o.B)
	if o.Cond != nil {
		vars = append(vars, o.Cond.Vars()...)
	}
	return vars
}

// derive returns the variable that o defines. The first time, define gives its definition.
func (s *Space) derive(o Operation, span Interval, define func(v pb.Term) pb.Formula) pb.Term {
	key := linear.Mix(linear.Mix(o.A.Hash(), o.B.Hash()), uint64(o.Op))
	if o.Cond != nil {
		key = linear.Mix(key, o.Cond.Hash())
	}
	for _, v := range s.derived[key] {
		old := s.symbols[v]
		if old.Op == o.Op && old.A.Equal(o.A) && old.B.Equal(o.B) && (o.Cond == nil || old.Cond.Equal(o.Cond)) &&
			(o.Op != Wrap || old.span.Lo.Equal(span.Lo)) {
			return pb.Variable(v)
		}
	}
	sym := symbol{Operation: o, operands: o.vars(), span: span, input: o.Op != Choice && o.Op != Wrap}
	for _, v := range sym.operands {
		operand := s.symbols[v]
		sym.stamp = max(sym.stamp, operand.stamp)
		sym.input = sym.input && operand.input
		sym.reach.join(operand.reach)
	}
	v := s.add(sym)
	s.derived[key] = append(s.derived[key], v)
	def := define(pb.Variable(v))
	s.symbols[v].def = def
	return pb.Variable(v)
}

// Choose returns a where cond holds, and b elsewhere. What the two have in
// common stays outside the choice, where intervals and strides can see it.
func (s *Space) Choose(cond pb.Formula, a, b pb.Term) pb.Term {
	switch {
	case cond == pb.True || a.Equal(b):
		return a
	case cond == pb.False:
		return b
	}
	const longest = 8
	var shared []pb.Monomial
	for _, m := range a.Monomials() {
		if b.Coef(m.Var).Equal(m.Coef) && (len(a.Monomials()) < longest || s.symbols[m.Var].Op != Choice) {
			shared = append(shared, m)
		}
	}
	common := pb.Sum(shared, pb.N(0))
	a, b = a.Sub(common), b.Sub(common)
	factor := pb.GCD(Factor(a), Factor(b))
	a, b = a.Divide(factor), b.Divide(factor)
	choice := s.derive(Operation{Choice, a, b, cond}, s.Always(a).Hull(s.Always(b)), func(v pb.Term) pb.Formula {
		return IfElse(cond, pb.Eq(v, a), pb.Eq(v, b))
	})
	const mostLeaves = 16
	if x, y := s.leavesOf(a), s.leavesOf(b); x > 0 && y > 0 && x+y <= mostLeaves {
		s.symbols[choice.Monomials()[0].Var].leaves = x + y
	}
	return common.AddScaled(factor, choice)
}

// leavesOf returns the number of constants that t chooses among, or 0 if it is no such choice.
func (s *Space) leavesOf(t pb.Term) uint8 {
	switch len(t.Monomials()) {
	case 0:
		return 1
	case 1:
		return s.symbols[t.Monomials()[0].Var].leaves
	}
	return 0
}

// Test returns test(t). For a choice among constants, such as a flag or a
// status, the answer is put in terms of the conditions that chose.
func (s *Space) Test(t pb.Term, test func(pb.Term) pb.Formula) pb.Formula {
	if s.leavesOf(t) < 2 {
		return test(t)
	}
	v := t.Monomials()[0].Var
	o := s.symbols[v].Operation
	return IfElse(o.Cond, s.Test(t.Substitute(v, o.A), test), s.Test(t.Substitute(v, o.B), test))
}

// Wrap returns the number in span that is congruent to t modulo the size of span.
func (s *Space) Wrap(t pb.Term, span Interval) pb.Term {
	modulus := span.Hi.Sub(span.Lo).Add(pb.N(1))
	turns := s.Always(t).Add(Point(span.Lo.Neg())).quotient(modulus)
	if turns.IsPoint() {
		return t.Sub(pb.Const(turns.Lo.Mul(modulus)))
	}
	return s.derive(Operation{Op: Wrap, A: t, B: pb.Const(modulus)}, span, func(v pb.Term) pb.Formula {
		if !turns.Within(Between(pb.N(-1), pb.N(1))) {
			n := s.FreshSince(s.StampOf(t), turns)
			return pb.Or(pb.Eq(v, t), pb.And(pb.Not(span.Holds(t)), pb.Eq(v, t.Sub(pb.Variable(n).Scale(modulus)))))
		}
		cases := []pb.Formula{pb.Eq(v, t)}
		if turns.Lo.IsNeg() {
			cases = append(cases, pb.And(pb.Lt(t, pb.Const(span.Lo)), pb.Eq(v, t.Add(pb.Const(modulus)))))
		}
		if turns.Hi.Sign() > 0 {
			cases = append(cases, pb.And(pb.Gt(t, pb.Const(span.Hi)), pb.Eq(v, t.Sub(pb.Const(modulus)))))
		}
		return pb.Or(cases...)
	})
}

// split writes t as k*whole + rest, with no coefficient of rest a multiple of k.
func split(t pb.Term, k pb.Int) (whole, rest pb.Term) {
	var multiples []pb.Monomial
	for _, m := range t.Monomials() {
		if q, r := m.Coef.DivMod(k); r.IsZero() {
			multiples = append(multiples, pb.Monomial{Var: m.Var, Coef: q})
		}
	}
	whole = pb.Sum(multiples, t.Constant().Div(k))
	return whole, t.AddScaled(k.Neg(), whole)
}

// Quotient returns t divided by the positive k, rounded down.
func (s *Space) Quotient(t pb.Term, k pb.Int) pb.Term {
	whole, rest := split(t, k)
	if g := pb.GCD(Stride(rest), k); !rest.IsConst() && !g.IsOne() {
		rest, k = rest.Divide(g), k.Div(g)
	}
	span := s.Always(rest).quotient(k)
	if span.IsPoint() {
		return whole.Add(pb.Const(span.Lo))
	}
	return whole.Add(s.derive(Operation{Op: Quotient, A: rest, B: pb.Const(k)}, span, func(v pb.Term) pb.Formula {
		return Between(pb.N(0), k.Sub(pb.N(1))).Holds(rest.AddScaled(k.Neg(), v))
	}))
}

// Remainder returns t modulo the positive k, from 0 to k - 1.
func (s *Space) Remainder(t pb.Term, k pb.Int) pb.Term {
	t, _ = t.SubstituteAll(func(v pb.Var) (pb.Term, bool) {
		o := &s.symbols[v].Operation
		return o.A, o.Op == Remainder && o.B.Constant().Mod(k).IsZero() && k.Less(o.B.Constant())
	})
	_, rest := split(t, k)
	q := s.Quotient(rest, k)
	left := rest.AddScaled(k.Neg(), q)
	if q.IsConst() {
		return left
	}
	span := Between(pb.N(0), k.Sub(pb.N(1)))
	return s.derive(Operation{Op: Remainder, A: rest, B: pb.Const(k)}, span, func(v pb.Term) pb.Formula { return pb.Eq(v, left) })
}

// Min returns the lesser of a and b.
func (s *Space) Min(a, b pb.Term) pb.Term {
	if lesser, _, ok := s.order(a, b); ok {
		return lesser
	}
	x, y := s.Always(a), s.Always(b)
	span := x.Hull(y).Meet(Interval{Hi: num.Min(x.Hi, y.Hi), NoLo: true, NoHi: x.NoHi || y.NoHi})
	return s.derive(Operation{Op: Min, A: a, B: b}, span, func(v pb.Term) pb.Formula {
		return pb.And(pb.Le(v, a), pb.Le(v, b), pb.Or(pb.Ge(v, a), pb.Ge(v, b)))
	})
}

// Max returns the greater of a and b.
func (s *Space) Max(a, b pb.Term) pb.Term {
	if _, greater, ok := s.order(a, b); ok {
		return greater
	}
	x, y := s.Always(a), s.Always(b)
	span := x.Hull(y).Meet(Interval{Lo: num.Max(x.Lo, y.Lo), NoHi: true, NoLo: x.NoLo || y.NoLo})
	return s.derive(Operation{Op: Max, A: a, B: b}, span, func(v pb.Term) pb.Formula {
		return pb.And(pb.Ge(v, a), pb.Ge(v, b), pb.Or(pb.Le(v, a), pb.Le(v, b)))
	})
}

func (s *Space) order(a, b pb.Term) (lesser, greater pb.Term, ok bool) {
	span := s.Always(b.Sub(a))
	if span.Within(NonNegative) {
		return a, b, true
	}
	return b, a, span.AtMost(pb.N(0))
}
