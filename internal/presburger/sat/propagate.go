package sat

// A reason says why a literal is true: decided, or the position in
// Solver.clauses of a clause that starts with it, or the complemented other
// literal of a binary clause. A stored clause is its length, its glue, and its
// literals, of which the first two are watched. Binary clauses live only in
// the watch lists.
type reason int32

const (
	decided reason = 0

	header    = 2 // the words before a clause's literals
	permanent = 0 // the glue of a clause that was not learnt
)

func binaryReason(other Lit) reason { return ^reason(other) }

type watch struct {
	blocker Lit    // another literal of the clause; when true, it saves the visit
	clause  reason // negative for a binary clause
}

func (s *Solver) clause(at reason) []Lit {
	return s.clauses[at+header : at+header+reason(s.clauses[at])]
}

// attach stores and watches a clause, and returns it as a reason for lits[0].
func (s *Solver) attach(lits []Lit, glue int) reason {
	first, second := lits[0], lits[1] // storing a clause that is being moved overwrites lits
	at := binaryReason(second)
	if len(lits) > 2 {
		at = reason(len(s.clauses))
		s.clauses = append(append(s.clauses, Lit(len(lits)), Lit(glue)), lits...)
	}
	s.watch(first, watch{second, at})
	s.watch(second, watch{first, at})
	return at
}

func (s *Solver) watch(l Lit, w watch) { s.watches[l] = append(s.watches[l], w) }

// Propagate draws the cheap consequences of what was required, at level 0.
func (s *Solver) Propagate() {
	s.refuted = s.refuted || s.propagate() != nil
}

// propagate assigns what the clauses force and tells the theory. It returns a
// clause that has become false, or nil.
func (s *Solver) propagate() []Lit {
	for s.propagated < len(s.trail) {
		s.meter.Spend(1)
		l := s.trail[s.propagated]
		s.propagated++
		if len(s.watches[l.Not()]) > 0 {
			if conflict := s.visit(l.Not()); conflict != nil {
				return conflict
			}
		}
		if v := &s.vars[l.variable()]; v.atom != noAtom && !v.implied {
			if conflict := s.theory.Assign(v.atom, l); conflict != nil {
				return s.negate(conflict)
			}
		}
	}
	return nil
}

// negate turns a theory's conflict into a false clause.
func (s *Solver) negate(conflict []Lit) []Lit {
	if conflict == nil {
		return nil
	}
	s.scratch = s.scratch[:0]
	for _, l := range conflict {
		s.scratch = append(s.scratch, l.Not())
	}
	return s.scratch
}

// visit mends the clauses that watch a literal that has become false.
func (s *Solver) visit(falsified Lit) (conflict []Lit) {
	watches, values := s.watches[falsified], s.values
	s.meter.Spend(len(watches) / 2)
	kept := 0
next:
	for _, w := range watches {
		watches[kept] = w
		kept++
		if values[w.blocker] > 0 || conflict != nil {
			continue
		}
		if w.clause < 0 {
			if values[w.blocker] == 0 {
				s.assign(w.blocker, binaryReason(falsified))
			} else {
				s.scratch = append(s.scratch[:0], falsified, w.blocker)
				conflict = s.scratch
			}
			continue
		}
		lits := s.clause(w.clause)
		first := lits[0] ^ lits[1] ^ falsified
		watches[kept-1].blocker = first
		if values[first] > 0 {
			continue
		}
		lits[0], lits[1] = first, falsified
		for i := 2; i < len(lits); i++ {
			if l := lits[i]; values[l] >= 0 {
				lits[1], lits[i] = l, falsified
				s.watch(l, watch{first, w.clause})
				kept--
				continue next
			}
		}
		if values[first] == 0 {
			s.assign(first, w.clause)
		} else {
			conflict = lits
		}
	}
	s.watches[falsified] = watches[:kept]
	return conflict
}
