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
	loose  bool // its ranges may be more than any run uses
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
		const manyGuards, manyRanges = 10, 3
		set.simplify(access, manyGuards)
		set.loosenGuards(access)
		if set.joinExactly(access); set.effort.enveloping {
			set.envelop(access, true)
		}
		set.simplify(access, manyRanges)
	}
	slices.SortStableFunc(set.ranges, func(x, y guardedRange) int {
		if x.access != y.access || !x.from.IsConst() || !y.from.IsConst() {
			return int(x.access) - int(y.access)
		}
		return x.from.Constant().Cmp(y.from.Constant())
	})
}

// simplify replaces more than most ranges of an array by one, if it has ends that they have.
func (set *rangeSet) simplify(access contract.Access, most int) {
	ranges := slices.DeleteFunc(slices.Clone(set.ranges), func(r guardedRange) bool { return r.access != access })
	if set.block.record == "" && len(ranges) > most && slices.ContainsFunc(ranges, func(r guardedRange) bool { return !r.constant() }) &&
		!slices.ContainsFunc(set.ranges, func(r guardedRange) bool { return r.from.IsConst() && r.from.Constant().IsNeg() }) { // as a header lies
		set.envelop(access, false)
	}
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
		old := set.ranges
		set.loose = true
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

func (r guardedRange) equal(s guardedRange) bool {
	return r.from.Equal(s.from) && r.to.Equal(s.to) && slices.Equal(r.guard, s.guard)
}
