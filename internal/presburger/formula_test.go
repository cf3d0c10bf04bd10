package presburger_test

import (
	"context"
	"fmt"
	"testing"

	. "github.com/antiframe/antiframe/internal/presburger"
)

func TestAtomsMeanWhatTheySay(t *testing.T) {
	eachSeed(t, 100, func(g *generator) {
		a, b, modulus := g.term(), g.term(), 1+g.Int64N(12)
		for m := range g.points {
			x, _ := m.Eval(a).Int64()
			y, _ := m.Eval(b).Int64()
			atoms := []Formula{Lt(a, b), Le(a, b), Eq(a, b), Ne(a, b), Ge(a, b), Gt(a, b), Divides(N(modulus), a)}
			for i, want := range []bool{x < y, x <= y, x == y, x != y, x >= y, x > y, x%modulus == 0} {
				if m.Holds(atoms[i]) != want || m.Holds(Not(atoms[i])) == want {
					t.Errorf("atom %d of %v and %v is %v", i, a, b, atoms[i])
					return
				}
			}
		}
	})
}

func TestSubstitutionIsAssignment(t *testing.T) {
	eachSeed(t, 100, func(g *generator) {
		f, image := g.formula(3), g.term()
		substituted := f.Substitute(0, image)
		for m := range g.points {
			assigned := m.Clone()
			if assigned.Set(0, m.Eval(image)); assigned.Holds(f) != m.Holds(substituted) {
				t.Errorf("%v with %v for v0 is not %v", f, image, substituted)
				return
			}
		}
	})
}

// As a tree, this formula has more than 2^200 nodes.
func TestSharedPartsAreVisitedOnce(t *testing.T) {
	parity := func() Formula {
		f := Bool(0)
		for v := range Var(200) {
			f = Iff(f, Ge(Variable(v+1), Num(1)))
		}
		return f
	}
	f, s := parity(), NewSolver()
	if !f.Equal(parity()) || f.Equal(f.Substitute(7, Num(1))) || len(f.Vars()) != 201 || len(f.String()) > 1e5 {
		t.Error("a walk over the formula went wrong")
	}
	if s.Check(t.Context(), f) != Sat || len(Implicant(s.Model(), f)) != 201 || !s.Model().Holds(f) {
		t.Error("the formula was not solved")
	}
}

func ExampleProject() {
	offset, i, n := Variable(0), Variable(1), Variable(2)
	access := And(Eq(offset, i.Scale(N(4))), Le(Num(0), i), Lt(i, n))
	if s := NewSolver(); s.Check(context.Background(), access) == Sat {
		projected, _ := Project(context.Background(), s.Model(), access, func(v Var) bool { return v == 1 })
		fmt.Println(projected)
	}
	// Output: (4 | -v0 && v0 >= 0 && -v0 + 4*v2 - 4 >= 0)
}
