package arrange

import (
	"context"
	"math"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A repairer is local search. It goes over the constraints a few times, and
// mends each one that is false by moving one variable just far enough. A pass
// that finds nothing to mend has checked a model.
type repairer struct {
	ctx    context.Context
	model  pb.Model
	bounds *bounds
	moves  []int32 // how often each variable has moved
	round  int
	broken bool // this round met a false constraint
	stuck  bool // and one that no move mends
	fuel   int  // for false disjunctions and conjunctions, whose parts may be shared

	stubborn []pair // those that still clashed once the blocks had been spread out
	backoff  backoff
}

func (r *repairer) reset(variables int) {
	r.moves = slices.Grow(r.moves[:0], variables)[:variables]
	r.backoff = backoff{}
}

// Guess looks briefly for a model in which the segments are disjoint too.
func (s *Search) Guess(ctx context.Context, apart []symheap.Atom) pb.Model {
	if !s.shortcuts || s.refuted != nil {
		return nil
	}
	return s.repair(ctx, nil, nil, []group{{atoms: apart}})
}

// TrustEngine stops local search until the next Reset. It is for a problem that
// will be asked many times, which the engine gets better at.
func (s *Search) TrustEngine() { s.repairer.backoff.rest = math.MaxInt }

// repair returns a model near start, or nil. It tries less often where it keeps failing.
func (s *Search) repair(ctx context.Context, start pb.Model, assumptions []pb.Formula, extra []group) pb.Model {
	r := &s.repairer
	if !r.backoff.due() {
		return nil
	}
	r.ctx, r.model, r.bounds = ctx, start.Clone(), &s.bounds
	repaired := r.run(assumptions, s.factsInOrder(), extra, s.groups)
	if r.backoff.record(repaired); repaired {
		return r.model
	}
	s.addLemmas(ctx, r.stubborn)
	return nil
}

func (r *repairer) run(assumptions, facts []pb.Formula, extra, groups []group) bool {
	const rounds = 8
	clear(r.moves)
	r.stubborn, r.stuck, r.fuel = r.stubborn[:0], false, 32+2*(len(facts)+len(assumptions))
	for r.round = 0; r.round < rounds && !r.stuck; r.round++ {
		r.broken = false
		for _, f := range assumptions {
			r.mend(f)
		}
		for _, f := range facts {
			r.mend(f)
		}
		if r.broken && r.round == 0 {
			continue // the blocks may not have their sizes yet
		}
		for _, g := range extra {
			r.mendGroup(g, -1)
		}
		for index, g := range groups {
			r.mendGroup(g, index)
		}
		if !r.broken {
			return !r.stuck
		}
	}
	return false
}

// factsInOrder puts each bound after those that raise the variables that it
// rests on, so that one pass mends a chain x < y < z given in any order.
func (s *Search) factsInOrder() []pb.Formula {
	const few = 8
	if len(s.facts) <= few {
		return s.facts
	}
	ordered := make([]pb.Formula, 0, len(s.facts))
	placed, settled := make([]bool, len(s.facts)), make([]bool, s.variables)
	var place func(b bound)
	place = func(b bound) {
		if placed[b.fact] {
			return
		}
		placed[b.fact] = true
		for _, x := range b.term.Monomials() {
			if x.Coef.IsNeg() && !settled[x.Var] {
				settled[x.Var] = true
				for _, i := range s.bounds.lower[x.Var] {
					place(s.bounds.list[i])
				}
			}
		}
		ordered = append(ordered, s.facts[b.fact])
	}
	for _, b := range s.bounds.list {
		place(b)
	}
	for i, f := range s.facts {
		if !placed[i] {
			ordered = append(ordered, f)
		}
	}
	return ordered
}

// halted reports whether the repairer is stuck, as it is once its context has ended.
func (r *repairer) halted() bool {
	r.stuck = r.stuck || r.ctx.Err() != nil
	return r.stuck
}

func (r *repairer) mend(f pb.Formula) {
	if r.halted() || r.model.Holds(f) {
		return
	}
	r.broken = true
	negated := f.Op() == pb.OpNot
	if negated {
		f = f.Args()[0]
	}
	switch op := f.Op(); {
	case op == pb.OpGe, op == pb.OpEq && !negated:
		r.move(f.Term(), r.model.Eval(f.Term()).Neg(), op == pb.OpEq)
	case op == pb.OpEq:
		r.move(f.Term(), pb.N(int64(f.Term().Monomials()[0].Coef.Sign())), false)
	case (op == pb.OpAnd || op == pb.OpOr) && r.fuel > 0:
		r.fuel--
		parts := f.Args()
		if one := (op == pb.OpOr) != negated; one {
			parts = parts[r.round%len(parts):][:1]
		}
		for _, part := range parts {
			if negated {
				part = pb.Not(part)
			}
			r.mend(part)
		}
	default:
		r.stuck = true
	}
}

// move changes t by at least change, or by exactly that. It prefers a variable
// that has moved least, then to raise one, then one that few bounds oppose.
func (r *repairer) move(t pb.Term, change pb.Int, exactly bool) {
	var best pb.Var
	var bestValue pb.Int
	bestCost := -1
	for _, x := range t.Monomials() {
		step, remainder := change.Abs().DivMod(x.Coef.Abs())
		if !remainder.IsZero() {
			if exactly {
				continue
			}
			step = step.Add(pb.N(1))
		}
		cost, opposed := int(r.moves[x.Var])<<4, r.bounds.upper[x.Var]
		if x.Coef.IsNeg() != change.IsNeg() {
			step, cost, opposed = step.Neg(), cost+24, r.bounds.lower[x.Var]
		}
		cost += min(len(opposed), 7)
		if value := r.model.Value(x.Var).Add(step); !value.IsNeg() && (bestCost < 0 || cost <= bestCost) {
			best, bestValue, bestCost = x.Var, value, cost
		}
	}
	if r.stuck = bestCost < 0; !r.stuck {
		r.model.Set(best, bestValue)
		r.moves[best]++
	}
}

// mendGroup mends the group with this index in the search, or -1 if it is not one of its own.
func (r *repairer) mendGroup(g group, index int) {
	if len(g.atoms) < 2 || r.halted() {
		return
	}
	faults := g.faults(r.model)
	r.broken = r.broken || len(faults) > 0
	if !g.mayCoincide && r.round <= 1 {
		const many = 8 // overlaps, which are likely to share a base
		if len(faults) > 0 {
			spread(r.model, g.atoms, byBase)
			faults = g.faults(r.model)
		}
		if len(faults) > many {
			spread(r.model, g.atoms, byOffset)
			faults = g.faults(r.model)
		}
	}
	for _, p := range faults {
		if r.ctx.Err() != nil {
			return
		}
		if after := pb.Le(g.atoms[p.i].To, g.atoms[p.j].From); after != pb.False && r.round%3 != 0 {
			r.mend(after)
		} else {
			r.mend(g.rule(p.j, p.i))
		}
		if p.group = index; index >= 0 && (r.round > 1 || r.stuck) {
			r.stubborn = append(r.stubborn, p)
		}
	}
}
