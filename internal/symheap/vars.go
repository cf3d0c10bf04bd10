package symheap

import (
	"iter"
	"math/bits"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

// Vars is a set of variables. The zero value is empty.
type Vars []uint64

// SetOf returns the set of the listed variables.
func SetOf(list []pb.Var) Vars {
	var set Vars
	set.Add(list...)
	return set
}

// Add puts variables into the set.
func (s *Vars) Add(list ...pb.Var) {
	for _, v := range list {
		for len(*s) <= int(v/64) {
			*s = append(*s, 0)
		}
		(*s)[v/64] |= 1 << (v % 64)
	}
}

// Has reports whether v is in the set.
func (s Vars) Has(v pb.Var) bool { return int(v/64) < len(s) && s[v/64]&(1<<(v%64)) != 0 }

// In reports whether a variable of the set occurs in t.
func (s Vars) In(t pb.Term) bool {
	return len(s) > 0 && slices.ContainsFunc(t.Monomials(), func(x pb.Monomial) bool { return s.Has(x.Var) })
}

// InFact reports whether a variable of the set occurs in f.
func (s Vars) InFact(f Fact) bool { return s.In(f.Left) || s.In(f.Right) }

// InHeap reports whether a variable of the set occurs in h.
func (s Vars) InHeap(h Heap) bool {
	for t := range h.Terms() {
		if s.In(t) {
			return true
		}
	}
	return false
}

// All yields the variables in ascending order.
func (s Vars) All() iter.Seq[pb.Var] {
	return func(yield func(pb.Var) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(pb.Var(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Spread adds each variable of among that a chain of facts ties to the set.
func (s *Vars) Spread(facts []Fact, among Vars) {
	for grown := true; grown; {
		grown = false
		for _, f := range facts {
			if !s.InFact(f) {
				continue
			}
			for _, x := range slices.Concat(f.Left.Monomials(), f.Right.Monomials()) {
				if among.Has(x.Var) && !s.Has(x.Var) {
					s.Add(x.Var)
					grown = true
				}
			}
		}
	}
}

// Vars returns the variables that occur in h, bound or free.
func (h Heap) Vars() Vars { return Free(Heap{Pure: h.Pure, Atoms: h.Atoms}) }

// Free returns the variables that are free in any of the heaps.
func Free(heaps ...Heap) Vars {
	var free Vars
	for _, h := range heaps {
		bound := SetOf(h.Bound)
		for t := range h.Terms() {
			for _, x := range t.Monomials() {
				if !bound.Has(x.Var) {
					free.Add(x.Var)
				}
			}
		}
	}
	return free
}
