package infer

// A need whose ends are not inputs is projected. While the solver finds a run in
// which the ranges so far leave part of it uncovered, the cube of that run gives
// one more range. So the ranges are right whatever the projection of a cube gives.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A projection is the search for the ranges of one need.
type projection struct {
	*analysis
	need
	query   *symbolic.Query
	guard   []pb.Formula
	extents []symbolic.Extent
}

func (a *analysis) project(set *rangeSet, n need) bool {
	const mostCubes, exactRounds = 9, 3
	p := &projection{analysis: a, need: n, query: a.space.Ask(), guard: a.plainRange(n, n.From, n.To).guard}
	q := p.query
	defer q.Close()
	about := symbolic.VarsOf(n.From, n.To)
	if n.loop != nil && a.space.OverInputs(n.From, n.To) {
		about = append(about, n.loop.count)
	}
	around, subject := n.path, n.Occupied()
	if a.isFunctionOfInputs(about) {
		around, subject = nil, pb.Lt(n.From, n.To) // the ends are choices among inputs, and the guard says the rest
	}
	happens := q.Focus(around, about, subject)
	q.Assert(n.Occupied())
	q.AssertRelated(n.path)
	q.Assert(pb.And(p.guard...))
	keep := a.keeper(symbolic.VarsOf(n.From, n.To))

	var found []guardedRange
	var requires []pb.Formula
	for round := 0; round <= 2*mostCubes && len(found) <= mostCubes; round++ {
		have := segmentsOf(slices.Concat(set.relevant(n.access), found))
		result := q.Check(append(slices.Clip(requires), cover.Uncovered(n.Segment, have...))...)
		if result == pb.Unsat && !a.shutsOut(n.path, requires) {
			a.adopt(&a.pre.requires, requires)
			set.addAll(found)
			return true
		}
		if result != pb.Sat {
			break
		}
		literals := happens.Cube(q.Model(), keep)
		set.loose = set.loose || q.HasProduct() || slices.ContainsFunc(pb.And(literals...).Vars(), func(v pb.Var) bool {
			return a.space.OperationOf(v).Op == symbolic.Wrap && !a.space.OverInputs(a.space.OperationOf(v).A)
		})
		if q.HasProduct() && len(p.extents) == 0 { // whose lemmas would split the runs into needless cases
			if r, ok := p.rangeOf(p.common(happens, keep)); ok {
				found = append(found, r)
				continue
			}
		}
		extent := p.extentOf(literals, keep)
		if r, ok := p.rangeOf(extent); ok {
			before := len(found)
			found = withRange(found, r, round >= exactRounds)
			set.loose = set.loose || len(found) == before
		} else if len(extent.When) > 0 && n.access != contract.Free && len(requires) < 3 && p.wrapsWhen(extent.When) {
			requires = append(requires, pb.Not(pb.And(a.essential(slices.Concat(p.guard, extent.When))...)))
		} else {
			return p.coverByLength(set)
		}
	}
	set.loose = true
	p.common(happens, keep)
	r, ok := p.rangeOf(p.hull())
	if ok {
		set.add(r)
	}
	return ok || p.coverByLength(set)
}

// withRange adds a range to a list. If loosely, one that has the same ends gives up the conditions in which they differ.
func withRange(ranges []guardedRange, r guardedRange, loosely bool) []guardedRange {
	for i, old := range ranges {
		if loosely && old.from.Equal(r.from) && old.to.Equal(r.to) {
			ranges[i].guard = commonGuard(old.guard, r.guard)
			if either := symbolic.Either(pb.And(old.guard...), pb.And(r.guard...)); either.Op() != pb.OpOr {
				ranges[i].guard = symbolic.Conjuncts(nil, either)
			}
			return ranges
		}
	}
	return append(ranges, r)
}

// wrapsWhen reports whether the need certainly reaches absurdly far for some inputs, as a[n - 1] does for an unsigned n of 0.
func (p *projection) wrapsWhen(inputs symbolic.Cube) bool {
	const far = 1 << 28
	return p.query.Check(pb.And(inputs...), pb.Ge(p.From, pb.Num(-far)), pb.Le(p.To, pb.Num(far))) == pb.Unsat
}

// common returns the extent of the literals that hold in every run.
func (p *projection) common(happens *symbolic.Source, keep func(pb.Var) bool) symbolic.Extent {
	return p.extentOf(p.query.Common(happens), keep)
}

// unwrapper returns a rewriter for the sums of inputs that do not wrap in a cube.
// A quotient of one, such as (n + 3) / 4, can then stay in the contract.
func (p *projection) unwrapper(cube symbolic.Cube) *symbolic.Rewriter {
	r := p.space.Rewriter(0)
	for _, f := range cube {
		for _, v := range f.Vars() {
			if o := p.space.OperationOf(v); o.Op == symbolic.Wrap && p.space.OverInputs(o.A) && f.Equal(pb.Eq(pb.Variable(v), o.A)) {
				r.Map(v, o.A)
			}
		}
	}
	return r
}

func (p *projection) extentOf(cube symbolic.Cube, keep func(pb.Var) bool) symbolic.Extent {
	unwrap := p.unwrapper(cube)
	cube = slices.Clone(cube)
	for i, f := range cube {
		cube[i] = unwrap.Formula(f)
	}
	cube = slices.DeleteFunc(cube, func(f pb.Formula) bool { return f == pb.True || f == pb.False })
	extent := p.space.Extent(cube, keep, unwrap.Term(p.From), unwrap.Term(p.To))
	if len(extent.Starts) > 0 && !slices.ContainsFunc(extent.Starts, func(t pb.Term) bool { return !symbolic.Vast(t) }) {
		// Only a wrap leads so far, and the comparison that causes it says when.
		if extreme := slices.DeleteFunc(p.space.Shadow(cube, keep, true), func(f pb.Formula) bool { return !p.isExtreme(f) }); len(extreme) > 0 && len(extent.When) < 2 {
			extent.When = append(extent.When, extreme...)
		}
	}
	extent.Starts, extent.Ends = slices.DeleteFunc(extent.Starts, p.isMeaningless), slices.DeleteFunc(extent.Ends, p.isMeaningless)
	extent.When = slices.DeleteFunc(extent.When, func(f pb.Formula) bool {
		return f.Op() != pb.OpBool && f.Op() != pb.OpNot && p.hasLoneAddress(f.Term())
	})
	p.extents = append(p.extents, extent)
	return extent
}

// hull returns the bounds and conditions, among those of the cubes, that hold in every run.
func (p *projection) hull() symbolic.Extent {
	var hull symbolic.Extent
	var claims []pb.Formula
	p.extents = append(p.extents, symbolic.Extent{Starts: []pb.Term{zero}})
	for _, e := range p.extents {
		claims = append(claims, e.When...)
		for _, start := range e.Starts {
			claims = append(claims, pb.Le(start, p.From))
		}
		for _, end := range e.Ends {
			claims = append(claims, pb.Le(p.To, end))
		}
	}
	valid := p.query.Consequences(claims)
	for _, e := range p.extents {
		hull.When = append(hull.When, slices.DeleteFunc(e.When, func(f pb.Formula) bool { return !symbolic.Has(valid, f) })...)
		hull.Starts = append(hull.Starts, slices.DeleteFunc(e.Starts, func(t pb.Term) bool { return !symbolic.Has(valid, pb.Le(t, p.From)) })...)
		hull.Ends = append(hull.Ends, slices.DeleteFunc(e.Ends, func(t pb.Term) bool { return !symbolic.Has(valid, pb.Le(p.To, t)) })...)
	}
	return hull
}

// rangeOf turns an extent that has both ends into a range.
func (p *projection) rangeOf(e symbolic.Extent) (guardedRange, bool) {
	if len(e.Starts) == 0 || len(e.Ends) == 0 {
		return guardedRange{}, false
	}
	guard := symbolic.Tightest(slices.Concat(p.guard, e.When))
	r := guardedRange{
		from:   p.tightest(e.Starts, guard, pb.Ge, p.space.Max),
		to:     p.tightest(e.Ends, guard, pb.Le, p.space.Min),
		access: p.need.access,
	}
	if r.access == contract.Free && !r.to.Equal(r.from.Plus(1)) {
		return r, false
	}
	r.guard = p.essential(guard)
	return r, true
}

// tightest combines the bounds that no other makes needless.
func (p *projection) tightest(bounds []pb.Term, guard []pb.Formula, tighter func(x, y pb.Term) pb.Formula, combine func(x, y pb.Term) pb.Term) pb.Term {
	const most = 3
	slices.SortStableFunc(bounds, func(x, y pb.Term) int { return p.complexity(x) - p.complexity(y) })
	if slices.ContainsFunc(bounds, p.hasProduct) { // the lemmas give many, which the solver cannot compare
		return slices.MinFunc(bounds, func(x, y pb.Term) int {
			if tighter(p.typical(y), p.typical(x)) == pb.False {
				return -1
			}
			return 0
		})
	}
	beats := func(x, y pb.Term) bool {
		claim := tighter(x, y)
		return !p.space.Possible(append(slices.DeleteFunc(slices.Clone(guard), func(f pb.Formula) bool { return p.isNullTest(f) }), pb.Not(claim))...)
	}
	var kept []pb.Term
	for _, bound := range bounds {
		if len(kept) < most && !slices.ContainsFunc(kept, func(old pb.Term) bool { return beats(old, bound) }) {
			kept = append(slices.DeleteFunc(kept, func(old pb.Term) bool { return beats(bound, old) }), bound)
		}
	}
	bound := kept[0]
	for _, other := range kept[1:] {
		bound = combine(bound, other)
	}
	return bound
}

// coverByLength tries a range from 0 to a length that is itself a choice among
// inputs, as when a header has several formats: that keeps the two kinds of case apart.
func (p *projection) coverByLength(set *rangeSet) bool {
	const mostLengths = 6
	var lengths []pb.Term
	var claims []pb.Formula
	vars := append(symbolic.VarsOf(p.To), pb.And(p.need.path.BranchesSince(p.space.Root())...).Vars()...)
	p.space.Depends(vars, func(v pb.Var) bool {
		if t := pb.Variable(v); p.space.OperationOf(v).Op == symbolic.Choice && p.isFunctionOfInputs([]pb.Var{v}) && !t.Equal(p.To) && !t.Plus(1).Equal(p.To) {
			lengths = append(lengths, t)
		}
		return false
	})
	lengths = slices.DeleteFunc(lengths, func(t pb.Term) bool { return !p.choosesAmongCells(t) })
	lengths = lengths[:min(len(lengths), mostLengths)]
	var ends []pb.Term
	for _, length := range lengths {
		for _, end := range []pb.Term{length, length.Plus(1)} {
			ends, claims = append(ends, end), append(claims, pb.And(pb.Ge(p.From, zero), pb.Le(p.To, end)))
		}
	}
	i := slices.Index(p.query.Sift(claims, func([]bool) []pb.Formula { return nil }), true)
	if i < 0 || p.need.access == contract.Free || p.From.IsConst() && slices.ContainsFunc(lengths, func(t pb.Term) bool { return atMost(t, p.To) }) {
		return false
	}
	set.loose = true
	wider := p.need
	wider.From, wider.To = zero, ends[i]
	return p.project(set, wider)
}

// choosesAmongCells reports whether each case of t is a single variable or a constant.
func (a *analysis) choosesAmongCells(t pb.Term) bool {
	const mostCases = 8
	cases := a.space.Cases([]pb.Term{t}, 0, mostCases+1)
	return len(cases) <= mostCases && !slices.ContainsFunc(cases, func(c []pb.Term) bool { return len(c[0].Monomials()) > 1 })
}
