package infer

// The footprint is the antiframe of the whole function: the needs on each of the
// caller's blocks, in terms of the inputs.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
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
		set.loose = set.loose || !n.block.sized && !a.isCertain(n)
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
		set := byBlock[n.block]
		if !enclosed && a.cover(set, n) {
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
		if obstacle := a.obstacle(symbolic.VarsOf(n.From, n.To)); obstacle != "" {
			message += ": " + obstacle
		} else if a.space.Exhausted() {
			message += ": the search ran out of its budget"
		}
		doubts = append(doubts, n.doubt(message))
	}
	for _, set := range sets {
		set.tidy()
	}
	return sets, doubts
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

// isCertain reports whether the inputs alone say if a need arises and where, so
// that a caller who does not supply its range is sure to fail.
func (a *analysis) isCertain(n need) bool {
	const mostAtoms = 16
	tests := append(n.path.BranchesSince(a.space.Root()), n.When)
	for loop := n.loop; loop != nil; loop = loop.outer {
		if loop.back.path != nil {
			tests = append(tests, loop.back.path.BranchesSince(loop.start)...)
		}
	}
	atoms := symbolic.Atoms(nil, pb.And(tests...), mostAtoms)
	return !n.loose && len(atoms) < mostAtoms && len(a.space.Guard(n.path, a.isCondition)) <= mostRangeGuards &&
		!a.space.Depends(symbolic.VarsOf(n.From, n.To), a.isUnsure) &&
		!slices.ContainsFunc(atoms, func(f pb.Formula) bool {
			return a.space.Depends(f.Vars(), a.isUnsure) && !slices.ContainsFunc(a.world.endTests, func(test pb.Formula) bool { return test.Equal(f) || test.Equal(pb.Not(f)) })
		})
}

// isUnsure reports whether v is neither named by the contract, nor computed exactly, nor a counter with a fixed stride.
func (a *analysis) isUnsure(v pb.Var) bool {
	return a.space.OperationOf(v).Op == symbolic.Plain && !a.isCondition(v) && !a.world.steady[v]
}

// mostRangeGuards is how many of the tests before a need its range keeps, besides those that bear on it.
const mostRangeGuards = 5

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
	const mostAtoms = 12
	guard := a.guardOf(n.path, pb.Le(from, to), mostRangeGuards)
	guard = symbolic.Conjuncts(guard, symbolic.Weaken(n.When, a.isCondition, mostAtoms))
	if present := pb.Not(n.block.isNull); n.block.nullTest && a.space.Simplify(n.path, present) != pb.True &&
		a.space.Follows(n.path, pb.Implies(n.Occupied(), present)) {
		guard = append(guard, present)
	}
	for b := n.block; b != nil; b = b.parent {
		if b.optional {
			guard = append(guard, pb.Not(b.isNull))
		}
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
		set.loose = true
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
