// Package bounds keeps the constraints that are in force, in the one form that
// all the arithmetic procedures read: bounds on columns.
//
// A column is an integer variable, or a sum of multiples of variables. Sums are
// kept primitive, with a positive first coefficient, so that all constraints on
// parallel hyperplanes meet in one column and every bound is an integer.
package bounds

import (
	"github.com/antiframe/antiframe/internal/presburger/index"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/sat"
)

// Side tells lower bounds from upper ones.
type Side uint8

// The two sides.
const (
	Lower Side = iota
	Upper
)

// Opposite returns the other side.
func (s Side) Opposite() Side { return s ^ 1 }

// Times returns the side of x that bounds c × x on side s.
func (s Side) Times(c num.Int) Side {
	if c.IsNeg() {
		return s.Opposite()
	}
	return s
}

// Beyond reports whether value violates a limit on side s.
func (s Side) Beyond(value, limit num.Int) bool {
	if s == Lower {
		return value.Less(limit)
	}
	return limit.Less(value)
}

// Bound limits a column on one side.
type Bound struct {
	Value    num.Int
	Column   linear.Var
	Side     Side
	Reason   sat.Lit
	level    int32
	replaces int32
}

const none = -1

type column struct {
	start, end int32    // of its sum in Store.monomials
	bounds     [2]int32 // by side: a place in the trail, or none
}

// Store holds columns and their bounds. The zero value is empty.
type Store struct {
	// Trail lists the bounds in the order of their arrival. Others only read it.
	Trail []Bound

	columns   []column
	monomials []linear.Monomial
	bySum     index.Table
}

// Reset removes all columns, and keeps their memory.
func (s *Store) Reset() {
	s.Trail, s.columns, s.monomials = s.Trail[:0], s.columns[:0], s.monomials[:0]
	s.bySum.Clear()
}

// Len returns the number of columns.
func (s *Store) Len() int { return len(s.columns) }

// NewVariable adds a column that is a variable.
func (s *Store) NewVariable() linear.Var {
	s.columns = append(s.columns, column{bounds: [2]int32{none, none}})
	return linear.Var(len(s.columns) - 1)
}

// Column returns the column for a primitive sum of variables with a positive
// first coefficient, and adds it if need be.
func (s *Store) Column(sum []linear.Monomial) linear.Var {
	if len(sum) == 1 {
		return sum[0].Var
	}
	hash := linear.HashSum(sum)
	if x, ok := s.bySum.Find(hash, func(x int32) bool { return linear.SameSum(s.Sum(linear.Var(x)), sum) }); ok {
		return linear.Var(x)
	}
	x := s.NewVariable()
	s.columns[x].start = int32(len(s.monomials))
	s.monomials = append(s.monomials, sum...)
	s.columns[x].end = int32(len(s.monomials))
	s.bySum.Add(hash, int32(x))
	return x
}

// IsVariable reports whether x is a variable, and not a sum.
func (s *Store) IsVariable(x linear.Var) bool { return s.columns[x].end == 0 }

// Sum returns the monomials of a sum, and none for a variable.
func (s *Store) Sum(x linear.Var) []linear.Monomial {
	c := &s.columns[x]
	return s.monomials[c.start:c.end]
}

// Bound returns the tightest bound on one side of x, or nil. It is valid until the next Tighten.
func (s *Store) Bound(x linear.Var, side Side) *Bound {
	if at := s.columns[x].bounds[side]; at != none {
		return &s.Trail[at]
	}
	return nil
}

// IsFree reports whether x has no bound.
func (s *Store) IsFree(x linear.Var) bool { return s.columns[x].bounds == [2]int32{none, none} }

// Width returns the distance between the bounds of x, if it has both.
func (s *Store) Width(x linear.Var) (num.Int, bool) {
	lower, upper := s.Bound(x, Lower), s.Bound(x, Upper)
	if lower == nil || upper == nil {
		return num.Int{}, false
	}
	return upper.Value.Sub(lower.Value), true
}

// IsFixed reports whether the bounds of x leave it one value.
func (s *Store) IsFixed(x linear.Var) bool {
	width, ok := s.Width(x)
	return ok && width.IsZero()
}

// Range is an interval that may be open on either side.
type Range struct {
	Limits [2]num.Int // by side
	Open   [2]bool
}

// Within reports whether all of r keeps within a limit on one side.
func (r *Range) Within(side Side, limit num.Int) bool {
	return !r.Open[side] && !side.Beyond(r.Limits[side], limit)
}

// Outside reports whether all of r violates a limit on one side.
func (r *Range) Outside(side Side, limit num.Int) bool {
	return !r.Open[side.Opposite()] && side.Beyond(r.Limits[side.Opposite()], limit)
}

// Range returns the values that its own bounds leave to x.
func (s *Store) Range(x linear.Var) (r Range) {
	for side, at := range s.columns[x].bounds {
		if r.Open[side] = at == none; at != none {
			r.Limits[side] = s.Trail[at].Value
		}
	}
	return r
}

// SumRange returns the values that the bounds of its variables leave to a sum.
func (s *Store) SumRange(sum []linear.Monomial) (r Range) {
	for i := range sum {
		for side, at := range s.columns[sum[i].Var].bounds {
			side := Side(side).Times(sum[i].Coef)
			if r.Open[side] = r.Open[side] || at == none; !r.Open[side] {
				r.Limits[side] = r.Limits[side].AddMul(sum[i].Coef, s.Trail[at].Value)
			}
		}
	}
	return r
}

// Tighten records a bound, tighter than its column's present one, at a decision level.
func (s *Store) Tighten(b Bound, level int32) {
	at := &s.columns[b.Column].bounds[b.Side]
	b.level, b.replaces, *at = level, *at, int32(len(s.Trail))
	s.Trail = append(s.Trail, b)
}

// Backtrack removes the bounds recorded above a decision level.
func (s *Store) Backtrack(level int32) {
	n := len(s.Trail)
	for ; n > 0 && s.Trail[n-1].level > level; n-- {
		b := &s.Trail[n-1]
		s.columns[b.Column].bounds[b.Side] = b.replaces
	}
	s.Trail = s.Trail[:n]
}

// Permanent returns the tightest bound on one side of x that needs no reason, or nil.
func (s *Store) Permanent(x linear.Var, side Side) *Bound {
	for at := s.columns[x].bounds[side]; at != none; at = s.Trail[at].replaces {
		if s.Trail[at].Reason == sat.True {
			return &s.Trail[at]
		}
	}
	return nil
}

// AppendMultiple appends the monomials of k × x, over variables, to sum.
func (s *Store) AppendMultiple(sum []linear.Monomial, x linear.Var, k num.Int) []linear.Monomial {
	if s.IsVariable(x) {
		return append(sum, linear.Monomial{Var: x, Coef: k})
	}
	for _, m := range s.Sum(x) {
		sum = append(sum, linear.Monomial{Var: m.Var, Coef: m.Coef.Mul(k)})
	}
	return sum
}
