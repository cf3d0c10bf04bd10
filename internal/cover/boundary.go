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
func Between[S Segmented](left, right []S) Boundary {
	rises, falls := ends[S]{left, right}, ends[S]{right, left}
	paired := make([]bool, 2*rises.len())
	rose, fell := paired[:rises.len()], paired[rises.len():]
	for r, f := rises.byHash(), falls.byHash(); len(r) > 0 && len(f) > 0; {
		switch {
		case r[0].hash < f[0].hash:
			r = r[1:]
		case r[0].hash == f[0].hash && rises.at(r[0].index).Equal(falls.at(f[0].index)):
			rose[r[0].index], fell[f[0].index] = true, true
			r, f = r[1:], f[1:]
		default:
			f = f[1:]
		}
	}
	return Boundary{rises.without(rose), falls.without(fell)}
}

// ends is the starts of one list, followed by the ends of another.
type ends[S Segmented] struct{ starting, ending []S }

func (e ends[S]) len() int { return len(e.starting) + len(e.ending) }

func (e ends[S]) at(i int) pb.Term {
	if i < len(e.starting) {
		return e.starting[i].segment().From
	}
	return e.ending[i-len(e.starting)].segment().To
}

type hashed struct {
	hash  uint64
	index int
}

func (e ends[S]) byHash() []hashed {
	list := make([]hashed, e.len())
	for i := range list {
		list[i] = hashed{e.at(i).Hash(), i}
	}
	slices.SortFunc(list, func(a, b hashed) int { return cmp.Compare(a.hash, b.hash) })
	return list
}

func (e ends[S]) without(paired []bool) (terms []pb.Term) {
	for i := range paired {
		if !paired[i] {
			terms = append(terms, e.at(i))
		}
	}
	return terms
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
