package report

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/cover"
	"github.com/antiframe/antiframe/internal/presburger"
)

// A contract's ranges have conditions, and may be empty or overlap. The arrays
// of a symbolic heap may not. So a precondition is split into cases: take a
// model that no case admits yet, merge the ranges as they lie in it, note the
// comparisons that decided this, and drop those that the arrays do not need.

const mostCases = 64

var (
	errNotLinear = errors.New("the contract has a product of variables, which is outside the logic")
	errNoInput   = errors.New("no non-negative arguments meet the contract")
	errTooMany   = fmt.Errorf("the contract has more than %d cases, or is too large to split", mostCases)
)

// A heapCase is a conjunction of literals, and the arrays that are needed
// whenever it holds and they are apart. It has no min and no max.
type heapCase struct {
	pure      []presburger.Formula
	arrays    []contract.Range
	quotients map[presburger.Var]quotient
}

type quotient struct {
	dividend presburger.Term
	sign     presburger.Int // 1, or -1 if it is negative
}

type splitter struct {
	contract.Declared
	prover   *prover
	ranges   []contract.Range
	notNull  presburger.Formula // what the ranges say of their bases
	requires presburger.Formula
	cases    []*heapCase

	model   presburger.Model
	decided []presburger.Formula // literals that hold in the model
}

func newSplitter(p *prover, d contract.Declared) *splitter {
	s := &splitter{Declared: d, prover: p}
	s.ranges = slices.DeleteFunc(slices.Clone(d.Contract.Ranges), func(r contract.Range) bool { return r.Access == contract.Free })
	p.start(d)
	s.notNull = p.notNull(s.ranges)
	requires := append(slices.Clone(d.Contract.Requires), s.notNull)
	for _, pair := range d.Contract.Separate {
		if a, b := pair[0], pair[1]; a.Base == b.Base {
			requires = append(requires, presburger.Not(cover.Overlap(segment(a), segment(b))))
		}
	}
	s.requires = presburger.And(requires...)
	return s
}

func (s *splitter) split() ([]*heapCase, error) {
	if !s.isLinear() {
		return nil, errNotLinear
	}
	for i, v := range s.Contract.Vars {
		if v.Kind == contract.Param || v.Kind == contract.Cell {
			s.prover.Assert(presburger.Ge(presburger.Variable(presburger.Var(i)), presburger.Term{}))
		}
	}
	for {
		answer := s.prover.Check(context.Background(), s.requires, presburger.Not(admitted(s.cases)))
		if answer == presburger.Unsat {
			break
		} else if answer == presburger.Unknown || len(s.cases) == mostCases {
			return nil, errTooMany
		}
		s.model, s.decided = s.prover.Model(), nil
		s.cases = append(s.cases, s.caseOfModel())
	}
	// The first models tend to be the special ones, which later cases take in.
	for i := 0; i < len(s.cases); i++ {
		if others := slices.Delete(slices.Clone(s.cases), i, i+1); s.prover.proves(admitted(s.cases[i:i+1]), admitted(others)) {
			s.cases, i = others, i-1
		}
	}
	if len(s.cases) == 0 {
		return nil, errNoInput
	}
	for i, c := range s.cases {
		s.tighten(c, admitted(slices.Delete(slices.Clone(s.cases), i, i+1)))
	}
	return s.cases, nil
}

// tighten turns a case's inequalities into equations where the other cases
// admit the rest, and puts the constants that they give into its arrays.
func (s *splitter) tighten(c *heapCase, others presburger.Formula) {
	var zero presburger.Term
	for i, literal := range c.pure {
		if literal.Op() == presburger.OpGe && s.prover.proves(presburger.And(admitted([]*heapCase{c}), presburger.Gt(literal.Term(), zero)), others) {
			c.pure[i] = presburger.Eq(literal.Term(), zero)
		}
	}
	c.pure = s.prover.simplifyAll(c.pure)
	for _, literal := range c.pure {
		if t := literal.Term(); literal.Op() == presburger.OpEq && len(t.Monomials()) == 1 {
			v, value := t.Monomials()[0].Var, presburger.Const(t.Constant().Neg())
			for i, r := range c.arrays {
				c.arrays[i].From, c.arrays[i].To = r.From.Substitute(v, value), r.To.Substitute(v, value)
			}
		}
	}
}

func (s *splitter) isLinear() bool {
	used := []presburger.Formula{s.requires}
	for _, r := range s.ranges {
		used = append(used, r.When, presburger.Ge(r.From, presburger.Term{}), presburger.Ge(r.To, presburger.Term{}))
	}
	for _, f := range used {
		if s.Contract.Mentions(f, func(v contract.Var) bool {
			return v.Kind == contract.Product || v.Kind == contract.Quotient && !v.IsDivisionByConstant()
		}) {
			return false
		}
	}
	return true
}

// admitted returns the inputs for which one of the cases holds.
func admitted(cases []*heapCase) presburger.Formula {
	var each []presburger.Formula
	for _, c := range cases {
		each = append(each, presburger.And(presburger.And(c.pure...), c.separation()))
	}
	return presburger.Or(each...)
}

// separation is what the separating conjunction says of a case's arrays.
func (c *heapCase) separation() presburger.Formula {
	var facts []presburger.Formula
	for i, a := range c.arrays {
		for _, b := range c.arrays[:i] {
			if a.Base == b.Base {
				facts = append(facts, cover.Apart(segment(a), segment(b)))
			}
		}
	}
	return presburger.And(facts...)
}

// holds reports whether f is true in the model, and notes why or why not.
func (s *splitter) holds(f presburger.Formula) bool {
	truth := s.model.Holds(f)
	if !truth {
		f = presburger.Not(f)
	}
	s.decided = append(s.decided, presburger.Implicant(s.model, f)...)
	return truth
}

func (s *splitter) caseOfModel() *heapCase {
	c := &heapCase{quotients: map[presburger.Var]quotient{}}
	s.holds(s.requires)
	var needed []contract.Range
	for _, r := range s.ranges {
		if s.holds(presburger.And(r.When, occupied(r))) {
			needed = append(needed, contract.Range{Base: r.Base, From: s.resolve(c, r.From), To: s.resolve(c, r.To), When: presburger.True})
		}
	}
	slices.SortStableFunc(needed, func(a, b contract.Range) int {
		if a.Base != b.Base {
			return int(a.Base - b.Base)
		}
		return s.model.Eval(a.From).Cmp(s.model.Eval(b.From))
	})
	for _, r := range needed {
		last := len(c.arrays) - 1
		if last < 0 || c.arrays[last].Base != r.Base || !s.holds(presburger.Le(r.From, c.arrays[last].To)) {
			c.arrays = append(c.arrays, r)
			continue
		}
		s.holds(presburger.Le(c.arrays[last].From, r.From)) // true by the sort, but the case has to say so
		if s.holds(presburger.Le(c.arrays[last].To, r.To)) {
			c.arrays[last].To = r.To
		}
	}
	for i := 0; i < len(s.decided); i++ { // resolving decides more
		literal := s.decided[i].SubstituteAll(func(v presburger.Var) (presburger.Term, bool) { return s.branch(c, v) })
		if literal != presburger.True && !slices.ContainsFunc(c.pure, literal.Equal) {
			c.pure = append(c.pure, literal)
		}
	}
	s.weaken(c)
	return c
}

// resolve replaces each min and max in t by the operand that it is in the model.
func (s *splitter) resolve(c *heapCase, t presburger.Term) presburger.Term {
	t, _ = t.SubstituteAll(func(v presburger.Var) (presburger.Term, bool) { return s.branch(c, v) })
	return t
}

func (s *splitter) branch(c *heapCase, v presburger.Var) (presburger.Term, bool) {
	switch x := s.Contract.Vars[v]; x.Kind {
	case contract.Min, contract.Max:
		if s.holds(presburger.Le(x.A, x.B)) == (x.Kind == contract.Min) {
			return s.resolve(c, x.A), true
		}
		return s.resolve(c, x.B), true
	case contract.Quotient:
		if _, done := c.quotients[v]; !done {
			q := quotient{s.resolve(c, x.A), presburger.N(1)}
			if !s.holds(presburger.Ge(presburger.Variable(v), presburger.Term{})) {
				q.sign = presburger.N(-1)
			}
			c.quotients[v] = q
		}
	}
	return presburger.Term{}, false
}

// weaken drops each literal without which the case is still right.
func (s *splitter) weaken(c *heapCase) {
	right := []presburger.Formula{s.requires}
	for _, r := range s.ranges {
		right = append(right, covered(r, c.arrays))
	}
	for _, r := range c.arrays {
		right = append(right, occupied(r), covered(r, s.ranges))
	}
	for v, x := range s.Contract.Vars {
		if q, used := c.quotients[presburger.Var(v)]; used {
			right = append(right, presburger.Eq(q.dividend, x.A), presburger.Ge(presburger.Variable(presburger.Var(v)).Scale(q.sign), presburger.Term{}))
		}
	}
	goal := presburger.Implies(c.separation(), presburger.And(right...))
	for i := len(c.pure) - 1; i >= 0; i-- {
		if others := slices.Delete(slices.Clone(c.pure), i, i+1); s.prover.proves(presburger.And(others...), goal) {
			c.pure = others
		}
	}
	c.pure = joinBounds(c.pure)
}
