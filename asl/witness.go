package asl

import (
	"context"
	"slices"

	"github.com/antiframe/antiframe/internal/arrange"
	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// witnesses finds values for the bound variables of one symbolic heap, under
// which a given stack and heap are a model of it.
//
// The first problem has the stack's numbers in it, which makes it small. If the
// next asks about the same heap, the problem is stated once with the free
// variables left in, and kept with all that the engine learns about it.
type witnesses struct {
	solver *Solver
	scope  *symheap.Scope
	heap   symheap.Heap

	search        *arrange.Search
	domain, cells []run
	free          symheap.Vars
	general       bool // the search has the free variables left in
}

func (w *witnesses) close() {
	if w.search != nil {
		w.solver.release(w.search)
		w.search = nil
	}
}

// find returns the stack with values under which the atoms tile the domain and
// each pointer is one of the cells, or nil if there are none.
func (w *witnesses) find(ctx context.Context, stack pb.Model, domain, cells []run) (pb.Model, error) {
	again := w.search != nil && slices.EqualFunc(domain, w.domain, run.equal) && slices.EqualFunc(cells, w.cells, run.equal)
	if !again || !w.general {
		if err := w.pose(stack, domain, cells, again); err != nil {
			return nil, err
		}
	}
	var fixed []pb.Formula
	if w.general {
		for v := range w.free.All() {
			t, value := pb.Variable(v), pb.Const(stack.Value(v))
			fixed = append(fixed, pb.Le(t, value), pb.Ge(t, value))
		}
	}
	found, err := w.search.Find(ctx, nil, fixed...)
	if found == nil {
		return nil, err
	}
	stack = stack.Clone()
	for _, v := range w.heap.Bound {
		stack.Set(v, found.Value(v))
	}
	return stack, nil
}

// pose states the problem. Disjoint atoms that each lie in the domain cover it
// if their lengths add up to its size.
func (w *witnesses) pose(stack pb.Model, domain, cells []run, general bool) (err error) {
	w.close()
	if w.search, err = w.solver.acquire(w.scope.Len()); err != nil {
		return err
	}
	w.domain, w.cells, w.general, w.free = domain, cells, general, symheap.Free(w.heap)
	h := w.heap
	if general {
		w.search.TrustEngine()
	} else {
		h = h.Substitute(func(v pb.Var) (pb.Term, bool) { return pb.Const(stack.Value(v)), w.free.Has(v) })
	}
	intervals := make([]symheap.Atom, len(domain))
	for i, r := range domain {
		intervals[i].Segment = r.segment()
	}
	w.search.Assert(pb.Eq(cover.Between(intervals, h.Atoms).Excess(), pb.Term{}))
	w.search.Assume(h)
	for _, a := range h.Atoms {
		var places []pb.Formula
		if a.IsPointer() {
			for _, r := range cells {
				places = append(places, pb.And(r.segment().Contains(a.From), pb.Eq(*a.Value, pb.Const(r.value))))
			}
		} else {
			for _, interval := range intervals {
				places = append(places, pb.And(pb.Le(interval.From, a.From), pb.Le(a.To, interval.To)))
			}
		}
		w.search.Assert(pb.Or(places...))
	}
	return nil
}
