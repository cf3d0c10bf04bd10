package arith

import (
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/bounds"
	"github.com/antiframe/antiframe/internal/presburger/difference"
	"github.com/antiframe/antiframe/internal/presburger/index"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
	"github.com/antiframe/antiframe/internal/presburger/sat"
)

var one = num.N(1)

// atom says that column >= least.
type atom struct {
	least  num.Int
	column linear.Var
	lit    sat.Lit
	branch bool // made for branching, and no part of the problem
}

// bound returns what a literal of the atom says.
func (a *atom) bound(l sat.Lit) bounds.Bound {
	if l == a.lit {
		return bounds.Bound{Value: a.least, Column: a.column, Side: bounds.Lower, Reason: l}
	}
	return bounds.Bound{Value: a.least.Sub(one), Column: a.column, Side: bounds.Upper, Reason: l}
}

// The methods that take a sum work at level 0. The sum is normalised, over
// variables from NewVariable, and they may overwrite it.

// NonNegative returns a literal for sum + constant >= 0.
func (t *Theory) NonNegative(sum []linear.Monomial, constant num.Int) sat.Lit {
	if len(sum) == 0 {
		return truth(!constant.IsNeg())
	}
	side, limit, _ := orient(sum, constant)
	p := t.locate(sum)
	return t.literal(&p, side, limit)
}

// Zero returns two literals whose conjunction is sum + constant == 0.
func (t *Theory) Zero(sum []linear.Monomial, constant num.Int) (sat.Lit, sat.Lit) {
	if len(sum) == 0 {
		return truth(constant.IsZero()), sat.True
	}
	_, limit, exact := orient(sum, constant)
	if !exact {
		return sat.False, sat.False
	}
	p := t.locate(sum)
	if p.span.Outside(bounds.Upper, limit) {
		return sat.False, sat.False
	}
	return t.literal(&p, bounds.Lower, limit), t.literal(&p, bounds.Upper, limit)
}

// Require asserts sum + constant >= 0, or == 0, for good. That needs no atom.
func (t *Theory) Require(sum []linear.Monomial, constant num.Int, equal bool) {
	ok := constant.IsZero() || !equal && !constant.IsNeg()
	if len(sum) > 0 {
		side, limit, exact := orient(sum, constant)
		p := t.locate(sum)
		ok = t.require(&p, side, limit) && (!equal || exact && t.require(&p, side.Opposite(), limit))
	}
	if !ok {
		t.search.Require()
	}
}

func (t *Theory) require(p *place, side bounds.Side, limit num.Int) bool {
	holds, known := t.decide(p, side, limit)
	if !known {
		t.tighten(bounds.Bound{Value: limit, Column: p.column, Side: side, Reason: sat.True})
	}
	return holds || !known
}

func (t *Theory) literal(p *place, side bounds.Side, limit num.Int) sat.Lit {
	holds, known := t.decide(p, side, limit)
	switch {
	case known:
		return truth(holds)
	case side == bounds.Lower:
		return t.atom(p.column, limit, false)
	}
	return t.atom(p.column, limit.Add(one), false).Not()
}

func truth(b bool) sat.Lit {
	if b {
		return sat.True
	}
	return sat.False
}

// orient turns sum + constant >= 0 into a bound on a primitive sum with a
// positive first coefficient. It reports whether that took no rounding.
func orient(sum []linear.Monomial, constant num.Int) (side bounds.Side, limit num.Int, exact bool) {
	exact = true
	if g := linear.Content(sum); !g.IsOne() {
		var rest num.Int
		constant, rest = constant.DivMod(g)
		exact = rest.IsZero()
		for i := range sum {
			sum[i].Coef = sum[i].Coef.Div(g)
		}
	}
	if !sum[0].Coef.IsNeg() {
		return bounds.Lower, constant.Neg(), exact
	}
	for i := range sum {
		sum[i].Coef = sum[i].Coef.Neg()
	}
	return bounds.Upper, constant, exact
}

// place is an oriented sum on its way to a column. It gets one only if the
// bounds of its variables leave some question about it open.
type place struct {
	sum    []linear.Monomial // nil once it has a column
	column linear.Var
	span   bounds.Range
}

func (t *Theory) locate(sum []linear.Monomial) place {
	t.meter.Spend(2 + 2*len(sum))
	if len(sum) == 1 {
		return place{column: sum[0].Var, span: t.store.Range(sum[0].Var)}
	}
	return place{sum: sum, span: t.store.SumRange(sum)}
}

// decide reports whether the bounds in force tell if a sum keeps within a
// limit. If they do not, the sum has a column afterwards.
func (t *Theory) decide(p *place, side bounds.Side, limit num.Int) (holds, known bool) {
	if holds = p.span.Within(side, limit); holds || p.span.Outside(side, limit) {
		return holds, true
	}
	if p.sum == nil {
		return false, false
	}
	x := t.store.Column(p.sum)
	*p = place{column: x, span: t.store.Range(x)}
	return t.decide(p, side, limit)
}

// atom returns the literal for x >= least.
func (t *Theory) atom(x linear.Var, least num.Int, branch bool) sat.Lit {
	for len(t.ladders) <= int(x) {
		ladder := index.Extend(&t.ladders)
		*ladder = (*ladder)[:0]
	}
	ladder := t.ladders[x]
	at := t.rung(ladder, least)
	if at > 0 {
		if a := &t.atoms[ladder[at-1]]; a.least.Equal(least) {
			a.branch = a.branch && branch
			return a.lit
		}
	}
	id := int32(len(t.atoms))
	t.atoms = append(t.atoms, atom{least, x, t.search.NewAtom(id), branch})
	ladder = append(ladder, id)
	copy(ladder[at+1:], ladder[at:])
	ladder[at], t.ladders[x] = id, ladder
	return t.atoms[id].lit
}

// rung returns how many atoms of a ladder a value satisfies.
func (t *Theory) rung(ladder []int32, value num.Int) int {
	low, high := 0, len(ladder)
	for low < high {
		if middle := (low + high) / 2; value.Less(t.atoms[ladder[middle]].least) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// Assign puts a literal's bound in force.
func (t *Theory) Assign(id int32, l sat.Lit) []sat.Lit {
	b := t.atoms[id].bound(l)
	if old := t.store.Bound(b.Column, b.Side); old != nil && !b.Side.Beyond(old.Value, b.Value) {
		return nil
	}
	if other := t.store.Bound(b.Column, b.Side.Opposite()); other != nil && b.Side.Beyond(other.Value, b.Value) {
		t.clash = [2]sat.Lit{l, other.Reason}
		return t.clash[:]
	}
	t.tighten(b)
	return nil
}

// tighten records a bound, and assigns the weaker atoms of its column.
func (t *Theory) tighten(b bounds.Bound) {
	t.meter.Spend(3)
	t.general = t.general || !difference.Accepts(t.store.Sum(b.Column))
	if int(b.Column) < len(t.ladders) {
		t.implyWeaker(&b, t.ladders[b.Column])
	}
	t.store.Tighten(b, t.search.Level())
}

func (t *Theory) implyWeaker(b *bounds.Bound, ladder []int32) {
	at, old := t.rung(ladder, b.Value), t.store.Bound(b.Column, b.Side)
	if b.Side == bounds.Lower {
		for _, id := range slices.Backward(ladder[:at]) {
			if old != nil && !old.Value.Less(t.atoms[id].least) {
				return
			}
			t.search.Imply(t.atoms[id].lit, b.Reason)
		}
		return
	}
	for _, id := range ladder[at:] {
		if old != nil && old.Value.Less(t.atoms[id].least) {
			return
		}
		t.search.Imply(t.atoms[id].lit.Not(), b.Reason)
	}
}
