package simplex

import (
	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/sat"
)

// The methods here follow a Check that succeeded, and keep all bounds met.

func (c *column) fractional() bool {
	return c.status == basic && !c.denominator.IsOne() && !c.value.Mod(c.denominator).IsZero()
}

// Round makes values integral where moving a single column does it. It returns
// a conflict if it meets a row that no integers satisfy.
func (t *Tableau) Round() (conflict []sat.Lit) {
	t.meter.Spend(len(t.columns) / 4)
	for x := 0; x < len(t.columns) && !t.meter.Interrupted(); x++ {
		if row := &t.columns[x]; row.fractional() && !t.patch(row) {
			if conflict := t.indivisible(row); conflict != nil {
				return conflict
			}
		}
	}
	return nil
}

// patch looks for the least move of one column that makes a row's value
// integral, and harms no other row.
func (t *Tableau) patch(row *column) bool {
	for _, m := range row.sum {
		t.meter.Spend(4)
		if t.store.IsFixed(m.Var) {
			continue
		}
		up, period, ok := num.SolveCongruence(m.Coef, row.value.Neg(), row.denominator)
		if !ok {
			continue
		}
		moves := [2]num.Int{up, up.Sub(period)}
		if period.Less(up.Add(up)) {
			moves[0], moves[1] = moves[1], moves[0]
		}
		for _, delta := range moves {
			if t.harmless(m.Var, delta) {
				t.move(m.Var, delta)
				return true
			}
		}
	}
	return false
}

// harmless reports whether a move keeps all bounds met and all integers integral.
func (t *Tableau) harmless(x linear.Var, delta num.Int) bool {
	if t.brokenAt(x, t.columns[x].value.Add(delta)) != nil {
		return false
	}
	for _, user := range t.columns[x].users {
		t.meter.Spend(2)
		row := &t.columns[user]
		value := row.value.AddMul(row.coef(x), delta)
		if t.brokenAt(user, value) != nil || !row.fractional() && !value.Mod(row.denominator).IsZero() {
			return false
		}
	}
	return true
}

// indivisible is the GCD test: the columns of a row that are not fixed may be
// unable to change its remainder.
func (t *Tableau) indivisible(row *column) []sat.Lit {
	g := row.denominator
	for _, m := range row.sum {
		if !t.store.IsFixed(m.Var) {
			g = num.GCD(g, m.Coef)
		}
	}
	if row.value.Mod(g).IsZero() {
		return nil
	}
	t.conflict = t.conflict[:0]
	for _, m := range row.sum {
		if !m.Coef.Mod(g).IsZero() {
			t.conflict = append(t.conflict, t.store.Bound(m.Var, bounds.Lower).Reason, t.store.Bound(m.Var, bounds.Upper).Reason)
		}
	}
	return t.conflict
}

// Fractional returns the column with the narrowest bounds among those whose
// value is not an integer, and that value rounded down.
func (t *Tableau) Fractional() (best linear.Var, floor num.Int, found bool) {
	var least num.Int
	var bounded bool
	for i := range t.columns {
		x := linear.Var(i)
		if !t.columns[x].fractional() {
			continue
		}
		width, ok := t.store.Width(x)
		if ok && (!bounded || width.Less(least)) || !found && t.store.IsVariable(x) {
			best, least, bounded, found = x, width, ok, true
		}
	}
	if found {
		floor = t.Value(best)
	}
	return best, floor, found
}

// Split returns a sum of variables that has the same fraction as column x, and
// its value rounded down. It is x less the whole part of its row, the sum
// behind Gomory's cut: no column can change it much, so a branch on it cannot
// be dodged by sliding along the region. The sum lasts until the next call.
func (t *Tableau) Split(x linear.Var) (sum []linear.Monomial, floor num.Int) {
	row := &t.columns[x]
	sum, floor = t.store.AppendMultiple(t.scratch[:0], x, one), t.Value(x)
	half := row.denominator.Div(num.N(2))
	for _, m := range row.sum {
		if whole := m.Coef.Add(half).Div(row.denominator); !whole.IsZero() {
			sum = t.store.AppendMultiple(sum, m.Var, whole.Neg())
			floor = floor.Sub(whole.Mul(t.columns[m.Var].value))
		}
	}
	t.meter.Spend(4 * len(sum))
	t.scratch = sum
	return linear.Normalize(sum), floor
}
