package asl

import (
	"context"
	"errors"
	"math"

	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// What holds for all opaque values is found by eliminating quantifiers. The
// search has one choice of the hidden variables, which seeds X; their rivals are
// all the other choices that the same X must serve.

// rivals maps each hidden variable to a fresh one.
type rivals map[pb.Var]pb.Var

func (p *abduction) newRivals() rivals {
	r := rivals{}
	for _, v := range p.a.Bound {
		r[v] = p.scope.Fresh("rival")
	}
	return r
}

func (r rivals) in(h symheap.Heap) symheap.Heap {
	return h.Substitute(func(v pb.Var) (pb.Term, bool) {
		rival, ok := r[v]
		return pb.Variable(rival), ok
	})
}

// since returns the variables that have been made since the scope had so many.
func (p *abduction) since(first int) (vars []pb.Var) {
	for v := first; v < p.scope.Len(); v++ {
		vars = append(vars, pb.Var(v))
	}
	return vars
}

// spoilt returns the stacks at which some opaque values leave b no model that
// agrees with a. The rivals give a no new cell, so they go with any antiframe
// that the stack goes with. They move atoms only if at most so many can move.
func (p *abduction) spoilt(ctx context.Context, most int) (pb.Formula, error) {
	first := p.scope.Len()
	r := p.newRivals()
	rival, b := r.in(p.a), r.in(p.b) // matching may have put hidden variables in b
	answered, err := p.eliminate(ctx, compatible(ctx, rival, b, p.anyContents(b)), p.b.Bound, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return p.eliminate(ctx, pb.And(p.within(ctx, rival, most), pb.Not(answered)), p.since(first), math.MaxInt)
}

// within implies that the rival has a model, all of whose cells a has. If more
// than so many atoms can move, it asks for each to be where it was.
func (p *abduction) within(ctx context.Context, rival symheap.Heap, most int) pb.Formula {
	var moving, moved symheap.Heap
	parts := []pb.Formula{gamma(ctx, symheap.Heap{Pure: rival.Pure})}
	var unmoved []pb.Formula
	for i, a := range p.a.Atoms {
		r := rival.Atoms[i]
		if parts = append(parts, r.WellFormed()); p.hidden.In(a.From) || p.hidden.In(a.To) {
			moving.Atoms, moved.Atoms = append(moving.Atoms, a), append(moved.Atoms, r)
			unmoved = append(unmoved, pb.Eq(r.From, a.From), pb.Eq(r.To, a.To))
		}
	}
	if len(moving.Atoms) > most {
		return pb.And(append(parts, unmoved...)...)
	}
	return pb.And(append(parts, gamma(ctx, moved), pb.Not(phi(ctx, moved, moving)))...)
}

// anyContents makes variables for the contents of a's arrays: one for each cell
// that b names without bound variables, and one for all the rest. It returns
// what a pointer must then satisfy.
func (p *abduction) anyContents(b symheap.Heap) func(symheap.Atom) pb.Formula {
	var named []symheap.Atom
	for _, pointer := range b.Pointers() {
		if !p.logical.In(pointer.From) {
			named = append(named, symheap.Pointer(pointer.From, pb.Variable(p.scope.Fresh("content"))))
		}
	}
	rest := pb.Variable(p.scope.Fresh("rest"))
	return func(pointer symheap.Atom) pb.Formula {
		stored := pb.Eq(*pointer.Value, rest)
		for _, cell := range named {
			here := pb.Eq(pointer.From, cell.From)
			stored = pb.Or(pb.And(here, pb.Eq(*pointer.Value, *cell.Value)), pb.And(pb.Not(here), stored))
		}
		return stored
	}
}

// stores says that the pointer has the value that s has at its address, if it has any.
func (s state) stores(pointer symheap.Atom) pb.Formula {
	parts := make([]pb.Formula, len(s.heap))
	for i, r := range s.heap {
		parts[i] = pb.Implies(r.segment().Contains(pointer.From), pb.Eq(*pointer.Value, pb.Const(r.value)))
	}
	return pb.And(parts...)
}

var errManyCases = errors.New("too many cases")

// eliminate returns a formula without vars that, wherever a has a model, says
// that some natural values of them satisfy f. It gives up, with errManyCases,
// on a disjunction of more than so many.
func (p *abduction) eliminate(ctx context.Context, f pb.Formula, vars []pb.Var, most int) (pb.Formula, error) {
	search, err := p.solver.acquire(p.scope.Len())
	if err != nil {
		return nil, err
	}
	defer p.solver.release(search)
	f = pb.And(f, naturals(vars))
	search.Assume(p.a)
	search.Assert(f)
	var cases []pb.Formula
	for len(cases) <= most {
		stack, err := search.Find(ctx, nil)
		if stack == nil {
			return pb.Or(cases...), err
		}
		projected, err := pb.Project(ctx, stack, f, symheap.SetOf(vars).Has)
		if err != nil {
			return nil, err
		}
		cases = append(cases, projected)
		search.Assert(pb.Not(projected))
	}
	return nil, errManyCases
}
