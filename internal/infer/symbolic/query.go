package symbolic

import (
	"slices"
	"sync"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

var solvers = sync.Pool{New: func() any { return pb.NewSolver() }}

// A Query is a conjunction in the solver, together with the intervals and
// definitions of every variable that it has been shown.
type Query struct {
	space    *Space
	solver   pb.Solver
	limit    int64 // on the steps of each check
	defined  varSet
	vars     []pb.Var
	stated   []pb.Formula // all but the intervals
	products []pb.Var
	sliced   bool
	checked  bool
	left     []*Path // the facts of its one path that it lacks
}

// Ask starts a query, which must be closed.
func (s *Space) Ask() *Query {
	solver := solvers.Get().(pb.Solver)
	solver.Reset()
	return &Query{space: s, solver: solver, limit: s.budget.Query}
}

// Close releases the solver.
func (q *Query) Close() { solvers.Put(q.solver) }

// Assert adds f.
func (q *Query) Assert(f pb.Formula) {
	if f != pb.True {
		q.stated = append(q.stated, f)
		q.solver.Assert(f)
		q.Define(f.Vars())
	}
}

// Define makes models give proper values to vars.
func (q *Query) Define(vars []pb.Var) {
	for _, v := range vars {
		if !q.defined.add(v) {
			continue
		}
		q.vars = append(q.vars, v)
		sym := q.space.symbols[v]
		if sym.bounds == nil {
			sym.bounds = sym.span.Holds(pb.Variable(v))
		}
		q.solver.Assert(sym.bounds)
		if sym.Op == Product {
			q.products = append(q.products, v)
			q.Define(sym.operands)
		}
		if sym.def != nil {
			q.Assert(sym.def)
		}
	}
}

// AssertPath adds all that is known on p.
func (q *Query) AssertPath(p *Path) {
	for ; p != nil; p = p.prev {
		q.Assert(p.fact)
	}
	q.AssertGiven()
}

// AssertGiven adds the facts that hold on every path.
func (q *Query) AssertGiven() {
	for _, f := range q.space.given {
		q.Assert(f)
	}
}

// AssertRelated adds the facts of p that are connected with the variables so
// far, and reports whether that was all of them.
func (q *Query) AssertRelated(p *Path) bool {
	_, all, about := q.assertConnected(p, (*reach).meets)
	for _, f := range q.space.given {
		if r := q.space.reachOf(f); r.meets(&about) {
			q.Assert(f)
		}
	}
	return all
}

func (q *Query) assertConnected(p *Path, connected func(a, b *reach) bool) (facts []pb.Formula, all bool, about reach) {
	left, hasPath := q.left, p != nil
	for ; p != nil && !q.sliced; p = p.prev {
		if p.fact != pb.True {
			left = append(left, p)
		}
	}
	for seen := 0; seen < len(q.vars); {
		about.join(q.space.reachOfVars(q.vars[seen:]))
		seen = len(q.vars)
		left = slices.DeleteFunc(left, func(p *Path) bool {
			if !connected(q.space.reachOfFact(p), &about) {
				return false
			}
			q.Assert(p.fact)
			facts = append(facts, p.fact)
			return true
		})
	}
	q.left, q.sliced = left, hasPath
	return facts, len(left) == 0, about
}

// Check decides the query together with the assumptions.
func (q *Query) Check(assumptions ...pb.Formula) pb.Result {
	s := q.space
	if s.Exhausted() {
		s.starved = true
		return pb.Unknown
	}
	for _, f := range assumptions {
		q.Define(f.Vars())
	}
	q.addLemmas(assumptions)
	before := q.solver.Steps()
	q.solver.Limit(q.limit)
	result := q.solver.Check(s.ctx, assumptions...)
	s.spent += q.solver.Steps() - before + 4*int64(len(q.vars))
	s.starved = s.starved || result == pb.Unknown
	return result
}

func (q *Query) addLemmas(assumptions []pb.Formula) []pb.Formula {
	if q.checked || len(q.products) == 0 {
		return nil
	}
	q.checked = true
	lemmas := q.space.lemmas(q.products, slices.Concat(assumptions, q.stated))
	for _, lemma := range lemmas {
		q.Assert(lemma)
	}
	return lemmas
}

// Model returns the model that the last Check found.
func (q *Query) Model() pb.Model { return q.solver.Model() }

// IsObscure reports whether the query has an obscure variable.
func (q *Query) IsObscure() bool {
	return slices.ContainsFunc(q.vars, func(v pb.Var) bool { return q.space.symbols[v].obscure })
}

// HasProduct reports whether the query has a product of variables.
func (q *Query) HasProduct() bool { return len(q.products) > 0 }

// HasInput reports whether the query has an input.
func (q *Query) HasInput() bool { return slices.ContainsFunc(q.vars, q.space.IsInput) }

// Has reports whether the query constrains v, so that its value in a model means something.
func (q *Query) Has(v pb.Var) bool { return q.defined.has(v) }

// Follows reports whether goal is proved on p from the facts connected with it.
func (s *Space) Follows(p *Path, goal pb.Formula) bool {
	if goal = s.Simplify(p, goal); goal == pb.True || goal == pb.False {
		return goal == pb.True
	}
	q := s.Ask()
	defer q.Close()
	q.Assert(pb.Not(goal))
	q.AssertRelated(p)
	if len(q.stated) == 1 && goal.Op() == pb.OpGe {
		return false // intervals are exact here, and have been tried
	}
	return q.Check() == pb.Unsat
}

// Refute looks for a run along p that breaks goal. Unsat proves the goal.
func (s *Space) Refute(p *Path, goal pb.Formula) pb.Result {
	if goal = s.Simplify(p, goal); goal == pb.True {
		return pb.Unsat
	}
	result := pb.Sat
	if goal != pb.False {
		q := s.Ask()
		q.limit *= 4 // a verdict hangs on this one
		q.Assert(pb.Not(goal))
		all := q.AssertRelated(p)
		result = q.Check()
		q.Close()
		if all || result != pb.Sat {
			return result
		}
	}
	if !s.Feasible(p) {
		return pb.Unsat
	}
	return result
}

// Feasible reports whether some run may follow p.
func (s *Space) Feasible(p *Path) bool {
	if p.feasible || p == s.root {
		return true
	}
	q := s.Ask()
	defer q.Close()
	q.AssertPath(p)
	if q.Check() == pb.Unsat {
		return false
	}
	for ; p != nil && !p.feasible; p = p.prev {
		p.feasible = true
	}
	return true
}

// Possible reports whether the formulas may hold together with the given facts.
func (s *Space) Possible(fs ...pb.Formula) bool { return !s.Follows(s.root, pb.Not(pb.And(fs...))) }

// Sift returns which goals it can prove. The premises may depend on which
// goals are still believed, as the hypotheses of an induction do.
func (q *Query) Sift(goals []pb.Formula, premises func(believed []bool) []pb.Formula) []bool {
	believed := make([]bool, len(goals))
	for i, goal := range goals {
		believed[i] = goal != pb.False
		q.Define(goal.Vars())
	}
	for {
		var open []pb.Formula
		for i, goal := range goals {
			if believed[i] && goal != pb.True {
				open = append(open, goal)
			}
		}
		if len(open) == 0 {
			return believed
		}
		assumed := premises(believed)
		assumed = assumed[:len(assumed):len(assumed)]
		var broken func(goal pb.Formula) bool
		switch q.Check(append(assumed, pb.Not(pb.And(open...)))...) {
		case pb.Unsat:
			return believed
		case pb.Sat:
			model := q.Model()
			broken = func(goal pb.Formula) bool { return !model.Holds(goal) }
		default:
			broken = func(goal pb.Formula) bool { return q.Check(append(assumed, pb.Not(goal))...) != pb.Unsat }
		}
		dropped := false
		for i, goal := range goals {
			if believed[i] && goal != pb.True && broken(goal) {
				believed[i], dropped = false, true
			}
		}
		if !dropped {
			return believed
		}
	}
}

// Consequences returns those of the goals that follow from the query and the premises.
func (q *Query) Consequences(goals []pb.Formula, premises ...pb.Formula) []pb.Formula {
	var proved []pb.Formula
	for i, believed := range q.Sift(goals, func([]bool) []pb.Formula { return premises }) {
		if believed {
			proved = append(proved, goals[i])
		}
	}
	return proved
}
