package report

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/presburger"
)

// largestShortened is the most atoms of a formula, or ranges of one base, that
// are compared with each other.
const largestShortened = 48

// shorten returns a contract that means the same as d's and says nothing twice.
// Afterwards the prover takes its precondition for granted.
func (p *prover) shorten(d contract.Declared) contract.Declared {
	c := *d.Contract
	d.Contract = &c
	p.start(d)
	c.Requires = p.simplifyAll(c.Requires)
	p.Assert(presburger.And(c.Requires...))
	c.Limits = p.simplifyAll(c.Limits)
	p.Assert(presburger.And(c.Limits...))

	c.Ranges = p.shortenRanges(c.Ranges)
	p.Assert(p.notNull(c.Ranges))
	c.Separate = p.shortenPairs(c.Separate)
	c.Ensures = p.simplifyAll(c.Ensures)
	return d
}

// operands returns those of nested conjunctions or disjunctions, with a
// negation around them pushed in; of any other formula, itself.
func operands(f presburger.Formula, op presburger.Op) (parts []presburger.Formula) {
	args := f.Args()
	if f.Op() == presburger.OpNot && args[0].Op() == presburger.OpAnd+presburger.OpOr-op {
		args = negations(args[0].Args())
	} else if f.Op() != op {
		return []presburger.Formula{f}
	}
	for _, g := range args {
		if atoms(g) > largestShortened {
			parts = append(parts, g) // its shared parts could be exponentially many
		} else {
			parts = append(parts, operands(g, op)...)
		}
	}
	return parts
}

func negations(fs []presburger.Formula) []presburger.Formula {
	negated := make([]presburger.Formula, len(fs))
	for i, f := range fs {
		negated[i] = presburger.Not(f)
	}
	return negated
}

// atoms counts those of f as it is printed, but stops soon after largestShortened.
func atoms(f presburger.Formula) (n int) {
	for pending := []presburger.Formula{f}; len(pending) > 0 && n <= largestShortened; {
		last := pending[len(pending)-1]
		if pending = append(pending[:len(pending)-1], last.Args()...); len(last.Args()) == 0 {
			n++
		}
	}
	return n
}

// simplifyAll returns the conjuncts of fs, without what the others imply.
func (p *prover) simplifyAll(fs []presburger.Formula) (conjuncts []presburger.Formula) {
	for _, f := range p.simplifyConjuncts(operands(presburger.And(fs...), presburger.OpAnd), presburger.True) {
		conjuncts = append(conjuncts, operands(f, presburger.OpAnd)...)
	}
	return conjuncts
}

// simplify returns a formula that is equivalent to f wherever given holds. Each
// atom is judged in the context of the rest, as in Dillig, Dillig and Aiken's
// "Small formulas for large programs".
func (p *prover) simplify(f, given presburger.Formula) presburger.Formula {
	if f == presburger.True || f == presburger.False || atoms(f) > largestShortened {
		return f
	}
	if parts := operands(f, presburger.OpAnd); len(parts) > 1 {
		return presburger.And(p.simplifyConjuncts(parts, given)...)
	}
	if parts := operands(f, presburger.OpOr); len(parts) > 1 {
		if common, rest := factor(parts); len(common) > 0 {
			return p.simplify(presburger.And(append(common, presburger.Or(rest...))...), given)
		}
		parts = negations(p.simplifyConjuncts(negations(parts), given))
		for i, part := range parts {
			parts[i] = p.withoutSign(part)
		}
		return presburger.Or(parts...)
	}
	switch {
	case p.excludes(given, f):
		return presburger.False
	case p.proves(given, f):
		return presburger.True
	}
	return p.withoutSign(p.withoutQuotient(f))
}

// factor returns the conjuncts that all the disjuncts have, and the disjuncts without them.
func factor(disjuncts []presburger.Formula) (common, rest []presburger.Formula) {
	common = operands(disjuncts[0], presburger.OpAnd)
	for _, f := range disjuncts[1:] {
		own := operands(f, presburger.OpAnd)
		common = slices.DeleteFunc(common, func(g presburger.Formula) bool { return !slices.ContainsFunc(own, g.Equal) })
	}
	for _, f := range disjuncts {
		own := slices.DeleteFunc(operands(f, presburger.OpAnd), func(g presburger.Formula) bool { return slices.ContainsFunc(common, g.Equal) })
		rest = append(rest, presburger.And(own...))
	}
	return common, rest
}

// withoutSign turns x <= 0 into x == 0, if x is never negative.
func (p *prover) withoutSign(f presburger.Formula) presburger.Formula {
	var zero presburger.Term
	t := f.Term()
	if f.Op() == presburger.OpGe && len(t.Monomials()) == 1 && t.Monomials()[0].Coef.IsNeg() && t.Constant().IsZero() && p.excludes(presburger.Gt(t, zero)) {
		return presburger.Eq(t, zero)
	}
	return f
}

// withoutQuotient turns a bound on a quotient, k / 2 > 0, into one on its dividend.
func (p *prover) withoutQuotient(f presburger.Formula) presburger.Formula {
	if f.Op() != presburger.OpGe || len(f.Term().Monomials()) != 1 {
		return f
	}
	m, c := f.Term().Monomials()[0], f.Term().Constant()
	switch q := p.contract.Vars[m.Var]; {
	case !q.IsDivisionByConstant():
		return f
	case m.Coef.IsOne():
		return presburger.Ge(q.A, q.B.Scale(c.Neg()))
	default:
		return presburger.Lt(q.A, q.B.Scale(c).Add(q.B))
	}
}

// simplifyConjuncts simplifies each part in the context of the others.
func (p *prover) simplifyConjuncts(parts []presburger.Formula, given presburger.Formula) []presburger.Formula {
	context := func(i int) presburger.Formula {
		if len(parts) > largestShortened {
			return given
		}
		return presburger.And(given, presburger.And(parts[:i]...), presburger.And(parts[i+1:]...))
	}
	// Later conjuncts tend to be the derived ones, so they are the first to go.
	changed := len(parts) // the first that did
	for i, f := range slices.Backward(parts) {
		if parts[i] = p.simplify(f, context(i)); parts[i] == presburger.False {
			return parts[i : i+1]
		} else if parts[i] != presburger.True && !parts[i].Equal(f) {
			changed = i
		}
	}
	// One that was kept may follow from what an earlier one has become.
	for i := len(parts) - 1; i > changed; i-- {
		if parts[i] != presburger.True && p.proves(context(i), parts[i]) {
			parts[i] = presburger.True
		}
	}
	return slices.DeleteFunc(joinBounds(parts), func(f presburger.Formula) bool { return f == presburger.True })
}

// joinBounds joins t >= 0 with another conjunct: with t <= 0 into t == 0, and with t != 0 into t > 0.
func joinBounds(parts []presburger.Formula) []presburger.Formula {
	var zero presburger.Term
	for i := range parts {
		for j := 0; j < len(parts) && parts[i].Op() == presburger.OpGe; j++ {
			switch t := parts[i].Term(); {
			case parts[j].Equal(presburger.Le(t, zero)):
				parts[min(i, j)], parts[max(i, j)] = presburger.Eq(t, zero), presburger.True
			case parts[j].Equal(presburger.Ne(t, zero)):
				parts[min(i, j)], parts[max(i, j)] = presburger.Gt(t, zero), presburger.True
			}
		}
	}
	return parts
}
