package infer

// The footprint is the antiframe of the whole function: the needs on each of the
// caller's blocks, in terms of the inputs. A need whose ends are other variables
// is projected. While the solver finds a run in which the ranges so far leave
// part of it uncovered, the cube of that run gives one more range.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// footprint returns the ranges of each block, and doubts for the needs that have none.
func (a *analysis) footprint() (sets []*rangeSet, doubts []Doubt) {
	byBlock := map[*block]*rangeSet{}
	var hard []need
	for _, n := range a.journal.needs {
		set := byBlock[n.block]
		if set == nil {
			set = &rangeSet{analysis: a, block: n.block}
			byBlock[n.block], sets = set, append(sets, set)
		}
		inLoop := n.loop != nil && n.block.record == "" && !n.block.sized
		switch direct := a.space.OverInputs(n.From, n.To); {
		case a.options.Entry:
			if !n.block.sized && a.space.Feasible(n.path) {
				doubts = append(doubts, n.doubt("the size of "+n.block.name+" is not known"))
			}
		case direct && !inLoop:
			set.add(a.plainRange(n, n.From, n.To))
		case n.block.sized:
			span := a.spanOf(n).Meet(symbolic.Between(pb.N(0), n.block.size.Constant()))
			set.add(a.plainRange(n, pb.Const(span.Lo), pb.Const(span.Hi)))
		default:
			hard = append(hard, n)
		}
	}
	var doubted []survivor
	for _, n := range hard {
		a.burn(0)
		s := survivor{n.path, n.block, n.Segment, 0}
		enclosed := n.access != contract.Free && a.between(doubted, s)
		byBlock[n.block].loose = byBlock[n.block].loose || a.space.Depends(symbolic.VarsOf(n.From, n.To), a.isLoaded)
		if !enclosed && a.cover(byBlock[n.block], n) {
			continue
		}
		if n.access != contract.Read {
			a.noteOverrun(n.block)
		}
		if enclosed {
			continue
		}
		doubted = append(doubted, s)
		message := "no contract was found that bounds this access to " + a.nameOf(n.block)
		if a.space.Exhausted() {
			message += ": the search ran out of its budget"
		}
		doubts = append(doubts, n.doubt(message))
	}
	for _, set := range sets {
		set.tidy()
	}
	return sets, doubts
}

// isLoaded reports whether v is data that no invariant or postcondition describes.
func (a *analysis) isLoaded(v pb.Var) bool {
	return a.space.OperationOf(v).Op == symbolic.Plain && !a.world.described[v] && a.space.IsObscure(pb.Ge(pb.Variable(v), zero))
}

// nameOf returns how the source reaches one of the caller's blocks.
func (a *analysis) nameOf(b *block) string {
	e := a.newExporter()
	id := e.base(b)
	return "`" + a.names(e.c, &a.fn.Signature).Base(id).String() + "`"
}

func (a *analysis) names(c *contract.Contract, sig *ir.Signature) *contract.Names {
	return contract.Declared{Contract: c, Signature: sig, Target: a.fn.Target, Scope: a.env}.Names()
}

func (n need) doubt(message string) Doubt {
	return obligation{place: n.place, kind: n.kind}.doubt(NoContract, message)
}

// spanOf returns the least start and the greatest end that intervals give a need.
func (a *analysis) spanOf(n need) symbolic.Interval {
	from, to := a.space.Bounds(n.path, n.From), a.space.Bounds(n.path, n.To)
	return symbolic.Interval{Lo: from.Lo, NoLo: from.NoLo, Hi: to.Hi, NoHi: to.NoHi}
}

// plainRange returns a range that is guarded by what the branches before a need say about the inputs.
func (a *analysis) plainRange(n need, from, to pb.Term) guardedRange {
	const mostGuards, mostAtoms = 5, 12
	guard := a.guardOf(n.path, pb.Le(from, to), mostGuards)
	guard = symbolic.Conjuncts(guard, symbolic.Weaken(n.When, a.isCondition, mostAtoms))
	if present := pb.Not(n.block.isNull); n.block.nullTest && a.space.Simplify(n.path, present) != pb.True &&
		a.space.Follows(n.path, pb.Implies(n.Occupied(), present)) {
		guard = append(guard, present)
	}
	return guardedRange{from, to, symbolic.Tightest(guard), n.access}
}

// cover adds ranges for a need, and reports whether it found any.
func (a *analysis) cover(set *rangeSet, n need) bool {
	const smallSpan = 1 << 20
	direct := a.space.OverInputs(n.From, n.To)
	if direct && set.evidentlyCovers(a.plainRange(n, n.From, n.To)) {
		return true
	}
	span := a.spanOf(n)
	small := span.Finite() && span.Hi.Sub(span.Lo).Less(pb.N(smallSpan))
	data := a.isData(pb.And(pb.Ge(n.From, zero), pb.Ge(n.To, zero))) && n.path.Depth() > 64
	if member := small && n.block.record != "" && span.Within(symbolic.NonNegative) && n.access != contract.Free; !member && !data && (a.project(set, n) || a.admitLengths() && a.project(set, n)) {
		return true
	}
	switch {
	case direct:
		set.add(a.plainRange(n, n.From, n.To))
	case small && n.access != contract.Free:
		set.add(a.plainRange(n, pb.Const(span.Lo), pb.Const(span.Hi)))
	default:
		return false
	}
	return true
}

// admitLengths lets the contract speak of the incidental lengths too, and reports whether that is a change.
func (a *analysis) admitLengths() (changed bool) {
	for v, incidental := range a.world.incidental {
		if incidental {
			a.world.incidental[v], changed = false, true
		}
	}
	return changed
}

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
		if q.HasProduct() && len(p.extents) == 0 { // whose lemmas would split the runs into needless cases
			if r, ok := p.rangeOf(p.common(happens, keep)); ok {
				found = append(found, r)
				continue
			}
		}
		extent := p.extentOf(literals, keep)
		if r, ok := p.rangeOf(extent); ok {
			found = withRange(found, r, round >= exactRounds)
		} else if len(extent.When) > 0 && n.access != contract.Free && len(requires) < 3 && p.wrapsWhen(extent.When) {
			requires = append(requires, pb.Not(pb.And(a.essential(slices.Concat(p.guard, extent.When))...)))
		} else {
			return p.coverByLength(set)
		}
	}
	p.common(happens, keep)
	r, ok := p.rangeOf(p.hull())
	if ok {
		set.add(r)
	}
	return ok || p.coverByLength(set)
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

// isFunctionOfInputs reports whether the inputs determine vars.
func (a *analysis) isFunctionOfInputs(vars []pb.Var) bool {
	return !a.space.Depends(vars, func(v pb.Var) bool { return !a.space.IsInput(v) && a.space.OperationOf(v).Op == symbolic.Plain })
}

// wrapsWhen reports whether the need certainly reaches absurdly far for some inputs, as a[n - 1] does for an unsigned n of 0.
func (p *projection) wrapsWhen(inputs symbolic.Cube) bool {
	const far = 1 << 28
	return p.query.Check(pb.And(inputs...), pb.Ge(p.From, pb.Num(-far)), pb.Le(p.To, pb.Num(far))) == pb.Unsat
}

// withRange adds a range to a list. If loosely, one that has the same ends gives up the conditions in which they differ.
func withRange(ranges []guardedRange, r guardedRange, loosely bool) []guardedRange {
	for i, old := range ranges {
		if loosely && old.from.Equal(r.from) && old.to.Equal(r.to) {
			ranges[i].guard = commonGuard(old.guard, r.guard)
			return ranges
		}
	}
	return append(ranges, r)
}

// common returns the extent of the literals that hold in every run.
func (p *projection) common(happens *symbolic.Source, keep func(pb.Var) bool) symbolic.Extent {
	return p.extentOf(p.query.Common(happens), keep)
}

func (p *projection) extentOf(cube symbolic.Cube, keep func(pb.Var) bool) symbolic.Extent {
	extent := p.space.Extent(cube, keep, p.From, p.To)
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
	p.debug("need %v..%v extent %v", p.From, p.To, extent) //DEBUG
	p.extents = append(p.extents, extent)
	return extent
}

func (a *analysis) hasProduct(t pb.Term) bool {
	return a.space.Depends(symbolic.VarsOf(t), func(v pb.Var) bool { return a.space.OperationOf(v).Op == symbolic.Product })
}

func (a *analysis) isMeaningless(t pb.Term) bool { return symbolic.Vast(t) || a.hasLoneAddress(t) }

// hasLoneAddress reports whether t has addresses other than in differences.
func (a *analysis) hasLoneAddress(t pb.Term) bool {
	var sum pb.Int
	for _, m := range t.Monomials() {
		if o := a.space.OperationOf(m.Var); o.Op == symbolic.Quotient && a.hasLoneAddress(o.A) {
			return true
		} else if a.world.inputs[m.Var].kind == contract.Address {
			sum = sum.Add(m.Coef)
		}
	}
	return !sum.IsZero()
}

// hull returns the bounds and conditions, among those of the cubes, that hold in every run.
func (p *projection) hull() symbolic.Extent {
	var hull symbolic.Extent
	var claims []pb.Formula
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

// typical returns the value of t when all inputs are moderately large.
func (a *analysis) typical(t pb.Term) pb.Term {
	r := a.space.Rewriter(0)
	a.space.Depends(symbolic.VarsOf(t), func(v pb.Var) bool {
		if a.space.OperationOf(v).Op == symbolic.Plain {
			r.Map(v, pb.Num(100))
		}
		return false
	})
	return r.Term(t)
}

// complexity is about how hard a term is to read.
func (a *analysis) complexity(t pb.Term) int {
	n := 0
	for _, v := range symbolic.VarsOf(t) {
		if n += 2; a.space.OperationOf(v).Op != symbolic.Plain {
			n += 3
		}
	}
	return n
}
