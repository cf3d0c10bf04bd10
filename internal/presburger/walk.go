package presburger

import (
	"slices"
	"strconv"
	"strings"
)

// memo remembers a result for each large part of a formula. Small parts are
// cheaper to visit again than to look up, and a walk stays linear all the same.
type memo[T any] struct{ results map[Formula]T }

const smallFormula = 24

func (m *memo[T]) get(f Formula) (result T, ok bool) {
	if f.size > smallFormula {
		result, ok = m.results[f]
	}
	return result, ok
}

// put records result for f, and returns it.
func (m *memo[T]) put(f Formula, result T) T {
	if f.size > smallFormula {
		if m.results == nil {
			m.results = map[Formula]T{}
		}
		m.results[f] = result
	}
	return result
}

// Equal reports whether f and g have the same structure.
func (f *Node) Equal(g Formula) bool {
	return f == g || f.hash == g.hash && equal(f, g, &memo[Formula]{})
}

func equal(f, g Formula, matched *memo[Formula]) bool {
	if known, _ := matched.get(f); f == g || known == g {
		return true
	}
	if f.hash != g.hash || f.op != g.op || len(f.args) != len(g.args) || !f.term.Equal(g.term) {
		return false
	}
	for i := range f.args {
		if !equal(f.args[i], g.args[i], matched) {
			return false
		}
	}
	matched.put(f, g)
	return f.op != OpDivides || f.modulus.Equal(*g.modulus)
}

// Vars returns the variables of f, propositions included, in order. The caller
// must not change the slice.
func (f *Node) Vars() []Var {
	if known := f.vars.Load(); known != nil {
		return *known
	}
	var buffer [64]Var
	all := appendVars(buffer[:0], f, &memo[bool]{})
	slices.Sort(all)
	all = slices.Compact(all)
	vars := make([]Var, len(all))
	copy(vars, all)
	f.vars.Store(&vars)
	return vars
}

func appendVars(vars []Var, f Formula, seen *memo[bool]) []Var {
	if _, ok := seen.get(f); ok {
		return vars
	}
	if known := f.vars.Load(); known != nil {
		seen.put(f, true)
		return append(vars, *known...)
	}
	for _, m := range f.term.Monomials() {
		vars = append(vars, m.Var)
	}
	for _, g := range f.args {
		vars = appendVars(vars, g, seen)
	}
	seen.put(f, true)
	return vars
}

// Substitute returns f with t in place of the integer variable v.
func (f *Node) Substitute(v Var, t Term) Formula {
	return f.SubstituteAll(func(w Var) (Term, bool) { return t, w == v })
}

// SubstituteAll replaces, all at once, each variable for which image has a
// term. A proposition may be replaced by a variable, which renames it, or by a
// constant, where 0 is false.
func (f *Node) SubstituteAll(image func(Var) (Term, bool)) Formula {
	return f.MapAtoms(func(a Formula) Formula {
		if t, changed := a.term.SubstituteAll(image); changed {
			return a.withTerm(t)
		}
		return a
	})
}

// withTerm returns an atom of f's kind about t.
func (f *Node) withTerm(t Term) Formula {
	switch {
	case f.op == OpGe:
		return nonNegative(t)
	case f.op == OpEq:
		return zero(t)
	case f.op == OpDivides:
		return Divides(*f.modulus, t)
	case t.IsConst():
		return Truth(!t.Constant().IsZero())
	}
	return Bool(t.Monomials()[0].Var)
}

// MapAtoms returns f with each OpGe, OpEq, OpDivides and OpBool replaced by its
// image. Parts that do not change are shared with f.
func (f *Node) MapAtoms(image func(atom Formula) Formula) Formula {
	return mapAtoms(f, image, &memo[Formula]{})
}

func mapAtoms(f Formula, image func(Formula) Formula, done *memo[Formula]) Formula {
	switch f.op {
	case OpTrue, OpFalse:
		return f
	case OpGe, OpEq, OpDivides, OpBool:
		return image(f)
	}
	if g, ok := done.get(f); ok {
		return g
	}
	var buffer [8]Formula
	args := buffer[:0]
	for _, g := range f.args {
		args = append(args, mapAtoms(g, image, done))
	}
	switch {
	case slices.Equal(args, f.args):
		return done.put(f, f)
	case f.op == OpNot:
		return done.put(f, Not(args[0]))
	case f.op == OpAnd:
		return done.put(f, And(args...))
	}
	return done.put(f, Or(args...))
}

// String prints f for people. A large part is labelled #n: where it first
// occurs, and is only #n after that.
func (f *Node) String() string {
	var p printer
	p.print(f)
	return p.String()
}

type printer struct {
	strings.Builder
	labels memo[string]
}

func (p *printer) print(f Formula) {
	switch f.op {
	case OpTrue, OpFalse:
		p.WriteString(strconv.FormatBool(f == True))
	case OpGe:
		p.WriteString(f.term.String() + " >= 0")
	case OpEq:
		p.WriteString(f.term.String() + " == 0")
	case OpDivides:
		p.WriteString(f.modulus.String() + " | " + f.term.String())
	case OpBool:
		p.WriteString(f.Var().String())
	default:
		p.printCompound(f)
	}
}

func (p *printer) printCompound(f Formula) {
	if label, ok := p.labels.get(f); ok {
		p.WriteString(label)
		return
	}
	if f.size > smallFormula {
		p.WriteString(p.labels.put(f, "#"+strconv.Itoa(len(p.labels.results)+1)) + ":")
	}
	separator := " && "
	switch f.op {
	case OpNot:
		p.WriteByte('!')
	case OpOr:
		separator = " || "
	}
	p.WriteByte('(')
	for i, g := range f.args {
		if i > 0 {
			p.WriteString(separator)
		}
		p.print(g)
	}
	p.WriteByte(')')
}
