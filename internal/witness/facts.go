package witness

import (
	"slices"
	"sort"

	"github.com/antiframe/antiframe/internal/presburger"
)

// until returns the part of a history that was known at a time.
func until(history []bound, time int) []bound {
	return history[:sort.Search(len(history), func(i int) bool { return history[i].since > time })]
}

func boundAt(history []bound, time int, otherwise presburger.Int) presburger.Int {
	if known := until(history, time); len(known) > 0 {
		return known[len(known)-1].value
	}
	return otherwise
}

// knownAt returns what was known of a form at a time.
func (f *form) knownAt(time int) []presburger.Formula {
	const mostHoles = 24
	var facts []presburger.Formula
	for _, b := range last(until(f.lows, time), 1) {
		facts = append(facts, presburger.Ge(f.term, presburger.Const(b.value)))
	}
	for _, b := range last(until(f.highs, time), 1) {
		facts = append(facts, presburger.Le(f.term, presburger.Const(b.value)))
	}
	for _, b := range last(until(f.holes, time), mostHoles) {
		facts = append(facts, presburger.Ne(f.term, presburger.Const(b.value)))
	}
	return facts
}

func last(history []bound, n int) []bound { return history[max(0, len(history)-n):] }

// facts returns the part of the path that bears on the goal, and the inputs in it.
func (g *goal) facts() (facts []presburger.Formula, inputs []variable) {
	const most = 120
	sh := g.shadow
	var vars []presburger.Var
	reach := func(more []presburger.Var) {
		for _, v := range more {
			if !slices.Contains(vars, v) {
				vars = append(vars, v)
			}
		}
	}
	if g.form != nil {
		reach(varsOf(g.form))
	}
	for _, f := range sh.required {
		facts = append(facts, f)
		reach(f.Vars())
	}
	seen := map[*form]bool{}
	for i := 0; i < len(vars); i++ {
		v := sh.vars[vars[i]]
		if facts = append(facts, v.form.knownAt(g.time)...); v.place.Origin != nil {
			inputs = append(inputs, v)
		}
		for _, f := range v.forms {
			if len(facts) > most || f.born > g.time && g.time > 0 {
				break
			}
			if known := f.knownAt(g.time); len(known) > 0 && !seen[f] {
				seen[f], facts = true, append(facts, known...)
				reach(varsOf(f))
			}
		}
	}
	return facts, inputs
}

func varsOf(f *form) []presburger.Var {
	var vars []presburger.Var
	for _, m := range f.term.Monomials() {
		vars = append(vars, m.Var)
	}
	return vars
}

// solverLimit bounds one check, and solverCost is what one of its steps counts for.
const solverLimit, solverCost = 20_000, 4

// solve returns a model of the facts and of the first wish that can be met, or
// nil. Inputs stay near their old size where they can, which keeps runs short.
func (s *search) solve(facts, wishes []presburger.Formula, inputs []variable) presburger.Model {
	if s.solver == nil {
		s.solver = presburger.NewSolver()
		s.solver.Limit(solverLimit)
	}
	before := s.solver.Steps()
	defer func() { s.left -= solverCost*(s.solver.Steps()-before) + 40*int64(len(facts)) + runCost }()
	s.solver.Reset()
	for _, f := range facts {
		s.solver.Assert(f)
	}
	// The last wish is the weakest, and most goals cannot be met at all.
	if s.solver.Check(s.ctx, wishes[len(wishes)-1]) != presburger.Sat {
		return nil
	}
	model := s.solver.Model()
	for _, wish := range wishes {
		assumptions := []presburger.Formula{wish}
		for _, v := range inputs {
			size := presburger.Const(v.form.value.Abs().Mul(presburger.N(2)).Add(presburger.N(64)))
			assumptions = append(assumptions, presburger.And(presburger.Le(v.form.term, size), presburger.Le(size.Neg(), v.form.term)))
		}
		if better := s.relax(assumptions); better != nil {
			return better
		}
	}
	return model
}

// relax returns a model of the first assumption and of many of the others, or nil.
func (s *search) relax(assumptions []presburger.Formula) presburger.Model {
	for {
		switch s.solver.Check(s.ctx, assumptions...) {
		case presburger.Sat:
			return s.solver.Model()
		case presburger.Unknown:
			return nil
		}
		core := s.solver.Core()
		if len(core) == 0 || core[len(core)-1] == 0 {
			return nil
		}
		assumptions = slices.Delete(assumptions, core[len(core)-1], core[len(core)-1]+1)
	}
}
