package witness

import (
	"slices"

	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/presburger/num"
)

// A goal is to follow a run up to some time, and there to make a quantity negative.
type goal struct {
	turn
	quantity
	zero   bool // it is to be made zero instead
	aim    aim
	time   int
	shadow *shadow
	trial  *trial
}

// An aim says how far past the edge a goal wants to go.
type aim uint8

const (
	justPast aim = iota // as little as can be
	farPast             // far enough to make a loop much longer
	nearer              // the access failed already, and is wanted next to its block
	admitted            // nowhere: the inputs are only to meet the precondition
)

// effort names a goal in search.visits. Flipping a comparison is no news if a run has gone that way.
func (g *goal) effort() turn {
	t := g.turn
	switch {
	case g.aim == farPast:
		t.stage = -1 - t.stage
	case t.way == equalFromAbove:
		t.way++
	default:
		t.way ^= 1
	}
	return t
}

// mostVisits is how often a goal is tried, along different paths.
const mostVisits, mostGoals = 4, 2000

// adopt takes on the goals of a run, and reports whether it took a turn that none had.
func (s *search) adopt(sh *shadow, t *trial, end interp.End) (news bool) {
	add := func(g goal) {
		if g.trial = t; s.visits[g.effort()] < mostVisits && len(s.goals) < mostGoals {
			s.goals = append(s.goals, &g)
		}
	}
	switch {
	case end == interp.Refused:
		add(goal{turn: turn{way: signKept}, aim: admitted, shadow: sh})
	case end == interp.Failed && sh.broken != nil:
		add(*sh.broken)
	}
	taken := map[turn]bool{}
	for _, key := range sh.turns {
		news = news || s.visits[key] == 0
		s.visits[key] = max(s.visits[key], 1)
		g, way := *sh.goals[key], turn{at: key.at, way: key.way}
		add(g)
		if !taken[way] && key.stage > 1 && key.way <= equalFromAbove && !g.zero {
			g.aim = farPast // it looks like the way out of a loop
			add(g)
		}
		taken[way] = true
	}
	return news
}

// takeGoal removes the goal that was tried least. Among those, accesses come first, and early passes.
func (s *search) takeGoal() *goal {
	s.goals = slices.DeleteFunc(s.goals, func(g *goal) bool { return s.visits[g.effort()] >= mostVisits })
	best, bestRank := -1, 0
	for i, g := range s.goals {
		rank := 64 * s.visits[g.effort()]
		switch {
		case g.aim == nearer || g.aim == admitted:
			rank = 0
		case g.way.isAccess():
			rank += 1 + g.stage/4
		case g.aim == farPast:
			rank += 6
		default:
			rank += 4 + g.stage
		}
		if best < 0 || rank < bestRank {
			best, bestRank = i, rank
		}
	}
	s.left -= 4 * int64(len(s.goals))
	if best < 0 {
		return nil
	}
	g := s.goals[best]
	s.goals = slices.Delete(s.goals, best, best+1)
	return g
}

// pursue solves for a goal, if there is one, and runs the inputs that come of it.
func (s *search) pursue(g *goal) {
	if g == nil {
		return
	}
	s.visits[g.effort()]++
	facts, inputs := g.facts()
	model := s.solve(facts, g.wishes(), inputs)
	if model == nil {
		return
	}
	p := g.trial.plan.with(max(s.budget.firstTry, 8*g.trial.steps))
	for _, v := range inputs {
		p.values[v.place] = model.Value(v.form.term.Monomials()[0].Var)
	}
	s.try(p)
}

// wishes returns ways of meeting the goal, the best first.
func (g *goal) wishes() []presburger.Formula {
	exactly, near := g.pastBetween(one, one), g.pastBetween(one, presburger.N(16))
	switch {
	case g.aim == admitted:
		return []presburger.Formula{presburger.True}
	case g.zero:
		return []presburger.Formula{presburger.Eq(g.term(), presburger.Num(0))}
	case g.aim == nearer:
		return []presburger.Formula{exactly, near}
	case g.aim == farPast:
		edge, lower := g.edge()
		room := boundAt(g.form.highs, g.time, edge).Sub(edge)
		if lower {
			room = edge.Sub(boundAt(g.form.lows, g.time, edge))
		}
		far := edge.Abs().Mul(presburger.N(3)).Add(presburger.N(16))
		if room.Sign() > 0 {
			far = num.Min(far, room)
		}
		return []presburger.Formula{g.pastBetween(far, far), g.pastBetween(far.CeilDiv(presburger.N(4)), far)}
	}
	return []presburger.Formula{exactly, near, presburger.Lt(g.term(), presburger.Num(0))}
}

// pastBetween returns the formula that the goal's form lies from least to most values beyond the edge.
func (g *goal) pastBetween(least, most presburger.Int) presburger.Formula {
	if g.form == nil {
		return presburger.True
	}
	edge, lower := g.edge()
	distance := g.form.term.Sub(presburger.Const(edge))
	if lower {
		distance = distance.Neg()
	}
	return presburger.And(presburger.Ge(distance, presburger.Const(least)), presburger.Le(distance, presburger.Const(most)))
}
