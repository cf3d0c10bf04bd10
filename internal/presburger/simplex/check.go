package simplex

import (
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/sat"
)

// Check finds rational values within all the bounds, or returns the reasons of
// some that contradict each other. It gives up when the meter stops.
func (t *Tableau) Check() (conflict []sat.Lit) {
	t.follow()
	t.checks++
	patience := 50 + 2*len(t.columns)
	for repairs := 0; len(t.suspects) > 0 && !t.meter.Stopped(); {
		bland := repairs > patience // the least columns first, which cannot cycle
		last := len(t.suspects) - 1
		if bland {
			t.meter.Spend(last / 4)
			at := slices.Index(t.suspects, slices.Min(t.suspects))
			t.suspects[at], t.suspects[last] = t.suspects[last], t.suspects[at]
		}
		x := t.suspects[last]
		t.suspects, t.columns[x].suspect = t.suspects[:last], false
		if broken := t.broken(x); broken != nil {
			repairs++
			if !t.repair(broken, bland) {
				t.suspect(x)
				return t.explain(broken)
			}
		}
	}
	return nil
}

// follow takes in the bounds that have arrived since the last Check.
func (t *Tableau) follow() {
	t.grow()
	t.meter.Spend(len(t.store.Trail) - t.seen)
	for i := len(t.store.Trail) - 1; i >= t.seen; i-- {
		b := &t.store.Trail[i]
		c := &t.columns[b.Column]
		if c.status == absent {
			t.addRow(b.Column)
		}
		if c.status == basic {
			t.suspect(b.Column)
		} else if b.Side.Beyond(c.value, b.Value) {
			t.move(b.Column, b.Value.Sub(c.value))
		}
	}
	t.seen = len(t.store.Trail)
}

// broken returns the bound that a basic column violates, or nil.
func (t *Tableau) broken(x linear.Var) *bounds.Bound {
	if t.columns[x].status != basic {
		return nil
	}
	return t.brokenAt(x, t.columns[x].value)
}

// brokenAt returns the bound that x would violate with a value in its own units, or nil.
func (t *Tableau) brokenAt(x linear.Var, value num.Int) *bounds.Bound {
	c := &t.columns[x]
	if b := t.store.Bound(x, bounds.Lower); b != nil && value.Less(c.scaled(b.Value)) {
		return b
	}
	if b := t.store.Bound(x, bounds.Upper); b != nil && c.scaled(b.Value).Less(value) {
		return b
	}
	return nil
}

// obstacle returns the bound that a monomial's column meets, or nil, when it
// moves so as to mend a row that is broken on the given side.
func (t *Tableau) obstacle(m *linear.Monomial, side bounds.Side) *bounds.Bound {
	return t.store.Bound(m.Var, side.Opposite().Times(m.Coef))
}

// repair brings a basic column to its broken bound, or reports that nothing can.
//
// It prefers a column that can go the whole way in whole steps, and then one
// that few rows use. Such a column is simply moved, once in each Check: that
// keeps the tableau sparse and the values integral. Otherwise it pivots.
func (t *Tableau) repair(broken *bounds.Bound, bland bool) bool {
	const fractional, cramped, nudgedBefore = 1 << 24, 1 << 22, 1 << 20
	row := &t.columns[broken.Column]
	gap := row.scaled(broken.Value).Sub(row.value)
	t.meter.Spend(2 + len(row.sum))
	var best *linear.Monomial
	var least int
	for i := range row.sum {
		m := &row.sum[i]
		c, obstacle := &t.columns[m.Var], t.obstacle(m, broken.Side)
		if obstacle != nil && obstacle.Value.Equal(c.value) {
			continue
		}
		cost := len(c.users)
		delta, rest := gap.DivMod(m.Coef)
		if !rest.IsZero() {
			cost += fractional
		}
		if obstacle != nil && obstacle.Side.Beyond(c.value.Add(delta), obstacle.Value) {
			cost += cramped
		}
		if c.nudged == t.checks {
			cost += nudgedBefore
		}
		if best == nil || cost <= least {
			best, least = m, cost
		}
		if bland {
			break
		}
	}
	switch {
	case best == nil:
		return false
	case least < nudgedBefore && !bland:
		t.columns[best.Var].nudged = t.checks
		t.move(best.Var, gap.Div(best.Coef))
	default:
		t.pivot(broken.Column, best.Var, broken.Value)
	}
	return true
}

// explain returns the reasons why a row cannot reach its bound.
func (t *Tableau) explain(broken *bounds.Bound) []sat.Lit {
	t.conflict = append(t.conflict[:0], broken.Reason)
	sum := t.columns[broken.Column].sum
	for i := range sum {
		t.conflict = append(t.conflict, t.obstacle(&sum[i], broken.Side).Reason)
	}
	return t.conflict
}
