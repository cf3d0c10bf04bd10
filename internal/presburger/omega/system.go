package omega

import (
	"math/big"

	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/index"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// sources is an immutable set of the caller's inequalities. Nil is empty.
type sources = *big.Int

func only(i int) sources { return new(big.Int).SetBit(new(big.Int), i, 1) }

func union(a, b sources) sources {
	switch {
	case a == nil:
		return b
	case b == nil || a == b:
		return a
	}
	return new(big.Int).Or(a, b)
}

// inequality says that term >= 0, and which of the caller's it follows from.
type inequality struct {
	term linear.Term
	from sources
}

// band holds the tightest inequalities on the two sides of one sum.
type band struct {
	sides [2]inequality // the lower one has a positive first coefficient
	has   [2]bool
}

// width returns how many values the band leaves its sum, less one.
func (b *band) width() (num.Int, bool) {
	return b.sides[0].term.Constant().Add(b.sides[1].term.Constant()), b.has[0] && b.has[1]
}

func (b *band) from() sources { return union(b.sides[0].from, b.sides[1].from) }

// system is a conjunction of inequalities, each divided by its common factor.
type system struct {
	bands   []band
	bySum   index.Table
	refuted bool
	because sources
}

func (s *system) add(q inequality) {
	if s.refuted {
		return
	}
	if q.term.IsConst() {
		s.refuted, s.because = q.term.Constant().IsNeg(), q.from
		return
	}
	q.term = q.term.Divide(linear.Content(q.term.Monomials()))
	side := bounds.Lower.Times(q.term.Monomials()[0].Coef)
	b := s.band(q.term.Monomials(), side)
	if b.has[side] && !q.term.Constant().Less(b.sides[side].term.Constant()) {
		return
	}
	b.sides[side], b.has[side] = q, true
	if width, ok := b.width(); ok && width.IsNeg() {
		s.refuted, s.because = true, b.from()
	}
}

// band returns the band of which a sum is the given side.
func (s *system) band(sum []linear.Monomial, side bounds.Side) *band {
	var hash uint64
	for _, m := range sum {
		hash = linear.Mix(hash+uint64(m.Var), m.Coef.Abs().Hash())
	}
	at, ok := s.bySum.Find(hash, func(at int32) bool {
		b := &s.bands[at]
		if b.has[side] {
			return linear.SameSum(b.sides[side].term.Monomials(), sum)
		}
		return opposite(b.sides[side.Opposite()].term.Monomials(), sum)
	})
	if !ok {
		at = int32(len(s.bands))
		s.bands = append(s.bands, band{})
		s.bySum.Add(hash, at)
	}
	return &s.bands[at]
}

func opposite(a, b []linear.Monomial) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if a[i].Var != b[i].Var || !a[i].Coef.Add(b[i].Coef).IsZero() {
			return false
		}
	}
	return true
}

// all yields the inequalities of s.
func (s *system) all(yield func(inequality) bool) {
	for i := range s.bands {
		for side, q := range s.bands[i].sides {
			if s.bands[i].has[side] && !yield(q) {
				return
			}
		}
	}
}

// rewrite returns s with t in place of x. What changes also follows from extra.
func (s *system) rewrite(x linear.Var, t linear.Term, extra sources) *system {
	next := &system{bands: make([]band, 0, len(s.bands))}
	for q := range s.all {
		if !q.term.Coef(x).IsZero() {
			q = inequality{q.term.Substitute(x, t), union(q.from, extra)}
		}
		next.add(q)
	}
	return next
}

// withEquation returns s together with the hypothesis t == 0.
func (s *system) withEquation(t linear.Term) *system {
	next := &system{bands: make([]band, 0, len(s.bands)+1)}
	next.add(inequality{term: t})
	next.add(inequality{term: t.Neg()})
	for q := range s.all {
		next.add(q)
	}
	return next
}
