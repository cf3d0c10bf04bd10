package infer

// The guesses that relate two of a loop's variables.

import (
	"slices"

	"github.com/antiframe/antiframe/internal/infer/symbolic"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// guessPairs proposes that one variable stays below another, or advances no faster.
func (g *guesser) guessPairs() {
	const mostVars = 8
	var vars []*carried
	for _, c := range g.vars {
		if c.use >= returned && len(vars) < mostVars {
			vars = append(vars, c)
		}
	}
	for i, x := range vars {
		for _, y := range vars[:i] {
			if g.steady[x] && g.steady[y] || g.full() {
				continue
			}
			g.propose(pb.Le(x.term(), y.term()), peel)
			g.propose(pb.Le(y.term(), x.term()), peel)
			dx, dy := x.term().Sub(x.entry).Scale(g.grain(y)), y.term().Sub(y.entry).Scale(g.grain(x))
			for _, t := range []pb.Term{dx.Sub(dy), dx.Add(dy)} {
				g.guessTogether(t, g.steady[x] || g.steady[y])
			}
		}
	}
}

func (g *guesser) guessTogether(t pb.Term, oneIsSteady bool) {
	span := g.changeSpan(t)
	if span.IsPoint() {
		g.propose(pb.Eq(t, g.iterations().Scale(span.Lo)), drop)
		return
	}
	if !oneIsSteady && span.Finite() {
		g.proposeSpeed(t, span)
	}
	if span.NoLo || span.Within(symbolic.NonNegative) && !oneIsSteady {
		g.propose(pb.Ge(t, zero), drop)
	}
	if span.NoHi || span.AtMost(pb.N(0)) && !oneIsSteady {
		g.propose(pb.Le(t, zero), drop)
	}
}

// guessExchange proposes that two variables trade at a fixed rate, as the bits
// held and the bytes written do in an encoder. The rate comes from sample iterations.
func (g *guesser) guessExchange() {
	const mostVars, mostSamples = 5, 3
	vars := slices.DeleteFunc(slices.Clone(g.vars), func(c *carried) bool { return c.use != steering || g.steady[c] })
	if !g.effort.thorough || len(vars) < 2 || len(vars) > mostVars {
		return
	}
	q := g.space.Ask()
	defer q.Close()
	for _, c := range vars {
		q.Assert(symbolic.Between(pb.N(0), pb.N(1<<20)).Holds(c.term()))
		q.Define(symbolic.VarsOf(c.next))
	}
	q.AssertRelated(g.back.path)
	var samples [][]pb.Int
	for len(samples) < mostSamples && q.Check() == pb.Sat {
		model := q.Model()
		var sample []pb.Int
		var same []pb.Formula
		for _, c := range vars {
			change := c.next.Sub(c.term())
			sample = append(sample, model.Eval(change))
			same = append(same, pb.Eq(change, pb.Const(model.Eval(change))))
		}
		samples = append(samples, sample)
		q.Assert(pb.Not(pb.And(same...)))
	}
	for i, x := range vars {
		for j, y := range vars[:i] {
			for _, other := range samples[min(1, len(samples)):] {
				first := samples[0]
				if dx, dy := other[i].Sub(first[i]), other[j].Sub(first[j]); !dx.IsZero() && !dy.IsZero() {
					moved := x.term().Sub(x.entry).Scale(dy).Sub(y.term().Sub(y.entry).Scale(dx))
					rate := g.iterations().Scale(first[i].Mul(dy).Sub(first[j].Mul(dx)))
					g.propose(pb.Eq(moved, rate), drop)
				}
			}
		}
	}
}

// guessModes proposes the loop's goals and guards for each value of a flag or a state.
func (g *guesser) guessModes() {
	const mostClaims = 32
	if !g.effort.thorough {
		return
	}
	for _, c := range g.vars {
		modes := g.modesOf(c)
		if modes == nil {
			continue
		}
		var claims []pb.Formula
		for _, f := range slices.Concat(g.goals, g.guards) {
			if f.Op() == pb.OpEq {
				claims = append(claims, pb.Gt(f.Term(), zero), pb.Lt(f.Term(), zero))
			} else if f.Op() == pb.OpGe && !symbolic.Vast(f.Term()) {
				claims = append(claims, f, pb.Ge(f.Term(), pb.Num(-1)))
			}
		}
		for _, other := range g.vars {
			if other.use == steering && g.modesOf(other) == nil {
				claims = append(claims, pb.Eq(other.term(), other.entry))
				claims = append(claims, g.boundsWhenSet(other)...)
			}
		}
		claims = slices.DeleteFunc(claims, func(f pb.Formula) bool { return slices.Contains(f.Vars(), c.head) })
		for _, mode := range modes {
			for _, claim := range claims[:min(len(claims), mostClaims)] {
				g.propose(pb.Implies(pb.Eq(c.term(), mode), claim), drop)
			}
		}
	}
}

// modesOf returns the constants that c can be, if it is only ever set to a few.
func (g *guesser) modesOf(c *carried) []pb.Term {
	const most = 6
	modes := []pb.Term{c.entry}
	for _, change := range g.changes(c.term()) {
		if set := c.term().Add(change); !change.Equal(zero) && !slices.ContainsFunc(modes, set.Equal) {
			modes = append(modes, set)
		}
	}
	if c.use != steering || len(modes) < 2 || len(modes) > most || slices.ContainsFunc(modes, func(t pb.Term) bool { return !t.IsConst() }) {
		return nil
	}
	return modes
}

// boundsWhenSet returns for c the tests that a value passed before c was set to it.
func (g *guesser) boundsWhenSet(c *carried) []pb.Formula {
	var bounds []pb.Formula
	for _, change := range g.changes(c.term()) {
		set := c.term().Add(change)
		if set.IsConst() || !set.Coef(c.head).IsZero() || !set.Monomials()[0].Coef.IsOne() {
			continue
		}
		for _, check := range g.comparisons() {
			if k := check.Coef(set.Monomials()[0].Var); !k.IsZero() {
				bounds = append(bounds, pb.Ge(check.AddScaled(k.Neg(), change), zero))
			}
		}
		bounds = append(bounds, pb.Ge(c.term(), zero))
	}
	return slices.DeleteFunc(bounds, func(f pb.Formula) bool { return !g.concerns(f) })
}

// comparisons returns the terms that the body tests for being at least 0.
func (g *guesser) comparisons() []pb.Term {
	terms := slices.Clone(g.checks)
	for _, guard := range g.guards {
		if guard.Op() == pb.OpGe {
			terms = append(terms, guard.Term())
		}
	}
	return terms
}
