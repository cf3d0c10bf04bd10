package sat

import "slices"

// schedule times restarts and the removal of learnt clauses. As in Glucose, a
// restart is due when recent clauses have more glue than usual.
type schedule struct {
	conflicts       int64
	conflictsBefore int64 // those of earlier searches
	lastRestart     int64
	lastReduction   int64
	reductions      int64
	recentGlue      int64 // moving averages, in units of 2^-16
	usualGlue       int64
}

func (c *schedule) recordConflict(glue int) {
	c.conflicts++
	c.recentGlue += (int64(glue)<<16 - c.recentGlue) / min(c.conflicts, 32)
	c.usualGlue += (int64(glue)<<16 - c.usualGlue) / min(c.conflicts, 4096)
}

func (c *schedule) restartDue() bool {
	const gap = 32
	if c.conflicts-c.lastRestart < gap || 10*c.recentGlue < 11*c.usualGlue {
		return false
	}
	c.lastRestart = c.conflicts
	return true
}

func (c *schedule) reductionDue() bool {
	if c.conflicts-c.lastReduction < 2000+300*c.reductions {
		return false
	}
	c.lastReduction = c.conflicts
	c.reductions++
	return true
}

// reduce restarts, and forgets the half of the learnt clauses with most glue.
func (s *Solver) reduce() {
	s.backtrack(0)
	s.meter.Spend(len(s.clauses) / 2)
	for l, watches := range s.watches {
		s.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return w.clause > 0 })
	}
	limit, surplus := s.glueLimit()
	old := s.clauses[1:]
	s.clauses = s.clauses[:1] // kept clauses move down, never past their own place
	for len(old) > 0 {
		glue, lits := int(old[1]), old[header:header+old[0]]
		old = old[header+len(lits):]
		if glue == limit && surplus > 0 {
			surplus--
		} else if glue <= limit {
			if open, satisfied := s.simplify(lits); !satisfied {
				s.attach(open, glue)
			}
		}
	}
}

// glueLimit returns the most glue that a kept clause has, and how many of the
// oldest clauses with just that much must go too.
func (s *Solver) glueLimit() (limit, surplus int) {
	const precious = 2
	var glues []int
	for rest := s.clauses[1:]; len(rest) > 0; rest = rest[header+rest[0]:] {
		if rest[1] > precious {
			glues = append(glues, int(rest[1]))
		}
	}
	if len(glues) == 0 {
		return precious, 0
	}
	slices.Sort(glues)
	half := len(glues) / 2
	end, _ := slices.BinarySearch(glues, glues[half]+1)
	return glues[half], end - half
}
