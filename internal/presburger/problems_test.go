package presburger_test

import (
	"math/rand/v2"
	"testing"

	. "github.com/antiframe/antiframe/internal/presburger"
)

// pigeons says that n distinct integers lie among so many holes.
func pigeons(n, holes int) Formula {
	var fs []Formula
	for v := range Var(n) {
		fs = append(fs, between(N(1), Variable(v), N(int64(holes))))
		for w := range v {
			fs = append(fs, Ne(Variable(v), Variable(w)))
		}
	}
	return And(fs...)
}

// chain says, in random order, that 0 <= v0 < v1 < ... < vn.
func (g *generator) chain(n int) Formula {
	links := []Formula{Ge(Variable(0), Term{})}
	for _, v := range g.Perm(n) {
		links = append(links, Lt(Variable(Var(v)), Variable(Var(v+1))))
	}
	return And(links...)
}

// plantedClauses returns hard clauses over n propositions that a hidden assignment satisfies.
func (g *generator) plantedClauses(n int) Formula {
	hidden := NewModel()
	for v := range Var(n) {
		hidden.Set(v, N(g.Int64N(2)))
	}
	var clauses []Formula
	for len(clauses) < 5*n {
		var literals [3]Formula
		for i := range literals {
			literals[i] = Iff(Bool(Var(g.IntN(n))), Truth(g.IntN(2) == 0))
		}
		// With a false literal too, the signs give no hint of the assignment.
		if hidden.Holds(Or(literals[:]...)) && !hidden.Holds(And(literals[:]...)) {
			clauses = append(clauses, Or(literals[:]...))
		}
	}
	return And(clauses...)
}

func (g *generator) comparison() Formula {
	a, b := g.variable(), g.variable().Plus(g.Int64N(5)-2)
	if g.IntN(3) == 0 {
		b = Num(g.Int64N(300))
	}
	return []func(a, b Term) Formula{Lt, Ge, Le, Gt, Eq, Ne}[g.IntN(6)](a, b)
}

// program defines n further variables as straight-line C code on unsigned integers would.
func (g *generator) program(n int) Formula {
	modulus := Pow2([]int{32, 64}[g.IntN(2)])
	word := func(t Term) Formula { return between(N(0), t, modulus.Sub(N(1))) }
	var fs []Formula
	for v := range Var(g.vars) {
		fs = append(fs, word(Variable(v)))
	}
	for i := range n {
		v, carry := Variable(Var(g.vars)), Variable(Var(1000+i))
		a, b, c := g.variable(), g.variable(), N([]int64{2, 3, 4, 8, 10, 256}[g.IntN(6)])
		var definition Formula
		switch g.IntN(6) {
		case 0:
			test := g.comparison()
			definition = Or(And(test, Eq(v, a)), And(Not(test), Eq(v, b)))
		case 1:
			definition = Eq(v, a.Scale(c).Add(b).AddScaled(modulus.Neg(), carry))
		case 2:
			definition = Or(Eq(v, a.Sub(b)), Eq(v, a.Sub(b).Add(Const(modulus))))
		case 3:
			definition = between(N(0), a.Sub(v.Scale(c)), c.Sub(N(1)))
		case 4:
			definition = And(Eq(v, a.Sub(carry.Scale(c))), Lt(v, Const(c)))
		default:
			definition = Eq(v, a.Plus(g.Int64N(9)-4))
		}
		fs = append(fs, word(v), definition)
		g.vars++
	}
	return And(fs...)
}

// benchmark times one-shot checks of problems from a family, in rotation.
func benchmark(b *testing.B, count int, problem func(g *generator) Formula) {
	random := rand.New(rand.NewPCG(1, 1))
	problems := make([]Formula, count)
	for i := range problems {
		problems[i] = problem(&generator{Rand: random, vars: 4})
	}
	s := NewSolver()
	s.Limit(1e8)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		s.Reset()
		s.Assert(problems[i%count])
		if s.Check(b.Context()) == Unknown {
			b.Fatal(s.Err(), problems[i%count])
		}
	}
	b.ReportMetric(float64(s.Steps())/float64(b.N), "steps/op")
}

func BenchmarkSmallDifferences(b *testing.B) {
	benchmark(b, 500, func(g *generator) Formula { return And(g.formulas(8, 1)...) })
}

func BenchmarkMachineArithmetic(b *testing.B) {
	benchmark(b, 500, func(g *generator) Formula { return And(g.program(20), g.comparison(), g.comparison()) })
}

func BenchmarkChainOf10000(b *testing.B) {
	benchmark(b, 1, func(g *generator) Formula { return g.chain(10_000) })
}

func BenchmarkPigeons(b *testing.B) {
	benchmark(b, 1, func(*generator) Formula { return pigeons(8, 7) })
}

func BenchmarkPlantedClauses(b *testing.B) {
	benchmark(b, 10, func(g *generator) Formula { return g.plantedClauses(250) })
}
