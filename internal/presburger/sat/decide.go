package sat

// Decisions justify: they pick a literal of a disjunction that must be true
// and is not yet, preferring one that the theory's present values satisfy. An
// easy problem is then solved in one pass that hardly moves those values. When
// conflicts pile up, the variables most active in them go first instead.

// easyConflicts is how many conflicts a search meets before activity takes over.
const easyConflicts = 100

// cursor marks the trail's literals and the required clauses that are justified.
type cursor struct{ trail, required int32 }

// pick returns an open literal to decide, or True if none is needed.
func (s *Solver) pick() Lit {
	if s.schedule.conflicts-s.schedule.conflictsBefore > easyConflicts {
		if l := s.mostActive(); l != True {
			return l
		}
	}
	for at := &s.justified.trail; int(*at) < len(s.trail); *at++ {
		l := s.trail[*at]
		if v := &s.vars[l.variable()]; l.Negated() && v.defined[1] {
			if choice := s.choose(s.members(v.inputs), 1); choice != True {
				return choice
			}
		}
	}
	for at := &s.justified.required; int(*at) < len(s.required); *at++ {
		if choice := s.choose(s.members(s.required[*at]), 0); choice != True {
			return choice
		}
	}
	return True
}

func (s *Solver) mostActive() Lit {
	for {
		v, ok := s.order.pop()
		if !ok {
			return True
		}
		s.meter.Spend(2)
		if l := Lit(2 * v); s.values[l] == 0 {
			if s.favoured(l) {
				return l
			}
			return l.Not()
		}
	}
}

// favoured reports whether l agrees with the theory's values, or else with its own last value.
func (s *Solver) favoured(l Lit) bool {
	v := &s.vars[l.variable()]
	if v.atom != noAtom {
		return s.theory.Holds(v.atom) != l.Negated()
	}
	return v.phase != l.Negated()
}

// choose returns the best open literal of a disjunction, or True if one is true
// already. The disjuncts are lits, negated if flip is 1.
func (s *Solver) choose(lits []Lit, flip Lit) Lit {
	s.meter.Spend(1 + len(lits)/4)
	for _, l := range lits {
		if s.IsTrue(l ^ flip) {
			return True
		}
	}
	best, least := True, impossible+1
	for _, l := range lits {
		if l ^= flip; s.values[l] == 0 {
			fuel := 24
			if d := s.distance(l, &fuel); d < least {
				best, least = l, d
			}
			if least == 0 {
				break
			}
		}
	}
	return best
}

// impossible is the distance of a false literal.
const impossible = 1 << 20

// distance estimates how many values must change for l to hold. It looks at no
// more open literals than it has fuel for.
func (s *Solver) distance(l Lit, fuel *int) int {
	switch {
	case s.values[l] > 0:
		return 0
	case s.values[l] < 0:
		return impossible
	case *fuel == 0:
		return 1
	}
	*fuel--
	s.meter.Spend(1)
	inputs := s.members(s.vars[l.variable()].inputs)
	switch {
	case len(inputs) == 0 && s.favoured(l):
		return 0
	case len(inputs) == 0:
		return 1
	case l.Negated():
		least := impossible
		for i := 0; i < len(inputs) && least > 0; i++ {
			least = min(least, s.distance(inputs[i].Not(), fuel))
		}
		return least
	}
	sum := 0
	for _, input := range inputs {
		sum = min(sum+s.distance(input, fuel), impossible)
	}
	return sum
}
