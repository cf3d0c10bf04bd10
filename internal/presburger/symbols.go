package presburger

import (
	"slices"

	"github.com/antiframe/antiframe/internal/presburger/arith"
	"github.com/antiframe/antiframe/internal/presburger/linear"
	"github.com/antiframe/antiframe/internal/presburger/sat"
)

// symbols says what has become of each of the caller's variables. One that an
// equation defines before anything else has used it is replaced by its
// definition, and the theory never sees it.
type symbols struct {
	theory *arith.Theory
	list   []symbol
	places []int32 // by variable: its place in list, or anything if it has none

	solved    []int32    // the defined symbols, in order
	monomials []Monomial // of the definitions; here a Var is a place in list
	scratch   []Monomial
}

type symbolKind uint8

const (
	unused symbolKind = iota
	column
	proposition
	defined
)

type symbol struct {
	name   Var
	kind   symbolKind
	column linear.Var
	lit    sat.Lit

	// The definition uses no symbol among the first current ones to be solved.
	start, end int32
	current    int32
	constant   Int
}

// longestDefinition keeps running sums from growing quadratically.
const longestDefinition = 8

func (s *symbols) reset() {
	s.list, s.solved, s.monomials = s.list[:0], s.solved[:0], s.monomials[:0]
}

func (s *symbols) place(v Var) int32 {
	if int(v) >= len(s.places) {
		s.places = append(s.places, make([]int32, int(v)+1-len(s.places))...)
	}
	at := &s.places[v]
	if int(*at) >= len(s.list) || s.list[*at].name != v {
		*at = int32(len(s.list))
		s.list = append(s.list, symbol{name: v})
	}
	return *at
}

func (s *symbols) lookup(v Var) *symbol {
	at := s.place(v)
	return &s.list[at]
}

// expand returns t over symbols that are not defined, unsorted and in scratch space.
func (s *symbols) expand(t Term) ([]Monomial, Int) {
	sum, constant := s.scratch[:0], t.Constant()
	for _, m := range t.Monomials() {
		if m.Var = Var(s.place(m.Var)); s.list[m.Var].kind != defined {
			sum = append(sum, m)
			continue
		}
		s.refresh(m.Var)
		sum, constant = s.appendExpanded(sum, constant, m)
	}
	s.scratch = sum
	return sum, constant
}

// appendExpanded adds a multiple of a symbol, or of its definition, to a term.
func (s *symbols) appendExpanded(sum []Monomial, constant Int, m Monomial) ([]Monomial, Int) {
	d := &s.list[m.Var]
	if d.kind != defined {
		return append(sum, m), constant
	}
	for _, n := range s.monomials[d.start:d.end] {
		sum = append(sum, Monomial{Var: n.Var, Coef: n.Coef.Mul(m.Coef)})
	}
	return sum, constant.AddMul(d.constant, m.Coef)
}

// refresh rewrites a symbol's definition, if it has one, without those solved after it.
func (s *symbols) refresh(at Var) {
	d := &s.list[at]
	if d.kind != defined || int(d.current) == len(s.solved) {
		return
	}
	d.current = int32(len(s.solved))
	old, stale := s.monomials[d.start:d.end], false
	for _, m := range old {
		s.refresh(m.Var)
		stale = stale || s.list[m.Var].kind == defined
	}
	if !stale {
		return
	}
	start := len(s.monomials)
	for _, m := range old {
		s.monomials, d.constant = s.appendExpanded(s.monomials, d.constant, m)
	}
	s.monomials = s.monomials[:start+len(linear.Normalize(s.monomials[start:]))]
	d.start, d.end = int32(start), int32(len(s.monomials))
}

// columns returns t over the theory's variables, in scratch space.
func (s *symbols) columns(t Term) ([]Monomial, Int) {
	sum, constant := s.expand(t)
	for i := range sum {
		d := &s.list[sum[i].Var]
		if d.kind == unused {
			d.kind, d.column = column, s.theory.NewVariable()
		}
		sum[i].Var = d.column
	}
	return linear.Normalize(sum), constant
}

// solve turns t == 0 into a definition, if it can. It defines the variable with
// the highest number, since callers mostly number a result after its operands.
func (s *symbols) solve(t Term) bool {
	sum, constant := s.expand(t)
	sum = linear.Normalize(sum)
	best := -1
	for i, m := range sum {
		if d := &s.list[m.Var]; d.kind == unused && m.Coef.IsUnit() && (best < 0 || d.name > s.list[sum[best].Var].name) {
			best = i
		}
	}
	if best < 0 || len(sum) > longestDefinition+1 {
		return false
	}
	d, factor := &s.list[sum[best].Var], sum[best].Coef.Neg()
	s.solved = append(s.solved, int32(sum[best].Var))
	d.kind, d.current, d.constant = defined, int32(len(s.solved)), constant.Mul(factor)
	d.start = int32(len(s.monomials))
	for i, m := range sum {
		if i != best {
			s.monomials = append(s.monomials, Monomial{Var: m.Var, Coef: m.Coef.Mul(factor)})
		}
	}
	d.end = int32(len(s.monomials))
	return true
}

// complete gives the defined variables their values, from those of the others.
func (s *symbols) complete(m Model) {
	for _, at := range slices.Backward(s.solved) {
		d := &s.list[at]
		value := d.constant
		for _, n := range s.monomials[d.start:d.end] {
			value = value.AddMul(n.Coef, m.Value(s.list[n.Var].name))
		}
		if !value.IsZero() {
			m.Set(d.name, value)
		}
	}
}
