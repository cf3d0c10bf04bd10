package symbolic

// A product of two variables is a further variable. What the solver knows of
// it comes from lemmas: each comparison in a query that bounds one factor is
// multiplied by the other. That gives y*w + w <= h*w from y < h.

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// Product returns a * b, multiplied out.
func (s *Space) Product(a, b pb.Term) pb.Term {
	sum := b.Scale(a.Constant())
	for _, m := range a.Monomials() {
		sum = sum.AddScaled(m.Coef.Mul(b.Constant()), pb.Variable(m.Var))
		for _, n := range b.Monomials() {
			sum = sum.AddScaled(m.Coef.Mul(n.Coef), s.monomial(append(s.factors(m.Var), s.factors(n.Var)...)))
		}
	}
	return sum
}

// factors lists the variables, none of them a product, whose product is v.
func (s *Space) factors(v pb.Var) []pb.Var {
	o := s.symbols[v].Operation
	if o.Op != Product {
		return []pb.Var{v}
	}
	return append(s.factors(o.A.Monomials()[0].Var), o.B.Monomials()[0].Var)
}

func (s *Space) monomial(factors []pb.Var) pb.Term {
	slices.Sort(factors)
	product := pb.Variable(factors[0])
	for _, v := range factors[1:] {
		a, b := product, pb.Variable(v)
		product = s.derive(Operation{Op: Product, A: a, B: b}, s.Always(a).times(s.Always(b)), func(p pb.Term) pb.Formula {
			var zero pb.Term
			return pb.And(
				pb.Implies(pb.Or(pb.Eq(a, zero), pb.Eq(b, zero)), pb.Eq(p, zero)),
				pb.Implies(pb.And(pb.Gt(a, zero), pb.Gt(b, zero)), pb.And(pb.Ge(p, a), pb.Ge(p, b))),
				pb.Implies(pb.Or(pb.And(pb.Gt(a, zero), pb.Lt(b, zero)), pb.And(pb.Lt(a, zero), pb.Gt(b, zero))), pb.Lt(p, zero)),
				pb.Implies(pb.And(pb.Lt(a, zero), pb.Lt(b, zero)), pb.Gt(p, zero)))
		})
	}
	return product
}

// lemmas returns what the comparisons among formulas imply about products.
func (s *Space) lemmas(products []pb.Var, formulas []pb.Formula) []pb.Formula {
	const mostAtoms, mostLemmas, widest = 256, 64, 3
	var atoms []pb.Formula
	for _, f := range formulas {
		atoms = Atoms(atoms, f, mostAtoms)
	}
	for _, atom := range atoms {
		if atom.Op() == pb.OpNot && atom.Args()[0].Op() == pb.OpEq { // it bounds a factor once the other side is ruled out
			t := atom.Args()[0].Term()
			atoms = append(atoms, pb.Gt(t, pb.Term{}), pb.Lt(t, pb.Term{}))
		}
	}
	done := map[multiple]bool{}
	var lemmas []pb.Formula
	// multiply states the lemmas for one factor, and returns the variables that equal it somewhere.
	multiply := func(factor, by pb.Var) (equal []pb.Var) {
		for _, atom := range atoms {
			if atom.Op() != pb.OpGe && atom.Op() != pb.OpEq || done[multiple{atom, by}] || len(lemmas) >= mostLemmas {
				continue
			}
			t := atom.Term()
			if t.Coef(factor).IsZero() || len(t.Monomials()) > widest || Vast(t) || s.raisesDegree(t, factor) {
				continue
			}
			done[multiple{atom, by}] = true
			if lemmas = append(lemmas, s.lemma(multiple{atom, by})); atom.Op() == pb.OpEq {
				equal = append(equal, VarsOf(t)...)
			}
		}
		return equal
	}
	for _, p := range products {
		o := s.symbols[p].Operation
		a, b := o.A.Monomials()[0].Var, o.B.Monomials()[0].Var
		for _, pair := range [][2]pb.Var{{a, b}, {b, a}} {
			for _, v := range multiply(pair[0], pair[1]) {
				multiply(v, pair[1])
			}
		}
	}
	return lemmas
}

// A multiple is a comparison with 0, times a variable.
type multiple struct {
	atom pb.Formula
	by   pb.Var
}

func (s *Space) lemma(m multiple) pb.Formula {
	if s.multiples[m] == nil {
		var zero pb.Term
		by := pb.Variable(m.by)
		if scaled := s.Product(m.atom.Term(), by); m.atom.Op() == pb.OpEq {
			s.multiples[m] = pb.Implies(m.atom, pb.Eq(scaled, zero))
		} else {
			s.multiples[m] = pb.Implies(pb.Ge(by, zero), IfElse(m.atom, pb.Ge(scaled, zero), pb.Le(scaled.Add(by), zero)))
		}
	}
	return s.multiples[m]
}

// raisesDegree reports whether t has a product although factor is none.
func (s *Space) raisesDegree(t pb.Term, factor pb.Var) bool {
	return s.symbols[factor].Op != Product &&
		slices.ContainsFunc(t.Monomials(), func(m pb.Monomial) bool { return s.symbols[m.Var].Op == Product })
}

// Vast reports whether t has a number so large that it comes from the width of
// a type, and not from what the code means.
func Vast(t pb.Term) bool {
	const bits = 28
	return t.Constant().BitLen() > bits ||
		slices.ContainsFunc(t.Monomials(), func(m pb.Monomial) bool { return m.Coef.BitLen() > bits })
}
