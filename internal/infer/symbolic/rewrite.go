package symbolic

import (
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Rewriter substitutes terms for variables, inside the operations that
// define other variables too.
type Rewriter struct {
	space      *Space
	since      Stamp
	images     map[pb.Var]pb.Term
	determined varSet // those for which Determines has held
	// Unwrap makes it take each wrapped value to be its operand, as if nothing overflowed.
	Unwrap bool
}

// Rewriter returns a rewriter that leaves alone all that was fixed before since.
func (s *Space) Rewriter(since Stamp) *Rewriter {
	return &Rewriter{space: s, since: since, images: map[pb.Var]pb.Term{}}
}

// Map puts t in place of v.
func (r *Rewriter) Map(v pb.Var, t pb.Term) { r.images[v] = t }

// Term rewrites t.
func (r *Rewriter) Term(t pb.Term) pb.Term {
	t, _ = t.SubstituteAll(r.image)
	return t
}

// Formula rewrites f.
func (r *Rewriter) Formula(f pb.Formula) pb.Formula { return f.SubstituteAll(r.image) }

func (r *Rewriter) image(v pb.Var) (pb.Term, bool) {
	if t, ok := r.images[v]; ok {
		return t, true
	}
	s := r.space
	o := s.symbols[v].Operation
	if o.Op == Plain || s.symbols[v].stamp < r.since {
		return pb.Term{}, false
	}
	t, a, b := pb.Term{}, r.Term(o.A), r.Term(o.B)
	switch o.Op {
	case Choice:
		t = s.Choose(r.Formula(o.Cond), a, b)
	case Wrap:
		if t = a; !r.Unwrap {
			t = s.Wrap(a, s.symbols[v].span)
		}
	case Quotient:
		t = s.Quotient(a, b.Constant())
	case Remainder:
		t = s.Remainder(a, b.Constant())
	case Product:
		t = s.Product(a, b)
	case Min:
		t = s.Min(a, b)
	case Max:
		t = s.Max(a, b)
	}
	r.images[v] = t
	return t, true
}

// Determines reports whether the values of vars follow from those of the mapped
// variables and of what was fixed before the rewriter's stamp.
func (r *Rewriter) Determines(vars []pb.Var) bool {
	for _, v := range vars {
		sym := r.space.symbols[v]
		if sym.stamp < r.since || r.determined.has(v) {
			continue
		}
		if _, mapped := r.images[v]; sym.Op == Plain && !mapped || !r.Determines(sym.operands) {
			return false
		}
		r.determined.add(v)
	}
	return true
}

// Cases lists the values that the terms take together, as the choices made
// since a moment go one way or the other. It stops splitting at limit cases.
func (s *Space) Cases(terms []pb.Term, since Stamp, limit int) [][]pb.Term {
	cases := [][]pb.Term{terms}
	for i := 0; i < len(cases) && len(cases) < limit; {
		var cond pb.Formula
		latest := pb.Var(-1)
		for _, v := range VarsOf(cases[i]...) {
			if sym := s.symbols[v]; sym.Op == Choice && sym.stamp >= since && v > latest {
				latest, cond = v, sym.Cond
			}
		}
		if cond == nil {
			i++
			continue
		}
		cases = append(cases, s.taking(cases[i], cond, false))
		cases[i] = s.taking(cases[i], cond, true)
	}
	return cases
}

func (s *Space) taking(terms []pb.Term, cond pb.Formula, holds bool) []pb.Term {
	terms = slices.Clone(terms)
	for i, t := range terms {
		terms[i], _ = t.SubstituteAll(func(v pb.Var) (pb.Term, bool) {
			sym := s.symbols[v]
			if holds {
				return sym.A, sym.Cond == cond
			}
			return sym.B, sym.Cond == cond
		})
	}
	return terms
}
