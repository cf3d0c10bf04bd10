package infer

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A guardedRange is a range of a contract, whose guard is a conjunction.
type guardedRange struct {
	from, to pb.Term
	guard    []pb.Formula
	access   contract.Access
}

func (r guardedRange) segment() cover.Segment {
	return cover.Segment{From: r.from, To: r.to, When: pb.And(r.guard...)}
}

// span returns the offsets that r can have.
func (r guardedRange) span(space *symbolic.Space) symbolic.Interval {
	return space.Always(r.from).Hull(space.Always(r.to.Plus(-1)))
}

func (r guardedRange) constant() bool { return r.from.IsConst() && r.to.IsConst() }

func segmentsOf(ranges []guardedRange) []cover.Segment {
	segments := make([]cover.Segment, len(ranges))
	for i, r := range ranges {
		segments[i] = r.segment()
	}
	return segments
}

// atMost reports whether x <= y by a constant.
func atMost(x, y pb.Term) bool {
	d, ok := symbolic.Difference(y, x)
	return ok && !d.IsNeg()
}

// weakerThan reports whether r's guard evidently holds wherever that of s does.
func (r guardedRange) weakerThan(s guardedRange) bool {
	return !slices.ContainsFunc(r.guard, func(f pb.Formula) bool { return !impliedByOneOf(s.guard, f) })
}

func impliedByOneOf(conjuncts []pb.Formula, f pb.Formula) bool {
	return slices.ContainsFunc(conjuncts, func(g pb.Formula) bool { return symbolic.Subsumes(g, f) })
}

// commonGuard returns what two guards both evidently imply.
func commonGuard(x, y []pb.Formula) []pb.Formula {
	return symbolic.Tightest(slices.DeleteFunc(slices.Concat(x, y), func(f pb.Formula) bool { return !impliedByOneOf(x, f) || !impliedByOneOf(y, f) }))
}

func (r guardedRange) evidentlyCovers(s guardedRange) bool {
	return r.access == s.access && atMost(r.from, s.from) && atMost(s.to, r.to) && r.weakerThan(s)
}

// A rangeSet is the ranges of one block.
type rangeSet struct {
	*analysis
	block  *block
	ranges []guardedRange
	loose  bool // its ranges stand in for what data decides
}

func (set *rangeSet) evidentlyCovers(r guardedRange) bool {
	return slices.ContainsFunc(set.ranges, func(old guardedRange) bool { return old.evidentlyCovers(r) })
}

// relevant returns the latest few ranges of an access.
func (set *rangeSet) relevant(access contract.Access) []guardedRange {
	const most = 6
	ranges := slices.DeleteFunc(slices.Clone(set.ranges), func(r guardedRange) bool { return r.access != access })
	return ranges[max(0, len(ranges)-most):]
}

func (set *rangeSet) addAll(ranges []guardedRange) {
	for _, r := range ranges {
		set.add(r)
	}
}

// add adds a range, joined with those that it evidently touches.
func (set *rangeSet) add(r guardedRange) {
	if atMost(r.to, r.from) || set.evidentlyCovers(r) {
		return
	}
	for i := 0; i < len(set.ranges); i++ {
		old := set.ranges[i]
		joined := old.access == r.access && r.access != contract.Free && atMost(old.from, old.to) && atMost(r.from, r.to) &&
			atMost(old.from, r.to) && atMost(r.from, old.to) && old.weakerThan(r) && r.weakerThan(old)
		if joined {
			if atMost(old.from, r.from) {
				r.from = old.from
			}
			if atMost(r.to, old.to) {
				r.to = old.to
			}
		}
		if joined || r.evidentlyCovers(old) {
			set.ranges, i = slices.Delete(set.ranges, i, i+1), -1
		}
	}
	set.ranges = append(set.ranges, r)
}

// tidy makes the ranges few: exactly where it can, and otherwise by asking for a little more.
func (set *rangeSet) tidy() {
	for _, access := range []contract.Access{contract.Read, contract.Write} {
		set.joinOpposites(access)
		set.loosenGuards(access)
		set.joinExactly(access)
		if set.effort.enveloping {
			set.envelop(access)
		}
	}
	slices.SortStableFunc(set.ranges, func(x, y guardedRange) int {
		if x.access != y.access || !x.from.IsConst() || !y.from.IsConst() {
			return int(x.access) - int(y.access)
		}
		return x.from.Constant().Cmp(y.from.Constant())
	})
}

// joinOpposites joins equal ranges that the two sides of a test both need.
func (set *rangeSet) joinOpposites(access contract.Access) {
	const most = 64
	for i := 0; i < len(set.ranges) && len(set.ranges) <= most; i++ {
		for _, other := range set.ranges[:i] {
			r := set.ranges[i]
			if r.access != access || other.access != access || !r.from.Equal(other.from) || !r.to.Equal(other.to) {
				continue
			}
			common := commonGuard(r.guard, other.guard)
			own := func(guard []pb.Formula) pb.Formula {
				return pb.And(slices.DeleteFunc(slices.Clone(guard), func(f pb.Formula) bool { return impliedByOneOf(common, f) })...)
			}
			if own(r.guard).Equal(pb.Not(own(other.guard))) {
				r.guard = common
				set.add(r)
				i = 0
				break
			}
		}
	}
}

// loosenGuards gives ranges the guard that they have in common, if they have too many different ones.
func (set *rangeSet) loosenGuards(access contract.Access) {
	const mostGuards = 10
	for _, constant := range []bool{true, false} {
		var guards [][]pb.Formula
		mine := func(r guardedRange) bool { return r.access == access && r.constant() == constant }
		for _, r := range set.ranges {
			if mine(r) && !slices.ContainsFunc(guards, func(g []pb.Formula) bool { return slices.EqualFunc(g, r.guard, (*pb.Node).Equal) }) {
				guards = append(guards, r.guard)
			}
		}
		members := constant && set.block.record != "" && access == contract.Read &&
			!slices.ContainsFunc(set.ranges, func(r guardedRange) bool { return r.from.Constant().IsNeg() })
		if len(guards) <= mostGuards && (!members || len(guards) <= mostGuards/3) {
			continue
		}
		common := guards[0]
		for _, g := range guards[1:] {
			common = commonGuard(common, g)
		}
		if present := pb.Not(set.block.isNull); !slices.ContainsFunc(set.ranges, func(r guardedRange) bool { return len(r.guard) == 0 }) && set.block.nullTest &&
			!slices.ContainsFunc(guards, func(g []pb.Formula) bool { return !impliedByOneOf(g, present) }) {
			common = symbolic.Tightest(append(common, present))
		}
		old := set.ranges
		set.ranges = nil
		for _, r := range old {
			if mine(r) && constant {
				r.guard = common
			} else if mine(r) {
				r.guard = slices.DeleteFunc(slices.Clone(r.guard), func(f pb.Formula) bool {
					return !impliedByOneOf(common, f) && !set.isNullTest(f) && !set.space.Related(f, pb.And(pb.Ge(r.from, zero), pb.Ge(r.to, zero)))
				})
			}
			set.add(r)
		}
	}
}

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

// smooth returns t without its rounding: interleaved strides often fill a range up to there.
func (j *joiner) smooth(t pb.Term) pb.Term {
	for _, m := range t.Monomials() {
		if o := j.space.OperationOf(m.Var); o.Op == symbolic.Quotient && m.Coef.Mod(o.B.Constant()).IsZero() {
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

func (r guardedRange) equal(s guardedRange) bool {
	return r.from.Equal(s.from) && r.to.Equal(s.to) && slices.Equal(r.guard, s.guard)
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
func (set *rangeSet) envelop(access contract.Access) {
	const mostCombined = 5
	others := func(r guardedRange) bool { return r.access != access }
	ranges := slices.DeleteFunc(slices.Clone(set.ranges), others)
	if len(ranges) < 2 {
		return
	}
	var starts, ends []pb.Term
	for _, r := range set.ranges {
		starts, ends = append(starts, r.from), append(ends, r.to)
	}
	q := set.space.Ask()
	defer q.Close()
	q.AssertGiven()
	outermost := func(terms []pb.Term, holds func(guardedRange, pb.Term) pb.Formula, combine func(x, y pb.Term) pb.Term) (pb.Term, bool) {
		slices.SortStableFunc(terms, func(x, y pb.Term) int { return set.complexity(x) - set.complexity(y) })
		var simple []pb.Term
		for _, t := range terms {
			if len(simple) < mostCombined && !slices.ContainsFunc(simple, t.Equal) {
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
		set.ranges = append(slices.DeleteFunc(set.ranges, func(r guardedRange) bool { return !others(r) }), guardedRange{from: from, to: to, access: access})
	}
}
