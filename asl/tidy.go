package asl

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// tidy returns an equivalent heap in which arrays that are always adjacent are
// one array, and no fact follows from the rest.
func (s *Solver) tidy(ctx context.Context, scope *symheap.Scope, h symheap.Heap) (symheap.Heap, error) {
	h, err := s.mergeAdjacent(ctx, scope, h)
	if err != nil {
		return h, err
	}
	search, err := s.acquire(scope.Len())
	if err != nil {
		return h, err
	}
	defer s.release(search)
	search.Assume(symheap.Heap{Atoms: h.Atoms})
	var facts []pb.Formula
	for _, f := range untilDone(ctx, h.Pure) {
		if g := f.Formula(); !search.Obvious(g) && !slices.ContainsFunc(facts, g.Equal) {
			facts = append(facts, g)
		}
	}
	for i := len(facts) - 1; i >= 0; i-- {
		others := slices.Concat(facts[:i], facts[i+1:])
		if stack, err := search.Find(ctx, nil, append(others, pb.Not(facts[i]))...); err != nil {
			return h, err
		} else if stack == nil {
			facts = others
		}
	}
	h.Pure = asWritten(facts, h.Pure)
	return h.Bind(h.Bound), ctx.Err()
}

// mergeAdjacent finds neighbours in one model, and merges those that are
// neighbours in all. What the parts said by not being empty becomes facts.
func (s *Solver) mergeAdjacent(ctx context.Context, scope *symheap.Scope, h symheap.Heap) (symheap.Heap, error) {
	search, err := s.acquire(scope.Len())
	if err != nil {
		return h, err
	}
	defer s.release(search)
	search.Assume(h)
	stack, err := search.Find(ctx, nil)
	if stack == nil {
		return h, err
	}
	atoms, merged := slices.Clone(h.Atoms), make([]bool, len(h.Atoms))
	var lost []pb.Formula
	head := -1 // the array that the next may join
	for _, span := range cover.Arrange(stack, atoms).Spans() {
		next := atoms[span.Index]
		if next.IsPointer() {
			head = -1
			continue
		}
		if head >= 0 {
			adjacent := pb.Eq(atoms[head].To, next.From)
			if apart, err := search.Find(ctx, stack, pb.Not(adjacent)); err != nil {
				return h, err
			} else if apart == nil {
				lost = append(lost, adjacent, atoms[head].Occupied(), next.Occupied())
				atoms[head].To, merged[span.Index] = next.To, true
				continue
			}
		}
		head = span.Index
	}
	h.Pure, h.Atoms = slices.Concat(h.Pure, asWritten(lost, nil)), nil
	for i, a := range atoms {
		if !merged[i] {
			h.Atoms = append(h.Atoms, a)
		}
	}
	return h, nil
}
