package infer

// The guesses that bound one of a loop's variables.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// guessSteps proposes start + stride × iterations, or else a direction and a top speed.
func (g *guesser) guessSteps() {
	for _, c := range g.vars {
		if c.use == unused {
			continue
		}
		moved := c.term().Sub(c.entry)
		if stride, ok := g.fixedChange(c.term()); ok {
			g.steady[c], g.world.steady[c.head] = true, g.hopeful.Term(c.next).Equal(c.next)
			g.propose(pb.Eq(moved, g.space.Product(stride, g.iterations())), drop)
			if stride.IsConst() && g.hopeful.Term(c.next).Equal(c.next) {
				g.world.counters[c.head] = c.entry.IsConst()
				continue // nothing wraps, so that is certain
			}
		}
		g.propose(pb.Ge(moved, zero), drop)
		g.propose(pb.Le(moved, zero), drop)
		if c.use == steering {
			if g.effort.wary && !g.steady[c] && c.blocks == nil {
				g.propose(pb.Ge(c.term(), zero), require)
			}
			g.propose(pb.Ge(c.term(), zero), drop)
		}
		if !g.steady[c] {
			g.proposeSpeed(moved, g.changeSpan(c.term()))
			if grain := g.grain(c); pb.N(1).Less(grain) {
				g.propose(pb.Divides(grain, moved), drop)
			}
		}
	}
}

func (g *guesser) proposeSpeed(moved pb.Term, span symbolic.Interval) {
	if !span.NoLo {
		g.propose(pb.Ge(moved, g.iterations().Scale(span.Lo)), drop)
	}
	if !span.NoHi {
		g.propose(pb.Le(moved, g.iterations().Scale(span.Hi)), drop)
	}
}

// grain returns a number that divides every change of c.
func (g *guesser) grain(c *carried) pb.Int {
	var grain pb.Int
	for _, change := range g.changes(c.term()) {
		grain = pb.GCD(grain, symbolic.Factor(change))
	}
	if grain.IsZero() {
		return pb.N(1)
	}
	return grain
}

// guessFirstStep proposes a stride that only the first iteration departs from, as when it writes no separator.
func (g *guesser) guessFirstStep() {
	const mostChanges = 4
	for _, c := range g.vars {
		changes := g.changes(c.term())
		if c.use != steering || len(changes) < 2 || len(changes) > mostChanges || slices.ContainsFunc(changes, func(t pb.Term) bool { return !t.IsConst() }) {
			continue
		}
		if !slices.ContainsFunc(g.guards, func(f pb.Formula) bool { return g.space.Simplify(g.entry.path, g.atEntry.Formula(f)) == pb.False }) {
			return
		}
		span := g.changeSpan(c.term())
		for _, first := range changes {
			later := c.term().Sub(c.entry).Sub(first)
			g.propose(pb.Le(later, g.iterations().Plus(-1).Scale(span.Hi)), peel)
			if len(changes) == 2 {
				g.propose(pb.Ge(later, g.iterations().Plus(-1).Scale(span.Hi)), peel)
			}
		}
	}
}

// guessGuards proposes the loop's own tests, relaxed by a step. A test for
// inequality needs the two sides to start in order, which may be a precondition.
func (g *guesser) guessGuards() {
	exits := slices.DeleteFunc(symbolic.Conjuncts(nil, g.hopeful.Formula(pb.And(g.back.path.BranchesSince(g.start)...))),
		func(f pb.Formula) bool { return !g.concerns(f) })
	for _, guard := range g.guards {
		if guard.Op() == pb.OpNot {
			guard = guard.Args()[0]
		}
		switch t := guard.Term(); guard.Op() {
		case pb.OpGe:
			g.relax(t, peel)
			g.propose(guard, drop)
			for _, m := range t.Monomials() {
				if m.Coef.IsNeg() && g.space.StampOf(pb.Variable(m.Var)) < g.since { // i < n - width, so i <= n
					g.propose(pb.Ge(t.Without(m.Var).WithConstant(pb.N(0)), zero), peel)
				}
			}
		case pb.OpEq:
			stride, fixed := g.fixedChange(t)
			if fixed && stride.IsConst() && !stride.Constant().IsZero() && len(exits) == 1 && exits[0].Equal(pb.Not(guard)) {
				left := t.Scale(pb.N(int64(-stride.Constant().Sign())))
				g.propose(pb.And(pb.Ge(left, zero), pb.Divides(stride.Constant(), left)), require)
			}
			if span := g.changeSpan(t); g.effort.wary && symbolic.Has(exits, pb.Not(guard)) && !fixed {
				if span.Within(symbolic.NonNegative) {
					g.propose(pb.Le(t, zero), require)
				} else if span.AtMost(pb.N(0)) {
					g.propose(pb.Ge(t, zero), require)
				}
			}
			for _, side := range []pb.Term{t, t.Neg()} {
				g.propose(pb.Ge(side, zero), drop)
				g.propose(pb.Gt(side, zero), drop)
			}
		}
	}
}

// relax proposes that t >= 0 held an iteration ago.
func (g *guesser) relax(t pb.Term, otherwise fallback) {
	if change, ok := g.fixedChange(t); ok && !change.IsConst() {
		g.propose(pb.Ge(t, change), otherwise)
	} else if span := g.changeSpan(t); !span.NoLo && span.Lo.IsNeg() {
		g.propose(pb.Ge(t, pb.Const(span.Lo)), otherwise)
	} else {
		g.propose(pb.Ge(t, pb.Num(-1)), otherwise)
	}
}

// guessRoom proposes the bound that the body checks a variable's next value against:
// at <= size, where it checks len <= size - at and then adds len to at.
func (g *guesser) guessRoom() {
	checks := g.comparisons()
	for _, c := range g.vars {
		if c.use != steering || g.steady[c] {
			continue
		}
		for _, change := range g.changes(c.term()) {
			next := c.term().Add(change)
			if next.IsConst() {
				continue
			}
			newest := next.Monomials()[len(next.Monomials())-1]
			for _, check := range checks {
				if k, left := check.Coef(newest.Var).DivMod(newest.Coef); !k.IsZero() && left.IsZero() {
					g.propose(pb.Ge(check.AddScaled(k.Neg(), change), zero), peel)
				}
			}
		}
	}
}

// guessGoals proposes the bounds that the body's accesses need. Outer loops inherit what they come to at the entry.
func (g *guesser) guessGoals() {
	const mostGoals = 32
	var goals []pb.Formula
	for _, wish := range g.journal.wishes[len(g.before.wishes):] {
		goals = symbolic.Atoms(goals, wish, 4*mostGoals)
	}
	g.journal.wishes = slices.Clip(g.before.wishes)
	for _, goal := range goals {
		if goal = g.hopeful.Formula(goal); goal.Op() != pb.OpGe || !g.atEntry.Determines(goal.Vars()) {
			continue
		}
		g.journal.wishes = append(g.journal.wishes, g.atEntry.Formula(goal))
		if g.concerns(goal) && len(g.goals) < mostGoals {
			g.goals = append(g.goals, goal)
			g.propose(goal, drop)
			g.relax(goal.Term(), drop)
		}
	}
	for _, guard := range g.guards {
		if guard.Op() == pb.OpGe {
			g.journal.wishes = append(g.journal.wishes, g.atEntry.Formula(pb.Ge(guard.Term(), pb.Num(-1))))
		}
	}
}

// guessResets proposes the bounds of the values that a variable is set to.
func (g *guesser) guessResets() {
	for _, c := range g.vars {
		if c.use < returned {
			continue
		}
		if span := g.space.Span(c.head); !span.NoHi && g.sizes().Hi.Less(span.Hi) {
			g.propose(pb.Le(c.term(), pb.Const(g.sizes().Hi).Plus(1<<16)), drop)
		}
		if g.steady[c] {
			continue
		}
		span := g.space.Bounds(g.entry.path, c.entry).Hull(g.space.Bounds(g.back.path, c.next))
		for _, bound := range symbolic.Conjuncts(symbolic.Conjuncts(nil, span.Holds(c.term())), g.entrySpan().Holds(c.term())) {
			if !symbolic.Vast(bound.Term()) {
				g.propose(bound, drop)
			}
		}
		for _, change := range g.changes(c.term()) {
			if set := c.term().Add(change); g.atEntry.Determines(symbolic.VarsOf(set)) && set.Coef(c.head).IsZero() {
				g.propose(pb.Ge(c.term(), set), drop)
				g.propose(pb.Le(c.term(), set), drop)
				if g.space.StampOf(set) < g.since && !c.entry.IsConst() && (g.space.OverInputs(c.entry) || g.effort.thorough && c.blocks == nil) {
					g.proposeAround(c, set)
				}
				for _, guard := range g.guards {
					g.inherit(c, set, guard)
				}
			}
		}
	}
}

// entrySpan returns an interval that all the variables start in.
func (g *guesser) entrySpan() symbolic.Interval {
	var spans []symbolic.Interval
	for _, c := range g.vars {
		if c.use == steering && !g.steady[c] {
			spans = append(spans, g.space.Bounds(g.entry.path, c.entry))
		}
	}
	if len(spans) == 0 || !g.effort.thorough {
		return symbolic.Everything
	}
	for _, span := range spans[1:] {
		spans[0] = spans[0].Hull(span)
	}
	return spans[0]
}

// proposeAround proposes bounds for a cursor that the caller starts anywhere, and
// that the loop sets back when it meets an end.
func (g *guesser) proposeAround(c *carried, set pb.Term) {
	g.propose(pb.Or(pb.Ge(c.term(), set), pb.Ge(c.term(), c.entry)), drop)
	g.propose(pb.Or(pb.Le(c.term(), set), pb.Le(c.term(), c.entry)), drop)
	for _, guard := range g.guards {
		if guard.Op() != pb.OpGe && guard.Op() != pb.OpEq || !guard.Term().Coef(c.head).IsUnit() || g.space.StampOf(guard.Term().Without(c.head)) >= g.since {
			continue
		}
		if guard.Op() == pb.OpGe {
			g.propose(pb.Or(pb.Ge(guard.Term(), pb.Num(-1)), pb.Eq(c.term(), c.entry)), drop)
			continue
		}
		ahead := guard.Term().Scale(guard.Term().Coef(c.head).Neg())
		if slices.ContainsFunc(g.changes(c.term()), func(t pb.Term) bool { return t.IsConst() && t.Constant().IsNeg() }) {
			ahead = ahead.Neg()
		}
		g.seen[pb.Ge(ahead, zero).Hash()] = false
		g.propose(pb.Ge(ahead, zero), require)
	}
}

// inherit proposes for c a guard that the variable has which c is set to, as in best = i.
func (g *guesser) inherit(c *carried, set pb.Term, guard pb.Formula) {
	if guard.Op() != pb.OpGe || len(set.Monomials()) != 1 || !set.Monomials()[0].Coef.IsOne() {
		return
	}
	if v := set.Monomials()[0].Var; !guard.Term().Coef(v).IsZero() && g.space.StampOf(set) >= g.since {
		inherited := guard.Substitute(v, c.term().Sub(pb.Const(set.Constant())))
		g.propose(pb.Or(inherited, pb.Eq(c.term(), c.entry)), drop)
		g.propose(pb.Lt(c.term(), set), peel)
	}
}

// guessDigits proposes that a number which each iteration divides runs out after as many iterations as it has digits.
func (g *guesser) guessDigits() {
	for _, c := range g.vars {
		span := g.space.Bounds(g.entry.path, c.entry).Meet(g.space.Span(c.head))
		if c.use != steering || !span.Finite() {
			continue
		}
		base := g.leastDivisor(c)
		if base.IsZero() {
			continue
		}
		var shrinks []pb.Formula
		for most := num.Max(span.Hi, span.Lo.Neg()); ; most = most.Div(base) {
			digits := pb.Num(int64(len(shrinks)))
			shrinks = append(shrinks, pb.Implies(pb.Ge(g.iterations(), digits), symbolic.Between(most.Neg(), most).Holds(c.term())))
			if most.IsZero() {
				f := pb.And(shrinks...)
				g.add(&candidate{holds: f, initially: g.atEntry.Formula(f), next: g.atNext.Formula(f), aside: true})
				g.guessMagnitude(c, base, len(shrinks))
				g.propose(pb.Le(g.iterations(), digits), drop)
				g.propose(pb.Lt(g.iterations(), digits), drop)
				break
			}
		}
	}
}

// leastDivisor returns a number that each iteration divides c by at least, or 0.
// A divisor that the caller chooses may be required to be 2 or more.
func (g *guesser) leastDivisor(c *carried) (base pb.Int) {
	determined, two := g.atEntry.Determines(symbolic.VarsOf(c.next)), pb.N(2)
	g.space.Depends(symbolic.VarsOf(c.next), func(v pb.Var) bool {
		if o := g.space.OperationOf(v); determined && o.Op == symbolic.Quotient && len(o.A.Monomials()) == 1 && o.A.Coef(c.head).IsOne() {
			base = o.B.Constant()
		}
		if o := g.world.approximated[v]; o.op == ir.Div && o.x.Equal(c.term()) && g.space.StampOf(o.y) < g.since {
			divides := pb.Ge(o.y, pb.Const(two))
			if g.space.Follows(g.back.path, divides) || g.effort.wary && g.tryRequire(g.entry.path, divides) {
				base = num.Max(two, g.space.Bounds(g.back.path, o.y).Lo)
			}
		}
		return false
	})
	return base
}

// guessMagnitude proposes that after k iterations c is at most its start divided by the kth power of base.
// That turns "at most six digits" into a precondition on the number.
func (g *guesser) guessMagnitude(c *carried, base pb.Int, digits int) {
	if g.options.Entry || c.entry.IsConst() || !g.space.Bounds(g.entry.path, c.entry).Within(symbolic.NonNegative) {
		return
	}
	var bounds []pb.Formula
	for k, power := int64(0), pb.N(1); k < int64(digits); k, power = k+1, power.Mul(base) {
		bounds = append(bounds, pb.Implies(pb.Ge(g.iterations(), pb.Num(k)), pb.Le(c.term().Scale(power), c.entry)))
	}
	for _, f := range []pb.Formula{pb.And(bounds...), pb.Or(g.isFirst(), pb.Gt(c.term(), zero))} {
		g.add(&candidate{holds: f, initially: g.atEntry.Formula(f), next: g.atNext.Formula(f), aside: true})
	}
	g.journal.details = append(g.journal.details, pb.Implies(g.invariant, g.induction.written))
}
