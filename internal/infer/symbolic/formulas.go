package symbolic

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// IfElse returns the formula that is then where cond holds, and otherwise elsewhere.
func IfElse(cond, then, otherwise pb.Formula) pb.Formula {
	switch {
	case then == otherwise:
		return then
	case then == pb.True:
		return pb.Or(cond, otherwise)
	case otherwise == pb.True:
		return pb.Or(pb.Not(cond), then)
	}
	return pb.Or(pb.And(cond, then), pb.And(pb.Not(cond), otherwise))
}

// Conjuncts appends to list the formulas whose conjunction f is.
func Conjuncts(list []pb.Formula, f pb.Formula) []pb.Formula {
	switch {
	case f == pb.True:
	case f.Op() == pb.OpAnd:
		for _, g := range f.Args() {
			list = Conjuncts(list, g)
		}
	case f.Op() == pb.OpNot && f.Args()[0].Op() == pb.OpOr:
		for _, g := range f.Args()[0].Args() {
			list = Conjuncts(list, pb.Not(g))
		}
	default:
		list = append(list, f)
	}
	return list
}

// Clauses is Conjuncts, but also splits a → b ∧ c into a → b and a → c.
func Clauses(f pb.Formula) []pb.Formula {
	var clauses []pb.Formula
	for _, g := range Conjuncts(nil, f) {
		premises := Conjuncts(nil, pb.Not(g))
		last := len(premises) - 1
		if last < 1 {
			clauses = append(clauses, g)
			continue
		}
		for _, conclusion := range Conjuncts(nil, pb.Not(premises[last])) {
			clauses = append(clauses, pb.Implies(pb.And(premises[:last]...), conclusion))
		}
	}
	return clauses
}

// Atoms appends to list the atoms of f that it lacks, each negated if it
// occurs under a negation. It stops when the list has limit entries.
func Atoms(list []pb.Formula, f pb.Formula, limit int) []pb.Formula {
	seen := map[pb.Formula]bool{}
	var visit func(f pb.Formula, positive bool)
	visit = func(f pb.Formula, positive bool) {
		switch f.Op() {
		case pb.OpTrue, pb.OpFalse:
		case pb.OpNot:
			visit(f.Args()[0], !positive)
		case pb.OpAnd, pb.OpOr:
			if !seen[f] && len(list) < limit {
				seen[f] = true
				for _, g := range f.Args() {
					visit(g, positive)
				}
			}
		default:
			if !positive {
				f = pb.Not(f)
			}
			if len(list) < limit && !Has(list, f) {
				list = append(list, f)
			}
		}
	}
	visit(f, true)
	return list
}

// Has reports whether list has a formula equal to f.
func Has(list []pb.Formula, f pb.Formula) bool {
	return slices.ContainsFunc(list, func(g pb.Formula) bool { return g.Hash() == f.Hash() && g.Equal(f) })
}

// Weaken returns a consequence of f that has only the variables to keep, and
// at most limit atoms. The other atoms are taken to go whichever way helps f.
func Weaken(f pb.Formula, keep func(pb.Var) bool, limit int) pb.Formula {
	visits := 4 * limit
	var weaken func(f pb.Formula, positive bool) pb.Formula
	weaken = func(f pb.Formula, positive bool) pb.Formula {
		if visits--; visits < 0 {
			return pb.True
		}
		switch f.Op() {
		case pb.OpNot:
			return weaken(f.Args()[0], !positive)
		case pb.OpAnd, pb.OpOr:
			args := make([]pb.Formula, len(f.Args()))
			for i, g := range f.Args() {
				args[i] = weaken(g, positive)
			}
			if (f.Op() == pb.OpAnd) == positive {
				return pb.And(args...)
			}
			return Either(args...)
		}
		if limit == 0 || slices.ContainsFunc(f.Vars(), func(v pb.Var) bool { return !keep(v) }) {
			return pb.True
		}
		limit--
		if positive {
			return f
		}
		return pb.Not(f)
	}
	return weaken(f, true)
}

// Either returns a disjunction, as one interval if it has only comparisons of one sum that leave no gap.
func Either(args ...pb.Formula) pb.Formula {
	whole := pb.Or(args...)
	if whole.Op() != pb.OpOr {
		return whole
	}
	var sum pb.Term
	var spans []Interval
	for _, arg := range whole.Args() {
		span := Everything
		for _, f := range Conjuncts(nil, arg) {
			if f.Op() != pb.OpGe && f.Op() != pb.OpEq {
				return whole
			}
			monomials, factor := primitive(nil, f.Term().Monomials())
			own := pb.Sum(slices.Clone(monomials), pb.N(0))
			if !sum.IsConst() && !sum.Equal(own) {
				return whole
			}
			sum, span = own, span.Meet(wantedOf(f).Add(Point(f.Term().Constant().Neg())).unscale(factor))
		}
		spans = append(spans, span)
	}
	union, adjacent := spans[0], Between(pb.N(-1), pb.N(1))
	for spans = spans[1:]; len(spans) > 0; {
		i := slices.IndexFunc(spans, func(span Interval) bool { return !span.Misses(union.Add(adjacent)) })
		if i < 0 {
			return whole
		}
		union, spans = union.Hull(spans[i]), slices.Delete(spans, i, i+1)
	}
	return union.Holds(sum)
}

// wantedOf returns the values of its term for which a comparison holds.
func wantedOf(f pb.Formula) Interval {
	if f.Op() == pb.OpEq {
		return Point(pb.N(0))
	}
	return NonNegative
}

// Tightest drops from a conjunction the formulas that another repeats, or
// implies by bounding the same sum more tightly.
func Tightest(fs []pb.Formula) []pb.Formula {
	var kept []pb.Formula
	for _, f := range fs {
		if f != pb.True && !slices.ContainsFunc(kept, func(g pb.Formula) bool { return Subsumes(g, f) }) {
			kept = append(slices.DeleteFunc(kept, func(g pb.Formula) bool { return Subsumes(f, g) }), f)
		}
	}
	return kept
}

// Subsumes reports whether f implies g by their wording alone.
func Subsumes(f, g pb.Formula) bool {
	if g.Op() == pb.OpGe && (f.Op() == pb.OpGe || f.Op() == pb.OpEq) {
		if d, ok := Difference(g.Term(), f.Term()); ok {
			return !d.IsNeg()
		}
		if f.Op() == pb.OpEq {
			sum := g.Term().Add(f.Term())
			return sum.IsConst() && !sum.Constant().IsNeg()
		}
	}
	return f.Hash() == g.Hash() && f.Equal(g)
}
