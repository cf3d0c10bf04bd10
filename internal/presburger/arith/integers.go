package arith

import (
	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/omega"
	"github.com/antiframe/antiframe/internal/presburger/sat"
)

// Branching settles most fractions at once, but can wander for ever along a
// thin region. The Omega test never wanders, but can explode. So they take
// turns, and each time that the test gives up, both get twice the allowance.
// The test sees no atom made for branching, so it meets finitely many
// problems, and in the end its allowance suffices for all of them.
const (
	firstBranches   = 64
	firstOmegaSteps = 20_000
)

// After plainBranches, every second branch is on a sum that cuts across the
// region. Branching on such sums alone lets their coefficients explode.
const plainBranches = 4

// integers is the state of the search for integral values.
type integers struct {
	branches      int64 // since the Omega test last ran
	doublings     int
	solvedByOmega bool
	values        []num.Int // by column
	terms         []linear.Term
	reasons       []sat.Lit // by term
	conflict      []sat.Lit
}

// Begin prepares for a search.
func (t *Theory) Begin() {
	t.integers.branches, t.integers.doublings, t.integers.solvedByOmega = 0, 0, false
}

// Complete turns the rational solution into an integral one, or makes progress towards that.
func (t *Theory) Complete() (conflict []sat.Lit, next sat.Lit) {
	if !t.useTableau {
		return nil, sat.True
	}
	if conflict := t.tableau.Round(); conflict != nil {
		return conflict, sat.True
	}
	x, floor, found := t.tableau.Fractional()
	if !found {
		return nil, sat.True
	}
	n := &t.integers
	if n.branches++; n.branches > firstBranches<<n.doublings {
		if conflict := t.omegaTest(); conflict != nil || n.solvedByOmega {
			return conflict, sat.True
		}
		n.branches, n.doublings = 0, min(n.doublings+1, 40)
	}
	if n.branches > plainBranches && n.branches%2 == 0 {
		x, floor = t.splitColumn(x)
	}
	above := t.atom(x, floor.Add(one), true)
	if floor.IsNeg() {
		return nil, above
	}
	return nil, above.Not()
}

// splitColumn returns a column across the thin direction of x's row, and its value rounded down.
func (t *Theory) splitColumn(x linear.Var) (linear.Var, num.Int) {
	sum, floor := t.tableau.Split(x)
	side, limit, _ := orient(sum, floor.Add(one).Neg())
	if side == bounds.Lower {
		limit = limit.Sub(one)
	}
	return t.store.Column(sum), limit
}

func (t *Theory) omegaTest() (conflict []sat.Lit) {
	n := &t.integers
	t.gatherProblem()
	outcome, core := omega.Solve(n.terms, n.values, t.meter, firstOmegaSteps<<n.doublings)
	if n.solvedByOmega = outcome == omega.Solved; outcome != omega.Refuted {
		return nil
	}
	n.conflict = n.conflict[:0]
	for _, i := range core {
		n.conflict = append(n.conflict, n.reasons[i])
	}
	return n.conflict
}

// gatherProblem lists the present values, and the bounds that are not mere branches.
func (t *Theory) gatherProblem() {
	n := &t.integers
	n.values, n.terms, n.reasons = n.values[:0], n.terms[:0], n.reasons[:0]
	for x := range linear.Var(t.store.Len()) {
		var value num.Int
		if t.store.IsVariable(x) {
			value = t.guess(x)
		}
		n.values = append(n.values, value)
		for _, side := range [...]bounds.Side{bounds.Lower, bounds.Upper} {
			if b, ok := t.problemBound(x, side); ok {
				n.terms, n.reasons = append(n.terms, t.slack(b)), append(n.reasons, b.Reason)
			}
		}
	}
	t.meter.Spend(4 * len(n.terms))
}

// problemBound returns the tightest bound on one side of x that the problem itself states.
func (t *Theory) problemBound(x linear.Var, side bounds.Side) (best bounds.Bound, found bool) {
	if b := t.store.Permanent(x, side); b != nil {
		best, found = *b, true
	}
	if int(x) >= len(t.ladders) {
		return best, found
	}
	for _, id := range t.ladders[x] {
		a := &t.atoms[id]
		if l := a.lit ^ sat.Lit(side); !a.branch && t.search.IsTrue(l) {
			if b := a.bound(l); !found || side.Beyond(best.Value, b.Value) {
				best, found = b, true
			}
		}
	}
	return best, found
}

// slack returns the term that a bound makes non-negative.
func (t *Theory) slack(b bounds.Bound) linear.Term {
	sign := one
	if b.Side == bounds.Upper {
		sign = one.Neg()
	}
	return linear.Sum(t.store.AppendMultiple(nil, b.Column, sign), b.Value.Mul(sign).Neg())
}
