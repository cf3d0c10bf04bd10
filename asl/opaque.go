package asl

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/cover"
	pb "github.com/antiframe/antiframe/internal/presburger"
	"github.com/antiframe/antiframe/internal/symheap"
)

// The contents of the left side's arrays, and its bound variables, are opaque:
// an antiframe cannot constrain them, so a solution must work for all of them.
// β does not say that (section 5.3). Here the search keeps only the stacks that
// no choice of opaque values spoils, and each candidate that such a stack seeds
// must pass the entailment check.

var errNoCandidate = fmt.Errorf("%w: with these bound variables, no candidate passed the entailment check", ErrUndecided)

// solveOpaque goes on from where β fails. The countermodel, if there is one,
// refutes a ⊨ b.
func (p *abduction) solveOpaque(ctx context.Context, countermodel *state, emit func(solution) error) error {
	const patience = 32 // candidates that may fail
	unspoilt, err := p.poseOpaque(ctx, countermodel)
	if err != nil {
		return err
	}
	for failed := 0; failed < patience; {
		stack, err := p.nextSeed(ctx)
		switch {
		case err != nil:
			return err
		case stack == nil && failed > 0:
			return errNoCandidate
		case stack == nil && len(p.regions) == 0:
			return p.opaqueClash()
		case stack == nil:
			return nil
		}
		seeded, err := p.solutionAt(ctx, stack, p.abstractInArrays(stack))
		if err != nil {
			return err
		}
		if found, ok, err := p.checked(ctx, seeded, pb.Implicant(stack, unspoilt)); err != nil {
			return err
		} else if !ok {
			failed++
		} else if err := emit(found); err != nil {
			return err
		}
		p.exclude(ctx, seeded)
	}
	return errNoCandidate
}

// poseOpaque starts the search for unspoilt stacks, and returns their formula.
func (p *abduction) poseOpaque(ctx context.Context, countermodel *state) (pb.Formula, error) {
	if err := affordable(mostForPairs, p.a, p.b); err != nil {
		return nil, err
	}
	free := slices.DeleteFunc(p.b.Pointers(), func(a symheap.Atom) bool { return p.logical.In(*a.Value) })
	if err := p.pose(p.b, free); err != nil {
		return nil, err
	}
	if stack, err := p.search.Find(ctx, nil); err != nil {
		return nil, err
	} else if stack == nil {
		return pb.False, nil
	}
	// One choice of contents often spoils every stack, which is far cheaper to show.
	if countermodel != nil {
		if stack, err := p.search.Find(ctx, nil, compatible(ctx, p.a, p.b, countermodel.stores)); err != nil {
			return nil, err
		} else if stack == nil {
			p.search.Assert(pb.False)
			return pb.False, nil
		}
	}
	spoilt, err := p.spoilt(ctx)
	if err != nil {
		return nil, err
	}
	p.search.Assert(pb.Not(spoilt))
	return pb.Not(spoilt), nil
}

// stores says that the pointer has the value that s has at its address, if it has any.
func (s state) stores(pointer symheap.Atom) pb.Formula {
	parts := make([]pb.Formula, len(s.heap))
	for i, r := range s.heap {
		parts[i] = pb.Implies(r.segment().Contains(pointer.From), pb.Eq(*pointer.Value, pb.Const(r.value)))
	}
	return pb.And(parts...)
}

// spoilt returns the stacks at which some opaque values leave b no model that
// agrees with a. The rival values of a's bound variables leave its atoms where
// they are, so that they go with the same antiframe.
func (p *abduction) spoilt(ctx context.Context) (pb.Formula, error) {
	first := pb.Var(p.scope.Len())
	rivals := map[pb.Var]pb.Term{}
	for _, v := range p.a.Bound {
		rivals[v] = pb.Variable(p.scope.Fresh("rival"))
	}
	toRival := func(v pb.Var) (pb.Term, bool) { return rivals[v], p.hidden.Has(v) }
	rival, b := p.a.Substitute(toRival), p.b.Substitute(toRival) // matching may have put them in b
	var possible []pb.Formula
	for i, a := range rival.Atoms {
		possible = append(possible, pb.Eq(a.From, p.a.Atoms[i].From), pb.Eq(a.To, p.a.Atoms[i].To), a.WellFormed())
	}
	possible = append(possible, gamma(ctx, symheap.Heap{Pure: rival.Pure}))
	agreeing := compatible(ctx, rival, b, p.anyContents(b))
	answered, err := p.eliminate(ctx, agreeing, p.b.Bound)
	if err != nil {
		return nil, err
	}
	var opaque []pb.Var
	for v := first; int(v) < p.scope.Len(); v++ {
		opaque = append(opaque, v)
	}
	return p.eliminate(ctx, pb.And(append(possible, pb.Not(answered))...), opaque)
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

// eliminate returns a formula without vars that, wherever a has a model, says
// that some natural values of them satisfy f.
func (p *abduction) eliminate(ctx context.Context, f pb.Formula, vars []pb.Var) (pb.Formula, error) {
	search, err := p.solver.acquire(p.scope.Len())
	if err != nil {
		return nil, err
	}
	defer p.solver.release(search)
	f = pb.And(f, naturals(vars))
	search.Assume(p.a)
	search.Assert(f)
	var cases []pb.Formula
	for {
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
}

// abstractInArrays returns b with an array for each pointer that lies in an array of a.
func (p *abduction) abstractInArrays(stack pb.Model) symheap.Heap {
	arrays := cover.Arrange(stack, p.a.Arrays())
	b := p.b
	b.Atoms = slices.Clone(b.Atoms)
	for i, a := range b.Atoms {
		if a.IsPointer() && len(arrays.Meeting(a.Segment)) > 0 {
			b.Atoms[i] = a.Abstract()
		}
	}
	return b
}

// dependent returns the hidden variables, and those of b that must follow opaque values.
func (p *abduction) dependent(stack pb.Model) symheap.Vars {
	vars := slices.Clone(p.hidden)
	for i, a := range p.abstractInArrays(stack).Atoms {
		if given := p.b.Atoms[i]; given.IsPointer() && !a.IsPointer() {
			for _, x := range given.Value.Monomials() {
				if p.logical.Has(x.Var) {
					vars.Add(x.Var)
				}
			}
		}
	}
	vars.Spread(p.b.Pure, p.logical)
	return vars
}

// checked makes a candidate of what a stack has seeded, by leaving out the facts
// that X cannot state and adding as few of the extra ones as it needs.
func (p *abduction) checked(ctx context.Context, found solution, extra []pb.Formula) (solution, bool, error) {
	dependent := p.dependent(found.stack)
	dependent.Spread(found.x.Pure, p.logical)
	if dependent.InHeap(symheap.Heap{Atoms: found.x.Atoms}) {
		return found, false, nil
	}
	found.x.Pure = slices.DeleteFunc(slices.Concat(found.x.Pure, asWritten(extra, nil)), dependent.InFact)
	found.y = found.y.Bind(slices.Collect(dependent.All()))
	if ok, err := p.entailsWith(ctx, found); !ok {
		return found, false, err
	}
	for i := len(found.x.Pure) - 1; i >= 0; i-- {
		weaker := found
		weaker.x.Pure = slices.Concat(found.x.Pure[:i], found.x.Pure[i+1:])
		if ok, err := p.entailsWith(ctx, weaker); err != nil {
			return found, false, err
		} else if ok {
			found = weaker
		}
	}
	return found, true, nil
}

// entailsWith reports whether a * X is shown to entail b * Y.
func (p *abduction) entailsWith(ctx context.Context, found solution) (bool, error) {
	right := p.scope.Rebind(p.givenB).Star(p.scope.Rebind(found.y))
	countermodel, err := p.solver.refute(ctx, p.scope, p.a.Star(found.x), right)
	if errors.Is(err, ErrUndecided) {
		return false, nil
	}
	return countermodel == nil && err == nil, err
}

func (p *abduction) opaqueClash() error {
	var asking []string
	for _, a := range p.givenB.Pointers() {
		asking = append(asking, p.scope.Atom(a))
	}
	for _, f := range p.givenB.Pure {
		asking = append(asking, p.scope.Fact(f))
	}
	var opaque []string
	for _, v := range p.a.Bound {
		opaque = append(opaque, "exists "+p.scope.Name(v))
	}
	for _, a := range p.givenA.Atoms {
		if !a.IsPointer() && p.b.HasPointer() || p.hidden.InHeap(symheap.Heap{Atoms: []symheap.Atom{a}}) {
			opaque = append(opaque, p.scope.Atom(a))
		}
	}
	return &NoSolutionError{fmt.Sprintf("no stack makes the right side (%s) hold for everything that the left side (%s) leaves open",
		abridge(asking, ", "), abridge(opaque, ", "))}
}
