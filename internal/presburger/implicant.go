package presburger

// Implicant returns a few literals that are true in m and together imply fs,
// each of which must be true in m. A literal is an OpGe, an OpEq, or an
// OpDivides or OpBool with or without OpNot: a disequality becomes the strict
// inequality that holds.
func Implicant(m Model, fs ...Formula) []Formula {
	c := implicant{model: m}
	for _, f := range fs {
		c.explain(f, true)
	}
	return c.finish()
}

// implicant gathers the literals that every explanation needs before it chooses
// among disjuncts, so that a choice can fall on a literal that it already has.
type implicant struct {
	model    Model
	truth    memo[bool]
	visited  memo[bool]
	choices  []Formula // true disjunctions and false conjunctions, not yet explained
	literals formulaSet
}

// explain gathers literals that force f to the value that it has in the model.
func (c *implicant) explain(f Formula, value bool) {
	if _, ok := c.visited.get(f); ok {
		return
	}
	c.visited.put(f, true)
	switch {
	case f.op == OpTrue || f.op == OpFalse:
	case f.op == OpNot:
		c.explain(f.args[0], !value)
	case len(f.args) == 0:
		c.literals.add(c.literal(f, value))
	case (f.op == OpAnd) == value:
		for _, g := range f.args {
			c.explain(g, value)
		}
	default:
		c.choices = append(c.choices, f)
	}
}

func (c *implicant) literal(atom Formula, value bool) Formula {
	switch {
	case value:
		return atom
	case atom.op != OpEq:
		return Not(atom)
	case c.model.Eval(atom.term).IsNeg():
		return Lt(atom.term, Term{})
	}
	return Gt(atom.term, Term{})
}

func (c *implicant) finish() []Formula {
	for i := 0; i < len(c.choices); i++ {
		f := c.choices[i]
		value := f.op == OpOr
		var best Formula
		for _, g := range f.args {
			if c.model.holds(g, &c.truth) != value {
				continue
			}
			if _, seen := c.visited.get(g); seen || len(g.args) == 0 && c.literals.has(c.literal(g, value)) {
				best = g
				break
			}
			if best == nil || g.size < best.size {
				best = g
			}
		}
		if best != nil {
			c.explain(best, value)
		}
	}
	return c.literals.list
}

// formulaSet lists structurally distinct formulas in the order of their arrival.
type formulaSet struct {
	list   []Formula
	byHash map[uint64]Formula // made once the list is too long to scan
}

func (s *formulaSet) has(f Formula) bool {
	if s.byHash != nil {
		g, ok := s.byHash[f.hash]
		return ok && g.Equal(f)
	}
	for _, g := range s.list {
		if g.hash == f.hash && g.Equal(f) {
			return true
		}
	}
	return false
}

func (s *formulaSet) add(f Formula) {
	const scanned = 48
	if s.has(f) {
		return
	}
	s.list = append(s.list, f)
	if s.byHash != nil {
		s.byHash[f.hash] = f
	} else if len(s.list) > scanned {
		s.byHash = make(map[uint64]Formula, 2*scanned)
		for _, g := range s.list {
			s.byHash[g.hash] = g
		}
	}
}
