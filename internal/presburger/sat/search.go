package sat

// Solve reports whether the clauses and the assumptions have a model in the
// theory. The answer means nothing if the meter has stopped. A model stays
// assigned until Rewind.
func (s *Solver) Solve(assumptions []Lit) bool {
	s.failed = s.failed[:0]
	s.schedule.conflictsBefore = s.schedule.conflicts
	for _, l := range assumptions {
		s.define(l)
	}
	for !s.refuted {
		conflict := s.propagate()
		assuming := len(s.levels) < len(assumptions)
		if conflict == nil && (!assuming || len(s.levels) == 0) {
			conflict = s.negate(s.theory.Check())
		}
		switch {
		case conflict != nil:
			s.learn(conflict)
		case s.meter.Stopped():
			return false
		case assuming:
			if !s.assume(assumptions[len(s.levels)]) {
				return false
			}
		case s.schedule.reductionDue():
			s.reduce()
		case s.schedule.restartDue():
			s.backtrack(int32(len(assumptions)))
		case s.extend():
			return true
		}
	}
	return false
}

// Failed returns, after Solve found no model, assumptions that suffice for that.
func (s *Solver) Failed() []Lit { return s.failed }

// assume gives an assumption its own level, and reports whether it can hold.
func (s *Solver) assume(l Lit) bool {
	if s.IsTrue(l.Not()) {
		s.blame(l)
		return false
	}
	s.openLevel()
	if !s.IsTrue(l) {
		s.assign(l, decided)
	}
	return true
}

// extend makes one decision, or reports that the assignment is a model already.
func (s *Solver) extend() (done bool) {
	next := s.pick()
	if next == True {
		var conflict []Lit
		if conflict, next = s.theory.Complete(); conflict != nil {
			s.learn(s.negate(conflict))
			return false
		}
	}
	if next == True {
		return true
	}
	s.openLevel()
	s.assign(next, decided)
	return false
}
