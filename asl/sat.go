package asl

import (
	"context"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// Sat returns a model of h, or nil if it has none.
//
// A stack is part of a model exactly when it satisfies γ (Lemma 4.5), and then
// the arrays may hold anything.
func (s *Solver) Sat(ctx context.Context, h Heap) (*Model, error) {
	scope, heaps := join(h)
	search, err := s.acquire(scope.Len())
	if err != nil {
		return nil, err
	}
	defer s.release(search)
	search.Assume(heaps[0])
	stack, err := search.Find(ctx, nil)
	if stack == nil {
		return nil, err
	}
	return modelOf(scope, stack, heaps[0], symheap.Free(heaps...))
}

// modelOf returns the checked model of the body of h that has the given stack,
// cut down to vars, and zeros in its arrays.
func modelOf(scope *symheap.Scope, stack pb.Model, h symheap.Heap, vars symheap.Vars) (*Model, error) {
	st := fill(stack, h.Atoms, h.Pointers(), pb.Int{})
	if err := st.verify(h); err != nil {
		return nil, err
	}
	return st.export(scope, vars), nil
}
