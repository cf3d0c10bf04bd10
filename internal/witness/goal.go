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
	visits *int // of the turn that it is after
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

func (s *search) visitsOf(t turn) *int {
	if s.visits[t] == nil {
		s.visits[t] = new(int)
	}
	return s.visits[t]
}

// mostVisits is how often a goal is tried, along different paths.
const mostVisits, mostGoals = 4, 2000

// worthTrying reports whether a goal is still new enough for what its run will
// cost. Long runs are for making loops longer and for the accesses late in them.
func (s *search) worthTrying(g *goal) bool {
	visits := *g.visits
	switch {
	case g.aim == farPast:
		return visits == 0 && (g.stage <= stagesAlone || g.stage >= s.longest[g.at])
	case g.stage <= stagesAlone && g.trial.steps <= s.budget.firstTry/4, g.aim == nearer:
		return visits < mostVisits
	case g.way.isAccess():
		return visits < 2
	}
	return visits == 0 && (g.stage <= stagesAlone || g.zero)
}

// adopt takes on the goals of a run, and reports whether it took a turn that none had.
func (s *search) adopt(sh *shadow, t *trial, end interp.End) (news bool) {
	add := func(g goal) {
		if g.trial, g.visits = t, s.visitsOf(g.effort()); s.worthTrying(&g) && len(s.goals) < mostGoals {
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
	for _, g := range sh.goals {
		key, way := g.turn, turn{at: g.at, way: g.way}
		s.longest[g.at] = max(s.longest[g.at], g.stage)
		if visits := s.visitsOf(key); *visits == 0 {
			news, *visits = true, 1
		}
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
	s.goals = slices.DeleteFunc(s.goals, func(g *goal) bool { return !s.worthTrying(g) })
	best, bestRank := -1, 0
	for i, g := range s.goals {
		rank := 64 * *g.visits
		switch {
		case g.aim == nearer || g.aim == admitted:
			rank = 0
		case g.way.isAccess():
			rank += 1 + g.stage/8
		case g.aim == farPast:
			rank += 6
		default:
			rank += 4 + g.stage
		}
		if best < 0 || rank < bestRank {
			best, bestRank = i, rank
		}
	}
	s.left -= int64(len(s.goals))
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
	*g.visits++
	facts, inputs := g.facts()
	model := s.solve(facts, g.wishes(), inputs)
	if model == nil {
		return
	}
	p := g.trial.plan.with(max(s.budget.firstTry, 8*g.trial.steps))
	for _, v := range inputs {
		if value := model.Value(v.form.term.Monomials()[0].Var); !value.Equal(v.form.value) {
			p.values[v.place] = value
		}
	}
	if g.way.isAccess() && g.trial.steps > s.budget.firstTry {
		// The run only has to show the failure, and is much shorter without a shadow.
		s.run(p.with(g.trial.steps), nil)
	} else {
		s.tryUnlessTried(p)
	}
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
