// Package symheap holds the paper's symbolic heaps (Definition 3.1) as plain
// data, and prints them. Package syntax reads them.
//
// Terms are those of package presburger, whose variables are numbers; a [Scope]
// has their names. Every binder has a variable of its own, so substitution
// never captures, and opening a heap is only forgetting that list. The values
// are treated as immutable, and share their slices.
package symheap

import (
	"iter"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

// A Heap is ∃ Bound. Pure : Atoms. The zero value is emp.
type Heap struct {
	Bound []pb.Var
	Pure  []Fact
	Atoms []Atom
}

// An Atom is an array, or a pointer, whose segment has one cell.
type Atom struct {
	cover.Segment          // half-open, and never guarded
	Value         *pb.Term // what a pointer holds; nil for an array
	Base          *pb.Term // the b of array(b, i, j), which matters only in print
}

// Array returns array(first, last).
func Array(first, last pb.Term) Atom {
	return Atom{Segment: cover.Segment{From: first, To: last.Plus(1)}}
}

// Pointer returns address |-> value.
func Pointer(address, value pb.Term) Atom {
	a := Array(address, address)
	a.Value = &value
	return a
}

// IsPointer reports whether a has a known value.
func (a Atom) IsPointer() bool { return a.Value != nil }

// Last returns the address of the last cell.
func (a Atom) Last() pb.Term { return a.To.Plus(-1) }

// SameCells reports whether a and b start and end with the same terms.
func (a Atom) SameCells(b Atom) bool { return a.From.Equal(b.From) && a.To.Equal(b.To) }

// Abstract returns the array with the cells of a (Definition 4.2).
func (a Atom) Abstract() Atom { return Atom{Segment: a.Segment, Base: a.Base} }

// WellFormed says that a has a cell, and no negative address or value.
func (a Atom) WellFormed() pb.Formula {
	if a.IsPointer() {
		return pb.And(Natural(a.From), Natural(*a.Value))
	}
	return pb.And(Natural(a.From), a.Occupied())
}

// Natural says that t is not negative, given that no variable is.
func Natural(t pb.Term) pb.Formula {
	if t.Constant().IsNeg() || slices.ContainsFunc(t.Monomials(), func(x pb.Monomial) bool { return x.Coef.IsNeg() }) {
		return pb.Ge(t, pb.Term{})
	}
	return pb.True
}

// Segments returns the cells of each atom.
func Segments(atoms []Atom) []cover.Segment {
	segments := make([]cover.Segment, len(atoms))
	for i, a := range atoms {
		segments[i] = a.Segment
	}
	return segments
}

// Arrays returns the atoms of h that are arrays.
func (h Heap) Arrays() []Atom { return h.filter(false) }

// Pointers returns the atoms of h that are pointers.
func (h Heap) Pointers() []Atom { return h.filter(true) }

// HasPointer reports whether any atom of h is a pointer.
func (h Heap) HasPointer() bool { return slices.ContainsFunc(h.Atoms, Atom.IsPointer) }

func (h Heap) filter(pointers bool) []Atom {
	var atoms []Atom
	for i, a := range h.Atoms {
		if a.IsPointer() == pointers {
			if atoms == nil {
				atoms = make([]Atom, 0, len(h.Atoms)-i)
			}
			atoms = append(atoms, a)
		}
	}
	return atoms
}

// Star returns h * g, as section 5 lifts * to symbolic heaps.
func (h Heap) Star(g Heap) Heap {
	return Heap{join(h.Bound, g.Bound), join(h.Pure, g.Pure), join(h.Atoms, g.Atoms)}
}

func join[T any](a, b []T) []T {
	if len(a) == 0 {
		return slices.Clip(b)
	}
	return append(slices.Clip(a), b...)
}

// Terms yields both sides of each fact, and each atom's start, end and value.
// The end is the address after the last cell.
func (h Heap) Terms() iter.Seq[pb.Term] {
	return func(yield func(pb.Term) bool) {
		for _, f := range h.Pure {
			if !yield(f.Left) || !yield(f.Right) {
				return
			}
		}
		for _, a := range h.Atoms {
			if !yield(a.From) || !yield(a.To) || a.IsPointer() && !yield(*a.Value) {
				return
			}
		}
	}
}

// Substitute replaces each variable for which image has a term. Bound stays as it is.
func (h Heap) Substitute(image func(pb.Var) (pb.Term, bool)) Heap {
	term := func(t pb.Term) pb.Term {
		t, _ = t.SubstituteAll(image)
		return t
	}
	optional := func(t *pb.Term) *pb.Term {
		if t == nil {
			return nil
		}
		return new(term(*t))
	}
	g := Heap{h.Bound, make([]Fact, len(h.Pure)), make([]Atom, len(h.Atoms))}
	for i, f := range h.Pure {
		g.Pure[i] = Fact{term(f.Left), f.Relation, term(f.Right)}
	}
	for i, a := range h.Atoms {
		g.Atoms[i] = Atom{cover.Segment{From: term(a.From), To: term(a.To)}, optional(a.Value), optional(a.Base)}
	}
	return g
}

// WithoutIdleValues turns into an array each pointer whose value is a bound
// variable that occurs nowhere else, since any content will do for it.
func (h Heap) WithoutIdleValues() Heap {
	if !h.BindsValue() {
		return h
	}
	var seen, repeated Vars
	for t := range h.Terms() {
		for _, x := range t.Monomials() {
			if seen.Has(x.Var) {
				repeated.Add(x.Var)
			}
			seen.Add(x.Var)
		}
	}
	bound := SetOf(h.Bound)
	h.Atoms = slices.Clone(h.Atoms)
	for i, a := range h.Atoms {
		if !a.IsPointer() {
			continue
		}
		if v, ok := AsVariable(*a.Value); ok && bound.Has(v) && !repeated.Has(v) {
			h.Atoms[i] = a.Abstract()
		}
	}
	return h.Bind(h.Bound)
}

// BindsValue reports whether a pointer's value has a bound variable.
func (h Heap) BindsValue() bool {
	bound := SetOf(h.Bound)
	return slices.ContainsFunc(h.Atoms, func(a Atom) bool { return a.IsPointer() && bound.In(*a.Value) })
}

// Bind returns h with just those of vars bound that occur in it.
func (h Heap) Bind(vars []pb.Var) Heap {
	h.Bound = nil
	if len(vars) > 0 {
		used := h.Vars()
		h.Bound = slices.DeleteFunc(slices.Clone(vars), func(v pb.Var) bool { return !used.Has(v) })
	}
	return h
}

// AsVariable returns the variable that t is, if it is one.
func AsVariable(t pb.Term) (pb.Var, bool) {
	if m := t.Monomials(); len(m) == 1 && m[0].Coef.IsOne() && t.Constant().IsZero() {
		return m[0].Var, true
	}
	return 0, false
}
