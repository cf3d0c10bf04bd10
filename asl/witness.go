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
	intervals := asAtoms(domain)
	sameSize := pb.Eq(cover.Between(intervals, h.Atoms).Excess(), pb.Term{})
	if w.search.Assert(sameSize); sameSize == pb.False {
		return nil
	}
	w.search.Assume(h)
	w.confine(h.Arrays(), intervals)
	w.confine(h.Pointers(), asAtoms(cells))
	return nil
}

// asAtoms returns for each run an atom with its cells and its value.
func asAtoms(runs []run) []symheap.Atom {
	atoms := make([]symheap.Atom, len(runs))
	for i, r := range runs {
		atoms[i] = symheap.Atom{Segment: r.segment(), Value: new(pb.Const(r.value))}
	}
	return atoms
}

// confine says that each atom lies in one of the places, and has its value if it is a pointer.
func (w *witnesses) confine(atoms, places []symheap.Atom) {
	const mostPairs = 1 << 13
	if len(atoms)*len(places) > mostPairs {
		w.confineLazily(atoms, places)
		return
	}
	for _, a := range atoms {
		choices := make([]pb.Formula, len(places))
		for i, place := range places {
			if choices[i] = pb.And(pb.Le(place.From, a.From), pb.Le(a.To, place.To)); a.IsPointer() {
				choices[i] = pb.And(choices[i], pb.Eq(*a.Value, *place.Value))
			}
		}
		w.search.Assert(pb.Or(choices...))
	}
}

// confineLazily keeps the atoms out of the holes between the places instead.
// That is linear in size, but the engine deduces less from it.
func (w *witnesses) confineLazily(atoms, places []symheap.Atom) {
	layout := cover.Arrange(nil, places)
	spans := layout.Spans()
	hull := cover.Segment{From: pb.Const(spans[0].From), To: pb.Const(spans[len(spans)-1].To)}
	for _, a := range atoms {
		w.search.Assert(pb.And(pb.Le(hull.From, a.From), pb.Le(a.To, hull.To)))
	}
	w.search.Separate(arrcov(slices.Clip(atoms), layout, symheap.Atom{Segment: hull}))
	if atoms[0].IsPointer() {
		w.search.Agree(slices.Concat(places, atoms))
	}
}
