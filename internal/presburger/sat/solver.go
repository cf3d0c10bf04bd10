// Package sat searches Boolean circuits by conflict-driven clause learning,
// with a [Theory] that gives some of the variables a meaning.
//
// The search assigns only what it must. It ends as soon as each required
// clause, and each disjunction that is true, has a true literal; the remaining
// variables are left open, and the theory never hears of them.
package sat

import (
	"github.com/antiframe/antiframe/internal/presburger/index"
	"github.com/antiframe/antiframe/internal/presburger/work"
)

// Lit is a variable or its negation.
type Lit int32

// The two constant literals.
const (
	True Lit = iota
	False
)

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is the negation of its variable.
func (l Lit) Negated() bool { return l&1 != 0 }

func (l Lit) variable() int32 { return int32(l >> 1) }

// Theory interprets the literals made by [Solver.NewAtom]. A conflict is a
// non-empty list of true literals that cannot all hold; it need stay valid
// only until the next call.
type Theory interface {
	// Assign announces that l, a literal of the atom, has become true.
	Assign(atom int32, l Lit) (conflict []Lit)
	// Check looks for a conflict among the literals announced. It may miss some.
	Check() (conflict []Lit)
	// Complete follows a Check that found nothing, when the search has no more
	// to assign. It returns a conflict, or an open literal to try next, or True
	// when the theory has a model.
	Complete() (conflict []Lit, next Lit)
	// Holds reports whether the theory's present guess at a model satisfies the atom.
	Holds(atom int32) bool
	// Backtrack forgets the literals announced above a decision level.
	Backtrack(level int32)
}

const noAtom = -1

type variable struct {
	level   int32
	reason  reason
	atom    int32
	inputs  list    // of a gate
	defined [2]bool // which of a gate's two literals have their clauses
	phase   bool    // the last value
	mark    mark
	implied bool // by the theory, which need not be told
}

// list is a run of literals in Solver.lists.
type list struct{ start, end int32 }

// level records where a decision level begins, and how far justification had come.
type level struct {
	trail     int32
	justified cursor
}

// Solver holds clauses and searches for an assignment. Clauses and gates may
// be added only at level 0: before Solve, or after Rewind.
type Solver struct {
	theory Theory
	meter  *work.Meter

	vars     []variable
	values   []int8    // by literal: 1 true, -1 false, 0 open
	watches  [][]watch // by literal: the clauses to visit when it becomes false
	clauses  []Lit     // see reason
	lists    []Lit
	required []list
	refuted  bool

	trail      []Lit
	levels     []level
	propagated int
	justified  cursor

	order    activityOrder
	analysis analysis
	schedule schedule
	scratch  []Lit
	failed   []Lit
}

// Init prepares an empty solver.
func (s *Solver) Init(theory Theory, meter *work.Meter) {
	s.theory, s.meter = theory, meter
	s.Reset()
}

// Reset removes all variables and clauses, and keeps their memory.
func (s *Solver) Reset() {
	s.vars, s.values, s.watches = s.vars[:0], s.values[:0], s.watches[:0]
	s.clauses = append(s.clauses[:0], 0) // so that no clause is at 0
	s.lists, s.required = s.lists[:0], s.required[:0]
	s.trail, s.levels = s.trail[:0], s.levels[:0]
	s.refuted, s.propagated, s.justified = false, 0, cursor{}
	s.order.reset()
	s.schedule = schedule{}
	s.assign(s.NewVar(), decided)
}

// NewVar returns a fresh proposition.
func (s *Solver) NewVar() Lit { return s.NewAtom(noAtom) }

// NewAtom returns a fresh variable that the theory knows by the given number.
// It may be called during the search.
func (s *Solver) NewAtom(atom int32) Lit {
	l := Lit(len(s.values))
	s.vars = append(s.vars, variable{atom: atom})
	s.values = append(s.values, 0, 0)
	for range 2 {
		w := index.Extend(&s.watches)
		*w = (*w)[:0]
	}
	return l
}

// Size returns the number of variables.
func (s *Solver) Size() int { return len(s.vars) }

// Level returns the number of decisions in force.
func (s *Solver) Level() int32 { return int32(len(s.levels)) }

// IsTrue reports whether l is assigned, and true.
func (s *Solver) IsTrue(l Lit) bool { return s.values[l] > 0 }

// Refuted reports whether the clauses are already known to have no model.
func (s *Solver) Refuted() bool { return s.refuted }

// Imply lets the theory assign l, if it is open, as a consequence of a true
// literal. It is not announced back to the theory.
func (s *Solver) Imply(l, because Lit) {
	if s.values[l] == 0 {
		s.assign(l, binaryReason(because.Not()))
		s.vars[l.variable()].implied = true
	}
}

// Rewind takes back all decisions.
func (s *Solver) Rewind() { s.backtrack(0) }

func (s *Solver) assign(l Lit, why reason) {
	s.values[l], s.values[l.Not()] = 1, -1
	v := &s.vars[l.variable()]
	v.level, v.reason, v.phase, v.implied = s.Level(), why, !l.Negated(), false
	s.trail = append(s.trail, l)
}

func (s *Solver) openLevel() {
	s.levels = append(s.levels, level{int32(len(s.trail)), s.justified})
}

func (s *Solver) backtrack(to int32) {
	if s.Level() <= to {
		return
	}
	first := s.levels[to]
	for _, l := range s.trail[first.trail:] {
		s.values[l], s.values[l.Not()] = 0, 0
		s.order.restore(l.variable())
	}
	s.trail, s.levels = s.trail[:first.trail], s.levels[:to]
	s.propagated, s.justified = len(s.trail), first.justified
	s.theory.Backtrack(to)
}
