package report

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/presburger"
)

// largestShortened is the most atoms of a formula, or ranges of one base, that
// are compared with each other.
const largestShortened = 48

// shorten returns a contract that means the same as d's and says nothing twice.
// Afterwards the prover takes its precondition for granted.
func (p *prover) shorten(d contract.Declared) contract.Declared {
	p.start(d)
	c := *d.Contract
	c.Requires = p.simplifyAll(c.Requires)
	p.Assert(presburger.And(c.Requires...))
	c.Limits = p.simplifyAll(c.Limits)
	p.Assert(presburger.And(c.Limits...))

	c.Ranges, c.Separate = nil, nil
	for _, r := range d.Contract.Ranges {
		if r.When = p.simplify(r.When, occupied(r)); r.When != presburger.False {
			c.Ranges = p.merge(c.Ranges, r)
		}
	}
	for _, pair := range d.Contract.Separate {
		when := p.simplify(presburger.And(pair[0].When, pair[1].When), presburger.And(occupied(pair[0]), occupied(pair[1])))
		if pair[0].When, pair[1].When = when, when; when != presburger.False {
			c.Separate = append(c.Separate, pair)
		}
	}
	c.Ensures = p.simplifyAll(c.Ensures)
	d.Contract = &c
	return d
}

func segment(r contract.Range) cover.Segment {
	return cover.Segment{From: r.From, To: r.To, When: r.When}
}

// covered says that every byte of r lies in one of the ranges.
func covered(r contract.Range, ranges []contract.Range) presburger.Formula {
	var have []cover.Segment
	for _, other := range ranges {
		if other.Base == r.Base {
			have = append(have, segment(other))
		}
	}
	return presburger.Not(cover.Uncovered(segment(r), have...))
}

func occupied(r contract.Range) presburger.Formula { return presburger.Lt(r.From, r.To) }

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
		return presburger.Or(negations(p.simplifyConjuncts(negations(parts), given))...)
	}
	switch {
	case p.excludes(given, f):
		return presburger.False
	case p.proves(given, f):
		return presburger.True
	}
	return f
}

func (p *prover) simplifyConjuncts(parts []presburger.Formula, given presburger.Formula) []presburger.Formula {
	// Later conjuncts tend to be the derived ones, so they are the first to go.
	for i := len(parts) - 1; i >= 0; i-- {
		f := parts[i]
		parts[i] = given
		context := given
		if len(parts) <= largestShortened {
			context = presburger.And(parts...)
		}
		if parts[i] = p.simplify(f, context); parts[i] == presburger.False {
			return parts[i : i+1]
		}
	}
	return slices.DeleteFunc(joinBounds(parts), func(f presburger.Formula) bool { return f == presburger.True })
}

// joinBounds turns t >= 0 and t <= 0 among conjuncts into t == 0.
func joinBounds(parts []presburger.Formula) []presburger.Formula {
	for i, f := range parts {
		for j := 0; j < i && f.Op() == presburger.OpGe; j++ {
			if g := parts[j]; g.Op() == presburger.OpGe && g.Term().Equal(f.Term().Neg()) {
				parts[j], parts[i] = presburger.Eq(f.Term(), presburger.Term{}), presburger.True
			}
		}
	}
	return parts
}

// merge adds r to ranges, as one with those that it contains, lies in or continues.
func (p *prover) merge(ranges []contract.Range, r contract.Range) []contract.Range {
	compared := 0
	for i, other := range ranges {
		if other.Base != r.Base || other.Access != r.Access || r.Access == contract.Free {
			continue
		}
		if compared++; compared > largestShortened {
			break
		}
		if both, ok := p.union(other, r); ok {
			// The union keeps the place of the earlier range, and may take in later ones.
			merged := append(slices.Clip(ranges[:i]), both)
			for _, later := range ranges[i+1:] {
				merged = p.mergeInto(merged, i, later)
			}
			return merged
		}
	}
	return append(ranges, r)
}

func (p *prover) mergeInto(ranges []contract.Range, i int, r contract.Range) []contract.Range {
	if ranges[i].Base == r.Base && ranges[i].Access == r.Access {
		if both, ok := p.union(ranges[i], r); ok {
			ranges[i] = both
			return ranges
		}
	}
	return append(ranges, r)
}

// union returns one range with exactly the bytes of a and b, if it finds one.
func (p *prover) union(a, b contract.Range) (contract.Range, bool) {
	if a.From.Equal(b.From) && a.To.Equal(b.To) {
		a.When = p.simplify(presburger.Or(a.When, b.When), occupied(a))
		return a, true
	}
	for range 2 {
		if p.contains(a, b) {
			return a, true
		}
		inOrder := presburger.And(presburger.Le(a.From, b.From), presburger.Le(b.From, a.To), presburger.Le(a.To, b.To))
		if a.When.Equal(b.When) && p.proves(a.When, inOrder) {
			a.To = b.To
			return a, true
		}
		a, b = b, a
	}
	return a, false
}

// contains reports whether outer is known to have every byte of inner.
func (p *prover) contains(outer, inner contract.Range) bool {
	return p.proves(presburger.True, covered(inner, []contract.Range{outer}))
}
