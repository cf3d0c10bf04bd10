// Package cover answers the one question that the solver and the C analyser
// share: which cells of a segment of memory do other segments supply?
//
// [Uncovered] and [Overlap] ask it of every stack at once, as formulas. A
// [Layout] answers it for the stacks that order the ends of the segments as one
// model does, which is how the paper's arrcov uses a solution seed. A
// [Boundary] is the short way to say that two lists cover each other exactly.
package cover

import pb "github.com/antiframe/antiframe/internal/presburger"

// A Segment is the cells from From up to, but not including, To. It has no cells
// where To <= From, or where the guard When is false. A nil guard is true.
type Segment struct {
	From, To pb.Term
	When     pb.Formula
}

// Segmented is [Segment], and any type that embeds it.
type Segmented interface{ segment() Segment }

func (s Segment) segment() Segment { return s }

func (s Segment) guard() pb.Formula {
	if s.When == nil {
		return pb.True
	}
	return s.When
}

// Occupied says that s has a cell.
func (s Segment) Occupied() pb.Formula { return pb.And(s.guard(), pb.Lt(s.From, s.To)) }

// Contains says that cell is one of the cells of s.
func (s Segment) Contains(cell pb.Term) pb.Formula {
	return pb.And(s.guard(), pb.Le(s.From, cell), pb.Lt(cell, s.To))
}

// Overlap says that a and b have a cell in common.
func Overlap(a, b Segment) pb.Formula {
	return pb.And(a.Occupied(), b.Occupied(), pb.Lt(a.From, b.To), pb.Lt(b.From, a.To))
}

// Apart says that one of a and b ends before the other starts. For segments
// that are known to have cells, it is the opposite of [Overlap], and smaller.
func Apart(a, b Segment) pb.Formula { return pb.Or(pb.Le(a.To, b.From), pb.Le(b.To, a.From)) }

// Uncovered says that some cell of need lies in none of have, which may overlap
// each other. It is the paper's φ (Definition 6.1) without its quantifier
// (Lemma 6.2): the first such cell starts need, or follows a segment of have.
func Uncovered(need Segment, have ...Segment) pb.Formula {
	if len(have) == 1 {
		h := have[0]
		return pb.And(need.Occupied(), pb.Or(pb.Not(h.guard()), pb.Lt(need.From, h.From), pb.Lt(h.To, need.To)))
	}
	cases := []pb.Formula{Missing(need.From, need, have...)}
	for _, h := range have {
		cases = append(cases, Missing(h.To, need, have...))
	}
	return pb.Or(cases...)
}

// Missing says that cell lies in need and in none of have.
func Missing(cell pb.Term, need Segment, have ...Segment) pb.Formula {
	wanted := need.Contains(cell)
	if wanted == pb.False {
		return pb.False
	}
	parts := append(make([]pb.Formula, 0, len(have)+1), wanted)
	for _, h := range have {
		parts = append(parts, pb.Or(pb.Not(h.guard()), pb.Lt(cell, h.From), pb.Le(h.To, cell)))
	}
	return pb.And(parts...)
}
