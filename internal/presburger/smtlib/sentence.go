package smtlib

import (
	"maps"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/presburger"
)

// Sentence is a formula that may have quantifiers. It can only be printed.
type Sentence struct {
	operator string // "" for a plain formula
	formula  presburger.Formula
	bound    []presburger.Var
	operand  *Sentence
}

// Plain returns a quantifier-free formula as a sentence.
func Plain(f presburger.Formula) Sentence { return Sentence{formula: f} }

// Not returns the negation of s.
func Not(s Sentence) Sentence { return Sentence{operator: "not", operand: &s} }

// Forall says that all integer values of vars make body true.
func Forall(vars []presburger.Var, body Sentence) Sentence {
	if len(vars) == 0 {
		return body
	}
	return Sentence{operator: "forall", bound: vars, operand: &body}
}

// Logic returns the name of the SMT-LIB logic that the sentences need.
func Logic(sentences ...Sentence) string {
	for _, s := range sentences {
		if len(s.bound) > 0 || s.operand != nil && Logic(*s.operand) == "LIA" {
			return "LIA"
		}
	}
	return "QF_LIA"
}

// Assertions returns commands, one to a line, that declare the free variables
// of the sentences and assert them. Distinct variables must have distinct
// names, without a bar, a backslash or an exclamation mark; a name that
// SMT-LIB cannot take as it is gets quoted or marked. A nil name gives v0, v1
// and so on.
func Assertions(name func(presburger.Var) string, sentences ...Sentence) string {
	p := printer{name: name, sorts: map[presburger.Var]string{}, bound: map[presburger.Var]int{}}
	for _, s := range sentences {
		p.WriteString("(assert ")
		p.sentence(s)
		p.WriteString(")\n")
	}
	var declarations strings.Builder
	for _, v := range slices.Sorted(maps.Keys(p.sorts)) {
		declarations.WriteString(p.declaration(v))
	}
	return declarations.String() + p.String()
}

func (p *printer) sentence(s Sentence) {
	if s.operator == "" {
		p.formula(s.formula)
		return
	}
	p.WriteString("(" + s.operator)
	if len(s.bound) > 0 {
		binders := make([]string, len(s.bound))
		for i, v := range s.bound {
			binders[i] = "(" + p.symbol(v) + " Int)"
			p.bound[v]++
		}
		p.WriteString(" (" + strings.Join(binders, " ") + ")")
	}
	p.WriteByte(' ')
	p.sentence(*s.operand)
	for _, v := range s.bound {
		p.bound[v]--
	}
	p.WriteByte(')')
}
