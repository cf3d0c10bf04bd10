package presburger_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/antiframe/antiframe/internal/judge"
	. "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/smtlib"
)

// verify checks an answer, and its model or core, against the truth.
func verify(t *testing.T, s Solver, truth func(Formula) Result, asserted Formula, assumptions ...Formula) {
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
		if truth(And(core...)) == Sat {
			t.Errorf("unsat, but the core has a model: %v", And(core...))
		}
	default:
		t.Errorf("%v on %v", s.Err(), whole)
	}
}

// exercise makes random calls on a solver, and verifies each answer.
func exercise(t *testing.T, g *generator, s Solver, truth func(Formula) Result, base Formula) {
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
			verify(t, s, truth, scopes[top], g.formulas(g.IntN(5), 2)...)
		}
	}
}

func TestSessionsAgreeWithBruteForce(t *testing.T) {
	s := NewSolver()
	s.Limit(1e7)
	eachSeed(t, 2000, func(g *generator) { exercise(t, g, s, g.bruteForce, g.box()) })
}

func outside(t testing.TB, name string) Solver {
	judge.Need(t, name)
	s, err := smtlib.Start(name)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

// askZ3 returns a judge that answers Unknown where z3 takes long.
func askZ3(t *testing.T) func(Formula) Result {
	z3 := outside(t, "z3")
	return func(f Formula) Result {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		z3.Reset()
		z3.Assert(f)
		result := z3.Check(ctx)
		if result == Unknown && ctx.Err() == nil {
			t.Error(z3.Err())
		}
		return result
	}
}

func TestOutsideSolversAgreeWithBruteForce(t *testing.T) {
	for _, name := range []string{"z3", "cvc5"} {
		s := outside(t, name)
		eachSeed(t, 40, func(g *generator) { exercise(t, g, s, g.bruteForce, g.box()) })
	}
}

func TestUnboundedSessionsAgreeWithZ3(t *testing.T) {
	s, z3 := NewSolver(), askZ3(t)
	s.Limit(1e8)
	eachSeed(t, 300, func(g *generator) {
		g.vars += g.IntN(4)
		exercise(t, g, s, z3, And(g.formulas(4, 1)...))
	})
}

// Thin regions hold rational points far in some direction, and often no integer point.
func TestThinRegionsAgreeWithZ3(t *testing.T) {
	s, z3 := NewSolver(), askZ3(t)
	s.Limit(1e8)
	eachSeed(t, 300, func(g *generator) {
		g.vars, g.coefs = g.vars+g.IntN(3), append(g.coefs, N(2), N(-3), N(12), N(-8))
		var bands []Formula
		for range 1 + g.IntN(g.vars+1) {
			bands = append(bands, between(N(0), g.term().Add(g.term()), N(g.Int64N(4))))
		}
		s.Reset()
		verify(t, s, z3, True, bands...)
	})
}

func TestMachineArithmeticAgreesWithZ3(t *testing.T) {
	s, z3 := NewSolver(), askZ3(t)
	s.Limit(1e8)
	eachSeed(t, 200, func(g *generator) {
		program := g.program(4 + g.IntN(10))
		s.Reset()
		s.Assert(program)
		for range 3 {
			verify(t, s, z3, program, g.comparison(), g.comparison(), g.comparison())
		}
	})
}

func TestNumbersPast128BitsAreExact(t *testing.T) {
	x, y := Variable(0), Variable(1)
	a, b := Pow2(200).Add(N(1)), Pow2(190)
	s := NewSolver()
	f := And(Eq(x.Scale(a), y.Scale(b).Plus(1)), Gt(x, Const(Pow2(300))))
	s.Assert(f)
	if s.Check(t.Context()) != Sat || !s.Model().Holds(f) {
		t.Error("no model of a linear equation with coprime coefficients")
	}
	if got := s.Check(t.Context(), Divides(N(2), x)); got != Unsat {
		t.Errorf("an even solution: got %v", got)
	}
}

func TestModelsStayNearZero(t *testing.T) {
	x, y, z := Variable(0), Variable(1), Variable(2)
	for _, link := range []Formula{Lt(x, y), Lt(x.Add(z), y.Add(y))} {
		s := NewSolver()
		s.Assert(And(link, Le(z, Num(-5)), between(Pow2(31).Neg(), x, Pow2(31))))
		for _, far := range []Formula{Ge(x, Const(Pow2(30))), Le(y, Const(Pow2(30).Neg()))} {
			if s.Check(t.Context(), far) != Sat || s.Check(t.Context()) != Sat {
				t.Fatal("no model")
			}
			for v, m := Var(0), s.Model(); v < 3; v++ {
				if N(10).Less(m.Value(v).Abs()) {
					t.Errorf("%v: %v is %v", link, v, m.Value(v))
				}
			}
		}
	}
}

func TestStepLimitIsExactAndRecoverable(t *testing.T) {
	var steps [2]int64
	for i := range steps {
		s := NewSolver()
		s.Limit(50_000)
		s.Push()
		s.Assert(pigeons(12, 11))
		if got := s.Check(t.Context()); got != Unknown || !errors.Is(s.Err(), ErrLimit) {
			t.Fatalf("got %v, %v", got, s.Err())
		}
		steps[i] = s.Steps()
		s.Pop()
		if got := s.Check(t.Context(), pigeons(4, 4)); got != Sat || s.Err() != nil {
			t.Errorf("after the limit: got %v, %v", got, s.Err())
		}
	}
	if steps[0] != steps[1] || steps[0] > 60_000 {
		t.Errorf("two runs stopped after %v steps", steps)
	}
}

// A brief context ends once it has been looked at so many times.
type brief struct {
	context.Context
	looks int
}

func (b *brief) Err() error {
	if b.looks--; b.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptedChecksLeaveTheSolverSound(t *testing.T) {
	s := NewSolver()
	eachSeed(t, 500, func(g *generator) {
		f := And(g.box(), And(g.formulas(5, 2)...))
		s.Reset()
		s.Assert(f)
		for range 3 {
			s.Limit(1 + g.Int64N(600))
			s.Check(&brief{t.Context(), g.IntN(12)}, g.formula(1))
		}
		s.Limit(0)
		verify(t, s, g.bruteForce, f)
	})
}

// Solvers are pooled, so their past must not show in answers, models or steps.
func TestResetLeavesNoTrace(t *testing.T) {
	used := NewSolver()
	eachSeed(t, 200, func(g *generator) {
		f := And(g.program(10), g.comparison(), g.comparison())
		var traces [2]string
		for i, s := range []Solver{NewSolver(), used} {
			s.Reset()
			s.Limit(100_000)
			s.Assert(f)
			before := s.Steps()
			result := s.Check(t.Context())
			traces[i] = fmt.Sprint(result, s.Steps()-before)
			if result == Sat {
				m := s.Model()
				for _, v := range f.Vars() {
					traces[i] += " " + m.Value(v).String()
				}
			}
		}
		if traces[0] != traces[1] {
			t.Errorf("a fresh solver gives %s, and a used one %s", traces[0], traces[1])
		}
	})
}

func TestCancellationEndsASearch(t *testing.T) {
	s := NewSolver()
	s.Assert(pigeons(30, 29))
	if got := s.Check(&brief{t.Context(), 1000}); got != Unknown || !errors.Is(s.Err(), context.Canceled) || s.Steps() > 1e6 {
		t.Errorf("got %v, %v after %d steps", got, s.Err(), s.Steps())
	}
}

func TestRestartsAndForgottenClausesChangeNoAnswer(t *testing.T) {
	s := NewSolver()
	if got := s.Check(t.Context(), pigeons(8, 7)); got != Unsat {
		t.Errorf("8 pigeons in 7 holes: got %v", got)
	}
	eachSeed(t, 12, func(g *generator) {
		f := g.plantedClauses(250)
		s.Reset()
		s.Assert(f)
		verify(t, s, func(Formula) Result { return Sat }, f)
	})
}

func TestClosedScopesAreForgotten(t *testing.T) {
	s, x, y := NewSolver(), Variable(0), Variable(1)
	s.Assert(Lt(x, y))
	s.Push()
	s.Assert(Ge(x, Num(0)))
	var costs []int64
	for range 3 {
		before := s.Steps()
		for i := range int64(1000) {
			s.Push()
			s.Assert(Or(Le(y.Scale(N(i+2)), x), Lt(y, Num(-i))))
			if got := s.Check(t.Context()); got != Unsat {
				t.Fatalf("scope %d: got %v", i, got)
			}
			s.Pop()
		}
		costs = append(costs, s.Steps()-before)
	}
	if costs[2] > 2*costs[0] {
		t.Errorf("steps for each thousand scopes: %v", costs)
	}
}

func TestChainsTakeNearLinearSteps(t *testing.T) {
	eachSeed(t, 3, func(g *generator) {
		var steps [2]int64
		for i, n := range []int{500, 5000} {
			s := NewSolver()
			s.Assert(g.chain(n))
			last := Variable(Var(n))
			if s.Check(t.Context(), Le(last, Num(int64(n)))) != Sat || s.Check(t.Context(), Lt(last, Num(int64(n)))) != Unsat {
				t.Errorf("wrong answer on a chain of %d", n)
			}
			steps[i] = s.Steps()
		}
		if steps[1] > 20*steps[0] {
			t.Errorf("ten times the chain took %d steps against %d", steps[1], steps[0])
		}
	})
}
