package symbolic

// This file answers questions without the solver. Each fact of a path is filed
// under the variable or sum that it bounds, so that intervals follow the path.

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/linear"
)

// knownSpan is an interval that holds on the paths that extend at.
type knownSpan struct {
	at   *Path
	span Interval
}

type knownSum struct {
	knownSpan
	sum []pb.Monomial
}

type knownFact struct {
	at   *Path
	fact pb.Formula
}

// index files one conjunct of the last fact of p, which is in focus.
func (s *Space) index(p *Path, f pb.Formula) {
	switch f.Op() {
	case pb.OpGe, pb.OpEq:
		s.narrow(p, f.Term(), wantedOf(f))
		return
	case pb.OpNot:
		if g := f.Args()[0]; g.Op() == pb.OpEq {
			switch span := s.bounds(g.Term(), refineDepth); {
			case span.Within(NonNegative):
				s.narrow(p, g.Term(), Interval{Lo: pb.N(1), NoHi: true})
			case span.AtMost(pb.N(0)):
				s.narrow(p, g.Term(), Interval{Hi: pb.N(-1), NoLo: true})
			}
		}
	}
	s.facts[f.Hash()] = append(s.facts[f.Hash()], knownFact{p, f})
}

// Note returns p with the knowledge that t lies in span, which must follow from p.
func (s *Space) Note(p *Path, t pb.Term, span Interval) *Path {
	if s.Bounds(p, t).Within(span) || t.IsConst() {
		return p
	}
	p = &Path{prev: p, depth: p.depth + 1, fact: pb.True, branch: pb.True}
	s.focus(p)
	s.narrow(p, t, span)
	return p
}

// narrow files that t lies in span, and what follows for each of its variables.
func (s *Space) narrow(p *Path, t pb.Term, span Interval) {
	const propagated = 3
	s.filed++
	monomials := t.Monomials()
	span = span.Add(Point(t.Constant().Neg()))
	if len(monomials) > 1 {
		sum, factor := primitive(nil, monomials)
		key, found := linear.HashSum(sum), span.unscale(factor)
		if old := s.sumSpan(sum); old != nil {
			found = found.Meet(*old)
		}
		s.sums[key] = append(s.sums[key], knownSum{knownSpan{p, found}, sum})
	}
	if len(monomials) > propagated {
		return
	}
	for _, m := range monomials {
		rest := span
		for _, other := range monomials {
			if other.Var != m.Var {
				rest.addScaled(other.Coef.Neg(), s.varSpan(other.Var, 0))
			}
		}
		if old, found := s.varSpan(m.Var, 0), rest.unscale(m.Coef); !old.Within(found) {
			sym := s.symbols[m.Var]
			sym.known = append(sym.known, knownSpan{p, old.Meet(found)})
		}
	}
}

// primitive divides a sum by the factor that leaves its coefficients coprime, the first positive.
// The result may be built in buffer.
func primitive(buffer, monomials []pb.Monomial) ([]pb.Monomial, pb.Int) {
	factor := linear.Content(monomials)
	if monomials[0].Coef.IsNeg() {
		factor = factor.Neg()
	}
	if factor.IsOne() {
		return monomials, factor
	}
	sum := append(buffer, monomials...)
	for i := range sum {
		sum[i].Coef = sum[i].Coef.Div(factor)
	}
	return sum, factor
}

// sumSpan returns the interval that is filed for a primitive sum, or nil.
func (s *Space) sumSpan(sum []pb.Monomial) *Interval {
	list := s.sums[linear.HashSum(sum)]
	for i := len(list) - 1; i >= 0; i-- {
		if s.inFocus(list[i].at) && linear.SameSum(list[i].sum, sum) {
			return &list[i].span
		}
	}
	return nil
}

// refineDepth is how many operations deep the facts of a path are applied to operands.
const refineDepth = 2

// Bounds returns an interval that t lies in on p.
func (s *Space) Bounds(p *Path, t pb.Term) Interval {
	if t.IsConst() {
		return Point(t.Constant())
	}
	s.focus(p)
	return s.bounds(t, refineDepth)
}

// Always returns an interval that t lies in on every path.
func (s *Space) Always(t pb.Term) Interval {
	span := Point(t.Constant())
	for _, m := range t.Monomials() {
		span.addScaled(m.Coef, &s.symbols[m.Var].span)
	}
	return span
}

func (s *Space) bounds(t pb.Term, depth int) Interval {
	span := Point(t.Constant())
	monomials := t.Monomials()
	for i := range monomials {
		span.addScaled(monomials[i].Coef, s.varSpan(monomials[i].Var, depth))
	}
	if len(monomials) > 1 && len(s.sums) > 0 {
		var buffer [8]pb.Monomial
		sum, factor := primitive(buffer[:0], monomials)
		if known := s.sumSpan(sum); known != nil {
			whole := Point(t.Constant())
			whole.addScaled(factor, known)
			span = span.Meet(whole)
		}
	}
	return span
}

// A refinement is the interval of a defined variable, as its operands narrowed it on one path.
type refinement struct {
	at      *Path
	filed   int // Space.filed at the time
	depth   int
	lookups int // that it took
	span    Interval
}

// varSpan returns an interval that v lies in, which the next call may overwrite.
func (s *Space) varSpan(v pb.Var, depth int) *Interval {
	sym := s.symbols[v]
	span := &sym.span
	s.lookups += 1 + len(sym.known)/16
	last, at := sym.refined, s.chain[len(s.chain)-1]
	if depth > 0 && last != nil && last.at == at && last.filed == s.filed && last.depth == depth {
		s.lookups += last.lookups
		return &last.span
	}
	for i := len(sym.known) - 1; i >= 0; i-- {
		if s.inFocus(sym.known[i].at) {
			span = &sym.known[i].span
			break
		}
	}
	if depth == 0 || sym.Op == Plain {
		return span
	}
	if last == nil {
		last = new(refinement)
		sym.refined = last
	}
	before := s.lookups
	refined := s.refine(sym, *span, depth)
	*last = refinement{at, s.filed, depth, s.lookups - before, refined}
	return &last.span
}

// refine narrows the span of a defined variable by those of its operands.
func (s *Space) refine(sym *symbol, span Interval, depth int) Interval {
	a := s.bounds(sym.A, depth-1)
	switch sym.Op {
	case Product:
		return span.Meet(a.times(s.bounds(sym.B, depth-1)))
	case Quotient:
		return span.Meet(a.quotient(sym.B.Constant()))
	case Wrap, Remainder:
		if a.Within(sym.span) {
			return span.Meet(a)
		}
	case Choice, Min, Max:
		return span.Meet(a.Hull(s.bounds(sym.B, depth-1)))
	}
	return span
}

// Simplify returns a formula that is equivalent to f on p, with the parts that
// are evident there replaced by True or False.
func (s *Space) Simplify(p *Path, f pb.Formula) pb.Formula {
	if f == pb.True || f == pb.False {
		return f
	}
	s.focus(p)
	visits := 64
	return s.simplify(f, &visits)
}

func (s *Space) simplify(f pb.Formula, visits *int) pb.Formula {
	if *visits--; *visits < 0 {
		return f
	}
	switch f.Op() {
	case pb.OpTrue, pb.OpFalse:
		return f
	case pb.OpNot:
		if s.stated(f) {
			return pb.True
		}
		return pb.Not(s.simplify(f.Args()[0], visits))
	case pb.OpGe, pb.OpEq:
		wanted := wantedOf(f)
		switch span := s.bounds(f.Term(), refineDepth); {
		case span.Within(wanted):
			return pb.True
		case span.Misses(wanted):
			return pb.False
		case f.Op() == pb.OpGe:
			return f
		}
	}
	switch {
	case s.stated(f):
		return pb.True
	case s.stated(pb.Not(f)):
		return pb.False
	case f.Op() != pb.OpAnd && f.Op() != pb.OpOr:
		return f
	}
	args := make([]pb.Formula, len(f.Args()))
	for i, g := range f.Args() {
		args[i] = s.simplify(g, visits)
	}
	switch {
	case slices.Equal(args, f.Args()):
		return f
	case f.Op() == pb.OpAnd:
		return pb.And(args...)
	}
	return pb.Or(args...)
}

func (s *Space) stated(f pb.Formula) bool {
	return slices.ContainsFunc(s.facts[f.Hash()], func(k knownFact) bool { return s.inFocus(k.at) && k.fact.Equal(f) })
}

// Difference returns a - b if that is constant.
func Difference(a, b pb.Term) (pb.Int, bool) {
	if !linear.SameSum(a.Monomials(), b.Monomials()) {
		return pb.Int{}, false
	}
	return a.Constant().Sub(b.Constant()), true
}

// Stride returns the greatest common divisor of the coefficients of t, or 0 for a constant.
func Stride(t pb.Term) pb.Int {
	if t.IsConst() {
		return pb.N(0)
	}
	return linear.Content(t.Monomials())
}

// Factor returns the greatest number that divides t whatever its variables are, or 0 for 0.
func Factor(t pb.Term) pb.Int { return pb.GCD(Stride(t), t.Constant()) }
