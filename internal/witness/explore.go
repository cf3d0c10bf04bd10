package witness

import (
	"slices"

	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/presburger"
)

// onlyRun is the budget of an entry that takes no input.
const onlyRun = 30_000_000

// explore goes through the phases of the search, from the cheap to the costly.
func (s *search) explore() {
	s.left = s.budget.short
	plain := &plan{style: styles[0], steps: 4 * s.budget.firstTry}
	outcome := s.try(plain)
	allocations := allocationsOf(outcome)
	switch {
	case slices.ContainsFunc(outcome.Answers, isFree) || outcome.Unwritten:
		if outcome.End != interp.OutOfBudget {
			s.shortRun = max(s.shortRun, 2*outcome.Steps) // the function may have much to do for any input
		}
		s.vary()
		if !s.hasPlainBug() {
			s.goFurther()
		}
	case outcome.End == interp.OutOfBudget && s.entry:
		s.left = onlyRun
		s.run(plain.with(onlyRun), nil)
	}
	s.left = s.budget.short / 4
	for _, at := range allocations {
		if len(s.found) == 0 && s.goesOn() {
			p := plain.with(s.budget.firstTry)
			p.values[at] = presburger.N(0)
			s.run(p, nil)
		}
	}
}

// isFree tells an input from a question whose usual answer makes the best witness.
func isFree(a interp.Answer) bool {
	return a.Origin.Kind != interp.FromAllocation && a.Origin.Kind != interp.FromFiller
}

func allocationsOf(outcome *interp.Outcome) []interp.Place {
	const most = 16
	var places []interp.Place
	for _, a := range outcome.Answers {
		if a.Origin.Kind == interp.FromAllocation && len(places) < most {
			places = append(places, a.Place)
		}
	}
	return places
}

// starts returns the plans that come from hints, and then those that are only a style.
func (s *search) starts() []*plan {
	const mostHints = 12
	var plans []*plan
	for _, d := range s.doubts {
		for _, h := range d.Hints[:min(len(d.Hints), mostHints-len(plans))] {
			plans = append(plans, hinted(s.machine, h, 1+len(plans), s.budget.firstTry))
		}
	}
	for _, style := range styles[1:] {
		plans = append(plans, &plan{style: style, steps: s.budget.firstTry})
	}
	return plans
}

// vary makes short runs, from starts, goals and mutations in turn.
func (s *search) vary() {
	starts := s.starts()
	for round, mutations := 0, 0; s.goesOn(); round++ {
		switch {
		case len(starts) > 0 && (round%2 == 0 || len(s.short) == 0):
			s.try(starts[0])
			starts = starts[1:]
		case len(s.short) > 0 && round%4 != 2:
			s.pursue(&s.short)
		case mutations < s.budget.mutations:
			if p := s.mutation(); s.isNew(p) {
				s.try(p)
			}
			mutations++
		case len(s.short) == 0:
			return
		}
	}
}

// goFurther makes long runs.
func (s *search) goFurther() {
	s.allow(s.budget.pumping)
	s.pump()

	s.allow(s.budget.long)
	for len(s.long)+len(s.short) > 0 && s.goesOn() {
		if len(s.long) > 0 {
			s.pursue(&s.long)
		} else {
			s.allow(min(s.left, s.budget.short/2))
			s.pursue(&s.short)
		}
	}

	// Without a shadow a run gets several times as far.
	s.allow(s.budget.longest)
	const longestLoop = 1 << 20
	plans := s.cut[:min(len(s.cut), 2)]
	if first := s.corpus[0]; len(first.lengths) > 0 {
		plans = append([]*plan{first.stretched(longestLoop, 0)}, plans...)
	}
	for _, p := range plans {
		if p = p.with(s.left * 7 / 8); s.goesOn() && s.isNew(p) {
			s.run(p, nil)
		}
	}
}

// pursue solves for the best goal of a queue, and runs the inputs that come of it.
func (s *search) pursue(queue *[]*goal) {
	s.left -= int64(len(*queue))
	g := s.take(queue)
	if g == nil {
		return
	}
	facts, inputs := g.facts()
	model := s.solve(facts, g.wishes(), inputs)
	if model == nil && g.aim == atZero {
		// The path may have ruled the value out in passing, as strlen does a zero that strcmp then looks for.
		g.time = 0
		facts, inputs = g.facts()
		model = s.solve(facts, g.wishes(), inputs)
	}
	if model == nil {
		return
	}
	p := g.trial.plan.with(max(s.budget.firstTry, 8*g.trial.steps))
	for _, v := range inputs {
		if value := model.Value(v.form.term.Monomials()[0].Var); !value.Equal(v.form.value) {
			p.values[v.place] = value
		}
	}
	switch {
	case !s.isNew(p):
	case g.way.isAccess() && !g.trial.short:
		s.run(p.with(g.trial.steps), nil) // it only has to show the failure
	default:
		s.try(p)
	}
}
