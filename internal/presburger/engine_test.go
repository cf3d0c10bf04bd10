package presburger_test

import (
	"testing"

	. "github.com/antiframe/antiframe/internal/presburger"
)

// verify checks an answer, and its model or core, against a judge.
func verify(t *testing.T, s Solver, judge func(Formula) Result, asserted Formula, assumptions ...Formula) {
	t.Helper()
	whole := And(asserted, And(assumptions...))
	switch s.Check(t.Context(), assumptions...) {
	case Sat:
		if !s.Model().Holds(whole) {
			t.Errorf("the model does not satisfy %v", whole)
		}
	case Unsat:
		core := []Formula{asserted}
		for _, i := range s.Core() {
			core = append(core, assumptions[i])
		}
		if judge(And(core...)) == Sat {
			t.Errorf("unsat, but the core has a model: %v", And(core...))
		}
	default:
		t.Errorf("%v on %v", s.Err(), whole)
	}
}

// session makes random calls on a solver, and verifies each answer.
func session(t *testing.T, g *generator, s Solver, judge func(Formula) Result, base Formula) {
	t.Helper()
	s.Reset()
	s.Assert(base)
	scopes := []Formula{base} // all that holds in each
	for range 12 {
		top := len(scopes) - 1
		switch n := g.IntN(10); {
		case n < 4:
			f := g.formula(g.IntN(4))
			s.Assert(f)
			scopes[top] = And(scopes[top], f)
		case n < 6:
			s.Push()
			scopes = append(scopes, scopes[top])
		case n == 6 && top > 0:
			s.Pop()
			scopes = scopes[:top]
		default:
			verify(t, s, judge, scopes[top], g.formulas(g.IntN(5), 2)...)
		}
	}
}

func TestSessionsAgreeWithBruteForce(t *testing.T) {
	s := NewSolver()
	s.Limit(1e7)
	eachSeed(t, 2000, func(g *generator) { session(t, g, s, g.bruteForce, g.box()) })
}
