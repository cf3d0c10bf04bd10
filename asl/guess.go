package asl

import (
	"context"
	"slices"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// guessInstance looks for terms for the bound variables of right under which
// each atom that has any is an atom of left. Such an instance implies right, and
// is usually the reason that a person would give. A model suggests worse ones,
// because values that are equal in it by chance let atoms change places.
func guessInstance(ctx context.Context, left []symheap.Atom, right symheap.Heap) (symheap.Heap, bool) {
	const mostPairs = 1 << 12
	if len(right.Bound) == 0 || len(left)*len(right.Atoms) > mostPairs {
		return right, false
	}
	g := guess{bound: symheap.SetOf(right.Bound), solved: symheap.NewDefinitions(ctx), unused: slices.Clone(left)}
	open, choosing := slices.Clone(right.Atoms), false
	for len(open) > 0 {
		var undecided []symheap.Atom
		for _, a := range open {
			switch partners := g.partners(ctx, a); {
			case len(partners) == 1 || len(partners) > 1 && choosing:
				g.unify(g.solved, a, g.unused[partners[0]])
				g.unused, choosing = slices.Delete(g.unused, partners[0], partners[0]+1), false
			case len(partners) > 1:
				undecided = append(undecided, a)
			case g.bound.InHeap(symheap.Heap{Atoms: []symheap.Atom{g.resolve(a)}}):
				return right, false
			}
		}
		open, choosing = undecided, len(undecided) == len(open)
	}
	instance := g.solved.Apply(right)
	return instance, len(instance.Bound) == 0
}

// A guess pairs atoms off, first those that have only one partner. It never goes back on a choice.
type guess struct {
	bound  symheap.Vars
	solved *symheap.Definitions
	unused []symheap.Atom // of the left side
}

func (g *guess) resolve(a symheap.Atom) symheap.Atom {
	return symheap.Heap{Atoms: []symheap.Atom{a}}.Substitute(g.solved.Image).Atoms[0]
}

// partners returns the first two unused atoms that a could be.
func (g *guess) partners(ctx context.Context, a symheap.Atom) (indices []int) {
	a = g.resolve(a)
	for i := 0; i < len(g.unused) && len(indices) < 2; i++ {
		if g.unify(symheap.NewDefinitions(ctx), a, g.unused[i]) {
			indices = append(indices, i)
		}
	}
	return indices
}

// unify extends the definitions, and reports whether partner then satisfies a.
func (g *guess) unify(solved *symheap.Definitions, a, partner symheap.Atom) bool {
	same := func(t, u pb.Term) bool {
		if g.bound.In(t) {
			solved.Solve(t, u, g.bound.Has)
		}
		return solved.Resolve(t).Equal(u)
	}
	if a.IsPointer() {
		return partner.IsPointer() && same(*a.Value, *partner.Value) && same(a.From, partner.From)
	}
	return same(a.From, partner.From) && same(a.To, partner.To)
}
