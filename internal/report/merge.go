package report

import (
	"cmp"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/presburger"
)

// This file puts the ranges of a contract together. A merged range is guessed
// from the ends and conditions of its parts, and kept only if it is proved to
// have exactly their bytes.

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

// contains reports whether outer is known to have every byte of inner.
func (p *prover) contains(outer, inner contract.Range) bool {
	return outer.Base == inner.Base && p.proves(presburger.True, covered(inner, []contract.Range{outer}))
}

func isAboutPointer(v contract.Var) bool {
	return v.Kind == contract.IsNull || v.Kind == contract.Address
}

// notNull is what needing the ranges says of their bases.
func (p *prover) notNull(ranges []contract.Range) presburger.Formula {
	var facts []presburger.Formula
	for i, v := range p.contract.Vars {
		isNull := presburger.Bool(presburger.Var(i))
		if v.Kind == contract.Address {
			isNull = presburger.Le(presburger.Variable(presburger.Var(i)), presburger.Term{})
		}
		for _, r := range ranges {
			if isAboutPointer(v) && v.Base == r.Base && r.Access != contract.Free && atoms(r.When) <= largestShortened {
				facts = append(facts, presburger.Not(presburger.And(r.When, occupied(r), isNull)))
			}
		}
	}
	return presburger.And(facts...)
}

// rank orders bases as the parameters are, each before what is reached through it.
func (p *prover) rank(id contract.BaseID) int {
	const deepest = 1 << 10
	switch b := p.contract.Bases[id]; b.Kind {
	case contract.ParamBase:
		return b.Param * deepest
	case contract.CellBase:
		return p.rank(b.Parent) + 1
	}
	return deepest * deepest
}

func (p *prover) shortenRanges(given []contract.Range) (ranges []contract.Range) {
	given = slices.Clone(given)
	for i, r := range given {
		if r.When == presburger.True {
			continue
		}
		// A condition need not say that a pointer is not null if the other ranges need that anyway.
		// Nor need that of a free, which allows a null pointer.
		context := occupied(r)
		if given[i].When = presburger.False; p.contract.Mentions(r.When, isAboutPointer) {
			context = presburger.And(context, p.notNull(given))
			if r.Access == contract.Free && r.From.Equal(presburger.Term{}) {
				context = presburger.And(context, p.notNull([]contract.Range{{Base: r.Base, To: r.To, When: presburger.True}}))
			}
		}
		if r.Ends != nil {
			given[i].Ends = p.simplify(r.Ends, context)
		}
		given[i].When = p.simplify(r.When, context)
	}
	for i, r := range given {
		if !p.unrounded(r.To).Equal(r.To) {
			given[i] = p.withPlainEnd(r)
		}
	}
	given = slices.DeleteFunc(given, func(r contract.Range) bool { return r.When == presburger.False })
	slices.SortStableFunc(given, func(a, b contract.Range) int {
		return cmp.Or(cmp.Compare(p.rank(a.Base), p.rank(b.Base)), cmp.Compare(a.Base, b.Base), cmp.Compare(a.Access, b.Access),
			a.From.Constant().Cmp(b.From.Constant()))
	})
	for len(given) > 0 {
		end := 1
		for end < len(given) && given[end].Base == given[0].Base && given[end].Access == given[0].Access {
			end++
		}
		ranges, given = append(ranges, p.merge(given[:end])...), given[end:]
	}
	return ranges
}

// withPlainEnd drops the rounding from the end of a range, if the precondition makes it idle.
func (p *prover) withPlainEnd(r contract.Range) contract.Range {
	plain, ok := r, false
	if plain.To, ok = p.extreme([]contract.Range{r}, upperEnd); ok && p.contains(r, plain) {
		return plain
	}
	return r
}

// merge returns fewer ranges with the same bytes. All have one base and access.
func (p *prover) merge(ranges []contract.Range) []contract.Range {
	if len(ranges) == 1 || len(ranges) > largestShortened || ranges[0].Access == contract.Free {
		return ranges
	}
	if ranges = p.withoutCovered(ranges); len(ranges) <= 1 {
		return ranges
	}
	if all, ok := p.union(ranges...); ok {
		return []contract.Range{all}
	}
	for i := 0; i < len(ranges) && len(ranges) > 2; i++ {
		for j := i + 1; j < len(ranges); j++ {
			if both, ok := p.union(ranges[i], ranges[j]); ok {
				ranges[i], ranges, j = both, slices.Delete(ranges, j, j+1), i
			}
		}
	}
	return ranges
}

// withoutCovered drops the ranges whose bytes the others have, the hardest to read first.
func (p *prover) withoutCovered(ranges []contract.Range) []contract.Range {
	effort := func(r contract.Range) int {
		n := atoms(r.When)
		for _, m := range slices.Concat(r.From.Monomials(), r.To.Monomials()) {
			if n += 2; !p.contract.Vars[m.Var].A.IsConst() {
				n += 4
			}
		}
		return n
	}
	order := make([]*contract.Range, len(ranges))
	for i := range ranges {
		order[len(ranges)-1-i] = &ranges[i]
	}
	slices.SortStableFunc(order, func(a, b *contract.Range) int { return effort(*b) - effort(*a) })
	for _, r := range order {
		kept := *r
		if r.When = presburger.False; !p.proves(presburger.True, covered(kept, ranges)) {
			*r = kept
		}
	}
	return slices.DeleteFunc(ranges, func(r contract.Range) bool { return r.When == presburger.False })
}

// union returns one range with exactly the bytes of the parts, if it finds one.
func (p *prover) union(parts ...contract.Range) (whole contract.Range, ok bool) {
	whole = parts[0]
	needed := whenNeeded(parts)
	if !slices.ContainsFunc(parts, func(r contract.Range) bool { return !r.From.Equal(whole.From) || !r.To.Equal(whole.To) }) {
		whole.When = p.simplify(presburger.Or(needed...), occupied(whole))
		return whole, true
	}
	from, okFrom := p.extreme(parts, func(r contract.Range) presburger.Term { return r.From.Neg() })
	if !okFrom {
		return whole, false
	}
	whole.From, whole.When = from.Neg(), presburger.Or(needed...)
	if whole.To, ok = p.extreme(parts, upperEnd); !ok {
		whole.To, ok = p.atLeast(parts)
	}
	if !ok || !p.proves(presburger.True, covered(whole, parts)) {
		return whole, false
	}
	whole.When = p.simplify(whole.When, occupied(whole))
	return whole, true
}

// whenNeeded returns, for each range, when it has a byte that is needed.
func whenNeeded(ranges []contract.Range) (needed []presburger.Formula) {
	for _, r := range ranges {
		needed = append(needed, presburger.And(r.When, occupied(r)))
	}
	return needed
}

// extreme looks for a term that is the largest end of those parts that are needed.
func (p *prover) extreme(parts []contract.Range, end func(contract.Range) presburger.Term) (presburger.Term, bool) {
	needed := whenNeeded(parts)
	isExtreme := func(t presburger.Term) bool {
		var bounds, reached []presburger.Formula
		for i, r := range parts {
			bounds = append(bounds, presburger.Implies(needed[i], presburger.Le(end(r), t)))
			reached = append(reached, presburger.And(needed[i], presburger.Eq(end(r), t)))
		}
		return p.proves(presburger.Or(needed...), presburger.And(presburger.And(bounds...), presburger.Or(reached...)))
	}
	var guesses []presburger.Term
	for _, r := range parts {
		guesses = append(append(guesses, p.unrounded(end(r)), end(r)), p.widened(end(r), parts)...)
	}
	if len(parts) == 2 && parts[0].From.Equal(parts[1].From) && !end(parts[0]).Sub(end(parts[1])).IsConst() {
		guesses = append(guesses, p.define(contract.Var{Kind: contract.Min, A: end(parts[0]), B: end(parts[1])}))
	}
	// One model gives the constant of each guess.
	m := p.example(presburger.Or(needed...))
	if m == nil {
		return presburger.Term{}, false
	}
	var largest *presburger.Int
	for i, r := range parts {
		if value := m.Eval(end(r)); m.Holds(needed[i]) && (largest == nil || largest.Less(value)) {
			largest = &value
		}
	}
	for i, t := range guesses {
		guesses[i] = t.Add(presburger.Const(largest.Sub(m.Eval(t))))
		if !slices.ContainsFunc(guesses[:i], guesses[i].Equal) && isExtreme(guesses[i]) {
			return guesses[i], true
		}
	}
	return presburger.Term{}, false
}

func upperEnd(r contract.Range) presburger.Term { return r.To }

// atLeast returns the end, such as max(n, 1), of a fixed range that is always needed and others that grow from it.
func (p *prover) atLeast(parts []contract.Range) (presburger.Term, bool) {
	i := slices.IndexFunc(parts, func(r contract.Range) bool { return r.To.IsConst() && r.When == presburger.True })
	if i < 0 {
		return presburger.Term{}, false
	}
	end, ok := p.extreme(slices.Concat(parts[:i], parts[i+1:]), upperEnd)
	if !ok || end.IsConst() {
		return end, false
	}
	c := presburger.Const(end.Constant())
	return p.define(contract.Var{Kind: contract.Max, A: end.Sub(c), B: parts[i].To.Sub(c)}).Add(c), true
}

// widened returns t with either operand of a minimum raised by the length of
// a fixed part: a scan of min(n, strlen(s)) bytes may read the zero as well.
func (p *prover) widened(t presburger.Term, parts []contract.Range) (guesses []presburger.Term) {
	i := slices.IndexFunc(parts, func(r contract.Range) bool { return r.To.Sub(r.From).IsConst() })
	for _, m := range t.Monomials() {
		if v := p.contract.Vars[m.Var]; v.Kind == contract.Min && m.Coef.Sign() > 0 && i >= 0 {
			step := presburger.Const(parts[i].To.Sub(parts[i].From).Constant().Div(m.Coef))
			guesses = append(guesses,
				t.Substitute(m.Var, p.define(contract.Var{Kind: contract.Min, A: v.A.Add(step), B: v.B})),
				t.Substitute(m.Var, p.define(contract.Var{Kind: contract.Min, A: v.A, B: v.B.Add(step)})))
		}
	}
	return guesses
}

// unrounded replaces each k*(a / k) in t by a.
func (p *prover) unrounded(t presburger.Term) presburger.Term {
	for _, m := range t.Monomials() {
		if q := p.contract.Vars[m.Var]; q.IsDivisionByConstant() && m.Coef.Mod(q.B.Constant()).IsZero() {
			t = t.Without(m.Var).AddScaled(m.Coef.Div(q.B.Constant()), q.A)
		}
	}
	return t
}
