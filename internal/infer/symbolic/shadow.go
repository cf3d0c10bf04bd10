package symbolic

// Projection onto the inputs. A model picks one conjunction of literals out of
// a query, as in model-based projection. The other variables then go by
// substitution and by Fourier and Motzkin's method. Unlike presburger.Project,
// whose result implies the query, this gives a consequence of the conjunction:
// it covers every value of a loop counter at once, where an exact projection
// would split on remainders and on which bound is tightest.

import (
	"cmp"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A shadow is a cube on its way to having only the variables to keep.
type shadow struct {
	keep    func(pb.Var) bool
	zeros   []pb.Term
	rows    []pb.Term // each at least 0
	others  Cube
	targets []pb.Term
}

// newShadow sorts the literals of a cube, and solves the equalities that it can.
func newShadow(cube Cube, keep func(pb.Var) bool, targets ...pb.Term) *shadow {
	sh := &shadow{keep: keep, targets: targets}
	var equations []pb.Term
	for _, f := range cube {
		switch {
		case f.Op() == pb.OpGe:
			sh.rows = append(sh.rows, f.Term())
		case f.Op() == pb.OpEq:
			equations = append(equations, f.Term())
		case !slices.ContainsFunc(f.Vars(), func(v pb.Var) bool { return !keep(v) }):
			sh.others = append(sh.others, f)
		}
	}
	for i := range equations {
		t := equations[i]
		pivot, inner := sh.pivot(t)
		switch {
		case !inner:
			sh.zeros = append(sh.zeros, t)
		case pivot.Coef.IsZero():
			sh.rows = append(sh.rows, t, t.Neg())
		default:
			solved := t.Without(pivot.Var).Scale(pivot.Coef.Neg())
			for _, list := range [][]pb.Term{equations[i+1:], sh.rows, sh.targets} {
				for j, u := range list {
					list[j] = u.Substitute(pivot.Var, solved)
				}
			}
		}
	}
	return sh
}

// pivot returns the newest variable to eliminate that has a unit coefficient
// in t, if any, and whether t has a variable to eliminate at all.
func (sh *shadow) pivot(t pb.Term) (pivot pb.Monomial, inner bool) {
	for _, m := range t.Monomials() {
		if !sh.keep(m.Var) {
			if inner = true; m.Coef.IsUnit() {
				pivot = m
			}
		}
	}
	return pivot, inner
}

// eliminate returns consequences of rows that have only the variables to keep.
func eliminate(rows []pb.Term, keep func(pb.Var) bool) []pb.Term {
	const mostRows = 100
	for {
		rows = tighten(rows)
		if len(rows) > mostRows {
			slices.SortStableFunc(rows, func(a, b pb.Term) int { return len(a.Monomials()) - len(b.Monomials()) })
			rows = rows[:mostRows]
		}
		v, ok := cheapest(rows, keep)
		if !ok {
			return rows
		}
		var lower, upper, rest []pb.Term
		for _, row := range rows {
			switch row.Coef(v).Sign() {
			case 1:
				lower = append(lower, row)
			case -1:
				upper = append(upper, row)
			default:
				rest = append(rest, row)
			}
		}
		for _, lo := range lower {
			for _, hi := range upper[:min(len(upper), 1+2*mostRows/len(lower))] {
				rest = append(rest, lo.Scale(hi.Coef(v).Neg()).AddScaled(lo.Coef(v), hi))
			}
		}
		rows = rest
	}
}

// cheapest returns the variable whose elimination adds the fewest rows.
func cheapest(rows []pb.Term, keep func(pb.Var) bool) (pb.Var, bool) {
	counts := map[pb.Var][2]int{}
	for _, row := range rows {
		for _, m := range row.Monomials() {
			if !keep(m.Var) {
				c := counts[m.Var]
				c[(m.Coef.Sign()+1)/2]++
				counts[m.Var] = c
			}
		}
	}
	best, least := pb.Var(-1), 0
	for v, c := range counts {
		if growth := c[0]*c[1] - c[0] - c[1]; best < 0 || cmp.Or(growth-least, int(best-v)) < 0 {
			best, least = v, growth
		}
	}
	return best, best >= 0
}

// tighten divides each row by its stride, and keeps the tightest row for each sum.
func tighten(rows []pb.Term) []pb.Term {
	index := make(map[uint64]int, len(rows))
	kept := make([]pb.Term, 0, len(rows))
	for _, row := range rows {
		if row.IsConst() {
			continue
		}
		row = row.Divide(Stride(row))
		key := row.WithConstant(pb.N(0)).Hash()
		if i, ok := index[key]; ok {
			if d, same := Difference(row, kept[i]); same {
				if d.IsNeg() {
					kept[i] = row
				}
				continue
			}
		}
		index[key] = len(kept)
		kept = append(kept, row)
	}
	return kept
}

// literals returns the cube of rows and of the literals that needed no elimination.
func (s *Space) literals(sh *shadow, rows []pb.Term) Cube {
	var zero pb.Term
	cube := slices.Clone(sh.others)
	for _, t := range sh.zeros {
		cube = append(cube, pb.Eq(t, zero))
	}
	for _, row := range rows {
		switch opposite := row.Neg(); {
		case s.Always(row).Within(NonNegative):
		case slices.ContainsFunc(rows, opposite.Equal) && !s.Always(opposite).Within(NonNegative):
			cube = append(cube, pb.Eq(row, zero))
		default:
			cube = append(cube, pb.Ge(row, zero))
		}
	}
	return Tightest(cube)
}

// Shadow returns a consequence of cube that has only the variables to keep.
// Unless vast is set, it leaves out the comparisons with vast numbers.
func (s *Space) Shadow(cube Cube, keep func(pb.Var) bool, vast bool) Cube {
	sh := newShadow(cube, keep)
	if !vast {
		sh.rows = slices.DeleteFunc(sh.rows, Vast)
	}
	return s.literals(sh, eliminate(sh.rows, keep))
}

// An Extent is where a stretch can lie, in terms of the variables to keep.
type Extent struct {
	Starts []pb.Term // it starts at or after each of these
	Ends   []pb.Term // and ends at or before each of these
	When   Cube
}

// Extent bounds the stretch from one term to another, over all models of cube.
func (s *Space) Extent(cube Cube, keep func(pb.Var) bool, from, to pb.Term) Extent {
	sh := newShadow(cube, keep, from, to)
	sh.rows = slices.DeleteFunc(sh.rows, Vast)
	from, to = sh.targets[0], sh.targets[1]
	starts, ends := s.limits(sh, from)
	if length, fixed := Difference(to, from); fixed {
		for i := range ends {
			ends[i] = ends[i].Add(pb.Const(length))
		}
	} else {
		_, ends = s.limits(sh, to)
	}
	return Extent{Starts: starts, Ends: ends, When: s.literals(sh, eliminate(sh.rows, keep))}
}

// limits returns lower and upper bounds of t. The part of t that has to go is
// a multiple of one integer, so bounding that integer keeps strides exact.
func (s *Space) limits(sh *shadow, t pb.Term) (lower, upper []pb.Term) {
	known := pb.Sum(slices.DeleteFunc(slices.Clone(t.Monomials()), func(m pb.Monomial) bool { return !sh.keep(m.Var) }), t.Constant())
	inner := t.Sub(known)
	if inner.IsConst() {
		return []pb.Term{t}, []pb.Term{t}
	}
	stride, count := Stride(inner), pb.Var(len(s.symbols))
	keep := func(v pb.Var) bool { return v == count || sh.keep(v) }
	definition := inner.Divide(stride).Sub(pb.Variable(count))
	rows := append(slices.Clone(sh.rows), definition, definition.Neg())
	if pivot, _ := sh.pivot(inner.Divide(stride)); !pivot.Coef.IsZero() {
		solved := definition.Without(pivot.Var).Scale(pivot.Coef.Neg())
		for i, row := range rows {
			rows[i] = row.Substitute(pivot.Var, solved)
		}
	}
	for _, row := range eliminate(rows, keep) {
		if k := row.Coef(count); k.Sign() > 0 {
			lower = append(lower, known.AddScaled(stride, s.Quotient(row.Without(count).Neg().Add(pb.Const(k)).Plus(-1), k)))
		} else if k.Sign() < 0 {
			upper = append(upper, known.AddScaled(stride, s.Quotient(row.Without(count), k.Neg())))
		}
	}
	return lower, upper
}
