package presburger

import (
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/arith"
	"github.com/antiframe/antiframe/internal/presburger/index"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/sat"
	"github.com/antiframe/antiframe/internal/presburger/work"
)

// translator turns formulas into gates over the atoms of the theory.
type translator struct {
	search  sat.Solver
	theory  arith.Theory
	meter   *work.Meter
	symbols symbols

	parts  []part
	byHash index.Table

	divisions  []division
	byDivision index.Table

	// Scratch space.
	stack                 []sat.Lit
	inequalities, clauses []signed
	nonzero               []Monomial // variables with their values
}

// part is what is known about a formula that has been met before.
type part struct {
	formula  Formula
	lit      sat.Lit // or untranslated
	asserted [2]bool // for good: itself, and its negation
}

type division struct {
	dividend  Term
	modulus   Int
	remainder Term
}

const untranslated sat.Lit = -1

// signed is a formula, or its negation if flip is 1.
type signed struct {
	formula Formula
	flip    sat.Lit
}

// strip moves a leading negation into the sign.
func strip(f Formula, flip sat.Lit) signed {
	if f.op == OpNot {
		return signed{f.args[0], flip ^ 1}
	}
	return signed{f, flip}
}

func (s signed) isConjunction() bool {
	return s.formula.op == OpAnd && s.flip == 0 || s.formula.op == OpOr && s.flip == 1
}

func (s signed) negated() signed { return signed{s.formula, s.flip ^ 1} }

// isBound reports whether s is an inequality or an equation.
func (s signed) isBound() bool { return s.formula.op == OpGe || s.formula.op == OpEq && s.flip == 0 }

func (t *translator) init(meter *work.Meter) {
	t.meter, t.symbols.theory = meter, &t.theory
	t.search.Init(&t.theory, meter)
	t.theory.Init(&t.search, meter)
}

func (t *translator) reset() {
	t.search.Reset()
	t.theory.Reset()
	t.symbols.reset()
	t.parts, t.divisions = t.parts[:0], t.divisions[:0]
	t.byDivision.Clear()
	t.byHash.Clear()
}

func (t *translator) size() int { return t.search.Size() + t.theory.Size() + len(t.parts) }

// part returns the place of f's record, and makes one if need be.
func (t *translator) part(f Formula) int32 {
	t.meter.Spend(2)
	at, ok := t.byHash.Find(f.hash, func(at int32) bool { return t.parts[at].formula.Equal(f) })
	if !ok {
		at = int32(len(t.parts))
		t.parts = append(t.parts, part{formula: f, lit: untranslated})
		t.byHash.Add(f.hash, at)
	}
	return at
}

// assert makes guard imply each of fs.
//
// What holds for good is taken in the order that leaves least to search.
// Equations remove variables. Bounds on single variables then decide many
// other atoms as they are made, and so do the inequalities after them.
func (t *translator) assert(fs []Formula, guard sat.Lit) {
	if guard != sat.True {
		for _, f := range fs {
			l := t.literal(f)
			t.search.Require(guard.Not(), l)
		}
		return
	}
	t.inequalities, t.clauses = t.inequalities[:0], t.clauses[:0]
	for _, f := range fs {
		t.split(strip(f, 0))
	}
	sums := t.inequalities[:0]
	for _, s := range t.inequalities {
		if len(s.formula.term.Monomials()) == 1 {
			t.requireAtom(s)
		} else {
			sums = append(sums, s)
		}
	}
	for _, s := range sums {
		t.requireAtom(s)
	}
	for _, s := range t.clauses {
		t.require(s)
	}
}

// split sorts the conjuncts of s by kind, and solves the equations among them.
func (t *translator) split(s signed) {
	switch f := s.formula; {
	case t.meter.Interrupted():
	case s.isConjunction():
		if t.repeats(s) {
			return
		}
		for _, g := range f.args {
			t.split(strip(g, s.flip))
		}
	case f.op == OpEq && s.flip == 0 && t.symbols.solve(f.term):
		t.meter.Spend(4)
	case s.isBound():
		t.inequalities = append(t.inequalities, s)
	case f.op == OpBool:
		t.search.Require(t.literal(f) ^ s.flip)
	default:
		t.clauses = append(t.clauses, s)
	}
}

func (t *translator) requireAtom(s signed) {
	if t.meter.Interrupted() {
		return
	}
	f := s.formula
	if s.flip == 1 {
		f = Not(f)
	}
	sum, constant := t.symbols.columns(f.term)
	t.theory.Require(sum, constant, f.op == OpEq)
}

// repeats reports whether a large formula was asserted before, and notes that it is now.
func (t *translator) repeats(s signed) bool {
	if s.formula.size <= smallFormula {
		return false
	}
	at := t.part(s.formula)
	before := t.parts[at].asserted[s.flip]
	t.parts[at].asserted[s.flip] = true
	return before
}

// require asserts s for good, with as few gates and atoms as what is known allows.
func (t *translator) require(s signed) {
	t.search.Propagate()
	switch f := s.formula; {
	case t.search.Refuted() || t.meter.Interrupted():
	case s.isBound():
		t.requireAtom(s)
	case t.repeats(s):
	case s.isConjunction():
		for _, g := range f.args {
			t.require(strip(g, s.flip))
		}
	default:
		t.requireClause(s)
	}
}

// requireClause asserts a disjunction or a literal. The stack holds the negated disjuncts.
func (t *translator) requireClause(s signed) {
	t.stack = t.stack[:0]
	last := s
	if args := s.formula.args; len(args) > 0 {
		for _, g := range args[:len(args)-1] {
			if t.pushOperand(strip(g, s.flip^1)); t.topIsFalse() {
				return
			}
		}
		last = strip(args[len(args)-1], s.flip)
		if !slices.ContainsFunc(t.stack, func(l sat.Lit) bool { return !t.search.IsTrue(l) }) {
			t.require(last)
			return
		}
	}
	t.pushOperand(last.negated())
	for i, l := range t.stack {
		t.stack[i] = l.Not()
	}
	t.search.Require(t.stack...)
}

func (t *translator) topIsFalse() bool { return t.search.IsTrue(t.stack[len(t.stack)-1].Not()) }

// pushConjuncts stacks literals whose conjunction is s. It stops at one that is false.
func (t *translator) pushConjuncts(s signed) {
	if !s.isConjunction() {
		t.pushOperand(s)
		return
	}
	for _, g := range s.formula.args {
		if t.pushOperand(strip(g, s.flip)); t.topIsFalse() {
			return
		}
	}
}

// pushOperand stacks the literal of s, or for an equation its two halves.
func (t *translator) pushOperand(s signed) {
	if s.formula.op == OpEq && s.flip == 0 {
		atLeast, atMost := t.theory.Zero(t.symbols.columns(s.formula.term))
		t.stack = append(t.stack, atLeast, atMost)
		return
	}
	l := t.literal(s.formula) ^ s.flip
	t.stack = append(t.stack, l)
}

// literal returns a literal that means f.
func (t *translator) literal(f Formula) sat.Lit {
	if t.meter.Interrupted() {
		return sat.False
	}
	switch f.op {
	case OpTrue:
		return sat.True
	case OpFalse:
		return sat.False
	case OpNot:
		return t.literal(f.args[0]).Not()
	case OpGe:
		return t.theory.NonNegative(t.symbols.columns(f.term))
	case OpBool:
		s := t.symbols.lookup(f.Var())
		if s.kind != proposition {
			s.kind, s.lit = proposition, t.search.NewVar()
		}
		return s.lit
	}
	at := t.part(f)
	if t.parts[at].lit == untranslated {
		l := t.gate(f)
		t.parts[at].lit = l
	}
	return t.parts[at].lit
}

func (t *translator) gate(f Formula) sat.Lit {
	if f.op == OpDivides {
		return t.divisibility(f)
	}
	s, base := signed{formula: f}, len(t.stack)
	if f.op == OpOr {
		s.flip = 1
	}
	t.pushConjuncts(s)
	l := t.search.And(t.stack[base:]) ^ s.flip
	t.stack = t.stack[:base]
	return l
}

// divisibility says which remainder the variables of f's term must leave.
func (t *translator) divisibility(f Formula) sat.Lit {
	term := f.term
	if term.Monomials()[0].Coef.IsNeg() {
		term = term.Neg()
	}
	r := t.remainder(term.WithConstant(Int{}), *f.modulus)
	wanted := term.Constant().Neg().Mod(*f.modulus)
	atLeast, atMost := t.theory.Zero(slices.Clone(r.Monomials()), r.Constant().Sub(wanted))
	return t.search.And([]sat.Lit{atLeast, atMost})
}

// remainder returns dividend modulo a number, as a term over the theory's variables.
// All divisibilities that differ only in their constants share one, and so
// exclude each other without any arithmetic.
func (t *translator) remainder(dividend Term, modulus Int) Term {
	hash := linear.Mix(dividend.Hash(), modulus.Hash())
	if at, ok := t.byDivision.Find(hash, func(at int32) bool {
		return t.divisions[at].modulus.Equal(modulus) && t.divisions[at].dividend.Equal(dividend)
	}); ok {
		return t.divisions[at].remainder
	}
	sum, constant := t.symbols.columns(dividend)
	r := linear.Sum(sum, constant).AddScaled(modulus.Neg(), Variable(t.theory.NewVariable()))
	t.theory.Require(slices.Clone(r.Monomials()), constant, false)
	t.theory.Require(r.Neg().Monomials(), modulus.Sub(N(1)).Sub(constant), false)
	t.byDivision.Add(hash, int32(len(t.divisions)))
	t.divisions = append(t.divisions, division{dividend, modulus, r})
	return r
}

// model reads the search's assignment back in the caller's variables.
func (t *translator) model() Model {
	value := t.theory.Model()
	t.nonzero = t.nonzero[:0]
	for i := range t.symbols.list {
		var n Int
		switch s := &t.symbols.list[i]; {
		case s.kind == column:
			n = value(s.column)
		case s.kind == proposition && t.search.IsTrue(s.lit):
			n = N(1)
		}
		if !n.IsZero() {
			t.nonzero = append(t.nonzero, Monomial{Var: t.symbols.list[i].name, Coef: n})
		}
	}
	m := newModelFor(len(t.nonzero) + len(t.symbols.solved))
	for _, b := range t.nonzero {
		m.Set(b.Var, b.Coef)
	}
	t.symbols.complete(m)
	return m
}
