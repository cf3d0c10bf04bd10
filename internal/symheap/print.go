package symheap

import (
	"slices"
	"strings"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// Heap prints h in ASCII. Reading the text and printing it gives the same text.
func (s *Scope) Heap(h Heap) string {
	var text []byte
	if len(h.Bound) > 0 {
		text = append(text, "exists"...)
		for _, v := range h.Bound {
			text = append(append(text, ' '), s.Name(v)...)
		}
		text = append(text, ". "...)
	}
	for i, f := range h.Pure {
		text = s.appendFact(text, f)
		if i < len(h.Pure)-1 {
			text = append(text, " & "...)
		} else {
			text = append(text, " : "...)
		}
	}
	for i, a := range h.Atoms {
		if i > 0 {
			text = append(text, " * "...)
		}
		text = s.appendAtom(text, a)
	}
	if len(h.Atoms) == 0 {
		text = append(text, "emp"...)
	}
	return string(text)
}

// Fact prints f.
func (s *Scope) Fact(f Fact) string { return string(s.appendFact(nil, f)) }

// Atom prints a.
func (s *Scope) Atom(a Atom) string { return string(s.appendAtom(nil, a)) }

// Term prints t.
func (s *Scope) Term(t pb.Term) string { return string(s.appendTerm(nil, t, pb.Term{})) }

// Ends prints the first and last address of a.
func (s *Scope) Ends(a Atom) (first, last string) {
	lead := a.From
	if a.Base != nil {
		lead = *a.Base
	}
	return string(s.appendTerm(nil, a.From, lead)), string(s.appendTerm(nil, a.Last(), lead))
}

func (s *Scope) appendFact(text []byte, f Fact) []byte {
	text = append(s.appendTerm(text, f.Left, pb.Term{}), ' ')
	text = append(append(text, f.Relation.String()...), ' ')
	return s.appendTerm(text, f.Right, pb.Term{})
}

func (s *Scope) appendAtom(text []byte, a Atom) []byte {
	if a.IsPointer() {
		text = append(s.appendTerm(text, a.From, pb.Term{}), " |-> "...)
		return s.appendTerm(text, *a.Value, pb.Term{})
	}
	text = append(text, "array("...)
	first, last := a.From, a.Last()
	if a.Base != nil && hasBase(first, *a.Base) && hasBase(last, *a.Base) {
		text = append(s.appendTerm(text, *a.Base, pb.Term{}), ", "...)
		first, last = first.Sub(*a.Base), last.Sub(*a.Base)
	}
	text = append(s.appendTerm(text, first, pb.Term{}), ", "...)
	return append(s.appendTerm(text, last, first), ')')
}

// hasBase reports whether t reads well as an offset from base.
func hasBase(t, base pb.Term) bool {
	return !slices.ContainsFunc(base.Monomials(), func(x pb.Monomial) bool { return t.Coef(x.Var).Less(x.Coef) })
}

// appendTerm puts what is added before what is subtracted, and the variables of
// lead before others. Beyond that the order rests on names alone, so that it is
// the same in every scope.
func (s *Scope) appendTerm(text []byte, t, lead pb.Term) []byte {
	monomials, constant := t.Monomials(), t.Constant()
	if len(monomials) > 1 {
		rank := func(x pb.Monomial) int { return -2*x.Coef.Sign() - lead.Coef(x.Var).Abs().Sign() }
		monomials = slices.Clone(monomials)
		slices.SortFunc(monomials, func(x, y pb.Monomial) int {
			if order := rank(x) - rank(y); order != 0 {
				return order
			}
			return strings.Compare(s.Name(x.Var), s.Name(y.Var))
		})
	}
	start := len(text)
	part := func(coef pb.Int, name string) {
		switch {
		case len(text) > start && coef.IsNeg():
			text = append(text, " - "...)
		case len(text) > start:
			text = append(text, " + "...)
		case coef.IsNeg():
			text = append(text, '-')
		}
		if name == "" || !coef.IsUnit() {
			text = append(text, coef.Abs().String()...)
		}
		text = append(text, name...)
	}
	constantLeads := len(monomials) == 0 || monomials[0].Coef.IsNeg() && constant.Sign() > 0
	if constantLeads {
		part(constant, "")
	}
	for _, x := range monomials {
		part(x.Coef, s.Name(x.Var))
	}
	if !constantLeads && !constant.IsZero() {
		part(constant, "")
	}
	return text
}
