package contract

import (
	"github.com/antiframe/antiframe/internal/presburger"
)

// tables builds the Bases and Vars of a contract, with one entry for each meaning.
type tables struct {
	Contract
	index map[string]int // by encoding
}

// intern returns the index of the entry with that encoding, which is next if there is none.
func (t *tables) intern(encoding []byte, next int) int {
	if t.index == nil {
		t.index = map[string]int{}
	}
	if i, known := t.index[string(encoding)]; known {
		return i
	}
	t.index[string(encoding)] = next
	return next
}

func (t *tables) base(b Base) BaseID {
	i := len(t.Bases)
	if b.Kind != FreshBase {
		i = t.intern(appendBase([]byte("b"), b), i)
	}
	if i == len(t.Bases) {
		t.Bases = append(t.Bases, b)
	}
	return BaseID(i)
}

func (t *tables) variable(v Var) presburger.Var {
	i := len(t.Vars)
	if v.Kind != Some {
		i = t.intern(appendVar([]byte("v"), v), i)
	}
	if i == len(t.Vars) {
		t.Vars = append(t.Vars, v)
	}
	return presburger.Var(i)
}

func (t *tables) term(v Var) presburger.Term { return presburger.Variable(t.variable(v)) }

// choice returns a condition that nothing decides yet.
func (t *tables) choice() presburger.Formula {
	return presburger.Gt(t.term(Var{Kind: Some}), presburger.Term{})
}

func (t *tables) isNull(id BaseID) presburger.Formula {
	return presburger.Bool(t.variable(Var{Kind: IsNull, Base: id}))
}

// product returns a*b, with their common factors outside the variable.
func (t *tables) product(a, b presburger.Term) presburger.Term {
	switch {
	case a.IsConst():
		return b.Scale(a.Constant())
	case b.IsConst():
		return a.Scale(b.Constant())
	}
	j, k := commonFactor(a), commonFactor(b)
	return t.term(Var{Kind: Product, A: a.Divide(j), B: b.Divide(k)}).Scale(j.Mul(k))
}

func commonFactor(t presburger.Term) presburger.Int {
	g := t.Constant().Abs()
	for _, m := range t.Monomials() {
		g = presburger.GCD(g, m.Coef)
	}
	return g
}

// quotient returns a / b, rounded down. b is not the constant 0.
func (t *tables) quotient(a, b presburger.Term) presburger.Term {
	switch {
	case a.IsConst() && b.IsConst():
		return presburger.Const(a.Constant().Div(b.Constant()))
	case b.IsConst() && b.Constant().IsNeg():
		return t.quotient(a.Neg(), b.Neg())
	case b.IsConst() && commonFactor(a).Mod(b.Constant()).IsZero():
		return a.Divide(b.Constant())
	}
	return t.term(Var{Kind: Quotient, A: a, B: b})
}
