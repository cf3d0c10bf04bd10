package asl

import (
	"context"
	"math/big"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// A Block is where one atom of a symbolic heap lies in a model.
type Block struct {
	First, Last string   // the terms of its first and last address
	From, To    *big.Int // their values; To is less than From if the array is ill-formed
	Stored      string   // for a pointer, the term of its value
	Value       *big.Int // and the value of that term; nil for an array
}

// Place returns the blocks of each of the heaps, which are taken to be joined
// by *. Bound variables get values that make m a model of the whole, if there
// are any, and otherwise values that keep the atoms well-formed and apart.
func (s *Solver) Place(ctx context.Context, m *Model, heaps ...Heap) ([][]Block, error) {
	scope, parts := join(heaps...)
	var whole symheap.Heap
	for _, part := range parts {
		whole = whole.Star(part)
	}
	st, err := m.state(scope, symheap.Free(whole))
	if err != nil {
		return nil, err
	}
	if len(whole.Bound) > 0 {
		if st.stack, err = s.bestValues(ctx, scope, st, whole); err != nil {
			return nil, err
		}
	}
	blocks := make([][]Block, len(parts))
	for i, part := range parts {
		for _, a := range part.Atoms {
			first, last := scope.Ends(a)
			b := Block{
				First: first, Last: last,
				From: st.stack.Eval(a.From).Big(), To: st.stack.Eval(a.Last()).Big(),
			}
			if a.IsPointer() {
				b.Stored, b.Value = scope.Term(*a.Value), st.stack.Eval(*a.Value).Big()
			}
			blocks[i] = append(blocks[i], b)
		}
	}
	return blocks, nil
}

// bestValues extends the stack to the bound variables of h. It asks less and
// less of them: a model, then the right cells, then only atoms that are apart.
func (s *Solver) bestValues(ctx context.Context, scope *symheap.Scope, st state, h symheap.Heap) (pb.Model, error) {
	shape := symheap.Heap{Bound: h.Bound}
	for _, a := range h.Atoms {
		shape.Atoms = append(shape.Atoms, a.Abstract())
	}
	for _, goal := range []symheap.Heap{h, {Bound: h.Bound, Pure: h.Pure, Atoms: shape.Atoms}, shape} {
		w := witnesses{solver: s, scope: scope, heap: goal}
		stack, err := w.find(ctx, st.stack, st.domain(), st.heap)
		if w.close(); stack != nil || err != nil {
			return stack, err
		}
	}
	search, err := s.acquire(scope.Len())
	if err != nil {
		return nil, err
	}
	defer s.release(search)
	search.Assume(shape)
	for v := range symheap.Free(h).All() {
		search.Assert(pb.Eq(pb.Variable(v), pb.Const(st.stack.Value(v))))
	}
	stack, err := search.Find(ctx, st.stack)
	if stack == nil {
		stack = st.stack
	}
	return stack, err
}
