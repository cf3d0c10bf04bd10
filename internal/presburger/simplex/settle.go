package simplex

import (
	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// Settle moves an integral solution towards 0, one column at a time. A search
// leaves values wherever its abandoned guesses had pushed them.
func (t *Tableau) Settle() {
	const passes = 3
	for pass, moved := 0, true; pass < passes && moved; pass++ {
		moved = false
		for i := range t.columns {
			x := linear.Var(i)
			if t.columns[x].status != nonbasic {
				continue
			}
			if delta := t.homeward(x); !delta.IsZero() {
				if delta = t.clamp(x, delta); t.shrinks(x, delta) {
					t.move(x, delta)
					moved = true
				}
			}
		}
	}
}

// homeward returns the move of x that takes the largest variable it affects to about 0.
func (t *Tableau) homeward(x linear.Var) (delta num.Int) {
	var largest num.Int
	if t.store.IsVariable(x) {
		largest, delta = t.columns[x].value.Abs(), t.columns[x].value.Neg()
	}
	for _, user := range t.columns[x].users {
		if !t.store.IsVariable(user) {
			continue
		}
		if size := t.Value(user).Abs(); largest.Less(size) {
			largest, delta = size, t.columns[user].value.Neg().Div(t.columns[user].coef(x))
		}
	}
	return delta
}

// clamp shortens a move of x until it meets all bounds and keeps all values integral.
func (t *Tableau) clamp(x linear.Var, delta num.Int) num.Int {
	towards := bounds.Upper.Times(delta)
	length, step := delta.Abs(), one
	limit := func(y linear.Var, coef num.Int) {
		if b := t.store.Bound(y, towards.Times(coef)); b != nil {
			c := &t.columns[y]
			length = num.Min(length, c.scaled(b.Value).Sub(c.value).Abs().Div(coef.Abs()))
		}
	}
	limit(x, one)
	for _, user := range t.columns[x].users {
		if length.IsZero() {
			break
		}
		row := &t.columns[user]
		limit(user, row.coef(x))
		if d := row.denominator; !d.IsOne() {
			step = num.LCM(step, d.Div(num.GCD(d, row.coef(x))))
		}
	}
	if length = length.Sub(length.Mod(step)); delta.IsNeg() {
		return length.Neg()
	}
	return length
}

// shrinks reports whether a move of x lowers the total magnitude of the variables.
func (t *Tableau) shrinks(x linear.Var, delta num.Int) bool {
	if delta.IsZero() {
		return false
	}
	var growth num.Int
	count := func(y linear.Var, coef num.Int) {
		if c := &t.columns[y]; t.store.IsVariable(y) {
			growth = growth.Add(c.value.AddMul(coef, delta).Abs().Sub(c.value.Abs()).Div(c.denominator))
		}
	}
	count(x, one)
	for _, user := range t.columns[x].users {
		count(user, t.columns[user].coef(x))
	}
	return growth.IsNeg()
}
