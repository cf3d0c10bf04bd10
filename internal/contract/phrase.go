package contract

import (
	"slices"

	"github.com/antiframe/antiframe/internal/presburger"
)

// This file writes terms and formulas as a person would: a remainder for
// a - k*(a / k), a difference of pointers for two addresses, and each summand of
// a comparison on the side where it is positive.

// A summand is a multiple of an expression.
type summand struct {
	coef presburger.Int
	expr *Expr
}

// summands splits a term into multiples of expressions, and a constant.
func (n *Names) summands(t presburger.Term) ([]summand, presburger.Int) {
	var recovered, plain []summand
	for _, m := range t.Monomials() {
		if s, rest, ok := n.remainder(t, m.Var); ok {
			recovered, t = append(recovered, s), rest
		} else if s, rest, ok := n.distance(t, m.Var); ok {
			recovered, t = append(recovered, s), rest
		}
	}
	for _, m := range t.Monomials() {
		plain = append(plain, summand{m.Coef, n.variable(m.Var)})
	}
	return append(plain, recovered...), t.Constant()
}

// remainder takes a multiple of a % b out of t, where v is a / b for a constant
// b, or b*(a / b). It does so only if that leaves nothing of a in t.
func (n *Names) remainder(t presburger.Term, v presburger.Var) (s summand, rest presburger.Term, ok bool) {
	quotient, multiple := n.vars[v], presburger.Variable(v)
	switch {
	case quotient.IsDivisionByConstant():
		multiple = multiple.Scale(quotient.B.Constant())
	case quotient.Kind == Product:
		if quotient, ok = n.quotientBy(quotient.A, quotient.B); !ok {
			quotient, ok = n.quotientBy(n.vars[v].B, n.vars[v].A)
		}
		if !ok {
			return s, t, false
		}
	default:
		return s, t, false
	}
	coef, inexact := t.Coef(v).Neg().DivMod(multiple.Coef(v))
	rest = t.AddScaled(coef.Neg(), quotient.A.Sub(multiple))
	left := slices.ContainsFunc(quotient.A.Monomials(), func(m presburger.Monomial) bool { return !rest.Coef(m.Var).IsZero() })
	if coef.IsZero() || !inexact.IsZero() || left {
		return s, t, false
	}
	return summand{coef, n.abbreviate(infix(n.Term(quotient.A), "%", n.Term(quotient.B)))}, rest, true
}

// quotientBy returns the variable that t is, if that is a quotient by divisor.
func (n *Names) quotientBy(t, divisor presburger.Term) (Var, bool) {
	if ms := t.Monomials(); len(ms) == 1 && ms[0].Coef.IsOne() && t.Constant().IsZero() {
		v := n.vars[ms[0].Var]
		return v, v.Kind == Quotient && v.B.Equal(divisor)
	}
	return Var{}, false
}

// opposite returns another address in t whose coefficient cancels that of the
// address v, the one that is added first.
func (n *Names) opposite(t presburger.Term, v presburger.Var) (high, low presburger.Var, ok bool) {
	coef := t.Coef(v)
	for _, m := range t.Monomials() {
		if n.vars[v].Kind == Address && n.vars[m.Var].Kind == Address && m.Coef.Add(coef).IsZero() {
			if coef.IsNeg() {
				return m.Var, v, true
			}
			return v, m.Var, true
		}
	}
	return 0, 0, false
}

func difference(a, b presburger.Var) presburger.Term {
	return presburger.Variable(a).Sub(presburger.Variable(b))
}

// distance takes a multiple of a difference of pointers out of t, where v is the address in one.
func (n *Names) distance(t presburger.Term, v presburger.Var) (s summand, rest presburger.Term, ok bool) {
	high, low, ok := n.opposite(t, v)
	if !ok {
		return s, t, false
	}
	e := infix(n.pointer(n.vars[high].Base).bytes().expr, "-", n.pointer(n.vars[low].Base).bytes().expr)
	e.ofPointers = true
	return summand{t.Coef(high), e}, t.AddScaled(t.Coef(high).Neg(), difference(high, low)), true
}

func number(c presburger.Int) *Expr {
	if c.IsNeg() {
		return NewExpr(Prefix, "-", number(c.Neg()))
	}
	return leaf(c.String())
}

// times returns a*b, without parentheses around a product b.
func times(a, b *Expr) *Expr {
	if b.is(Infix, "*") {
		return infix(times(a, b.Args[0]), "*", b.Args[1])
	}
	return infix(a, "*", b)
}

// add returns start, which may be nil, plus the summands and c. What is added
// comes before what is taken away.
func add(start *Expr, summands []summand, c presburger.Int) *Expr {
	var added, taken []summand
	for _, s := range summands {
		if s.coef.IsNeg() {
			taken = append(taken, s)
		} else {
			added = append(added, s)
		}
	}
	if start == nil && len(added) == 0 && (c.Sign() > 0 || len(taken) == 0) {
		start, c = number(c), presburger.Int{}
	}
	for _, s := range append(added, taken...) {
		switch {
		case start != nil && s.coef.IsNeg():
			start = infix(start, "-", s.magnitude())
		case start != nil:
			start = infix(start, "+", s.magnitude())
		case !s.coef.IsNeg():
			start = s.magnitude()
		case s.coef.IsUnit():
			start = NewExpr(Prefix, "-", s.expr)
		default:
			start = times(number(s.coef), s.expr)
		}
	}
	switch c.Sign() {
	case 1:
		return infix(start, "+", number(c))
	case -1:
		return infix(start, "-", number(c.Neg()))
	}
	return start
}

func (s summand) magnitude() *Expr {
	if s.coef.IsUnit() {
		return s.expr
	}
	return times(number(s.coef.Abs()), s.expr)
}

// sum returns start + t.
func (n *Names) sum(start *Expr, t presburger.Term) *Expr {
	summands, c := n.summands(t)
	return add(start, summands, c)
}

// Term returns a term of the contract as an expression.
func (n *Names) Term(t presburger.Term) *Expr { return n.sum(nil, t) }

// Formula returns a formula of the contract as an expression. Negations are
// pushed down to the comparisons.
func (n *Names) Formula(f presburger.Formula) *Expr {
	e, done := n.formulas[f]
	if !done {
		e = n.abbreviate(n.phrase(f))
		n.formulas[f] = e
	}
	return e
}

func (n *Names) phrase(f presburger.Formula) *Expr {
	negated, equals := f.Op() == presburger.OpNot, "=="
	if negated {
		f, equals = f.Args()[0], "!="
	}
	switch f.Op() {
	case presburger.OpTrue:
		return leaf("true")
	case presburger.OpFalse:
		return infix(leaf("0"), "==", leaf("1"))
	case presburger.OpGe:
		return n.inequality(f.Term())
	case presburger.OpEq:
		return n.equation(f.Term(), equals)
	case presburger.OpDivides:
		t, m := f.Term(), f.Modulus()
		if t.Monomials()[0].Coef.IsNeg() {
			t = t.Neg()
		}
		return infix(infix(n.Term(t.WithConstant(presburger.Int{})), "%", number(m)), equals, number(t.Constant().Neg().Mod(m)))
	case presburger.OpBool:
		if v := n.vars[f.Var()]; v.Kind == IsNull {
			return infix(n.Base(v.Base), equals, n.null())
		} else if negated {
			return infix(n.variable(f.Var()), "==", leaf("0"))
		}
		return infix(n.variable(f.Var()), "!=", leaf("0"))
	}
	var operands []*Expr
	for _, g := range f.Args() {
		if negated {
			g = presburger.Not(g)
		}
		operands = append(operands, n.Formula(g))
	}
	if (f.Op() == presburger.OpAnd) != negated {
		return Join("&&", operands)
	}
	return Join("||", operands)
}

// sides returns the summands of t that are negative, negated, and those that are positive.
func (n *Names) sides(t presburger.Term) (low, high []summand, c presburger.Int) {
	summands, c := n.summands(t)
	for i, s := range summands {
		// n + (p - q) > 0 is q - p < n, and (p - q) + 4 >= 0 is q - p <= 4.
		if s.expr.ofPointers && len(low) == 0 && (i > 0 || len(summands) == 1 && c.Sign() > 0) {
			low = append(low, summand{s.coef, infix(s.expr.Args[1], "-", s.expr.Args[0])})
		} else if s.coef.IsNeg() {
			low = append(low, summand{s.coef.Neg(), s.expr})
		} else {
			high = append(high, s)
		}
	}
	return low, high, c
}

// pointersOf returns p and q if t is the address in q less that in p, plus a constant.
func (n *Names) pointersOf(t presburger.Term) (p, q *Expr, ok bool) {
	ms := t.Monomials()
	high, low, ok := n.opposite(t, ms[0].Var)
	if !ok || len(ms) != 2 {
		return nil, nil, false
	}
	a, b := n.pointer(n.vars[low].Base).decayed(), n.pointer(n.vars[high].Base).decayed()
	if stride(a.to) != stride(b.to) {
		a, b = a.bytes(), b.bytes()
	}
	return a.expr, b.expr, true
}

// inequality writes t >= 0.
func (n *Names) inequality(t presburger.Term) *Expr {
	var none presburger.Int
	if p, q, ok := n.pointersOf(t); ok && t.Constant().IsZero() {
		return infix(p, "<=", q)
	} else if ok && t.Constant().Neg().IsOne() {
		return infix(p, "<", q)
	}
	low, high, c := n.sides(t)
	strict := c.Neg().IsOne()
	switch {
	case len(low) == 0 && strict:
		return infix(add(nil, high, none), ">", leaf("0"))
	case len(low) == 0:
		return infix(add(nil, high, none), ">=", number(c.Neg()))
	case len(high) == 0 && (strict || isRound(c.Add(presburger.N(1)))):
		return infix(add(nil, low, none), "<", number(c.Add(presburger.N(1))))
	case strict:
		return infix(add(nil, low, none), "<", add(nil, high, none))
	case c.IsNeg() && len(high) > 0:
		return infix(add(nil, low, c.Neg()), "<=", add(nil, high, none))
	}
	return infix(add(nil, low, none), "<=", add(nil, high, c))
}

// isRound reports whether c is likelier than c - 1 to be a number in the source.
func isRound(c presburger.Int) bool {
	size, _ := c.Int64()
	return c.Sign() > 0 && c.BitLen() <= 30 && (size%4 == 0 || size%10 == 0)
}

// equation writes t == 0 or t != 0. What it says something of stands on the
// left: a value at return, if there is one.
func (n *Names) equation(t presburger.Term, op string) *Expr {
	var none presburger.Int
	if p, q, ok := n.pointersOf(t); ok && t.Constant().IsZero() {
		return infix(q, op, p)
	}
	if i := slices.IndexFunc(t.Monomials(), n.isOutput); i >= 0 && t.Monomials()[i].Coef.IsUnit() {
		m := t.Monomials()[i]
		return infix(n.variable(m.Var), op, n.Term(t.Without(m.Var).Scale(m.Coef.Neg())))
	}
	if divides, ok := n.asDivisibility(t); ok && op == "==" {
		return n.phrase(divides)
	} else if ok {
		return n.phrase(presburger.Not(divides))
	}
	low, high, c := n.sides(t)
	switch {
	case len(high) == 0:
		return infix(add(nil, low, none), op, number(c))
	case len(low) == 0 || c.IsNeg():
		return infix(add(nil, high, none), op, add(nil, low, c.Neg()))
	}
	return infix(add(nil, high, c), op, add(nil, low, none))
}

// asDivisibility restates t == 0 if it says that a remainder by a constant has
// some value, so that (c + 128) % 256 == 138 reads as c % 256 == 10.
func (n *Names) asDivisibility(t presburger.Term) (presburger.Formula, bool) {
	for _, m := range t.Monomials() {
		q := n.vars[m.Var]
		if !q.IsDivisionByConstant() || !m.Coef.Abs().Equal(q.B.Constant()) {
			continue
		}
		// With t = k*(a / k) - dividend, a - dividend is the remainder.
		dividend := t.Without(m.Var).Scale(presburger.N(int64(-m.Coef.Sign())))
		if rest := q.A.Sub(dividend); rest.IsConst() && !rest.Constant().IsNeg() && rest.Constant().Less(q.B.Constant()) {
			return presburger.Divides(q.B.Constant(), dividend), true
		}
	}
	return nil, false
}

func (n *Names) isOutput(m presburger.Monomial) bool {
	kind := n.vars[m.Var].Kind
	return kind >= Result && kind != Some
}
