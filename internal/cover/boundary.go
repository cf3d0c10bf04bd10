package cover

import (
	"cmp"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Boundary says when two lists of unguarded segments, none of them empty,
// hold the same cells equally often.
//
// Going up the addresses, the left list's lead over the right rises by one where
// a left segment starts or a right one ends, and falls at the other ends. The
// lead is 0 everywhere exactly when the rises and the falls are the same
// multiset. So if the left list is disjoint, pairing them off shows at once
// that the right list is disjoint and that each covers the other. Ends that are
// the same term pair off for every stack, and mostly nothing else is left. The
// paper's φ says as much with a formula of cubic size.
type Boundary struct {
	rises, falls []pb.Term
}

// Between returns the boundary between two lists of segments.
func Between(left, right []Segment) Boundary {
	n := len(left) + len(right)
	ends := make([]*pb.Term, 0, 2*n) // the rises, then the falls; in each, starts come first
	for _, sides := range [2][2][]Segment{{left, right}, {right, left}} {
		for i := range sides[0] {
			ends = append(ends, &sides[0][i].From)
		}
		for i := range sides[1] {
			ends = append(ends, &sides[1][i].To)
		}
	}
	cancel(ends)
	var b Boundary
	for i := range n {
		if rise := ends[i]; rise != nil {
			b.rises = append(b.rises, *rise)
		}
		if fall := ends[n+i]; fall != nil {
			b.falls = append(b.falls, *fall)
		}
	}
	return b
}

// cancel sets to nil pairs of equal terms, one from each half of ends.
func cancel(ends []*pb.Term) {
	type key struct {
		hash  uint64
		index int
	}
	keys := make([]key, len(ends))
	for i, t := range ends {
		keys[i] = key{t.Hash(), i}
	}
	byHash := func(a, b key) int { return cmp.Compare(a.hash, b.hash) }
	rises, falls := keys[:len(ends)/2], keys[len(ends)/2:]
	slices.SortFunc(rises, byHash)
	slices.SortFunc(falls, byHash)
	for len(rises) > 0 && len(falls) > 0 {
		switch r, f := rises[0], falls[0]; {
		case r.hash < f.hash:
			rises = rises[1:]
		case r.hash == f.hash && ends[r.index].Equal(*ends[f.index]):
			ends[r.index], ends[f.index] = nil, nil
			rises, falls = rises[1:], falls[1:]
		default:
			falls = falls[1:]
		}
	}
}

// Len returns the number of pairs still to be made.
func (b Boundary) Len() int { return len(b.rises) }

// Excess returns the total length of the right list less that of the left. It
// must be 0, and that is enough if Len is at most 1.
func (b Boundary) Excess() pb.Term {
	var monomials []pb.Monomial
	var constant pb.Int
	for i, rise := range b.rises {
		difference := rise.Sub(b.falls[i])
		monomials, constant = append(monomials, difference.Monomials()...), constant.Add(difference.Constant())
	}
	return pb.Sum(monomials, constant)
}

// Closes reports whether the ends pair off in m. If so, it appends to why the
// equalities between the pairs. Where four ends meet, starts are paired with
// starts, which leaves the segments free to move apart.
func (b Boundary) Closes(why []pb.Formula, m pb.Model) ([]pb.Formula, bool) {
	rises, falls := byValue(m, b.rises), byValue(m, b.falls)
	if !slices.EqualFunc(rises, falls, func(r, f valued) bool { return r.value.Equal(f.value) }) {
		return why, false
	}
	for i, rise := range rises {
		why = append(why, pb.Eq(b.rises[rise.index], b.falls[falls[i].index]))
	}
	return why, true
}

type valued struct {
	index int
	value pb.Int
}

func byValue(m pb.Model, terms []pb.Term) []valued {
	list := make([]valued, len(terms))
	for i, t := range terms {
		list[i] = valued{i, m.Eval(t)}
	}
	slices.SortFunc(list, func(a, b valued) int { return cmp.Or(a.value.Cmp(b.value), a.index-b.index) })
	return list
}
