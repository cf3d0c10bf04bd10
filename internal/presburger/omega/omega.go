// Package omega decides conjunctions of linear inequalities over the integers,
// bounded or not, by Pugh's Omega test.
//
// Equations are solved by changes of variable. Then one variable at a time is
// eliminated by pairing its bounds, and where that is not exact for integers,
// finitely many cases remain to be tried. The test is exponential at worst, so
// it starts with no inequality at all, and admits only those that its latest
// solution violates. That also keeps its explanations short.
package omega

import (
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/work"
)

// Outcome is the result of the test.
type Outcome uint8

// The outcomes.
const (
	GaveUp Outcome = iota
	Solved
	Refuted
)

// Solve looks for integers, near the given values, that make all terms
// non-negative. It leaves them in values, which is indexed by variable, or
// returns the indices of terms for which there are none. It gives up after
// about budget steps, or when the meter stops.
func Solve(terms []linear.Term, values []num.Int, meter *work.Meter, budget int64) (outcome Outcome, core []int) {
	t := test{values: values, meter: meter, deadline: meter.Steps() + budget}
	var admitted system
	for {
		violated := false
		meter.Spend(2 * len(terms))
		for i, term := range terms {
			if t.eval(term).IsNeg() {
				violated = true
				admitted.add(inequality{term, only(i)})
			}
		}
		if !violated {
			return Solved, nil
		}
		if v := t.solve(&admitted); v.outcome != Solved {
			for i := 0; v.outcome == Refuted && i < len(terms); i++ {
				if v.because.Bit(i) != 0 {
					core = append(core, i)
				}
			}
			return v.outcome, core
		}
	}
}

type test struct {
	values   []num.Int // the solution so far, and until then the values to stay near
	meter    *work.Meter
	deadline int64
}

type verdict struct {
	outcome Outcome
	because sources // of a refutation
}

func (t *test) eval(term linear.Term) num.Int {
	sum := term.Constant()
	for _, m := range term.Monomials() {
		sum = sum.AddMul(m.Coef, t.values[m.Var])
	}
	return sum
}

// spend records the making of n inequalities, and reports whether to go on.
func (t *test) spend(n int) bool {
	const stepsEach = 12
	t.meter.Spend(stepsEach * n)
	return t.meter.Steps() < t.deadline && !t.meter.Stopped()
}

func (t *test) solve(s *system) verdict {
	switch {
	case s.refuted:
		return verdict{Refuted, s.because}
	case len(s.bands) == 0:
		return verdict{outcome: Solved}
	case !t.spend(1 + len(s.bands)):
		return verdict{outcome: GaveUp}
	}
	if equation, m := simplestEquation(s); equation != nil {
		return t.solveEquation(s, equation, m)
	}
	return t.eliminate(s, cheapestVariable(s))
}

// simplestEquation returns the equation with the smallest coefficient, and that monomial.
func simplestEquation(s *system) (best *band, least linear.Monomial) {
	for i := range s.bands {
		b := &s.bands[i]
		if width, ok := b.width(); !ok || !width.IsZero() {
			continue
		}
		for _, m := range b.sides[0].term.Monomials() {
			if best == nil || m.Coef.Abs().Less(least.Coef.Abs()) {
				best, least = b, m
			}
		}
	}
	return best, least
}

// solveEquation removes m's variable if its coefficient is 1 or -1. Otherwise
// it takes one step of Euclid's algorithm: a change of that variable that
// leaves every other coefficient of the equation smaller than m's.
func (t *test) solveEquation(s *system, equation *band, m linear.Monomial) verdict {
	x, rest := m.Var, equation.sides[0].term.Without(m.Var)
	var image linear.Term
	var from sources
	if m.Coef.IsUnit() {
		image, from = rest.Scale(m.Coef.Neg()), equation.from()
	} else {
		var quotients []linear.Monomial
		half := m.Coef.Div(num.N(2))
		for _, n := range rest.Monomials() {
			quotients = append(quotients, linear.Monomial{Var: n.Var, Coef: n.Coef.Add(half).Div(m.Coef)})
		}
		shift := linear.Sum(quotients, num.Int{})
		image = linear.Variable(x).Sub(shift)
		t.values[x] = t.values[x].Add(t.eval(shift))
	}
	v := t.solve(s.rewrite(x, image, from))
	t.values[x] = t.eval(image)
	return v
}
