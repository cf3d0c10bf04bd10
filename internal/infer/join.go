package infer

// Joining ranges with the help of the solver.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// joinExactly replaces two ranges by one wherever the solver shows that nothing changes.
func (set *rangeSet) joinExactly(access contract.Access) {
	most := 8
	if set.block.record != "" {
		most = 3
	}
	mine := func(r guardedRange) bool { return r.access == access }
	ranges := slices.DeleteFunc(slices.Clone(set.ranges), func(r guardedRange) bool { return !mine(r) })
	if len(ranges) > most || !slices.ContainsFunc(ranges, func(r guardedRange) bool { return !r.constant() }) {
		return
	}
	q := set.space.Ask()
	defer q.Close()
	q.AssertGiven()
	for _, r := range ranges {
		q.Define(r.segment().Occupied().Vars())
		q.Define(symbolic.VarsOf(r.from, r.to))
	}
	j := &joiner{analysis: set.analysis, query: q}
	for i := 1; i < len(ranges); i++ {
		for k := range i {
			if joined, ok := j.join(ranges[k], ranges[i], ranges); ok {
				ranges[k] = joined
				ranges, i = slices.Delete(ranges, i, i+1), 0
				break
			}
		}
	}
	for i, r := range ranges {
		ranges[i].guard = set.essential(r.guard, pb.Lt(r.from, r.to))
	}
	set.ranges = append(slices.DeleteFunc(set.ranges, mine), ranges...)
}

// A joiner remembers the models that have refuted joins, which refute most others.
type joiner struct {
	*analysis
	query  *symbolic.Query
	models []snapshot
}

func (j *joiner) join(x, y guardedRange, all []guardedRange) (guardedRange, bool) {
	if x.constant() && y.constant() || j.space.Exhausted() {
		return x, false
	}
	options := []guardedRange{x, y}
	for _, guard := range [][]pb.Formula{commonGuard(x.guard, y.guard), x.guard, y.guard} {
		for _, ends := range [][2]pb.Term{{x.from, y.to}, {y.from, x.to}, {x.from, x.to}, {y.from, y.to},
			{x.from, j.smooth(y.to)}, {y.from, j.smooth(x.to)}, {x.from, j.smooth(x.to)}, {y.from, j.smooth(y.to)},
			{x.from, j.later(x.to, y.to)}, {y.from, j.later(x.to, y.to)}} {
			options = append(options, guardedRange{ends[0], ends[1], guard, x.access})
		}
	}
	for i, r := range options {
		if slices.ContainsFunc(options[:i], r.equal) {
			continue
		}
		j.query.Define(symbolic.VarsOf(r.to))
		if slices.ContainsFunc(j.models, func(m snapshot) bool { return m.refutes(r, x, y, all) }) {
			continue
		}
		s := r.segment()
		switch j.query.Check(pb.Or(cover.Uncovered(x.segment(), s), cover.Uncovered(y.segment(), s), cover.Uncovered(s, segmentsOf(all)...))) {
		case pb.Unsat:
			return r, true
		case pb.Sat:
			j.models = append(j.models, snapshot{j.query.Model()})
		}
	}
	return x, false
}

// smooth returns t without its rounding: interleaved strides often fill a range up to there.
func (a *analysis) smooth(t pb.Term) pb.Term {
	for _, m := range t.Monomials() {
		if o := a.space.OperationOf(m.Var); o.Op == symbolic.Quotient && m.Coef.Mod(o.B.Constant()).IsZero() {
			t = t.Without(m.Var).AddScaled(m.Coef.Div(o.B.Constant()), o.A)
		}
	}
	return t
}

// later returns the end that a minimum becomes when the case of one of its operands is added.
func (j *joiner) later(x, y pb.Term) pb.Term {
	for _, t := range []pb.Term{x, y} {
		if vars := symbolic.VarsOf(t); len(vars) == 1 {
			if o := j.space.OperationOf(vars[0]); o.Op == symbolic.Min {
				other := x.Add(y).Sub(t)
				if _, ok := symbolic.Difference(other, o.A); ok {
					return j.space.Min(other, o.B)
				} else if _, ok := symbolic.Difference(other, o.B); ok {
					return j.space.Min(o.A, other)
				}
			}
		}
	}
	return x
}

// A snapshot is a model, in which ranges are intervals.
type snapshot struct{ pb.Model }

func (m snapshot) bytes(r guardedRange) symbolic.Interval {
	if slices.ContainsFunc(r.guard, func(f pb.Formula) bool { return !m.Holds(f) }) {
		return symbolic.Between(pb.N(1), pb.N(0))
	}
	return symbolic.Between(m.Eval(r.from), m.Eval(r.to.Plus(-1)))
}

// refutes reports whether joined misses part of x or y, or has an end that none of all has.
func (m snapshot) refutes(joined, x, y guardedRange, all []guardedRange) bool {
	whole := m.bytes(joined)
	for _, part := range []symbolic.Interval{m.bytes(x), m.bytes(y)} {
		if !part.IsEmpty() && !part.Within(whole) {
			return true
		}
	}
	for next, grew := whole.Lo, true; !whole.Hi.Less(next); {
		if !grew {
			return true
		}
		grew = false
		for _, r := range all {
			if part := m.bytes(r); symbolic.Point(next).Within(part) {
				next, grew = part.Hi.Add(pb.N(1)), true
			}
		}
	}
	return false
}

// envelop replaces the ranges of an access by one that covers them all, if their ends give one.
// If combining, its ends may be the least or the greatest of two of theirs.
func (set *rangeSet) envelop(access contract.Access, combining bool) {
	const mostCombined = 5
	others := func(r guardedRange) bool { return r.access != access }
	ranges := slices.DeleteFunc(slices.Clone(set.ranges), others)
	if len(ranges) < 2 {
		return
	}
	var starts, ends []pb.Term
	for _, r := range set.ranges {
		if !slices.ContainsFunc(starts, r.from.Equal) {
			starts = append(starts, r.from)
		}
		for _, end := range []pb.Term{r.to, set.smooth(r.to)} {
			if !slices.ContainsFunc(ends, end.Equal) {
				ends = append(ends, end)
			}
		}
	}
	q := set.space.Ask()
	defer q.Close()
	q.AssertGiven()
	outermost := func(terms []pb.Term, holds func(guardedRange, pb.Term) pb.Formula, combine func(x, y pb.Term) pb.Term) (pb.Term, bool) {
		slices.SortStableFunc(terms, func(x, y pb.Term) int { return set.complexity(x) - set.complexity(y) })
		var simple []pb.Term
		for _, t := range terms {
			if combining && len(simple) < mostCombined && !slices.ContainsFunc(simple, t.Equal) {
				simple = append(simple, t)
			}
		}
		for i, x := range simple {
			for _, y := range simple[:i] {
				terms = append(terms, combine(x, y))
			}
		}
		i := slices.IndexFunc(terms, func(t pb.Term) bool {
			return !slices.ContainsFunc(ranges, func(r guardedRange) bool { return q.Check(r.segment().Occupied(), pb.Not(holds(r, t))) != pb.Unsat })
		})
		return terms[max(i, 0)], i >= 0
	}
	from, ok1 := outermost(starts, func(r guardedRange, t pb.Term) pb.Formula { return pb.Le(t, r.from) }, set.space.Min)
	to, ok2 := outermost(ends, func(r guardedRange, t pb.Term) pb.Formula { return pb.Le(r.to, t) }, set.space.Max)
	if ok1 && ok2 {
		var guard []pb.Formula
		if !combining {
			guard = ranges[0].guard
			for _, r := range ranges[1:] {
				guard = commonGuard(guard, r.guard)
			}
		}
		set.loose = true
		set.ranges = append(slices.DeleteFunc(set.ranges, func(r guardedRange) bool { return !others(r) }), guardedRange{from, to, guard, access})
	}
}
