// Package linear provides linear terms over the integers: sums of multiples of
// variables, plus a constant. Terms are immutable and keep their monomials
// sorted by variable, so sums are merges and equal terms look alike.
package linear

import (
	"slices"
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/presburger/num"
)

// Var names a variable. Variables are numbered from 0. There may be gaps, but a
// solver takes a few bytes for each number up to the largest.
type Var int32

// Monomial is a variable times a coefficient that is not 0.
type Monomial struct {
	Var  Var
	Coef num.Int
}

// Term is an immutable linear term. The zero value is 0.
type Term struct {
	sum      []Monomial
	constant num.Int
}

// Const returns the term c.
func Const(c num.Int) Term { return Term{constant: c} }

// Variable returns the term v.
func Variable(v Var) Term {
	if int(v) < len(units) {
		return Term{sum: units[v : v+1 : v+1]}
	}
	return Term{sum: []Monomial{{v, num.N(1)}}}
}

// units backs the terms of the lowest variables, which then need no allocation.
var units = func() (table [256]Monomial) {
	for v := range table {
		table[v] = Monomial{Var(v), num.N(1)}
	}
	return table
}()

// Sum returns the sum of c and the monomials, which may come in any order and
// repeat a variable. It takes ownership of the slice.
func Sum(monomials []Monomial, c num.Int) Term {
	return Term{Normalize(monomials), c}
}

// Normalize sorts monomials in place, adds up those of one variable and drops zeros.
func Normalize(monomials []Monomial) []Monomial {
	sortByVar(monomials)
	out := monomials[:0]
	for _, m := range monomials {
		if last := len(out) - 1; last >= 0 && out[last].Var == m.Var {
			m.Coef = m.Coef.Add(out[last].Coef)
			out = out[:last]
		}
		if !m.Coef.IsZero() {
			out = append(out, m)
		}
	}
	return out
}

func sortByVar(monomials []Monomial) {
	const short = 24 // up to here, insertion is quicker
	if len(monomials) > short {
		slices.SortFunc(monomials, func(a, b Monomial) int { return int(a.Var - b.Var) })
		return
	}
	for i := 1; i < len(monomials); i++ {
		for j := i; j > 0 && monomials[j].Var < monomials[j-1].Var; j-- {
			monomials[j], monomials[j-1] = monomials[j-1], monomials[j]
		}
	}
}

// Constant returns the constant part of t.
func (t Term) Constant() num.Int { return t.constant }

// WithConstant returns t with its constant part replaced by c.
func (t Term) WithConstant(c num.Int) Term { return Term{t.sum, c} }

// IsConst reports whether t has no variable.
func (t Term) IsConst() bool { return len(t.sum) == 0 }

// Monomials returns t's monomials, sorted by variable. The caller must not change them.
func (t Term) Monomials() []Monomial { return t.sum }

// Coef returns the coefficient of v in t.
func (t Term) Coef(v Var) num.Int {
	for i := range t.sum {
		if t.sum[i].Var == v {
			return t.sum[i].Coef
		}
	}
	return num.Int{}
}

// Add returns t + u.
func (t Term) Add(u Term) Term {
	if len(t.sum) == 0 {
		return Term{u.sum, t.constant.Add(u.constant)}
	}
	return t.AddScaled(num.N(1), u)
}

// Sub returns t - u.
func (t Term) Sub(u Term) Term { return t.AddScaled(num.N(-1), u) }

// Neg returns -t.
func (t Term) Neg() Term { return t.Scale(num.N(-1)) }

// Plus returns t + n.
func (t Term) Plus(n int64) Term { return Term{t.sum, t.constant.Add(num.N(n))} }

// Scale returns k × t.
func (t Term) Scale(k num.Int) Term {
	if k.IsOne() {
		return t
	}
	return Term{}.AddScaled(k, t)
}

// AddScaled returns t + k × u.
func (t Term) AddScaled(k num.Int, u Term) Term {
	constant := t.constant.AddMul(k, u.constant)
	if len(u.sum) == 0 || k.IsZero() {
		return Term{t.sum, constant}
	}
	return Term{merge(make([]Monomial, 0, len(t.sum)+len(u.sum)), t.sum, k, u.sum), constant}
}

// merge appends a + k × b to sum.
func merge(sum, a []Monomial, k num.Int, b []Monomial) []Monomial {
	for _, m := range b {
		for len(a) > 0 && a[0].Var < m.Var {
			sum, a = append(sum, a[0]), a[1:]
		}
		m.Coef = k.Mul(m.Coef)
		if len(a) > 0 && a[0].Var == m.Var {
			m.Coef, a = m.Coef.Add(a[0].Coef), a[1:]
		}
		if !m.Coef.IsZero() {
			sum = append(sum, m)
		}
	}
	return append(sum, a...)
}

// Content returns the greatest common divisor of the coefficients, 0 if there are none.
func Content(monomials []Monomial) num.Int {
	var g num.Int
	for i := range monomials {
		if g = num.GCD(g, monomials[i].Coef); g.IsOne() {
			break
		}
	}
	return g
}

// Divide returns t / d, where d divides every coefficient. The constant is rounded down.
func (t Term) Divide(d num.Int) Term {
	if d.IsOne() {
		return t
	}
	sum := make([]Monomial, len(t.sum))
	for i, m := range t.sum {
		sum[i] = Monomial{m.Var, m.Coef.Div(d)}
	}
	return Term{sum, t.constant.Div(d)}
}

// Substitute returns t with u in place of v.
func (t Term) Substitute(v Var, u Term) Term {
	k := t.Coef(v)
	if k.IsZero() {
		return t
	}
	if u.IsConst() {
		return t.Without(v).AddScaled(k, u)
	}
	sum := make([]Monomial, 0, len(t.sum)+len(u.sum)-1)
	var buffer [16]Monomial
	rest := buffer[:0]
	for _, m := range t.sum {
		if m.Var != v {
			rest = append(rest, m)
		}
	}
	return Term{merge(sum, rest, k, u.sum), t.constant.AddMul(k, u.constant)}
}

// Without returns t with 0 in place of v.
func (t Term) Without(v Var) Term {
	i := slices.IndexFunc(t.sum, func(m Monomial) bool { return m.Var == v })
	switch i {
	case -1:
		return t
	case 0:
		return Term{t.sum[1:], t.constant}
	case len(t.sum) - 1:
		return Term{t.sum[:i:i], t.constant}
	}
	return Term{slices.Concat(t.sum[:i], t.sum[i+1:]), t.constant}
}

// SubstituteAll replaces, all at once, each variable for which image has a term.
// It also reports whether there was any.
func (t Term) SubstituteAll(image func(Var) (Term, bool)) (Term, bool) {
	var sum []Monomial
	constant, changed := t.constant, false
	for i, m := range t.sum {
		u, ok := image(m.Var)
		if !ok {
			if changed {
				sum = append(sum, m)
			}
			continue
		}
		if !changed {
			sum = append(make([]Monomial, 0, len(t.sum)+len(u.sum)-1), t.sum[:i]...)
			changed = true
		}
		for _, n := range u.sum {
			sum = append(sum, Monomial{n.Var, n.Coef.Mul(m.Coef)})
		}
		constant = constant.AddMul(u.constant, m.Coef)
	}
	if !changed {
		return t, false
	}
	return Sum(sum, constant), true
}

// Equal reports whether t and u are the same term.
func (t Term) Equal(u Term) bool { return t.constant.Equal(u.constant) && SameSum(t.sum, u.sum) }

// SameSum reports whether two sorted lists of monomials are equal.
func SameSum(a, b []Monomial) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if a[i].Var != b[i].Var || !a[i].Coef.Equal(b[i].Coef) {
			return false
		}
	}
	return true
}

// Hash returns a number that equal terms share.
func (t Term) Hash() uint64 { return Mix(HashSum(t.sum), t.constant.Hash()) }

// HashSum returns a number that equal sorted lists of monomials share.
func HashSum(monomials []Monomial) uint64 {
	var h uint64
	for i := range monomials {
		h = Mix(h, uint64(monomials[i].Var)*0xd6e8feb86659fd93+monomials[i].Coef.Hash())
	}
	return h
}

// Mix folds x into the hash h.
func Mix(h, x uint64) uint64 {
	h = (h ^ h>>29 + 0x632be59bd9b4e019) * 0xbf58476d1ce4e5b9
	h = (h ^ x) * 0x9e3779b97f4a7c15
	return h ^ h>>32
}

// String returns the variable's name in printed formulas, such as v3.
func (v Var) String() string { return "v" + strconv.Itoa(int(v)) }

// String prints t in the form 2*v0 - v3 + 1.
func (t Term) String() string {
	var b strings.Builder
	sign := func(c num.Int) {
		switch {
		case b.Len() > 0 && c.IsNeg():
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		case c.IsNeg():
			b.WriteString("-")
		}
	}
	for _, m := range t.sum {
		sign(m.Coef)
		if !m.Coef.IsUnit() {
			b.WriteString(m.Coef.Abs().String() + "*")
		}
		b.WriteString(m.Var.String())
	}
	if t.IsConst() || !t.constant.IsZero() {
		sign(t.constant)
		b.WriteString(t.constant.Abs().String())
	}
	return b.String()
}
