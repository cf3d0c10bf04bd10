package contract

import "github.com/antiframe/antiframe/internal/presburger"

// This file resolves the infix operators.

// widestNumber bounds the bits of a product, which definitions could square again and again.
const widestNumber = 4096

func (r *resolver) arithmetic(e *Expr) value {
	left, right := r.rvalue(e.Args[0]), r.rvalue(e.Args[1])
	a, leftIsNumber := left.(presburger.Term)
	b, rightIsNumber := right.(presburger.Term)
	switch {
	case leftIsNumber && rightIsNumber:
		return r.compute(a, e.Text, b)
	case e.Text == "+" && leftIsNumber:
		return r.move(r.asAddress(e.Args[1], right), a)
	case e.Text == "+":
		return r.move(r.asAddress(e.Args[0], left), asNumber(e.Args[1], right))
	case e.Text == "-" && rightIsNumber:
		return r.move(r.asAddress(e.Args[0], left), b.Neg())
	case e.Text == "-":
		p, q := r.asAddress(e.Args[0], left), r.asAddress(e.Args[1], right)
		return r.quotient(r.distance(p, q), presburger.Const(step(p)))
	}
	return r.compute(asNumber(e.Args[0], left), e.Text, asNumber(e.Args[1], right))
}

// distance returns the bytes from q up to p.
func (r *resolver) distance(p, q address) presburger.Term {
	if p.base == q.base {
		return p.offset.Sub(q.offset)
	}
	return r.numeric(p).Sub(r.numeric(q))
}

func (r *resolver) compute(a presburger.Term, op string, b presburger.Term) presburger.Term {
	switch op {
	case "+":
		return a.Add(b)
	case "-":
		return a.Sub(b)
	case "*":
		if width(a)+width(b) > widestNumber {
			reject("a product is wider than the limit of %d bits", widestNumber)
		}
		return r.product(a, b)
	}
	if isZero(b) {
		reject("it divides by zero")
	}
	if op == "/" {
		return r.quotient(a, b)
	}
	return a.Sub(r.product(b, r.quotient(a, b)))
}

func width(t presburger.Term) int {
	bits := t.Constant().BitLen()
	for _, m := range t.Monomials() {
		bits = max(bits, m.Coef.BitLen())
	}
	return bits
}

// formula resolves a condition. As in C, a number or pointer is true unless it is zero.
func (r *resolver) formula(e *Expr) presburger.Formula {
	start := len(r.supposed)
	v := r.rvalue(e)
	f, ok := v.(presburger.Formula)
	if !ok {
		f = presburger.Not(r.equal(e, v, leaf("0"), presburger.Term{}))
	}
	f = presburger.And(append(r.supposed[start:], f)...)
	r.supposed = r.supposed[:start]
	return f
}

func (r *resolver) formulas(es []*Expr) (fs []presburger.Formula) {
	for _, e := range es {
		fs = append(fs, r.formula(e))
	}
	return fs
}

func (r *resolver) comparison(e *Expr) presburger.Formula {
	left, right := e.Args[0], e.Args[1]
	if left.binding() == bindsComparison {
		return presburger.And(r.comparison(left), r.comparison(infix(left.Args[1], e.Text, right)))
	}
	if e.Text == "==" {
		return r.equation(left, right)
	} else if e.Text == "!=" {
		return presburger.Not(r.equation(left, right))
	}
	d := r.difference(left, r.rvalue(left), right, r.rvalue(right))
	if e.Text[0] == '<' {
		d = d.Neg()
	}
	if len(e.Text) == 1 {
		d = d.Plus(-1)
	}
	return presburger.Ge(d, presburger.Term{})
}

// difference returns a - b, for two numbers or in bytes for two pointers.
func (r *resolver) difference(left *Expr, a value, right *Expr, b value) presburger.Term {
	if t, ok := a.(presburger.Term); ok {
		return t.Sub(asNumber(right, b))
	}
	return r.distance(r.asAddress(left, a), r.asAddress(right, b))
}

// equation resolves left == right. It keeps a % 4 == 1 a matter of divisibility,
// which needs no variable for the quotient.
func (r *resolver) equation(left, right *Expr) presburger.Formula {
	if left.is(Infix, "%") && isNumber(left.Args[1].Text) && isNumber(right.Text) {
		if modulus, rest := r.number(left.Args[1]).Constant(), r.number(right); rest.Constant().Less(modulus) {
			return presburger.Divides(modulus, r.number(left.Args[0]).Sub(rest))
		}
	}
	return r.equal(left, r.rvalue(left), right, r.rvalue(right))
}

func isNullConstant(v value) bool {
	t, isNumber := v.(presburger.Term)
	_, isNull := v.(null)
	return isNull || isNumber && isZero(t)
}

func (r *resolver) equal(left *Expr, a value, right *Expr, b value) presburger.Formula {
	_, leftIsOutput := a.(*output)
	_, rightIsOutput := b.(*output)
	if !leftIsOutput && (rightIsOutput || isNullConstant(a) && !isNullConstant(b)) {
		left, a, right, b = right, b, left, a
	}
	if out, ok := a.(*output); ok {
		if out.known == nil || r.Bases[out.known.base].Kind == FreshBase {
			return r.mayEqual(out, left, right, b)
		}
		a = *out.known
	}
	if p, ok := a.(address); ok && isNullConstant(b) {
		if !isZero(p.offset) {
			reject("%s is not a parameter or a pointer in memory", left)
		}
		return r.isNull(p.base)
	}
	d := r.difference(left, a, right, b)
	r.checkResultCanBe(d)
	return presburger.Eq(d, presburger.Term{})
}

// checkResultCanBe rejects d == 0 if it is result == -1 of an unsigned result.
// Its author means what C means, and callers would take the case to be impossible.
func (r *resolver) checkResultCanBe(d presburger.Term) {
	ms, t := d.Monomials(), r.returns.Scalar
	if r.byHand && !t.Signed && len(ms) == 1 && r.Vars[ms[0].Var].Kind == Result && ms[0].Coef.IsUnit() && ms[0].Coef.Sign() == d.Constant().Sign() {
		size := d.Constant().Abs()
		reject("the result is unsigned, and never -%v: write %v", size, presburger.Pow2(int(t.Bits)).Sub(size))
	}
}
