package asl

import (
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// Satisfies reports whether m is a model of h: the satisfaction relation of
// Definition 3.2. The stack must have a value for each free variable of h.
func (s *Solver) Satisfies(ctx context.Context, m *Model, h Heap) (bool, error) {
	scope, heaps := join(h)
	st, err := m.state(scope, symheap.Free(heaps...))
	if err != nil {
		return false, err
	}
	return s.satisfies(ctx, scope, st, heaps[0])
}

func (s *Solver) satisfies(ctx context.Context, scope *symheap.Scope, st state, h symheap.Heap) (bool, error) {
	if len(h.Bound) == 0 {
		return st.satisfiesBody(h), nil
	}
	solved := symheap.NewDefinitions(ctx)
	solved.SolveAll(h.Pure, symheap.SetOf(h.Bound).Has)
	w := witnesses{solver: s, scope: scope, heap: solved.Apply(h)}
	defer w.close()
	stack, err := w.find(ctx, st.stack, st.domain(), st.heap)
	if stack == nil {
		return false, err
	}
	solved.Restore(stack)
	return true, state{stack, st.heap}.verify(h)
}

// satisfiesBody evaluates h, taking its bound variables too from the stack. It
// shares no reasoning with the procedures, whose answers it checks.
func (s state) satisfiesBody(h symheap.Heap) bool {
	if slices.ContainsFunc(h.Pure, func(f symheap.Fact) bool { return !f.Holds(s.stack) }) {
		return false
	}
	layout := cover.Arrange(s.stack, h.Atoms)
	if len(layout.Spans()) < len(h.Atoms) || !layout.Disjoint() {
		return false
	}
	var domain []run
	for _, span := range layout.Spans() {
		domain = appendRun(domain, run{from: span.From, to: span.To})
		if a := h.Atoms[span.Index]; a.IsPointer() && !s.holds(span.From, s.stack.Eval(*a.Value)) {
			return false
		}
	}
	return slices.EqualFunc(domain, s.domain(), run.equal)
}

// holds reports whether the heap has value at address.
func (s state) holds(address, value pb.Int) bool {
	i := sort.Search(len(s.heap), func(i int) bool { return address.Less(s.heap[i].to) })
	return i < len(s.heap) && !address.Less(s.heap[i].from) && s.heap[i].value.Equal(value) && !value.IsNeg()
}

var errBadModel = errors.New("internal error: a model failed its check")

// verify demands that s is a model of the body of h.
func (s state) verify(h symheap.Heap) error {
	if len(s.heap) > 0 && s.heap[0].from.IsNeg() || !s.satisfiesBody(h) {
		return errBadModel
	}
	return nil
}
