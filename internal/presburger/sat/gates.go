package sat

// Gates become clauses as in Plaisted and Greenbaum's translation: a gate's
// literal implies its meaning, and gets the clauses that say so only when
// something needs it to be true. Defining both literals of every gate would
// force values on atoms that nothing depends on.

// And returns a literal for the conjunction of inputs, which it may overwrite.
func (s *Solver) And(inputs []Lit) Lit {
	open := inputs[:0]
	for _, l := range inputs {
		switch s.values[l] {
		case -1:
			return False
		case 0:
			open = append(open, l)
		}
	}
	switch len(open) {
	case 0:
		return True
	case 1:
		return open[0]
	}
	gate := s.NewVar()
	s.vars[gate.variable()].inputs = s.store(open)
	return gate
}

// Require adds the clause that one of lits is true. It may overwrite them.
func (s *Solver) Require(lits ...Lit) {
	open, satisfied := s.simplify(lits)
	if satisfied {
		return
	}
	if len(open) > 1 {
		s.required = append(s.required, s.store(open))
	}
	for _, l := range open {
		s.define(l)
	}
	s.addClause(open)
}

func (s *Solver) addImplication(premise, conclusion Lit) {
	if s.values[premise]|s.values[conclusion] == 0 && premise.variable() != conclusion.variable() {
		s.meter.Spend(2)
		s.attach([]Lit{premise.Not(), conclusion}, permanent)
		return
	}
	s.addClause([]Lit{premise.Not(), conclusion})
}

func (s *Solver) store(lits []Lit) list {
	start := len(s.lists)
	s.lists = append(s.lists, lits...)
	return list{int32(start), int32(len(s.lists))}
}

func (s *Solver) members(l list) []Lit { return s.lists[l.start:l.end] }

// define adds the clauses by which l, if it is a gate's, implies its meaning.
func (s *Solver) define(l Lit) {
	v := &s.vars[l.variable()]
	if v.inputs.end == 0 || v.defined[l&1] {
		return
	}
	v.defined[l&1] = true
	if s.IsTrue(l) {
		s.justified.trail = 0
	}
	inputs := s.members(v.inputs)
	for _, input := range inputs {
		s.define(input ^ l&1)
	}
	if !l.Negated() {
		for _, input := range inputs {
			s.addImplication(l, input)
		}
		return
	}
	s.scratch = append(s.scratch[:0], l.Not())
	for _, input := range inputs {
		s.scratch = append(s.scratch, input.Not())
	}
	s.addClause(s.scratch)
}

// simplify drops false and repeated literals in place, and reports whether the
// clause is true already.
func (s *Solver) simplify(lits []Lit) (open []Lit, satisfied bool) {
	open = lits[:0]
	for _, l := range lits {
		v := &s.vars[l.variable()]
		sign := positive + mark(l&1)
		switch {
		case s.values[l] < 0 || v.mark == sign:
		case s.values[l] > 0 || v.mark != unmarked:
			satisfied = true
		default:
			v.mark = sign
			open = append(open, l)
		}
	}
	for _, l := range open {
		s.vars[l.variable()].mark = unmarked
	}
	return open, satisfied
}

// addClause adds a clause at level 0. It may overwrite lits.
func (s *Solver) addClause(lits []Lit) {
	s.meter.Spend(len(lits))
	switch open, satisfied := s.simplify(lits); {
	case satisfied:
	case len(open) == 0:
		s.refuted = true
	case len(open) == 1:
		s.assign(open[0], decided)
	default:
		s.attach(open, permanent)
	}
}
