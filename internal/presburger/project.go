package presburger

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// Project is model-based projection. Given a model m of f, it returns a
// conjunction of literals without the variables to eliminate that holds in m,
// and that implies that some integer values of those variables make f true.
// Over all models of one f there are only finitely many results, so their
// disjunction is exactly f with those variables quantified away.
//
// The method is Cooper's, with the model choosing the one case that applies,
// as in Bjørner and Janota's "Playing with quantified satisfaction". The only
// error is the context's.
func Project(ctx context.Context, m Model, f Formula, eliminate func(Var) bool) (Formula, error) {
	p := projection{ctx: ctx, model: m, eliminate: eliminate}
	for _, l := range Implicant(m, f) {
		p.admit(l)
	}
	for ctx.Err() == nil {
		v, ok := p.cheapest()
		if !ok {
			return And(strongest(append(p.done, p.open...))...), nil
		}
		p.remove(v)
	}
	return nil, ctx.Err()
}

type projection struct {
	ctx       context.Context
	model     Model
	eliminate func(Var) bool
	open      []Formula // OpGe, OpEq and OpDivides with a variable to eliminate
	done      []Formula
}

// admit files a literal that is true in the model.
func (p *projection) admit(l Formula) {
	a := l
	if l.op == OpNot {
		a = l.args[0]
	}
	switch {
	case l == True:
	case !slices.ContainsFunc(a.term.Monomials(), func(x Monomial) bool { return p.eliminate(x.Var) }):
		p.done = append(p.done, l)
	case a.op == OpBool:
	case l.op == OpNot:
		p.admit(p.sameResidue(a.term, *a.modulus))
	default:
		p.open = append(p.open, l)
	}
}

// sameResidue says that t has the remainder that it has in the model.
func (p *projection) sameResidue(t Term, modulus Int) Formula {
	return Divides(modulus, t.Sub(Const(p.model.Eval(t))))
}

// cheapest picks the next variable: first one that an equality defines
// outright, then one in any equality, since neither loses generality.
func (p *projection) cheapest() (best Var, found bool) {
	inEquality := false
	for _, l := range p.open {
		for _, x := range l.term.Monomials() {
			switch {
			case !p.eliminate(x.Var):
			case l.op == OpEq && x.Coef.IsUnit():
				return x.Var, true
			case l.op == OpEq && !inEquality, !found:
				best, found, inEquality = x.Var, true, l.op == OpEq
			}
		}
	}
	return best, found
}

// remove eliminates v from the open literals.
func (p *projection) remove(v Var) {
	var with []Formula
	var equality Formula
	p.open = slices.DeleteFunc(p.open, func(l Formula) bool {
		c := l.term.Coef(v)
		if c.IsZero() {
			return false
		}
		if l.op == OpEq && (equality == nil || c.Abs().Less(equality.term.Coef(v).Abs())) {
			equality = l
		}
		with = append(with, l)
		return true
	})
	if equality != nil {
		p.solve(v, equality.term, with)
	} else {
		p.resolve(v, strongest(with))
	}
}

// solve eliminates v from literals by the equation t == 0.
func (p *projection) solve(v Var, t Term, literals []Formula) {
	if t.Coef(v).IsNeg() {
		t = t.Neg()
	}
	a := t.Coef(v)
	if !a.IsOne() {
		p.admit(Divides(a, t.Without(v)))
	}
	for _, l := range literals {
		if p.ctx.Err() != nil {
			return
		}
		u := l.term.Scale(a).AddScaled(l.term.Coef(v).Neg(), t)
		if l.op == OpDivides {
			p.admit(Divides(l.modulus.Mul(a), u))
		} else {
			p.admit(l.withTerm(u))
		}
	}
}

// resolve eliminates v from inequalities and divisibilities.
func (p *projection) resolve(v Var, literals []Formula) {
	var lower, upper []Term
	var divisibilities []Formula
	period := N(1) // the divisibilities repeat as v grows by this
	for _, l := range literals {
		switch c := l.term.Coef(v); {
		case l.op == OpDivides:
			divisibilities = append(divisibilities, l)
			period = num.LCM(period, l.modulus.Div(GCD(*l.modulus, c)))
		case c.IsNeg():
			upper = append(upper, l.term)
		default:
			lower = append(lower, l.term)
		}
	}
	if len(lower) == 0 || len(upper) == 0 {
		// v can go as far as it must, so only its remainder matters.
		if len(divisibilities) == 1 {
			l := divisibilities[0]
			p.admit(Divides(GCD(*l.modulus, l.term.Coef(v)), l.term.Without(v)))
		} else {
			p.solve(v, Variable(v).Sub(Const(p.model.Value(v).Mod(period))), divisibilities)
		}
		return
	}
	if period.IsOne() && p.shadow(v, lower, upper) {
		return
	}
	// Move v towards its nearest bound a×v + t >= 0, keeping its remainder. The
	// bound's slack is then a constant below a×period, which gives an equation.
	side := lower
	if l, u := largestCoef(v, lower), largestCoef(v, upper); u.Less(l) || u.Equal(l) && len(upper) < len(lower) {
		side = upper
	}
	bound := p.nearest(v, side)
	slack := p.model.Eval(bound).Mod(bound.Coef(v).Abs().Mul(period))
	p.solve(v, bound.Sub(Const(slack)), literals)
}

// shadow eliminates v by pairing its lower and upper bounds, if that gives few
// literals and they hold in the model. Each pair must leave room for an
// integer (Pugh's dark shadow), which is no loss where a coefficient is 1.
func (p *projection) shadow(v Var, lower, upper []Term) bool {
	if len(lower)*len(upper) > 2*(len(lower)+len(upper)) {
		return false
	}
	pairs := make([]Term, 0, len(lower)*len(upper))
	for _, l := range lower {
		for _, u := range upper {
			a, b := l.Coef(v), u.Coef(v).Neg()
			room := a.Sub(N(1)).Mul(b.Sub(N(1)))
			t := l.Scale(b).AddScaled(a, u).Sub(Const(room))
			if p.model.Eval(t).IsNeg() {
				return false
			}
			pairs = append(pairs, t)
		}
	}
	for _, t := range pairs {
		p.admit(nonNegative(t))
	}
	return true
}

// nearest returns the bound that lets v move least from its value in the model.
func (p *projection) nearest(v Var, bounds []Term) Term {
	best := bounds[0]
	for _, t := range bounds[1:] {
		if p.model.Eval(t).Mul(best.Coef(v).Abs()).Less(p.model.Eval(best).Mul(t.Coef(v).Abs())) {
			best = t
		}
	}
	return best
}

func largestCoef(v Var, terms []Term) (largest Int) {
	for _, t := range terms {
		largest = num.Max(largest, t.Coef(v).Abs())
	}
	return largest
}

// strongest drops, in place, repeated literals and each inequality that
// another over the same sum implies.
func strongest(literals []Formula) []Formula {
	kept := literals[:0]
	places := make(map[uint64]int, 8)
	for _, l := range literals {
		key := l.hash
		if l.op == OpGe {
			key = linear.HashSum(l.term.Monomials())
		}
		if i, ok := places[key]; ok {
			if k := kept[i]; k.op == OpGe && l.op == OpGe && linear.SameSum(k.term.Monomials(), l.term.Monomials()) {
				if l.term.Constant().Less(k.term.Constant()) {
					kept[i] = l
				}
				continue
			} else if k.Equal(l) {
				continue
			}
		}
		places[key] = len(kept)
		kept = append(kept, l)
	}
	return kept
}
