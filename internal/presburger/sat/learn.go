package sat

// Learning resolves a false clause back to its first unique implication point,
// and then drops the literals that the others imply, as MiniSat does.

// mark is a variable's part in the operation at hand. It is unmarked in between.
type mark uint8

const (
	unmarked mark = iota
	positive      // in the clause being simplified
	negative
	implied   // in the learnt clause, or implied by it
	essential // not implied by the learnt clause
)

// analysis is scratch space for learning.
type analysis struct {
	learnt []Lit
	marked []int32
	levels []bool
}

func (s *Solver) setMark(v int32, m mark) {
	s.vars[v].mark = m
	s.analysis.marked = append(s.analysis.marked, v)
}

func (s *Solver) clearMarks() {
	for _, v := range s.analysis.marked {
		s.vars[v].mark = unmarked
	}
	s.analysis.marked = s.analysis.marked[:0]
}

// antecedents returns the false literals that forced an assignment.
func (s *Solver) antecedents(why reason, buffer *[1]Lit) []Lit {
	if why < 0 {
		buffer[0] = Lit(^why)
		return buffer[:]
	}
	return s.clause(why)[1:]
}

func (s *Solver) levelOf(l Lit) int32 { return s.vars[l.variable()].level }

// learn derives a clause from a false one, and jumps back to where it forces a literal.
func (s *Solver) learn(conflict []Lit) {
	var top int32
	for _, l := range conflict {
		top = max(top, s.levelOf(l))
	}
	if top == 0 {
		s.refuted = true
		return
	}
	s.backtrack(top) // a theory may notice a conflict late
	learnt := s.minimize(s.resolve(conflict))
	s.clearMarks()
	s.order.decay()
	glue := s.glue(learnt)
	s.schedule.recordConflict(glue)
	if len(learnt) == 1 {
		s.backtrack(0)
		s.assign(learnt[0], decided)
		return
	}
	for i := 2; i < len(learnt); i++ {
		if s.levelOf(learnt[i]) > s.levelOf(learnt[1]) {
			learnt[1], learnt[i] = learnt[i], learnt[1]
		}
	}
	s.backtrack(s.levelOf(learnt[1]))
	s.assign(learnt[0], s.attach(learnt, glue))
}

// resolve returns a false clause in which only the first literal is of the current level.
func (s *Solver) resolve(lits []Lit) []Lit {
	learnt := append(s.analysis.learnt[:0], False)
	var buffer [1]Lit
	for pending, i := 0, len(s.trail)-1; ; i-- {
		s.meter.Spend(2 * len(lits))
		for _, l := range lits {
			if v := &s.vars[l.variable()]; v.mark == unmarked && v.level > 0 {
				s.setMark(l.variable(), implied)
				s.order.bump(l.variable())
				if v.level == s.Level() {
					pending++
				} else {
					learnt = append(learnt, l)
				}
			}
		}
		for s.vars[s.trail[i].variable()].mark == unmarked {
			i--
		}
		if pending--; pending == 0 {
			learnt[0] = s.trail[i].Not()
			s.analysis.learnt = learnt
			return learnt
		}
		lits = s.antecedents(s.vars[s.trail[i].variable()].reason, &buffer)
	}
}

func (s *Solver) minimize(learnt []Lit) []Lit {
	const depth = 32
	kept := learnt[:1]
	for _, l := range learnt[1:] {
		if !s.follows(l, depth) {
			kept = append(kept, l)
		}
	}
	return kept
}

// follows reports whether the learnt clause's other literals force l to be false.
func (s *Solver) follows(l Lit, depth int) bool {
	why := s.vars[l.variable()].reason
	if why == decided || depth == 0 {
		return false
	}
	s.meter.Spend(1)
	var buffer [1]Lit
	for _, a := range s.antecedents(why, &buffer) {
		switch v := &s.vars[a.variable()]; {
		case v.level == 0 || v.mark == implied:
		case v.mark == essential:
			return false
		case s.follows(a, depth-1):
			s.setMark(a.variable(), implied)
		default:
			s.setMark(a.variable(), essential)
			return false
		}
	}
	return true
}

// glue counts the levels in a clause. Audemard and Simon found that the fewer
// they are, the more useful the clause.
func (s *Solver) glue(lits []Lit) (count int) {
	for len(s.analysis.levels) <= len(s.levels) {
		s.analysis.levels = append(s.analysis.levels, false)
	}
	seen := s.analysis.levels
	for _, l := range lits {
		if !seen[s.levelOf(l)] {
			seen[s.levelOf(l)] = true
			count++
		}
	}
	for _, l := range lits {
		seen[s.levelOf(l)] = false
	}
	return count
}

// blame lists an assumption that is false, and those that made it so.
func (s *Solver) blame(assumption Lit) {
	s.failed = append(s.failed, assumption)
	s.setMark(assumption.variable(), implied)
	var buffer [1]Lit
	for i := len(s.trail) - 1; s.levelOf(s.trail[i]) > 0; i-- {
		switch v := &s.vars[s.trail[i].variable()]; {
		case v.mark == unmarked:
		case v.reason == decided:
			s.failed = append(s.failed, s.trail[i])
		default:
			for _, l := range s.antecedents(v.reason, &buffer) {
				s.setMark(l.variable(), implied)
			}
		}
	}
	s.clearMarks()
}
