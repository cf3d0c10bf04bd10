// Package simplex decides bounds over the rationals, by the general simplex
// method of Dutertre and de Moura, and takes the first steps towards integers.
//
// There are no fractions. Every bound is an integer, so the columns outside the
// basis always hold integers, and a row keeps one denominator for its
// coefficients and its value. A sum has a row only while its bounds need one.
package simplex

import (
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/index"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/sat"
	"github.com/antiframe/antiframe/internal/presburger/work"
)

type status uint8

const (
	absent status = iota // a sum that is not in the tableau
	nonbasic
	basic
)

var one = num.N(1)

// column is the state of one column of the store. A basic column has a row:
// it equals sum / denominator, and its present value is value / denominator.
type column struct {
	value       num.Int
	denominator num.Int           // positive; 1 unless basic
	sum         []linear.Monomial // over nonbasic columns
	users       []linear.Var      // of a nonbasic column: the basic ones whose sums have it
	status      status
	suspect     bool  // listed as perhaps out of bounds
	nudged      int64 // the last Check that moved it without a pivot
}

// Tableau follows the bounds of a store.
type Tableau struct {
	store *bounds.Store
	meter *work.Meter

	columns  []column
	seen     int // how much of the trail has been taken in
	suspects []linear.Var
	checks   int64
	scratch  []linear.Monomial
	conflict []sat.Lit
}

// Init attaches an empty tableau to a store.
func (t *Tableau) Init(store *bounds.Store, meter *work.Meter) { t.store, t.meter = store, meter }

// Reset follows a reset of the store.
func (t *Tableau) Reset() { t.columns, t.suspects, t.seen = t.columns[:0], t.suspects[:0], 0 }

// Backtrack follows the store, after bounds were removed from it.
func (t *Tableau) Backtrack() { t.seen = min(t.seen, len(t.store.Trail)) }

// Start gives the variables of an empty tableau their first values.
func (t *Tableau) Start(value func(linear.Var) num.Int) {
	t.grow()
	for x := range t.columns {
		if c := &t.columns[x]; c.status == nonbasic {
			c.value = value(linear.Var(x))
		}
	}
}

func (t *Tableau) grow() {
	for x := len(t.columns); x < t.store.Len(); x++ {
		c := index.Extend(&t.columns)
		c.value, c.denominator, c.sum, c.users = num.Int{}, one, c.sum[:0], c.users[:0]
		c.status, c.suspect = absent, false
		if t.store.IsVariable(linear.Var(x)) {
			c.status = nonbasic
		}
	}
}

// Value returns the value of a variable, rounded down.
func (t *Tableau) Value(x linear.Var) num.Int {
	if int(x) >= len(t.columns) {
		return num.Int{}
	}
	c := &t.columns[x]
	if c.denominator.IsOne() {
		return c.value
	}
	return c.value.Div(c.denominator)
}

// coef returns the coefficient of x in a row that has it.
func (c *column) coef(x linear.Var) num.Int { return c.sum[c.find(x)].Coef }

func (c *column) find(x linear.Var) int {
	at, n := 0, len(c.sum)
	for ; n > 8; n -= n / 2 {
		if c.sum[at+n/2].Var <= x {
			at += n / 2
		}
	}
	for c.sum[at].Var != x {
		at++
	}
	return at
}

// scaled returns n in the units of c's value.
func (c *column) scaled(n num.Int) num.Int {
	if c.denominator.IsOne() {
		return n
	}
	return n.Mul(c.denominator)
}

func (c *column) dropUser(x linear.Var) {
	last := len(c.users) - 1
	c.users[slices.Index(c.users, x)] = c.users[last]
	c.users = c.users[:last]
}

// addRow makes an absent sum basic.
func (t *Tableau) addRow(x linear.Var) {
	row, definition := &t.columns[x], t.store.Sum(x)
	denominator := one
	for _, m := range definition {
		if d := t.columns[m.Var].denominator; !d.IsOne() {
			denominator = num.LCM(denominator, d)
		}
	}
	sum, value := row.sum[:0], num.Int{}
	for _, m := range definition {
		c := &t.columns[m.Var]
		if !denominator.IsOne() {
			m.Coef = m.Coef.Mul(denominator.Div(c.denominator))
		}
		value = value.AddMul(m.Coef, c.value)
		if c.status == nonbasic {
			sum = append(sum, m)
			continue
		}
		for _, n := range c.sum {
			sum = append(sum, linear.Monomial{Var: n.Var, Coef: n.Coef.Mul(m.Coef)})
		}
	}
	t.meter.Spend(2 + 2*len(sum))
	row.status, row.sum, row.value, row.denominator = basic, linear.Normalize(sum), value, denominator
	row.reduce()
	for _, m := range row.sum {
		t.columns[m.Var].users = append(t.columns[m.Var].users, x)
	}
}

// dropRow makes a basic sum absent, and takes it off the users of all columns but one.
func (t *Tableau) dropRow(x, except linear.Var) {
	row := &t.columns[x]
	for _, m := range row.sum {
		if m.Var != except {
			t.columns[m.Var].dropUser(x)
		}
	}
	row.status = absent
}

// reduce divides a row by its common factor.
func (c *column) reduce() {
	g := c.denominator
	for i := 0; i < len(c.sum) && !g.IsOne(); i++ {
		g = num.GCD(g, c.sum[i].Coef)
	}
	if g.IsOne() {
		return
	}
	c.denominator, c.value = c.denominator.Div(g), c.value.Div(g)
	for i := range c.sum {
		c.sum[i].Coef = c.sum[i].Coef.Div(g)
	}
}

// move adds delta to a nonbasic column.
func (t *Tableau) move(x linear.Var, delta num.Int) {
	c := &t.columns[x]
	c.value = c.value.Add(delta)
	t.meter.Spend(1 + len(c.users))
	for _, user := range c.users {
		row := &t.columns[user]
		row.value = row.value.AddMul(row.coef(x), delta)
		t.suspect(user)
	}
}

func (t *Tableau) suspect(x linear.Var) {
	if c := &t.columns[x]; !c.suspect {
		c.suspect = true
		t.suspects = append(t.suspects, x)
	}
}

// pivot takes leaving out of the basis with the given value, and puts entering in.
func (t *Tableau) pivot(leaving, entering linear.Var, value num.Int) {
	out, in := &t.columns[leaving], &t.columns[entering]
	in.dropUser(leaving)
	at := out.find(entering)
	a, before := out.sum[at].Coef, in.value

	// From d×leaving = a×entering + rest follows a×entering = d×leaving - rest.
	in.value = out.scaled(value).Sub(out.value).AddMul(a, before)
	sum := slices.Delete(out.sum, at, at+1)
	for i := range sum {
		users := t.columns[sum[i].Var].users
		users[slices.Index(users, leaving)] = entering
		if !a.IsNeg() {
			sum[i].Coef = sum[i].Coef.Neg()
		}
	}
	d := out.denominator
	if a.IsNeg() {
		d, in.value = d.Neg(), in.value.Neg()
	}
	for at = 0; at < len(sum) && sum[at].Var < leaving; at++ {
	}
	in.sum, out.sum = slices.Insert(sum, at, linear.Monomial{Var: leaving, Coef: d}), in.sum[:0]
	in.status, in.denominator = basic, a.Abs()
	out.status, out.denominator, out.value = nonbasic, one, value
	out.users = append(out.users[:0], entering)
	t.suspect(entering)
	t.meter.Spend(4 + 2*len(sum))

	for _, user := range in.users {
		if t.meter.Interrupted() {
			return
		}
		if t.store.IsFree(user) && !t.store.IsVariable(user) {
			t.dropRow(user, entering)
		} else {
			t.substitute(user, entering, before)
			t.suspect(user)
		}
	}
	in.users = in.users[:0]
}

// substitute rewrites the row of user without x, which has just become basic
// and had the given value before.
func (t *Tableau) substitute(user, x linear.Var, before num.Int) {
	row, source := &t.columns[user], &t.columns[x]
	factor, scale := row.coef(x), source.denominator
	row.value = row.value.Sub(factor.Mul(before))
	if !scale.IsOne() {
		g := num.GCD(factor, scale)
		factor, scale = factor.Div(g), scale.Div(g)
	}
	if !scale.IsOne() {
		row.value, row.denominator = row.value.Mul(scale), row.denominator.Mul(scale)
		for i := range row.sum {
			row.sum[i].Coef = row.sum[i].Coef.Mul(scale)
		}
	}
	row.value = row.value.AddMul(factor, source.value)
	t.meter.Spend((2 + len(row.sum) + len(source.sum)) * (1 + row.denominator.BitLen()/32))

	at := row.find(x)
	old, merged := append(row.sum[:at], row.sum[at+1:]...), t.scratch[:0]
	for _, m := range source.sum {
		for len(old) > 0 && old[0].Var < m.Var {
			merged, old = append(merged, old[0]), old[1:]
		}
		m.Coef = m.Coef.Mul(factor)
		c := &t.columns[m.Var]
		if len(old) == 0 || old[0].Var != m.Var {
			c.users = append(c.users, user)
		} else if m.Coef, old = m.Coef.Add(old[0].Coef), old[1:]; m.Coef.IsZero() {
			c.dropUser(user)
			continue
		}
		merged = append(merged, m)
	}
	row.sum, t.scratch = append(merged, old...), row.sum
	row.reduce()
}
