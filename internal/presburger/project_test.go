package presburger_test

import (
	"slices"
	"testing"

	. "github.com/antiframe/antiframe/internal/presburger"
)

func TestImplicantsHoldAndImply(t *testing.T) {
	s := NewSolver()
	eachSeed(t, 500, func(g *generator) {
		f := g.formula(4)
		if s.Reset(); s.Check(t.Context(), f) != Sat {
			return
		}
		m := s.Model()
		cube := And(Implicant(m, f)...)
		if !m.Holds(cube) || g.bruteForce(And(cube, Not(f))) == Sat {
			t.Errorf("%v is no implicant of %v", cube, f)
		}
	})
}

// Projecting models until none is left must end, and give exactly the quantified formula.
func TestProjectionsAddUpToTheExistential(t *testing.T) {
	s := NewSolver()
	eachSeed(t, 400, func(g *generator) {
		last := Var(g.IntN(g.vars - 1))
		eliminate := func(v Var) bool { return v <= last || int(v) == g.vars }
		f := And(g.formulas(3, 2)...)
		var cases []Formula
		s.Reset()
		for s.Assert(f); s.Check(t.Context()) == Sat; {
			p, err := Project(t.Context(), s.Model(), f, eliminate)
			if err != nil {
				t.Fatal(err)
			}
			if !s.Model().Holds(p) || slices.ContainsFunc(p.Vars(), eliminate) || len(cases) > 5000 {
				t.Errorf("case %d of %v is %v", len(cases), f, p)
				return
			}
			cases = append(cases, p)
			s.Assert(Not(p))
		}
		projected, m := Or(cases...), NewModel()
		for range 20 {
			for v := range Var(g.vars + 2) {
				m.Set(v, N(g.Int64N(17)-8))
			}
			instance := f.SubstituteAll(func(v Var) (Term, bool) { return Const(m.Value(v)), !eliminate(v) })
			if s.Reset(); m.Holds(projected) != (s.Check(t.Context(), instance) == Sat) {
				t.Errorf("%v is not the projection of %v", projected, f)
			}
		}
	})
}
