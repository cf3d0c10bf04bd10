package presburger_test

import (
	"flag"
	"math/rand/v2"
	"testing"

	. "github.com/antiframe/antiframe/internal/presburger"
)

var effort = flag.Int("effort", 1, "multiplies the number of random cases")

// generator makes random formulas over the variables below vars, and two propositions above them.
type generator struct {
	*rand.Rand
	vars  int
	coefs []Int // none makes every atom a difference
	made  []Formula
}

// eachSeed runs a property on generators with fixed seeds.
func eachSeed(t *testing.T, cases int, property func(g *generator)) {
	t.Helper()
	for seed := range cases * *effort {
		g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
		g.vars = 2 + g.IntN(2)
		for c := range []int64{0, 1, 3, 7}[seed%4] {
			g.coefs = append(g.coefs, N(c+1), N(-c-1))
		}
		if property(g); t.Failed() {
			t.Fatalf("failed with seed %d", seed)
		}
	}
}

func (g *generator) variable() Term { return Variable(Var(g.IntN(g.vars))) }

func (g *generator) term() Term {
	t := Num(g.Int64N(13) - 6)
	if len(g.coefs) == 0 {
		if t = t.Add(g.variable()); g.IntN(3) > 0 {
			t = t.Sub(g.variable())
		}
		return t
	}
	for range 1 + g.IntN(3) {
		t = t.AddScaled(g.coefs[g.IntN(len(g.coefs))], g.variable())
	}
	return t
}

func (g *generator) atom() Formula {
	switch n := g.IntN(12); {
	case n < 3:
		return Eq(g.term(), Term{})
	case n == 3:
		return Bool(Var(g.vars + g.IntN(2)))
	case n == 4 && len(g.coefs) > 0:
		return Divides(N(2+g.Int64N(5)), g.term())
	}
	return Ge(g.term(), Term{})
}

// formula sometimes uses an earlier one again, so that parts are shared.
func (g *generator) formula(depth int) Formula {
	var f Formula
	switch n := g.IntN(10); {
	case n == 0 && len(g.made) > 0:
		f = g.made[g.IntN(len(g.made))]
	case n < 3 || depth == 0:
		f = g.atom()
	case n == 3:
		c := g.formula(depth - 1)
		f = Or(And(c, g.formula(depth-1)), And(Not(c), g.formula(depth-1)))
	case n < 6:
		f = And(g.formulas(2+g.IntN(2), depth-1)...)
	default:
		f = Or(g.formulas(2+g.IntN(2), depth-1)...)
	}
	if g.IntN(4) == 0 {
		f = Not(f)
	}
	g.made = append(g.made, f)
	return f
}

func (g *generator) formulas(n, depth int) (fs []Formula) {
	for range n {
		fs = append(fs, g.formula(depth))
	}
	return fs
}

func between(low Int, t Term, high Int) Formula { return And(Le(Const(low), t), Le(t, Const(high))) }

const boxRadius = 3

// box confines the integer variables to where points can try them all.
func (g *generator) box() Formula {
	var sides []Formula
	for v := range Var(g.vars) {
		sides = append(sides, between(N(-boxRadius), Variable(v), N(boxRadius)))
	}
	return And(sides...)
}

// points yields one model with each assignment within the box in turn.
func (g *generator) points(yield func(Model) bool) {
	m := NewModel()
	var from func(v int) bool
	from = func(v int) bool {
		low, high := int64(-boxRadius), int64(boxRadius)
		if v == g.vars+2 {
			return yield(m)
		} else if v >= g.vars {
			low, high = 0, 1
		}
		for n := low; n <= high; n++ {
			if m.Set(Var(v), N(n)); !from(v + 1) {
				return false
			}
		}
		return true
	}
	from(0)
}

// bruteForce decides f within the box.
func (g *generator) bruteForce(f Formula) Result {
	for m := range g.points {
		if m.Holds(f) {
			return Sat
		}
	}
	return Unsat
}
